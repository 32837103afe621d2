//! From a user's text to a variable's bytes.

use takt_base::{Elementary, math};

use crate::variable::same_name;
use crate::{Error, Kind, Symbols, Variable, format, text, time};

/// A checked value for one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting(Change);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Change {
    /// The low bytes of this number.
    Bits(u64),
    Bit {
        mask: u8,
        on: bool,
    },
    /// These bytes, then zeros.
    Text(Box<[u8]>),
    StopwatchMs(i32),
}

impl Setting {
    /// Whether [`apply`](Self::apply) keeps a part of what was there: a word's other bits, or a `TIMER`'s running.
    pub fn is_partial(&self) -> bool {
        matches!(self.0, Change::Bit { .. } | Change::StopwatchMs(_))
    }

    /// Stores the value in the bytes at [`Variable::range`].
    pub fn apply(&self, bytes: &mut [u8], uptime_us: u64) {
        match &self.0 {
            Change::Bits(bits) => fill(bytes, &bits.to_le_bytes()),
            Change::Text(text) => fill(bytes, text),
            &Change::Bit { mask, on } => {
                bytes.iter_mut().for_each(|byte| *byte = *byte & !mask | (mask * u8::from(on)))
            }
            &Change::StopwatchMs(reading) => {
                let mut stopwatch = format::stopwatch(bytes);
                stopwatch.set_ms(reading, uptime_us);
                fill(bytes, bytemuck::bytes_of(&stopwatch));
            }
        }
    }
}

fn fill(bytes: &mut [u8], start: &[u8]) {
    let (head, tail) = bytes.split_at_mut(start.len().min(bytes.len()));
    head.copy_from_slice(&start[..head.len()]);
    tail.fill(0);
}

impl Symbols {
    /// Reads a value as a person would write it: an ST literal, or what a trace shows. Nothing is rounded, cut or
    /// wrapped to make it fit, but for a real's last digits.
    pub fn parse(&self, variable: &Variable, text: &str) -> Result<Setting, Error> {
        self.setting(variable, text.trim(), |cell| text::unquote(cell, self.charset))
    }

    /// Reads what [`push_cell`](Self::push_cell) wrote. In a string's cell, spaces and quotes are part of the text.
    pub fn parse_cell(&self, variable: &Variable, cell: &str) -> Result<Setting, Error> {
        self.setting(variable, cell, |_| None)
    }

    /// Reads `NAME=VALUE`.
    pub fn parse_assignment(&self, assignment: &str) -> Result<(Variable, Setting), Error> {
        let (name, value) = assignment.split_once('=').ok_or(Error(format!("`{assignment}` is not NAME=VALUE")))?;
        let variable = self.resolve(name.trim_end_matches(':'))?;
        let setting = self.parse(&variable, value)?;
        Ok((variable, setting))
    }

    /// Whether a variable holds characters.
    pub fn is_text(&self, variable: &Variable) -> bool {
        matches!(self.kind(variable), Kind::Text { .. } | Kind::Elementary(Elementary::Char | Elementary::Wchar))
    }

    fn setting(
        &self,
        variable: &Variable,
        text: &str,
        unquote: impl Fn(&str) -> Option<String>,
    ) -> Result<Setting, Error> {
        let (name, type_name) = (&variable.name, self.type_name(variable));
        if variable.constant {
            return Err(Error(format!("`{name}` is a constant, so it cannot be set")));
        }
        let change = if self.is_text(variable) {
            self.text_change(variable, &unquote(text).unwrap_or_else(|| text::unguard(text).to_owned()))
        } else if let Some(base) = self.kind(variable).base() {
            self.number_change(variable, base, time::without_prefix(text.trim(), &[type_name, base.name()]))
        } else {
            return Err(Error(format!("`{name}` ({type_name}) is not a single value; set its parts one by one")));
        };
        change.map(Setting).map_err(|cause| {
            let shown: String = text.chars().take(60).map(|c| if c.is_control() { '\u{FFFD}' } else { c }).collect();
            Error(format!("`{name}` ({type_name}) cannot take `{shown}`: {cause}"))
        })
    }

    fn text_change(&self, variable: &Variable, text: &str) -> Result<Change, String> {
        let (wide, capacity) = match *self.kind(variable) {
            Kind::Text { wide, capacity } => (wide, capacity as usize),
            _ => (variable.size == 2, 1),
        };
        let bytes = text::encode(text, wide, self.charset)?;
        match bytes.len() >> usize::from(wide) {
            length if length > capacity => Err(format!("it has {length} characters, and there is room for {capacity}")),
            _ => Ok(Change::Text(bytes.into())),
        }
    }

