//! The `Mik` library: the blocks of the Microl MIK controllers.
//!
//! The middle digits of a block's number are the vendor's code for it, in hexadecimal.

mod areas;
mod arithmetic;
mod calendar;
mod dynamics;
mod inputs;
mod logic;
mod network;
mod outputs;
mod parts;
mod regulators;
mod sampling;
mod selection;
mod sequencers;
mod settings;
mod states;
#[cfg(test)]
mod tests;
mod timers;

pub use areas::{Channel, Channels, Lan, MESSAGE_VALUES, Request, Runtime};
use regulators::{analog, cascade, correctors, pulse};

library!(0x2000:
    inputs::AIN, inputs::DIN, inputs::DIN_GR, inputs::DIN_CTU, inputs::DIN_FRQ,
    outputs::AOT, outputs::DOT, outputs::DOT_GR, outputs::DOT_OP, outputs::AOT_OP,
    network::LAN_SV, network::LAN_IN, network::LAN_OUT,
    arithmetic::MUL, arithmetic::SUMM, arithmetic::DIV, arithmetic::SQRT, arithmetic::ABS, arithmetic::EXP,
    arithmetic::LN, arithmetic::LOG, arithmetic::HMDT, arithmetic::SCALL, arithmetic::LINEAR,
    dynamics::INTEG, dynamics::DERIV, dynamics::FILTER, dynamics::LIMIT_RT, dynamics::RAMP,
    logic::AND, logic::AND_M, logic::OR, logic::OR_M, logic::XOR, logic::MAJRT, logic::TRIG, logic::REG, logic::EDGE,
    logic::CODER, logic::DECODER,
    selection::MIN, selection::MAX, selection::LIMIT, selection::MUX, selection::DMUX, selection::CMP,
    sampling::AVRG, sampling::AVRG_8, sampling::MEM, sampling::EXTREM,
    timers::TIMER, timers::COUNT, timers::OSC, timers::OSC_M, timers::PULSE,
    settings::SP, settings::SP_M, settings::TM, settings::TM_M, settings::DSET, settings::USER,
    sequencers::TM_PRG, sequencers::STEP,
    calendar::RTA, calendar::RTA_CYC, calendar::RTA_COR,
    analog::PID, analog::PID_R, analog::D_PID, cascade::PID_CAS, pulse::PID_IMP, pulse::PID_I_R, pulse::D_PID_I,
    correctors::COR_S, correctors::COR_D,
    states::IF, states::THEN, states::STATE, states::CASE, states::DETECT, states::NOP,
);
