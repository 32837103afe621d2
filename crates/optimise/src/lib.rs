//! The optimiser that both back ends share.
