//! Modbus, on the frames of `rmodbus`: the server with its map and tables, and the client.

mod client;
mod map;
mod server;
mod tables;

pub(crate) use client::{Client, Endpoint, Failure, Serial};
pub use map::describe_map;
pub(crate) use map::{Cell, Table, cells_of};
pub(crate) use server::serve;
pub(crate) use tables::Tables;

/// A TCP frame's transaction, protocol and length.
const TCP_HEADER: usize = 6;
/// A unit's address, and the longest request or reply.
const LONGEST_BODY: usize = 254;

/// The length of what follows a TCP frame's header, unless that is not Modbus.
fn body_length(header: &[u8]) -> Option<usize> {
    let &[_, _, 0, 0, high, low] = header.first_chunk::<TCP_HEADER>()? else { return None };
    Some(u16::from_be_bytes([high, low]).into()).filter(|length| (2..=LONGEST_BODY).contains(length))
}

/// The first `count` values in a frame's data, as numbers: registers, or bits as 0 and 1.
fn unpack(table: Table, data: &[u8], count: usize) -> Vec<u16> {
    match table.holds_bits() {
        true => data.iter().flat_map(|byte| (0..8).map(move |bit| u16::from(byte >> bit & 1))).take(count).collect(),
        false => data.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).take(count).collect(),
    }
}
