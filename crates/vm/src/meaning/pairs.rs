//! Instructions that are two others in a row: the pairs that are commonest over many programs.

use super::*;

macro_rules! pairs {
    ($($name:ident = $first:ident($($early:ident),*) + $second:ident($($late:ident),*);)*) => {
        meanings! { m; $(
            $name($($early),* $(, $late)*) => {
                $first(m, ($($early,)*))?;
                $second(m, ($($late,)*))?
            };
        )* }
    };
}

pairs! {
    JumpHalf2 = LoadI16(a) + JumpHalf(b, holds, to);
    ScaleByWord = Load32(i) + Scale(shape);
    ScaleByHalf = LoadI16(i) + Scale(shape);
    FollowLoad32 = Follow(pointer, offset, size) + Load32At();
    FollowLoad64 = Follow(pointer, offset, size) + Load64At(d);
    TestImmTo = TestImm(k, holds) + Store8(d);
    TestWordTo = TestWord(a, k, holds) + Store8(d);
    TestRealTo = TestReal(b, holds) + Store8(d);
    PickTo = Pick(a, mask, wanted, b) + Store32(d);
    AddHalf2 = LoadI16(a) + AddHalf(b);
    MulAdd2 = Mul2(a, b) + Add(c);
    MulAdd2To = MulAdd2(a, b, c) + Store32(d);
    DivPowerTo = DivPower(n) + Store32(d);
    ShrXorTo = ShrImm(n) + XorTo(b, d);
    ShrWordAnd = ShrWordImm(a, n) + And(b);
    AddAddReal = AddReal(b) + AddReal(c);
    SubMulReal = SubReal(b) + MulReal(c);
    SubMulReal2 = SubReal2(a, b) + MulReal(c);
    MulAddReal = MulReal(b) + AddReal(c);
    MulAddRealTo = MulAddReal(b, c) + StoreReal(d);
    ClampReal = MaxReal(low) + MinReal(high);
    ClampRealTo = ClampReal(low, high) + StoreReal(d);
}
