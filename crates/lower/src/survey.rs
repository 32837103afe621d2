//! One walk over what a scan can reach, for the facts that layout and code both need beforehand.

use std::collections::BTreeSet;

use takt_base::Elementary;
use takt_check::tree::{
    BlockCall, BodyId, Expr, ExprKind, GlobalId, Location, Output, Place, PlaceKind, PointerKind, Project, RecordId,
    RecordKind, Stmt, StmtKind, Target, Test, Type, TypeId,
};

pub struct Survey<'a> {
    pub test: Option<&'a Test>,
    /// The globals and program instances of this build: all but the instances of other tests.
    pub globals: Vec<GlobalId>,
    /// The reachable bodies, each after those that it calls.
    pub order: Vec<BodyId>,
    usages: Vec<Usage>,
    /// The locations that statements use, with the types that they use them as.
    pub locations: Vec<(&'a Location, TypeId)>,
    /// The library blocks that are called.
    pub library: BTreeSet<u16>,
    instances: Vec<Instances>,
    /// Whether the program can take bytes of one type for another.
    pub reinterprets: bool,
    /// Whether that can put something other than 0 or 1 where a BOOL is read.
    pub loose_bools: bool,
}

/// What one body does.
#[derive(Clone, Default)]
pub struct Usage {
    reachable: bool,
    pub callees: Vec<BodyId>,
    pub locals: Vec<LocalUse>,
    /// Whether it, or anything that it calls, writes anything but its own locals.
    pub writes_memory: bool,
    /// Whether a local can change in the middle of an expression.
    pub assigns_in_expressions: bool,
    /// The labels that some GOTO names.
    pub targets: BTreeSet<u32>,
}

#[derive(Clone, Copy, Default)]
pub struct LocalUse {
    pub addressed: bool,
    pub written: bool,
    /// Whether some caller takes it as an output.
    pub returned: bool,
}

/// What the bodies of one block or program are called on.
#[derive(Clone, Copy, PartialEq)]
enum Instances {
    None,
    One(GlobalId),
    Several,
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    Write,
    /// Its address goes into a raw pointer.
    Point,
    /// Its address goes to something that trusts its type: a reference, an in-out, or a block's body.
    Bind,
}

impl<'a> Survey<'a> {
    pub fn of(project: &'a Project, test: Option<&'a Test>) -> Self {
        let other_tests: BTreeSet<_> = project.tests.iter().map(|other| other.instance).collect();
        let is_built = |id: &GlobalId| !other_tests.contains(id) || test.is_some_and(|test| test.instance == *id);
        let unused = |locals| Usage { locals: vec![LocalUse::default(); locals], ..Usage::default() };
        let survey = Self {
            test,
            globals: (0..project.globals.len() as u32).map(GlobalId).filter(is_built).collect(),
            order: Vec::new(),
            usages: project.bodies.iter().map(|body| unused(body.locals.len())).chain([unused(0)]).collect(),
            locations: Vec::new(),
            library: BTreeSet::new(),
            instances: vec![Instances::None; project.records.len()],
            reinterprets: false,
            loose_bools: false,
        };
        let mut walk = Walk { project, survey, current: project.bodies.len() };
        walk.scan();
        for &body in project.call_order.iter().rev() {
            if walk.survey.usage(body).reachable {
                walk.current = body.index();
                walk.statements(&project[body].statements);
            }
        }
        let mut survey = walk.survey;
        survey.order = project.call_order.iter().copied().filter(|&body| survey.usage(body).reachable).collect();
        for body in &survey.order {
            let callees = &survey.usages[body.index()].callees;
            let callee_writes = callees.iter().any(|callee| survey.usages[callee.index()].writes_memory);
            survey.usages[body.index()].writes_memory |= callee_writes;
        }
        survey
    }

    pub fn usage(&self, body: BodyId) -> &Usage {
        &self.usages[body.index()]
    }

    /// What the tasks' own statements do.
    pub fn scan_usage(&self) -> &Usage {
        &self.usages[self.usages.len() - 1]
    }

