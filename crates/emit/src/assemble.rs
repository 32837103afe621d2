//! Turns the instructions of a function into bytes: shortens chains of jumps, and bridges those that reach too far.

use takt_bytecode::{CodeMap, Kind, Op, Prologue, encode};
use takt_ir::SiteId;

use crate::code::{Code, Instruction, Label};

#[derive(Default)]
pub struct Assembly {
    pub bytes: Vec<u8>,
    pub map: CodeMap,
}

/// How an instruction is written.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// A jump to the next instruction.
    Omitted,
    Plain,
    /// It jumps to a `JumpFar` for each of its targets, which follow it behind a jump over them.
    Bridged,
}

/// A function whose jumps have their final targets and forms.
pub struct Arranged {
    code: Code,
    forms: Vec<Form>,
    /// Of each instruction and of the end, from the start of the body.
    offsets: Vec<u32>,
}

impl Arranged {
    pub fn new(mut code: Code) -> Self {
        let forms = thread_jumps(&mut code);
        let mut arranged = Self { code, forms, offsets: Vec::new() };
        arranged.measure();
        if arranged.offsets.last().is_some_and(|&size| size > i16::MAX as u32) {
            arranged.bridge_long_jumps();
        }
        arranged
    }

    fn measure(&mut self) {
        let mut offset = 0;
        self.offsets = vec![0];
        for (instruction, form) in self.code.instructions.iter().zip(&self.forms) {
            offset += match form {
                Form::Omitted => 0,
                Form::Plain => size(instruction),
                Form::Bridged if instruction.op == Op::Jump => Op::JumpFar.size(),
                Form::Bridged => {
                    size(instruction) + Op::Jump.size() + instruction.targets().count() * Op::JumpFar.size()
                }
            } as u32;
            self.offsets.push(offset);
        }
    }

    /// A jump that reaches with every other one bridged reaches in any case, so one round is enough.
    fn bridge_long_jumps(&mut self) {
        for (instruction, form) in self.code.instructions.iter().zip(&mut self.forms) {
            if *form == Form::Plain && instruction.targets().next().is_some() {
                *form = Form::Bridged;
            }
        }
        self.measure();
        for (number, instruction) in self.code.instructions.iter().enumerate() {
            let reaches = |label| {
                let distance = |from: usize| self.offset(label).abs_diff(self.offsets[from]);
                distance(number).max(distance(number + 1)) <= i16::MAX as u32
            };
            if self.forms[number] == Form::Bridged && instruction.targets().all(reaches) {
                self.forms[number] = Form::Plain;
            }
        }
        self.measure();
    }

    fn offset(&self, label: Label) -> u32 {
        self.offsets[self.code.labels[label.0 as usize].position]
    }

    /// No fewer than the instructions that will be written.
    pub fn count(&self) -> usize {
        let bridges = self.code.instructions.iter().zip(&self.forms).filter(|(_, form)| **form == Form::Bridged);
        self.forms.len() + bridges.map(|(instruction, _)| 1 + instruction.targets().count()).sum::<usize>()
    }

    /// The instructions on the longest path. A bridge makes two of one.
    pub fn longest(&self) -> u64 {
        self.code.longest.saturating_mul(1 + u64::from(self.forms.contains(&Form::Bridged)))
    }
}

fn size(instruction: &Instruction) -> usize {
    instruction.op.size() + instruction.list.len() * instruction.last_kind().map_or(0, Kind::item_size)
}

