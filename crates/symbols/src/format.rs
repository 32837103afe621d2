//! From a variable's bytes to text or a number. Each method takes the bytes at [`Variable::range`], and the uptime,
//! which a running `TIMER` needs.

use std::fmt::Write;

use takt_base::{Elementary, Stopwatch};

use crate::{Kind, Symbols, Variable, text, time};

enum Reading {
    Whole(Elementary, i128),
    Single(f32),
    Double(f64),
    Text { text: String, wide: bool },
}

impl Symbols {
    fn read(&self, variable: &Variable, bytes: &[u8], uptime_us: u64) -> Reading {
        if let Some(bit) = variable.bit {
            return Reading::Whole(Elementary::Bool, (little_endian(bytes) >> bit & 1).into());
        }
        let text = |wide| Reading::Text { text: text::decode(bytes, wide, self.charset), wide };
        match (self.kind(variable), self.kind(variable).base()) {
            (Kind::Stopwatch, _) => Reading::Whole(Elementary::Time, stopwatch(bytes).read_ms(uptime_us).into()),
            (Kind::Text { wide, .. }, _) => text(*wide),
            (_, Some(base @ (Elementary::Char | Elementary::Wchar))) => text(base == Elementary::Wchar),
            (_, Some(Elementary::Real)) => Reading::Single(f32::from_bits(little_endian(bytes) as u32)),
            (_, Some(Elementary::Lreal)) => Reading::Double(f64::from_bits(little_endian(bytes))),
            (_, Some(Elementary::Bool)) => Reading::Whole(Elementary::Bool, (little_endian(bytes) != 0).into()),
            (_, Some(base)) if base.is_signed() => {
                let unused = 64 - 8 * base.size();
                Reading::Whole(base, ((little_endian(bytes) << unused) as i64 >> unused).into())
            }
            (_, Some(base)) => Reading::Whole(base, little_endian(bytes).into()),
            (_, None) => Reading::Text { text: String::new(), wide: false },
        }
    }

    /// A single value as an ST literal, with integers in decimal.
    pub fn literal(&self, variable: &Variable, bytes: &[u8], uptime_us: u64) -> String {
        let reading = self.read(variable, bytes, uptime_us);
        if let (Kind::Enumeration { values, .. }, Reading::Whole(_, number)) = (self.kind(variable), &reading)
            && let Some((name, _)) = values.iter().find(|(_, value)| i128::from(*value) == *number)
        {
            return name.clone();
        }
        let mut plain = String::new();
        push_plain(&mut plain, &reading);
        match reading {
            Reading::Text { text, wide } => text::quote(&text, wide),
            Reading::Single(_) | Reading::Double(_) => real_literal(plain),
            Reading::Whole(Elementary::Bool, value) => if value == 0 { "FALSE" } else { "TRUE" }.to_owned(),
            Reading::Whole(ty @ (Elementary::Time | Elementary::Ltime), count) => {
                let prefix = if ty == Elementary::Time { "T" } else { ty.name() };
                format!("{prefix}#{}", time::format_duration(count * time::tick(ty)))
            }
            Reading::Whole(Elementary::Date, _) => format!("D#{plain}"),
            Reading::Whole(ty, _) if ty.is_integer() => plain,
            Reading::Whole(ty, _) => format!("{}#{}", ty.name(), plain.replace(' ', "-")),
        }
    }

    /// Appends a single value as a trace shows it, before any quoting that the file's format needs.
    pub fn push_cell(&self, cell: &mut String, variable: &Variable, bytes: &[u8], uptime_us: u64) {
        let reading = self.read(variable, bytes, uptime_us);
        if matches!(&reading, Reading::Text { text, .. } if text::needs_guard(text)) {
            cell.push('\'');
        }
        push_plain(cell, &reading);
    }

    /// A single value as a number to plot, with times in seconds; `None` for text.
    pub fn number(&self, variable: &Variable, bytes: &[u8], uptime_us: u64) -> Option<f64> {
        match self.read(variable, bytes, uptime_us) {
            Reading::Whole(ty, value) if ty == Elementary::Bool || ty.is_integer() => Some(value as f64),
            Reading::Whole(ty, count) => Some((count * time::tick(ty)) as f64 / time::SECOND as f64),
            Reading::Single(value) => Some(value.into()),
            Reading::Double(value) => Some(value),
            Reading::Text { .. } => None,
        }
    }
}

pub(crate) fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().take(8).rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
}

pub(crate) fn stopwatch(bytes: &[u8]) -> Stopwatch {
    bytemuck::try_pod_read_unaligned(bytes).unwrap_or_default()
}

fn push_plain(out: &mut String, reading: &Reading) {
    use Elementary::*;
    let _ = match *reading {
        Reading::Text { ref text, .. } => out.write_str(text),
        // Its exact digits are no longer than rounded ones padded with zeros.
        Reading::Single(value) if (1e7..1e10).contains(&value.abs()) => write!(out, "{value:.0}"),
        Reading::Single(value) if value == 0.0 || (1e-4..1e7).contains(&value.abs()) => write!(out, "{value}"),
        Reading::Single(value) => write!(out, "{value:e}"),
        Reading::Double(value) if value == 0.0 || (1e-4..1e16).contains(&value.abs()) => write!(out, "{value}"),
        Reading::Double(value) => write!(out, "{value:e}"),
        Reading::Whole(ty, count) => {
            let nanoseconds = count * time::tick(ty);
            match ty {
                Ltime => return time::push_milliseconds(out, nanoseconds),
                Tod | Ltod => out.write_str(&time::format_time_of_day(nanoseconds)),
                Date | Ldate => out.write_str(&time::format_date(nanoseconds)),
                Dt | Ldt => {
                    let clock = time::format_time_of_day(nanoseconds.rem_euclid(time::DAY));
                    write!(out, "{} {clock}", time::format_date(nanoseconds))
                }
                _ if count < 0 => write!(out, "{}", count as i64),
                _ => write!(out, "{}", count as u64),
            }
        }
    };
}

/// A real's literal always has a point. NaN and the infinities have no literal, so they keep their names.
fn real_literal(plain: String) -> String {
    let (mantissa, exponent) = plain.split_at(plain.find('e').unwrap_or(plain.len()));
    if !mantissa.ends_with(|c: char| c.is_ascii_digit()) {
        return plain;
    }
    format!("{mantissa}{}{}", if mantissa.contains('.') { "" } else { ".0" }, exponent.to_uppercase())
}
