//! Runs on both engines, and checks on the traces that they give.

use std::ops::RangeInclusive;

use crate::support::{ENGINES, Sandbox, repository};

/// Runs on both engines, which must agree, and gives the standard output.
#[track_caller]
pub fn on_both(sandbox: &Sandbox, arguments: &str) -> String {
    let [jit, vm] = ENGINES.map(|engine| sandbox.takt(&format!("run {arguments} --engine {engine}")).ok());
    assert!(jit == vm, "the engines differ on `{arguments}`");
    jit
}

pub fn numbers(row: &str) -> Vec<f64> {
    row.split(',').map(|cell| cell.parse().unwrap()).collect()
}

/// The command in the opening comment of a file in `programs`.
pub fn command_of(example: &str) -> String {
    let source = std::fs::read_to_string(repository(&format!("programs/{example}"))).unwrap();
    source.lines().map(str::trim).find(|line| line.starts_with("takt run ")).expect("it has a command").to_owned()
}

pub struct Trace {
    names: Vec<String>,
    pub rows: Vec<Vec<f64>>,
    /// What the checks count time in.
    unit_ms: f64,
}

impl Trace {
    pub fn parse(text: &str) -> Self {
        let (names, rows) = text.split_once('\n').unwrap();
        let (names, rows) = (names.split(',').map(String::from).collect(), rows.lines().map(numbers).collect());
        Self { names, rows, unit_ms: 1000.0 }
    }

    /// Runs an example, which must have no warnings, with its own command.
    pub fn of_example(example: &str) -> Self {
        let (sandbox, command) = (Sandbox::new(), command_of(example));
        for path in command.split_whitespace().filter(|word| word.starts_with("programs/")) {
            sandbox.write(path, std::fs::read(repository(path)).unwrap());
        }
        assert!(!sandbox.takt(&format!("check programs/{example}")).ends(0, &[]).stderr.contains("warning"));
        let arguments = command.trim_start_matches("takt run ").split_once(" --plot").unwrap().0;
        Self::parse(&on_both(&sandbox, &format!("{arguments} --trace -")))
    }

    /// Makes the checks count minutes instead of seconds.
    pub fn in_minutes(self) -> Self {
        Self { unit_ms: 60_000.0, ..self }
    }

    fn column(&self, name: &str) -> impl Iterator<Item = (f64, f64)> {
        let column = self.names.iter().position(|known| known.rsplit('.').next() == Some(name)).unwrap();
        self.rows.iter().map(move |row| (row[1] / self.unit_ms, row[column]))
    }

    /// A variable's values from one time up to another.
    pub fn during(&self, name: &str, from: f64, to: f64) -> Vec<f64> {
        let within = self.column(name).filter(|(time, _)| (from..to).contains(time));
        let values: Vec<_> = within.map(|(_, value)| value).collect();
        assert!(!values.is_empty());
        values
    }

    /// The times at which a variable takes a new value.
    pub fn changes(&self, name: &str) -> Vec<f64> {
        let pairs = self.column(name).zip(self.column(name).skip(1));
        pairs.filter(|(before, after)| before.1 != after.1).map(|(_, (time, _))| time).collect()
    }

    #[track_caller]
    pub fn stays(&self, name: &str, from: f64, to: f64, bounds: RangeInclusive<f64>) {
        let stray = self.during(name, from, to).into_iter().find(|value| !bounds.contains(value));
        assert_eq!(stray, None, "{name} leaves {bounds:?} between {from} and {to}");
    }
}
