//! The TOML file that describes the modules.

use std::collections::HashSet;
use std::time::Duration;

use serde::Deserialize;
use serialport::{Parity, StopBits};
use takt_base::{Area, Width};
use takt_remote::Address;
use toml::Spanned;

use super::point::{Point, parse_place};
use super::{Module, Peer, RemoteIo};
use crate::Error;
use crate::modbus::{Endpoint, Serial, Table};
use crate::program::Place;

const VERSION: u32 = 1;
const DEFAULT_BAUD: u32 = 9600;
const DEFAULT_EVERY: Duration = Duration::from_millis(50);
const DEFAULT_TIMEOUT: Duration = Duration::from_millis(500);
const LONGEST_DURATION: Duration = Duration::from_secs(3600);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    version: Option<Spanned<u32>>,
    lan_address: Option<Spanned<u8>>,
    #[serde(default)]
    module: Vec<Spanned<ModuleEntry>>,
    #[serde(default)]
    peer: Vec<Spanned<PeerEntry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ModuleEntry {
    name: String,
    tcp: Option<String>,
    rtu: Option<String>,
    baud: Option<u32>,
    parity: Option<String>,
    stop_bits: Option<u8>,
    unit: Option<u8>,
    every: Option<Spanned<String>>,
    timeout: Option<Spanned<String>>,
    status: Option<String>,
    #[serde(default)]
    write_singly: bool,
    #[serde(default)]
    read: Vec<Spanned<PointEntry>>,
    #[serde(default)]
    write: Vec<Spanned<PointEntry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PointEntry {
    at: String,
    coil: Option<u16>,
    discrete: Option<u16>,
    input: Option<u16>,
    holding: Option<u16>,
    count: Option<u16>,
    bit: Option<u8>,
    #[serde(default)]
    swap_words: bool,
    #[serde(default)]
    swap_bytes: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PeerEntry {
    address: u8,
    tcp: String,
    every: Option<Spanned<String>>,
}

/// What is wrong, and at which byte of the file.
struct Mistake(usize, String);

fn at<T, M: Into<String>>(entry: &Spanned<T>) -> impl Fn(M) -> Mistake + use<T, M> {
    let start = entry.span().start;
    move |message| Mistake(start, message.into())
}

fn require<T>(holds: bool, entry: &Spanned<T>, message: impl Into<String>) -> Result<(), Mistake> {
    if holds { Ok(()) } else { Err(at(entry)(message)) }
}

impl RemoteIo {
    /// Reads the text of a file. An error starts with `name:LINE:COLUMN`.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        let misread = |error: toml::de::Error| Mistake(error.span().unwrap_or(0..0).start, error.message().into());
        toml::from_str(text).map_err(misread).and_then(File::check).map_err(|Mistake(offset, message)| {
            let lines = text.get(..offset).unwrap_or_default().split('\n');
            let (line, column) = lines.fold((0, 0), |(count, _), line| (count + 1, line.chars().count() + 1));
            Error(format!("{name}:{line}:{column}: {}", message.trim_end()))
        })
    }
}

impl File {
    fn check(self) -> Result<RemoteIo, Mistake> {
        if let Some(version) = &self.version {
            require(*version.get_ref() == VERSION, version, format!("this takt reads only version {VERSION}"))?;
        }
        if let Some(address) = &self.lan_address {
            require(*address.get_ref() != 0, address, "a LAN address is from 1 to 255")?;
        }
        let mut remote_io = RemoteIo { lan_address: self.lan_address.map(Spanned::into_inner), ..RemoteIo::default() };
        let mut filled = HashSet::new();
        for entry in &self.module {
            let module = module(entry, &mut filled)?;
            for Module { name, endpoint, .. } in &remote_io.modules {
                require(*name != module.name, entry, format!("there are two modules called `{name}`"))?;
                let agree = *endpoint == module.endpoint || endpoint.to_string() != module.endpoint.to_string();
                require(agree, entry, format!("module `{name}` has other settings for {endpoint}"))?;
            }
            remote_io.modules.push(module);
        }
        let mut addresses: HashSet<u8> = remote_io.lan_address.into_iter().collect();
        for entry in &self.peer {
            let PeerEntry { address, tcp, every } = entry.get_ref();
            require(*address != 0, entry, "a LAN address is from 1 to 255")?;
            require(addresses.insert(*address), entry, format!("two controllers have the LAN address {address}"))?;
            let (endpoint, every) = (tcp_endpoint(tcp).map_err(at(entry))?, duration(every, DEFAULT_EVERY)?);
            remote_io.peers.push(Peer { address: *address, endpoint, every });
        }
        Ok(remote_io)
    }
}

/// `filled` has the locations that some input goes to.
fn module(entry: &Spanned<ModuleEntry>, filled: &mut HashSet<Place>) -> Result<Module, Mistake> {
    let given = entry.get_ref();
    let (endpoint, unit) = (given.endpoint().map_err(at(entry))?, given.unit.unwrap_or(1));
    require(unit != 0 || given.tcp.is_some(), entry, "unit 0 is a broadcast, which no module answers")?;
    require(given.read.len() + given.write.len() > 0, entry, "a module needs something to `read` or `write`")?;

    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for entry in &given.read {
        for point in entry.get_ref().points().map_err(at(entry))? {
            require(point.place.area != Area::Output, entry, "what is read goes to a %I or %M location")?;
            require(filled.insert(point.place.clone()), entry, format!("{} is read from two places", point.place))?;
            inputs.push(point);
        }
    }
    let mut written = HashSet::new();
    for entry in &given.write {
        for point in entry.get_ref().points().map_err(at(entry))? {
            require(point.table.is_writable(), entry, "only a `coil` or a `holding` register can be written")?;
            require(point.place.area != Area::Input, entry, "what is written comes from a %Q or %M location")?;
            for address in point.addresses() {
                let mut bits = point.bit.map_or(0..16, |bit| bit..bit + 1);
                let is_free = bits.all(|bit| written.insert((point.table as u8, address, bit)));
                require(is_free, entry, format!("{} {address} is written twice", point.table.name()))?;
            }
            outputs.push(point);
        }
    }
    [&mut inputs, &mut outputs].into_iter().for_each(|points| points.sort_by_key(|point| (point.table, point.address)));
    Ok(Module {
        name: given.name.clone(),
        endpoint,
        unit,
        every: duration(&given.every, DEFAULT_EVERY)?,
        timeout: duration(&given.timeout, DEFAULT_TIMEOUT)?,
        status: given.status.clone(),
        writes_singly: given.write_singly,
        inputs,
        outputs,
    })
}

impl ModuleEntry {
    fn endpoint(&self) -> Result<Endpoint, &'static str> {
        let device = match (&self.tcp, &self.rtu) {
            (None, Some(device)) => device.clone(),
            (Some(place), None) if (self.baud, &self.parity, self.stop_bits) == (None, &None, None) => {
                return tcp_endpoint(place);
            }
            (Some(_), None) => return Err("`baud`, `parity` and `stop_bits` are for a module with `rtu`"),
            _ => return Err("a module needs either tcp = \"HOST:PORT\" or rtu = \"DEVICE\""),
        };
        let parity = match self.parity.as_deref() {
            None | Some("none") => Parity::None,
            Some("even") => Parity::Even,
            Some("odd") => Parity::Odd,
            Some(_) => return Err("`parity` is \"none\", \"even\" or \"odd\""),
        };
        let stop_bits = StopBits::try_from(self.stop_bits.unwrap_or(1)).or(Err("`stop_bits` is 1 or 2"))?;
        let baud = Some(self.baud.unwrap_or(DEFAULT_BAUD)).filter(|&baud| baud > 0).ok_or("`baud` cannot be 0")?;
        Ok(Endpoint::Rtu(Serial { device, baud, parity, stop_bits }))
    }
}

