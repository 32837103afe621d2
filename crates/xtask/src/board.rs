use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;

use anyhow::{Context, Error, Result};
use takt_boards::{Firmware, Machine, Serial, prepare_storage};
use takt_link::Key;

/// Build the firmware and start it in QEMU, until Ctrl-C
#[derive(clap::Args)]
pub struct Args {
    /// The port on 127.0.0.1 that leads to the board's serial line; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 4000)]
    port: u16,
    /// The board's flash, which is created if need be [default: nothing outlives the emulator]
    #[arg(long, value_name = "FILE")]
    storage: Option<PathBuf>,
    /// Store this key on the board, which from then on serves only clients that have it
    #[arg(long, value_name = "FILE", requires = "storage")]
    key_file: Option<PathBuf>,
    /// Lead the serial line to a pseudo-terminal, whose name QEMU prints
    #[arg(long, conflicts_with = "port")]
    pty: bool,
    /// Start the micro:bit instead of the mps2-an385
    #[arg(long, conflicts_with = "storage")]
    microbit: bool,
}

pub fn run(args: Args) -> Result<()> {
    let read_key = |path: &PathBuf| {
        let secret = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        Key::from_secret(&secret).with_context(|| format!("a key needs at least {} bytes", Key::SHORTEST_SECRET))
    };
    let key = args.key_file.as_ref().map(read_key).transpose()?;
    if let Some(storage) = &args.storage {
        prepare_storage(storage, key.as_ref()).map_err(Error::from_boxed)?;
    }
    let machine = match args.microbit {
        true => Firmware::Microbit.build(true).and_then(|elf| Machine::microbit(&elf)),
        false => Firmware::Mps2.build(true).and_then(|elf| Machine::mps2(&elf, args.storage.as_deref())),
    };
    let machine = machine.map_err(Error::from_boxed)?;

    // The port opens last, so that whoever waits for it does not have to wait for the build as well.
    let serial = if args.pty { Serial::Pty } else { Serial::Tcp(listen(args.port)?) };
    // QEMU takes this process's place, so whatever ends the one ends the other.
    Err(machine.command(serial).exec()).context("cannot start QEMU")
}

fn listen(port: u16) -> Result<TcpListener> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).with_context(|| format!("cannot use port {port}"))?;
    println!("the board is at tcp://{}; Ctrl-C cuts its power", listener.local_addr()?);
    Ok(listener)
}
