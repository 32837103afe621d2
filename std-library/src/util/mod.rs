//! The common blocks of the CODESYS Util library.

library!(0x4000:);
