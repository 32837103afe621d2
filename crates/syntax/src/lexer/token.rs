//! The kinds of token, and which words are reserved.

use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    /// No other token precedes it on its line.
    pub starts_line: bool,
    pub start: u32,
    pub end: u32,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

macro_rules! kinds {
    (
        other { $($other:ident $description:literal)* }
        symbols { $($symbol:ident $mark:literal)* }
        reserved { $($reserved:ident $hard:literal)* }
        contextual { $($contextual:ident $soft:literal)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind { $($other,)* $($symbol,)* $($reserved,)* Name, $($contextual,)* }

        impl Kind {
            pub const KEYWORDS: &[Self] = &[$(Self::$reserved,)* $(Self::$contextual,)*];

            /// How it is written or, where that varies, what it is called.
            pub const fn text(self) -> &'static str {
                match self {
                    $(Self::$other => $description,)*
                    $(Self::$symbol => $mark,)*
                    $(Self::$reserved => $hard,)*
                    Self::Name => "a name",
                    $(Self::$contextual => $soft,)*
                }
            }

            fn of_capitals(word: &str) -> Self {
                match word {
                    $($hard => Self::$reserved,)*
                    $($soft => Self::$contextual,)*
                    "FUNCTIONBLOCK" => Self::FunctionBlock,
                    "END_FUNCTIONBLOCK" => Self::EndFunctionBlock,
                    _ => Self::Name,
                }
            }
        }
    };
}

kinds! {
    other {
        End "the end of the file"
        Invalid "text that has been reported"
        Number "a number" Literal "a literal" Location "a location"
        Test "{test}"
    }
    symbols {
        Assign ":=" Arrow "=>" Colon ":" Semicolon ";" Comma "," Dot "." DotDot ".." Hash "#" Caret "^"
        Open "(" Close ")" OpenSquare "[" CloseSquare "]"
        Plus "+" Minus "-" Star "*" Slash "/" Power "**" Ampersand "&"
        Equal "=" NotEqual "<>" Less "<" LessOrEqual "<=" Greater ">" GreaterOrEqual ">="
    }
    reserved {
        And "AND" Or "OR" Xor "XOR" Not "NOT" Mod "MOD" True "TRUE" False "FALSE"
        If "IF" Then "THEN" Elsif "ELSIF" Else "ELSE" EndIf "END_IF" Case "CASE" EndCase "END_CASE"
        For "FOR" EndFor "END_FOR" While "WHILE" EndWhile "END_WHILE"
        Repeat "REPEAT" Until "UNTIL" EndRepeat "END_REPEAT" Return "RETURN"
        Var "VAR" VarInput "VAR_INPUT" VarOutput "VAR_OUTPUT" VarInOut "VAR_IN_OUT" VarTemp "VAR_TEMP"
        VarExternal "VAR_EXTERNAL" VarGlobal "VAR_GLOBAL" VarConfig "VAR_CONFIG" VarAccess "VAR_ACCESS"
        EndVar "END_VAR" EndStruct "END_STRUCT" EndType "END_TYPE" EndFbd "END_FBD" EndAction "END_ACTION"
        FunctionBlock "FUNCTION_BLOCK" EndFunctionBlock "END_FUNCTION_BLOCK"
        EndFunction "END_FUNCTION" EndProgram "END_PROGRAM" EndNamespace "END_NAMESPACE"
        EndConfiguration "END_CONFIGURATION" EndResource "END_RESOURCE" EndTask "END_TASK"
    }
    contextual {
        Of "OF" To "TO" By "BY" Do "DO" Exit "EXIT" Continue "CONTINUE"
        Fbd "FBD" Network "NETWORK" Goto "GOTO" Gcall "GCALL" Tstart "TSTART" Tstop "TSTOP" When "WHEN"
        Constant "CONSTANT" Retain "RETAIN" NonRetain "NON_RETAIN" Persistent "PERSISTENT"
        At "AT" REdge "R_EDGE" FEdge "F_EDGE"
        Type "TYPE" Struct "STRUCT" Array "ARRAY" String "STRING" Wstring "WSTRING" Pointer "POINTER" RefTo "REF_TO"
        Function "FUNCTION" Program "PROGRAM" Action "ACTION" Namespace "NAMESPACE" Using "USING"
        Configuration "CONFIGURATION" Resource "RESOURCE" On "ON" Task "TASK" With "WITH"
    }
}

impl Kind {
    pub fn of_word(word: &str) -> Self {
        let mut buffer = [0; "END_FUNCTION_BLOCK".len()];
        let Some(capitals) = buffer.get_mut(..word.len()).filter(|_| word.len() > 1) else { return Self::Name };
        for (capital, letter) in capitals.iter_mut().zip(word.bytes()) {
            if !letter.is_ascii_alphabetic() && letter != b'_' {
                return Self::Name;
            }
            *capital = letter.to_ascii_uppercase();
        }
        str::from_utf8(capitals).map_or(Self::Name, Self::of_capitals)
    }

    /// A name, or a keyword that is one wherever the grammar does not need it.
    pub fn is_name(self) -> bool {
        self as u8 >= Self::Name as u8
    }

    pub fn is_word(self) -> bool {
        self as u8 >= Self::And as u8
    }

    pub fn opens_section(self) -> bool {
        (Self::Var as u8..=Self::VarAccess as u8).contains(&(self as u8))
    }

    /// A reserved word that belongs to a unit or to declarations, and never to a statement.
    pub fn is_structural(self) -> bool {
        (Self::Var as u8..=Self::EndTask as u8).contains(&(self as u8))
    }

    pub fn ends_unit(self) -> bool {
        matches!(self, Self::EndFunction | Self::EndFunctionBlock | Self::EndProgram)
    }

    pub fn ends_statement(self) -> bool {
        matches!(self, Self::EndIf | Self::EndCase | Self::EndFor | Self::EndWhile | Self::EndRepeat)
    }

    /// After a word, this shows the word to be a variable's name.
    pub fn follows_variable(self) -> bool {
        use Kind::*;
        matches!(self, Assign | Equal | Colon | Comma | Dot | DotDot | Hash | Caret | OpenSquare | At)
    }
}
