//! The Modbus client: over TCP to a second soft PLC, and over RTU to a module on a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serialport::{SerialPort, TTYPort};

use super::{FLOATS, Plc};
use crate::support::{Sandbox, wait_until};

/// The level follows half of the valve's opening, with a lag.
const PLANT: &str = "PROGRAM plant
VAR valve AT %MD0 : REAL; level AT %MD1 : REAL; pump AT %QX0.0 : BOOL; END_VAR
level := level + (SEL(pump, 0.0, valve) / 2.0 - level) * 0.02;
END_PROGRAM";

const REGULATOR: &str = "PROGRAM main
VAR level AT %ID0 : REAL; valve AT %QD0 : REAL; pump AT %QX0.0 : BOOL := TRUE; setpoint AT %MD0 : REAL; END_VAR
VAR online : BOOL; scans : DINT; END_VAR
FBD
  scans := scans + 1;
  pi : UL.PI_Regul(Inp := level, Ref := setpoint, Kp := 0.5, Ki := 0.06, Imin := 0.0, Imax := 100.0);
  valve := pi.Out;
END_FBD
END_PROGRAM";

fn close_the_loop(sandbox: &Sandbox) -> (Plc<'_>, Plc<'_>) {
    sandbox.write("plant.st", PLANT);
    sandbox.write("regulator.fbd", REGULATOR);
    let plant = Plc::serve(sandbox, "plant.st --cycle 2ms");
    let modules = format!(
        "[[module]]\nname = 'tank'\ntcp = '{}'\nevery = '5ms'\ntimeout = '1s'\nstatus = 'online'
        read = [{{ at = '%ID0', holding = 2050 }}]
        write = [{{ at = '%QD0', holding = 2048 }}, {{ at = '%QX0.0', coil = 0 }}]",
        plant.modbus
    );
    sandbox.write("io.toml", modules);
    let regulator = Plc::serve(sandbox, "regulator.fbd --io io.toml");
    regulator.write(FLOATS, 2048, "30");
    (plant, regulator)
}

fn settles(plant: &Plc, valve: f64, level: f64) {
    wait_until("the plant settles", || {
        let found = plant.read(FLOATS, 2048, 2);
        (found[0] - valve).abs() < 0.5 && (found[1] - level).abs() < 0.2
    });
}

#[test]
fn a_loop_closes_through_a_second_soft_plc_and_ends_with_safe_outputs() {
    let sandbox = Sandbox::new();
    let (plant, regulator) = close_the_loop(&sandbox);
    settles(&plant, 60.0, 30.0);

    regulator.takt("stop").ok();
    plant.wait_for("valve pump", &["0.0", "FALSE"]);
    regulator.takt("start").ok();
    regulator.write(FLOATS, 2048, "12");
    settles(&plant, 24.0, 12.0);

    regulator.end("TERM");
    assert_eq!(plant.values("valve pump"), ["0.0", "FALSE"]);
}

#[test]
fn a_silent_module_clears_its_status_and_is_retried_while_the_scan_goes_on() {
    let sandbox = Sandbox::new();
    let (plant, regulator) = close_the_loop(&sandbox);
    wait_until("the level rises", || regulator.numbers::<1>("level")[0] > 1.0);
    plant.signal("STOP");
    regulator.wait_for_log("no reply came in time", 1);
    regulator.wait_for("online", &["FALSE"]);
    let [scans, level] = regulator.numbers("scans level");
    wait_until("it scans on", || regulator.numbers::<1>("scans")[0] > scans + 10.0);
    assert!(level > 1.0, "inputs hold their last values");

    plant.signal("CONT");
    regulator.wait_for("online", &["TRUE"]);
    settles(&plant, 60.0, 30.0);
    drop(plant);
    regulator.wait_for("online", &["FALSE"]);
    assert!(regulator.end("INT").contains("could not be made safe"));
}

#[test]
fn mistakes_in_the_file_keep_it_from_starting() {
    let sandbox = Sandbox::with("a.fbd", REGULATOR);
    let module = "[[module]]\nname = 'a'\nrtu = 'no-such-device'\nread = [{ at = '%ID0', input = 0 }]\n";
    for (line, message) in [
        ("speed = 9600", "io.toml:5:1: unknown field `speed`"),
        ("status = 'onlien'", "the status of module `a`"),
        ("status = 'scans'", "`scans` is not a BOOL variable"),
    ] {
        sandbox.write("io.toml", format!("{module}{line}"));
        sandbox.takt("serve a.fbd --io io.toml").ends(2, &[message]);
    }
}

/// Unit 7 on a serial line, written apart from the client. Its input and holding registers are the same.
#[derive(Default)]
struct SerialModule {
    registers: Mutex<[u16; 16]>,
    garbles: AtomicBool,
}

