use core::marker::PhantomData;

use serde::{Deserialize, Serialize};

/// Items encoded one after another. A controller has no heap, so it decodes them as it goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct List<'a, T> {
    encoded: &'a [u8],
    #[serde(skip)]
    item: PhantomData<T>,
}

/// A list ends in the middle of an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Malformed;

impl<'a, T> List<'a, T> {
    /// `encoded` holds each item as postcard writes it.
    pub const fn new(encoded: &'a [u8]) -> Self {
        Self { encoded, item: PhantomData }
    }
}

impl<'a, T: Deserialize<'a>> Iterator for List<'a, T> {
    type Item = Result<T, Malformed>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.encoded.is_empty() {
            return None;
        }
        let Ok((item, rest)) = postcard::take_from_bytes(core::mem::take(&mut self.encoded)) else {
            return Some(Err(Malformed));
        };
        self.encoded = rest;
        Some(Ok(item))
    }
}
