//! The ranges that outlive a loss of power, keyed so that they also outlive an edit of the program.

use takt_base::folded;

use crate::variable::element_count;
use crate::{Kind, Member, Role, Symbols, Variable};

/// One retained range. A stored value belongs to the range with the same key and size, in any build.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Retained {
    /// In full, with its program's name.
    pub name: String,
    pub address: u32,
    pub size: u32,
    /// A hash of the name and the layout of the type. It is stored, so the way to compute it never changes.
    pub key: u64,
}

/// 64-bit FNV-1a, which is the same in every release, unlike the standard library's hashers.
#[derive(Clone, Copy)]
struct Digest(u64);

impl Digest {
    const EMPTY: Self = Self(0xCBF2_9CE4_8422_2325);

    fn number(self, number: u64) -> Self {
        Self(
            number
                .to_le_bytes()
                .iter()
                .fold(self.0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)),
        )
    }

    fn name(self, name: &str) -> Self {
        folded(name).fold(self, |digest, c| digest.number(c.into())).number(0)
    }

    fn members(self, members: &[Member], shapes: &[Shape]) -> Self {
        members.iter().fold(self, |digest, member| {
            digest.name(&member.name).number(member.offset.into()).number(shapes[member.ty.0 as usize].digest)
        })
    }
}

/// What is known of a type from all that it holds.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// Equal for types whose bytes mean the same.
    pub digest: u64,
    pub holds_pointer: bool,
    /// Whether a part of it is a parameter, a constant or at an address of its own.
    pub irregular: bool,
    holds_retained: bool,
}

impl Symbols {
    /// The shape of each type.
    pub(crate) fn shapes(&self) -> Vec<Shape> {
        let mut shapes: Vec<Shape> = Vec::with_capacity(self.types.len());
        for ty in &self.types {
            let mut shape =
                Shape { digest: 0, holds_pointer: ty.kind == Kind::Pointer, irregular: false, holds_retained: false };
            let start = Digest::EMPTY.number(ty.size.into());
            let digest = match &ty.kind {
                Kind::Elementary(base) => start.name(base.name()),
                Kind::Subrange { base, low, high } => start.name(base.name()).number(*low as u64).number(*high as u64),
                Kind::Enumeration { base, values } => values
                    .iter()
                    .fold(start.name(base.name()), |digest, (name, value)| digest.name(name).number(*value as u64)),
                Kind::Text { wide, .. } => start.name(if *wide { "WSTRING" } else { "STRING" }),
                Kind::Pointer => start.name(&ty.name),
                Kind::Stopwatch => start.name("TIMER"),
                Kind::Array { bounds, element } => {
                    shape = shapes[element.0 as usize];
                    let of_element = start.number(shape.digest);
                    bounds.iter().fold(of_element, |digest, &(low, high)| digest.number(low as u64).number(high as u64))
                }
                Kind::Block { library: Some(number), .. } => start.name("LIBRARY").number((*number).into()),
                kind => start.members(kind.members(), &shapes),
            };
            for member in ty.kind.members() {
                let inner = shapes[member.ty.0 as usize];
                shape.holds_pointer |= inner.holds_pointer;
                shape.irregular |=
                    inner.irregular || member.parameter || member.absolute || member.role == Role::Constant;
                shape.holds_retained |= inner.holds_retained || member.retain;
            }
            shapes.push(Shape { digest: digest.0, ..shape });
        }
        shapes
    }

    /// The retained ranges, in order of address. Structures and users' blocks are split into their members, so that
    /// adding a member keeps the others; an array or a library block is one range.
    pub fn retained(&self) -> Vec<Retained> {
        let shapes = self.shapes();
        let layout = Digest::EMPTY.members(&self.roots, &shapes).0;
        let mut search = Search { symbols: self, shapes, layout, found: Vec::new() };
        for root in &self.roots {
            search.visit(self.root(root), root.retain);
        }
        search.found.sort_by_key(|range| range.address);
        // Several variables can be declared at one location.
        search.found.dedup_by_key(|range| (range.address, range.size));
        search.found
    }
}

struct Search<'a> {
    symbols: &'a Symbols,
    shapes: Vec<Shape>,
    /// A digest of where every variable is.
    layout: u64,
    found: Vec<Retained>,
}

impl Search<'_> {
    fn visit(&mut self, variable: Variable, retain: bool) {
        let (symbols, shape) = (self.symbols, self.shapes[variable.ty.0 as usize]);
        if variable.constant || !(retain || shape.holds_retained) {
            return;
        }
        match symbols.kind(&variable) {
            Kind::Structure(members) | Kind::Program(members) | Kind::Block { members, library: None } => {
                for member in members.iter().filter(|member| member.role != Role::InOut) {
                    self.visit(symbols.member(&variable, member), retain || member.retain);
                }
            }
            Kind::Array { bounds, element } if !retain => {
                for position in 0..element_count(bounds) {
                    self.visit(symbols.element(&variable, bounds, *element, position), false);
                }
            }
            _ if retain && variable.size > 0 => {
                // A stored address is right only while every variable stays where it was.
                let layout = if shape.holds_pointer { self.layout } else { 0 };
                let key = Digest::EMPTY.name(&variable.name).number(shape.digest).number(layout).0;
                self.found.push(Retained { name: variable.name, address: variable.address, size: variable.size, key });
            }
            _ => {}
        }
    }
}
