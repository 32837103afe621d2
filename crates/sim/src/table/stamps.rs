//! Date-time stamps, as loggers and spreadsheets write them.

use takt_symbols::time;

/// A stamp whose day and month may still have to be told apart.
pub(super) struct Stamp {
    year: i32,
    /// The month and the day, unless `open`.
    parts: (u32, u32),
    /// Whether it was written as `01/02/2024`, which can be either way round.
    pub open: bool,
    clock: i128,
    /// How far its zone is ahead of UTC, if it says.
    pub offset: Option<i128>,
}

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

fn month_named(word: &str) -> Option<u32> {
    let word = word.to_lowercase();
    (1..).zip(MONTHS).find(|(_, name)| word.len() >= 3 && name.starts_with(&word)).map(|(number, _)| number)
}

/// A time of day, which may have a decimal comma.
pub(super) fn clock_time(text: &str) -> Option<i128> {
    time::parse_time_of_day(&text.replace(',', "."))
}

/// Splits `Z`, `UTC` or `+02:00` off a time of day.
fn split_zone(text: &str) -> Option<(&str, Option<i128>)> {
    if let Some(clock) = text.strip_suffix(['Z', 'z']).or(text.strip_suffix("UTC")) {
        return Some((clock, Some(0)));
    }
    let Some(at) = text.rfind(['+', '-']) else { return Some((text, None)) };
    let digits = format!("{:0<4}", text[at + 1..].replace(':', ""));
    let (hours, minutes) = digits.split_at_checked(2)?;
    let offset = time::parse_time_of_day(&format!("{hours}:{minutes}"))?;
    Some((&text[..at], Some(if text[at..].starts_with('-') { -offset } else { offset })))
}

impl Stamp {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.split_once('#').map_or(text, |(_, literal)| literal);
        let clock_start =
            text.find(':').map(|colon| text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let (date, clock) = text.split_at(clock_start.unwrap_or(text.len()));
        let (clock, offset) = split_zone(clock)?;
        let clock = if clock.is_empty() { 0 } else { clock_time(clock)? };

        let date = date.strip_suffix('T').unwrap_or(date);
        let words: Vec<&str> = date.split(['-', '/', '.', ' ', ',']).filter(|word| !word.is_empty()).collect();
        let &[first, second, third] = words.as_slice() else { return None };
        let month = |word: &str| month_named(word).or(word.parse().ok());
        let (year, parts, open) = match (first.len(), month_named(first)) {
            (_, Some(month)) => (third, (month, second.parse().ok()?), false),
            (4, None) => (first, (month(second)?, third.parse().ok()?), false),
            _ => (third, (month(second)?, first.parse().ok()?), month_named(second).is_none() && !date.contains('.')),
        };
        let year = match (year.len(), year.parse::<i32>().ok()?) {
            (4, year) => year,
            (2, year) => 2000 + year,
            _ => return None,
        };
        Some(Self { year, parts, open, clock, offset })
    }

    /// The moment on its own calendar; `None` if there is no such day. An open stamp is read with the day first,
    /// unless `month_first`.
    pub fn local(&self, month_first: bool) -> Option<i128> {
        let (month, day) = if self.open && month_first { (self.parts.1, self.parts.0) } else { self.parts };
        Some(time::midnight(self.year, month, day)? + self.clock)
    }

    pub fn day(&self) -> (i32, (u32, u32)) {
        (self.year, self.parts)
    }
}
