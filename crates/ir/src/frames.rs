use crate::{Program, Stmt};

/// Where each function's own storage starts, and the room that all of it takes.
#[derive(Clone, Debug)]
pub struct Frames {
    pub starts: Vec<u64>,
    pub size: u64,
}

/// Lays out one frame of `sizes[n]` bytes for each function `n`, aligned to 8. Nothing recurses, so functions that
/// are never active together share their bytes.
pub fn overlay_frames(program: &Program, sizes: &[u64]) -> Frames {
    let mut frames = Frames { starts: vec![0; sizes.len()], size: 0 };
    for (number, function) in program.functions.iter().enumerate().rev() {
        let end = frames.starts[number] + sizes[number].next_multiple_of(8);
        frames.size = frames.size.max(end);
        Stmt::visit_all(&function.body, &mut |statement| {
            if let Stmt::Call(call) = statement {
                let start = &mut frames.starts[call.function.index()];
                *start = end.max(*start);
            }
        });
    }
    frames
}
