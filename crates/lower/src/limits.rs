//! The limits that only a whole program can break. Each is well above any real program.

use takt_check::tree::{GlobalId, Project, RecordKind, Type, TypeId, Variable, element_count};
use takt_diagnostics::{Diagnostic, Span, codes::limits as codes};
use takt_ir::{Function, Stmt};

pub const MAX_DATA: u64 = 256 << 20;
const MAX_INSTANCES: u64 = 1_000_000;
const MAX_WORK: u64 = 50_000_000;

pub type Limited<T = ()> = Result<T, Vec<Diagnostic>>;

/// `bytes` is the room that the program needs once it has room for `name`.
pub fn check_data(bytes: u64, name: &str, span: Span) -> Limited {
    if bytes <= MAX_DATA {
        return Ok(());
    }
    let title = format!("with `{name}` the program needs {} MiB of memory", bytes.div_ceil(1 << 20));
    let help = format!("the limit is {} MiB; make the largest arrays smaller", MAX_DATA >> 20);
    Err(vec![Diagnostic::new(codes::TOO_MUCH_DATA, span, title).help(help)])
}

/// A program is only a holder, so the fault for its size lies with its heaviest variable.
pub fn blame<'a>(project: &'a Project, variable: &'a Variable, weight: impl Fn(&Variable) -> u64) -> &'a Variable {
    let program = project.record_of(variable.ty).filter(|record| record.kind == RecordKind::Program);
    program.and_then(|record| record.members.iter().max_by_key(|member| weight(member))).unwrap_or(variable)
}

pub fn check_instances(project: &Project, globals: &[GlobalId]) -> Limited {
    let mut counts = vec![None; project.types.len()];
    let mut total = 0u64;
    for variable in globals.iter().map(|&global| &project[global]) {
        total = total.saturating_add(instances(project, variable.ty, &mut counts));
        if total > MAX_INSTANCES {
            let blamed = blame(project, variable, |member| counts[member.ty.index()].unwrap_or(0));
            let title = format!("with `{}` the program has more than {MAX_INSTANCES} block instances", blamed.name);
            let help = "instances inside other blocks and in arrays count too";
            return Err(vec![Diagnostic::new(codes::TOO_MANY_INSTANCES, blamed.span, title).help(help)]);
        }
    }
    Ok(())
}

fn instances(project: &Project, ty: TypeId, counts: &mut [Option<u64>]) -> u64 {
    if let Some(count) = counts[ty.index()] {
        return count;
    }
    let count = match &project[ty] {
        Type::Array { bounds, element } => {
            instances(project, *element, counts).saturating_mul(element_count(bounds).into())
        }
        Type::Record(record) => {
            let record = &project[*record];
            let own = u64::from(matches!(record.kind, RecordKind::Block | RecordKind::Library(_)));
            record.members.iter().fold(own, |sum, member| sum.saturating_add(instances(project, member.ty, counts)))
        }
        _ => 0,
    };
    *counts[ty.index()].insert(count)
}

/// The most that one call of a function takes, with all that it calls.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// Statements, with each loop taken once.
    work: u64,
    buffer_bytes: u64,
}

impl Cost {
    /// `callees` has the cost of every earlier function, and `data` is the size of the data.
    pub fn checked(function: &Function, callees: &[Self], data: u64, span: Span) -> Limited<Self> {
        let mut cost = Self::of(&function.body, callees);
        cost.buffer_bytes += function.buffers.iter().map(|buffer| u64::from(buffer.size)).sum::<u64>();
        check_data(data + cost.buffer_bytes, &function.name, span)?;
        if cost.work > MAX_WORK {
            let title = format!("`{}` can run more than {MAX_WORK} statements, not counting loops", function.name);
            let help = "calls multiply when each unit in a chain calls the next more than once";
            return Err(vec![Diagnostic::new(codes::TOO_MUCH_WORK, span, title).help(help)]);
        }
        Ok(cost)
    }

    fn of(body: &[Stmt], callees: &[Self]) -> Self {
        body.iter().filter(|statement| !matches!(statement, Stmt::Line(_))).fold(
            Self::default(),
            |before, statement| {
                let mut inner =
                    if let Stmt::Call(call) = statement { callees[call.function.index()] } else { Self::default() };
                statement.bodies(&mut |branch| {
                    let branch = Self::of(branch, callees);
                    inner = Self {
                        work: inner.work.max(branch.work),
                        buffer_bytes: inner.buffer_bytes.max(branch.buffer_bytes),
                    };
                });
                Self { work: before.work + 1 + inner.work, buffer_bytes: before.buffer_bytes.max(inner.buffer_bytes) }
            },
        )
    }
}
