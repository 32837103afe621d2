//! Draws the diagrams of a checked project as SVG, as an FBD editor would. It depends on the syntax tree, the typed
//! tree and the symbols, and does no I/O.
//!
//! `build` turns a diagram's statements into a `graph` of boxes and wires. `layout` puts the boxes in columns and on
//! rows, and leads the wires between the columns, where there is no box to cross. `shapes` and `page` draw the result.

mod blocks;
mod build;
mod graph;
mod layout;
mod moment;
mod page;
mod probes;
mod shapes;
mod svg;

use takt_check::tree::{Body, Project};
use takt_symbols::SourceFile;
use takt_syntax::ast;

pub use moment::Moment;
pub use probes::add_probes;

/// A unit or an action whose body is a diagram.
pub struct Diagram<'a> {
    /// With its namespace, and as `Unit.Action` for an action.
    pub name: String,
    keyword: &'static str,
    /// Its name in its declaration, by which its checked bodies are found.
    declared: ast::Span,
    networks: &'a [ast::Network],
}

impl Diagram<'_> {
    /// Whether this is its name, or the end of it, in any letter case.
    pub fn is_called(&self, name: &str) -> bool {
        let wanted = ast::Name::from(name);
        wanted.is(&self.name) || self.name.match_indices('.').any(|(dot, _)| wanted.is(&self.name[dot + 1..]))
    }

    /// One body for each AUTO type in use.
    fn bodies<'p>(&self, project: &'p Project) -> Vec<&'p Body> {
        project.bodies.iter().filter(|body| body.span == self.declared).collect()
    }
}

/// Every diagram in these files, in source order.
pub fn diagrams(files: &[ast::File]) -> Vec<Diagram<'_>> {
    let mut found = Vec::new();
    files.iter().for_each(|file| collect(&file.items, "", &mut found));
    found
}

fn collect<'a>(items: &'a [ast::Item], prefix: &str, found: &mut Vec<Diagram<'a>>) {
    for item in items {
        match item {
            ast::Item::Namespace(namespace) => {
                collect(&namespace.items, &format!("{prefix}{}.", namespace.name), found)
            }
            ast::Item::Unit(unit) => {
                let name = format!("{prefix}{}", unit.name);
                let actions =
                    unit.actions.iter().map(|it| (format!("{name}.{}", it.name), "ACTION", &it.name, &it.body));
                for (name, keyword, declared, body) in
                    [(name.clone(), unit.kind.keyword(), &unit.name, &unit.body)].into_iter().chain(actions)
                {
                    if let ast::Body::Diagram(networks) = body {
                        found.push(Diagram { name, keyword, declared: declared.span, networks });
                    }
                }
            }
            _ => {}
        }
    }
}

/// Draws diagrams of a project that has no errors, one under another. With a moment, the wires show their values.
pub fn draw(diagrams: &[Diagram], project: &Project, sources: &[SourceFile], moment: Option<&Moment>) -> String {
    let mut page = page::Page::default();
    for diagram in diagrams {
        let bodies = diagram.bodies(project);
        let values = moment.and_then(|moment| moment.values(project, &bodies));
        let graph = build::graph(diagram.networks, &blocks::Blocks::new(project, &bodies), sources, values.as_ref());
        let types = blocks::auto_types(project, bodies.iter().filter_map(|body| project[body.instance?].auto));
        let remarks = [types.map(|types| format!("AUTO is {types}")), values.map(|values| values.caption())];
        page.add(diagram, &remarks.into_iter().flatten().collect::<Vec<_>>().join("; "), graph);
    }
    page.finish()
}
