//! The link's server. A connection's thread does the framing, the signing and the verifying of images, and the
//! controller carries out each request between two scans.

use std::io::{self, ErrorKind, Read};

use takt_link::{
    Key, MAX_FRAME, Nonce, Purpose, Refusal, Reply, Request, Resource, Service, Session, Status, payload_room,
};

use crate::board::{self, Wiring};
use crate::listen::{Admission, Connection, Listener};
use crate::plc::Context;
use crate::scan::Core;
use crate::store::CAPACITY;
use crate::{Error, LinkOptions, Program};

const MOST_CLIENTS: usize = 16;

pub(crate) fn serve(listener: Listener, options: LinkOptions, context: Context) -> Result<(), Error> {
    let admission = Admission { service: "the link", most_clients: MOST_CLIENTS, allowed: Vec::new() };
    listener.serve(admission, context.events.clone(), move |connection| {
        Proxy { context: &context, key: options.key.as_ref(), transfer: None, has_served: false }.talk(connection)
    })
}

pub(crate) fn random<const SIZE: usize>() -> Option<[u8; SIZE]> {
    let mut bytes = [0; SIZE];
    getrandom::fill(&mut bytes).ok().map(|()| bytes)
}

/// Stands for the controller in one connection's session.
struct Proxy<'a> {
    context: &'a Context,
    key: Option<&'a Key>,
    transfer: Option<Transfer>,
    /// Whether the last bytes completed a request.
    has_served: bool,
}

struct Transfer {
    client: u32,
    cycle_us: Option<u64>,
    is_deploy: bool,
    image: Vec<u8>,
}

/// One request on its way through the scan thread, with all that it needs and all that it leaves to be freed.
struct Errand {
    client: u32,
    request: Vec<u8>,
    payload: Vec<u8>,
    /// Those of the reply, for which it has room.
    bytes: Vec<u8>,
    program: Option<Result<Program, Refusal>>,
    wiring: Option<Wiring>,
}

impl Proxy<'_> {
    fn talk(&mut self, mut connection: Connection) -> io::Result<()> {
        let (mut session, mut buffer) = (Session::<MAX_FRAME>::new(), [0; MAX_FRAME]);
        loop {
            let count = match connection.read(&mut buffer) {
                Ok(0) => return Ok(()),
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                read => read?,
            };
            for &byte in &buffer[..count] {
                session.receive(byte, self);
                connection.send(session.unsent())?;
                session.mark_sent(session.unsent().len());
            }
            if std::mem::take(&mut self.has_served) {
                connection.note_request();
            }
        }
    }

    fn errand(&mut self, client: u32, request: Request) -> Result<Errand, Refusal> {
        let mut encoded = vec![0; MAX_FRAME];
        let length = postcard::to_slice(&request, &mut encoded).or(Err(Refusal::Unsupported))?.len();
        encoded.truncate(length);
        let finished = self.transfer.as_mut().filter(|_| request == Request::Finish);
        let is_deploy = finished.as_ref().is_some_and(|transfer| transfer.is_deploy);
        let program = finished.map(|transfer| load(std::mem::take(&mut transfer.image), transfer.cycle_us));
        let wiring = program.iter().flatten().filter(|_| is_deploy).map(|program| self.context.wire(program)).next();
        let (payload, bytes) = (vec![0; payload_room(MAX_FRAME)], Vec::with_capacity(MAX_FRAME));
        Ok(Errand { client, request: encoded, payload, bytes, program, wiring })
    }

    /// Keeps step with a request that the controller has carried out.
    fn follow(&mut self, client: u32, request: Request) {
        let note = |text: &str| self.context.events.note(text.into());
        match (request, &mut self.transfer) {
            (Request::Begin { purpose, .. }, transfer) => {
                let cycle_us = if let Purpose::Deploy { cycle_us } = purpose { cycle_us } else { None };
                *transfer =
                    Some(Transfer { client, cycle_us, is_deploy: purpose != Purpose::Trial, image: Vec::new() });
            }
            (Request::Append { bytes }, Some(transfer)) => transfer.image.extend_from_slice(bytes),
            (Request::Finish, Some(Transfer { is_deploy: true, .. })) => {
                note("a client has deployed an image, which runs on the interpreter");
            }
            (Request::Start, _) => note("a client has started the program"),
            (Request::Stop, _) => note("a client has stopped the program"),
            _ => {}
        }
    }
}

