//! Values as `X_TO_STRING` writes them.

use takt_base::Elementary::{self, *};

use super::{calendar, real::Format};

pub(super) const SECOND_NS: u64 = 1_000_000_000;
pub(super) const DAY_NS: u64 = 86_400 * SECOND_NS;

/// The units of a duration. A name comes after those that are a prefix of it.
pub(super) const UNITS: [(&str, u64); 7] = [
    ("d", DAY_NS),
    ("h", 3600 * SECOND_NS),
    ("m", 60 * SECOND_NS),
    ("s", SECOND_NS),
    ("ms", 1_000_000),
    ("us", 1000),
    ("ns", 1),
];

/// What one count of a duration, date or time of day stands for.
pub(super) fn tick_ns(ty: Elementary) -> i64 {
    ty.tick_ns().unwrap_or(1) as i64
}

/// Room for the longest value, which is an LTIME.
pub(super) struct Line {
    bytes: [u8; 48],
    pub length: usize,
}

impl Line {
    pub fn new() -> Self {
        Self { bytes: [0; 48], length: 0 }
    }

    pub fn character(&self, at: usize) -> u16 {
        self.bytes.get(at).copied().unwrap_or(0).into()
    }

    #[inline(never)]
    fn push(&mut self, byte: u8) {
        if let Some(slot) = self.bytes.get_mut(self.length) {
            (*slot, self.length) = (byte, self.length + 1);
        }
    }

    #[inline(never)]
    fn text(&mut self, text: &str) {
        text.bytes().for_each(|byte| self.push(byte));
    }

    /// With zeros in front, up to `width`.
    #[inline(never)]
    fn number(&mut self, mut value: u64, width: usize) {
        let start = self.length;
        while value != 0 || self.length < start + width {
            self.push(b'0' + (value % 10) as u8);
            value /= 10;
        }
        self.bytes.get_mut(start..self.length).unwrap_or_default().reverse();
    }

    /// Writes a minus if need be, and gives the magnitude.
    fn sign(&mut self, value: i64) -> u64 {
        if value < 0 {
            self.push(b'-');
        }
        value.unsigned_abs()
    }

    /// `bits` is extended as the type's sign asks.
    pub fn value(&mut self, bits: u64, ty: Elementary) {
        let ns = (bits as i64).wrapping_mul(tick_ns(ty));
        match ty {
            Bool => self.text(if bits == 0 { "FALSE" } else { "TRUE" }),
            Time => self.duration("T#", ns, "0ms"),
            Ltime => self.duration("LTIME#", ns, "0ns"),
            Date | Tod | Dt | Ldate | Ltod | Ldt => self.moment(ns, ty),
            _ => {
                let magnitude = if ty.is_signed() { self.sign(bits as i64) } else { bits };
                self.number(magnitude, 1);
            }
        }
    }

    fn duration(&mut self, prefix: &str, ns: i64, zero: &str) {
        self.text(prefix);
        let mut rest = self.sign(ns);
        if rest == 0 {
            self.text(zero);
        }
        for &(name, unit) in &UNITS {
            if let Some(count @ 1..) = rest.checked_div(unit) {
                self.number(count, 1);
                self.text(name);
                rest -= count * unit;
            }
        }
    }

    fn moment(&mut self, ns: i64, ty: Elementary) {
        self.text(if ty == Date { "D" } else { ty.name() });
        self.push(b'#');
        let (days, ns) = (ns.div_euclid(DAY_NS as i64), ns.rem_euclid(DAY_NS as i64) as u64);
        if !matches!(ty, Tod | Ltod) {
            let (year, month, day) = calendar::date_from_days(days as i32);
            self.fields([year as u32, month as u32, day as u32], b'-');
            if matches!(ty, Date | Ldate) {
                return;
            }
            self.push(b'-');
        }
        let (seconds, fraction) = ((ns / SECOND_NS) as u32, ns % SECOND_NS);
        self.fields([seconds / 3600, seconds / 60 % 60, seconds % 60], b':');
        if fraction != 0 {
            self.push(b'.');
            self.number(fraction, 9);
            self.length -= if ty == Tod { 6 } else { 0 };
        }
    }

    #[inline(never)]
    fn fields(&mut self, fields: [u32; 3], separator: u8) {
        for field in fields {
            self.number(field.into(), 2);
            self.push(separator);
        }
        self.length -= 1;
    }

    /// Always with a point and a digit on each side of it, which CODESYS programs rely on.
    pub fn real(&mut self, bits: u64, format: &Format) {
        let magnitude = bits & (format.sign() - 1);
        if magnitude > format.infinity() {
            return self.text("NaN");
        }
        if bits & format.sign() != 0 {
            self.push(b'-');
        }
        if magnitude == 0 || magnitude == format.infinity() {
            return self.text(if magnitude == 0 { "0.0" } else { "Inf" });
        }
        let shortest = format.shortest(magnitude);
        let point = if (-3..=16).contains(&shortest.point) { shortest.point } else { 1 };
        for at in (point - 1).min(0)..shortest.count.max(point + 1) {
            if at == point {
                self.push(b'.');
            }
            self.push(b'0' + shortest.digits.get(at as usize).unwrap_or(&0));
        }
        if point != shortest.point {
            self.push(b'e');
            self.value(i64::from(shortest.point - 1) as u64, Dint);
        }
    }
}
