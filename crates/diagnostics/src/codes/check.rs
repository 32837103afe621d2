//! 0200 to 0699: names, types, calls, AUTO, diagrams and configurations.

codes! {
    /// A name is not declared anywhere that can be seen from its use. Check the spelling, the keyboard layout, and
    /// that the file that declares it is part of the project.
    UNKNOWN_NAME = E0201;
    /// A declaration or a placement names a type, block or function that does not exist. A vendor block needs its
    /// namespace, as in `Owen.DIG_FLTR`, or `USING Owen;`.
    UNKNOWN_TYPE = E0202;
    /// USING, or the part of a name before a dot, names no namespace. The libraries are `UL`, `Mik` and `Owen`.
    UNKNOWN_NAMESPACE = E0203;
    /// A structure or block has no such member, or an enumeration no such value.
    UNKNOWN_MEMBER = E0204;
    /// Two declarations in one place have the same name. Letter case does not tell names apart.
    DUPLICATE_NAME = E0205;
    /// Two opened namespaces or two enumerations have this name, or a program has two instances. Write the full name.
    AMBIGUOUS_NAME = E0206;
    /// The name exists but is another kind of thing than its place needs, such as a type where a value belongs.
    WRONG_KIND_OF_NAME = E0207;
    /// A constant or a type is defined in terms of itself, directly or through others.
    CIRCULAR_DEFINITION = E0208;
    /// A local variable of a block is used from outside it. CODESYS allows reading one; the standard does not.
    PRIVATE = W0209;

    /// A structure or block holds itself, directly or through others, so it would have no end. Use a pointer.
    CONTAINS_ITSELF = E0220;
    /// Bounds, lengths, CASE labels, intervals and the initial values of lasting variables are worked out when the
    /// program is built, so they can use only literals, constants and the standard functions on numbers.
    NOT_CONSTANT = E0221;
    /// The lower bound of an array, a subrange or a CASE range is above its upper bound.
    EMPTY_RANGE = E0222;
    /// A string holds from 1 to 65,535 characters.
    BAD_STRING_LENGTH = E0223;
    /// A subrange or an enumeration can be based only on an integer or bit string type.
    BASE_NOT_INTEGER = E0224;
    /// An initial value has the wrong shape or too many elements, or is given to a VAR_IN_OUT or VAR_EXTERNAL.
    WRONG_INITIAL = E0225;
    /// `ARRAY[*]`, `R_EDGE`, `AT` or an action stands where it can have no meaning.
    MISPLACED_DECLARATION = E0226;
    /// A block instance is a local of a function, a VAR_TEMP or a copy, so it would lose its state between calls.
    SHORT_LIVED_INSTANCE = E0227;
    /// A VAR_EXTERNAL or VAR_CONFIG gives a variable another type than its own declaration does.
    DECLARATIONS_DIFFER = E0228;
    /// A located variable must have exactly the width of its location: a BOOL at `X`, 8 bits at `B`, 16 at `W`, 32 at
    /// `D`, 64 at `L`. Each prefix is a table of its own, so a value cannot spill into the next location. An array of
    /// such values, but for BOOL, takes one location for each element.
    LOCATION_DOES_NOT_FIT = E0229;
    /// RETAIN stands on variables that last for only one call, or on in-outs.
    RETAIN_HAS_NO_EFFECT = W0230;
    /// With a `Mik` hardware block in use, locations such as `%ID1` are its channels, and have their types. An integer
    /// at a REAL channel, or the reverse, shows the channel's bits and not its value.
    CHANNEL_DIFFERS = W0231;

    /// A value has another type than its place needs, and there is no implicit conversion between them.
    TYPE_MISMATCH = E0301;
    /// A real becomes an integer only by a written conversion: `REAL_TO_INT` rounds, and `TRUNC` cuts.
    REAL_TO_INTEGER = E0302;
    /// A literal is outside the range of the type that its context gives it, or a constant outside a subrange.
    DOES_NOT_FIT = E0303;
    /// An operator or a standard function is not defined for these types.
    WRONG_OPERANDS = E0304;
    /// An integer or a duration is divided by the literal 0.
    DIVISION_BY_ZERO = E0305;
    /// Something that is no array has an index, or an array has the wrong number of them.
    WRONG_INDEX = E0306;
    /// A constant index, bit number or MUX selector is outside what there is.
    OUT_OF_BOUNDS = E0307;
    /// A STRING has one byte for each character, and the project's character set lacks this one.
    NOT_IN_CHARSET = E0308;
    /// An integer is stored in a narrower type, which drops its high bits. Write the conversion if that is intended.
    NARROWS = W0320;
    /// An integer is stored in a type of the other sign, so a negative or a large value changes.
    CHANGES_SIGN = W0321;
    /// An LREAL is stored in a REAL, which keeps about seven digits.
    LOSES_PRECISION = W0322;
    /// A constant string is longer than the variable that takes it, and is cut to fit.
    STRING_IS_CUT = W0323;
    /// A value is compared with a literal that its type cannot reach, so the answer never changes.
    COMPARISON_IS_SETTLED = W0324;
    /// Two integer literals are divided where a real is wanted. The fraction is dropped before the conversion.
    INTEGER_DIVISION = W0325;
    /// An integer is divided by a named constant that is zero. It is a fault if the division runs.
    DIVISOR_IS_ZERO = W0326;
    /// An integer is stored in an enumeration, which then may hold none of its named values.
    NUMBER_AS_ENUMERATION = W0327;
    /// A shift works at its operand's own width, so a count of that width or more leaves nothing. To join two bytes,
    /// widen the high one first.
    SHIFT_LEAVES_NOTHING = W0328;

    /// What is called is no function or block instance, or has no result where one is needed.
    NOT_CALLABLE = E0401;
    /// A call names a pin that the block or function does not have. `takt blocks NAME` lists a library block's pins.
    UNKNOWN_PIN = E0402;
    /// An input is wired with `=>`, or an output with `:=`.
    WRONG_DIRECTION = E0403;
    /// A call or an initial value names the same pin or member twice.
    GIVEN_TWICE = E0404;
    /// A call has too many arguments or lacks one, or an argument without a name follows a named one.
    WRONG_ARGUMENTS = E0405;
    /// A VAR_IN_OUT needs a variable of exactly its type. A string may be longer than the in-out, but not shorter.
    IN_OUT_DIFFERS = E0406;
    /// A function, block, program or action calls itself, directly or through others.
    RECURSION = E0407;
    /// The AUTO pins of one block or call, or one AUTO variable, are wired to types that cannot be widened to one:
    /// integers, reals and durations do not mix. Convert one wire.
    AUTO_CONFLICT = E0412;
    /// A library block's AUTO pins are wired to a type that the block does not work on.
    AUTO_NOT_ALLOWED = E0413;
    /// AUTO, or a block with AUTO pins, is declared where no wire can give it a type: in a named type, a pointer
    /// or an in-out, or in a global or a structure that has no initial value to take the type from.
    AUTO_WITHOUT_WIRES = E0414;

    /// An assignment, an in-out, `=>`, ADR or a FOR loop needs a variable, and has been given a value.
    NOT_A_VARIABLE = E0501;
    /// A constant, an edge input, or an output or local of another block is written.
    READ_ONLY = E0502;
    /// EXIT and CONTINUE belong inside FOR, WHILE or REPEAT.
    OUTSIDE_LOOP = E0503;
    /// The step of a FOR loop is the constant 0.
    STEP_IS_ZERO = E0504;
    /// A statement is only the name of a variable.
    IDLE_STATEMENT = E0505;
    /// WAIT, ASSERT and ASSERT_NEAR belong in the body of a program marked `{test}`, and nothing else may use such a
    /// program.
    OUTSIDE_TEST = E0506;
    /// Two labels of one CASE take the same value. The first wins.
    LABEL_REPEATS = W0520;
    /// The body of a FOR loop assigns to its counter, or an inner loop counts with it too. The standard forbids that.
    /// As in CODESYS, the loop goes on from the new value.
    COUNTER_IS_WRITTEN = W0521;

    /// GOTO names a label that no network of this diagram has.
    UNKNOWN_LABEL = E0601;
    /// An input of a `Mik` block in a diagram is left open. Only parameters, and the inputs of a block that takes a
    /// variable number of them, may be.
    UNWIRED_INPUT = E0602;
    /// TSTART and TSTOP work on a variable of type TIMER.
    NOT_A_STOPWATCH = E0603;
    /// A wire comes from a block that is placed later, so it carries the previous scan's value, and it is no part of
    /// a loop that would need that. Place the block before its first use.
    LATE_WIRE = W0610;
    /// A program is attached to a task that its resource does not declare.
    UNKNOWN_TASK = E0620;
    /// There is a second CONFIGURATION, or a task's setting cannot be used.
    WRONG_CONFIGURATION = E0621;

    /// One array, structure or block would take more than a gibibyte.
    TOO_LARGE = E0650;
    /// Types and blocks nest more than 100 deep, or a chain of calls or of declarations is longer than 250.
    TOO_DEEP = E0651;
    /// One unit is used with more than 256 different AUTO types or `ARRAY[*]` arguments.
    TOO_MANY_VARIANTS = E0652;
}
