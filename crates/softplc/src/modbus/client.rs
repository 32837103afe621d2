//! The Modbus client, over TCP or a serial line. It waits, so it is never used on the scan thread.

use std::fmt;
use std::io;
use std::time::{Duration, Instant};

use rmodbus::ModbusProto;
use rmodbus::client::ModbusRequest;
use serialport::{Parity, StopBits};
use takt_remote::{Line, connect_tcp};

use super::{TCP_HEADER, Table, body_length, unpack};

const RTU_CRC: usize = 2;
/// The least silence between two frames at any speed.
const SHORTEST_GAP: Duration = Duration::from_micros(1750);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Endpoint {
    /// `HOST:PORT`.
    Tcp(String),
    Rtu(Serial),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Serial {
    pub device: String,
    pub baud: u32,
    pub parity: Parity,
    pub stop_bits: StopBits,
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (Self::Tcp(name) | Self::Rtu(Serial { device: name, .. })) = self;
        f.write_str(name)
    }
}

impl Endpoint {
    fn open(&self, timeout: Duration) -> io::Result<Box<dyn Line>> {
        match self {
            Self::Rtu(Serial { device, baud, parity, stop_bits }) => {
                Ok(Box::new(serialport::new(device, *baud).parity(*parity).stop_bits(*stop_bits).open()?))
            }
            Self::Tcp(place) => connect_tcp(place, timeout, timeout),
        }
    }
}

#[derive(Debug)]
pub(crate) enum Failure {
    Line(io::Error),
    Silence,
    Garbled,
    /// The device is there, and has refused the request with this code.
    Exception(u8),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(cause) => f.write_str(&crate::plain(cause)),
            Self::Silence => f.write_str("no reply came in time"),
            Self::Garbled => f.write_str("the reply is garbled"),
            Self::Exception(1) => f.write_str("exception 1, illegal function"),
            Self::Exception(2) => f.write_str("exception 2, illegal data address"),
            Self::Exception(3) => f.write_str("exception 3, illegal data value"),
            Self::Exception(code) => write!(f, "exception {code}"),
        }
    }
}

/// Talks to the devices on one line, which it opens whenever it needs to.
pub(crate) struct Client {
    endpoint: Endpoint,
    line: Option<Box<dyn Line>>,
    transaction: u16,
    /// The device that the next request is for, and how long it may take to answer.
    pub unit: u8,
    pub timeout: Duration,
}

impl Client {
    pub fn new(endpoint: Endpoint, timeout: Duration) -> Self {
        Self { endpoint, line: None, transaction: 0, unit: 1, timeout }
    }

    pub fn read(&mut self, table: Table, address: u16, count: usize) -> Result<Vec<u16>, Failure> {
        let generate = match table {
            Table::Coil => ModbusRequest::generate_get_coils,
            Table::Discrete => ModbusRequest::generate_get_discretes,
            Table::Holding => ModbusRequest::generate_get_holdings,
            Table::Input => ModbusRequest::generate_get_inputs,
        };
        let size = table.bytes_for(count);
        let reply = self.exchange(1 + size, |request, frame| generate(request, address, count as u16, frame))?;
        (usize::from(reply[0]) == size).then(|| unpack(table, &reply[1..], count)).ok_or(Failure::Garbled)
    }

    /// Functions 15 and 16, or for one value `singly`, 5 and 6.
    pub fn write(&mut self, table: Table, address: u16, values: &[u16], singly: bool) -> Result<(), Failure> {
        let bits = || values.iter().map(|&value| value != 0).collect::<Vec<_>>();
        let reply = self.exchange(4, |request, frame| match (table.holds_bits(), values) {
            (true, &[value]) if singly => request.generate_set_coil(address, value != 0, frame),
            (false, &[value]) if singly => request.generate_set_holding(address, value, frame),
            (true, _) => request.generate_set_coils_bulk(address, &bits(), frame),
            (false, _) => request.generate_set_holdings_bulk(address, values, frame),
        })?;
        reply.starts_with(&address.to_be_bytes()).then_some(()).ok_or(Failure::Garbled)
    }

