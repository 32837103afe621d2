use bytemuck::{Pod, Zeroable};
use takt_base::Elementary;

use super::parts::Watch;
use crate::block::auto::{Auto, Number, limit};
use crate::block::{Scan, duration_us};

/// The values that a slew limiter's output may take until its period has run out.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Window {
    watch: Watch,
    centre: Auto,
    /// Unsigned, since the distance between two integers may not fit their type.
    half_width: Auto,
}

impl Window {
    /// The next output. `half_width` is asked, with the distance left to go, each time the window moves.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn follow<N: Number>(
        &mut self,
        (input, output): (N, N),
        period_ms: i32,
        scan: &Scan,
        half_width: &dyn Fn(N) -> N,
    ) -> N {
        let centre = if self.watch.is_started() { output } else { input };
        if self.watch.every(duration_us(period_ms), scan).is_some() {
            let wanted = half_width((centre - input).magnitude());
            self.centre.set(centre);
            self.half_width.set(if wanted > N::ZERO { wanted } else { N::ZERO });
        }
        let (centre, half_width): (N, N) = (self.centre.get(scan), N::load(&self.half_width, Elementary::Ulint));
        limit(centre - half_width, input, centre + half_width)
    }
}

block! {
    /// Limits how fast a signal changes: by at most Dlt in each T.
    ///
    /// Out is Inp held inside a window of plus and minus Dlt. The window is centred on Inp on the first call, and on
    /// Out each time T has elapsed.
    LinLIM = 0x1200 {
        auto INTEGERS | REALS | DURATIONS;
        pins {
            /// The signal.
            input Inp: AUTO;
            /// The largest step, read when the window moves. While it is 0 or less Out holds.
            input Dlt: AUTO;
            /// The time for one step.
            input T: TIME;
            /// The limited signal.
            output Out: AUTO;
        }
        state { window: Window }
    }
    fn step(&mut self, scan: &mut Scan) {
        by_type!(self.run(scan));
    }

    fn run<N: Number>(&mut self, scan: &Scan) {
        let (signals, step) = ((self.Inp.get(scan), self.Out.get(scan)), self.Dlt.get::<N>(scan));
        self.Out.set(self.window.follow(signals, self.T, scan, &|_| step));
    }
}

/// LogLIM's step, for a K that is a plain number.
pub(super) fn share<N: Number>(distance: N, k: N) -> N {
    if k >= N::ONE { distance.over(k) } else { distance.times(k) }
}

block! {
    /// Limits how fast a signal changes: by a share of the distance left in each T.
    ///
    /// It is LinLIM with a step of `ABS(Out - Inp) / K`, worked out each time the window moves, so Out answers a jump
    /// of Inp with an exponential curve.
    LogLIM = 0x1210 {
        auto INTEGERS | REALS | DURATIONS;
        decided "A K below 1 multiplies instead, since one manual divides (K = 10) and the other multiplies (K = 0.1).";
        decided "A K that is a duration counts in centiseconds.";
        pins {
            /// The signal.
            input Inp: AUTO;
            /// The number of steps that the distance left would take. While it is 0 or less Out holds.
            input K: AUTO;
            /// The time for one step.
            input T: TIME;
            /// The limited signal.
            output Out: AUTO;
        }
        state { window: Window }
    }
    fn step(&mut self, scan: &mut Scan) {
        match scan.auto_type() {
            Elementary::Time => self.run_on_durations(10.0, scan),
            Elementary::Ltime => self.run_on_durations(1e7, scan),
            _ => by_type!(self.run(scan)),
        }
    }

    fn run<N: Number>(&mut self, scan: &Scan) {
        let (signals, k) = ((self.Inp.get(scan), self.Out.get(scan)), self.K.get::<N>(scan));
        self.Out.set(self.window.follow(signals, self.T, scan, &|distance| share(distance, k)));
    }

    fn run_on_durations(&mut self, ticks_in_a_centisecond: f64, scan: &Scan) {
        let k = self.K.get::<i128>(scan) as i64 as f64 / ticks_in_a_centisecond;
        let step = |distance: i128| i128::from(share(distance as u64 as f64, k) as u64);
        self.Out.set(self.window.follow((self.Inp.get(scan), self.Out.get(scan)), self.T, scan, &step));
    }
}

block! {
    /// The magnitude of a signal.
    ///
    /// The least value of a signed integer type has no opposite and stays as it is, as with the standard function.
    ABS = 0x1220 {
        auto INTEGERS | REALS;
        pins {
            /// The signal.
            input Inp: AUTO;
            /// Its magnitude.
            output Out: AUTO;
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        by_type!(self.run(scan));
    }

    fn run<N: Number>(&mut self, scan: &Scan) {
        self.Out.set(self.Inp.get::<N>(scan).magnitude());
    }
}

block! {
    /// Holds a signal between two limits.
    Lim = 0x1230 {
        auto INTEGERS | REALS | DURATIONS;
        pins {
            /// The signal.
            input Inp: AUTO;
            /// The upper limit, which wins if the two cross.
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
