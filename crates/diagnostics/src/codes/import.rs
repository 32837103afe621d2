//! 0800 to 0899: PLCopen XML.

codes! {}
