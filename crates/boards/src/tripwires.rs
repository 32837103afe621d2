//! Halts a board in the middle of its writes, through QEMU's debugger port.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::path::Path;

use crate::Result;
use crate::emulator::PATIENCE;

/// Words of memory, each of which halts the processor the first time that it is about to be written.
pub struct Tripwires(BufReader<UnixStream>);

impl Tripwires {
    pub(crate) fn lay(debugger: &Path, addresses: impl IntoIterator<Item = u32>) -> Result<Self> {
        // Connecting halts the processor.
        let stream = UnixStream::connect(debugger)?;
        stream.set_read_timeout(Some(PATIENCE))?;
        let mut wires = Self(BufReader::new(stream));
        let requests: Vec<String> = addresses.into_iter().map(|address| format!("Z2,{address:x},4")).collect();
        for some in requests.chunks(64) {
            some.iter().try_for_each(|request| wires.send(request))?;
            some.iter().try_for_each(|_| wires.receive("OK").map(drop))?;
        }
        wires.send("c")?;
        Ok(wires)
    }

    /// Returns with the processor halted just before it writes the `count`th of the words.
    pub fn halt_at(&mut self, count: usize) -> Result<()> {
        for tripped in 1..=count {
            let address = self.receive("watch:")?;
            if tripped < count {
                self.send(&format!("z2,{},4", address.trim_end_matches(';')))?;
                self.receive("OK")?;
                self.send("c")?;
            }
        }
        Ok(())
    }

    fn send(&mut self, packet: &str) -> Result<()> {
        let checksum = packet.bytes().fold(0, u8::wrapping_add);
        Ok(self.0.get_mut().write_all(format!("${packet}#{checksum:02x}").as_bytes())?)
    }

    /// Waits for a packet that holds `mark`, and gives what follows that.
    fn receive(&mut self, mark: &str) -> Result<String> {
        for packet in (&mut self.0).split(b'#') {
            if let Some((_, rest)) = String::from_utf8(packet?)?.split_once(mark) {
                return Ok(rest.into());
            }
        }
        Err("QEMU has ended".into())
    }
}
