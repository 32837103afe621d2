//! Blocks that remember samples of an analog signal.

use super::parts::{Timebase, in_use, lag, limit, nearest_index, not_negative, saturate};
use crate::block::{Bool, Scan};

/// The mean of the cells whose bits are set in a mask that is not 0.
#[inline(never)]
fn mean(cells: &[f32], mask: u32) -> f32 {
    let chosen = cells.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 != 0);
    let (sum, count) = chosen.fold((0.0, 0_u8), |(sum, count), (_, cell)| (sum + cell, count + 1));
    saturate(sum / f32::from(count))
}

block! {
    /// Moving average of the last 1 to 10 samples of a signal, and a delay line.
    AVRG = 0x2200 {
        decided "`MEM1` is the newest sample and `DELAY` the oldest cell in use. All ten shift, whatever `QNT` is.";
        decided "A reset and the first call fill the cells with the input.";
        decided "`eCLK` acts on its rising edge, and a call takes at most one sample.";
        pins {
            /// Resets the cells.
            input dRST: BOOL;
            /// Takes a sample, in mode 1.
            input eCLK: BOOL;
            /// The signal.
            input INP: REAL;
            /// 0 samples every `T_DELAY`; 1 samples on `eCLK`.
            parameter MODE: INT;
            /// How many cells are in use, 1 to 10.
            parameter QNT: INT = 2;
            /// The sampling period.
            parameter T_DELAY: TIME = 100;
            /// This call took a sample.
            output dCLK: BOOL;
            /// The average.
            output AVRG: REAL;
            /// The delayed signal.
            output DELAY: REAL;
            /// The cells.
            output MEM[1..=10]: REAL;
        }
        state { time: Timebase, waited_ms: i32, was_clocked: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (lap, is_clocked) = (self.time.lap(scan), self.was_clocked.rises(self.eCLK.get()));
        let waited_ms = lap.after(core::mem::take(&mut self.waited_ms));
        let takes_sample = if lap.is_first || self.dRST.get() {
            self.MEM.fill(self.INP);
            false
        } else if self.MODE != 0 {
            is_clocked
        } else {
            self.waited_ms = waited_ms % self.T_DELAY.max(1);
            waited_ms >= self.T_DELAY
        };
        if takes_sample {
            self.MEM.iter_mut().fold(self.INP, |newer, cell| core::mem::replace(cell, newer));
        }
        self.dCLK.set(takes_sample);
        let cells = in_use(&self.MEM, self.QNT);
        (self.AVRG, self.DELAY) = (mean(cells, u32::MAX), cells[cells.len() - 1]);
    }
}

block! {
    /// Stores a signal in one of eight cells, and averages chosen cells.
    AVRG_8 = 0x22D0 {
        decided "Bit 0 of `MASKA` stands for `OUT1`. Only its low eight bits count, and any of them overrides `QNT`.";
        decided "The cells start at `SP_0`, `dRST` overrides `dDIS`, and the limits act on the stored values.";
        pins {
            /// Sets every cell to `SP_0`.
            input dRST: BOOL;
            /// The cell to write; below 1 acts as 1, and above 8 as 8.
            input NUM: INT;
            /// The signal.
            input INP: REAL;
            /// How many cells to average, from the first.
            parameter QNT: INT = 2;
            /// Do not write.
            parameter dDIS: BOOL;
            /// A bit for each cell to average.
            parameter MASKA: INT;
            /// The initial value of the cells.
            parameter SP_0: REAL;
            /// The upper limit of the cells.
            parameter LIM_H: REAL = 100.0;
            /// The lower limit of the cells.
            parameter LIM_L: REAL;
            /// The average.
            output AVRG: REAL;
            /// The cells.
            output OUT[1..=8]: REAL;
        }
        state { called: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        if self.called.first_call() || self.dRST.get() {
            self.OUT.fill(self.SP_0);
        }
        if !self.dRST.get() && !self.dDIS.get() {
            self.OUT[nearest_index(self.NUM, self.OUT.len())] = self.INP;
        }
        for cell in &mut self.OUT {
            *cell = limit(self.LIM_L, *cell, self.LIM_H);
        }
        self.AVRG = match self.MASKA as u8 {
            0 => mean(in_use(&self.OUT, self.QNT), u32::MAX),
            mask => mean(&self.OUT, mask.into()),
        };
    }
}

block! {
    /// Track-and-hold or sample-and-hold.
    MEM = 0x22B0 {
        decided "The output is 0 until the first write. In mode 0 it keeps the value of the last call with `eWR` TRUE.";
        pins {
            /// The command to write.
            input eWR: BOOL;
            /// The signal.
            input INP: REAL;
            /// 0 follows the signal while `eWR` is TRUE; 1 takes it on the rising edge.
            parameter MODE: INT = 1;
            /// The stored value.
            output OUT: REAL;
        }
        state { was_writing: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        if self.was_writing.rises(self.eWR.get()) || (self.MODE == 0 && self.eWR.get()) {
            self.OUT = self.INP;
        }
    }
}

block! {
    /// Finds the peaks and troughs of a signal, and holds the latest of each.
    ///
    /// An extremum counts once the filtered signal has come back from it by more than `DB`, and only if the signal is
    /// then moving no faster than `MAX_RATE`. During a reset `MAX` and `MIN` follow the input.
    EXTREM = 0x2210 {
        decided "The first call is a reset, and a reset presets the filter.";
        decided "After a reset the search has no direction until the signal has moved by more than `DB`.";
        decided "An extremum that is left too fast is dropped and the search loses its direction, so a spike records \
                 nothing. A speed equal to `MAX_RATE` passes.";
        pins {
            /// Resets the search.
            input dRST: BOOL;
            /// The signal.
            input INP: REAL;
            /// The time constant of the input filter.
            parameter tFLT: TIME = 100;
            /// The dead band; a negative one acts as 0.
            parameter DB: REAL;
            /// The highest speed at which an extremum is accepted.
            parameter MAX_RATE: REAL = 100.0, unit "units/s";
            /// TRUE for one call when a peak is accepted.
            output dMAX: BOOL;
            /// TRUE for one call when a trough is accepted.
            output dMIN: BOOL;
            /// Looking for a peak.
            output dSRC_MAX: BOOL;
            /// Looking for a trough.
            output dSRC_MIN: BOOL;
            /// The latest peak, which need not be the highest ever.
            output MAX: REAL;
            /// The latest trough.
            output MIN: REAL;
        }
        state { time: Timebase, filtered: f32, best: f32, direction: i8 }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        (self.dMAX, self.dMIN) = Default::default();
        if lap.is_first || self.dRST.get() {
            let input = saturate(self.INP);
            (self.filtered, self.best, self.MAX, self.MIN, self.direction) = (input, input, input, input, 0);
        } else {
            let filtered = lag(self.filtered, self.INP, self.tFLT, lap);
            let is_slow = (filtered - self.filtered).abs() <= self.MAX_RATE * lap.seconds;
            self.filtered = filtered;
            self.search(is_slow);
        }
        self.dSRC_MAX.set(self.direction > 0);
        self.dSRC_MIN.set(self.direction < 0);
    }

    fn search(&mut self, is_slow: bool) {
        let (value, best, band) = (self.filtered, self.best, not_negative(self.DB));
        let (has_risen, has_fallen) = (value > best + band, value < best - band);
        self.direction = match self.direction {
            0 if has_risen => 1,
            0 if has_fallen => -1,
            1.. if value > best => 1,
            ..0 if value < best => -1,
            1.. if has_fallen && is_slow => {
                (self.MAX, self.dMAX) = (best, true.into());
                -1
            }
            ..0 if has_risen && is_slow => {
                (self.MIN, self.dMIN) = (best, true.into());
                1
            }
            _ if has_risen || has_fallen => 0,
            _ => return,
        };
        self.best = value;
    }
}
