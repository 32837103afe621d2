//! Blocks that exchange values with other controllers, through the message store.

use super::parts::Timebase;
use super::{Lan, Request};
use crate::block::{Bool, Scan};

/// How long after its last message a sender counts as lost.
const SILENCE_MS: i32 = 3000;

block! {
    /// Network master: schedules the exchange between controllers.
    ///
    /// One controller on a line is the master. It goes round its list and asks each device for the message of one
    /// `LAN_OUT` block; every `LAN_IN` that is set to that device and block takes the answer. An entry is in use if
    /// it is among the first `qNODE` and its address is from 1 to 255.
    LAN_SV = 0x2010 {
        shared Lan;
        decided "The blocks only use a store of messages, which the runtime's transport serves between scans. \
                 With no network nothing is ever received. takt does not speak the vendor's protocol.";
        decided "The number of `dErr` is that of the list entry, not the device's address.";
        decided "Polling never holds up the scan, a request fails after 1 s, and a token time of 0 passes no token.";
        pins {
            /// Act as the master.
            parameter dMASTER: BOOL;
            /// The longest time for which another device may hold the token.
            parameter tTOKEN_TIME: TIME;
            /// How many entries of the list are in use.
            parameter qNODE: INT;
            /// The address of a sender, 1 to 255.
            parameter NODE[1..=8]: INT;
            /// The number of that sender's `LAN_OUT` block, 1 to 99.
            parameter Blk_NODE[1..=8]: INT;
            /// That entry's last request had no answer.
            output dErr[1..=8]: BOOL;
        }
        state { was_master: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let is_master = self.dMASTER.get();
        // An instance that is not the master leaves the list to one that is.
        let has_list = self.was_master.replace(is_master) || is_master;
        let Some(lan) = scan.area::<Lan>().filter(|_| has_list) else { return self.dErr.fill(false.into()) };
        lan.set_token_time_ms(if is_master { self.tTOKEN_TIME.max(0) as u32 } else { 0 });
        for (entry, error) in self.dErr.iter_mut().enumerate() {
            let is_listed = is_master && (entry as i16) < self.qNODE;
            let device = u8::try_from(self.NODE[entry]).ok().filter(|&device| is_listed && device != 0);
            error.set(lan.schedule(entry, device.map(|device| Request { device, block: self.Blk_NODE[entry] })));
        }
    }
}

block! {
    /// Receives the values of one `LAN_OUT` block of another controller.
    ///
    /// Until the first message, and while `dLAN_DIS` is TRUE, the outputs are the `SP_` values.
    LAN_IN = 0x2030 {
        shared Lan;
        decided "When messages stop, the outputs hold and `dLAN` drops after 3 s.";
        decided "The values are REAL, which carries every BOOL and INT exactly, and a DINT up to 16 777 216.";
        decided "`MEM_1` to `MEM_12` are outputs, and all twelve values work.";
        pins {
            /// Ignore the network.
            parameter dLAN_DIS: BOOL;
            /// The sender's address, 0 to 255.
            parameter nDEV: INT;
            /// The number of the sender's `LAN_OUT` block, 0 to 99.
            parameter nBLOCK: INT;
            /// The initial value of each output.
            parameter SP_[1..=12]: REAL;
            /// The exchange is working.
            output dLAN: BOOL;
            /// The values.
            output OUT_[1..=12]: REAL;
            /// The last values that came from the network; 0 until then.
            output MEM_[1..=12]: REAL;
        }
        state { time: Timebase, age_ms: i32, seen: u32, received: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let is_enabled = !self.dLAN_DIS.get();
        self.age_ms = self.time.lap(scan).after(self.age_ms);
        let message = scan.area::<Lan>().and_then(|lan| lan.news(self.nDEV, self.nBLOCK, &mut self.seen));
        if let Some(values) = message.filter(|_| is_enabled) {
            (self.MEM_, self.age_ms, self.received) = (*values, 0, true.into());
        }
        let is_live = is_enabled && self.received.get();
        self.OUT_ = if is_live { self.MEM_ } else { self.SP_ };
        self.dLAN.set(is_live && self.age_ms < SILENCE_MS);
    }
}

block! {
    /// Offers up to 12 values to other controllers.
    ///
    /// Each call stores the inputs as the message for `nBLOCK`. It is sent only when the master asks for it.
    LAN_OUT = 0x2040 {
        shared Lan;
        decided "`nBLOCK` is added: the vendor uses the block's position in the program, which an instance does not \
                 have. A number outside 0 to 99 offers nothing.";
        decided "All twelve values are sent.";
        pins {
            /// The values; each arrives at the `LAN_IN` output of the same number.
            input IN[1..=12]: REAL, optional;
            /// The number by which `LAN_SV` and `LAN_IN` refer to this block.
            parameter nBLOCK: INT = 1;
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        if let Some(lan) = scan.area::<Lan>() {
            lan.offer(self.nBLOCK, &self.IN);
        }
    }
}
