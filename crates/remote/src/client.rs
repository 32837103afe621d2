use takt_link::{Key, List, Patch, ProgramInfo, Purpose, Reply, Request, Span, Status};

use crate::channel::{Channel, encode};
use crate::{Address, Error, Line, Trial};

/// The most bytes that a span takes in a list.
const SPAN_SIZE: usize = 10;

/// A session with a controller.
pub struct Client {
    pub(crate) channel: Channel,
}

/// A controller's status, and its board's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub board: String,
    /// Its `board` is empty.
    pub status: Status<'static>,
}

/// Bytes to store in a program's memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Write {
    pub address: u32,
    /// The bits of each byte to store.
    pub mask: u8,
    pub bytes: Vec<u8>,
}

impl Write {
    pub(crate) fn patch(&self) -> Patch<'_> {
        Patch { address: self.address, mask: self.mask, bytes: &self.bytes }
    }
}

impl Client {
    /// `baud` matters only for a serial device.
    pub fn connect(address: &Address, baud: u32, key: Option<Key>) -> Result<Self, Error> {
        Self::over(address.open(baud).map_err(Error::Connect)?, key)
    }

    pub fn over(line: Box<dyn Line>, key: Option<Key>) -> Result<Self, Error> {
        Ok(Self { channel: Channel::open(line, key)? })
    }

    pub fn status(&mut self) -> Result<Report, Error> {
        self.channel.call(Request::Status, |reply| {
            let Reply::Status(Status { board, uptime_us, state, program, figures, capacity, trouble }) = reply else {
                return None;
            };
            let status = Status { board: "", uptime_us, state, program, figures, capacity, trouble };
            Some(Report { board: board.replace(char::is_control, "?"), status })
        })
    }

    pub fn start(&mut self) -> Result<(), Error> {
        self.channel.command(Request::Start)
    }

    pub fn stop(&mut self) -> Result<(), Error> {
        self.channel.command(Request::Stop)
    }

    /// Microseconds since 1970 in local time. A controller with a calendar of its own takes no notice.
    pub fn set_calendar(&mut self, calendar_us: u64) -> Result<(), Error> {
        self.channel.command(Request::SetCalendar { calendar_us })
    }

    /// Stores the image and starts it. `progress` is told how many bytes have been sent.
    pub fn deploy(&mut self, image: &[u8], cycle_us: Option<u64>, progress: impl FnMut(usize)) -> Result<(), Error> {
        self.transfer(image, Purpose::Deploy { cycle_us }, progress)
    }

    /// Loads the image beside the stored one, to be scanned on request.
    pub fn trial(mut self, image: &[u8]) -> Result<Trial, Error> {
        self.transfer(image, Purpose::Trial, drop)?;
        Ok(Trial::new(self))
    }

    fn transfer(&mut self, image: &[u8], purpose: Purpose, mut progress: impl FnMut(usize)) -> Result<(), Error> {
        self.channel.command(Request::Begin { length: u32::try_from(image.len()).unwrap_or(u32::MAX), purpose })?;
        let mut sent = 0;
        for bytes in image.chunks(self.channel.room()) {
            self.channel.command(Request::Append { bytes })?;
            sent += bytes.len();
            progress(sent);
        }
        self.channel.command(Request::Finish)
    }

    /// Reads the stored image back. `progress` is told how many bytes have come.
    pub fn read_image(&mut self, program: &ProgramInfo, mut progress: impl FnMut(usize)) -> Result<Vec<u8>, Error> {
        let mut image = Vec::new();
        for span in pieces(Span { start: 0, length: program.image_size }, self.channel.room()) {
            self.channel.fetch(
                Request::ReadImage { identity: program.identity, span },
                span.length as usize,
                &mut image,
            )?;
            progress(image.len());
        }
        Ok(image)
    }

    /// The bytes of the spans, one after another. Those that fit in one message are from one scan, and a span is
    /// split only if it does not fit in a message of its own.
    pub fn read(&mut self, identity: u64, spans: &[Span]) -> Result<Vec<u8>, Error> {
        self.read_with(spans, |spans| Request::Read { identity, spans })
    }

    pub(crate) fn read_with(
        &mut self,
        spans: &[Span],
        request: impl Fn(List<Span>) -> Request,
    ) -> Result<Vec<u8>, Error> {
        let room = self.channel.room();
        let mut waiting = spans.iter().flat_map(|&span| pieces(span, room)).peekable();
        let mut bytes = Vec::new();
        while waiting.peek().is_some() {
            let (mut list, mut length) = (Vec::new(), 0);
            while list.len() + SPAN_SIZE <= room
                && let Some(span) = waiting.next_if(|span| length + span.length as usize <= room)
            {
                list.extend(encode([span]));
                length += span.length as usize;
            }
            self.channel.fetch(request(List::new(&list)), length, &mut bytes)?;
        }
        Ok(bytes)
    }

    /// Makes all of the writes between the same two scans, or none.
    pub fn write(&mut self, identity: u64, writes: &[Write]) -> Result<(), Error> {
        let patches = encode(writes.iter().map(Write::patch));
        self.channel.command(Request::Write { identity, patches: List::new(&patches) })
    }
}

fn pieces(span: Span, longest: usize) -> impl Iterator<Item = Span> {
    let end = span.range().end;
    span.range()
        .step_by(longest)
        .map(move |start| Span { start: start as u32, length: longest.min(end - start) as u32 })
}
