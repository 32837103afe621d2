//! Sizes and instruction counts, which are the same on every run.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use crate::{Emulator, Firmware, Machine, Result, c_compiler, install_packages, output_of, root};

/// In bytes.
pub const MINIMAL_FLASH_BUDGET: u32 = 24 * 1024;
pub const MINIMAL_RAM_BUDGET: u32 = 1024;
pub const FULL_FLASH_BUDGET: u32 = 128 * 1024;

/// Every firmware's stack starts its RAM.
pub const RAM_START: u32 = 0x2000_0000;
/// As in the minimal firmware's source and memory map.
const MINIMAL_IMAGE: u32 = 0x2_0000;
const MINIMAL_STACK: u32 = 1024;
const MINIMAL_MEMORY: u32 = 32 * 1024;

/// The MPS2's counter runs at 25 MHz.
const INSTRUCTIONS_PER_TICK: u64 = 40;

/// In bytes.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub flash: u32,
    pub ram: u32,
}

/// A program's flash, and the RAM of its statics.
pub fn size_of_program(elf: &Path) -> Result<Size> {
    c_compiler()?;
    let table = output_of(Command::new("arm-none-eabi-size").arg(elf))?;
    let numbers: Vec<u32> = table.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let &[text, data, bss, ..] = &numbers[..] else { return Err(format!("cannot read these sizes: {table}").into()) };
    Ok(Size { flash: text + data, ram: data + bss })
}

/// The minimal firmware's flash, and its RAM beyond the program's own: its statics, and the deepest that its stack
/// goes while it verifies `image` and runs it for a second.
pub fn size_of_minimal(image: &Path) -> Result<Size> {
    const PAINT: u8 = 0xC5;
    let (elf, paint) = (Firmware::Minimal.build(false)?, tempfile::NamedTempFile::new()?);
    fs::write(&paint, [PAINT; MINIMAL_STACK as usize])?;
    let machine = Machine::mps2(&elf, None)?.with_file(image, MINIMAL_IMAGE).with_file(paint.path(), RAM_START);
    let mut board = Emulator::on_tcp(machine)?;
    let give_up_at = Instant::now() + Duration::from_secs(120);
    // The program's memory follows the stack, and starts with its clock.
    while board.read_word(RAM_START + MINIMAL_STACK)? < 1_000_000 {
        if Instant::now() > give_up_at {
            return Err("the minimal firmware does not scan: it refused the image, or its stack overflowed".into());
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    let untouched = board.read(RAM_START, MINIMAL_STACK)?.iter().take_while(|&&byte| byte == PAINT).count() as u32;
    let Size { flash, ram } = size_of_program(&elf)?;
    Ok(Size { flash, ram: ram - MINIMAL_MEMORY + MINIMAL_STACK - untouched })
}

/// Runs a workload's C twin on Cortex-M3, and gives the instructions that its scans took and its checksum.
pub fn count_c_twin(source: &Path, scans: u32) -> Result<(u64, i32)> {
    install_packages(&["libnewlib-arm-none-eabi"])?;
    let (scratch, example) = (tempfile::tempdir()?, root().join("crates/ffi/example"));
    let (object, elf) = (scratch.path().join("twin.o"), scratch.path().join("twin.elf"));
    let renamed = ["-O2", "-ffp-contract=off", "-Dmain=twin_main", "-Dprintf=twin_printf", "-c", "-o"];
    output_of(c_compiler()?.args(renamed).arg(&object).arg(source))?;
    let run = |scans: u32| -> Result<(u64, i32)> {
        let mut gcc = c_compiler()?;
        gcc.args(["-O2", "-Wall", "-Werror", "-nostartfiles", "--specs=nano.specs", "-Wl,--gc-sections"]);
        gcc.args(["-I.", "-Tmps2.ld", "board.c", &format!("-DSCANS=\"{scans}\"")]);
        gcc.arg(root().join("crates/boards/twin.c")).arg(&object).args(["-lm", "-o"]).arg(&elf);
        output_of(gcc.current_dir(&example))?;
        let printed = Emulator::printout(Machine::mps2(&elf, None)?.counting_instructions())?;
        let [ticks, checksum] = &printed[..] else { return Err(format!("the twin printed {printed:?}").into()) };
        Ok((ticks.parse::<u64>()? * INSTRUCTIONS_PER_TICK, checksum.parse()?))
    };
    let ((start_up, _), (total, checksum)) = (run(0)?, run(scans)?);
    Ok((total - start_up, checksum))
}
