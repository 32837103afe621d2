//! A running QEMU, with its monitor.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::os::unix::net::{UnixListener, UnixStream};
use std::process::Child;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::machine::option_value;
use crate::{Machine, Result, Serial, Tripwires};

pub(crate) const PATIENCE: Duration = Duration::from_secs(120);

/// Dropping it kills QEMU at once, which is a loss of power to the board.
pub struct Emulator {
    _process: Process,
    monitor: BufReader<UnixStream>,
    address: String,
    folder: TempDir,
}

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        // Both fail only if it has ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Emulator {
    /// Starts the board with its UART on a free port of loopback.
    pub fn on_tcp(machine: Machine) -> Result<Self> {
        let (listener, address) = listen()?;
        let mut emulator = Self::start(machine, Serial::Tcp(listener))?;
        emulator.address = format!("tcp://{address}");
        Ok(emulator)
    }

    /// Starts the board with its UART on a pseudo-terminal.
    pub fn on_pty(machine: Machine) -> Result<Self> {
        let mut emulator = Self::start(machine, Serial::Pty)?;
        let devices = emulator.execute("query-chardev", json!({}))?;
        let mut files = devices.as_array().into_iter().flatten().filter_map(|device| device["filename"].as_str());
        emulator.address = files.find_map(|file| file.strip_prefix("pty:")).ok_or("QEMU made no pty")?.into();
        Ok(emulator)
    }

    /// Starts the board, and gives the lines that it prints before the line `done`.
    pub fn printout(mut machine: Machine) -> Result<Vec<String>> {
        // What a board prints before its UART is connected is lost, so it is held until then.
        machine.command.arg("-S");
        let (listener, address) = listen()?;
        let uart = TcpStream::connect(address)?;
        uart.set_read_timeout(Some(PATIENCE))?;
        let mut emulator = Self::start(machine, Serial::Tcp(listener))?;
        while emulator.execute("query-chardev", json!({}))?.to_string().contains("disconnected:tcp") {
            std::thread::sleep(Duration::from_millis(5));
        }
        emulator.execute("cont", json!({}))?;
        let mut lines = Vec::new();
        for line in BufReader::new(uart).lines() {
            match line.map_err(|error| format!("after {lines:?}: {error}"))? {
                line if line == "done" => return Ok(lines),
                line => lines.push(line),
            }
        }
        Err(format!("QEMU ended after {lines:?}").into())
    }

    fn start(machine: Machine, serial: Serial) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let (socket, log) = (folder.path().join("monitor"), folder.path().join("log"));
        let listener = UnixListener::bind(&socket)?;
        listener.set_nonblocking(true)?;
        let mut command = machine.tied_to_this_thread().command(serial);
        command.args(["-qmp", &format!("unix:{}", option_value(&socket))]);
        command.args(["-gdb", &format!("unix:{},server=on,wait=off", option_value(&folder.path().join("debugger")))]);
        let mut process = Process(command.stdout(std::process::Stdio::null()).stderr(File::create(&log)?).spawn()?);
        drop(command);

        let give_up_at = Instant::now() + PATIENCE;
        let monitor = loop {
            match listener.accept() {
                Ok((monitor, _)) => break monitor,
                Err(_) if process.0.try_wait()?.is_none() && Instant::now() < give_up_at => {
                    std::thread::sleep(Duration::from_millis(5));
                }
                Err(_) => return Err(format!("QEMU did not start: {}", fs::read_to_string(log)?).into()),
            }
        };
        monitor.set_read_timeout(Some(PATIENCE))?;
        let mut emulator = Self { _process: process, monitor: BufReader::new(monitor), address: String::new(), folder };
        emulator.execute("qmp_capabilities", json!({}))?;
        Ok(emulator)
    }

    /// What `--to` and `--on` take.
    pub fn address(&self) -> &str {
        &self.address
    }

    /// Reads the board's memory or its registers, as its processor would.
    pub fn read(&mut self, address: u32, size: u32) -> Result<Vec<u8>> {
        let dump = self.folder.path().join("dump");
        self.execute("memsave", json!({ "val": address, "size": size, "filename": dump, "cpu-index": 0 }))?;
        Ok(fs::read(dump)?)
    }

    pub fn read_word(&mut self, address: u32) -> Result<u32> {
        Ok(u32::from_le_bytes(self.read(address, 4)?[..].try_into()?))
    }

    /// The board runs on until it is about to write one of these words.
    pub fn lay_tripwires(&self, addresses: impl IntoIterator<Item = u32>) -> Result<Tripwires> {
        Tripwires::lay(&self.folder.path().join("debugger"), addresses)
    }

    /// Presses the reset button.
    pub fn reset(&mut self) -> Result<()> {
        self.execute("system_reset", json!({})).map(drop)
    }

    fn execute(&mut self, command: &str, arguments: Value) -> Result<Value> {
        let request = json!({ "execute": command, "arguments": arguments });
        let failure = match self.monitor.get_mut().write_all(format!("{request}\n").as_bytes()) {
            Err(error) => error.to_string(),
            Ok(()) => {
                // The greeting and any events come between the answers.
                let lines =
                    (&mut self.monitor).lines().map_while(|line| serde_json::from_str::<Value>(&line.ok()?).ok());
                match { lines }.find(|line| line.get("return").or(line.get("error")).is_some()) {
                    Some(mut answer) if answer.get("return").is_some() => return Ok(answer["return"].take()),
                    Some(answer) => answer.to_string(),
                    None => "no answer".into(),
                }
            }
        };
        Err(format!("QEMU's {command}: {failure}\n{}", fs::read_to_string(self.folder.path().join("log"))?).into())
    }
}

fn listen() -> Result<(TcpListener, SocketAddr)> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let address = listener.local_addr()?;
    Ok((listener, address))
}
