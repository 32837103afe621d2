//! `takt serve`, on loopback, with Debian's `mbpoll` as an independent Modbus client.

mod commands;
mod lan;
mod modbus;
mod modules;
mod reload;
mod retain;

use std::fs::File;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command};
use std::time::Duration;

use crate::support::{Done, Sandbox, wait_until};

/// `mbpoll`'s names for the tables.
const COILS: &str = "0";
const DISCRETES: &str = "1";
const INPUTS: &str = "3";
const HOLDINGS: &str = "4";
const INTEGERS: &str = "4:int";
const FLOATS: &str = "4:float";

/// A `takt serve` with both servers on free ports. Dropping it kills it.
struct Plc<'a> {
    sandbox: &'a Sandbox,
    child: Child,
    /// Its standard output and standard error.
    log: tempfile::NamedTempFile,
    link: String,
    modbus: String,
}

impl<'a> Plc<'a> {
    #[track_caller]
    fn serve(sandbox: &'a Sandbox, arguments: &str) -> Self {
        let log = tempfile::NamedTempFile::new().unwrap();
        let output = || File::options().append(true).open(log.path()).unwrap();
        let mut command = sandbox.command(&["serve", "--listen", "0", "--modbus", "0"]);
        let child = command.args(arguments.split_whitespace()).stdout(output()).stderr(output()).spawn().unwrap();
        let mut plc = Self { sandbox, child, log, link: String::new(), modbus: String::new() };
        wait_until("it serves", || {
            assert_eq!(plc.child.try_wait().unwrap(), None, "{}", plc.log());
            ["\nrunning", "\nstopped"].iter().any(|state| plc.log().contains(state))
        });
        [plc.link, plc.modbus] = ["link: ", "modbus: "]
            .map(|label| plc.log().lines().find_map(|line| line.strip_prefix(label)).unwrap().to_owned());
        plc
    }

    fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }

    #[track_caller]
    fn wait_for_log(&self, text: &str, times: usize) {
        wait_until(&format!("it says `{text}`"), || self.log().matches(text).count() >= times);
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -s {name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Ends it with a signal, and gives all that it said.
    #[track_caller]
    fn end(mut self, signal: &str) -> String {
        self.signal(signal);
        assert_eq!(self.child.wait().unwrap().code(), Some(0), "{}", self.log());
        self.log()
    }

    /// A command of the link.
    fn takt(&self, arguments: &str) -> Done {
        self.sandbox.takt(&format!("{arguments} --to {}", self.link))
    }

    /// The values of some variables, from one scan.
    #[track_caller]
    fn values(&self, names: &str) -> Vec<String> {
        let lines = self.takt(&format!("watch --once {names}")).ok();
        lines.lines().map(|line| line.split_once(" = ").unwrap().1.to_owned()).collect()
    }

    #[track_caller]
    fn numbers<const N: usize>(&self, names: &str) -> [f64; N] {
        self.values(names).iter().map(|value| value.parse().unwrap()).collect::<Vec<_>>().try_into().unwrap()
    }

    #[track_caller]
    fn wait_for(&self, names: &str, values: &[&str]) {
        wait_until(&format!("{names} are {values:?}"), || self.values(names) == values);
    }

    /// `values` are to be written; without any it reads.
    fn mbpoll(&self, table: &str, address: u32, options: &str, values: &str) -> Done {
        let (host, port) = self.modbus.rsplit_once(':').unwrap();
        let arguments = format!("-1 -0 -B -o 10 -p {port} -t {table} -r {address} {options} {host} -- {values}");
        let output = Command::new("mbpoll").args(arguments.split_whitespace()).output();
        output.expect("mbpoll is missing; `cargo xtask test` installs it").into()
    }

    #[track_caller]
    fn read(&self, table: &str, address: u32, count: usize) -> Vec<f64> {
        let listing = self.mbpoll(table, address, &format!("-c {count}"), "").ok();
        let values = listing.lines().filter_map(|line| line.strip_prefix('[')?.split_whitespace().nth(1));
        values.map(|value| value.parse().unwrap()).collect()
    }

    #[track_caller]
    fn write(&self, table: &str, address: u32, values: &str) {
        self.mbpoll(table, address, "", values).ok();
    }

    #[track_caller]
    fn wait_to_read(&self, table: &str, address: u32, values: &[f64]) {
        let what = format!("table {table} has {values:?} at {address}");
        wait_until(&what, || self.read(table, address, values.len()) == values);
    }

    fn connect(&self) -> Raw {
        Raw::to(&self.modbus)
    }
}

impl Drop for Plc<'_> {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill();
        self.child.wait().unwrap();
        if std::thread::panicking() {
            eprintln!("takt serve said:\n{}", self.log());
        }
    }
}

/// A connection for requests that `mbpoll` will not make, or not fast enough.
struct Raw(TcpStream);

impl Raw {
    fn to(address: &str) -> Self {
        let stream = TcpStream::connect(address.trim_start_matches("tcp://")).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        Self(stream)
    }

    /// The reply to a request, each from its function on; nothing if the server has closed the connection.
    fn ask(&mut self, request: &[u8]) -> Option<Vec<u8>> {
        let length = (request.len() as u16 + 1).to_be_bytes();
        self.0.write_all(&[&[0x12, 0x34, 0, 0], &length[..], &[0], request].concat()).ok()?;
        let mut header = [0; 7];
        self.0.read_exact(&mut header).ok()?;
        assert_eq!([&header[..5], &header[6..]].concat(), [0x12, 0x34, 0, 0, 0, 0]);
        let mut reply = vec![0; usize::from(header[5]) - 1];
        self.0.read_exact(&mut reply).ok().map(|()| reply)
    }

    /// Waits for the server to close the connection, with nothing more to say.
    #[track_caller]
    fn expect_close(mut self) {
        let read = self.0.read(&mut [0]).map_err(|error| error.kind());
        assert!(matches!(read, Ok(0) | Err(std::io::ErrorKind::ConnectionReset)), "{read:?}");
    }
}