fn crc(bytes: &[u8]) -> [u8; 2] {
    let shift = |crc: u16, _| (crc >> 1) ^ (0xA001 * (crc & 1));
    bytes.iter().fold(0xFFFF, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), shift)).to_le_bytes()
}

impl SerialModule {
    /// Until the other end is closed.
    fn serve(&self, mut line: TTYPort) -> std::io::Result<()> {
        line.set_timeout(Duration::from_secs(120))?;
        loop {
            let mut frame = vec![0; 8];
            line.read_exact(&mut frame)?;
            if frame[1] == 16 {
                frame.resize(9 + usize::from(frame[6]), 0);
                line.read_exact(&mut frame[8..])?;
            }
            let (request, sum) = frame.split_last_chunk().unwrap();
            if request[0] == 7 && crc(request) == *sum {
                let mut reply = self.answer(request).unwrap_or(vec![7, request[1] | 0x80, 2]);
                reply.extend(crc(&reply));
                reply[3] ^= u8::from(self.garbles.load(Relaxed));
                line.write_all(&reply)?;
            }
        }
    }

    fn answer(&self, request: &[u8]) -> Option<Vec<u8>> {
        let word = |at: usize| u16::from_be_bytes([request[at], request[at + 1]]);
        let mut registers = self.registers.lock().unwrap();
        let span = registers.get_mut(word(2).into()..)?.get_mut(..word(4).into())?;
        if request[1] == 16 {
            span.iter_mut().enumerate().for_each(|(index, register)| *register = word(7 + 2 * index));
            return Some(request[..6].into());
        }
        let data = span.iter().flat_map(|register| register.to_be_bytes());
        Some([7, request[1], 2 * span.len() as u8].into_iter().chain(data).collect())
    }
}

#[test]
fn rtu_carries_values_of_every_width() {
    let source = "PROGRAM main
        VAR w AT %IW0 : INT; d AT %ID0 : REAL; l AT %IL0 : LWORD; b AT %IB0 : BYTE; x AT %IX0.0 : BOOL; y AT %IX0.1 : BOOL; END_VAR
        VAR q AT %QD0 : DINT := 16#01020304; relay AT %QX0.0 : BOOL := TRUE; good AT %IX9.0 : BOOL; absent, wrong : BOOL := TRUE; END_VAR
        END_PROGRAM";
    let (near, far) = TTYPort::pair().unwrap();
    let module = |name: &str, unit: u8, timeout: &str| {
        let device = far.name().unwrap();
        format!(
            "[[module]]\nname = '{name}'\nstatus = '{name}'\nrtu = '{device}'\nunit = {unit}\ntimeout = '{timeout}'\n"
        )
    };
    let modules = [
        &module("%IX9.0", 7, "2s"),
        "read = [{ at = '%IW0', input = 0 }, { at = '%ID0', input = 1, swap_words = true }, { at = '%IL0', input = 3 },
            { at = '%IB0', holding = 7 }, { at = '%IX0.0', holding = 7, bit = 8, count = 2 }]
        write = [{ at = '%QD0', holding = 10, swap_bytes = true }, { at = '%QX0.0', holding = 12, bit = 2 }]\n",
        &module("absent", 8, "20ms"),
        "read = [{ at = '%IW1', input = 0 }]\n",
        &module("wrong", 7, "2s"),
        "read = [{ at = '%IW2', input = 99 }]\n",
    ];
    let sandbox = Sandbox::with("a.st", source);
    sandbox.write("io.toml", modules.concat());
    let module = Arc::new(SerialModule::default());
    module.registers.lock().unwrap()[..8].copy_from_slice(&[0xFFFE, 0, 0x3FC0, 0, 1, 0, 2, 0x0233]);
    let served = module.clone();
    std::thread::spawn(move || served.serve(near));

    let plc = Plc::serve(&sandbox, "a.st --io io.toml");
    plc.wait_for(
        "good absent wrong w d l b x y",
        &["TRUE", "FALSE", "FALSE", "-2", "1.5", "4294967298", "51", "FALSE", "TRUE"],
    );
    wait_until("the outputs arrive", || module.registers.lock().unwrap()[10..13] == [0x0201, 0x0403, 4]);
    plc.wait_for_log("reading input register 99: exception 2", 1);
    plc.wait_for_log("has %IW1, which the program does not use", 1);

    module.garbles.store(true, Relaxed);
    plc.wait_for("good w", &["FALSE", "-2"]);
    module.garbles.store(false, Relaxed);
    plc.wait_for("good", &["TRUE"]);
    plc.end("TERM");
    assert_eq!(module.registers.lock().unwrap()[10..13], [0; 3]);
}
