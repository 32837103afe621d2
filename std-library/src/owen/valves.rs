//! Positioners for valves with a motor that runs either way.

use bytemuck::{Pod, Zeroable};
use takt_base::math::{canonical_f32, canonical_f64};

use super::seconds;
use crate::block::auto::limit;
use crate::block::{Bool, Interval, Scan, Since};

pins! {
    MotorTimes {
        /// The shortest pause before a change of direction.
        parameter ReversTime: REAL, unit "s";
        /// The shortest pulse.
        parameter MinWork: REAL, unit "s";
        /// The shortest pause.
        parameter MinStop: REAL, unit "s";
    }
}

/// Directions are 1 for opening, -1 for closing, and 0 for neither.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Motor {
    switched: Since,
    running: i32,
    /// That of the latest pulse, running or not.
    direction: i32,
}

impl Motor {
    /// Drives against `error` as far as the motor's times allow, and tells whether it has just turned round.
    fn drive(&mut self, error: f32, dead_band: f32, times: &MotorTimes, scan: &Scan) -> bool {
        let wanted = if error.abs() < dead_band / 2.0 { 0 } else { i32::from(error > 0.0) - i32::from(error < 0.0) };
        let elapsed = seconds(self.switched.elapsed_us(scan));
        let reverses = self.direction != 0 && wanted != self.direction;
        let too_soon = match self.running {
            0 => (self.direction != 0 && elapsed < times.MinStop) || (reverses && elapsed < times.ReversTime),
            _ => elapsed < times.MinWork,
        };
        if wanted == self.running || too_soon {
            return false;
        }
        self.switched.restart(scan);
        // It always stops for a call between two directions.
        if self.running != 0 {
            self.running = 0;
            return false;
        }
        (self.running, self.direction) = (wanted, wanted);
        reverses
    }
}

block! {
    /// Positions a motor valve that has a position sensor.
    ///
    /// It drives towards IN_VAL unless the error is below `DBF / 2`. MORE and LESS are never on together. A pulse lasts
    /// at least MinWork; a pause at least MinStop, and at least ReversTime before a change of direction.
    VALVE_REG = 0x3030 {
        decided "The first pulse starts without a pause.";
        decided "FeedBackError does not stop the drive. A stall clears when POS has moved more than DBF, and a MinWork \
            of 0 turns the stall check off.";
        pins {
            /// The wanted position, 0 to 100.
            input IN_VAL: REAL, unit "%";
            /// The measured position.
            input POS: REAL, unit "%";
            /// The width of the dead band.
            parameter DBF: REAL, unit "%";
            group times: MotorTimes;
            /// Open.
            output MORE: BOOL;
            /// Close.
            output LESS: BOOL;
            /// POS is outside 0 to 100, or has moved no more than DBF in `2 * MinWork` of driving one way.
            output FeedBackError: BOOL;
        }
        state { motor: Motor, interval: Interval, driven_us: u64, mark: f32, stalled: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (first, elapsed_us) = (self.interval.is_first(), self.interval.lap_us(scan));
        if self.motor.running != 0 {
            self.driven_us = self.driven_us.saturating_add(elapsed_us);
        }
        let has_moved = first || self.mark.is_nan() || (self.POS - self.mark).abs() > self.DBF;
        let overdue = seconds(self.driven_us) >= 2.0 * self.times.MinWork;
        self.stalled.set(self.times.MinWork > 0.0 && !has_moved && (self.stalled.get() || overdue));
        let reversed = self.motor.drive(limit(0.0, self.IN_VAL, 100.0) - self.POS, self.DBF, &self.times, scan);
        if has_moved || reversed {
            (self.mark, self.driven_us) = (canonical_f32(self.POS), 0);
        }
        self.MORE.set(self.motor.running > 0);
        self.LESS.set(self.motor.running < 0);
        self.FeedBackError.set(self.stalled.get() || !(0.0..=100.0).contains(&self.POS));
    }
}

block! {
    /// Positions a motor valve that has no position sensor.
    ///
    /// It is VALVE_REG working against an estimate. The estimate starts at 0, stays within 0 to 100, and moves 100 % in
    /// each FullMotionTime of driving, except during the first LuftTime after a change of direction.
    VALVE_REG_NO_POS = 0x3040 {
        decided "The first pulse starts without a pause, and has no backlash.";
        decided "With a FullMotionTime of 0 or less no pulse starts.";
        pins {
            /// The wanted position, 0 to 100.
            input IN_VAL: REAL, unit "%";
            /// The width of the dead band.
            parameter DBF: REAL, unit "%";
            /// The time from closed to open.
            parameter FullMotionTime: REAL, unit "s";
            /// The time that the gears take to close their backlash.
            parameter LuftTime: REAL, unit "s";
            /// Sets the estimate to IN_VAL.
            input SYNC: BOOL, alias "SINC";
            group times: MotorTimes;
            /// Close.
            output LESS: BOOL;
            /// Open.
            output MORE: BOOL;
        }
        state { motor: Motor, interval: Interval, position: f64, backlash: f64 }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (elapsed, wanted) = (self.interval.lap_us(scan) as f64 / 1e6, limit(0.0, self.IN_VAL, 100.0));
        let usable = self.FullMotionTime > 0.0;
        if self.motor.running != 0 && usable {
            let slack = if self.backlash > 0.0 { self.backlash.min(elapsed) } else { 0.0 };
            let travel = 100.0 * (elapsed - slack) / f64::from(self.FullMotionTime);
            self.backlash = canonical_f64(self.backlash - slack);
            self.position =
                canonical_f64(limit(0.0, self.position + travel.copysign(self.motor.running.into()), 100.0));
        }
        if self.SYNC.get() && !wanted.is_nan() {
            self.position = wanted.into();
        }
        if self.motor.drive(if usable { wanted - self.position as f32 } else { 0.0 }, self.DBF, &self.times, scan) {
            self.backlash = canonical_f64(self.LuftTime.into());
        }
        self.MORE.set(self.motor.running > 0);
        self.LESS.set(self.motor.running < 0);
    }
}