impl PointEntry {
    fn points(&self) -> Result<Vec<Point>, &'static str> {
        let place = parse_place(&self.at).ok_or("`at` is a location, such as \"%IW0\" or \"%QX0.3\"")?;
        let tables = [Table::Coil, Table::Discrete, Table::Input, Table::Holding].into_iter();
        let given = tables.zip([self.coil, self.discrete, self.input, self.holding]);
        let mut given = given.filter_map(|(table, address)| Some((table, usize::from(address?))));
        let (Some((table, address)), None) = (given.next(), given.next()) else {
            return Err("give one of `coil`, `discrete`, `input` and `holding`");
        };
        let Self { bit, swap_words, swap_bytes, .. } = *self;
        match (table.holds_bits(), place.width == Width::Bit, bit) {
            (true, false, _) => return Err("a coil or a discrete input goes with a bit location, such as %IX0.0"),
            (true, _, _) if bit.is_some() || swap_words || swap_bytes => return Err("that option is for registers"),
            (false, true, None | Some(16..)) => return Err("a bit location in a register needs `bit`, from 0 to 15"),
            (false, false, Some(_)) => return Err("`bit` goes with a bit location, such as %IX0.0"),
            (false, true, _) if swap_bytes => {
                return Err("`bit` counts in the register as it is, with no `swap_bytes`");
            }
            _ => {}
        }
        let count = Some(self.count.unwrap_or(1).into()).filter(|&count| count > 0).ok_or("`count` cannot be 0")?;
        let all =
            std::iter::successors(Some(Point { place, table, address, bit, swap_words, swap_bytes }), Point::next);
        let points: Vec<_> = all.take(count).take_while(|point| point.addresses().end <= 1 << 16).collect();
        if points.len() == count { Ok(points) } else { Err("this runs past the last address") }
    }
}

