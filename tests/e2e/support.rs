//! A scratch folder to run `takt` in, and checks on what it did.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// The values of `--engine`.
pub const ENGINES: [&str; 2] = ["jit", "vm"];

/// A path from the top of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().join(path)
}

/// Asserts that a generated file in the repository has this text. `INSTA_UPDATE=always` writes it instead.
#[track_caller]
pub fn assert_current(path: &str, text: &str) {
    if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
        fs::write(repository(path), text).unwrap();
    }
    let stored = fs::read_to_string(repository(path)).unwrap_or_default();
    assert!(stored.lines().eq(text.lines()), "{path} is stale (INSTA_UPDATE=always renews it); it should be:\n{text}");
}

/// Waits for a condition, for long enough that only a hang fails.
#[track_caller]
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !condition() {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The lines that `line` gives for 0 to `count`, that left out.
pub fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

/// `cargo xtask fuzz` starts from the files that the tests make up, and names a folder for them.
fn keep_as_seed(name: &str, contents: &[u8]) {
    if let Some(folder) = std::env::var_os("TAKT_SEEDS") {
        let name = format!("{:08x}-{}", takt_bytecode::checksum(contents), name.replace('/', "-"));
        fs::write(Path::new(&folder).join(name), contents).unwrap();
    }
}

/// A folder that lasts as long as this value.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A sandbox with one file in it.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, contents);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and any folders that it needs.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        keep_as_seed(name, contents.as_ref());
        fs::write(self.path(name), contents).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `takt` with these arguments, ready to start in this folder.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_takt"));
        command.args(arguments).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    /// Runs `takt` to its end.
    pub fn run(&self, arguments: &[&str]) -> Done {
        self.command(arguments).output().unwrap().into()
    }

    /// Runs `takt` with arguments that spaces separate.
    pub fn takt(&self, arguments: &str) -> Done {
        self.run(&arguments.split_whitespace().collect::<Vec<_>>())
    }

    /// The same, in a shell that first does something such as `ulimit`.
    pub fn takt_after(&self, preparation: &str, arguments: &str) -> Done {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{preparation} && exec \"$@\""), "sh", env!("CARGO_BIN_EXE_takt")]);
        shell.args(arguments.split_whitespace()).current_dir(self.0.path()).output().unwrap().into()
    }
}

/// What a finished command did.
#[derive(Debug)]
pub struct Done {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<std::process::Output> for Done {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).expect("takt writes UTF-8");
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Done {
    /// Asserts success, and gives the standard output.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// Asserts the exit status, and that standard error has each of these pieces.
    #[track_caller]
    pub fn ends(self, status: i32, pieces: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        for piece in pieces {
            assert!(self.stderr.contains(piece), "`{piece}` is not in:\n{}", self.stderr);
        }
        self
    }
}
