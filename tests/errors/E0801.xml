<drawing/>
