//! Places every function's buffers after the program's data, and numbers the constant bytes.

use indexmap::IndexSet;
use takt_ir::{Buffer, FunctionId, Program, Stmt, overlay_frames};

use crate::JitError;

pub struct Layout<'a> {
    /// The address of each buffer of each function.
    buffers: Vec<Vec<u32>>,
    pub size: u32,
    /// What the program's fills write.
    pub constants: IndexSet<&'a [u8]>,
}

impl<'a> Layout<'a> {
    pub fn of(program: &'a Program) -> Result<Self, JitError> {
        let room = |size: u32| u64::from(size).next_multiple_of(8);
        let sizes: Vec<u64> =
            program.functions.iter().map(|function| function.buffers.iter().map(|b| room(b.size)).sum()).collect();
        let frames = overlay_frames(program, &sizes);
        let size = i32::try_from(u64::from(program.reach()) + frames.size)
            .map_err(|_| JitError::new("the program needs more than 2 GB of memory"))?;
        let buffers = program.functions.iter().zip(frames.starts).map(|(function, start)| {
            let mut next = u64::from(program.reach()) + start;
            let addresses = function.buffers.iter().map(|buffer| {
                let address = next as u32;
                next += room(buffer.size);
                address
            });
            addresses.collect()
        });
        let mut constants = IndexSet::new();
        for function in &program.functions {
            Stmt::visit_all(&function.body, &mut |statement| {
                if let Stmt::Fill { bytes, .. } = statement {
                    constants.insert(bytes.as_slice());
                }
            });
        }
        Ok(Self { buffers: buffers.collect(), size: size as u32, constants })
    }

    pub fn buffer(&self, function: FunctionId, buffer: Buffer) -> u32 {
        self.buffers[function.index()][buffer.index()]
    }
}
