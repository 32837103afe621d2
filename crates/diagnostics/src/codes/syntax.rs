//! 0100 to 0199: text that cannot be read.

codes! {}
