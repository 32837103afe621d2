//! The verifier. The interpreter relies on these facts about whatever it accepts:
//!
//! - The code is a row of functions, each a `Function` instruction and a body that cannot run off its end. The last is
//!   the scan; only it has `Stop`, and only the others have `Return`.
//! - Every jump leads to an instruction in the same body, and every call to the body of an earlier function.
//! - Every slot, with all that its kind reaches, is aligned and lies in the memory or in the function's extent. Each
//!   call but `CallAt` passes an instance of the callee's extent and alignment; `CallAt` must check at run time.
//! - Calls nest no deeper than the scan's `depth`.
//! - Between two backward jumps, each of which takes from the loop budget, at most `work` instructions run.

use takt_base::{FIRST_ADDRESS, FaultKind, math};
use takt_library::{Kernel, routine::Routine};

use crate::image::{NO_START, PAGE};
use crate::{Decoded, Flaw, Instructions, Kind, Op, Operand, Refusal, Settings, Slot};

/// What a `Function` instruction promises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Prologue {
    /// The bytes of the instance that slots use.
    pub extent: u16,
    pub align: u8,
    /// The levels of calls below this function.
    pub depth: u16,
    /// The instructions of the body, plus the work of the callee at each call.
    pub work: u32,
}

impl Prologue {
    /// The bytes of a `Function` instruction, which come just before the body.
    pub const SIZE: usize = 10;

    #[inline]
    pub const fn from_bytes([_, e0, e1, align, d0, d1, work @ ..]: [u8; Self::SIZE]) -> Self {
        let (extent, depth) = (u16::from_le_bytes([e0, e1]), u16::from_le_bytes([d0, d1]));
        Self { extent, align, depth, work: u32::from_le_bytes(work) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scan {
    pub entry: u32,
    pub depth: u16,
    pub work: u32,
    pub shared_end: u32,
}

pub(crate) fn verify(code: &[u8], pages: &[u8], settings: &Settings) -> Result<Scan, Refusal> {
    check_pages(code, pages).map_err(|at| Flaw::Instruction.at(at))?;
    let prologue = Prologue::default();
    let mut function =
        Verifier { code, pages, settings, prologue, entry: 0, end: 0, work: 0, shared_end: FIRST_ADDRESS };
    loop {
        function.enter().ok_or(Flaw::Function.at(function.end))?;
        function.check_body()?;
        if function.is_scan() {
            let Prologue { extent, depth, work, .. } = function.prologue;
            require(settings.instance + u32::from(extent) <= settings.memory, Flaw::Header)
                .map_err(|flaw| flaw.at(0))?;
            return Ok(Scan { entry: function.entry, depth, work, shared_end: function.shared_end });
        }
    }
}

fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw) }
}

/// Checks that the code consists of whole instructions and that the index is true, or says where it is not.
fn check_pages(code: &[u8], pages: &[u8]) -> Result<(), u32> {
    let mut at = 0u32;
    for (page, &first) in pages.iter().enumerate() {
        let start = (page as u32).saturating_mul(PAGE);
        let end = start.saturating_add(PAGE).min(code.len() as u32);
        if first != if at < end { (at - start) as u8 } else { NO_START } {
            return Err(at);
        }
        while at < end {
            at = Decoded::at(code, at).ok_or(at)?.end;
        }
    }
    if at as usize == code.len() { Ok(()) } else { Err(at) }
}

/// The state of the check of one function.
struct Verifier<'a> {
    code: &'a [u8],
    pages: &'a [u8],
    settings: &'a Settings,
    prologue: Prologue,
    entry: u32,
    end: u32,
    /// The promised work that is not yet accounted for.
    work: u32,
    shared_end: u32,
}

