//! What blocks are made of: the `block!` and `library!` macros, the types of pins, and what a step can see.

#[macro_use]
mod declare;
#[macro_use]
pub(crate) mod auto;
pub(crate) mod layout;
mod parts;
mod scan;
pub(crate) mod types;

pub(crate) use parts::{Bool, Interval, Since, duration_us, whole_ms};
pub(crate) use scan::{Scan, SharedArea};

/// Steps the instance at the start of these bytes.
pub(crate) type Step = fn(&mut [u8], &mut Scan);

/// The plain data at the start of `bytes`, if it fits there and is aligned.
#[inline(always)]
pub(crate) fn view<T: bytemuck::Pod>(bytes: &mut [u8]) -> Option<&mut T> {
    bytemuck::try_from_bytes_mut(bytes.get_mut(..size_of::<T>())?).ok()
}
