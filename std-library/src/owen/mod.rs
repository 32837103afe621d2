//! The blocks of OWEN's PID_Regulators library.

mod experiment;
mod measuring;
mod model;
mod regulators;
#[cfg(test)]
mod tests;
mod tuners;
#[cfg(test)]
mod tuning_tests;
mod valves;

library!(0x3000:
    measuring::DECODE_FLOAT, measuring::DIG_FLTR, measuring::PSI_MOIST,
    valves::VALVE_REG, valves::VALVE_REG_NO_POS,
    regulators::ON_OFF_HIST_REG, regulators::PID_FUNCTION,
    tuners::PID_2POS_IM_ANR, tuners::PID_3POS_IM_ANR,
);

fn seconds(us: u64) -> f32 {
    us as f32 / 1e6
}
