use std::io::{self, BufWriter, Write};

use takt_base::Elementary;
use takt_symbols::{Symbols, Variable};
use vcd::{IdCode, TimescaleUnit, Value, VarType};

use super::{BUFFER_SIZE, Trace};

pub(super) struct Vcd<W: Write> {
    writer: vcd::Writer<BufWriter<W>>,
    waves: Vec<Wave>,
}

struct Wave {
    id: IdCode,
    ty: VarType,
    bits: u32,
    last: Option<String>,
}

impl<W: Write> Vcd<W> {
    pub(super) fn start(symbols: &Symbols, watched: &[Variable], out: W) -> io::Result<Self> {
        let mut writer = vcd::Writer::new(BufWriter::with_capacity(BUFFER_SIZE, out));
        writer.timescale(1, TimescaleUnit::US)?;
        writer.add_module("takt")?;
        let mut waves = Vec::new();
        for variable in watched {
            let (ty, bits) = match symbols.kind(variable).base() {
                Some(Elementary::Bool) => (VarType::Wire, 1),
                Some(Elementary::Real | Elementary::Lreal | Elementary::Ltime) => (VarType::Real, 64),
                Some(base) if base.is_integer() || base == Elementary::Time => {
                    (if base.is_signed() { VarType::Integer } else { VarType::Reg }, 8 * base.size())
                }
                _ => (VarType::String, 1),
            };
            waves.push(Wave { id: writer.add_var(ty, bits, &reference(&variable.name), None)?, ty, bits, last: None });
        }
        writer.upscope()?;
        writer.enddefinitions()?;
        Ok(Self { writer, waves })
    }
}

impl<W: Write> Trace for Vcd<W> {
    fn row(&mut self, _: u64, elapsed_us: u64, cells: &[String]) -> io::Result<()> {
        let mut stamp = Some(elapsed_us);
        for (wave, cell) in self.waves.iter_mut().zip(cells).filter(|(wave, cell)| wave.last.as_ref() != Some(cell)) {
            if let Some(stamp) = stamp.take() {
                self.writer.timestamp(stamp)?;
            }
            match wave.ty {
                VarType::Wire => self.writer.change_scalar(wave.id, cell == "1")?,
                VarType::Real => self.writer.change_real(wave.id, cell.parse().unwrap_or(f64::NAN))?,
                VarType::String => self.writer.change_string(wave.id, &one_word(cell))?,
                _ => {
                    let number: i128 = cell.parse().unwrap_or_default();
                    let width = (i128::BITS - number.leading_zeros()).clamp(1, wave.bits);
                    self.writer
                        .change_vector(wave.id, (0..width).rev().map(|bit| Value::from(number >> bit & 1 == 1)))?
                }
            }
            cell.clone_into(wave.last.get_or_insert_default());
        }
        Ok(())
    }

    fn finish(&mut self, end_us: u64) -> io::Result<()> {
        self.writer.timestamp(end_us)?;
        self.writer.flush()
    }
}

/// A name without spaces, which would end it, or brackets, which a viewer takes for a choice of bits.
fn reference(name: &str) -> String {
    name.split_whitespace().collect::<String>().replace('[', "(").replace(']', ")")
}

/// A string as GTKWave reads it: one word, with octal escapes.
fn one_word(text: &str) -> String {
    let escaped = |c: char| c.is_ascii() && (!c.is_ascii_graphic() || c == '\\');
    text.chars().map(|c| if escaped(c) { format!("\\{:03o}", c as u32) } else { c.to_string() }).collect()
}