    fn number_change(&self, variable: &Variable, base: Elementary, text: &str) -> Result<Change, String> {
        if base.is_real() {
            return real(text, base).map(Change::Bits);
        }
        let kind = self.kind(variable);
        let value = match kind {
            Kind::Enumeration { values, .. } => enumerated(text, values)?,
            _ => whole(text, base)?,
        };
        let (low, high) = if let Kind::Subrange { low, high, .. } = *kind { (low, high) } else { base.bounds() };
        if !(low..=high).contains(&value) {
            let range = if base.is_integer() { format!("the range {low}..{high}") } else { "the type's range".into() };
            return Err(format!("it is outside {range}"));
        }
        Ok(match (variable.bit, kind) {
            (Some(bit), _) => Change::Bit { mask: 1 << bit, on: value != 0 },
            (_, Kind::Stopwatch) => Change::StopwatchMs(value as i32),
            _ => Change::Bits(value as u64),
        })
    }
}

fn real(text: &str, ty: Elementary) -> Result<u64, String> {
    let text = text.replace('_', "");
    let (value, bits) = match ty {
        Elementary::Real => text.parse().map(|x: f32| (x.into(), math::canonical_f32(x).to_bits().into())),
        _ => text.parse().map(|x: f64| (x, math::canonical_f64(x).to_bits())),
    }
    .map_err(|_| "it is not a number such as 12.5 or 1e-3")?;
    let overflowed = value.is_infinite() && text.contains(|c: char| c.is_ascii_digit());
    if overflowed { Err("it is outside the type's range".into()) } else { Ok(bits) }
}

fn integer(text: &str) -> Option<i128> {
    let text = text.replace('_', "");
    let based = text.split_once('#').or_else(|| Some(("16", text.strip_prefix("0x")?)));
    match based {
        Some((radix @ ("2" | "8" | "16"), digits)) => i128::from_str_radix(digits, radix.parse().ok()?).ok(),
        Some(_) => None,
        None => {
            time::fraction(&text).filter(|(digits, power)| digits % power == 0).map(|(digits, power)| digits / power)
        }
    }
}

fn boolean(text: &str) -> Option<i128> {
    const WORDS: [[&str; 6]; 2] =
        [["FALSE", "OFF", "NO", "ЛОЖЬ", "ХИБНІСТЬ", "FALSCH"], ["TRUE", "ON", "YES", "ИСТИНА", "ІСТИНА", "WAHR"]];
    let word = WORDS.iter().position(|words| words.iter().any(|word| same_name(word, text)));
    word.map(|value| value as i128).or_else(|| integer(text).filter(|value| matches!(value, 0 | 1)))
}

fn enumerated(text: &str, values: &[(String, i64)]) -> Result<i128, String> {
    let (name, number) = (text.rsplit(['#', '.']).next().unwrap_or(text), integer(text));
    let named = values.iter().find(|(known, _)| same_name(known, name)).map(|&(_, value)| value.into());
    // A program can store any number in an enumeration, so its trace can hold any.
    named.or(number).ok_or_else(|| {
        let names: Vec<&str> = values.iter().take(12).map(|(name, _)| name.as_str()).collect();
        format!("its values are {}{}", names.join(", "), if values.len() > names.len() { ", ..." } else { "" })
    })
}

/// The number stored for a value of any type but a real or a character.
fn whole(text: &str, ty: Elementary) -> Result<i128, String> {
    use Elementary::*;
    let (value, example) = match ty {
        Bool => (boolean(text), "TRUE or FALSE (or ON or OFF, 1 or 0)"),
        Time | Ltime => (
            time::scaled(text, time::MILLISECOND).or_else(|| time::parse_duration(text)),
            "a duration such as 1.5s or T#1m30s, or a number of milliseconds",
        ),
        Tod | Ltod => (time::parse_time_of_day(text), "a time of day such as 08:30:00"),
        Date | Ldate => (time::parse_date_time(text).filter(|at| at % time::DAY == 0), "a date such as 2024-03-01"),
        Dt | Ldt => (time::parse_date_time(text), "a date and time such as 2024-03-01 08:30:00"),
        _ => (integer(text), "a whole number"),
    };
    let (value, tick) = (value.ok_or_else(|| format!("it is not {example}"))?, time::tick(ty));
    if value % tick != 0 {
        return Err(format!("the type counts in steps of {}", time::format_duration(tick)));
    }
    Ok(value / tick)
}
