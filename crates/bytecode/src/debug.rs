//! The last section of an unstripped image: the symbols, and where in the source each piece of code comes from.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};
use takt_base::Fault;
use takt_symbols::{SiteId, Symbols};

use crate::image::Section;
use crate::{Flaw, Image, Refusal};

/// The section's first byte. The rest is `Symbols` and a `CodeMap` in postcard, deflated.
const VERSION: u8 = 1;

/// The most that this many bytes may inflate to, so that a small image cannot exhaust a host's memory.
fn most_inflated(deflated: &[u8]) -> usize {
    deflated.len().saturating_mul(16).saturating_add(4 << 20)
}

/// Each list is in the order of its offsets into the code.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CodeMap {
    /// The last byte of each instruction that can fault.
    pub faults: Vec<(u32, SiteId)>,
    /// The first instruction of each statement.
    pub lines: Vec<(u32, SiteId)>,
    /// The `Function` instruction of each function, and its name.
    pub functions: Vec<(u32, String)>,
}

/// What an unstripped image tells of its source. Every type, address and site in it has been checked.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Debug {
    pub symbols: Symbols,
    pub map: CodeMap,
}

impl Debug {
    /// The section that holds these.
    pub fn encode(symbols: &Symbols, map: &CodeMap) -> Vec<u8> {
        let plain = serialise(&(symbols, map));
        let mut deflated = miniz_oxide::deflate::compress_to_vec(&plain, 1);
        if plain.len() > most_inflated(&deflated) {
            deflated = miniz_oxide::deflate::compress_to_vec(&plain, 0);
        }
        [&[VERSION], deflated.as_slice()].concat()
    }

    /// For [`Contents::names`](crate::Contents::names). Comments and the names of files have no part in it.
    pub fn hash_names(symbols: &Symbols) -> u32 {
        crate::checksum(&serialise(&(&symbols.types, &symbols.roots, &symbols.locations, symbols.charset)))
    }

    /// Where in the source the interpreter's fault arose.
    pub fn site(&self, fault: &Fault) -> Option<SiteId> {
        let found = self.map.faults.binary_search_by_key(&fault.at, |&(at, _)| at);
        found.ok().map(|found| self.map.faults[found].1)
    }

    fn decode(deflated: &[u8], reach: u32) -> Option<Self> {
        let plain = miniz_oxide::inflate::decompress_to_vec_with_limit(deflated, most_inflated(deflated)).ok()?;
        let (symbols, map): (Symbols, CodeMap) = postcard::from_bytes(&plain).ok()?;
        symbols.validate(reach).ok()?;
        let is_sound = |list: &[(u32, SiteId)]| {
            list.is_sorted_by_key(|(at, _)| at) && list.iter().all(|(_, site)| (site.0 as usize) < symbols.sites.len())
        };
        (is_sound(&map.faults) && is_sound(&map.lines)).then_some(Self { symbols, map })
    }
}

fn serialise(data: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(data).expect("postcard can write any plain data to a vector")
}

impl Image<'_> {
    /// `None` if the image is stripped.
    pub fn debug(&self) -> Result<Option<Debug>, Refusal> {
        match self.section(Section::Debug) {
            [] => Ok(None),
            [VERSION, deflated @ ..] => Debug::decode(deflated, self.reach()).map(Some).ok_or(Flaw::Symbols.at(0)),
            [0, ..] => Err(Flaw::Symbols.at(0)),
            [later, ..] => Err(Refusal::LaterFormat { version: (*later).into() }),
        }
    }
}
