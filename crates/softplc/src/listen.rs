//! Accepting TCP connections, within bounds. Each gets a thread.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use crate::event::Events;
use crate::{Error, Network};

/// A client that keeps being turned away must not fill the log.
const COMPLAINT_INTERVAL: Duration = Duration::from_secs(60);
/// After the system has run out of something, such as descriptors.
const ACCEPT_RETRY: Duration = Duration::from_millis(50);

pub(crate) struct Listener {
    socket: TcpListener,
    pub address: SocketAddr,
    idle_timeout: Duration,
}

/// Whom a listener lets in.
pub(crate) struct Admission {
    pub service: &'static str,
    pub most_clients: usize,
    /// If it is empty, all are allowed.
    pub allowed: Vec<Network>,
}

impl Admission {
    fn objection(&self, peer: SocketAddr, clients: usize) -> Option<String> {
        if !self.allowed.is_empty() && !self.allowed.iter().any(|network| network.contains(peer.ip())) {
            return Some("it is not on the allow list".into());
        }
        (clients >= self.most_clients).then(|| format!("the limit of {} clients is reached", self.most_clients))
    }
}

impl Listener {
    pub fn bind(address: SocketAddr, idle_timeout: Duration) -> Result<Self, Error> {
        let bound = TcpListener::bind(address).and_then(|socket| Ok((socket.local_addr()?, socket)));
        let (address, socket) = bound.map_err(|cause| Error::cannot(format_args!("listen on {address}"), &cause))?;
        Ok(Self { socket, address, idle_timeout })
    }

    /// An error from `talk` ends that connection and concerns nobody else.
    pub fn serve(
        self,
        admission: Admission,
        events: Events,
        talk: impl Fn(Connection) -> io::Result<()> + Send + Sync + 'static,
    ) -> Result<(), Error> {
        let (talk, service) = (Arc::new(talk), admission.service);
        let mut last_complaint: Option<Instant> = None;
        let mut accept = move || loop {
            let Ok((stream, peer)) = self.socket.accept() else {
                thread::sleep(ACCEPT_RETRY);
                continue;
            };
            // Each client's thread holds one reference.
            let objection = admission.objection(peer, Arc::strong_count(&talk) - 1).or_else(|| {
                let (talk, idle_timeout) = (talk.clone(), self.idle_timeout);
                let started = crate::spawn(service, move || Connection::new(stream, idle_timeout).and_then(&*talk));
                started.err().map(|error| error.to_string())
            });
            if let Some(objection) = objection
                && last_complaint.is_none_or(|last| last.elapsed() >= COMPLAINT_INTERVAL)
            {
                last_complaint = Some(Instant::now());
                events.warn(format!("{service} turned {} away: {objection}", peer.ip()));
            }
        };
        crate::spawn::<()>(service, move || {
            give_way_to_scans();
            accept()
        })
        .map(drop)
    }
}

/// Linux shares the processors out by thread, so busy clients would take the scan's share with their numbers. This
/// lowers the priority of the calling thread and of those that it starts, which needs no privilege.
fn give_way_to_scans() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}

/// A stream whose reads fail once the client has been idle for too long. Only a whole request counts as activity, so
/// a trickle of bytes cannot hold a place.
pub(crate) struct Connection {
    stream: TcpStream,
    idle_timeout: Duration,
    last_request: Instant,
}

impl Connection {
    fn new(stream: TcpStream, idle_timeout: Duration) -> io::Result<Self> {
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(idle_timeout))?;
        Ok(Self { stream, idle_timeout, last_request: Instant::now() })
    }

    pub fn note_request(&mut self) {
        self.last_request = Instant::now();
    }

    pub fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stream.write_all(bytes)
    }
}

impl Read for Connection {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.idle_timeout.checked_sub(self.last_request.elapsed()).ok_or(ErrorKind::TimedOut)?;
        self.stream.set_read_timeout(Some(left))?;
        self.stream.read(buffer)
    }
}
