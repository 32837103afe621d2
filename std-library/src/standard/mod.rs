//! The function blocks of IEC 61131-3.

#[cfg(feature = "wide")]
mod clock;
mod counters;
mod logic;
#[cfg(test)]
mod tests;
mod timers;

library!(0x0000:
    timers::TON, timers::TOF, timers::TP,
    logic::R_TRIG, logic::F_TRIG, logic::SR, logic::RS, logic::SEMA,
    counters::CTU, counters::CTD, counters::CTUD,
    counters::CTU_DINT, counters::CTD_DINT, counters::CTUD_DINT,
    counters::CTU_UDINT, counters::CTD_UDINT, counters::CTUD_UDINT,
    #[cfg(feature = "wide")] counters::CTU_LINT,
    #[cfg(feature = "wide")] counters::CTD_LINT,
    #[cfg(feature = "wide")] counters::CTUD_LINT,
    #[cfg(feature = "wide")] counters::CTU_ULINT,
    #[cfg(feature = "wide")] counters::CTD_ULINT,
    #[cfg(feature = "wide")] counters::CTUD_ULINT,
    #[cfg(feature = "wide")] timers::LTON,
    #[cfg(feature = "wide")] timers::LTOF,
    #[cfg(feature = "wide")] timers::LTP,
    #[cfg(feature = "wide")] clock::RTC,
);
