//! The code of each body, and of the scan.

mod assertion;
mod branch;
mod call;
mod clock;
mod expression;
mod jump;
mod loops;
mod number;
mod operand;
mod place;
mod schedule;
mod statement;
mod stopwatch;
mod text;

use takt_check::tree::{self, BodyId, Project};
use takt_diagnostics::Span;
use takt_ir::{Base, Expr, Extent, Function, FunctionId, Label, Local, Place, Program, SiteId, Slot, Stmt, Target};
use takt_symbols::Site;

use self::operand::{Operand, Scratch};
use self::place::Spot;
use crate::initial::Initials;
use crate::layout::{Layout, Storage};
use crate::limits::{Cost, Limited, MAX_DATA};
use crate::survey::{Survey, Usage};
use crate::symbols::SymbolTable;
use crate::test::{Harness, control};

/// What the functions of one program have in common.
pub struct Shared<'a> {
    project: &'a Project,
    survey: &'a Survey<'a>,
    layout: Layout<'a>,
    initials: Initials<'a>,
    table: SymbolTable<'a>,
    functions: Vec<Function>,
    costs: Vec<Cost>,
    /// The function of each body that has been lowered.
    ids: Vec<FunctionId>,
    harness: Harness,
    /// The bytes of the initial values that the code holds.
    constant_bytes: u64,
}

impl<'a> Shared<'a> {
    pub fn new(project: &'a Project, survey: &'a Survey<'a>, mut layout: Layout<'a>) -> Self {
        let table = SymbolTable::new(project, survey, &layout);
        let control = survey.test.map_or(0, |_| layout.allocate(tree::Extent { size: control::SIZE, align: 4 }));
        Self {
            project,
            survey,
            layout,
            initials: Initials::new(project),
            table,
            functions: Vec::new(),
            costs: Vec::new(),
            ids: vec![FunctionId(0); project.bodies.len()],
            harness: Harness { control, assertions: Vec::new() },
            constant_bytes: 0,
        }
    }

    /// Those that it calls must have been added.
    pub fn add_body(&mut self, id: BodyId) -> Limited {
        let body = &self.project[id];
        let mut lowerer = Lowerer::new(self, self.survey.usage(id), &body.name, body.span);
        lowerer.unit(id);
        let wait = lowerer.wait;
        let mut function = lowerer.finish();
        if let Some(wait) = wait {
            let allocate =
                |cell: takt_ir::Cell| self.layout.allocate(tree::Extent { size: cell.size(), align: cell.size() });
            crate::resume::make_resumable(&mut function, wait, self.harness.control + control::RESUME, allocate);
        }
        self.ids[id.index()] = FunctionId(self.functions.len() as u32);
        self.add(function, body.span)
    }

    pub fn add_scan(&mut self) -> Limited {
        let span = self.survey.order.last().map_or(Span::default(), |&body| self.project[body].span);
        let mut lowerer = Lowerer::new(self, self.survey.scan_usage(), "scan", span);
        lowerer.scan();
        let function = lowerer.finish();
        self.add(function, span)
    }

    fn add(&mut self, function: Function, span: Span) -> Limited {
        self.costs.push(Cost::checked(&function, &self.costs, self.layout.size() + self.constant_bytes, span)?);
        self.functions.push(function);
        Ok(())
    }

    pub fn finish(mut self, loop_budget: u32) -> (Program, Harness) {
        let initial = self.initials.memory(self.survey, &self.layout);
        (Program { functions: self.functions, initial, loop_budget, symbols: self.table.symbols }, self.harness)
    }

    /// The locals of a function that its calls receive: the result, then the outputs that any call takes.
    fn returned_locals(&self, id: BodyId) -> impl Iterator<Item = u32> + use<'a> {
        let (result, locals) = (self.project[id].result, &self.survey.usage(id).locals);
        let outputs = (0..).zip(locals).filter(move |&(number, used)| used.returned && Some(number) != result);
        result.into_iter().chain(outputs.map(|(number, _)| number))
    }
}

/// Lowers one body. Its methods append statements to `out`, and give back expressions that have no effects.
struct Lowerer<'a, 'b> {
    shared: &'b mut Shared<'a>,
    project: &'a Project,
    usage: &'a Usage,
    function: Function,
    out: Vec<Stmt>,
    /// Where the instance is.
    own: Place,
    /// Where each of the body's locals is.
    homes: Vec<Spot>,
    scratch: Scratch,
    /// What `ExprKind::Output` stands for.
    output: Option<Operand>,
    loops: Vec<loops::Exits>,
    jumps: jump::Jumps,
    /// The labels that RETURN and WAIT break to, once one has needed them.
    leave: Option<Label>,
    wait: Option<Label>,
    witnesses: assertion::Witnesses,
}

impl<'a, 'b> Lowerer<'a, 'b> {
    fn new(shared: &'b mut Shared<'a>, usage: &'a Usage, name: &str, span: Span) -> Self {
        let mut lowerer = Self {
            project: shared.project,
            shared,
            usage,
            function: Function { name: name.into(), ..Function::default() },
            out: Vec::new(),
            own: Place::new(Base::Instance, 0),
            homes: Vec::new(),
            scratch: Scratch::default(),
            output: None,
            loops: Vec::new(),
            jumps: jump::Jumps::default(),
            leave: None,
            wait: None,
            witnesses: assertion::Witnesses::default(),
        };
        lowerer.function.site = lowerer.site(span);
        lowerer
    }

