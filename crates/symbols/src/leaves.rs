//! Lists of single values: those inside one variable, and those watched by default.

use std::collections::HashMap;

use takt_base::{Area, folded};

use crate::resolve::visible;
use crate::variable::element_count;
use crate::{Error, Kind, Member, Role, Symbols, Variable};

/// The most values that one name may stand for.
const MAX_LEAVES: usize = 100_000;

impl Symbols {
    /// The single values in a variable, in order of declaration: itself, unless it has members or elements.
    pub fn leaves(&self, variable: &Variable) -> Result<Vec<Variable>, Error> {
        let mut leaves = Vec::new();
        match self.collect_leaves(variable.clone(), &mut leaves) {
            Some(()) => Ok(leaves),
            None => Err(Error(format!("`{}` holds more than {MAX_LEAVES} values; name a part of it", variable.name))),
        }
    }

    fn collect_leaves(&self, variable: Variable, leaves: &mut Vec<Variable>) -> Option<()> {
        match self.kind(&variable) {
            Kind::Array { bounds, element } => (0..element_count(bounds)).try_for_each(|position| {
                self.collect_leaves(self.element(&variable, bounds, *element, position), leaves)
            }),
            kind if kind.is_leaf() => (leaves.len() < MAX_LEAVES).then(|| leaves.push(variable)),
            kind => visible(kind.members())
                .try_for_each(|member| self.collect_leaves(self.member(&variable, member), leaves)),
        }
    }

    /// The single values that a list of names stands for.
    pub fn resolve_all<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Result<Vec<Variable>, Error> {
        let mut all = Vec::new();
        for name in names {
            all.extend(self.leaves(&self.resolve(name)?)?);
        }
        Ok(all)
    }

    /// The variables of the programs, then the globals, each by its shortest name.
    pub fn declared(&self) -> Vec<(Variable, Role)> {
        let mut declared = Vec::new();
        for program in self.programs() {
            let holder = self.root(program);
            declared.extend(visible(self.kind(&holder).members()).map(|member| (self.member(&holder, member), member)));
        }
        for global in visible(&self.roots).filter(|root| !matches!(self.ty(root.ty).kind, Kind::Program(_))) {
            declared.push((Variable { name: format!(".{}", global.name), ..self.root(global) }, global));
        }
        // Resolving takes a search, so it is kept for the names that have a rival.
        let key = |name: &str| folded(name).collect::<String>();
        let mut uses: HashMap<String, usize> = HashMap::new();
        let programs = self.programs().flat_map(|program| [&program.name, &self.ty(program.ty).name]);
        for name in declared.iter().map(|(_, member)| &member.name).chain(programs) {
            *uses.entry(key(name)).or_default() += 1;
        }
        let shortened = |(variable, member): (Variable, &Member)| {
            let leads_here = |found: Variable| (found.address, found.ty) == (variable.address, variable.ty);
            let suffices = uses[&key(&member.name)] == 1 || self.resolve(&member.name).is_ok_and(leads_here);
            (if suffices { Variable { name: member.name.clone(), ..variable } } else { variable }, member.role)
        };
        declared.into_iter().map(shortened).collect()
    }

    /// What to watch when the user names nothing: the outputs, else every elementary variable of the programs. A
    /// project with neither shows its elementary globals, else whatever it has.
    pub fn default_watch(&self) -> Vec<Variable> {
        let mut declared = self.declared();
        declared.retain(|(variable, _)| !variable.constant && *self.kind(variable) != Kind::Pointer);
        let pick = |wanted: &dyn Fn(&Variable, Role) -> bool| -> Vec<Variable> {
            let picked = declared.iter().filter(|(variable, role)| wanted(variable, *role));
            picked.flat_map(|(variable, _)| self.leaves(variable).unwrap_or_default()).take(MAX_LEAVES).collect()
        };
        let output_locations = || self.locations.iter().filter(|location| location.area == Area::Output);
        let is_output = |variable: &Variable, role| {
            role == Role::Output || output_locations().any(|at| at.address == variable.address)
        };
        let bare_outputs =
            || output_locations().flat_map(|at| self.leaves(&self.located(at)).unwrap_or_default()).collect();
        // One block that reads a channel brings all of the library's channels with it, outputs included.
        let names_outputs = self.files.iter().any(|file| file.text.contains("%Q") || file.text.contains("%q"));
        let choices: [&dyn Fn() -> Vec<Variable>; 6] = [
            &|| pick(&is_output),
            &|| if names_outputs { bare_outputs() } else { Vec::new() },
            &|| pick(&|variable, role| role != Role::Global && self.kind(variable).is_leaf()),
            &|| pick(&|variable, _| self.kind(variable).is_leaf()),
            &bare_outputs,
            &|| pick(&|_, _| true),
        ];
        choices.into_iter().map(|choice| choice()).find(|watched| !watched.is_empty()).unwrap_or_default()
    }
}
