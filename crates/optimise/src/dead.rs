//! Removes writes to locals and buffers that nothing reads.

use takt_ir::{Base, Function, Place, Slot, Stmt, Target};

use crate::liveness::{self, Live, Verdict};

pub fn remove(function: &mut Function) {
    liveness::rewrite(function, |statement, live, _| {
        let is_dead = match statement {
            Stmt::Assign(Target::Local(local), value) => !live.contains(Slot::Local(*local)) && !value.can_fault(),
            Stmt::Assign(Target::Memory(_, to), value) => is_unread(to, live) && !value.can_fault(),
            Stmt::Copy { to, from, .. } => is_unread(to, live) && !from.can_fault(),
            Stmt::Fill { to, .. } => is_unread(to, live),
            Stmt::Call(call) => {
                call.results.iter_mut().for_each(|result| *result = result.filter(|&slot| live.contains(slot)));
                false
            }
            _ => false,
        };
        if is_dead { Verdict::Replace(Vec::new()) } else { Verdict::Keep }
    });
}

fn is_unread(place: &Place, live: &Live) -> bool {
    matches!(place.base, Base::Buffer(buffer) if !live.contains(Slot::Buffer(buffer))) && !place.can_fault()
}
