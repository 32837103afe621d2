//! Addresses, and the byte streams behind them.

use std::fmt;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::str::FromStr;
use std::time::Duration;

use serialport::SerialPort;

pub const DEFAULT_BAUD: u32 = 115_200;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const WRITE_TIMEOUT: Duration = Duration::from_secs(30);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Address {
    /// `HOST:PORT`.
    Tcp(String),
    /// A device, such as `/dev/ttyUSB0` or `COM3`.
    Serial(String),
}

impl FromStr for Address {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let has_port = |text: &str| {
            text.rsplit_once(':').is_some_and(|(host, port)| !host.is_empty() && port.parse::<u16>().is_ok())
        };
        match text.split_once("://") {
            Some(("tcp", rest)) if has_port(rest) => Ok(Self::Tcp(rest.into())),
            None if has_port(text) && !text.contains(['/', '\\']) => Err(format!("write it as tcp://{text}")),
            None if !text.is_empty() => Ok(Self::Serial(text.into())),
            _ => Err("an address is tcp://HOST:PORT, or a serial device such as /dev/ttyUSB0 or COM3".into()),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Tcp(place) => write!(f, "tcp://{place}"),
            Self::Serial(device) => f.write_str(device),
        }
    }
}

impl Address {
    pub(crate) fn open(&self, baud: u32) -> io::Result<Box<dyn Line>> {
        match self {
            Self::Serial(device) => Ok(Box::new(serialport::new(device, baud).open()?)),
            Self::Tcp(place) => connect_tcp(place, CONNECT_TIMEOUT, WRITE_TIMEOUT),
        }
    }
}

/// A line to the first address of `HOST:PORT` that answers.
pub fn connect_tcp(place: &str, connect_timeout: Duration, write_timeout: Duration) -> io::Result<Box<dyn Line>> {
    let mut outcome = Err(ErrorKind::NotFound.into());
    for candidate in place.to_socket_addrs()? {
        outcome = outcome.or_else(|_| TcpStream::connect_timeout(&candidate, connect_timeout));
    }
    let stream = outcome?;
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(write_timeout))?;
    Ok(Box::new(stream))
}

/// A stream of bytes to a controller and back, which may lose or change some.
pub trait Line: Send {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Waits for some bytes, and gives 0 if none come in time.
    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize>;

    /// How long this many bytes should take to get through.
    fn transit_time(&self, bytes: usize) -> Duration;
}

impl Line for TcpStream {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_all(bytes)
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        self.set_read_timeout(Some(timeout))?;
        read_some(self, buffer)
    }

    fn transit_time(&self, bytes: usize) -> Duration {
        // The far end is often a bridge to a serial line of unknown speed.
        serial_time(bytes, 9600)
    }
}

impl Line for Box<dyn SerialPort> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.set_timeout(WRITE_TIMEOUT)?;
        self.write_all(bytes)
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        self.set_timeout(timeout)?;
        read_some(self, buffer)
    }

    fn transit_time(&self, bytes: usize) -> Duration {
        serial_time(bytes, self.baud_rate().unwrap_or(DEFAULT_BAUD))
    }
}

fn serial_time(bytes: usize, baud: u32) -> Duration {
    // A start bit, eight of data and a stop bit.
    Duration::from_secs(10 * bytes as u64) / baud.max(1)
}

fn read_some(source: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    match source.read(buffer) {
        Ok(0) => Err(io::Error::new(ErrorKind::UnexpectedEof, "the other end closed it")),
        Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
            Ok(0)
        }
        outcome => outcome,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_told_apart() {
        assert_eq!("tcp://[::1]:4000".parse(), Ok(Address::Tcp("[::1]:4000".into())));
        assert_eq!("COM3".parse(), Ok(Address::Serial("COM3".into())));
        let by_path = "/dev/serial/by-path/pci-0000:00:14.0-usb-0:2";
        assert_eq!(by_path.parse(), Ok(Address::Serial(by_path.into())));
        assert_eq!("localhost:4000".parse::<Address>(), Err("write it as tcp://localhost:4000".into()));
        for wrong in ["", "tcp://localhost", "tcp://:1", "tcp://localhost:70000", "udp://localhost:1"] {
            assert!(wrong.parse::<Address>().is_err(), "{wrong}");
        }
    }
}
