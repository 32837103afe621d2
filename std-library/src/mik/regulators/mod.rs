//! The seven regulators and the two correctors.
//!
//! A regulator is put together from shared parts, which run in this order: [`mode`], [`setpoint`], the alarms and the
//! error of [`law`], and then either [`analog_stage`] or [`pulse_stage`]. [`single_loop`] joins the first three for
//! every block but the cascade.

#[macro_use]
mod single_loop;

mod analog_stage;
mod law;
mod mode;
mod pins;
mod pulse_stage;
mod setpoint;

pub(super) mod analog;
pub(super) mod cascade;
pub(super) mod correctors;
pub(super) mod pulse;

/// State that is held in LREAL, because a step can be smaller than a REAL resolves. No run takes it far beyond the
/// range of a REAL; if stray bytes have, it starts again from 0.
fn recovered(state: f64) -> f64 {
    if state.abs() < 1e40 { state } else { 0.0 }
}
