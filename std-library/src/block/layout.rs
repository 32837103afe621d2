use core::alloc::Layout;

/// The bytes to leave before each field, and last those that end the structure, which is never empty.
pub(crate) const fn padding<const N: usize>(fields: &[Layout]) -> [usize; N] {
    let mut padding = [0; N];
    let (mut end, mut align, mut at) = (0_usize, 1, 0);
    while at < fields.len() {
        let field = fields[at];
        padding[at] = end.next_multiple_of(field.align()) - end;
        end += padding[at] + field.size();
        if field.align() > align {
            align = field.align();
        }
        at += 1;
    }
    padding[at] = if end == 0 { 1 } else { end.next_multiple_of(align) - end };
    padding
}
