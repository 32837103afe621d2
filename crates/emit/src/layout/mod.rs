//! The memory beyond the program's data: buffers, then frames of locals, then temporaries and constants.
//!
//! Slots reach the last 32 KB of it all, the static window, and the first 32 KB of the current instance. A function
//! with no instance of its own is given its busiest stretch of data in place of one.

mod locals;
mod spare;

use locals::Home;
pub use spare::Spare;
use takt_bytecode::WINDOW;
use takt_ir::{Base, Expr, Function, FunctionId, Part, Place, Program, Stmt, overlay_frames};

pub struct Layout {
    frames: Vec<Frame>,
    /// The address of the static window.
    pub window: u32,
    /// The end of the frames, a multiple of 8.
    pub end: u32,
}

/// The addresses that belong to one function.
pub struct Frame {
    pub locals: Vec<u32>,
    pub buffers: Vec<u32>,
    /// The address that it is given as its instance, if it has none and uses data below the static window.
    pub window: Option<u32>,
}

impl Layout {
    /// `None` if the addresses would not fit in 31 bits.
    pub fn new(program: &Program, spare_room: u32) -> Option<Self> {
        let room = |function: &Function| -> u64 {
            function.buffers.iter().map(|buffer| u64::from(buffer.size).next_multiple_of(8)).sum()
        };
        let buffers = overlay_frames(program, &program.functions.iter().map(room).collect::<Vec<_>>());
        let (homes, sizes): (Vec<_>, Vec<_>) = program.functions.iter().map(|f| locals::allocate(program, f)).unzip();
        let locals = overlay_frames(program, &sizes);
        let buffers_start = program.initial.len() as u64;
        let end = i32::try_from(buffers_start + buffers.size + locals.size).ok()? as u32;
        let window = (end + spare_room).saturating_sub(WINDOW);

        let mut frames: Vec<Frame> = Vec::with_capacity(program.functions.len());
        for (number, (function, homes)) in program.functions.iter().zip(homes).enumerate() {
            let start = (buffers_start + buffers.size + locals.starts[number]) as u32;
            let address = |home| match home {
                Home::Own(offset) => start + offset,
                Home::Callee(callee, local) => frames[callee.index()].locals[local.index()],
            };
            let mut next = (buffers_start + buffers.starts[number]) as u32;
            let mut place = |size: u32| {
                let address = next;
                next += size.next_multiple_of(8);
                address
            };
            let mut frame = Frame {
                locals: homes.into_iter().map(address).collect(),
                buffers: function.buffers.iter().map(|buffer| place(buffer.size)).collect(),
                window: None,
            };
            if function.instance.is_none() && window > 0 {
                frame.window = frame.busiest_stretch(function, window);
            }
            frames.push(frame);
        }
        Some(Self { frames, window, end })
    }

    pub fn frame(&self, function: FunctionId) -> &Frame {
        &self.frames[function.index()]
    }
}

impl Frame {
    /// The address that a place counts from, if that is known.
    pub fn address(&self, place: &Place) -> Option<u32> {
        match place.base {
            Base::Static => Some(place.offset),
            Base::Buffer(buffer) => Some(self.buffers[buffer.index()] + place.offset),
            Base::Instance | Base::Pointer { .. } => None,
        }
    }

    /// The start of the 32 KB that hold the most of the places below `limit` that the function names.
    fn busiest_stretch(&self, function: &Function, limit: u32) -> Option<u32> {
        let mut used = Vec::new();
        Stmt::visit_all(&function.body, &mut |statement| {
            statement.parts(&mut |part| {
                if let Part::Place(place) = part {
                    used.extend(self.address(place));
                }
            });
            statement.operands(&mut |value| {
                value.visit_all(&mut |value| match value {
                    Expr::Load(_, place) => used.extend(self.address(place)),
                    Expr::Local(local) => used.push(self.locals[local.index()]),
                    _ => {}
                });
            });
        });
        used.retain(|&address| address < limit);
        used.sort_unstable();
        let count_from = |first: usize| used[first..].partition_point(|&other| other < used[first] / 8 * 8 + WINDOW);
        (0..used.len()).rev().max_by_key(|&first| count_from(first)).map(|first| used[first] / 8 * 8)
    }
}
