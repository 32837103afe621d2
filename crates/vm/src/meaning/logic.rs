//! Boolean functions by truth table, and comparisons that give a value.

use core::hint::select_unpredictable;

use super::{Byte, Flow, Machine};

meanings! { m;
    Logic1(table, a) => m.acc = look_up(m, table, [a]).into();
    Logic2(table, a, b) => m.acc = look_up(m, table, [a, b]).into();
    Logic3(table, a, b, c) => m.acc = look_up(m, table, [a, b, c]).into();
    Logic4(table, a, b, c, e) => m.acc = look_up(m, table, [a, b, c, e]).into();
    Logic1To(table, a, d) => m.put_bool(look_up(m, table, [a]), d);
    Logic2To(table, a, b, d) => m.put_bool(look_up(m, table, [a, b]), d);
    Logic3To(table, a, b, c, d) => m.put_bool(look_up(m, table, [a, b, c]), d);
    Logic4To(table, a, b, c, e, d) => m.put_bool(look_up(m, table, [a, b, c, e]), d);

    Test(b, holds) => m.acc = holds.order(m.acc, b.get()).into();
    TestImm(k, holds) => m.acc = holds.order(m.acc, k.into()).into();
    TestWord(a, k, holds) => m.acc = holds.order(a.get(), k.into()).into();
    TestUnsigned(b, holds) => m.acc = holds.order(m.acc as u32, b.unsigned()).into();
    TestReal(b, holds) => m.acc = holds.partially_order(m.real, b.real()).into();
    TestHalfIn(a, low, span) => m.acc = a.is_in(low, span).into();
    TestHalfInTo(a, low, span, d) => m.put_bool(a.is_in(low, span), d);
    TestLong(a, b, holds) => m.acc = holds.order(a.get(), b.get()).into();
    TestLongUnsigned(a, b, holds) => m.acc = holds.order(a.unsigned(), b.unsigned()).into();
    TestLreal(a, b, holds) => m.acc = holds.partially_order(a.real(), b.real()).into();

    Select(a, b) => m.load(select_unpredictable(m.acc != 0, a, b).get());
    Pick(a, mask, wanted, b) => m.acc = select_unpredictable(a.get() & mask == wanted, m.acc, b.get());
    SelectLong(a, b, d) => d.set(select_unpredictable(m.acc != 0, a, b).get());
}

/// The accumulator is the highest input, so that whatever else it holds falls away.
#[inline(always)]
fn look_up<const N: usize>(m: &Machine, table: impl Into<u32>, inputs: [Byte; N]) -> bool {
    let mut row = (m.acc as u32) << N;
    for (place, input) in inputs.iter().enumerate() {
        row = row.wrapping_add(u32::from(input.get()) << place);
    }
    table.into() >> (row % (2 << N)) & 1 != 0
}
