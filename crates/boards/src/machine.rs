//! QEMU's command line for each board.

use std::fs::{self, File};
use std::io::Write;
use std::net::TcpListener;
use std::os::fd::OwnedFd;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::process::{Command, Stdio};

use takt_link::Key;

use crate::Result;
use crate::toolchain::{is_on_path, qemu};

/// QEMU maps this much of the file, and takes no other size.
const STORAGE_SIZE: usize = 16 << 20;

/// Where a board's UART leads.
pub enum Serial {
    /// The caller binds, so the port is known and takes connections before the board is up.
    Tcp(TcpListener),
    Pty,
}

/// A board that is ready to start.
pub struct Machine {
    pub(crate) command: Command,
}

impl Machine {
    /// `storage` is a file that [`prepare_storage`] has made.
    pub fn mps2(elf: &Path, storage: Option<&Path>) -> Result<Self> {
        let Some(storage) = storage else { return Self::new("mps2-an385", elf) };
        let mut machine = Self::new("mps2-an385,memory-backend=storage", elf)?;
        let backend = format!("memory-backend-file,id=storage,size=16M,share=on,mem-path={}", option_value(storage));
        machine.command.args(["-object", &backend]);
        Ok(machine)
    }

    /// Its flash outlives a reset, but not the emulator.
    pub fn microbit(elf: &Path) -> Result<Self> {
        Self::new("microbit", elf)
    }

    fn new(board: &str, elf: &Path) -> Result<Self> {
        let (qemu, libraries) = qemu()?;
        let mut command = Command::new(qemu);
        command.env("LD_LIBRARY_PATH", std::env::join_paths(libraries)?);
        command.args(["-M", board, "-display", "none", "-monitor", "none", "-nic", "none", "-kernel"]).arg(elf);
        Ok(Self { command })
    }

    /// Puts a file's bytes in the board's memory before it starts.
    pub(crate) fn with_file(mut self, file: &Path, address: u32) -> Self {
        self.command.args(["-device", &format!("loader,force-raw=on,addr={address:#x},file={}", option_value(file))]);
        self
    }

    /// Makes the board's clocks count instructions, a nanosecond each, whatever the host is doing.
    pub fn counting_instructions(mut self) -> Self {
        self.command.args(["-icount", "shift=0,sleep=off,align=off"]);
        self
    }

    /// Has the kernel kill QEMU when the thread that started it ends, however it ends.
    pub(crate) fn tied_to_this_thread(self) -> Self {
        if !is_on_path("setpriv") {
            return self;
        }
        let mut command = Command::new("setpriv");
        command.args(["--pdeathsig", "KILL"]).arg(self.command.get_program()).args(self.command.get_args());
        command.envs(self.command.get_envs().filter_map(|(name, value)| Some((name, value?))));
        Self { command }
    }

    pub fn command(mut self, serial: Serial) -> Command {
        let device = match serial {
            Serial::Tcp(listener) => {
                self.command.stdin(OwnedFd::from(listener));
                "socket,id=uart,fd=0,server=on,wait=off,nodelay=on"
            }
            Serial::Pty => {
                self.command.stdin(Stdio::null());
                "pty,id=uart"
            }
        };
        self.command.args(["-chardev", device, "-serial", "chardev:uart"]);
        self.command
    }
}

pub(crate) fn option_value(path: &Path) -> String {
    path.display().to_string().replace(',', ",,")
}

/// Makes the mps2's storage, erased, unless the file has it already. With a key, gives the board that key.
pub fn prepare_storage(path: &Path, key: Option<&Key>) -> Result<()> {
    let in_context = |error: &dyn std::fmt::Display| format!("{}: {error}", path.display());
    match fs::metadata(path).map_or(0, |file| file.len()) {
        0 => create_erased(path).map_err(|error| in_context(&error))?,
        size if size == STORAGE_SIZE as u64 => {}
        _ => return Err(in_context(&"this is not a board's storage, which is 16 MiB; name a new file").into()),
    }
    if let Some(key) = key {
        File::options().write(true).open(path)?.write_all_at(&key.to_record(), 0)?;
    }
    Ok(())
}

fn create_erased(path: &Path) -> Result<()> {
    let path = std::path::absolute(path)?;
    let mut file = tempfile::NamedTempFile::new_in(path.parent().ok_or("not a file")?)?;
    file.write_all(&vec![0xFF; STORAGE_SIZE])?;
    file.persist(path)?;
    Ok(())
}
