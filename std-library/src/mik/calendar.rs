//! Blocks that read and set the calendar clock.

use super::Runtime;
use crate::block::{Bool, Scan};
use crate::routine::calendar::{date_from_days, days_from_date};

const DAY_US: u64 = 86_400_000_000;
/// What year 0 stands for.
const CENTURY: i32 = 2000;

/// The calendar as the pins have it.
struct Now {
    /// The weekday, day, month and year.
    date: [i16; 4],
    time_ms: i32,
}

#[inline(never)]
fn now(scan: &mut Scan) -> Now {
    const THURSDAY: i32 = 4;
    let clock = scan.clock();
    let calendar_us = scan.area::<Runtime>().map_or(clock.calendar_us, |runtime| runtime.calendar_us(clock));
    let days = (calendar_us / DAY_US) as i32;
    let (year, month, day) = date_from_days(days);
    let weekday = (days + THURSDAY - 1) % 7 + 1;
    let date = [weekday, day, month, year % 100].map(|part| part as i16);
    Now { date, time_ms: (calendar_us % DAY_US / 1000) as i32 }
}

pins! {
    Today {
        /// Today's weekday; 1 is Monday.
        output DAY_W_OUT: INT;
        /// Today's day of the month.
        output DAY_OUT: INT;
        /// This month.
        output MONTH_OUT: INT;
        /// This year, 0 to 99.
        output YEAR_OUT: INT;
    }
}

block! {
    /// Reads the calendar clock, and raises an alarm at a set date and time.
    ///
    /// The alarm comes when none of the five settings is above its present value.
    RTA = 0x23A0 {
        shared Runtime;
        decided "Weekday 1 is Monday, and the years 0 to 99 are 2000 to 2099.";
        decided "The comparison is field by field, so a field left at 0 does not matter and `TM` alone makes a daily \
                 alarm.";
        decided "The alarm is latched. Once cleared, it waits until it has stopped being due and is due again.";
        pins {
            /// A rising edge clears the alarm.
            input eRST: BOOL;
            /// The set weekday, 1 to 7.
            parameter DAY_W: INT;
            /// The set day of the month, 1 to 31.
            parameter DAY: INT;
            /// The set month, 1 to 12.
            parameter MONTH: INT;
            /// The set year, 0 to 99.
            parameter YEAR: INT;
            /// The set time, since midnight.
            parameter TM: TIME;
            /// The alarm.
            output dALM: BOOL;
            group today: Today;
            /// The time since midnight.
            output TM_OUT: TIME;
        }
        state { was_due: Bool, was_resetting: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let now = now(scan);
        let date = [self.DAY_W, self.DAY, self.MONTH, self.YEAR];
        let is_due = self.TM <= now.time_ms && date.iter().zip(&now.date).all(|(set, present)| set <= present);
        let (sets, clears) = (self.was_due.rises(is_due), self.was_resetting.rises(self.eRST.get()));
        self.dALM.set(!clears && (sets || self.dALM.get()));
        (self.today, self.TM_OUT) = (bytemuck::cast(now.date), now.time_ms);
    }
}

block! {
    /// A daily time window.
    RTA_CYC = 0x2400 {
        shared Runtime;
        decided "`TM1` is inside the window and `TM2` is not, so equal times never open it. \
                 With `TM1` after `TM2` it spans midnight.";
        pins {
            /// When the window opens, as the time since midnight.
            parameter TM1: TIME;
            /// When it closes.
            parameter TM2: TIME;
            /// Inside the window.
            output dALM: BOOL;
            /// The time since midnight.
            output TIME: TIME;
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.TIME = now(scan).time_ms;
        let (has_opened, has_closed) = (self.TIME >= self.TM1, self.TIME >= self.TM2);
        let spans_midnight = self.TM1.max(0) > self.TM2.max(0);
        self.dALM.set(if spans_midnight { has_opened || !has_closed } else { has_opened && !has_closed });
    }
}

block! {
    /// Reads and sets the calendar clock.
    ///
    /// The clock is set when any of the date and time parameters changes and together they are a real date and time.
    RTA_COR = 0x2440 {
        shared Runtime;
        decided "The first call never sets the clock, or every restart would turn it back.";
        decided "The weekday follows from the date, so `DAY_W` is ignored. The years 0 to 99 are 2000 to 2099.";
        decided "The new time shows from the next scan, and does not disturb timers.";
        decided "The setting is an offset that the `Mik` calendar blocks add to the host's clock until the program \
                 starts again. The host's own clock is left alone.";
        pins {
            /// The weekday; no effect.
            parameter DAY_W: INT;
            /// The day of the month, 1 to 31.
            parameter DAY: INT;
            /// The month, 1 to 12.
            parameter MONTH: INT;
            /// The year, 0 to 99.
            parameter YEAR: INT;
            /// The hour, 0 to 23.
            parameter HOUR: INT;
            /// The minute, 0 to 59.
            parameter MIN: INT;
            /// The second, 0 to 59.
            parameter SEC: INT;
            /// No effect.
            parameter SYNC: BOOL;
            group today: Today;
            /// The present hour.
            output HOUR_OUT: INT;
            /// The present minute.
            output MIN_OUT: INT;
            /// The present second.
            output SEC_OUT: INT;
        }
        state { last_setting: [i16; 6], called: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (setting, clock) = ([self.YEAR, self.MONTH, self.DAY, self.HOUR, self.MIN, self.SEC], scan.clock());
        let has_changed = core::mem::replace(&mut self.last_setting, setting) != setting;
        if !self.called.first_call()
            && has_changed
            && let Some(calendar_us) = moment_us(setting)
            && let Some(runtime) = scan.area::<Runtime>()
        {
            runtime.set_calendar_us(calendar_us, clock);
        }
        let now = now(scan);
        let seconds = now.time_ms / 1000;
        self.today = bytemuck::cast(now.date);
        let time = [seconds / 3600, seconds / 60 % 60, seconds % 60];
        [self.HOUR_OUT, self.MIN_OUT, self.SEC_OUT] = time.map(|part| part as i16);
    }
}

/// Microseconds since 1970, if there is such a date and time.
fn moment_us(setting: [i16; 6]) -> Option<u64> {
    let [year, month, day, hour, minute, second] = setting.map(i32::from);
    let days = days_from_date(CENTURY + year, month, day);
    let is_date = (0..100).contains(&year) && date_from_days(days) == (CENTURY + year, month, day);
    let is_time = (0..24).contains(&hour) && (0..60).contains(&minute) && (0..60).contains(&second);
    (is_date && is_time).then(|| days as u64 * DAY_US + ((hour * 60 + minute) * 60 + second) as u64 * 1_000_000)
}
