use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use ipnet::IpNet;
use takt_link::Key;

use crate::{Error, RemoteIo};

pub struct Options {
    pub link: Option<LinkOptions>,
    pub modbus: Option<ModbusOptions>,
    /// A connection that completes no request for this long is closed.
    pub idle_timeout: Duration,
    /// The folder for retained values.
    pub state: Option<PathBuf>,
    pub remote_io: RemoteIo,
}

pub struct LinkOptions {
    pub(crate) address: SocketAddr,
    pub(crate) key: Option<Key>,
}

impl LinkOptions {
    /// The link can replace the program, so without a key it serves this computer alone.
    pub fn new(address: SocketAddr, key: Option<Key>) -> Result<Self, Error> {
        if key.is_none() && !is_loopback(address) {
            return Err(Error(format!(
                "the link needs a key to listen on {address}, which is not a loopback address: \
                 whoever reaches it could replace the program"
            )));
        }
        Ok(Self { address, key })
    }
}

pub struct ModbusOptions {
    pub address: SocketAddr,
    pub read_only: bool,
    /// Where clients may be. If it is empty, anywhere.
    pub allowed: Vec<Network>,
    pub most_clients: usize,
}

impl ModbusOptions {
    /// What the user must be told, if other computers can reach the server.
    pub fn exposure(&self) -> Option<String> {
        let who = if self.allowed.is_empty() { "whoever reaches" } else { "any allowed address that reaches" };
        let what = if self.read_only { "read the process image" } else { "read the process image, and write to it" };
        (!is_loopback(self.address)).then(|| format!("Modbus has no authentication: {who} {} can {what}", self.address))
    }
}

fn is_loopback(address: SocketAddr) -> bool {
    address.ip().to_canonical().is_loopback()
}

/// One address, or a range such as `192.168.1.0/24`.
#[derive(Clone, Copy, Debug)]
pub struct Network(IpNet);

impl Network {
    pub(crate) fn contains(self, address: IpAddr) -> bool {
        // A socket that serves both families shows an IPv4 client in IPv6 form.
        self.0.contains(&address) || self.0.contains(&address.to_canonical())
    }
}

impl FromStr for Network {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let network = text.parse().or_else(|_| text.parse::<IpAddr>().map(IpNet::from));
        network.map(Self).or(Err("give an address such as 192.168.1.5, or a range such as 192.168.1.0/24"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_link_leaves_loopback_only_with_a_key() {
        let accepts = |address: &str, key| LinkOptions::new(address.parse().unwrap(), key).is_ok();
        for near in ["127.0.0.1:1", "127.3.2.1:1", "[::1]:1", "[::ffff:127.0.0.1]:1"] {
            assert!(accepts(near, None), "{near}");
        }
        for far in ["0.0.0.0:1", "[::]:1", "192.0.2.1:1", "[::ffff:192.0.2.1]:1"] {
            assert!(!accepts(far, None) && accepts(far, Some(Key([1; 32]))), "{far}");
        }
    }

    #[test]
    fn networks_hold_their_addresses_in_either_form() {
        let holds =
            |network: &str, address: &str| network.parse::<Network>().unwrap().contains(address.parse().unwrap());
        assert!(holds("192.0.2.0/24", "192.0.2.77") && holds("192.0.2.0/24", "::ffff:192.0.2.77"));
        assert!(holds("192.0.2.7", "192.0.2.7") && !holds("192.0.2.7", "192.0.2.8"));
        assert!("192.0.2.0/33".parse::<Network>().is_err());
    }
}