    /// Makes a request, and gives the `size` bytes of its reply that follow the function.
    fn exchange(
        &mut self,
        size: usize,
        generate: impl FnOnce(&mut ModbusRequest, &mut Vec<u8>) -> Result<(), rmodbus::ErrorKind>,
    ) -> Result<Vec<u8>, Failure> {
        self.transaction = self.transaction.wrapping_add(1);
        let mut request = match self.endpoint {
            Endpoint::Tcp(_) => ModbusRequest::new_tcp_udp(self.unit, self.transaction),
            Endpoint::Rtu(_) => ModbusRequest::new(self.unit, ModbusProto::Rtu),
        };
        let mut frame = Vec::new();
        generate(&mut request, &mut frame).map_err(|error| Failure::Line(io::Error::other(error.to_string())))?;
        let was_open = self.line.is_some();
        match self.attempt(&request, &frame, size) {
            // A server closes a connection that has been idle, and that shows only now.
            Err(Failure::Line(_)) if was_open => self.attempt(&request, &frame, size),
            outcome => outcome,
        }
    }

    fn attempt(&mut self, request: &ModbusRequest, frame: &[u8], size: usize) -> Result<Vec<u8>, Failure> {
        let mut line = self.line.take().map_or_else(|| self.endpoint.open(self.timeout), Ok).map_err(Failure::Line)?;
        let is_rtu = request.proto == ModbusProto::Rtu;
        let reply = if is_rtu { self.over_rtu(&mut *line, frame, size) } else { self.over_tcp(&mut *line, frame) };
        let outcome = reply.and_then(|reply| {
            let body = if is_rtu { &reply[..reply.len() - RTU_CRC] } else { &reply[TCP_HEADER..] };
            match (request.parse_ok(&reply), body) {
                (Ok(()), [_, _, data @ ..]) if data.len() == size => Ok(data.to_vec()),
                (Err(rmodbus::ErrorKind::FrameBroken | rmodbus::ErrorKind::FrameCRCError), _) => Err(Failure::Garbled),
                (Err(_), &[_, 0x80..=0xFF, code]) => Err(Failure::Exception(code)),
                _ => Err(Failure::Garbled),
            }
        });
        // A late reply on a connection would be taken for the next one. A serial line is cleared before each request.
        let is_usable = match outcome {
            Ok(_) | Err(Failure::Exception(_)) => true,
            Err(Failure::Silence | Failure::Garbled) => is_rtu,
            Err(Failure::Line(_)) => false,
        };
        self.line = is_usable.then_some(line);
        outcome
    }

    fn over_tcp(&self, line: &mut dyn Line, frame: &[u8]) -> Result<Vec<u8>, Failure> {
        line.send(frame).map_err(Failure::Line)?;
        let (deadline, mut reply) = (Instant::now() + self.timeout, Vec::new());
        receive(line, &mut reply, TCP_HEADER, deadline)?;
        let length = TCP_HEADER + body_length(&reply).ok_or(Failure::Garbled)?;
        receive(line, &mut reply, length, deadline).map(|()| reply)
    }

    fn over_rtu(&self, line: &mut dyn Line, frame: &[u8], size: usize) -> Result<Vec<u8>, Failure> {
        // A frame starts after a silence of three and a half characters. What comes before that is nobody's reply.
        let (gap, give_up) = (line.transit_time(4).max(SHORTEST_GAP), Instant::now() + self.timeout);
        loop {
            std::thread::sleep(gap);
            match line.receive(&mut [0; 256], Duration::from_millis(1)).map_err(Failure::Line)? {
                0 => break,
                _ if Instant::now() > give_up => return Err(Failure::Garbled),
                _ => {}
            }
        }
        line.send(frame).map_err(Failure::Line)?;
        let deadline = Instant::now() + line.transit_time(frame.len() + 2 + size + RTU_CRC) + self.timeout;
        let mut reply = Vec::new();
        receive(line, &mut reply, 2, deadline)?;
        let size = if reply[1] >= 0x80 { 1 } else { size };
        receive(line, &mut reply, 2 + size + RTU_CRC, deadline).map(|()| reply)
    }
}

/// Brings `reply` up to this length.
fn receive(line: &mut dyn Line, reply: &mut Vec<u8>, length: usize, deadline: Instant) -> Result<(), Failure> {
    let mut filled = reply.len();
    reply.resize(length, 0);
    while filled < length {
        // One look even if the time is up: it may be this thread that is late, and not the reply.
        let left = deadline.saturating_duration_since(Instant::now());
        match line.receive(&mut reply[filled..], left.max(Duration::from_millis(1))).map_err(Failure::Line)? {
            0 if left.is_zero() => return Err(Failure::Silence),
            count => filled += count,
        }
    }
    Ok(())
}
