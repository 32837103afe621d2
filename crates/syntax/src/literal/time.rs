//! Durations, dates and times of day, all reckoned exactly in nanoseconds.

use takt_base::Elementary::{self, Date, Dt, Ldate, Ldt, Ltime, Ltod, Time, Tod};

use super::Flaw;

const MILLISECOND: i128 = 1_000_000;
const SECOND: i128 = 1000 * MILLISECOND;
const DAY: i128 = 86_400 * SECOND;
const UNITS: [(&str, i128); 7] =
    [("d", DAY), ("h", 3600 * SECOND), ("m", 60 * SECOND), ("s", SECOND), ("ms", MILLISECOND), ("us", 1000), ("ns", 1)];

pub fn is_temporal(ty: Elementary) -> bool {
    ty.tick_ns().is_some()
}

/// The marks that join the numbers of such a literal.
pub fn separators(ty: Elementary) -> &'static str {
    match ty {
        Date | Ldate => "-",
        Tod | Ltod => ":",
        Dt | Ldt => "-:",
        _ => "",
    }
}

/// The value as `ty` stores it, and whether a fraction had to be dropped.
pub fn decode(text: &str, ty: Elementary) -> Result<(i64, bool), Flaw> {
    let text = text.replace('_', "");
    let (nanoseconds, what, form) = match ty {
        Time | Ltime => {
            (duration(&text), "duration", "the units are d, h, m, s, ms, us and ns, in that order: `T#1m30s`")
        }
        Date | Ldate => (date(&text), "date", "write the year, month and day: `D#2024-02-29`"),
        Tod | Ltod => (time_of_day(&text), "time of day", "write hours, minutes and seconds: `TOD#23:59:30.5`"),
        _ => (date_and_time(&text), "date and time", "write it as in `DT#2024-02-29-23:59:30`"),
    };
    let nanoseconds = nanoseconds.ok_or_else(|| Flaw::new(format!("is not a {what}")).help(form))?;
    let unit = ty.tick_ns().unwrap_or(1);
    let range = match ty {
        Time => "TIME reaches 24d20h31m23s647ms either way; LTIME goes further",
        Tod => "TOD covers one day",
        Date | Dt => "DATE and DT reach from 1970-01-01 to 2106-02-07",
        _ => "64 bits of nanoseconds reach 292 years either way",
    };
    let (value, (least, greatest)) = (nanoseconds / unit, ty.bounds());
    if !(least..=greatest).contains(&value) {
        return Err(Flaw::new(format!("does not fit in {}", ty.name())).help(range));
    }
    Ok((value as i64, nanoseconds % unit != 0))
}

fn whole(digits: &str) -> Option<i128> {
    // Anything that saturates is far beyond every type, and still leaves room to multiply.
    let is_number = !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(u64::MAX).into())
}

/// A decimal number of `unit`s.
fn scaled(number: &str, unit: i128) -> Option<i128> {
    let Some((integer, fraction)) = number.split_once('.') else { return Some(whole(number)? * unit) };
    whole(fraction)?;
    let fraction = &fraction[..fraction.len().min(18)];
    Some(whole(integer)? * unit + whole(fraction)? * unit / 10_i128.pow(fraction.len() as u32))
}

fn duration(text: &str) -> Option<i128> {
    let mut rest = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (mut units, mut total) = (UNITS.iter(), 0);
    loop {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (name, after) = after.split_at(after.find(|letter: char| !letter.is_alphabetic()).unwrap_or(after.len()));
        let (_, unit) = units.find(|(unit, _)| unit.eq_ignore_ascii_case(name))?;
        total += scaled(number, *unit)?;
        rest = after;
        if rest.is_empty() {
            return Some(if text.starts_with('-') { -total } else { total });
        }
    }
}

fn date(text: &str) -> Option<i128> {
    let mut numbers = text.splitn(3, '-').map(whole);
    let (year, month, day) = (numbers.next()??, numbers.next()??, numbers.next()??);
    let leap_days = |year: i128| year / 4 - year / 100 + year / 400;
    let february = 28 + leap_days(year) - leap_days(year - 1);
    let lengths = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let month = usize::try_from(month - 1).ok()?;
    if !(1..=*lengths.get(month)?).contains(&day) {
        return None;
    }
    let before_year = (year - 1970) * 365 + leap_days(year - 1) - leap_days(1969);
    Some((before_year + lengths[..month].iter().sum::<i128>() + day - 1) * DAY)
}

fn time_of_day(text: &str) -> Option<i128> {
    let mut parts = text.splitn(3, ':');
    let (hours, minutes) = (whole(parts.next()?)?, whole(parts.next()?)?);
    let seconds = parts.next().map_or(Some(0), |seconds| scaled(seconds, SECOND))?;
    (hours < 24 && minutes < 60 && seconds < 60 * SECOND).then(|| (hours * 60 + minutes) * 60 * SECOND + seconds)
}

fn date_and_time(text: &str) -> Option<i128> {
    let (day, time) = text.rsplit_once('-')?;
    Some(date(day)? + time_of_day(time)?)
}
