//! Variables that are declared `AT` a location.

use takt_base::{Elementary, Width};
use takt_library::mik::{Channel, Channels};
use takt_syntax::ast;

use super::Origin;
use crate::checker::{Checker, Frame};
use crate::limits::MAX_LOCATED_ELEMENTS;
use crate::names::{Declaration, Storage};
use crate::problem::{Problem, spell_location};
use crate::tree::{Location, Role, TypeId};

impl Checker<'_> {
    pub(super) fn locate(&mut self, declaration: &Declaration, at: &ast::Location, ty: TypeId) -> Option<Location> {
        let is_lasting = matches!(declaration.storage, Storage::Member(_) | Storage::Global(_));
        if !is_lasting || matches!(declaration.role, Role::InOut | Role::Constant) {
            self.report(at.span, Problem::MisplacedLocation {});
            return None;
        }
        self.location_for(at, ty)
    }

    /// The location, if it is a whole one that can hold the type, or the first element of it.
    pub fn location_for(&mut self, at: &ast::Location, ty: TypeId) -> Option<Location> {
        if at.address.is_empty() || ty == TypeId::ERROR {
            return None;
        }
        if let Some(hint) = self.misfit(at, ty) {
            self.report(at.span, Problem::LocationDoesNotFit { location: spell_location(at), ty, hint });
            return None;
        }
        let location = Location { area: at.area, width: at.width, path: at.address.to_vec() };
        for (cell, element) in self.project.locations_from(&location, ty) {
            self.declared.locations.entry(cell).or_insert(element);
        }
        self.declared.located.push((at.clone(), location.clone(), ty));
        Some(location)
    }

    /// What to do instead, if the type cannot stand there.
    fn misfit(&self, at: &ast::Location, ty: TypeId) -> Option<String> {
        let (element, count) = self.project.flattened(ty);
        let width = self.project.scalar(element).and_then(|scalar| match scalar {
            Elementary::Bool => Some(Width::Bit).filter(|_| element == ty),
            _ => Width::ALL[1..].iter().copied().find(|width| width.size() == scalar.size()),
        });
        let first = at.address.last().map_or(0, |&number| u64::from(number));
        Some(match width {
            None => {
                "a location holds one elementary value, and bits make no array; give each part a location of its own"
                    .into()
            }
            Some(width) if width != at.width => {
                format!("it needs a `%{}{}` location", at.area.letter(), width.letter())
            }
            _ if count > MAX_LOCATED_ELEMENTS => format!("a located array has at most {MAX_LOCATED_ELEMENTS} elements"),
            _ if first + count > 1 << 32 => "its elements run past the last location".into(),
            _ => return None,
        })
    }

    /// What a location holds if it is a channel of the Mik blocks in use.
    pub fn channel_type(&self, location: &Location) -> Option<Elementary> {
        let channel = Channel::at(location.area, location.width, &location.path)?;
        let uses_channels =
            |origin: &Origin| matches!(origin, Origin::Library(block) if block.shared_end >= Channels::END);
        self.declared.origins.iter().any(uses_channels).then_some(channel.ty)
    }

    /// Holds the located variables against the channels, once it is known which blocks are in use.
    pub fn check_channels(&mut self) {
        self.frame = Frame::default();
        for (at, first, ty) in std::mem::take(&mut self.declared.located) {
            let channels: Vec<_> = self.project.locations_from(&first, ty).map(|it| self.channel_type(&it.0)).collect();
            let Some(&channel) = channels.iter().flatten().next() else { continue };
            let (location, element) = (spell_location(&at), self.project.flattened(ty).0);
            if channels.contains(&None) {
                let hint = "only a part of it would lie on the channels of the Mik blocks; move it".into();
                self.report(at.span, Problem::LocationDoesNotFit { location, ty, hint });
            } else if self.project.scalar(element).is_some_and(|it| it.is_real() != channel.is_real()) {
                self.report(at.span, Problem::ChannelDiffers { location, ty: element, channel: TypeId::of(channel) });
            }
        }
    }
}