impl Service for Proxy<'_> {
    fn key(&self) -> Option<&Key> {
        self.key
    }

    fn challenge(&mut self) -> Option<Nonce> {
        random()
    }

    fn execute<'r>(&mut self, client: u32, request: Request<'_>, payload: &'r mut [u8]) -> Reply<'r> {
        self.has_served = true;
        let done = self.errand(client, request).and_then(|mut errand| {
            // There is no result once the soft PLC is ending, and then it holds no program.
            self.context.scanner.call(move |core| (errand.run(core), errand)).ok_or(Refusal::Empty)
        });
        let (reply, errand) = match done {
            Ok(done) => done,
            Err(refusal) => return Reply::Refused(refusal),
        };
        if reply == Reply::Done {
            self.follow(client, request);
        }
        let Some(bytes) = payload.get_mut(..errand.bytes.len()) else { return Reply::Refused(Refusal::OutOfRange) };
        bytes.copy_from_slice(&errand.bytes);
        with_bytes(reply, bytes)
    }
}

impl Drop for Proxy<'_> {
    /// A client that goes away leaves no transfer or trial open.
    fn drop(&mut self) {
        if let Some(Transfer { client, .. }) = self.transfer {
            self.execute(client, Request::End, &mut []);
        }
    }
}

impl Errand {
    /// The reply's bytes are left in `bytes`.
    fn run(&mut self, core: &mut Core) -> Reply<'static> {
        let Ok(request) = postcard::from_bytes(&self.request) else { return Reply::Refused(Refusal::Unsupported) };
        core.controller.store().staged = self.program.take();
        let reply = core.controller.execute(self.client, request, &mut self.payload);
        let store = core.controller.store();
        self.program = store.staged.take().or(store.retired.take().map(Ok));
        match request {
            Request::Write { .. } => core.publish(),
            Request::Start | Request::Stop | Request::Finish => self.wiring = core.settle(self.wiring.take()),
            _ => {}
        }
        self.bytes.extend_from_slice(bytes_of(reply));
        with_bytes(reply, &[])
    }
}

fn load(image: Vec<u8>, cycle_us: Option<u64>) -> Result<Program, Refusal> {
    let (needed, available) = (takt_controller::open_image(&image)?.ram(), CAPACITY.memory);
    if needed > available {
        return Err(Refusal::TooLarge { resource: Resource::Memory, needed, available });
    }
    Program::interpreted(image, cycle_us).or(Err(Refusal::Invalid))
}

fn bytes_of(reply: Reply<'_>) -> &[u8] {
    match reply {
        Reply::Bytes(bytes) | Reply::Scanned { rows: bytes, .. } => bytes,
        Reply::Done | Reply::Refused(_) | Reply::Status(_) => &[],
    }
}

/// The same reply, with its bytes taken from elsewhere.
fn with_bytes<'b>(reply: Reply, bytes: &'b [u8]) -> Reply<'b> {
    match reply {
        Reply::Done => Reply::Done,
        Reply::Refused(refusal) => Reply::Refused(refusal),
        Reply::Bytes(_) => Reply::Bytes(bytes),
        Reply::Scanned { scans, busy_us, fault, .. } => Reply::Scanned { scans, busy_us, fault, rows: bytes },
        Reply::Status(Status { uptime_us, state, program, figures, capacity, trouble, .. }) => {
            Reply::Status(Status { board: board::NAME, uptime_us, state, program, figures, capacity, trouble })
        }
    }
}
