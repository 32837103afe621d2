//! The part of the process image that the hardware blocks reach by channel number.

use bytemuck::{Pod, Zeroable};
use core::mem::offset_of;
use takt_base::{Area, Elementary, Width};

const CONTACTS: usize = 32;
const INPUTS: usize = 9;
const ANALOG_OUTPUTS: usize = 4;

/// The channels. Channel `n` is element `n - 1` of its table.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Channels {
    /// `%IX0.0` to `%IX3.7`, each 0 or 1.
    pub discrete_inputs: [u8; CONTACTS],
    /// `%ID1` to `%ID9`, in percent of the sensor's span.
    pub analog_inputs: [f32; INPUTS],
    /// `%ID11` to `%ID19`: free-running counts of the pulses on the discrete inputs.
    pub pulse_counts: [i32; INPUTS],
    /// `%ID21` to `%ID29`: the rates of those pulses, in hertz.
    pub pulse_rates: [f32; INPUTS],
    /// `%QX0.0` to `%QX3.7`, each 0 or 1.
    pub discrete_outputs: [u8; CONTACTS],
    /// `%QD1` to `%QD4`, in percent of the output's span.
    pub analog_outputs: [f32; ANALOG_OUTPUTS],
}

/// One channel as a location of the process image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channel {
    pub area: Area,
    pub width: Width,
    pub ty: Elementary,
    /// Where it is in the program's memory.
    pub address: u32,
    numbers: [u32; 2],
}

/// A run of channels at consecutive locations.
struct Table {
    area: Area,
    ty: Elementary,
    first: u32,
    count: usize,
    offset: usize,
}

const TABLES: [Table; 6] = {
    use {Area::*, Elementary::*};
    [
        Table { area: Input, ty: Bool, first: 0, count: CONTACTS, offset: offset_of!(Channels, discrete_inputs) },
        Table { area: Input, ty: Real, first: 1, count: INPUTS, offset: offset_of!(Channels, analog_inputs) },
        Table { area: Input, ty: Dint, first: 11, count: INPUTS, offset: offset_of!(Channels, pulse_counts) },
        Table { area: Input, ty: Real, first: 21, count: INPUTS, offset: offset_of!(Channels, pulse_rates) },
        Table { area: Output, ty: Bool, first: 0, count: CONTACTS, offset: offset_of!(Channels, discrete_outputs) },
        Table { area: Output, ty: Real, first: 1, count: ANALOG_OUTPUTS, offset: offset_of!(Channels, analog_outputs) },
    ]
};

impl Channel {
    /// Every channel, in order of address.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLES.iter().flat_map(|table| (0..table.count as u32).map(|index| table.channel(index)))
    }

    /// The channel at a location, if there is one: `%QX0.3` is `(Output, Bit, &[0, 3])`.
    pub fn at(area: Area, width: Width, numbers: &[u32]) -> Option<Self> {
        Self::all().find(|channel| channel.area == area && channel.width == width && channel.numbers() == numbers)
    }

    /// The dotted numbers of its location.
    pub fn numbers(&self) -> &[u32] {
        if self.width == Width::Bit { &self.numbers } else { &self.numbers[..1] }
    }
}

impl Table {
    fn channel(&self, index: u32) -> Channel {
        let (width, numbers) = match self.ty {
            Elementary::Bool => (Width::Bit, [index / 8, index % 8]),
            _ => (Width::Double, [self.first + index, 0]),
        };
        let address = Channels::ADDRESS + self.offset as u32 + index * self.ty.size();
        Channel { area: self.area, width, ty: self.ty, address, numbers }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn place(area: Area, width: Width, numbers: &[u32]) -> Option<(Elementary, usize)> {
        Channel::at(area, width, numbers).map(|channel| (channel.ty, (channel.address - Channels::ADDRESS) as usize))
    }

    #[test]
    fn locations_name_their_channels() {
        use {Area::*, Elementary::*, Width::*};
        assert_eq!(place(Input, Bit, &[1, 0]), Some((Bool, offset_of!(Channels, discrete_inputs) + 8)));
        assert_eq!(place(Input, Double, &[1]), Some((Real, offset_of!(Channels, analog_inputs))));
        assert_eq!(place(Input, Double, &[13]), Some((Dint, offset_of!(Channels, pulse_counts) + 8)));
        assert_eq!(place(Input, Double, &[29]), Some((Real, offset_of!(Channels, pulse_rates) + 32)));
        assert_eq!(place(Output, Bit, &[3, 7]), Some((Bool, offset_of!(Channels, discrete_outputs) + 31)));
        assert_eq!(place(Output, Double, &[4]), Some((Real, offset_of!(Channels, analog_outputs) + 12)));
        for numbers in [&[0][..], &[10], &[30], &[1, 0]] {
            assert_eq!(place(Input, Double, numbers), None);
        }
        assert_eq!(place(Output, Bit, &[4, 0]), None);
    }

    #[test]
    fn the_channels_fill_the_area_exactly() {
        let end = Channel::all().fold(Channels::ADDRESS, |next, channel| {
            assert_eq!(channel.address, next);
            next + channel.ty.size()
        });
        assert_eq!((end - Channels::ADDRESS) as usize, size_of::<Channels>());
    }
}
