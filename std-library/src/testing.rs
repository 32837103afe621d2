//! A bench for one block, driven by pin names through the catalogue and the dispatch that programs use.

use std::{vec, vec::Vec};

use takt_base::{Clock, Elementary};

use crate::{Block, Library, Pin, PinType, block::SharedArea};

pub(crate) struct Rig {
    block: &'static Block,
    auto: Option<Elementary>,
    pins: Vec<Pin>,
    words: Vec<u64>,
    /// The time of the next call.
    pub clock: Clock,
    /// How far each call moves the clock: 10 ms unless set.
    pub cycle_us: u64,
}

impl Rig {
    /// A fresh instance of `TON` or `UL.Lim`, say. AUTO pins are REAL.
    pub fn new(name: &str) -> Self {
        Self::typed(name, Elementary::Real)
    }

    pub fn typed(name: &str, auto: Elementary) -> Self {
        let (library, name) = name.split_once('.').unwrap_or(("Standard", name));
        Self::of(Library::from_name(library).and_then(|library| library.find(name)).expect("no such block"), auto)
    }

    pub fn of(block: &'static Block, auto: Elementary) -> Self {
        let words = vec![0; (block.shared_end + block.size).div_ceil(8) as usize];
        let mut rig = Self {
            block,
            auto: Some(auto),
            pins: block.pins().collect(),
            words,
            clock: Clock::default(),
            cycle_us: 10_000,
        };
        block.write_initial(rig.instance());
        rig
    }

    pub fn cycle_ms(mut self, cycle_ms: u64) -> Self {
        self.cycle_us = cycle_ms * 1000;
        self
    }

    pub fn memory(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.words)
    }

    pub fn instance(&mut self) -> &mut [u8] {
        let (start, size) = (self.block.shared_end as usize, self.block.size as usize);
        &mut self.memory()[start..][..size]
    }

    pub fn area<A: SharedArea>(&mut self) -> &mut A {
        assert!(A::END <= self.block.shared_end, "the block does not declare this area");
        crate::block::view(&mut self.memory()[A::ADDRESS as usize..]).unwrap()
    }

    fn locate(&self, name: &str) -> (Elementary, core::ops::Range<usize>) {
        let listed = self.pins.iter().find(|pin| pin.name.matches(name)).copied();
        let pin =
            listed.or_else(|| self.block.pin(name)).unwrap_or_else(|| panic!("{} has no pin {name}", self.block.name));
        let ty = if let PinType::Fixed(ty) = pin.ty { ty } else { self.auto.unwrap() };
        let start = (self.block.shared_end + pin.offset) as usize;
        (ty, start..start + ty.size() as usize)
    }

    pub fn set_bits(&mut self, pin: &str, bits: u64) -> &mut Self {
        let (ty, bytes) = self.locate(pin);
        self.memory()[bytes].copy_from_slice(&bits.to_le_bytes()[..ty.size() as usize]);
        self
    }

    /// Takes a Boolean or a number; a TIME is in milliseconds.
    pub fn set(&mut self, pin: &str, value: impl Into<f64>) -> &mut Self {
        let value = value.into();
        let bits = match self.locate(pin).0 {
            Elementary::Real => (value as f32).to_bits().into(),
            Elementary::Lreal => value.to_bits(),
            _ => value as i128 as u64,
        };
        self.set_bits(pin, bits)
    }

    pub fn bits(&self, pin: &str) -> u64 {
        let bytes = &bytemuck::cast_slice::<_, u8>(&self.words)[self.locate(pin).1];
        bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte))
    }

    /// Any pin as a number.
    pub fn get(&self, pin: &str) -> f64 {
        let (ty, bits) = (self.locate(pin).0, self.bits(pin));
        let unused = 64 - 8 * ty.size();
        match ty {
            Elementary::Real => f32::from_bits(bits as u32).into(),
            Elementary::Lreal => f64::from_bits(bits),
            _ if ty.is_signed() => ((bits << unused) as i64 >> unused) as f64,
            _ => bits as f64,
        }
    }

    pub fn is(&self, pin: &str) -> bool {
        self.bits(pin) != 0
    }

    #[track_caller]
    pub fn assert_near(&self, pin: &str, wanted: f64, tolerance: f64) {
        let value = self.get(pin);
        assert!((value - wanted).abs() <= tolerance, "{}.{pin} is {value}, not {wanted}", self.block.name);
    }

    /// Calls the block, then moves the clock on by a cycle.
    pub fn step(&mut self) -> &mut Self {
        let (number, instance, clock) = (self.block.number_for(self.auto).unwrap(), self.block.shared_end, self.clock);
        clock.write_to(self.memory());
        crate::step(number, self.memory(), instance);
        self.clock.uptime_us = clock.uptime_us.wrapping_add(self.cycle_us);
        self.clock.calendar_us = clock.calendar_us.wrapping_add(self.cycle_us);
        self
    }

    pub fn steps(&mut self, count: usize) -> &mut Self {
        (0..count).fold(self, |rig, _| rig.step())
    }

    /// One call for each character of the waveforms, in which `1` is TRUE; gives the waveform of `output`.
    pub fn wave(&mut self, inputs: &[(&str, &str)], output: &str) -> std::string::String {
        let call = |at: usize| {
            for (pin, wave) in inputs {
                self.set(pin, wave.as_bytes()[at] == b'1');
            }
            if self.step().is(output) { '1' } else { '0' }
        };
        (0..inputs[0].1.len()).map(call).collect()
    }

    /// One call for each value of `input`; gives the values of `output`.
    pub fn response<V: Into<f64> + Copy>(&mut self, input: &str, values: &[V], output: &str) -> Vec<f64> {
        values.iter().map(|&value| self.set(input, value).step().get(output)).collect()
    }
}
