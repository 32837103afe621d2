//! Source text, in any encoding, through the whole compiler and the interpreter.
#![no_main]

use takt_fuzz::Worker;

thread_local!(static WORKER: Worker = Worker::new(compile));

libfuzzer_sys::fuzz_target!(|data: &[u8]| WORKER.with(|worker| worker.run(data)));

fn compile(data: &[u8]) {
    if let Ok(text) = takt_text::decode(data, None) {
        takt_fuzz::compile_and_scan(text);
    }
}
