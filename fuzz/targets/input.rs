//! What other programs export: PLCopen XML through the whole compiler, and anything else as an input table.
#![no_main]

use std::sync::LazyLock;
use std::sync::atomic::AtomicBool;

use takt_base::Clock;
use takt_fuzz::Worker;
use takt_sim::{Script, Table, Timing};
use takt_symbols::Symbols;

/// The variables that the seeds name, and one of each other kind.
const PROGRAM: &str = "
    TYPE Mode : (idle, busy := 5); Point : STRUCT x : INT; y : LREAL; END_STRUCT END_TYPE
    PROGRAM main VAR
        уровень : REAL; door_open : BOOL; delay : TIME; text : STRING;
        a : SINT; b : ULINT; c : CHAR; d : DATE; e : Mode; f : LREAL; g : ARRAY[-1..1, 0..1] OF Point; h : TOD;
        i AT %IW0 : INT; k : DT; l : LTIME; m : LDT; n : DINT; r : INT(1..9); s : WSTRING(3); t : TIMER; u : TON; w : WORD;
    END_VAR END_PROGRAM";
const CYCLE_US: u64 = 500_000;

static SYMBOLS: LazyLock<Symbols> = LazyLock::new(|| takt_fuzz::compile_and_scan(PROGRAM.into()).unwrap());

thread_local!(static WORKER: Worker = Worker::new(read));

libfuzzer_sys::fuzz_target!(|data: &[u8]| WORKER.with(|worker| worker.run(data)));

fn read(data: &[u8]) {
    match takt_text::decode(data, None) {
        Ok(text) if takt_plcopen::is_xml(&text) => drop(takt_fuzz::compile_and_scan(text)),
        Ok(text) => Table::read(&text, &SYMBOLS, CYCLE_US).into_iter().for_each(play),
        Err(_) => {}
    }
}

/// Sets the table's first values, and shows them as a trace would.
fn play(table: Table) {
    let timing = Timing { cycle_us: CYCLE_US, scans: table.scans.min(20), start: Clock::default() };
    let interrupt = AtomicBool::new(false);
    let mut script = Script::new(timing, Vec::new(), table, &interrupt);
    for scan in 0..timing.scans {
        let uptime_us = script.begin(scan).unwrap().uptime_us;
        for (variable, setting) in script.writes() {
            let mut bytes = vec![0; variable.size as usize];
            setting.apply(&mut bytes, uptime_us);
            SYMBOLS.push_cell(&mut String::new(), variable, &bytes, uptime_us);
        }
    }
}
