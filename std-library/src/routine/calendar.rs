//! The Gregorian calendar. The sums count years from March, which puts the leap day last.

const DAYS_IN_400_YEARS: i32 = 146_097;
/// From 0000-03-01 to 1970-01-01.
const EPOCH: i32 = 719_468;
/// Far beyond every date type, and small enough for no sum to overflow.
const FAR: i32 = 1 << 20;

/// Days since 1970. A month or a day that is out of range carries over.
pub(crate) fn days_from_date(year: i32, month: i32, day: i32) -> i32 {
    let [year, month, day] = [year, month, day].map(|part| part.clamp(-FAR, FAR));
    let (year, month) = (year + (month - 3).div_euclid(12), (month - 3).rem_euclid(12));
    let (era, year) = (year.div_euclid(400), year.rem_euclid(400));
    era * DAYS_IN_400_YEARS + days_before_year(year) + days_before_month(month) + day - 1 - EPOCH
}

/// The year, month and day.
pub(crate) fn date_from_days(days: i32) -> (i32, i32, i32) {
    let days = days.saturating_add(EPOCH);
    let (era, day) = (days.div_euclid(DAYS_IN_400_YEARS), days.rem_euclid(DAYS_IN_400_YEARS));
    let guess = day / 365;
    let year = guess - i32::from(days_before_year(guess) > day);
    let day = day - days_before_year(year);
    let month = (5 * day + 2) / 153;
    (era * 400 + year + i32::from(month >= 10), (month + 2) % 12 + 1, day - days_before_month(month) + 1)
}

fn days_before_year(year: i32) -> i32 {
    year * 365 + year / 4 - year / 100 + year / 400
}

fn days_before_month(month: i32) -> i32 {
    (153 * month + 2) / 5
}

#[test]
fn every_day_of_nine_centuries_follows_the_one_before() {
    let mut days = days_from_date(1600, 1, 1);
    for year in 1600..2500 {
        let february = if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) { 29 } else { 28 };
        for (month, length) in (1..).zip([31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) {
            for day in 1..=length {
                assert_eq!((date_from_days(days), days_from_date(year, month, day)), ((year, month, day), days));
                days += 1;
            }
        }
    }
    assert_eq!(days_from_date(1970, 1, 1), 0);
    assert_eq!(days_from_date(2023, 14, 30), days_from_date(2024, 3, 1));
}