impl Verifier<'_> {
    /// Moves on to the function that starts where the last one ended.
    fn enter(&mut self) -> Option<()> {
        self.entry = self.end + Prologue::SIZE as u32;
        self.prologue = self.prologue_before(self.entry)?;
        self.work = self.prologue.work;
        let last = Instructions::new(self.code, self.entry).take_while(|next| next.op != Op::Function).last()?;
        (!last.op.goes_on() && matches!(self.prologue.align, 1 | 2 | 4 | 8)).then(|| self.end = last.end)
    }

    fn is_scan(&self) -> bool {
        self.end as usize == self.code.len()
    }

    /// The instruction that starts exactly here, found from the start of its page.
    fn op_at(&self, offset: u32) -> Option<Op> {
        let first = *self.pages.get((offset / PAGE) as usize).filter(|&&first| first != NO_START)?;
        let mut page = Instructions::new(self.code, offset / PAGE * PAGE + u32::from(first));
        page.find(|next| next.start >= offset).filter(|found| found.start == offset).map(|found| found.op)
    }

    fn prologue_before(&self, entry: u32) -> Option<Prologue> {
        let start =
            entry.checked_sub(Prologue::SIZE as u32).filter(|&start| self.op_at(start) == Some(Op::Function))?;
        self.code.get(start as usize..)?.first_chunk().copied().map(Prologue::from_bytes)
    }

    fn check_body(&mut self) -> Result<(), Refusal> {
        let end = self.end;
        for instruction in Instructions::new(self.code, self.entry).take_while(|next| next.start < end) {
            if let Some(feature) = instruction.op.missing_feature() {
                return Err(Refusal::MissingFeature(feature));
            }
            let located = |flaw: Flaw| flaw.at(instruction.start);
            let misplaced = if self.is_scan() { Op::Return } else { Op::Stop };
            require(instruction.op != misplaced, Flaw::Function).and(self.spend(1)).map_err(located)?;
            let mut callee = Prologue::default();
            for operand in instruction.operands() {
                let number = operand.unsigned();
                match operand.kind {
                    Kind::Block => {
                        let block = Kernel::find(number as u16).ok_or(Refusal::MissingBlock(number as u16))?;
                        require(block.shared_end() <= self.settings.reach, Flaw::Operand).map_err(located)?;
                        self.shared_end = self.shared_end.max(block.shared_end());
                    }
                    Kind::Routine if Routine::from_number(number as u8).is_none() => {
                        return Err(Refusal::MissingRoutine(number as u8));
                    }
                    _ => self.check_operand(&instruction, &operand, &mut callee).map_err(located)?,
                }
            }
        }
        Ok(())
    }

    fn spend(&mut self, work: u32) -> Result<(), Flaw> {
        self.work = self.work.checked_sub(work).ok_or(Flaw::Function)?;
        Ok(())
    }

    fn check_operand(&mut self, instruction: &Decoded, operand: &Operand, callee: &mut Prologue) -> Result<(), Flaw> {
        let (slot, width, number) = (operand.slot(), operand.kind.width(), operand.unsigned());
        match operand.kind {
            Kind::Byte | Kind::Half | Kind::Word | Kind::Long => self.check_slot(slot, width, width),
            Kind::Span => self.check_slot(slot, operand.count(), 1),
            Kind::Array8 | Kind::Array16 | Kind::Array32 => {
                let shape = operand.shape();
                require(u32::from(shape.stride) & (width - 1) == 0, Flaw::Slot)?;
                self.check_slot(slot, shape.span() + width, width)
            }
            Kind::Run8 | Kind::Run32 => {
                self.check_slot(slot, operand.count() * width, width)?;
                operand.items().try_for_each(|source| self.check_slot(Slot(source), width, width))
            }
            Kind::Jump | Kind::FarJump => self.check_jump(instruction, operand.signed()),
            Kind::Table => operand.items().try_for_each(|distance| self.check_jump(instruction, distance.into())),
            Kind::Callee | Kind::FarCallee => {
                *callee = self.prologue_before(number).filter(|_| number < self.entry).ok_or(Flaw::Call)?;
                let has_instance = callee.extent == 0 || instruction.op != Op::Call;
                require(has_instance && callee.depth < self.prologue.depth, Flaw::Call)?;
                self.spend(callee.work)
            }
            Kind::Instance => self.check_slot(slot, callee.extent.into(), callee.align.into()),
            Kind::Fault => require((number as usize) < FaultKind::ALL.len(), Flaw::Operand),
            Kind::Math => require((number as usize) < math::Function::ALL.len(), Flaw::Operand),
            // The interpreter is safe with any value of these.
            Kind::Place | Kind::Shape | Kind::Relations | Kind::Block | Kind::Routine | Kind::Data => Ok(()),
            Kind::U8 | Kind::I8 | Kind::U16 | Kind::I16 | Kind::U32 | Kind::I32 => Ok(()),
        }
    }

    fn check_slot(&self, slot: Slot, size: u32, align: u32) -> Result<(), Flaw> {
        let (room, base_align) = match slot.is_static() {
            true => (self.settings.memory - self.settings.window, 8),
            false => (self.prologue.extent.into(), self.prologue.align.into()),
        };
        require(slot.offset() + size <= room && (slot.offset() | base_align) & (align - 1) == 0, Flaw::Slot)
    }

    fn check_jump(&self, from: &Decoded, distance: i32) -> Result<(), Flaw> {
        let target = from.end.checked_add_signed(distance).filter(|target| (self.entry..self.end).contains(target));
        require(target.and_then(|target| self.op_at(target)).is_some(), Flaw::Jump)
    }
}
