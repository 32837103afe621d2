//! Both ends of a session, back to back, with a service that only takes notes.

mod fixture;
mod sessions;

use takt_link::{Answer, Caller, Deframer, Key, MAX_FRAME, MIN_FRAME, Nonce, Reply, Request, Service, Session};

fn key(secret: &str) -> Option<Key> {
    Some(Key::from_secret(secret.as_bytes()).unwrap())
}

struct Notary {
    key: Option<Key>,
    challenges: u8,
    executed: Vec<String>,
    reply: Reply<'static>,
}

impl Service for Notary {
    fn key(&self) -> Option<&Key> {
        self.key.as_ref()
    }

    fn challenge(&mut self) -> Option<Nonce> {
        self.challenges += 1;
        Some([self.challenges; 16])
    }

    fn execute<'r>(&mut self, _: u32, request: Request<'_>, _: &'r mut [u8]) -> Reply<'r> {
        self.executed.push(format!("{request:?}"));
        self.reply
    }
}

struct Server {
    session: Session<MIN_FRAME>,
    notary: Notary,
}

impl Server {
    fn new(key: Option<Key>) -> Self {
        Self {
            session: Session::new(),
            notary: Notary { key, challenges: 0, executed: Vec::new(), reply: Reply::Done },
        }
    }

    /// What it sends back for these bytes.
    fn feed(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut sent = Vec::new();
        for &byte in bytes {
            self.session.receive(byte, &mut self.notary);
            sent.extend(self.session.unsent());
            self.session.mark_sent(usize::MAX);
        }
        sent
    }

    /// A caller that has been welcomed.
    fn greet(&mut self, key: Option<Key>, nonce: u8) -> Caller {
        let mut caller = Caller::new(key, [nonce; 16]);
        let welcome = self.feed(&hello(&caller));
        expect(&mut caller, &welcome, Answer::Welcome);
        caller
    }
}

fn hello(caller: &Caller) -> Vec<u8> {
    caller.hello(&mut [0; MAX_FRAME]).to_vec()
}

fn request(caller: &mut Caller, request: Request) -> Vec<u8> {
    caller.request(&request, &mut [0; MAX_FRAME]).unwrap().to_vec()
}

fn answers(caller: &mut Caller, bytes: &[u8]) -> Vec<String> {
    let mut incoming = Deframer::new();
    bytes.iter().filter_map(|&byte| Some(format!("{:?}", caller.receive(byte, &mut incoming)?))).collect()
}

#[track_caller]
fn expect(caller: &mut Caller, bytes: &[u8], answer: Answer) {
    assert_eq!(answers(caller, bytes), [format!("{answer:?}")]);
}
