//! 0100 to 0199: text that cannot be read.

codes! {
    /// The construct belongs to a part of IEC 61131-3, or of a vendor's dialect, that takt does not have: classes,
    /// methods, interfaces, unions and the like.
    NOT_SUPPORTED = E0120;
}
