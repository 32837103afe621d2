//! From the time column to scan numbers.

use std::borrow::Cow;

use takt_symbols::time::{self, DAY, MICROSECOND, SECOND};

use super::Remark;
use super::columns::{Scale, TimeColumn};
use super::grid::Row;
use super::numbers::Marks;
use super::stamps::{Stamp, clock_time};

/// The ways to write a time. A table keeps to one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// Since the start of the run. The other forms count from the first row.
    Elapsed,
    Clock,
    Stamp {
        zoned: bool,
    },
}

pub(super) struct Timeline {
    column: TimeColumn,
    cycle: i128,
    dates: Dates,
    /// The form and the moment of the first row.
    first: Option<(Form, i128)>,
    previous: i128,
    calendar: Option<i128>,
    warning: Option<Remark>,
}

/// What the dates written as `01/02/2024` show, taken together.
#[derive(Default)]
struct Dates {
    cannot_be_day_first: bool,
    cannot_be_month_first: bool,
    first_day: Option<(i32, (u32, u32))>,
    several_days: bool,
}

/// A number of seconds from here on is a Unix time stamp, not the length of a run.
const LONGEST_START: i128 = 500_000_000 * SECOND;

/// The numbers by which spreadsheets know the days from 2000 to 2050, taken as seconds.
const SERIAL_DATES: std::ops::Range<i128> = 36_526 * SECOND..54_789 * SECOND;

impl Timeline {
    pub fn new(column: TimeColumn, cycle_us: u64) -> Self {
        let cycle = i128::from(cycle_us) * MICROSECOND;
        Self { column, cycle, dates: Dates::default(), first: None, previous: 0, calendar: None, warning: None }
    }

    fn text<'a>(&self, row: &'a Row) -> Cow<'a, str> {
        let time = row.cell(self.column.index);
        self.column.date.map_or(time.into(), |date| format!("{} {time}", row.cell(date)).into())
    }

    /// The first pass: gathers what tells days from months.
    pub fn observe(&mut self, row: &Row) {
        if let Some(stamp) = Stamp::parse(&self.text(row)).filter(|stamp| stamp.open) {
            self.dates.cannot_be_day_first |= stamp.local(false).is_none();
            self.dates.cannot_be_month_first |= stamp.local(true).is_none();
            self.dates.several_days |= *self.dates.first_day.get_or_insert(stamp.day()) != stamp.day();
        }
    }

    /// The second pass: the scan at which a row takes effect.
    pub fn scan(&mut self, row: &Row, marks: &Marks) -> Result<u64, Remark> {
        let index = self.column.index;
        self.place(row, marks).map_err(|message| Remark::new(row.line, index, message))
    }

    fn place(&mut self, row: &Row, marks: &Marks) -> Result<u64, String> {
        let text = self.text(row);
        let (form, mut moment) = self.moment(&text, row, marks)?;
        let text = takt_picture::label(&text, 60);
        let (first_form, first) = *self.first.get_or_insert((form, moment));
        if form != first_form {
            return Err(format!("`{text}` is not written like the first row's time; keep to one form"));
        }
        if form != Form::Elapsed {
            moment -= first;
        } else if first >= LONGEST_START {
            return Err(format!("`{text}` looks like a Unix time stamp; write dates and times, or count from 0"));
        }
        if form == Form::Clock {
            moment += (self.previous - moment + DAY / 2).div_euclid(DAY).max(0) * DAY;
        }
        if moment < self.previous {
            let before = if moment < 0 && form == Form::Elapsed { "the start of the run" } else { "the row above" };
            return Err(format!("the time `{text}` is before {before}"));
        }
        self.previous = moment;
        let too_late = || format!("the time `{text}` is too far off");
        let fits = moment / MICROSECOND < i64::MAX.into();
        fits.then(|| ((moment + self.cycle - 1) / self.cycle) as u64).ok_or_else(too_late)
    }

    fn moment(&mut self, text: &str, row: &Row, marks: &Marks) -> Result<(Form, i128), String> {
        if row.cell(self.column.index).is_empty() {
            return Err("this row has values but no time".into());
        }
        let unreadable = |wanted| format!("`{}` is not {wanted}", takt_picture::label(text, 60));
        let number = marks.normalise(text)?;
        let Scale::Nanoseconds(unit) = self.column.scale else {
            let scan = time::scaled(&number, SECOND).filter(|scan| scan % SECOND == 0);
            let moment = scan.and_then(|scan| (scan / SECOND).checked_mul(self.cycle));
            return moment.map(|moment| (Form::Elapsed, moment)).ok_or_else(|| unreadable("the number of a scan"));
        };
        if let Some(elapsed) = time::scaled(&number, unit).or_else(|| time::parse_duration(&number)) {
            if self.first.is_none()
                && unit == SECOND
                && SERIAL_DATES.contains(&elapsed)
                && !text.ends_with(char::is_alphabetic)
            {
                let doubt =
                    "is read as seconds; if it is a spreadsheet's number for a date, format the column as dates";
                self.warn(row, format!("`{text}` {doubt}"));
            }
            // A spreadsheet's sums leave 0.30000000000000004, which must not fall on the scan after 0.3.
            Ok((Form::Elapsed, elapsed.saturating_add(MICROSECOND / 2).div_euclid(MICROSECOND) * MICROSECOND))
        } else if let Some(clock) = clock_time(text) {
            self.note_clock(text, clock, row);
            Ok((Form::Clock, clock))
        } else if let Some(stamp) = Stamp::parse(text) {
            let local = self.local(&stamp, text, row)?;
            Ok((Form::Stamp { zoned: stamp.offset.is_some() }, local - stamp.offset.unwrap_or(0)))
        } else {
            Err(unreadable("a time, such as 1.5, 1500ms, 08:30:00 or 2024-03-01 08:30:00"))
        }
    }

    fn note_clock(&mut self, text: &str, clock: i128, row: &Row) {
        if self.first.is_some() {
            return;
        }
        self.calendar = Some(clock);
        if text.matches(':').count() == 1 {
            self.warn(row, format!("`{text}` is read as hours and minutes; add the seconds to be sure"));
        } else if (1..DAY / 24).contains(&clock) {
            self.warn(row, format!("`{text}` is read as a clock time, and the run starts there, not at 00:00:00"));
        }
    }

    fn local(&mut self, stamp: &Stamp, text: &str, row: &Row) -> Result<i128, String> {
        let month_first = self.dates.cannot_be_day_first && !self.dates.cannot_be_month_first;
        let local = stamp.local(month_first).ok_or_else(|| format!("there is no such day as `{text}`"))?;
        let settled = self.dates.cannot_be_day_first || self.dates.cannot_be_month_first;
        if !settled && stamp.local(true) != Some(local) {
            let doubt = format!("in `{text}` the day could be the first number or the second; write it as 2024-03-31");
            if self.dates.several_days {
                return Err(doubt);
            }
            self.warn(row, format!("{doubt}; only the times of day are used"));
            self.calendar.get_or_insert(local.rem_euclid(DAY));
        }
        self.calendar.get_or_insert(local);
        Ok(local)
    }

    fn warn(&mut self, row: &Row, message: String) {
        self.warning.get_or_insert(Remark::new(row.line, self.column.index, message));
    }

    pub fn calendar_us(&self) -> Option<u64> {
        u64::try_from(self.calendar? / MICROSECOND).ok()
    }

    pub fn warning(self) -> Option<Remark> {
        self.warning
    }
}
