//! How late the soft PLC's scans start, beside a bare timer loop that runs at the same time, under the same load.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::{Bench, Row};

const CYCLE: Duration = Duration::from_millis(1);
const WARM_UP: Duration = Duration::from_secs(1);
const LENGTH: Duration = Duration::from_secs(9);
const BUSY_CLIENTS: usize = 32;
const REGISTERS: usize = 100;
/// Each client's round is nine of these reads and then this write.
const READ: [u8; 12] = [0, 0, 0, 0, 0, 6, 1, 3, 0, 0, 0, REGISTERS as u8];
const WRITE: [u8; 12] = [0, 0, 0, 0, 0, 6, 1, 6, 4, 0, 0, 1];

/// Lateness is in microseconds: the median, then the 99th percentile.
struct Run {
    bare: [f64; 2],
    plc: [f64; 2],
    requests_per_second: f64,
    megabytes: [f64; 2],
}

pub(super) fn run(bench: &Bench) -> Result<Vec<Row>> {
    fs::write(bench.scratch("jitter.st"), program())?;
    println!("lateness of a 1 ms cycle, in microseconds");
    println!(
        "{:>8} {:>12} {:>9} {:>12} {:>9} {:>11} {:>8}",
        "clients", "bare median", "bare 99%", "takt median", "takt 99%", "requests/s", "MB"
    );
    let mut rows = Vec::new();
    for (load, clients) in [("idle", 0), ("32 busy clients", BUSY_CLIENTS)] {
        let Run { bare, plc, requests_per_second, megabytes } = measure(bench, clients)?;
        println!(
            "{clients:8} {:12} {:9} {:12} {:9} {requests_per_second:11.0} {:8.1}",
            bare[0], bare[1], plc[0], plc[1], megabytes[1]
        );
        for (index, figure) in ["median", "99th percentile"].into_iter().enumerate() {
            rows.push(Row::new(
                format!("soft PLC, {load}: {figure} lateness / bare loop"),
                plc[index] / bare[index].max(1.0),
                2.0,
            ));
        }
        rows.push(Row::new(
            format!("soft PLC, {load}: memory at the end / after 1 s"),
            megabytes[1] / megabytes[0],
            1.05,
        ));
    }
    Ok(rows)
}

/// It changes every register that the clients read, and a retained value, in every scan.
fn program() -> String {
    let outputs: String = (0..REGISTERS).map(|n| format!("q{n} AT %QW{n} : INT; ")).collect();
    let body: String = (0..REGISTERS).map(|n| format!("q{n} := q{n} + gain + {n}; ")).collect();
    format!(
        "PROGRAM main VAR gain AT %MW0 : INT; {outputs} END_VAR VAR RETAIN scans : DINT; END_VAR
        scans := scans + 1; {body} END_PROGRAM"
    )
}

/// A process that does not outlive an error here.
struct Served(Child);

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn measure(bench: &Bench, clients: usize) -> Result<Run> {
    let serve = "serve jitter.st --cycle 1ms --modbus 0 --state jitter-state";
    let mut served = Served(bench.takt(serve).stdout(Stdio::piped()).spawn()?);
    let mut lines = BufReader::new(served.0.stdout.take().context("no pipe")?).lines().map_while(Result::ok);
    let mut line = |label: &str| {
        let found = lines.find_map(|line| line.strip_prefix(label).map(String::from));
        found.with_context(|| format!("takt serve did not print `{label}`"))
    };
    let (address, process, is_over) = (line("modbus: ")?, served.0.id(), AtomicBool::new(false));
    // It handles signals from here on.
    line("running")?;

    let mut lateness = Vec::with_capacity((WARM_UP + LENGTH).div_duration_f64(CYCLE) as usize);
    let (early, late, ended, requests) = thread::scope(|scope| {
        let clients: Vec<_> = (0..clients).map(|_| scope.spawn(|| keep_busy(&address, &is_over))).collect();
        bare_loop(WARM_UP, &mut lateness);
        let early = resident_megabytes(process);
        bare_loop(LENGTH, &mut lateness);
        let late = resident_megabytes(process);
        is_over.store(true, Relaxed);
        let requests: Result<u64> =
            clients.into_iter().map(|client| client.join().ok().context("a client died")?).sum();
        (early, late, Command::new("sh").arg("-c").arg(format!("kill {process}")).status(), requests)
    });
    ensure!(ended?.success(), "cannot end takt serve");
    let summary = line("lateness: ")?;
    let figures: Vec<f64> = summary.split(' ').filter_map(|word| word.parse().ok()).collect();
    lateness.sort_unstable();
    Ok(Run {
        bare: [50, 99].map(|percent| lateness[(lateness.len() * percent).div_ceil(100) - 1].as_micros() as f64),
        plc: *figures.first_chunk().with_context(|| format!("cannot read `{summary}`"))?,
        requests_per_second: requests? as f64 / (WARM_UP + LENGTH).as_secs_f64(),
        megabytes: [early?, late?],
    })
}

/// Sleeps to absolute deadlines and does nothing else. Like the controller, it drops those that it has missed.
fn bare_loop(length: Duration, lateness: &mut Vec<Duration>) {
    let start = Instant::now();
    let mut deadline = start + CYCLE;
    while deadline < start + length {
        thread::sleep(deadline.saturating_duration_since(Instant::now()));
        let late = deadline.elapsed();
        lateness.push(late);
        deadline += CYCLE * (1 + late.div_duration_f64(CYCLE) as u32);
    }
}

/// Makes each request as soon as the last is answered, and counts them.
fn keep_busy(address: &str, is_over: &AtomicBool) -> Result<u64> {
    let mut stream = TcpStream::connect(address)?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(Duration::from_secs(10)))?;
    let (mut requests, mut reply) = (0, [0; 9 + 2 * REGISTERS]);
    while !is_over.load(Relaxed) {
        requests += 1;
        let (request, length) = if requests % 10 == 0 { (WRITE, WRITE.len()) } else { (READ, reply.len()) };
        stream.write_all(&request)?;
        stream.read_exact(&mut reply[..length])?;
        ensure!(reply[7] == request[7], "the server refused a request");
    }
    Ok(requests)
}

fn resident_megabytes(process: u32) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next());
    Ok(kilobytes.context("the process has ended")?.parse::<f64>()? * 1024.0 / 1e6)
}
