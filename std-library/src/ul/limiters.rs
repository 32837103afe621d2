use crate::block::Scan;
use crate::block::auto::{Number, limit};

block! {
    /// Holds a signal between two limits.
    Lim = 0x1230 {
        auto INTEGERS | REALS | DURATIONS;
        pins {
            /// The signal.
            input Inp: AUTO;
            /// The upper limit.
            input Max: AUTO;
            /// The lower limit.
            input Min: AUTO;
            /// The limited signal.
            output Out: AUTO;
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        by_type!(self.run(scan));
    }

    fn run<N: Number>(&mut self, scan: &Scan) {
        self.Out.set(limit::<N>(self.Min.get(scan), self.Inp.get(scan), self.Max.get(scan)));
    }
}
