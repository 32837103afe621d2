//! One session over one line: requests, their answers, and retries.

use std::io;
use std::time::{Duration, Instant};

use serde::Serialize;
use takt_link::{Answer, Caller, Deframer, Key, MAX_FRAME, Nonce, Reply, Request, payload_room};

use crate::{Error, Line};

const FIRST_RETRY: Duration = Duration::from_millis(500);
const LAST_RETRY: Duration = Duration::from_secs(8);
const HELLO_PATIENCE: Duration = Duration::from_secs(10);
/// A small controller answers nothing while a scan spins through its loop budget.
const REQUEST_PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Channel {
    line: Box<dyn Line>,
    caller: Caller,
    incoming: Box<Deframer<MAX_FRAME>>,
}

impl Channel {
    pub fn open(line: Box<dyn Line>, key: Option<Key>) -> Result<Self, Error> {
        let mut nonce = Nonce::default();
        getrandom::fill(&mut nonce).map_err(|error| Error::Connect(io::Error::other(error.to_string())))?;
        let mut channel = Self { line, caller: Caller::new(key, nonce), incoming: Box::default() };
        let mut wire = [0; MAX_FRAME];
        let hello = channel.caller.hello(&mut wire);
        channel.exchange(hello, HELLO_PATIENCE, |answer| match answer {
            Answer::Welcome => Ok(()),
            _ => Err(Error::Unreadable),
        })?;
        Ok(channel)
    }

    /// The bytes of image, values or lists that one message can carry.
    pub fn room(&self) -> usize {
        payload_room(self.caller.frame_size())
    }

    /// `take` gives nothing for a reply of the wrong kind.
    pub fn call<T>(&mut self, request: Request, take: impl FnOnce(Reply) -> Option<T>) -> Result<T, Error> {
        let mut wire = [0; MAX_FRAME];
        let frame = self.caller.request(&request, &mut wire).ok_or(Error::TooLong)?;
        self.exchange(frame, REQUEST_PATIENCE, |answer| match answer {
            Answer::Reply(Reply::Refused(refusal)) => Err(Error::Refused(refusal)),
            Answer::Reply(reply) => take(reply).ok_or(Error::Unreadable),
            _ => Err(Error::Unreadable),
        })
    }

    pub fn command(&mut self, request: Request) -> Result<(), Error> {
        self.call(request, |reply| (reply == Reply::Done).then_some(()))
    }

    /// Makes a request whose reply is exactly `length` bytes, and adds them to `out`.
    pub fn fetch(&mut self, request: Request, length: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        self.call(request, |reply| match reply {
            Reply::Bytes(bytes) if bytes.len() == length => {
                out.extend_from_slice(bytes);
                Some(())
            }
            _ => None,
        })
    }

    /// Sends the same frame until it is answered. The controller acts on the first copy that arrives, and only
    /// repeats its reply for the others.
    fn exchange<T>(
        &mut self,
        frame: &[u8],
        patience: Duration,
        take: impl FnOnce(Answer) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let give_up_at = Instant::now() + patience;
        let mut wait = FIRST_RETRY + self.line.transit_time(frame.len());
        let mut buffer = [0; MAX_FRAME];
        while Instant::now() < give_up_at {
            self.line.send(frame).map_err(Error::Lost)?;
            let mut retry_at = Instant::now() + wait;
            let mut heard = 0;
            while let Some(left) = retry_at.min(give_up_at).checked_duration_since(Instant::now()) {
                let count = self.line.receive(&mut buffer, left.max(Duration::from_millis(1))).map_err(Error::Lost)?;
                for &byte in &buffer[..count] {
                    match self.caller.receive(byte, &mut self.incoming) {
                        None => {}
                        Some(Answer::Rejected(rejection)) => return Err(rejection.into()),
                        Some(Answer::KeyNeeded) => return Err(Error::KeyNeeded),
                        Some(Answer::KeyUnused) => return Err(Error::KeyUnused),
                        Some(answer) => return take(answer),
                    }
                }
                // A long reply on a slow line is no reason to ask again, but endless noise is.
                heard += count;
                if count > 0 && heard <= self.caller.frame_size() {
                    retry_at = retry_at.max(Instant::now() + FIRST_RETRY);
                }
            }
            wait = (2 * wait).min(LAST_RETRY).max(wait);
        }
        Err(Error::NoAnswer(patience))
    }
}

/// The bytes of a [`takt_link::List`] of these items.
pub(crate) fn encode<T: Serialize>(items: impl IntoIterator<Item = T>) -> Vec<u8> {
    let add = |bytes, item| postcard::to_extend(&item, bytes).expect("a vector has room for any item");
    items.into_iter().fold(Vec::new(), add)
}
