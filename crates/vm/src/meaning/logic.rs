//! Boolean functions by truth table, and comparisons that give a value.

use core::hint::select_unpredictable;

use super::{Flow, Machine};

/// The row of a truth table that some inputs choose, the first being the lowest bit.
macro_rules! row {
    ($first:ident $(, $rest:ident)*) => {
        2 * row!($($rest),*) + u32::from($first.get())
    };
    () => {
        0
    };
}

meanings! { m;
    Logic1(table, a) => m.acc = look_up(m, table, 1, row!(a)).into();
    Logic2(table, a, b) => m.acc = look_up(m, table, 2, row!(a, b)).into();
    Logic3(table, a, b, c) => m.acc = look_up(m, table, 3, row!(a, b, c)).into();
    Logic4(table, a, b, c, e) => m.acc = look_up(m, table, 4, row!(a, b, c, e)).into();
    Logic1To(table, a, d) => m.put_bool(look_up(m, table, 1, row!(a)), d);
    Logic2To(table, a, b, d) => m.put_bool(look_up(m, table, 2, row!(a, b)), d);
    Logic3To(table, a, b, c, d) => m.put_bool(look_up(m, table, 3, row!(a, b, c)), d);
    Logic4To(table, a, b, c, e, d) => m.put_bool(look_up(m, table, 4, row!(a, b, c, e)), d);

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
fn look_up(m: &Machine, table: impl Into<u32>, slots: u32, row: u32) -> bool {
    table.into() >> (row.wrapping_add((m.acc as u32) << slots) % (2 << slots)) & 1 != 0
}
