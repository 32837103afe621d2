//! From a name to a variable.

use takt_base::folded;

use crate::path::{self, Step};
use crate::variable::{length, same_name};
use crate::{Error, Kind, Member, Role, Symbols, Variable};

impl Symbols {
    /// Finds `a.b[3,1].c`, `w.3` or `%ID1`, in any letter case, and keeps the name as spelled.
    ///
    /// The program's name may be left off if the program is `main`, or the only one with such a variable. A leading
    /// dot picks a global over a variable of `main`.
    pub fn resolve(&self, name: &str) -> Result<Variable, Error> {
        let name = name.trim();
        let found = match (name.strip_prefix('%'), name.strip_prefix('.')) {
            (Some(location), _) => self.find_location(location)?,
            (_, Some(global)) => {
                let steps = path::steps(global)?;
                let (root, used) = self.find_root(&steps).ok_or_else(|| self.unknown(&steps))?;
                self.follow(root, &steps[used..])?
            }
            _ => self.find(&path::steps(name)?)?,
        };
        Ok(Variable { name: name.to_owned(), ..found })
    }

    pub(crate) fn programs(&self) -> impl Iterator<Item = &Member> {
        self.roots.iter().filter(|root| matches!(self.ty(root.ty).kind, Kind::Program(_)))
    }

    /// The instance with this name, else the only instance of the program with this name.
    fn program_called(&self, name: &str) -> Option<&Member> {
        self.programs().find(|root| same_name(&root.name, name)).or_else(|| {
            let mut instances = self.programs().filter(|root| same_name(&self.ty(root.ty).name, name));
            instances.next().filter(|_| instances.next().is_none())
        })
    }

    fn visible_member(&self, holder: crate::TypeId, name: &str) -> Option<&Member> {
        visible(self.ty(holder).kind.members()).find(|member| same_name(&member.name, name))
    }

    fn find(&self, steps: &[Step]) -> Result<Variable, Error> {
        let Some(Step::Member(first)) = steps.first() else { return Err(self.unknown(steps)) };
        let declares = |program: &&Member| self.visible_member(program.ty, first).is_some();
        let in_main = self.program_called("main").filter(declares).map(|main| self.follow(self.root(main), steps));
        let from_root = || self.find_root(steps).map(|(root, used)| self.follow(root, &steps[used..]));
        match in_main {
            Some(Ok(found)) => return Ok(found),
            Some(Err(error)) => return from_root().and_then(Result::ok).ok_or(error),
            None => {}
        }
        let from_root = from_root();
        let owners: Vec<&Member> = self.programs().filter(declares).collect();
        match (from_root, owners.as_slice()) {
            // A variable may share its program's name, and then it is the one that has a value.
            (Some(Ok(found)), [owner]) if matches!(self.kind(&found), Kind::Program(_)) && owner.ty == found.ty => {
                self.follow(self.root(owner), steps)
            }
            (Some(Err(error)), [owner]) => self.follow(self.root(owner), steps).map_err(|_| error),
            (Some(result), _) => result,
            (None, []) => Err(self.unknown(steps)),
            (None, [owner]) => self.follow(self.root(owner), steps),
            (None, [one, other, ..]) => Err(Error(format!(
                "several programs have a variable `{first}`; write `{}.{first}` or `{}.{first}`",
                one.name, other.name
            ))),
        }
    }

    /// The root that the first steps name, and how many they are: a root in a namespace has dots in its name.
    fn find_root(&self, steps: &[Step]) -> Option<(Variable, usize)> {
        let mut name = String::new();
        for (position, step) in steps.iter().enumerate() {
            let Step::Member(word) = step else { break };
            name.push_str(word);
            let root = visible(&self.roots).find(|root| same_name(&root.name, &name));
            if let Some(root) = root.or_else(|| self.program_called(&name)) {
                return Some((self.root(root), position + 1));
            }
            name.push('.');
        }
        None
    }

