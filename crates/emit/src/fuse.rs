//! The instructions that do the work of two in a row. Their operands are those of both, in order.

use takt_bytecode::Op;
use takt_ir::Cell;

/// At most one of each pair can fault.
pub fn joined(first: Op, second: Op) -> Option<Op> {
    use Op::*;
    Some(match (first, second) {
        (LoadI16, JumpHalf) => JumpHalf2,
        (Load32, Scale) => ScaleByWord,
        (LoadI16, Scale) => ScaleByHalf,
        (Follow, Load32At) => FollowLoad32,
        (Follow, Load64At) => FollowLoad64,
        (LoadI16, AddHalf) => AddHalf2,
        (Mul2, Add) => MulAdd2,
        (ShrImm, XorTo) => ShrXorTo,
        (ShrWordImm, And) => ShrWordAnd,
        (AddReal, AddReal) => AddAddReal,
        (SubReal, MulReal) => SubMulReal,
        (SubReal2, MulReal) => SubMulReal2,
        (MulReal, AddReal) => MulAddReal,
        (MaxReal, MinReal) => ClampReal,
        _ => return None,
    })
}

/// The form of an instruction that also stores its result in such a cell.
pub fn storing(op: Op, cell: Cell) -> Option<Op> {
    use Op::*;
    Some(match (op, cell) {
        (Get32ByWord, Cell::I32 | Cell::F32) => Get32ByWordTo,
        (Get32ByHalf, Cell::I32 | Cell::F32) => Get32ByHalfTo,
        (AddHalfImm, Cell::I16 | Cell::U16) => AddHalfImmTo,
        (_, Cell::Bool | Cell::U8 | Cell::I8) => match op {
            Logic1 => Logic1To,
            Logic2 => Logic2To,
            Logic3 => Logic3To,
            Logic4 => Logic4To,
            TestHalfIn => TestHalfInTo,
            TestImm => TestImmTo,
            TestWord => TestWordTo,
            TestReal => TestRealTo,
            _ => return None,
        },
        (_, Cell::I32) => match op {
            Add => AddTo,
            Add2 => Add2To,
            Sub => SubTo,
            Sub2 => Sub2To,
            Mul => MulTo,
            Mul2 => Mul2To,
            And => AndTo,
            Xor => XorTo,
            Or => OrTo,
            Mod => ModTo,
            MulAdd2 => MulAdd2To,
            DivPower => DivPowerTo,
            Pick => PickTo,
            AddWordImm => AddWordImmTo,
            ShrWordImm => ShrWordImmTo,
            WrapI16 => WrapI16To,
            WrapU16 => WrapU16To,
            _ => return None,
        },
        (_, Cell::F32) => match op {
            AddReal => AddRealTo,
            AddReal2 => AddReal2To,
            SubReal => SubRealTo,
            SubReal2 => SubReal2To,
            MulReal => MulRealTo,
            MulReal2 => MulReal2To,
            MulAddReal => MulAddRealTo,
            ClampReal => ClampRealTo,
            DivReal => DivRealTo,
            DivReal2 => DivReal2To,
            _ => return None,
        },
        _ => return None,
    })
}
