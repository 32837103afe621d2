//! Durations, dates and times of day as text, counted in nanoseconds.

use std::fmt::Write;

use chrono::{DateTime, NaiveDate, NaiveTime, Timelike};

pub const MICROSECOND: i128 = 1_000;
pub const MILLISECOND: i128 = 1_000 * MICROSECOND;
pub const SECOND: i128 = 1_000 * MILLISECOND;
pub const DAY: i128 = 86_400 * SECOND;

/// The first spelling of each is the standard's.
const UNITS: [(&[&str], i128); 7] = [
    (&["d", "day", "days"], DAY),
    (&["h", "hr", "hrs", "hour", "hours"], 3_600 * SECOND),
    (&["m", "min", "mins", "minute", "minutes"], 60 * SECOND),
    (&["s", "sec", "secs", "second", "seconds"], SECOND),
    (&["ms", "msec", "millisecond", "milliseconds"], MILLISECOND),
    (&["us", "µs", "μs"], MICROSECOND),
    (&["ns"], 1),
];

/// The length of a unit such as `ms` or `min`.
pub fn unit(name: &str) -> Option<i128> {
    let name = name.to_lowercase();
    UNITS.iter().find(|(names, _)| names.contains(&name.as_str())).map(|&(_, length)| length)
}

/// The text after one of these prefixes and a `#`, or else all of it.
pub(crate) fn without_prefix<'a>(text: &'a str, prefixes: &[&str]) -> &'a str {
    let known = |prefix: &str| prefixes.iter().any(|known| known.eq_ignore_ascii_case(prefix));
    text.split_once('#').filter(|(prefix, _)| known(prefix)).map_or(text, |(_, rest)| rest)
}

/// A decimal number such as `-1.5` or `2e3`, times `unit`, computed exactly and then rounded.
pub fn scaled(number: &str, unit: i128) -> Option<i128> {
    let (numerator, denominator) = fraction(number)?;
    let product = numerator.checked_mul(unit)?;
    Some(product.checked_add(product.signum() * (denominator / 2))? / denominator)
}

/// A decimal number as a numerator and a power of ten.
pub(crate) fn fraction(number: &str) -> Option<(i128, i128)> {
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if !decimals.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let digits: i128 = format!("{whole}{decimals}").parse().ok()?;
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(decimals.len().try_into().ok()?)?;
    let power = 10_i128.checked_pow(exponent.unsigned_abs())?;
    if exponent < 0 { Some((digits, power)) } else { Some((digits.checked_mul(power)?, 1)) }
}

/// A duration with its units, such as `T#1m30s`, `1.5 s` or `2 min`.
pub fn parse_duration(text: &str) -> Option<i128> {
    let text = without_prefix(text.trim(), &["T", "TIME", "LT", "LTIME"]).replace('_', "");
    let (sign, mut rest) = text.strip_prefix('-').map_or((1, text.as_str()), |rest| (-1, rest));
    let (mut total, mut last_unit) = (0_i128, i128::MAX);
    loop {
        let (number, tail) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.')?);
        let tail = tail.trim_start();
        let (name, tail) = tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
        last_unit = unit(name).filter(|&unit| unit < last_unit)?;
        total = total.checked_add(scaled(number, last_unit)?)?;
        rest = tail.trim_start();
        if rest.is_empty() {
            return Some(sign * total);
        }
    }
}

/// A duration as `1m30s`, without a prefix.
pub fn format_duration(nanoseconds: i128) -> String {
    let mut text = String::from(match nanoseconds {
        0 => "0s",
        ..0 => "-",
        _ => "",
    });
    let mut rest = nanoseconds.abs();
    for (names, length) in UNITS {
        if rest >= length {
            let _ = write!(text, "{}{}", rest / length, names[0]);
            rest %= length;
        }
    }
    text
}

/// A time on the controller's clock as `1m30s`.
pub fn format_microseconds(microseconds: u64) -> String {
    format_duration(i128::from(microseconds) * MICROSECOND)
}

/// Appends a duration as a number of milliseconds, with a fraction only if it has one.
pub fn push_milliseconds(text: &mut String, nanoseconds: i128) {
    let sign = if nanoseconds < 0 { "-" } else { "" };
    let _ = write!(text, "{sign}{}", (nanoseconds.abs() / MILLISECOND) as u64);
    push_fraction(text, nanoseconds.abs() % MILLISECOND, 6);
}

fn push_fraction(text: &mut String, fraction: i128, digits: usize) {
    if fraction != 0 {
        text.push_str(format!(".{fraction:0digits$}").trim_end_matches('0'));
    }
}

/// A time of day such as `08:30`, `TOD#08:30:15.5` or `8:30:15 PM`, since midnight.
pub fn parse_time_of_day(text: &str) -> Option<i128> {
    let text = without_prefix(text.trim(), &["TOD", "TIME_OF_DAY", "LTOD", "LTIME_OF_DAY"]);
    let formats = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S%.f %p", "%I:%M %p"];
    let time = formats.iter().find_map(|format| NaiveTime::parse_from_str(text, format).ok())?;
    Some(i128::from(time.num_seconds_from_midnight()) * SECOND + i128::from(time.nanosecond()))
}

/// Midnight of a day, since 1970; `None` if there is no such day.
pub fn midnight(year: i32, month: u32, day: u32) -> Option<i128> {
    Some(since_1970(NaiveDate::from_ymd_opt(year, month, day)?))
}

fn since_1970(date: NaiveDate) -> i128 {
    i128::from(date.and_time(NaiveTime::MIN).and_utc().timestamp()) * SECOND
}

/// A date with or without a time, such as `2024-03-01`, `2024-03-01T08:30` or `DT#2024-03-01-08:30:00`, since 1970.
pub fn parse_date_time(text: &str) -> Option<i128> {
    let text =
        without_prefix(text.trim(), &["D", "DATE", "LD", "LDATE", "DT", "DATE_AND_TIME", "LDT", "LDATE_AND_TIME"]);
    let (date, rest) = NaiveDate::parse_and_remainder(text, "%Y-%m-%d").ok().filter(|_| text.find('-') == Some(4))?;
    let time = if rest.is_empty() { 0 } else { parse_time_of_day(rest.strip_prefix(['-', 'T', 't', ' '])?)? };
    Some(since_1970(date) + time)
}

/// The day of a moment as `2024-03-01`.
pub(crate) fn format_date(nanoseconds: i128) -> String {
    let moment = DateTime::from_timestamp(nanoseconds.div_euclid(SECOND) as i64, 0).unwrap_or_default();
    moment.date_naive().to_string()
}

/// A time since midnight as `08:30:15.5`.
pub(crate) fn format_time_of_day(nanoseconds: i128) -> String {
    let (sign, seconds) = (if nanoseconds < 0 { "-" } else { "" }, nanoseconds.abs() / SECOND);
    let mut text = format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    push_fraction(&mut text, nanoseconds.abs() % SECOND, 9);
    text
}

/// The nanoseconds in one count of a type that holds a duration, a date or a time of day.
pub(crate) fn tick(ty: takt_base::Elementary) -> i128 {
    ty.tick_ns().unwrap_or(1)
}
