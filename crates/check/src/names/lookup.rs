//! Finding a name from a scope: the enclosing namespaces, then those that are opened, then what is built in.

use takt_library::Library;
use takt_syntax::ast::{self, Name};

use super::{Declaration, Item, Names, Namespace, NamespaceId, Scope, ScopeId, UnitId, UnitKind, innermost};
use crate::checker::Checker;
use crate::problem::{Problem, nearest};

pub(crate) enum Found<T> {
    One(T),
    /// In two opened namespaces.
    Two(NamespaceId, NamespaceId),
    Nothing,
}

impl<T> Found<T> {
    pub fn one(self) -> Option<T> {
        match self {
            Self::One(it) => Some(it),
            _ => None,
        }
    }
}

impl Names<'_> {
    fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> + Clone {
        std::iter::successors(Some(&self[scope]), |scope| scope.parent.map(|parent| &self[parent]))
    }

    pub fn find<'n, T>(&'n self, scope: ScopeId, get: impl Fn(&'n Namespace) -> Option<T>) -> Found<T> {
        if let Some(it) = self.enclosing(scope).find_map(|scope| get(&self[scope.namespace])) {
            return Found::One(it);
        }
        for is_library in [false, true] {
            let opened = self.enclosing(scope).flat_map(|scope| &scope.usings);
            let mut hits =
                opened.filter(|&&id| self[id].is_library == is_library).filter_map(|&id| Some((id, get(&self[id])?)));
            if let Some((first, it)) = hits.next() {
                return hits.find(|&(id, _)| id != first).map_or(Found::One(it), |(other, _)| Found::Two(first, other));
            }
        }
        get(&self[NamespaceId::BUILT_IN]).map_or(Found::Nothing, Found::One)
    }

    /// Every namespace whose names can be seen from the scope.
    pub fn visible(&self, scope: ScopeId) -> impl Iterator<Item = &Namespace> + Clone {
        let ids = self.enclosing(scope).flat_map(|scope| scope.usings.iter().chain([&scope.namespace]));
        ids.chain(&[NamespaceId::BUILT_IN]).map(|&id| &self[id])
    }
}

impl Checker<'_> {
    /// As [`Names::find`] from here. `Err` if two opened namespaces have the name, which is reported.
    pub fn find<T>(&mut self, name: &Name, get: impl Fn(&Namespace) -> Option<T>) -> Result<Option<T>, ()> {
        match self.names.find(self.frame.scope, get) {
            Found::Two(first, second) => {
                let [first, second] = [first, second].map(|id| format!("{}{name}", self.names[id].prefix));
                self.report(name.span, Problem::Ambiguous { name: name.clone(), first, second });
                Err(())
            }
            found => Ok(found.one()),
        }
    }

    /// The namespace that these names lead to. `None` has been reported.
    pub fn namespace(&mut self, path: &[Name]) -> Option<NamespaceId> {
        let mut current: Option<NamespaceId> = None;
        for name in path {
            let get = |namespace: &Namespace| namespace.children.get(name).copied();
            let found = match current {
                Some(outer) => get(&self.names[outer]),
                None => self.find(name, get).ok()?,
            };
            if found.is_none() && !self.names.damaged {
                let known = self.searched(current).flat_map(|namespace| namespace.children.keys());
                let hint = nearest(name, known.map(Name::as_str));
                self.report(name.span, Problem::UnknownNamespace { name: name.clone(), hint });
            }
            current = Some(found?);
        }
        current
    }

    /// The one namespace if there is one, else all that can be seen from here.
    pub fn searched(&self, within: Option<NamespaceId>) -> impl Iterator<Item = &Namespace> + Clone {
        let wanted = self.wants_hints();
        let visible = self.names.visible(self.frame.scope).filter(move |_| within.is_none());
        within.map(|id| &self.names[id]).into_iter().chain(visible).filter(move |_| wanted)
    }

    /// The type, unit or block that a path names, and the namespace that its qualifiers name. `Err` has been reported.
    pub fn item(&mut self, path: &ast::Path) -> Result<(Option<Item>, Option<NamespaceId>), ()> {
        let get = |namespace: &Namespace| namespace.items.get(&path.name).copied();
        if path.qualifiers.is_empty() {
            return Ok((self.find(&path.name, get)?, None));
        }
        let namespace = self.namespace(&path.qualifiers).ok_or(())?;
        Ok((get(&self.names[namespace]), Some(namespace)))
    }

    /// The program that a configuration names. `None` has been reported.
    pub fn program_named(&mut self, path: &ast::Path) -> Option<UnitId> {
        let (name, span) = (path.name.clone(), path.span());
        match self.item(path).ok()? {
            (Some(Item::Unit(id)), _) if self.names[id].is_test() => self.report(span, Problem::TestIsUsed { name }),
            (Some(Item::Unit(id)), _) if self.names[id].kind == UnitKind::Program => return Some(id),
            (Some(_), _) => self.report(span, Problem::NotAProgram { name: name.to_string() }),
            (None, _) if self.names.damaged => {}
            (None, within) => {
                let known = self.searched(within).flat_map(|namespace| namespace.items.keys());
                let hint = nearest(&name, known.map(Name::as_str));
                self.report(span, Problem::UnknownName { name, hint });
            }
        }
        None
    }

    /// Advice for the name of a block in a library that is not open.
    pub fn library_hint(&self, name: &Name) -> Option<String> {
        let (library, block) =
            Library::ALL.into_iter().find_map(|it| Some((it.name(), it.find(name.as_str())?.name)))?;
        Some(format!("the {library} library has it: write `{library}.{block}`, or `USING {library};` at the top"))
    }

    /// Whether a path is the word AUTO, with no type of that name to hide it.
    pub fn is_auto(&self, path: &ast::Path, scope: ScopeId) -> bool {
        path.qualifiers.is_empty()
            && path.name.is("AUTO")
            && !matches!(self.names.find(scope, |it| it.items.get(&path.name)), Found::One(Item::Type(_)))
    }

    /// If a declaration is AUTO, how many arrays and pointers lie around that.
    pub fn auto_layers(&self, declaration: &Declaration) -> Option<u32> {
        let (ty, layers) = innermost(declaration.written_type()?);
        matches!(&ty.kind, ast::TypeKind::Named(path) if self.is_auto(path, declaration.scope)).then_some(layers)
    }
}
