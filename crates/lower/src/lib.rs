//! Memory layout, and the lowering of checked programs to IR.
