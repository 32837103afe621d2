//! Runs the conformance cases of `tests/cases`, whose README describes the directives.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::support::{Done, Sandbox, repository};

/// A way to run a case.
#[derive(Clone, Copy, Debug)]
pub enum Engine<'a> {
    /// `run --engine NAME`.
    Named(&'a str),
    /// `build`, then `run` on the image.
    Image,
    /// `run --on ADDRESS`.
    Controller(&'a str),
}

pub struct Case {
    pub path: PathBuf,
    /// Options of `run`, without their dashes.
    options: Vec<(String, String)>,
    expectations: Vec<Expectation>,
    /// The exit status and the line of the error or fault, if there must be one.
    failure: Option<(i32, String)>,
}

struct Expectation {
    /// The last, if none is given.
    scan: Option<usize>,
    name: String,
    value: String,
    tolerance: Option<f64>,
}

/// Every case, in order of path.
pub fn all() -> Vec<Case> {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let folders = entries(&repository("tests/cases")).filter(|path| path.is_dir());
    let mut paths: Vec<_> = folders.flat_map(|folder| entries(&folder)).collect();
    paths.sort();
    paths.into_iter().map(Case::load).collect()
}

/// Asserts that each case does as it says on each engine, and that its traces are identical.
#[track_caller]
pub fn judge_all(cases: &[Case], engines: &[Engine]) {
    assert!(!cases.is_empty());
    let next = AtomicUsize::new(0);
    let work = || {
        let taken = std::iter::from_fn(|| cases.get(next.fetch_add(1, Ordering::Relaxed)));
        let complain = |case: &Case| Some(format!("{}: {}", case.path.display(), case.judge(engines).err()?));
        taken.filter_map(complain).collect::<Vec<_>>()
    };
    // A controller runs one program at a time.
    let has_controller = engines.iter().any(|engine| matches!(engine, Engine::Controller(_)));
    let workers = if has_controller { 1 } else { std::thread::available_parallelism().map_or(1, usize::from) };
    let mut complaints: Vec<_> = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    complaints.sort();
    assert!(complaints.is_empty(), "{} of {} cases failed:\n{}", complaints.len(), cases.len(), complaints.join("\n"));
}

impl Case {
    fn load(path: PathBuf) -> Self {
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let defaults = [("scans", "1"), ("cycle", "10ms")].map(|(name, value)| (name.into(), value.into()));
        let mut case = Self { path, options: defaults.into(), expectations: Vec::new(), failure: None };
        for directive in text.lines().filter_map(|line| line.strip_prefix("(* ")?.strip_suffix(" *)")) {
            match directive.split_once(' ') {
                Some(("run", options)) => {
                    for (name, value) in options.split(' ').map(|option| option.split_once('=').unwrap()) {
                        case.options.retain(|(known, _)| known != name);
                        case.options.push((name.into(), value.into()));
                    }
                }
                Some(("expect", rest)) => case.expectations.push(Expectation::read(rest)),
                Some(("reject", line)) => case.failure = Some((1, line.replace("line=", ""))),
                Some(("fault", line)) => case.failure = Some((3, line.replace("line=", ""))),
                _ => {}
            }
        }
        assert!(case.failure.is_some() || !case.expectations.is_empty(), "{} expects nothing", case.path.display());
        case
    }

    fn judge(&self, engines: &[Engine]) -> Result<(), String> {
        let mut first_trace = None;
        for &engine in engines {
            let done = self.run(engine);
            self.check(&done).map_err(|complaint| format!("{engine:?}: {complaint}"))?;
            if self.failure.is_none() && *first_trace.get_or_insert_with(|| done.stdout.clone()) != done.stdout {
                return Err(format!("the traces of {:?} and {engine:?} differ", engines[0]));
            }
        }
        Ok(())
    }

    fn watched(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.expectations.iter().map(|expectation| expectation.name.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    fn run(&self, engine: Engine) -> Done {
        let (sandbox, source) = (Sandbox::new(), self.path.to_str().unwrap());
        let mut arguments = match engine {
            Engine::Named(name) => vec!["run", source, "--engine", name],
            Engine::Controller(address) => vec!["run", source, "--on", address],
            Engine::Image => {
                let built = sandbox.run(&["build", source, "-o", "case.tkb"]);
                if built.status != Some(0) {
                    return built;
                }
                vec!["run", "case.tkb"]
            }
        };
        let options: Vec<_> = self.options.iter().map(|(name, value)| format!("--{name}={value}")).collect();
        arguments.extend(options.iter().map(String::as_str));
        let watched = self.watched().join(",");
        if !watched.is_empty() {
            arguments.extend(["--watch", &watched, "--trace", "-"]);
        }
        sandbox.run(&arguments)
    }

    fn check(&self, done: &Done) -> Result<(), String> {
        let outcome = || format!("exit status {:?}\n{}", done.status, done.stderr);
        if let Some((status, line)) = &self.failure {
            let place = format!("{}:{line}:", self.path.file_name().unwrap().display());
            let as_said = done.status == Some(*status) && done.stderr.contains(&place);
            return if as_said { Ok(()) } else { Err(format!("wanted status {status} at {place}, got {}", outcome())) };
        }
        if done.status != Some(0) {
            return Err(outcome());
        }
        let mut trace = csv::Reader::from_reader(done.stdout.as_bytes());
        let header = trace.headers().unwrap().clone();
        let rows: Vec<_> = trace.records().map(Result::unwrap).collect();
        if !self.options.contains(&("scans".into(), rows.len().to_string())) {
            return Err(format!("the trace has {} rows", rows.len()));
        }
        self.expectations.iter().try_for_each(|expectation| {
            let Expectation { name, value, .. } = expectation;
            let scan = expectation.scan.unwrap_or(rows.len() - 1);
            let column = header.iter().skip(2).position(|title| title == name).unwrap();
            let got = &rows[scan][column + 2];
            if expectation.is_met_by(got) {
                Ok(())
            } else {
                Err(format!("{name} is {got} after scan {scan}, not {value}"))
            }
        })
    }
}

impl Expectation {
    /// Reads `@5 name = value +- tolerance`.
    fn read(text: &str) -> Self {
        let (scan, rest) = text.strip_prefix('@').and_then(|rest| rest.split_once(' ')).unzip();
        let (name, value) = rest.unwrap_or(text).split_once(" = ").unwrap();
        let (exact, tolerance) = value.rsplit_once(" +- ").unzip();
        Self {
            scan: scan.map(|scan| scan.parse().unwrap()),
            name: name.into(),
            value: exact.unwrap_or(value).into(),
            tolerance: tolerance.map(|tolerance| as_traced(tolerance).parse().unwrap()),
        }
    }

    fn is_met_by(&self, got: &str) -> bool {
        if let Some(text) = self.value.strip_prefix('\'') {
            return text.strip_suffix('\'') == Some(got);
        }
        let wanted = as_traced(&self.value);
        if let (None, Ok(wanted), Ok(got)) = (self.tolerance, wanted.parse::<i128>(), got.parse::<i128>()) {
            return wanted == got;
        }
        let (Ok(wanted), Ok(got)) = (wanted.parse::<f64>(), got.parse::<f64>()) else { return false };
        (got - wanted).abs() <= self.tolerance.unwrap_or(1e-5 * wanted.abs() + 1e-9)
    }
}

/// A BOOL or a duration as the number that a trace shows.
fn as_traced(literal: &str) -> &str {
    match literal {
        "TRUE" => "1",
        "FALSE" => "0",
        _ => literal.strip_prefix("T#").and_then(|rest| rest.strip_suffix("ms")).unwrap_or(literal),
    }
}

#[test]
fn every_case_passes_with_one_trace_on_the_jit_the_vm_and_an_image() {
    judge_all(&all(), &[Engine::Named("jit"), Engine::Named("vm"), Engine::Image]);
}

#[test]
fn a_case_that_does_not_do_as_it_says_is_caught() {
    let program = "PROGRAM main\nVAR n : INT := 3; x : REAL := 0.5; s : STRING := 'a'; END_VAR\nEND_PROGRAM\n";
    let verdict = |directive: &str| {
        let sandbox = Sandbox::with("case.st", format!("(* {directive} *)\n{program}"));
        Case::load(sandbox.path("case.st")).judge(&[Engine::Named("vm")])
    };
    for right in ["expect @0 n = 3", "expect x = 0.6 +- 0.2", "expect s = 'a'"] {
        assert_eq!(verdict(right), Ok(()));
    }
    for wrong in ["expect n = 4", "expect x = 0.501", "expect s = 'A'", "fault line=3", "reject line=3"] {
        assert!(verdict(wrong).is_err(), "{wrong}");
    }
}