    fn find_location(&self, text: &str) -> Result<Variable, Error> {
        let (area, width, path) = path::location(text)
            .ok_or_else(|| Error(format!("`%{text}` is not a location, such as `%IX0.0` or `%QW3`")))?;
        let mut table = self.locations.iter().filter(|location| (location.area, location.width) == (area, width));
        let neighbours: Vec<String> = table.clone().take(4).map(|location| location.name()).collect();
        table.find(|location| location.path == path).map(|location| self.located(location)).ok_or_else(|| {
            let hint = if neighbours.is_empty() { "" } else { "; its locations include " };
            Error(format!("the program does not use `%{text}`{hint}{}", neighbours.join(", ")))
        })
    }

    fn follow(&self, mut at: Variable, mut steps: &[Step]) -> Result<Variable, Error> {
        while let Some(step) = steps.first() {
            let (name, kind, type_name) = (&at.name, self.kind(&at), self.type_name(&at));
            let mut used = 1;
            at = match (step, kind) {
                (Step::Member(word), _) => match self.visible_member(at.ty, word) {
                    Some(member) => self.member(&at, member),
                    None => {
                        let hint = suggest(word, visible(kind.members()));
                        return Err(Error(format!("`{name}` ({type_name}) has no `{word}`{hint}")));
                    }
                },
                (Step::Index(_), Kind::Array { bounds, element }) => {
                    used = bounds.len();
                    self.element(&at, bounds, *element, position(name, bounds, steps)?)
                }
                (Step::Index(_), _) => return Err(Error(format!("`{name}` is {type_name}, not an array"))),
                (&Step::Bit(bit), _) if kind.base().is_some_and(|base| base.is_integer()) && bit < at.size * 8 => {
                    let (name, address) = (format!("{name}.{bit}"), at.address + bit / 8);
                    Variable { name, address, size: 1, bit: Some(bit as u8 % 8), ..at }
                }
                (Step::Bit(bit), _) => return Err(Error(format!("`{name}` ({type_name}) has no bit {bit}"))),
            };
            steps = &steps[used..];
        }
        Ok(at)
    }

    fn unknown(&self, steps: &[Step]) -> Error {
        let first = if let Some(Step::Member(first)) = steps.first() { first } else { "" };
        let in_programs = self.programs().flat_map(|program| visible(self.ty(program.ty).kind.members()));
        Error(format!("there is no variable `{first}`{}", suggest(first, in_programs.chain(visible(&self.roots)))))
    }
}

pub(crate) fn visible(members: &[Member]) -> impl Iterator<Item = &Member> + Clone {
    members.iter().filter(|member| member.role != Role::Hidden)
}

fn position(array: &str, bounds: &[(i32, i32)], steps: &[Step]) -> Result<u64, Error> {
    let mut position = 0;
    for (dimension, &(low, high)) in bounds.iter().enumerate() {
        let Some(&Step::Index(index)) = steps.get(dimension) else {
            return Err(Error(format!("`{array}` takes {} indices", bounds.len())));
        };
        if !(i64::from(low)..=i64::from(high)).contains(&index) {
            return Err(Error(format!("index {index} is outside the bounds {low}..{high} of `{array}`")));
        }
        position = position * length((low, high)) + (index - i64::from(low)) as u64;
    }
    Ok(position)
}

/// The end of a message that offers the nearest name, if one is near.
fn suggest<'a>(wanted: &str, members: impl Iterator<Item = &'a Member>) -> String {
    let wanted: String = folded(wanted).take(100).collect();
    let allowed = wanted.chars().count().div_ceil(3);
    let distance = |member: &Member| strsim::osa_distance(&wanted, &folded(&member.name).take(100).collect::<String>());
    let nearest = members.map(|member| (distance(member), &member.name)).min_by_key(|&(distance, _)| distance);
    match nearest {
        Some((distance, name)) if distance <= allowed => format!("; did you mean `{name}`?"),
        _ => String::new(),
    }
}
