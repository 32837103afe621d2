//! Operations on strings, dates and bits that are too long to be instructions.
//!
//! A routine takes scalar arguments as raw bits, zero-extended. A string takes two: its address, and its capacity in
//! characters, not counting the terminating zero. One that starts below the program's reach never runs past it.
//! Routines never fault, let the destination be one of the sources, and write nothing beyond the terminating zero.

mod big;
pub(crate) mod calendar;
mod charset;
mod format;
mod parse;
mod real;
mod strings;
mod table;
#[cfg(test)]
mod tests;

use real::{LREAL, REAL};
use strings::Memory;
#[cfg(feature = "catalogue")]
pub use table::{FUNCTIONS, Function};
pub use table::{MAX_ARGUMENTS, Parameter, Routine, Scalar, WIDE};
use takt_base::Elementary;

/// Runs the routine with this number and gives the bits of its result, zero-extended. An unknown number does nothing,
/// and a missing argument is 0.
pub fn call(number: u8, memory: &mut [u8], reach: u32, arguments: &[u64]) -> u64 {
    let Some(routine) = Routine::from_number(number) else { return 0 };
    let mut call = Call { memory: Memory { bytes: memory, reach }, arguments, wide: number & WIDE != 0 };
    // The conditions are constants, which keep a group that is left out from being linked.
    match routine as u8 {
        0..16 if cfg!(feature = "strings") => u64::from(call.on_strings(routine) as u32),
        16..32 if cfg!(feature = "text") => call.on_text(routine),
        32..48 if cfg!(feature = "dates") => call.on_dates(routine),
        48.. if cfg!(feature = "util") => u64::from(call.on_bits(routine)),
        _ => 0,
    }
}

struct Call<'a> {
    memory: Memory<'a>,
    arguments: &'a [u64],
    wide: bool,
}

impl Call<'_> {
    #[cfg_attr(target_os = "none", inline(never))]
    fn bits(&self, at: usize) -> u64 {
        self.arguments.get(at).copied().unwrap_or(0)
    }

    fn integer(&self, at: usize) -> i32 {
        self.bits(at) as i32
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn elementary(&self, at: usize) -> Elementary {
        Elementary::ALL.get(self.bits(at) as u32 as usize).copied().unwrap_or(Elementary::Dint)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn destination(&self, wide: bool) -> strings::Room {
        self.memory.room(self.bits(0) as u32, self.bits(1) as u32, wide)
    }

    fn source(&self, at: usize, wide: bool) -> strings::Text {
        self.memory.text(self.bits(at) as u32, self.bits(at + 1) as u32, wide)
    }

    fn on_strings(&mut self, routine: Routine) -> i32 {
        use Routine::*;
        let wide = self.wide;
        match routine {
            Len => return self.source(0, wide).length as i32,
            Compare => return self.memory.compare(self.source(0, wide), self.source(2, wide)) as i32,
            Find => return self.memory.find(self.source(0, wide), self.source(2, wide)) as i32,
            Widen | Narrow => {
                let (to, from) = (self.destination(routine == Widen), self.source(2, routine == Narrow));
                let page = charset::CodePage::numbered(self.integer(4));
                self.memory.recode(to, from, page);
                return 0;
            }
            _ => {}
        }
        // Each of the others gives a piece of its first string, then a second string, then another piece of the first.
        let text = self.source(2, wide);
        let nothing = text.before(0);
        let second = if matches!(routine, Concat | Insert | Replace) { self.source(4, wide) } else { nothing };
        let count = |at| self.integer(at).max(0);
        let offset = |at| self.integer(at).saturating_sub(1);
        let without = |start: i32, count| (text.before(start), text.from(start.saturating_add(count)));
        let (head, tail) = match routine {
            Left => (text.before(count(4)), nothing),
            Right => (text.from((text.length as i32).saturating_sub(count(4))), nothing),
            Mid if offset(5) < 0 => (nothing, nothing),
            Mid => (text.from(offset(5)).before(count(4)), nothing),
            Insert => without(count(6), 0),
            Delete => without(offset(5), count(4)),
            Replace => without(offset(7).max(0), count(6)),
            _ => (text, nothing),
        };
        self.memory.join(self.destination(wide), [head, second, tail]);
        0
    }

    fn on_text(&mut self, routine: Routine) -> u64 {
        use Routine::*;
        let mut line = format::Line::new();
        match routine {
            Format32 | Format64 if matches!(self.elementary(3), Elementary::Char | Elementary::Wchar) => {
                let character = self.bits(2) as u16;
                self.memory.write(self.destination(self.wide), usize::from(character != 0), &|_| character);
                return 0;
            }
            Format32 | Format64 => line.value(extend(self.bits(2), self.elementary(3)), self.elementary(3)),
            FormatReal => line.real(self.bits(2), &REAL),
            FormatLreal => line.real(self.bits(2), &LREAL),
            _ => return self.parse(routine),
        }
        self.memory.write(self.destination(self.wide), line.length, &|at| line.character(at));
        0
    }

    fn parse(&self, routine: Routine) -> u64 {
        let mut reader = parse::Reader::new(&self.memory, self.source(0, self.wide));
        let ty = self.elementary(2);
        match routine {
            Routine::ParseReal => reader.real(&REAL),
            Routine::ParseLreal => reader.real(&LREAL),
            Routine::Parse32 => u64::from(extend(reader.value(ty), ty) as u32),
            _ => reader.value(ty),
        }
    }

    fn on_dates(&self, routine: Routine) -> u64 {
        let first = self.integer(0);
        let result = match routine {
            Routine::ToBcd => return rebase(self.bits(0), 10, 16),
            Routine::FromBcd => return rebase(self.bits(0), 16, 10),
            Routine::DaysFromDate => calendar::days_from_date(first, self.integer(1), self.integer(2)),
            Routine::Year => calendar::date_from_days(first).0,
            Routine::Month => calendar::date_from_days(first).1,
            Routine::Day => calendar::date_from_days(first).2,
            // 1970 began on a Thursday.
            _ => (first.rem_euclid(7) + 4) % 7,
        };
        u64::from(result as u32)
    }

    fn on_bits(&self, routine: Routine) -> u32 {
        let (word, bit) = (self.bits(0) as u32, 1_u32.checked_shl(self.bits(1) as u32).unwrap_or(0));
        match routine {
            Routine::Pack => (0..8).fold(0, |byte, at| byte | u32::from(self.integer(at) != 0) << at),
            Routine::Extract => u32::from(word & bit != 0),
            _ if self.integer(2) != 0 => word | bit,
            _ => word & !bit,
        }
    }
}

/// The low bits that the type has, extended as its sign asks.
fn extend(bits: u64, ty: Elementary) -> u64 {
    let unused = 64 - 8 * ty.size();
    if ty.is_signed() { ((bits << unused) as i64 >> unused) as u64 } else { bits << unused >> unused }
}

/// Reads the low 16 digits that `value` has in one base as digits of another.
#[inline(never)]
fn rebase(mut value: u64, from: u64, to: u64) -> u64 {
    let (mut result, mut weight) = (0_u64, 1_u64);
    while value != 0 && weight != 0 {
        result = result.wrapping_add((value % from).wrapping_mul(weight));
        (value, weight) = (value / from, weight.wrapping_mul(to));
    }
    result
}
