//! The standard functions that have fixed names.

use takt_base::Elementary::{Date, Dt, Ldate, Ldt, Ltime, Ltod, Time, Tod};
use takt_base::math::Function as Math;
use takt_syntax::ast::BinaryOperator as Op;

use super::Kind::{self, *};
use super::Pieces;
use crate::tree::{Binary, Builtin};

/// A function that every project has. The conversions, such as `INT_TO_REAL`, are not listed.
pub struct StandardFunction {
    pub name: &'static str,
    /// The inputs, with `|` before another name for one and `...` if more may follow; then `=>` and any outputs.
    pub pins: &'static str,
    pub documentation: &'static str,
    pub(super) kind: Kind,
}

macro_rules! functions {
    ($($name:ident($pins:literal) = $kind:expr, $documentation:literal;)*) => {
        pub(super) static FUNCTIONS: &[StandardFunction] =
            &[$(StandardFunction { name: stringify!($name), pins: $pins, documentation: $documentation, kind: $kind }),*];
    };
}

functions! {
    ABS("IN") = Abs, "The magnitude of a number or a duration.";
    SQRT("IN") = Real(Math::Sqrt), "The square root.";
    LN("IN") = Real(Math::Ln), "The natural logarithm.";
    LOG("IN") = Real(Math::Log), "The logarithm to base 10.";
    EXP("IN") = Real(Math::Exp), "e to the power of IN.";
    SIN("IN") = Real(Math::Sin), "The sine of an angle in radians.";
    COS("IN") = Real(Math::Cos), "The cosine of an angle in radians.";
    TAN("IN") = Real(Math::Tan), "The tangent of an angle in radians.";
    ASIN("IN") = Real(Math::Asin), "The arc sine, in radians.";
    ACOS("IN") = Real(Math::Acos), "The arc cosine, in radians.";
    ATAN("IN") = Real(Math::Atan), "The arc tangent, in radians.";
    ATAN2("Y|IN1 X|IN2") = Atan2, "The angle of the point (X, Y), from -pi to pi.";
    TRUNC("IN") = Trunc, "A real cut towards zero, as an integer.";
    IS_VALID("IN") = IsValid, "Whether a real is neither infinite nor NaN.";

    ADD("IN1 IN2 ...") = Operator(Op::Add), "The sum.";
    SUB("IN1 IN2") = Operator(Op::Subtract), "IN1 - IN2.";
    MUL("IN1 IN2 ...") = Operator(Op::Multiply), "The product.";
    DIV("IN1 IN2") = Operator(Op::Divide), "IN1 / IN2.";
    MOD("IN1 IN2") = Operator(Op::Modulo), "The remainder of IN1 / IN2.";
    EXPT("IN1 IN2") = Operator(Op::Power), "IN1 to the power of IN2, as a real.";
    MOVE("IN") = Move, "IN itself.";
    AND("IN1 IN2 ...") = Operator(Op::And), "The bits that are set in every input.";
    OR("IN1 IN2 ...") = Operator(Op::Or), "The bits that are set in any input.";
    XOR("IN1 IN2 ...") = Operator(Op::Xor), "The bits that are set in an odd number of inputs.";
    NOT("IN") = Not, "Every bit inverted.";
    SHL("IN N") = Shift(Binary::ShiftLeft), "IN shifted left by N bits, filled with zeros.";
    SHR("IN N") = Shift(Binary::ShiftRight), "IN shifted right by N bits; a signed IN keeps its sign.";
    ROL("IN N") = Shift(Binary::RotateLeft), "IN rotated left by N bits.";
    ROR("IN N") = Shift(Binary::RotateRight), "IN rotated right by N bits.";

    GT("IN1 IN2 ...") = Compare(Op::Greater), "Whether each input is greater than the next.";
    GE("IN1 IN2 ...") = Compare(Op::GreaterOrEqual), "Whether each input is at least the next.";
    EQ("IN1 IN2 ...") = Compare(Op::Equal), "Whether all inputs are equal.";
    LE("IN1 IN2 ...") = Compare(Op::LessOrEqual), "Whether each input is at most the next.";
    LT("IN1 IN2 ...") = Compare(Op::Less), "Whether each input is less than the next.";
    NE("IN1 IN2") = Compare(Op::NotEqual), "Whether the inputs differ.";

    SEL("G IN0 IN1") = Select, "IN0 if G is FALSE, IN1 if it is TRUE.";
    MUX("K IN0 IN1 ...") = Multiplex, "The input that K numbers from 0. Any other K is a fault.";
    MIN("IN1 IN2 ...") = Extreme(Binary::Min), "The least input.";
    MAX("IN1 IN2 ...") = Extreme(Binary::Max), "The greatest input.";
    LIMIT("MN|MIN IN MX|MAX") = Limit, "IN held between MN and MX.";

    LEN("IN|STR") = Text(Builtin::Len, 1), "The number of characters.";
    LEFT("IN|STR L|SIZE") = Text(Builtin::Left, 1), "The first L characters.";
    RIGHT("IN|STR L|SIZE") = Text(Builtin::Right, 1), "The last L characters.";
    MID("IN|STR L|LEN P|POS") = Text(Builtin::Mid, 1), "L characters from position P, counted from 1.";
    CONCAT("IN1|STR1 IN2|STR2 ...") = Text(Builtin::Concat, usize::MAX), "The strings joined.";
    INSERT("IN1|STR1 IN2|STR2 P|POS") = Text(Builtin::Insert, 2), "IN1 with IN2 put after its first P characters.";
    DELETE("IN|STR L|LEN P|POS") = Text(Builtin::Delete, 1), "IN without the L characters from position P.";
    REPLACE("IN1|STR1 IN2|STR2 L P") = Text(Builtin::Replace, 2), "IN1 with IN2 in place of the L characters from position P.";
    FIND("IN1|STR1 IN2|STR2") = Text(Builtin::Find, 2), "The position of the first IN2 in IN1, or 0.";

    TIME("") = Clock(Builtin::Time, Time), "The time since the controller started.";
    LTIME("") = Clock(Builtin::LongTime, Ltime), "The time since the controller started, as an LTIME.";
    ADD_TIME("IN1 IN2") = Typed(Op::Add, Time, Some(Time)), "The sum of two durations.";
    ADD_LTIME("IN1 IN2") = Typed(Op::Add, Ltime, Some(Ltime)), "The sum of two durations.";
    ADD_TOD_TIME("IN1 IN2") = Typed(Op::Add, Tod, Some(Time)), "A later time of day.";
    ADD_LTOD_LTIME("IN1 IN2") = Typed(Op::Add, Ltod, Some(Ltime)), "A later time of day.";
    ADD_DT_TIME("IN1 IN2") = Typed(Op::Add, Dt, Some(Time)), "A later date and time.";
    ADD_LDT_LTIME("IN1 IN2") = Typed(Op::Add, Ldt, Some(Ltime)), "A later date and time.";
    SUB_TIME("IN1 IN2") = Typed(Op::Subtract, Time, Some(Time)), "The difference of two durations.";
    SUB_LTIME("IN1 IN2") = Typed(Op::Subtract, Ltime, Some(Ltime)), "The difference of two durations.";
    SUB_DATE_DATE("IN1 IN2") = Typed(Op::Subtract, Date, Some(Date)), "The time between two dates.";
    SUB_LDATE_LDATE("IN1 IN2") = Typed(Op::Subtract, Ldate, Some(Ldate)), "The time between two dates.";
    SUB_TOD_TIME("IN1 IN2") = Typed(Op::Subtract, Tod, Some(Time)), "An earlier time of day.";
    SUB_LTOD_LTIME("IN1 IN2") = Typed(Op::Subtract, Ltod, Some(Ltime)), "An earlier time of day.";
    SUB_TOD_TOD("IN1 IN2") = Typed(Op::Subtract, Tod, Some(Tod)), "The time between two times of day.";
    SUB_LTOD_LTOD("IN1 IN2") = Typed(Op::Subtract, Ltod, Some(Ltod)), "The time between two times of day.";
    SUB_DT_TIME("IN1 IN2") = Typed(Op::Subtract, Dt, Some(Time)), "An earlier date and time.";
    SUB_LDT_LTIME("IN1 IN2") = Typed(Op::Subtract, Ldt, Some(Ltime)), "An earlier date and time.";
    SUB_DT_DT("IN1 IN2") = Typed(Op::Subtract, Dt, Some(Dt)), "The time between two moments.";
    SUB_LDT_LDT("IN1 IN2") = Typed(Op::Subtract, Ldt, Some(Ldt)), "The time between two moments.";
    MUL_TIME("IN1 IN2") = Typed(Op::Multiply, Time, None), "A duration times a number.";
    MULTIME("IN1 IN2") = Typed(Op::Multiply, Time, None), "A duration times a number.";
    MUL_LTIME("IN1 IN2") = Typed(Op::Multiply, Ltime, None), "A duration times a number.";
    DIV_TIME("IN1 IN2") = Typed(Op::Divide, Time, None), "A duration divided by a number.";
    DIVTIME("IN1 IN2") = Typed(Op::Divide, Time, None), "A duration divided by a number.";
    DIV_LTIME("IN1 IN2") = Typed(Op::Divide, Ltime, None), "A duration divided by a number.";
    CONCAT_DATE_TOD("IN1 IN2") = Join(Date, Tod, Dt), "A date and a time of day as one moment.";
    CONCAT_DATE_LTOD("IN1 IN2") = Join(Date, Ltod, Ldt), "A date and a time of day as one moment.";
    CONCAT_DATE("YEAR MONTH DAY") = Compose(Pieces::Date, Date), "The date with these parts.";
    CONCAT_TOD("HOUR MINUTE SECOND MILLISECOND") = Compose(Pieces::Time, Tod), "The time of day with these parts.";
    CONCAT_LTOD("HOUR MINUTE SECOND MILLISECOND") = Compose(Pieces::Time, Ltod), "The time of day with these parts.";
    CONCAT_DT("YEAR MONTH DAY HOUR MINUTE SECOND MILLISECOND") = Compose(Pieces::Both, Dt), "The moment with these parts.";
    CONCAT_LDT("YEAR MONTH DAY HOUR MINUTE SECOND MILLISECOND") = Compose(Pieces::Both, Ldt), "The moment with these parts.";
    SPLIT_DATE("IN => YEAR MONTH DAY") = Split(Pieces::Date, Date), "The parts of a date.";
    SPLIT_TOD("IN => HOUR MINUTE SECOND MILLISECOND") = Split(Pieces::Time, Tod), "The parts of a time of day.";
    SPLIT_LTOD("IN => HOUR MINUTE SECOND MILLISECOND") = Split(Pieces::Time, Ltod), "The parts of a time of day.";
    SPLIT_DT("IN => YEAR MONTH DAY HOUR MINUTE SECOND MILLISECOND") = Split(Pieces::Both, Dt), "The parts of a moment.";
    SPLIT_LDT("IN => YEAR MONTH DAY HOUR MINUTE SECOND MILLISECOND") = Split(Pieces::Both, Ldt), "The parts of a moment.";
    DAY_OF_WEEK("IN") = DayOfWeek, "The weekday of a date, from 0 for Sunday to 6.";

    IS_VALID_BCD("IN") = IsValidBcd, "Whether every four bits are a decimal digit.";
    TO_BIG_ENDIAN("IN") = Reorder(true), "An integer with its bytes reversed.";
    FROM_BIG_ENDIAN("IN") = Reorder(true), "An integer with its bytes reversed.";
    TO_LITTLE_ENDIAN("IN") = Reorder(false), "The integer itself, since memory is little-endian.";
    FROM_LITTLE_ENDIAN("IN") = Reorder(false), "The integer itself, since memory is little-endian.";
    ADR("IN") = Address(false), "The address of a variable, as a pointer.";
    REF("IN") = Address(true), "A reference to a variable.";
    SIZEOF("IN") = SizeOf, "The bytes that a variable or a type takes.";
    LOWER_BOUND("ARR DIM") = Bound(false), "The first index of an array in dimension DIM, counted from 1.";
    UPPER_BOUND("ARR DIM") = Bound(true), "The last index of an array in dimension DIM, counted from 1.";

    WAIT("IN") = Wait, "In a test: lets this much time pass while the other programs run.";
    ASSERT("CONDITION MESSAGE") = Assert, "In a test: fails unless the condition holds. The message is optional.";
    ASSERT_NEAR("VALUE WANTED TOLERANCE") = AssertNear, "In a test: fails unless VALUE is within TOLERANCE of WANTED.";
}
