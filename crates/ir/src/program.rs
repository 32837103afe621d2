use takt_symbols::{SiteId, Symbols};

use crate::{Stmt, Type};

/// A whole project, ready for either back end.
#[derive(Clone, Debug)]
pub struct Program {
    /// Every function comes after those that it calls. The last is the scan, which schedules the tasks; it has no
    /// parameters, results or instance.
    pub functions: Vec<Function>,
    /// The clock and the data before the first scan. The length is a multiple of 8.
    pub initial: Vec<u8>,
    /// The loop passes that one scan may take, at most `i32::MAX`. Needing one more is a watchdog fault.
    pub loop_budget: u32,
    pub symbols: Symbols,
}

impl Program {
    /// The end of the data: no pointer reaches this address or beyond.
    pub fn reach(&self) -> u32 {
        self.initial.len() as u32
    }

    pub fn scan(&self) -> FunctionId {
        FunctionId(self.functions.len() as u32 - 1)
    }

    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }
}

/// The body of a function, block, action or program, for one choice of its AUTO type.
#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    /// Where it is declared.
    pub site: SiteId,
    /// What [`Base::Instance`](crate::Base::Instance) refers to, for a block.
    pub instance: Option<Extent>,
    pub locals: Vec<Type>,
    pub buffers: Vec<Extent>,
    /// These receive a call's arguments.
    pub parameters: Vec<Slot>,
    /// These are read when the body ends. There is no return statement: break out of an outer block.
    pub results: Vec<Slot>,
    /// How many labels are in use. Each names one block.
    pub labels: u32,
    pub body: Vec<Stmt>,
}

impl Function {
    pub fn add_local(&mut self, ty: Type) -> Local {
        self.locals.push(ty);
        Local { number: self.locals.len() as u32 - 1, ty }
    }

    pub fn add_buffer(&mut self, extent: Extent) -> Buffer {
        self.buffers.push(extent);
        Buffer(self.buffers.len() as u32 - 1)
    }

    pub fn add_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }
}

/// A size in bytes and an alignment of 1, 2, 4 or 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extent {
    pub size: u32,
    pub align: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

impl FunctionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A variable with no address. It may be assigned many times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local {
    pub number: u32,
    pub ty: Type,
}

impl Local {
    pub fn index(self) -> usize {
        self.number as usize
    }
}

/// Room for an array, structure or string that lives for one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Buffer(pub u32);

impl Buffer {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// Where a function keeps one parameter or result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Local(Local),
    Buffer(Buffer),
}
