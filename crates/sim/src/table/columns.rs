//! What the header says that each column holds.

use takt_base::Elementary;
use takt_symbols::{Symbols, Variable, time};

use super::Remark;
use super::grid::{Likeness, Row};

pub(super) struct Columns {
    pub time: TimeColumn,
    pub variables: Vec<Column>,
    /// Whether takt wrote it, so that a string's cell is exactly its text, even when empty.
    pub is_trace: bool,
    pub header_rows: usize,
    /// For each column, whether it has a name.
    named: Vec<bool>,
}

pub(super) struct Column {
    pub index: usize,
    pub variable: Variable,
    /// For a duration, the unit of bare numbers that the header gives.
    pub unit: Option<i128>,
}

#[derive(Clone, Copy)]
pub(super) struct TimeColumn {
    pub index: usize,
    pub scale: Scale,
    /// A column of dates that goes with its clock times.
    pub date: Option<usize>,
}

/// What a bare number in the time column counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scale {
    Scans,
    Nanoseconds(i128),
}

impl TimeColumn {
    pub fn is_in_seconds(&self) -> bool {
        self.scale == Scale::Nanoseconds(time::SECOND)
    }
}

const TIME_NAMES: [&str; 8] = ["time", "timestamp", "time_stamp", "datetime", "date_time", "date/time", "время", "t"];
const DATE_NAMES: [&str; 2] = ["date", "дата"];
const REMARK_NAMES: [&str; 7] = ["comment", "comments", "note", "notes", "remark", "remarks", "комментарий"];

/// A heading such as `level (m)` or `time, s` as its name and its unit.
fn split_unit(heading: &str) -> (&str, Option<&str>) {
    let bracketed = |open, close| heading.strip_suffix(close)?.rsplit_once(open);
    let split = bracketed('(', ')').or_else(|| bracketed('[', ']')).or_else(|| heading.rsplit_once(", "));
    let split = split.filter(|(_, unit)| unit.contains(|c: char| !c.is_ascii_digit() && !" ,-]".contains(c)));
    split.map_or((heading, None), |(name, unit)| (name.trim(), Some(unit.trim())))
}

fn joined(words: &str) -> String {
    words.split_whitespace().collect::<Vec<_>>().join("_")
}

fn time_unit(unit: &str) -> Option<i128> {
    let unit = unit.trim_matches(['(', ')', '[', ']']);
    let english =
        [("с", "s"), ("сек", "s"), ("мс", "ms"), ("мин", "min"), ("ч", "h")].into_iter().find(|pair| pair.0 == unit);
    time::unit(english.map_or(unit, |pair| pair.1))
}

/// What a heading counts if it names the time, and its rank among such headings: lower is surer.
fn time_heading(heading: &str) -> Option<(usize, Scale)> {
    let (name, unit) = split_unit(heading.trim());
    let name = joined(&name.to_lowercase());
    if name == "scan" {
        return Some((TIME_NAMES.len() - 1, Scale::Scans));
    }
    let suffixed = name.rsplit_once('_').filter(|(_, suffix)| time_unit(suffix).is_some());
    let (name, unit) = suffixed.map_or((name.as_str(), unit), |(name, suffix)| (name, Some(suffix)));
    let rank = TIME_NAMES.iter().position(|known| *known == name)?;
    let unit = unit.filter(|unit| !unit.contains(':')).map_or(Some(time::SECOND), time_unit)?;
    // A column called `t` is more often a temperature, so even `scan` goes before it.
    Some((if name == "t" { TIME_NAMES.len() } else { rank }, Scale::Nanoseconds(unit)))
}

fn find_time(cells: &csv::StringRecord) -> Option<(usize, Scale)> {
    let found = cells.iter().enumerate().filter_map(|(index, cell)| Some((index, time_heading(cell)?)));
    found.min_by_key(|(_, (rank, _))| *rank).map(|(index, (_, scale))| (index, scale))
}

/// The variable under a heading, and the unit that the heading adds to its name.
fn find_variable<'a>(heading: &'a str, symbols: &Symbols) -> Result<(Variable, Option<&'a str>), takt_symbols::Error> {
    let (name, unit) = split_unit(heading);
    let found = symbols.resolve(name).or_else(|error| symbols.resolve(&joined(name)).map_err(|_| error));
    Ok((found?, unit))
}