    /// The one variable that every call of this block or program is on, if there is such.
    pub fn sole_instance(&self, record: RecordId) -> Option<GlobalId> {
        match self.instances[record.index()] {
            Instances::One(global) => Some(global),
            _ => None,
        }
    }
}

struct Walk<'a> {
    project: &'a Project,
    survey: Survey<'a>,
    current: usize,
}

impl<'a> Walk<'a> {
    fn usage(&mut self) -> &mut Usage {
        &mut self.survey.usages[self.current]
    }

    fn scan(&mut self) {
        for task in &self.project.tasks {
            task.single.iter().for_each(|trigger| self.expression(trigger));
            self.statements(&task.statements);
        }
        if let Some(test) = self.survey.test {
            self.callee(test.body);
            self.called_on(test.body, Instances::One(test.instance));
        }
    }

    fn callee(&mut self, body: BodyId) {
        self.survey.usages[body.index()].reachable = true;
        self.usage().callees.push(body);
    }

    fn called_on(&mut self, body: BodyId, instance: Instances) {
        if let Some(record) = self.project[body].instance {
            let known = &mut self.survey.instances[record.index()];
            *known = if [Instances::None, instance].contains(known) { instance } else { Instances::Several };
        }
    }

    fn statements(&mut self, statements: &'a [Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Stmt) {
        match &statement.kind {
            StmtKind::Assign(target, value) => {
                self.expression(value);
                self.target(target);
            }
            StmtKind::Evaluate(value) | StmtKind::Wait(value) => self.expression(value),
            StmtKind::Call(call) => self.block_call(call),
            StmtKind::If { branches, otherwise } => {
                for (condition, body) in branches {
                    self.expression(condition);
                    self.statements(body);
                }
                self.statements(otherwise);
            }
            StmtKind::Case { selector, arms, otherwise } => {
                self.expression(selector);
                arms.iter().for_each(|arm| self.statements(&arm.body));
                self.statements(otherwise);
            }
            StmtKind::For(counted) => {
                self.place(&counted.counter, Access::Write);
                self.expressions([&counted.start, &counted.end, &counted.step]);
                self.statements(&counted.body);
            }
            StmtKind::While { condition, body } | StmtKind::Repeat { body, until: condition } => {
                self.expression(condition);
                self.statements(body);
            }
            StmtKind::Goto(label) => _ = self.usage().targets.insert(*label),
            StmtKind::Start(stopwatch) | StmtKind::Stop(stopwatch) => self.place(stopwatch, Access::Write),
            StmtKind::Assert { condition, message } => self.expressions(message.iter().chain([condition])),
            StmtKind::AssertNear(operands) => self.expressions(&**operands),
            StmtKind::Exit | StmtKind::Continue | StmtKind::Return | StmtKind::Label(_) => {}
        }
    }

    fn block_call(&mut self, call: &'a BlockCall) {
        self.place(&call.instance, Access::Bind);
        self.usage().writes_memory = true;
        if let Some(body) = call.body {
            self.callee(body);
            match call.instance.kind {
                PlaceKind::Own => {}
                PlaceKind::Global(global) => self.called_on(body, Instances::One(global)),
                _ => self.called_on(body, Instances::Several),
            }
        }
        if let Some(RecordKind::Library(number)) = self.project.record_of(call.instance.ty).map(|record| record.kind) {
            self.survey.library.insert(number);
        }
        let members = call.inputs.iter().map(|input| input.0).chain(call.outputs.iter().map(|output| output.variable));
        members.for_each(|member| _ = self.is_located(call.instance.ty, member));
        self.expressions(call.inputs.iter().map(|(_, value)| value));
        self.outputs(&call.outputs);
    }

    fn outputs(&mut self, outputs: &'a [Output]) {
        for output in outputs {
            self.expression(&output.value);
            self.target(&output.target);
        }
    }

    fn target(&mut self, target: &'a Target) {
        let (Target::Place(place) | Target::Bit(place, _) | Target::Stopwatch(place)) = target;
        self.place(place, Access::Write);
    }

