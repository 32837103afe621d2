//! The library's declarations as Structured Text spells them.

use takt_base::Elementary;
use takt_library::{Block, Pin, PinKind, PinType};

/// A library block as a project with no USING names it.
pub fn block_name(block: &Block) -> String {
    let library = block.library();
    if library.is_always_open() { block.name.into() } else { format!("{}.{}", library.name(), block.name) }
}

/// The value that a pin starts with, as a literal; nothing for an output that starts at zero.
pub fn pin_default(pin: &Pin) -> String {
    let ty = if let PinType::Fixed(ty) = pin.ty { ty } else { Elementary::Lint };
    let unused = 64 - 8 * ty.size();
    let number = if ty.is_signed() { i128::from((pin.default << unused) as i64 >> unused) } else { pin.default.into() };
    match ty {
        _ if pin.kind == PinKind::Output && number == 0 => String::new(),
        Elementary::Bool => if number == 0 { "FALSE" } else { "TRUE" }.to_owned(),
        Elementary::Real => format!("{:?}", f32::from_bits(pin.default as u32)),
        Elementary::Time => format!("T#{}", takt_symbols::time::format_duration(number * 1_000_000)),
        Elementary::Ltime => format!("LTIME#{}", takt_symbols::time::format_duration(number)),
        Elementary::Dt if number == 0 => "DT#1970-01-01-00:00:00".to_owned(),
        _ => number.to_string(),
    }
}
