//! The blocks of UltraLogik. Wherever a time enters a formula as a number, it counts centiseconds.

mod boolean;
mod filters;
mod generators;
mod limiters;
mod meters;
mod parts;
mod plant;
mod regulators;
#[cfg(test)]
mod tests;

library!(0x1000:
    meters::DLT, meters::WIDTH, meters::PERIOD, meters::FREQ,
    meters::CPS, meters::Cycle1, meters::Cycle2, meters::Cycle3,
    generators::PWM, generators::PULSE, generators::GSQ, generators::GSQ1, generators::GTR,
    generators::GsinW, generators::GsinT,
    filters::LPF, filters::HPF, filters::LPF1, filters::HPF1, filters::BPF1, filters::AVR, filters::AVR8,
    boolean::Front, boolean::SET, boolean::RESET, boolean::TRIG1, boolean::TRIG2, boolean::TRIG3, boolean::TRIG4,
    boolean::REG1, boolean::Hyst, boolean::CASE_3,
    limiters::LinLIM, limiters::LogLIM, limiters::ABS, limiters::Lim,
    regulators::HRegul, regulators::P_Regul, regulators::Integral, regulators::Differential,
    regulators::PI_Regul, regulators::PID_Regul,
    plant::PUMP, plant::Tank, plant::Object,
);