fn tcp_endpoint(place: &str) -> Result<Endpoint, &'static str> {
    match format!("tcp://{}", place.trim_start_matches("tcp://")).parse() {
        Ok(Address::Tcp(place)) => Ok(Endpoint::Tcp(place)),
        _ => Err("`tcp` is HOST:PORT, and the usual port is 502"),
    }
}

fn duration(text: &Option<Spanned<String>>, default: Duration) -> Result<Duration, Mistake> {
    let Some(text) = text else { return Ok(default) };
    let has_unit = text.get_ref().ends_with(char::is_alphabetic);
    let nanoseconds = takt_symbols::time::parse_duration(text.get_ref()).and_then(|length| length.try_into().ok());
    let range = Duration::from_millis(1)..=LONGEST_DURATION;
    let length = nanoseconds.map(Duration::from_nanos).filter(|length| has_unit && range.contains(length));
    length.ok_or_else(|| at(text)("give a duration from \"1ms\" to \"1h\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mistakes_are_located() {
        let module = |rest: &str| format!("[[module]]\nname = 'a'\nrtu = 'COM3'\n{rest}");
        for (text, expected) in [
            (module("raed = []"), "io.toml:4:1: unknown field `raed`"),
            (module(""), "io.toml:1:1: a module needs something"),
            (module("read = [{ at = 'IW0', input = 0 }]"), "io.toml:4:9: `at` is a location"),
            (module("read = [{ at = '%IW0', input = 0, coil = 0 }]"), "io.toml:4:9: give one of"),
            (module("read = [{ at = '%IW0', coil = 0 }]"), "io.toml:4:9: a coil or a discrete input goes"),
            (module("read = [{ at = '%IX0.0', input = 0 }]"), "io.toml:4:9: a bit location in a register"),
            (module("read = [{ at = '%QW0', input = 0 }]"), "io.toml:4:9: what is read goes"),
            (module("read = [{ at = '%ID0', input = 65535 }]"), "io.toml:4:9: this runs past"),
            (
                module("read = [{ at = '%IW0', input = 0, count = 2 },\n{ at = '%IW1', input = 9 }]"),
                "io.toml:5:1: %IW1",
            ),
            (module("write = [{ at = '%QD0', holding = 0 },\n{ at = '%QW0', holding = 1 }]"), "io.toml:5:1: holding"),
            (module("write = [{ at = '%QW0', input = 0 }]"), "io.toml:4:10: only a `coil`"),
            (module("every = '0ms'\nread = [{ at = '%IW0', input = 0 }]"), "io.toml:4:9: give a duration"),
            ("lan_address = 3\n[[peer]]\naddress = 3\ntcp = 'localhost:1'".into(), "io.toml:2:1: two controllers"),
            ("version = 2".into(), "io.toml:1:11: this takt reads only version 1"),
        ] {
            let error = RemoteIo::parse("io.toml", &text).unwrap_err().to_string();
            assert!(error.starts_with(expected), "{text}\ngives {error}");
        }
    }
}
