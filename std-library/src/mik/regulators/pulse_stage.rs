//! The output stage for a constant-speed actuator: it turns changes of the PID output into contact time.

use super::law::Terms;
use super::mode::{Call, Duty};
use super::pins::{Contacts, Keys, Motor, Valve};
use super::recovered;
use crate::block::Bool;
use crate::mik::parts::{Lap, limit, saturate, seconds};

const SHORTEST_TRAVEL_MS: i32 = 100;

pub(super) struct Pins<'a> {
    pub keys: &'a Keys,
    pub motor: &'a Motor,
    pub valve: &'a mut Valve,
    pub manual_travel: &'a mut f32,
    pub contacts: &'a mut Contacts,
    pub has_sensor: bool,
    /// In percent of the range, on each side of the setpoint.
    pub dead_band: f32,
}

#[derive(Default)]
pub(super) struct Output {
    /// The travel still to make, in percent.
    pub owed: f32,
    /// The derivative term that went into it.
    pub derivative: f32,
    /// The contact that ought to be on.
    direction: i8,
}

// A direction is 1 for "more", -1 for "less" and 0 for neither.
padded_struct! {
    PulseFormer {
        on_ms: i32,
        off_ms: i32,
        direction: i8,
        last_direction: i8,
    }
}

impl PulseFormer {
    /// Counts the time that has passed, and gives the direction in which the actuator ran during it.
    fn advance(&mut self, lap: Lap) -> i8 {
        self.direction = self.direction.signum();
        let elapsed_ms = if self.direction == 0 { &mut self.off_ms } else { &mut self.on_ms };
        *elapsed_ms = lap.after(*elapsed_ms);
        self.direction
    }

    /// Opens or closes a contact. One call never does both, and a reversal waits for the pause.
    fn switch(&mut self, wanted: i8, pause_ms: i32, contacts: &mut Contacts) {
        if self.direction != 0 {
            if wanted != self.direction {
                (self.last_direction, self.direction, self.off_ms) = (self.direction, 0, 0);
            }
        } else if wanted != 0 && (-wanted != self.last_direction || self.off_ms >= pause_ms) {
            (self.direction, self.on_ms) = (wanted, 0);
        }
        contacts.dUP.set(self.direction > 0);
        contacts.dDN.set(self.direction < 0);
    }
}

padded_struct! {
    PulseStage {
        debt: f64,
        former: PulseFormer,
        was_in_band: Bool,
    }
}

/// What the actuator could do since the previous call, and what it did.
#[derive(Clone, Copy)]
struct Stroke {
    /// The travel at full speed, in percent.
    full: f32,
    direction: i8,
}

impl Stroke {
    fn moved(self) -> f32 {
        f32::from(self.direction) * self.full
    }

    /// Whether the running pulse comes nearer to paying a debt by going on for another call.
    fn is_worth_continuing(self, owed: f32) -> bool {
        f32::from(self.direction) * owed > self.full / 2.0
    }
}

impl PulseStage {
    #[inline(never)]
    pub(super) fn drive(&mut self, pins: &mut Pins, terms: &Terms, call: &Call) -> Output {
        let travel_time = seconds(pins.motor.tCTRL.max(SHORTEST_TRAVEL_MS));
        let stroke = Stroke { full: 100.0 * call.lap.seconds / travel_time, direction: self.former.advance(call.lap) };
        if !pins.has_sensor {
            pins.valve.POZ = limit(0.0, pins.valve.POZ + stroke.moved(), 100.0);
        }
        let is_in_band = terms.error.abs() < pins.dead_band;
        let enters_band = self.was_in_band.rises(is_in_band);
        let manual_travel = core::mem::take(pins.manual_travel);

        let output = match call.duty {
            Duty::Manual => {
                let output = by_hand(manual_travel, pins.keys, stroke);
                *pins.manual_travel = output.owed;
                output
            }
            Duty::Tracking => {
                let direction = i8::from(pins.valve.TRK_VAL >= 100.0) - i8::from(pins.valve.TRK_VAL <= 0.0);
                Output { owed: 100.0 * f32::from(direction), derivative: 0.0, direction }
            }
            Duty::Regulating if call.lap.is_first || call.last_duty != Duty::Regulating || enters_band => {
                self.debt = 0.0;
                Output::default()
            }
            Duty::Regulating => {
                let (owed, derivative) = self.accrue(terms, is_in_band, stroke);
                let is_wanted = if stroke.direction == 0 {
                    let contact_time = owed.abs() * travel_time / 100.0;
                    contact_time >= seconds(pins.motor.tMIN) && contact_time >= call.lap.seconds
                } else {
                    self.former.on_ms < pins.motor.tMIN || stroke.is_worth_continuing(owed)
                };
                let direction = if stroke.direction == 0 { sign(owed) } else { stroke.direction };
                Output { owed, derivative, direction: direction * i8::from(is_wanted) }
            }
        };
        self.former.switch(output.direction, pins.motor.tDELAY, pins.contacts);
        output
    }

    /// Books this call's changes, and gives the travel owed and the derivative term in it.
    fn accrue(&mut self, terms: &Terms, is_in_band: bool, stroke: Stroke) -> (f32, f32) {
        let mut debt = recovered(self.debt) - f64::from(stroke.moved()) + f64::from(terms.feedforward_change);
        let mut derivative = 0.0;
        if !is_in_band {
            // The integral never asks for more speed than the actuator has, so it builds up no backlog.
            let step = limit(-stroke.full, terms.integral_step, stroke.full);
            debt = debt + f64::from(terms.proportional_change) + f64::from(step);
            derivative = terms.derivative;
        }
        self.debt = debt.clamp(-100.0, 100.0);
        (limit(-100.0, self.debt as f32 + derivative, 100.0), derivative)
    }
}

/// Counts a manual travel down, unless a key is held.
fn by_hand(travel: f32, keys: &Keys, stroke: Stroke) -> Output {
    let (more, less) = (keys.dKEY_UP.get(), keys.dKEY_DN.get());
    if more || less {
        return Output { direction: i8::from(more) - i8::from(less), ..Output::default() };
    }
    let mut owed = limit(-100.0, travel, 100.0);
    if stroke.direction * sign(owed) > 0 {
        let rest = saturate(owed - stroke.moved());
        owed = if stroke.is_worth_continuing(rest) { rest } else { 0.0 };
    }
    Output { owed, derivative: 0.0, direction: sign(owed) }
}

fn sign(x: f32) -> i8 {
    i8::from(x > 0.0) - i8::from(x < 0.0)
}
