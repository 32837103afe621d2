//! Input tables, as people and spreadsheets save them. What could mean two things is refused or remarked on.

mod columns;
mod grid;
mod moments;
mod numbers;
mod stamps;

use takt_base::Elementary;
use takt_symbols::{Setting, Symbols, Variable, time};

use columns::{Column, Columns};
use grid::{Grid, Row};
use moments::Timeline;
use numbers::Marks;

/// The values that a table gives its variables, by scan.
#[derive(Debug, Default)]
pub struct Table {
    pub(crate) variables: Vec<Variable>,
    /// In order of scan.
    pub(crate) changes: Vec<Change>,
    /// How many scans it takes to reach the last row.
    pub scans: u64,
    /// The first row's place on the calendar, if the rows have clock times or dates.
    pub calendar_us: Option<u64>,
    pub warnings: Vec<Remark>,
}

#[derive(Debug)]
pub(crate) struct Change {
    pub scan: u64,
    /// An index into the variables.
    pub column: usize,
    pub setting: Setting,
}

/// An error or a warning about one cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    /// The line of the file, from 1.
    pub row: u64,
    /// The cell within the row, from 1.
    pub column: usize,
    pub message: String,
}

impl Remark {
    fn new(row: u64, index: usize, message: impl Into<String>) -> Self {
        Self { row, column: index + 1, message: message.into() }
    }
}

impl std::fmt::Display for Remark {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "row {}, column {}: {}", self.row, self.column, self.message)
    }
}

impl Table {
    /// Reads a table for a run with this cycle. A row takes effect at the first scan that is not before its time.
    pub fn read(text: &str, symbols: &Symbols, cycle_us: u64) -> Result<Self, Remark> {
        let grid = Grid::find(text, |cells| columns::likeness(cells, symbols))?;
        let mut table = Self::default();
        let mut rows = grid.rows().peekable();
        let header = rows.next().transpose()?.unwrap_or_default();
        let units = rows.next_if(|row| row.as_ref().is_ok_and(|row| columns::is_units_row(&header, row)));
        let columns = Columns::read(&header, units.transpose()?.as_ref(), symbols, &mut table.warnings)?;
        let body = || grid.rows().skip(columns.header_rows);

        let mut marks = Marks::new(grid.separator());
        let mut timeline = Timeline::new(columns.time, cycle_us);
        for row in body() {
            let row = row?;
            let numeric = columns.variables.iter().filter(|column| !symbols.is_text(&column.variable));
            numeric.map(|column| column.index).chain([columns.time.index]).for_each(|at| marks.observe(row.cell(at)));
            timeline.observe(&row);
        }

        let mut reader =
            Reader { symbols, columns: &columns, marks, latest: vec![None; columns.variables.len()], table };
        for row in body() {
            let row = row?;
            columns.check_strays(&row, grid.separator())?;
            let scan = timeline.scan(&row, &reader.marks)?;
            reader.row(&row, scan)?;
        }
        let mut table = reader.table;
        if table.scans == 0 {
            return Err(Remark::new(header.line, 0, "there are no rows under this header"));
        }
        (table.calendar_us, table.variables) = (timeline.calendar_us(), columns.into_variables());
        table.warnings.extend(timeline.warning());
        Ok(table)
    }
}

struct Reader<'a> {
    symbols: &'a Symbols,
    columns: &'a Columns,
    marks: Marks,
    /// For each column, where its latest change is in the table's.
    latest: Vec<Option<usize>>,
    table: Table,
}

impl Reader<'_> {
    fn row(&mut self, row: &Row, scan: u64) -> Result<(), Remark> {
        self.table.scans = scan + 1;
        for (number, column) in self.columns.variables.iter().enumerate() {
            let located = |message| Remark::new(row.line, column.index, message);
            let Some(setting) = self.setting(column, row).map_err(located)? else { continue };
            match self.latest[number].map(|at| &mut self.table.changes[at]) {
                Some(latest) if latest.setting == setting => {}
                Some(latest) if latest.scan == scan => {
                    latest.setting = setting;
                    self.warn_once(row, column, UNSEEN);
                }
                _ => {
                    self.latest[number] = Some(self.table.changes.len());
                    self.table.changes.push(Change { scan, column: number, setting });
                }
            }
        }
        Ok(())
    }

    /// The value in a cell; `None` if it is empty, so that the one before holds.
    fn setting(&mut self, column: &Column, row: &Row) -> Result<Option<Setting>, String> {
        let (symbols, variable, cell) = (self.symbols, &column.variable, row.cell(column.index));
        let parsed = if symbols.is_text(variable) && self.columns.is_trace {
            symbols.parse_cell(variable, row.cells.get(column.index).unwrap_or_default())
        } else if cell.is_empty() {
            return Ok(None);
        } else if symbols.is_text(variable) {
            symbols.parse(variable, cell)
        } else {
            let mut text = self.marks.normalise(cell)?.into_owned();
            let is_duration = symbols.kind(variable).base().is_some_and(Elementary::is_duration);
            match (time::scaled(&text, column.unit.unwrap_or(time::MILLISECOND)), column.unit) {
                (Some(length), Some(_)) => text = time::format_duration(length),
                (Some(1..), None) if is_duration && self.columns.time.is_in_seconds() => {
                    self.warn_once(row, column, BARE_DURATION)
                }
                _ => {}
            }
            symbols.parse(variable, &text)
        };
        parsed.map(Some).map_err(|error| error.to_string())
    }

    fn warn_once(&mut self, row: &Row, column: &Column, message: &str) {
        if !self.table.warnings.iter().any(|warning| warning.message == message) {
            self.table.warnings.push(Remark::new(row.line, column.index, message));
        }
    }
}

const UNSEEN: &str = "this value replaces one that no scan has seen; a shorter --cycle would show both";
const BARE_DURATION: &str = "a duration with no unit is read as milliseconds; write `5s`, or `name (s)` in the header";
