//! The instructions of one function as they are chosen, and the peepholes that join each to the one before it.

use takt_bytecode::{Kind, Op, Relations, Shape, Slot};
use takt_ir::{Cell, SiteId};

use crate::fuse::{joined, storing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

/// Something that is stored as the low bytes of a number.
pub trait Operand {
    fn bits(self) -> i64;
}

macro_rules! operands {
    ($($ty:ty: |$value:ident| $bits:expr;)*) => {$(
        impl Operand for $ty {
            fn bits(self) -> i64 {
                let $value = self;
                $bits
            }
        }
    )*};
}

operands! {
    u8: |number| number.into();
    u16: |number| number.into();
    i32: |number| number.into();
    u32: |number| number.into();
    i64: |number| number;
    Slot: |slot| slot.0.into();
    Label: |label| label.0.into();
    Relations: |relations| relations.0.into();
    Shape: |shape| shape.to_bits();
    (Slot, Shape): |array| array.0.bits() | array.1.bits() << 16;
    (Slot, u8): |span| span.0.bits() | span.1.bits() << 16;
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    operands: [i64; 6],
    count: usize,
    /// The slots of a run, the labels of a table or the bytes of data.
    pub list: Vec<u32>,
    /// Where to report its fault.
    pub site: Option<SiteId>,
}

impl Instruction {
    pub fn new(op: Op, given: &[i64]) -> Self {
        let mut operands = [0; 6];
        operands[..given.len()].copy_from_slice(given);
        Self { op, operands, count: given.len(), list: Vec::new(), site: None }
    }

    pub fn operands(&self) -> &[i64] {
        &self.operands[..self.count]
    }

    pub fn last_operand(&mut self) -> &mut i64 {
        &mut self.operands[self.count - 1]
    }

    pub fn last_kind(&self) -> Option<Kind> {
        self.op.last_kind()
    }

    /// The label of a jump.
    pub fn target(&self) -> Option<Label> {
        (self.last_kind() == Some(Kind::Jump)).then(|| Label(self.operands[self.count - 1] as u32))
    }

    /// Every label that it can jump to.
    pub fn targets(&self) -> impl Iterator<Item = Label> {
        let table = if self.op == Op::Switch { self.list.as_slice() } else { &[] };
        self.target().into_iter().chain(table.iter().map(|&label| Label(label)))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Mark {
    /// The number of the instruction that the label is at.
    pub position: usize,
    /// For the head of a loop, where to report the watchdog.
    pub site: Option<SiteId>,
    is_used: bool,
}

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub labels: Vec<Mark>,
    /// The number of the first instruction of each statement.
    pub lines: Vec<(usize, SiteId)>,
    /// The instructions on the longest path so far; whoever emits a branch or a loop corrects it.
    pub longest: u64,
    is_unreachable: bool,
    /// The position of the last label, which no peephole may look across.
    barrier: usize,
    /// A slot whose value an accumulator is known to have.
    held: Option<(Cell, Slot)>,
}

impl Code {
    pub fn is_reachable(&self) -> bool {
        !self.is_unreachable
    }

    pub fn push(&mut self, op: Op, operands: &[i64]) {
        self.add(Instruction::new(op, operands));
    }

    pub fn push_with_list(&mut self, op: Op, operands: &[i64], list: Vec<u32>) {
        self.add(Instruction { list, ..Instruction::new(op, operands) });
    }

    fn add(&mut self, instruction: Instruction) {
        if self.is_unreachable {
            return;
        }
        instruction.targets().for_each(|label| self.labels[label.0 as usize].is_used = true);
        // Jumps leave the accumulators alone; after one that steps a counter, its loop calls `forget`.
        if instruction.target().is_none() {
            self.held = None;
        }
        self.is_unreachable = !instruction.op.goes_on();
        self.longest = self.longest.saturating_add(1);
        self.instructions.push(instruction);
        self.join_last_two();
    }

    fn join_last_two(&mut self) {
        if let [.., first, second] = &mut self.instructions[self.barrier..]
            && let Some(op) = joined(first.op, second.op)
        {
            first.operands[first.count..][..second.count].copy_from_slice(second.operands());
            (first.op, first.count) = (op, first.count + second.count);
            self.instructions.pop();
            self.longest = self.longest.saturating_sub(1);
        }
    }

    /// Says where to report a fault of the last instruction.
    pub fn blame(&mut self, site: impl Into<Option<SiteId>>) {
        if let Some(last) = self.last() {
            last.site = site.into();
        }
    }

    pub fn line(&mut self, site: SiteId) {
        self.lines.pop_if(|(position, _)| *position == self.instructions.len());
        self.lines.push((self.instructions.len(), site));
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(Mark::default());
        Label(self.labels.len() as u32 - 1)
    }

    /// Puts a label here, after all the jumps to it.
    pub fn bind(&mut self, label: Label) {
        let mark = &mut self.labels[label.0 as usize];
        mark.position = self.instructions.len();
        if mark.is_used {
            (self.barrier, self.held, self.is_unreachable) = (mark.position, None, false);
        }
    }

    /// A label here that later instructions jump back to, each time taking from the loop budget.
    pub fn loop_head(&mut self, site: SiteId) -> Label {
        let head = self.label();
        self.labels[head.0 as usize] = Mark { position: 0, site: Some(site), is_used: true };
        self.bind(head);
        head
    }

    /// Forgets what the accumulators hold.
    pub fn forget(&mut self) {
        self.held = None;
    }

    /// Notes that the last instruction left the value of this slot in an accumulator.
    pub fn now_holds(&mut self, cell: Cell, slot: Slot) {
        self.held = matches!(cell, Cell::Bool | Cell::I32 | Cell::F32).then_some((cell, slot));
    }

    pub fn holds(&self, cell: Cell, slot: Slot) -> bool {
        self.held == Some((cell, slot))
    }

    fn last(&mut self) -> Option<&mut Instruction> {
        self.instructions[self.barrier..].last_mut().filter(|_| !self.is_unreachable)
    }

    /// Stores an accumulator, by the instruction that computed it if that has a form for it.
    pub fn store(&mut self, cell: Cell, slot: Slot) {
        if let Some(last) = self.last()
            && let Some(op) = storing(last.op, cell)
        {
            (last.op, last.count) = (op, last.count + 1);
            *last.last_operand() = slot.bits();
            self.join_last_two();
        } else {
            let op =
                if cell == Cell::F32 { Op::StoreReal } else { by_size(cell, [Op::Store8, Op::Store16, Op::Store32]) };
            self.push(op, &[slot.bits()]);
        }
        self.now_holds(cell, slot);
    }

    /// Whether a move to this slot would join the one before it.
    pub fn continues_run(&mut self, size: u32, to: Slot) -> bool {
        let Some(last) = self.last() else { return false };
        let (first, count) = match (last.op, size) {
            (Op::Move8, 1) | (Op::Move32, 4) => (last.operands[1], 1),
            (Op::Gather8, 1) | (Op::Gather32, 4) => (last.operands[0] & 0xFFFF, last.list.len() as i64),
            _ => return false,
        };
        count < u8::MAX.into() && first + count * i64::from(size) == to.bits() && to.offset() != 0
    }

    /// Moves 1, 2, 4 or 8 bytes. It leaves the accumulators alone.
    pub fn copy(&mut self, size: u32, from: Slot, to: Slot) {
        if from == to {
        } else if self.continues_run(size, to)
            && let Some(last) = self.last()
        {
            if last.list.is_empty() {
                let op = if size == 1 { Op::Gather8 } else { Op::Gather32 };
                let list = vec![last.operands[0] as u32];
                *last = Instruction { list, ..Instruction::new(op, &[(Slot(last.operands[1] as u16), 1u8).bits()]) };
            }
            last.list.push(from.0.into());
            last.operands[0] += (Slot(0), 1u8).bits();
            self.held = None;
        } else {
            self.push(
                [Op::Move8, Op::Move16, Op::Move32, Op::Move64][size.ilog2() as usize],
                &[from.bits(), to.bits()],
            );
        }
    }
}

/// The choice for a cell of 1, 2 or 4 bytes.
pub fn by_size<T: Copy>(cell: Cell, choices: [T; 3]) -> T {
    choices[cell.size().ilog2() as usize]
}
