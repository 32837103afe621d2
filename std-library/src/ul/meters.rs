//! Blocks that measure times.

use super::parts::{Watch, centiseconds};
use crate::block::{Bool, Interval, Scan, whole_ms};

block! {
    /// Measures the time from one event to another.
    ///
    /// A rise of IN1 restarts a stopwatch, and a rise of IN2 copies its reading to T. IN1 is handled first.
    DLT = 0x1000 {
        pins {
            /// The first event.
            input IN1: BOOL;
            /// The second event.
            input IN2: BOOL;
            /// The time between them.
            output T: TIME;
        }
        state { first_was_on: Bool, second_was_on: Bool, watch: Watch }
    }
    fn step(&mut self, scan: &mut Scan) {
        if self.first_was_on.rises(self.IN1.get()) {
            self.watch.restart(scan);
        }
        if self.second_was_on.rises(self.IN2.get()) {
            self.T = whole_ms(self.watch.elapsed_us(scan));
        }
    }
}

block! {
    /// Measures the length of a pulse.
    WIDTH = 0x1010 {
        pins {
            /// The signal.
            input IN: BOOL;
            /// The length of the last whole pulse.
            output T: TIME;
        }
        state { watch: Watch, was_on: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        match (self.was_on.replace(self.IN.get()), self.IN.get()) {
            (false, true) => self.watch.restart(scan),
            (true, false) => self.T = whole_ms(self.watch.elapsed_us(scan)),
            _ => {}
        }
    }
}

block! {
    /// Measures the period of a train of pulses.
    PERIOD = 0x1020 {
        pins {
            /// The signal.
            input IN: BOOL;
            /// The time between the last two rises; zero until the second.
            output T: TIME;
        }
        state { interval: Interval, was_on: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        if self.was_on.rises(self.IN.get()) {
            self.T = whole_ms(self.interval.lap_us(scan));
        }
    }
}

block! {
    /// Measures the frequency of a train of pulses.
    ///
    /// A period counts as at least 10 ms, so the result is at most 100. It holds when the pulses stop.
    FREQ = 0x1030 {
        decided "The result is 0 until a period has been measured.";
        pins {
            /// The signal.
            input IN: BOOL;
            /// The frequency, from the last two rises.
            output f: REAL, unit "Hz";
        }
        state { interval: Interval, was_on: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        if self.was_on.rises(self.IN.get()) && let period @ 1.. = self.interval.lap_us(scan) {
            self.f = 100.0 / centiseconds(period).max(1.0);
        }
    }
}

block! {
    /// Counts its own calls per second.
    CPS = 0x1040 {
        pins {
            /// The rate, refreshed each second: 100 at a cycle of 10 ms.
            output CPS: REAL, unit "1/s";
        }
        state { calls: u32, watch: Watch }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.calls = self.calls.saturating_add(1);
        if let Some(elapsed) = self.watch.every(1_000_000, scan) {
            if elapsed > 0 {
                self.CPS = self.calls as f32 * 100.0 / centiseconds(elapsed);
            }
            self.calls = 0;
        }
    }
}

pins! {
    CycleLimit {
        /// The longest cycle allowed.
        input T: TIME;
        /// Holds Alarm at FALSE.
        input Reset: BOOL;
        /// The time between two calls has exceeded T.
        output Alarm: BOOL;
    }
}

impl CycleLimit {
    fn check(&mut self, cycle_us: u64) {
        let late = cycle_us > crate::block::duration_us(self.T);
        self.Alarm.set((self.Alarm.get() | late) & !self.Reset.get());
    }
}

pins! {
    CycleTimes {
        /// The time since the previous call.
        output Tcyc: TIME;
        /// The longest so far.
        output Tmax: TIME;
        /// The shortest so far; the largest TIME until the second call.
        output Tmin: TIME = i32::MAX;
    }
}

impl CycleTimes {
    fn measure(&mut self, interval: &mut Interval, scan: &Scan) -> u64 {
        let cycle_us = interval.lap_us(scan);
        // Neither a first call nor a second one within a scan has a cycle behind it.
        if cycle_us > 0 {
            self.Tcyc = whole_ms(cycle_us);
            (self.Tmax, self.Tmin) = (self.Tmax.max(self.Tcyc), self.Tmin.min(self.Tcyc));
        }
        cycle_us
    }
}

block! {
    /// Latches an alarm when a cycle takes too long.
    Cycle1 = 0x1050 {
        decided "Reset clears the alarm. In the manual the program overwrites the output.";
        pins { group limit: CycleLimit; }
        state { interval: Interval }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.limit.check(self.interval.lap_us(scan));
    }
}

block! {
    /// Measures the last, the longest and the shortest cycle.
    Cycle2 = 0x1060 {
        pins { group times: CycleTimes; }
        state { interval: Interval }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.times.measure(&mut self.interval, scan);
    }
}

block! {
    /// Cycle1 and Cycle2 in one block.
    Cycle3 = 0x1070 {
        decided "Reset clears the alarm. In the manual the program overwrites the output.";
        pins {
            group limit: CycleLimit;
            group times: CycleTimes;
        }
        state { interval: Interval }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.limit.check(self.times.measure(&mut self.interval, scan));
    }
}