    fn finish(self) -> Function {
        Function { body: self.out, ..self.function }
    }

    fn unit(&mut self, id: BodyId) {
        let body = &self.project[id];
        if let Some(record) = body.instance {
            match self.shared.survey.sole_instance(record) {
                Some(global) => self.own = Place::new(Base::Static, self.shared.layout.global(global)),
                None => self.function.instance = Some(extent(self.project[record].extent)),
            }
        }
        self.enter(id);
        let statements = self.nested(|this| this.top_level(&body.statements));
        self.block(self.leave, statements);
        for number in self.shared.returned_locals(id) {
            let (home, ty) = (self.homes[number as usize].clone(), body.locals[number as usize].ty);
            let slot = home.slot().unwrap_or_else(|| {
                let (slot, value) = (self.slot(ty), self.read(home, ty));
                self.store(slot.into(), ty, value);
                slot
            });
            self.function.results.push(slot);
        }
    }

    /// Gives each local its home and its first value.
    fn enter(&mut self, id: BodyId) {
        let body = &self.project[id];
        let storages = std::mem::take(&mut self.shared.layout.locals[id.index()]);
        for (variable, storage) in body.locals.iter().zip(&storages) {
            let home = match *storage {
                Storage::Private => self.slot(variable.ty).into(),
                Storage::Frame(address) | Storage::Table(address) => Spot::Memory(Place::new(Base::Static, address)),
            };
            self.homes.push(home);
        }
        self.scratch.start_after(&self.function);
        let mut arrives = vec![false; storages.len()];
        body.parameters.iter().for_each(|&number| arrives[number as usize] = true);
        for (number, variable) in body.locals.iter().enumerate() {
            let home = self.homes[number].clone();
            if !arrives[number] && !matches!(storages[number], Storage::Table(_)) {
                self.initialise(home, variable);
            }
        }
        self.shared.layout.locals[id.index()] = storages;
        for &number in &body.parameters {
            let (home, ty) = (self.homes[number as usize].clone(), body.locals[number as usize].ty);
            let slot = home.slot().unwrap_or_else(|| self.receive_into(home, ty));
            self.function.parameters.push(slot);
        }
    }

    /// A parameter for an input that lives in the data.
    fn receive_into(&mut self, home: Spot, ty: tree::TypeId) -> Slot {
        let slot = self.slot(ty);
        // Only a string's characters are copied, and a pointer may look past them.
        if let (Spot::Memory(place), tree::Type::Text { .. }) = (&home, &self.project[ty]) {
            self.out.push(Stmt::Fill { to: place.clone(), bytes: Vec::new(), size: self.project.extent(ty).size });
        }
        let value = self.read(slot.into(), ty);
        self.store(home, ty, value);
        slot
    }

    fn initialise(&mut self, home: Spot, variable: &'a tree::Variable) {
        // Past the limit the program will be refused, and more bytes would only delay that.
        let is_doomed = self.shared.constant_bytes > MAX_DATA;
        let mut bytes = if is_doomed { Vec::new() } else { self.shared.initials.bytes(variable) };
        match (self.project.scalar(variable.ty), home) {
            (Some(scalar), home) => {
                bytes.resize(8, 0);
                let value = number::from_bits(scalar, bytemuck::pod_read_unaligned(&bytes));
                self.store(home, variable.ty, Operand::Scalar(value));
            }
            (None, home) => {
                let size = self.project.extent(variable.ty).size;
                self.shared.constant_bytes += bytes.len() as u64;
                self.out.extend((size > 0).then(|| Stmt::Fill { to: home.into_place(), bytes, size }));
            }
        }
    }

    /// A new local or buffer for a value of this type.
    fn slot(&mut self, ty: tree::TypeId) -> Slot {
        match self.project.scalar(ty) {
            Some(scalar) => Slot::Local(self.function.add_local(number::cell(scalar).ty())),
            None => Slot::Buffer(self.function.add_buffer(extent(self.project.extent(ty)))),
        }
    }

    fn site(&mut self, span: Span) -> SiteId {
        self.bounded_site(span, None)
    }

    fn bounded_site(&mut self, span: Span, bounds: Option<(i64, i64)>) -> SiteId {
        let sites = &mut self.shared.table.symbols.sites;
        // An expression whose operands the checker has reordered can end before it starts.
        sites.push(Site { file: span.file, start: span.start, end: span.end.max(span.start), bounds });
        SiteId(sites.len() as u32 - 1)
    }

    /// The statements that `lower` appends, instead of appending them.
    fn nested(&mut self, lower: impl FnOnce(&mut Self)) -> Vec<Stmt> {
        let start = self.out.len();
        lower(self);
        self.out.split_off(start)
    }

    /// Appends `body`, in a block if anything breaks out of it.
    fn block(&mut self, label: Option<Label>, body: Vec<Stmt>) {
        match label {
            Some(label) => self.out.push(Stmt::Block(label, body)),
            None => self.out.extend(body),
        }
    }

    fn when(&mut self, condition: Expr, then: Vec<Stmt>) {
        self.out.push(Stmt::If { condition, then, otherwise: Vec::new() });
    }

    fn set(&mut self, local: Local, value: Expr) {
        self.out.push(Stmt::Assign(Target::Local(local), value));
    }

    fn temporary(&mut self, value: Expr) -> Local {
        let local = self.function.add_local(value.ty());
        self.set(local, value);
        local
    }
}

fn extent(extent: tree::Extent) -> Extent {
    Extent { size: extent.size, align: extent.align }
}
