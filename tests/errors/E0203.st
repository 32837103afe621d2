USING Owem;
