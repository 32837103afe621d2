//! Text as `STRING_TO_X` reads it: blanks and a type's prefix are skipped, the longest start that makes sense is the
//! value, and no such start gives 0.

use takt_base::Elementary::{self, *};

use super::big::Big;
use super::calendar;
use super::format::{DAY_NS, SECOND_NS, UNITS, tick_ns};
use super::real::{Format, MOST_DIGITS};
use super::strings::{Memory, Text};

pub(super) struct Reader<'a> {
    memory: &'a Memory<'a>,
    text: Text,
    at: usize,
}

impl<'a> Reader<'a> {
    pub fn new(memory: &'a Memory<'a>, text: Text) -> Self {
        Self { memory, text, at: 0 }
    }

    /// The next character in lower case: 0 at the end, and 255 for any beyond a byte.
    #[inline(never)]
    fn peek(&self) -> u8 {
        (self.memory.character(self.text, self.at).min(255) as u8).to_ascii_lowercase()
    }

    #[inline(never)]
    fn eat(&mut self, wanted: u8) -> bool {
        let found = self.peek() == wanted;
        self.at += usize::from(found);
        found
    }

    #[inline(never)]
    fn eat_word(&mut self, word: &str) -> bool {
        let start = self.at;
        let found = word.bytes().all(|letter| self.eat(letter));
        if !found {
            self.at = start;
        }
        found
    }

    /// Underscores may follow it.
    #[inline(never)]
    fn digit(&mut self, base: u64) -> Option<u32> {
        let digit = char::from(self.peek()).to_digit(16).filter(|&digit| u64::from(digit) < base)?;
        self.at += 1;
        while self.eat(b'_') {}
        Some(digit)
    }

    /// Wraps.
    #[inline(never)]
    fn number(&mut self, base: u64) -> u64 {
        let mut value = 0_u64;
        while let Some(digit) = self.digit(base) {
            value = value.wrapping_mul(base).wrapping_add(digit.into());
        }
        value
    }

    /// The share of `unit` that a point and its digits stand for.
    #[inline(never)]
    fn fraction_of(&mut self, mut unit: u64) -> u64 {
        let mut share = 0;
        if self.eat(b'.') {
            while let Some(digit) = self.digit(10) {
                unit /= 10;
                share += unit * u64::from(digit);
            }
        }
        share
    }

    fn is_negative(&mut self) -> bool {
        !self.eat(b'+') && self.eat(b'-')
    }

    /// Passes blanks, a prefix such as `T#`, and a sign; tells whether that was a minus.
    #[inline(never)]
    fn begin(&mut self) -> bool {
        while self.eat(b' ') || self.eat(b'\t') {}
        let start = self.at;
        while matches!(self.peek(), b'a'..=b'z' | b'_') {
            self.at += 1;
        }
        if !self.eat(b'#') {
            self.at = start;
        }
        self.is_negative()
    }

    pub fn value(&mut self, ty: Elementary) -> u64 {
        if matches!(ty, Char | Wchar) {
            return self.memory.character(self.text, 0).into();
        }
        let negative = self.begin();
        let magnitude = match ty {
            Bool => return u64::from(self.eat_word("true") || self.number(10) != 0),
            Time | Ltime => self.duration_ns(),
            Date | Ldate => self.date_ns().unwrap_or(0),
            Tod | Ltod => self.time_of_day_ns(),
            Dt | Ldt => self.date_ns().map_or(0, |date| {
                let _ = self.eat(b'-') || self.eat(b' ') || self.eat(b't');
                date.wrapping_add(self.time_of_day_ns())
            }),
            _ => match self.number(10) {
                base @ (2 | 8 | 10 | 16) if self.eat(b'#') => self.number(base),
                number => number,
            },
        };
        let value = if negative { magnitude.wrapping_neg() } else { magnitude };
        (value as i64).checked_div(tick_ns(ty)).unwrap_or(0) as u64
    }

    fn duration_ns(&mut self) -> u64 {
        let mut total = 0_u64;
        while self.peek().is_ascii_digit() {
            let whole = self.number(10);
            // The fraction can be weighed only once the unit behind it is known.
            let mut fraction = Self { ..*self };
            self.fraction_of(0);
            let Some(&(_, unit)) = UNITS.iter().rfind(|(name, _)| self.eat_word(name)) else { break };
            total = total.wrapping_add(whole.wrapping_mul(unit)).wrapping_add(fraction.fraction_of(unit));
            self.eat(b'_');
        }
        total
    }

    #[inline(never)]
    fn fields(&mut self, separator: u8) -> [u64; 3] {
        [true, false, false].map(|first| if first || self.eat(separator) { self.number(10) } else { 0 })
    }

    /// `None` for a day that the calendar lacks.
    fn date_ns(&mut self) -> Option<u64> {
        let [year, month, day] = self.fields(b'-').map(|field| field.min(9999) as i32);
        let days = calendar::days_from_date(year, month, day);
        (calendar::date_from_days(days) == (year, month, day)).then_some((i64::from(days) as u64).wrapping_mul(DAY_NS))
    }

    fn time_of_day_ns(&mut self) -> u64 {
        match self.fields(b':') {
            [hour @ ..24, minute @ ..60, second @ ..60] => {
                ((hour * 60 + minute) * 60 + second) * SECOND_NS + self.fraction_of(SECOND_NS)
            }
            _ => 0,
        }
    }

    pub fn real(&mut self, format: &Format) -> u64 {
        let sign = if self.begin() { format.sign() } else { 0 };
        if self.eat_word("nan") {
            return format.nan();
        }
        sign | if self.eat_word("inf") { format.infinity() } else { self.magnitude(format) }
    }

    fn magnitude(&mut self, format: &Format) -> u64 {
        let (mut number, mut count, mut exponent) = (Big::new(0), 0, 0_i32);
        let (mut in_fraction, mut dropped) = (false, 0);
        loop {
            match self.digit(10) {
                Some(digit) if count < MOST_DIGITS => {
                    number.multiply_add(10, digit);
                    count += i32::from(count > 0 || digit > 0);
                    exponent = exponent.saturating_sub(in_fraction.into());
                }
                Some(digit) => {
                    dropped |= digit;
                    exponent = exponent.saturating_add((!in_fraction).into());
                }
                None if !in_fraction && self.eat(b'.') => in_fraction = true,
                None => break,
            }
        }
        if dropped != 0 {
            // One more digit stands for all that were dropped, so that the number cannot pass for a tie.
            number.multiply_add(10, 1);
            (count, exponent) = (count + 1, exponent.saturating_sub(1));
        }
        if self.eat(b'e') {
            let (sign, mut power) = (if self.is_negative() { -1 } else { 1 }, 0);
            while let Some(digit) = self.digit(10) {
                power = (power * 10 + digit as i32).min(1 << 26);
            }
            exponent = exponent.saturating_add(sign * power);
        }
        format.nearest(&mut number, count, exponent)
    }
}
