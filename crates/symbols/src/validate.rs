//! Checking symbols that came from a file or a link.

use takt_base::{FIRST_ADDRESS, Stopwatch};

use crate::variable::element_count;
use crate::{Error, Kind, Member, Symbols, Type, TypeId};

/// Walks over a type recurse, so its depth must suit any thread's stack.
const MAX_DEPTH: u32 = 512;

/// How far a walk over a type goes.
#[derive(Clone, Copy, Default)]
struct Extent {
    depth: u32,
    parts: u64,
}

impl Symbols {
    /// Checks that every method is safe to call, and that every variable lies in data that ends at `reach`.
    pub fn validate(&self, reach: u32) -> Result<(), Error> {
        self.problem(reach).map_err(|problem| Error(format!("the table of names is damaged: {problem}")))
    }

    fn problem(&self, reach: u32) -> Result<(), &'static str> {
        // Empty and overlapping members could otherwise make a small table stand for endlessly many variables.
        let most_parts = 16 * u64::from(reach) + (1 << 20);
        let mut extents = Vec::with_capacity(self.types.len());
        for ty in &self.types {
            let extent = self.extent(ty, &extents, reach)?;
            require(extent.depth <= MAX_DEPTH, "its types nest too deeply")?;
            extents.push(extent);
        }
        let mut parts = self.members_extent(&self.roots, reach, &extents, reach)?.parts;
        require(self.roots.iter().all(|root| self.in_data(root.offset, root.ty, reach)), "a variable is misplaced")?;
        for location in &self.locations {
            parts = parts.saturating_add(extents.get(location.ty.0 as usize).ok_or("a type is missing")?.parts);
            require(self.in_data(location.address, location.ty, reach), "a location is misplaced")?;
        }
        require(parts <= most_parts, "it has more variables than the memory can hold")?;
        require(self.cycle_us != Some(0), "its cycle is zero")?;
        self.sites.iter().try_for_each(|site| {
            let file = self.files.get(site.file as usize);
            let text = file.and_then(|file| file.text.get(site.start as usize..site.end as usize));
            require(text.is_some(), "a source position is outside its file")
        })
    }

    fn in_data(&self, address: u32, ty: TypeId, reach: u32) -> bool {
        address >= FIRST_ADDRESS && self.fits(address, ty, reach)
    }

    fn fits(&self, offset: u32, ty: TypeId, room: u32) -> bool {
        offset.checked_add(self.ty(ty).size).is_some_and(|end| end <= room)
    }

    /// `earlier` has the extent of each type before this one, which are all that it may refer to.
    fn extent(&self, ty: &Type, earlier: &[Extent], reach: u32) -> Result<Extent, &'static str> {
        let size = u64::from(ty.size);
        let fitting = match &ty.kind {
            Kind::Array { bounds, element } => {
                let inner = earlier.get(element.0 as usize).ok_or("a type is missing")?;
                let count = element_count(bounds);
                let fitting = count.saturating_mul(self.ty(*element).size.into()) <= size && count <= u32::MAX.into();
                require(fitting && !bounds.is_empty() && count > 0, "an array's size is wrong")?;
                return Ok(Extent {
                    depth: inner.depth + 1,
                    parts: inner.parts.saturating_mul(count).saturating_add(1),
                });
            }
            Kind::Text { wide, capacity } => (u64::from(*capacity) + 1) << u8::from(*wide) <= size,
            Kind::Stopwatch => size == size_of::<Stopwatch>() as u64,
            Kind::Subrange { base, .. } | Kind::Enumeration { base, .. } => base.is_integer() && base.size() == ty.size,
            kind => match kind.base() {
                Some(base) => base.size() == ty.size,
                None => return self.members_extent(kind.members(), ty.size, earlier, reach),
            },
        };
        require(fitting, "a type's size is wrong").map(|()| Extent { depth: 0, parts: 1 })
    }

    fn members_extent(
        &self,
        members: &[Member],
        room: u32,
        earlier: &[Extent],
        reach: u32,
    ) -> Result<Extent, &'static str> {
        members.iter().try_fold(Extent { depth: 0, parts: 1 }, |extent, member| {
            let inner = earlier.get(member.ty.0 as usize).ok_or("a type is missing")?;
            let placed = match member.absolute {
                true => self.in_data(member.offset, member.ty, reach),
                false => self.fits(member.offset, member.ty, room),
            };
            require(placed, "a variable is misplaced")?;
            Ok(Extent { depth: extent.depth.max(inner.depth + 1), parts: extent.parts.saturating_add(inner.parts) })
        })
    }
}

fn require(condition: bool, problem: &'static str) -> Result<(), &'static str> {
    if condition { Ok(()) } else { Err(problem) }
}