    fn expressions(&mut self, values: impl IntoIterator<Item = &'a Expr>) {
        values.into_iter().for_each(|value| self.expression(value));
    }

    fn expression(&mut self, value: &'a Expr) {
        match &value.kind {
            ExprKind::Const(_) | ExprKind::Output | ExprKind::Error => {}
            ExprKind::Read(place) | ExprKind::ReadStopwatch(place) => self.place(place, Access::Read),
            ExprKind::Address(place) => {
                self.place(place, if self.is_raw(value.ty) { Access::Point } else { Access::Bind });
                // A reference can outlive a local, and then points at whatever has taken its room.
                let is_reference = matches!(self.project[value.ty], Type::Pointer { kind: PointerKind::Reference, .. });
                if is_reference && !matches!(root(place).kind, PlaceKind::Own | PlaceKind::Global(_)) {
                    (self.survey.reinterprets, self.survey.loose_bools) = (true, true);
                }
            }
            ExprKind::Bit(operand, _)
            | ExprKind::Convert(operand)
            | ExprKind::Truncate(operand)
            | ExprKind::Checked { value: operand, .. }
            | ExprKind::Unary(_, operand) => self.expression(operand),
            ExprKind::Binary(_, operands) | ExprKind::Compare(_, operands) => self.expressions(&**operands),
            ExprKind::Select { selector, inputs } => self.expressions(inputs.iter().chain([&**selector])),
            ExprKind::Builtin(_, arguments) => self.expressions(arguments),
            ExprKind::Call(call) => {
                self.callee(call.body);
                self.expressions(call.arguments.iter().flatten());
                self.outputs(&call.outputs);
                self.usage().assigns_in_expressions |= !call.outputs.is_empty();
                for output in &call.outputs {
                    self.survey.usages[call.body.index()].locals[output.variable as usize].returned = true;
                }
            }
            ExprKind::Sequence(statements, value) => {
                self.usage().assigns_in_expressions = true;
                self.statements(statements);
                self.expression(value);
            }
        }
    }

    fn is_raw(&self, pointer: TypeId) -> bool {
        !matches!(self.project[pointer], Type::Pointer { kind: PointerKind::Reference | PointerKind::InOut, .. })
    }

    /// Notes the member's location, if it has one.
    fn is_located(&mut self, record: TypeId, member: u32) -> bool {
        let member = self.project.record_of(record).map(|record| &record.members[member as usize]);
        let located = member.and_then(|member| Some((member.location.as_ref()?, member.ty)));
        self.survey.locations.extend(located);
        located.is_some()
    }

    fn place(&mut self, whole: &'a Place, access: Access) {
        let mut place = whole;
        loop {
            place = match &place.kind {
                PlaceKind::Member(base, member) => {
                    self.is_located(base.ty, *member);
                    base
                }
                PlaceKind::Element(base, indices) => {
                    self.expressions(indices);
                    base
                }
                _ => break,
            };
        }
        match &place.kind {
            PlaceKind::Local(number) => {
                let local = &mut self.usage().locals[*number as usize];
                local.written |= access != Access::Read;
                local.addressed |= matches!(access, Access::Point | Access::Bind);
                return;
            }
            PlaceKind::Location(location) => self.survey.locations.push((location, place.ty)),
            PlaceKind::Deref(pointer) => {
                self.expression(pointer);
                if self.is_raw(pointer.ty) && access != Access::Point {
                    let holds_no_bool = matches!(self.project[whole.ty], Type::Text { .. })
                        || self.project.scalar(whole.ty).is_some_and(|scalar| scalar != Elementary::Bool);
                    self.survey.reinterprets = true;
                    self.survey.loose_bools |= access != Access::Read || !holds_no_bool;
                }
            }
            _ => {}
        }
        self.usage().writes_memory |= access == Access::Write;
    }
}

/// The variable or the pointer's target that a place lies in.
fn root(place: &Place) -> &Place {
    match &place.kind {
        PlaceKind::Member(base, _) | PlaceKind::Element(base, _) => root(base),
        _ => place,
    }
}
