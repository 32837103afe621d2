//! The client over a line that loses, repeats and damages frames.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use takt_link::{Key, MIN_FRAME, Nonce, Reply, Request, Service, Session, Span};
use takt_remote::{Client, Error, Line};

#[derive(Clone, Copy)]
enum Mishap {
    None,
    RequestDamaged,
    RequestRepeated,
    ReplyHalved,
    Restart,
}

/// Keeps what is appended, and reads back the low bytes of addresses.
#[derive(Clone, Default)]
struct Sink(Arc<Mutex<Vec<u8>>>);

impl Service for Sink {
    fn key(&self) -> Option<&Key> {
        None
    }

    fn challenge(&mut self) -> Option<Nonce> {
        Some(Nonce::default())
    }

    fn execute<'r>(&mut self, _: u32, request: Request<'_>, payload: &'r mut [u8]) -> Reply<'r> {
        match request {
            Request::Append { bytes } => self.0.lock().unwrap().extend(bytes),
            Request::Read { spans, .. } => {
                let bytes: Vec<u8> =
                    spans.flat_map(|span| span.unwrap().range()).map(|address| address as u8).collect();
                payload[..bytes.len()].copy_from_slice(&bytes);
                return Reply::Bytes(&payload[..bytes.len()]);
            }
            _ => {}
        }
        Reply::Done
    }
}

struct BadLine {
    session: Session<MIN_FRAME>,
    sink: Sink,
    /// One for each frame that the client sends.
    mishaps: VecDeque<Mishap>,
    replies: VecDeque<u8>,
}

impl Line for BadLine {
    fn send(&mut self, frame: &[u8]) -> io::Result<()> {
        let (mishap, mut bytes) = (self.mishaps.pop_front().unwrap_or(Mishap::None), frame.to_vec());
        match mishap {
            Mishap::RequestDamaged => bytes[frame.len() / 2] ^= 4,
            Mishap::RequestRepeated => bytes.extend(frame),
            Mishap::Restart => self.session = Session::new(),
            Mishap::None | Mishap::ReplyHalved => {}
        }
        for byte in bytes {
            self.session.receive(byte, &mut self.sink);
            let reply = self.session.unsent();
            self.replies.extend(&reply[..reply.len() / if matches!(mishap, Mishap::ReplyHalved) { 2 } else { 1 }]);
            self.session.mark_sent(usize::MAX);
        }
        Ok(())
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        if self.replies.is_empty() {
            std::thread::sleep(timeout);
        }
        io::Read::read(&mut self.replies, &mut buffer[..7])
    }

    fn transit_time(&self, _: usize) -> Duration {
        Duration::ZERO
    }
}

fn connect(mishaps: &[Mishap]) -> (Client, Sink) {
    let sink = Sink::default();
    let mishaps = mishaps.iter().copied().collect();
    let line = BadLine { session: Session::new(), sink: sink.clone(), mishaps, replies: VecDeque::new() };
    (Client::over(Box::new(line), None).unwrap(), sink)
}

#[test]
fn every_byte_of_an_image_arrives_once() {
    use Mishap::*;
    let (mut client, sink) =
        connect(&[ReplyHalved, RequestRepeated, None, ReplyHalved, None, RequestRepeated, RequestDamaged]);
    let image: Vec<u8> = (0..1000_u32).map(|index| (index % 251) as u8).collect();
    let mut reported = Vec::new();
    client.deploy(&image, Option::None, |sent| reported.push(sent)).unwrap();
    assert_eq!(*sink.0.lock().unwrap(), image);
    assert!(reported.len() > 5 && reported.is_sorted() && reported.last() == Some(&1000));
}

#[test]
fn a_command_is_not_sent_again_to_a_controller_that_has_restarted() {
    let (mut client, _) = connect(&[Mishap::None, Mishap::ReplyHalved, Mishap::Restart]);
    assert!(matches!(client.start(), Err(Error::SessionLost)));
}

#[test]
fn a_read_of_any_size_comes_whole() {
    let (mut client, _) = connect(&[]);
    let mut spans: Vec<Span> = (0..300).map(|index| Span { start: 100_000 + 3 * index, length: 1 }).collect();
    spans.extend([Span { start: 5, length: 1000 }, Span { start: 0, length: 0 }, Span { start: 9, length: 8 }]);
    let wanted: Vec<u8> = spans.iter().flat_map(|span| span.range()).map(|address| address as u8).collect();
    assert_eq!(client.read(0, &spans).unwrap(), wanted);
}
