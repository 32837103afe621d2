use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::shell::describe;

/// What one run of a command cost. Times are in seconds.
pub struct Cost {
    pub wall: f64,
    pub cpu: f64,
    pub peak_megabytes: f64,
    pub output: String,
}

impl Cost {
    pub fn of(command: &mut Command) -> Result<Self> {
        let mut errors = tempfile::NamedTempFile::new()?;
        let began = Instant::now();
        let child = command.stdout(Stdio::piped()).stderr(errors.reopen()?).spawn();
        let mut child = child.with_context(|| format!("cannot start `{}`", describe(command)))?;
        let mut output = String::new();
        child.stdout.take().context("no pipe")?.read_to_string(&mut output)?;
        let (ended, wall) = (child.wait4()?, began.elapsed().as_secs_f64());
        ensure!(ended.status.success(), "`{}` failed:\n{}", describe(command), std::io::read_to_string(&mut errors)?);
        let cpu = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
        Ok(Self { wall, cpu, peak_megabytes: ended.rusage.maxrss as f64 / 1e6, output })
    }

    /// The least cost of each command. They take turns, so that a busy moment is unlikely to spoil all of one's runs.
    pub fn least(commands: &mut [Command], rounds: u32) -> Result<Vec<Self>> {
        let mut least: Vec<Self> = commands.iter_mut().map(Self::of).collect::<Result<_>>()?;
        for _ in 1..rounds {
            for (least, command) in least.iter_mut().zip(&mut *commands) {
                let cost = Self::of(command)?;
                ensure!(cost.output == least.output, "`{}` gave two different results", describe(command));
                least.wall = least.wall.min(cost.wall);
                least.cpu = least.cpu.min(cost.cpu);
                least.peak_megabytes = least.peak_megabytes.min(cost.peak_megabytes);
            }
        }
        Ok(least)
    }
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