/// Sends each forward jump to where it ends up. Backward jumps stay as they are, since each counts a pass.
fn thread_jumps(code: &mut Code) -> Vec<Form> {
    let count = code.instructions.len();
    let mut forms = vec![Form::Plain; count];
    // The first instruction that is written, from each position on.
    let mut written = vec![count; count + 1];
    for number in (0..count).rev() {
        let ahead = |label: Label| {
            Some(code.labels[label.0 as usize].position).filter(|&position| position > number).map(|at| written[at])
        };
        let shortcut = |label: Label| {
            let next = ahead(label).map(|at| (at, &code.instructions[at])).filter(|(_, next)| next.op == Op::Jump);
            let onward = next.and_then(|(at, next)| next.target().filter(|&to| ahead(to).is_some_and(|to| to > at)));
            onward.unwrap_or(label)
        };
        let instruction = &code.instructions[number];
        if let Some(label) = instruction.target() {
            let landing = |label| ahead(label).filter(|_| instruction.op == Op::Jump);
            let is_to_next = landing(label) == Some(written[number + 1]);
            let label = shortcut(label);
            if is_to_next {
                forms[number] = Form::Omitted;
            } else if let Some(op @ (Op::Return | Op::Stop)) = landing(label).map(|at| code.instructions[at].op) {
                code.instructions[number] = Instruction::new(op, &[]);
            } else {
                *code.instructions[number].last_operand() = label.0.into();
            }
        } else if instruction.op == Op::Switch {
            code.instructions[number].list = instruction.targets().map(|label| shortcut(label).0).collect();
        }
        written[number] = if forms[number] == Form::Omitted { written[number + 1] } else { number };
    }
    forms
}

impl Assembly {
    /// Appends a function, and gives the offset of its body.
    pub fn function(&mut self, name: &str, prologue: Prologue, arranged: &Arranged) -> u32 {
        self.map.functions.push((self.end(), name.to_owned()));
        let Prologue { extent, align, depth, work } = prologue;
        encode(Op::Function, &[extent.into(), align.into(), depth.into(), work.into()], &mut self.bytes);
        let (entry, Arranged { code, forms, offsets }) = (self.end(), arranged);
        self.map.lines.extend(code.lines.iter().map(|&(position, site)| (entry + offsets[position], site)));

        let locate = |label: Label| (entry + arranged.offset(label), code.labels[label.0 as usize].site);
        for (instruction, form) in code.instructions.iter().zip(forms) {
            let targets = instruction.targets().map(locate);
            match form {
                Form::Omitted => {}
                Form::Plain => self.instruction(instruction, targets),
                Form::Bridged => {
                    if instruction.op != Op::Jump {
                        let count = instruction.targets().count();
                        let first = self.end() as usize + size(instruction) + Op::Jump.size();
                        let bridges = (0..count).map(|bridge| ((first + bridge * Op::JumpFar.size()) as u32, None));
                        self.instruction(instruction, bridges);
                        encode(Op::Jump, &[(count * Op::JumpFar.size()) as i64], &mut self.bytes);
                    }
                    targets.for_each(|target| {
                        self.instruction(&Instruction::new(Op::JumpFar, &[0]), [target].into_iter())
                    });
                }
            }
        }
        entry
    }

    fn end(&self) -> u32 {
        self.bytes.len() as u32
    }

    /// Each target is an offset, and a site if it is the head of a loop.
    fn instruction(&mut self, instruction: &Instruction, mut targets: impl Iterator<Item = (u32, Option<SiteId>)>) {
        let end = self.end() + size(instruction) as u32;
        let (mut site, kind) = (instruction.site, instruction.last_kind());
        if let Some(Kind::Jump | Kind::FarJump) = kind
            && let Some((target, loop_site)) = targets.next()
        {
            let mut jump = instruction.clone();
            *jump.last_operand() = i64::from(target) - i64::from(end);
            encode(jump.op, jump.operands(), &mut self.bytes);
            site = loop_site;
        } else {
            encode(instruction.op, instruction.operands(), &mut self.bytes);
        }
        match kind {
            Some(Kind::Table) => {
                self.bytes.extend(targets.flat_map(|(target, _)| ((target - end) as u16).to_le_bytes()))
            }
            Some(Kind::Data) => self.bytes.extend(instruction.list.iter().map(|&byte| byte as u8)),
            _ => self.bytes.extend(instruction.list.iter().flat_map(|&slot| (slot as u16).to_le_bytes())),
        }
        self.map.faults.extend(site.map(|site| (end - 1, site)));
    }
}
