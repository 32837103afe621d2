//! The modules' values as the scan thread holds them, between a line's thread and the program.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::{Point, RemoteIo};
use crate::Build;

/// Where one module's points lie in one build's memory. A location that the build lacks has no bytes.
pub(crate) struct Binding {
    inputs: Vec<Range<usize>>,
    outputs: Vec<Range<usize>>,
    status: Option<usize>,
}

impl Binding {
    pub fn all(remote_io: &RemoteIo, build: &Build, mut complain: impl FnMut(String)) -> Vec<Self> {
        let addresses: HashMap<_, _> = build.locations.iter().map(|(place, address)| (place, *address)).collect();
        let bytes = |point: &Point| {
            addresses.get(&point.place).map_or(0..0, |&start| start..start + point.place.width.size() as usize)
        };
        let mut bindings = Vec::new();
        for module in &remote_io.modules {
            let mut lacking = module.inputs.iter().chain(&module.outputs).filter(|point| bytes(point).is_empty());
            if let Some(first) = lacking.next() {
                let more = Some(lacking.count()).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
                let (name, more) = (&module.name, more.unwrap_or_default());
                complain(format!("module `{name}` has {}{more}, which the program does not use", first.place));
            }
            bindings.push(Self {
                inputs: module.inputs.iter().map(bytes).collect(),
                outputs: module.outputs.iter().map(bytes).collect(),
                status: module.status_address(build).map_err(&mut complain).ok().flatten(),
            });
        }
        bindings
    }
}

/// Counts the times that the outputs were made safe, which the lines pass on without waiting for their next round.
#[derive(Clone, Default)]
pub(crate) struct Alarm(Arc<AtomicU32>);

impl Alarm {
    pub(super) fn count(&self) -> u32 {
        self.0.load(Relaxed)
    }
}

pub(crate) struct Latches {
    pub(super) modules: Vec<Latch>,
    alarm: Alarm,
}

/// A value for each point.
pub(super) struct Latch {
    /// From the last round that succeeded; empty before the first.
    pub inputs: Vec<u64>,
    /// From the last whole scan, or zeros.
    pub outputs: Vec<u64>,
    pub answers: bool,
}

impl Latches {
    pub fn new(remote_io: &RemoteIo) -> Self {
        let latch = |outputs| Latch { inputs: Vec::new(), outputs: vec![0; outputs], answers: false };
        let modules = remote_io.modules.iter().map(|module| latch(module.outputs.len())).collect();
        Self { modules, alarm: Alarm::default() }
    }

    pub fn alarm(&self) -> Alarm {
        self.alarm.clone()
    }

    pub fn give_inputs(&self, bindings: &[Binding], memory: &mut [u8]) {
        for (latch, binding) in self.modules.iter().zip(bindings) {
            for (value, bytes) in latch.inputs.iter().zip(&binding.inputs) {
                memory[bytes.clone()].copy_from_slice(&value.to_le_bytes()[..bytes.len()]);
            }
            if let Some(status) = binding.status {
                memory[status] = latch.answers.into();
            }
        }
    }

    pub fn take_outputs(&mut self, bindings: &[Binding], memory: &[u8]) {
        for (latch, binding) in self.modules.iter_mut().zip(bindings) {
            for (value, bytes) in latch.outputs.iter_mut().zip(&binding.outputs) {
                *value = memory[bytes.clone()].iter().rfold(0, |value, &byte| value << 8 | u64::from(byte));
            }
        }
    }

    pub fn clear_outputs(&mut self) {
        self.modules.iter_mut().for_each(|latch| latch.outputs.fill(0));
        self.alarm.0.fetch_add(1, Relaxed);
    }
}