pub(super) fn likeness(cells: &csv::StringRecord, symbols: &Symbols) -> Likeness {
    let Some((time, _)) = find_time(cells) else { return Likeness::Unlike };
    let others = cells.iter().map(str::trim).enumerate().filter(|&(index, cell)| index != time && !cell.is_empty());
    let like = |(_, cell)| {
        if find_variable(cell, symbols).is_ok() { Likeness::TimeAndVariable } else { Likeness::TimeAndMore }
    };
    others.take(100).map(like).max().unwrap_or(Likeness::TimeAlone)
}

/// Whether the row under the header gives units and not values.
pub(super) fn is_units_row(header: &Row, row: &Row) -> bool {
    let is_unit = |cell: &str| time_unit(cell).is_some() || cell == "-" || cell.to_lowercase().contains("hh:mm");
    find_time(&header.cells).is_some_and(|(index, _)| is_unit(row.cell(index)))
}

impl Columns {
    pub fn read(
        header: &Row,
        units: Option<&Row>,
        symbols: &Symbols,
        warnings: &mut Vec<Remark>,
    ) -> Result<Self, Remark> {
        let remark = |index, message: String| Remark::new(header.line, index, message);
        let is_trace = header.cells.iter().take(2).eq(["scan", "time_ms"]);
        let found = if is_trace { Some((1, Scale::Nanoseconds(time::MILLISECOND))) } else { find_time(&header.cells) };
        let (index, scale) = found.ok_or_else(|| remark(0, "there is no `time` column".into()))?;
        let unit_below = |index| units.map(|units| units.cell(index)).filter(|unit| !["", "-"].contains(unit));
        let scale = unit_below(index).and_then(time_unit).map_or(scale, Scale::Nanoseconds);
        let named = header.cells.iter().map(|cell| !cell.trim().is_empty()).collect();
        let (time, header_rows) = (TimeColumn { index, scale, date: None }, 1 + usize::from(units.is_some()));
        let mut columns = Self { time, variables: Vec::new(), is_trace, header_rows, named };

        for (index, heading) in header.cells.iter().map(str::trim).enumerate() {
            let lower = heading.to_lowercase();
            if index == time.index || heading.is_empty() || heading.starts_with('#') || is_trace && index == 0 {
                continue;
            }
            match find_variable(heading, symbols) {
                Ok((variable, _)) if variable.constant && is_trace => {
                    warnings.push(remark(index, format!("`{heading}` is a constant, so its column is not used")))
                }
                Ok((variable, unit)) => {
                    let column = columns.column(index, variable, unit.or(unit_below(index)), symbols);
                    columns.variables.push(column.map_err(|message| remark(index, message))?);
                }
                Err(_) if lower == "scan" || REMARK_NAMES.contains(&lower.as_str()) => {}
                Err(_) if DATE_NAMES.contains(&lower.as_str()) => columns.time.date = Some(index),
                Err(_) if time_heading(heading).is_some() => {
                    return Err(remark(index, format!("column {} already gives the time; keep one", time.index + 1)));
                }
                Err(error) => {
                    return Err(remark(index, format!("{error} (a column whose name begins with # is skipped)")));
                }
            }
        }
        Ok(columns)
    }

    fn column(
        &self,
        index: usize,
        variable: Variable,
        unit: Option<&str>,
        symbols: &Symbols,
    ) -> Result<Column, String> {
        let place = |variable: &Variable| (variable.address, variable.bit);
        let twin = || self.variables.iter().find(|column| place(&column.variable) == place(&variable));
        if let Some(twin) = (!self.is_trace).then(twin).flatten() {
            return Err(format!("`{}` is already set by column {}", variable.name, twin.index + 1));
        }
        let unit = unit.filter(|_| symbols.kind(&variable).base().is_some_and(Elementary::is_duration));
        let unit = unit.map(|unit| time_unit(unit).ok_or(format!("`{unit}` is not a unit of time"))).transpose()?;
        Ok(Column { index, variable, unit })
    }

    /// Refuses a value that stands under no heading.
    pub fn check_strays(&self, row: &Row, separator: u8) -> Result<(), Remark> {
        let is_stray = |&index: &usize| !row.cell(index).is_empty() && self.named.get(index) != Some(&true);
        let Some(index) = (0..row.cells.len()).find(is_stray) else { return Ok(()) };
        let hint = if separator == b',' { "; with decimal commas, separate the cells by semicolons" } else { "" };
        Err(Remark::new(row.line, index, format!("this value has no name above it in the header{hint}")))
    }

    pub fn into_variables(self) -> Vec<Variable> {
        self.variables.into_iter().map(|column| column.variable).collect()
    }
}
