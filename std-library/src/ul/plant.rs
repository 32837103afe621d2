//! Equipment, and models of it.

use takt_base::math::canonical_f32;

use super::limiters::{Window, share};
use super::parts::Integrator;
use crate::block::auto::limit;
use crate::block::{Bool, Scan, Since, duration_us};

block! {
    /// Runs a pump and checks that its feedback contact follows.
    ///
    /// Alarm latches when Feedback has stayed FALSE for more than Ton with the pump on, or TRUE for more than Toff with
    /// the pump off. The pump drops on that same call.
    PUMP = 0x12A0 {
        decided "The pins have English names, and the two times are pins.";
        pins {
            /// The command.
            input Run: BOOL;
            /// The pump is really running.
            input Feedback: BOOL;
            /// Clears Alarm and both counts.
            input Reset: BOOL;
            /// The time allowed for starting.
            parameter Ton: TIME = 2000;
            /// The time allowed for stopping.
            parameter Toff: TIME = 3000;
            /// To the contactor: Run and not Alarm.
            output Pump: BOOL;
            /// The feedback has failed to follow.
            output Alarm: BOOL;
        }
        state { was_waiting: Bool, waiting: Since }
    }
    fn step(&mut self, scan: &mut Scan) {
        let alarm = self.Alarm.get() && !self.Reset.get();
        let on = self.Run.get() && !alarm;
        let disagrees = on != self.Feedback.get();
        if self.was_waiting.rises(disagrees) || self.Reset.get() || on != self.Pump.get() {
            self.waiting.restart(scan);
        }
        let late = disagrees && self.waiting.elapsed_us(scan) > duration_us(if on { self.Ton } else { self.Toff });
        self.Alarm.set(alarm || late);
        self.Pump.set(on && !late);
    }
}

block! {
    /// A model of a tank.
    ///
    /// The level is the Integral of the inflow less the outflow, so a net flow of 1.0 adds 100.0 in a second.
    Tank = 0x12B0 {
        decided "The integrator itself is limited, so an overflowing tank begins to fall as soon as the flow turns.";
        pins {
            /// The inflow.
            input Inp: REAL, unit "1/cs";
            /// The outflow.
            input Out: REAL, unit "1/cs";
            /// The level at which it overflows.
            input Max: REAL;
            /// The level, from 0 to Max.
            output Val: REAL;
        }
        state { integrator: Integrator }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.Val = limit(0.0, self.integrator.add(self.Val, self.Inp - self.Out, scan), self.Max);
    }
}

block! {
    /// A model of a plant that answers with a lag, to try regulators on.
    ///
    /// Y passes through a LogLIM with K and a T of 10 ms, and fills a Tank with a Max of 100 that Z drains.
    Object = 0x12C0 {
        pins {
            /// The regulator's action.
            input Y: REAL, unit "1/cs";
            /// The disturbance.
            input Z: REAL, unit "1/cs";
            /// LogLIM's K. At a cycle of 10 ms, 100 and 0.01 both give a lag of a second.
            input K: REAL;
            /// The plant's state, from 0 to 100.
            output X: REAL;
        }
        state { window: Window, integrator: Integrator, inflow: f32 }
    }
    fn step(&mut self, scan: &mut Scan) {
        let inflow = self.window.follow((self.Y, self.inflow), 10, scan, &|distance| share(distance, self.K));
        self.inflow = canonical_f32(inflow);
        self.X = limit(0.0, self.integrator.add(self.X, inflow - self.Z, scan), 100.0);
    }
}
