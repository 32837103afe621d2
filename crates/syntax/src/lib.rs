//! Tokens, the parser and the syntax tree.
