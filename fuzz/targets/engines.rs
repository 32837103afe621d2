//! The input steers the generator of programs, on which the interpreter and the JIT must leave the same bits.
#![no_main]

use takt_fuzz::Worker;
use takt_generate::Dice;

thread_local!(static WORKER: Worker = Worker::new(compare));

libfuzzer_sys::fuzz_target!(|data: &[u8]| WORKER.with(|worker| worker.run(data)));

fn compare(data: &[u8]) {
    if let Err(difference) = takt_generate::try_one(&mut Dice::from_bytes(data)) {
        panic!("{difference}");
    }
}
