//! Everything that the checker can find wrong, and the words for each.

mod hints;

use takt_diagnostics::codes::check as codes;
use takt_diagnostics::{Code, Diagnostic, Span};
use takt_syntax::ast::Name;

use crate::tree::{Project, TypeId};
pub(crate) use hints::{nearest, or_list, spell, spell_location};

/// What a field of a problem is in its message: a type is its name.
trait Shown: Sized {
    type As;

    fn shown(self, project: &Project) -> Self::As;
}

impl Shown for TypeId {
    type As = String;

    fn shown(self, project: &Project) -> String {
        project.type_name(self)
    }
}

macro_rules! shown_as_they_are {
    ($($ty:ty),*) => {$(
        impl Shown for $ty {
            type As = Self;

            fn shown(self, _: &Project) -> Self {
                self
            }
        }
    )*};
}

shown_as_they_are!(Name, String, &'static str, Span, i128, u32, usize);

/// Declares each problem with its fields, code and title; then a remark on its place, remarks on other places, and
/// help, which is left out if it comes to nothing.
macro_rules! problems {
    ($($name:ident { $($field:ident: $ty:ty),* } = $code:ident, $title:literal
        $(, here $here:literal)? $(, at $place:ident $remark:literal)* $(, help $help:literal)?;)*) => {
        pub(crate) enum Problem {
            $($name { $($field: $ty),* },)*
        }

        impl Problem {
            pub fn code(&self) -> &'static Code {
                match self { $(Self::$name { .. } => codes::$code,)* }
            }

            pub fn into_diagnostic(self, span: Span, project: &Project) -> Diagnostic {
                let code = self.code();
                let (title, labels, help): (String, Vec<(Span, String)>, Option<String>) = match self {
                    $(Self::$name { $($field),* } => {
                        $(let $field = $field.shown(project);)*
                        let labels = vec![$((span, format!($here)),)? $(($place, format!($remark)),)*];
                        (format!($title), labels, None$(.or(Some(format!($help))))?)
                    })*
                };
                let placed = labels.into_iter().filter(|(place, _)| *place != Span::default());
                let diagnostic = placed.fold(Diagnostic::new(code, span, title), |it, (place, text)| it.label(place, text));
                Diagnostic { help: help.filter(|help| !help.is_empty()), ..diagnostic }
            }
        }
    };
}

impl Problem {
    /// A chain that is too long would otherwise be reported again every so many links.
    pub fn is_reported_once(&self) -> bool {
        matches!(
            self,
            Self::DeclarationsTooDeep { .. }
                | Self::TypesTooDeep { .. }
                | Self::CallsTooDeep { .. }
                | Self::TooManyVariants { .. }
        )
    }
}

problems! {
    UnknownName { name: Name, hint: String } = UNKNOWN_NAME, "`{name}` is not declared", help "{hint}";
    NoSuchGlobal { name: Name, hint: String } = UNKNOWN_NAME, "there is no global variable `{name}`",
        here "VAR_EXTERNAL only refers to a VAR_GLOBAL", help "{hint}";
    UnknownType { name: Name, hint: String } = UNKNOWN_TYPE, "there is no type or block `{name}`", help "{hint}";
    UnknownNamespace { name: Name, hint: String } = UNKNOWN_NAMESPACE, "there is no namespace `{name}`", help "{hint}";
    UnknownMember { ty: TypeId, name: Name, hint: String } = UNKNOWN_MEMBER, "{ty} has no member `{name}`", help "{hint}";
    UnknownEnumerator { ty: TypeId, name: Name, hint: String } = UNKNOWN_MEMBER, "{ty} has no value `{name}`",
        help "{hint}";
    Duplicate { name: Name, first: Span } = DUPLICATE_NAME, "`{name}` is declared twice",
        here "again here", at first "first here", help "rename one of them; letter case does not tell names apart";
    Ambiguous { name: Name, first: String, second: String } = AMBIGUOUS_NAME, "`{name}` has more than one meaning here",
        help "write `{first}` or `{second}`";
    NotAType { name: Name, what: &'static str } = WRONG_KIND_OF_NAME, "`{name}` is {what}, not a type",
        help "it needs no instance: call it by its name";
    NotAValue { name: String, what: &'static str, hint: &'static str } = WRONG_KIND_OF_NAME,
        "`{name}` is {what}, not a value", help "{hint}";
    NotAProgram { name: String } = WRONG_KIND_OF_NAME, "`{name}` is not a program";
    NotPlaceable { name: Name } = WRONG_KIND_OF_NAME, "`{name}` is not a block or a function",
        help "a diagram places only those; declare a variable in a VAR section";
    Private { name: Name, ty: TypeId, first: Span } = PRIVATE, "`{name}` is a local variable of `{ty}`",
        here "used from outside", at first "declared in VAR", help "if others are meant to read it, declare it in VAR_OUTPUT";
    Circular { name: String } = CIRCULAR_DEFINITION, "the definition of `{name}` depends on itself";

    ContainsItself { ty: TypeId } = CONTAINS_ITSELF, "`{ty}` contains itself", here "through this",
        help "it would have no end; hold a POINTER TO {ty} instead";
    NotConstant {} = NOT_CONSTANT, "this value has to be known before the program runs",
        help "use a literal or a VAR CONSTANT";
    EmptyRange { low: i128, high: i128 } = EMPTY_RANGE, "the range {low}..{high} is empty",
        help "the lower bound comes first";
    BadStringLength { value: i128, limit: u32 } = BAD_STRING_LENGTH, "a string cannot hold {value} characters",
        help "its length may be from 1 to {limit}";
    BaseNotInteger { found: TypeId } = BASE_NOT_INTEGER, "a subrange or an enumeration cannot be based on {found}",
        help "use an integer type, such as INT";
    InitialOfWrongShape { what: &'static str, ty: TypeId } = WRONG_INITIAL, "{ty} cannot start as {what}";
    TooManyElements { length: u32 } = WRONG_INITIAL, "there are more initial values than the array's {length} elements",
        here "this goes past the end";
    InitialOfBorrowed { section: &'static str } = WRONG_INITIAL, "a {section} has no initial value of its own",
        help "it stands for another variable; give the value to that one";
    MisplacedOpenArray {} = MISPLACED_DECLARATION, "only a VAR_IN_OUT can be an ARRAY[*]",
        help "give this array its bounds";
    OpenArrayOutside {} = MISPLACED_DECLARATION, "an ARRAY[*] has bounds only while its block's body runs",
        help "use the array that was passed in, or call the block itself";
    MisplacedEdge {} = MISPLACED_DECLARATION, "only a BOOL input of a block or program can be R_EDGE or F_EDGE",
        help "use an R_TRIG or F_TRIG instance";
    MisplacedLocation {} = MISPLACED_DECLARATION, "this variable cannot have a location",
        help "AT is for the lasting variables of a program or block, and for globals";
    ActionOfFunction {} = MISPLACED_DECLARATION, "a function cannot have an action",
        help "make it a function of its own";
    ShortLivedInstance { name: Name } = SHORT_LIVED_INSTANCE, "the block instance `{name}` would forget its state after every call",
        help "declare it in the VAR of a block or program; a function can take it as a VAR_IN_OUT";
    CallsCopy {} = SHORT_LIVED_INSTANCE, "this instance is a copy that lasts for one call",
        help "pass the block as a VAR_IN_OUT";
    ExternalDiffers { name: Name, ty: TypeId, wanted: TypeId, first: Span } = DECLARATIONS_DIFFER,
        "`{name}` is {wanted}, not {ty}", at first "this is {wanted}", help "give both declarations the same type";
    LocationDoesNotFit { location: String, ty: TypeId, hint: String } = LOCATION_DOES_NOT_FIT,
        "{ty} does not fit the location {location}", help "{hint}";
    ChannelDiffers { location: String, ty: TypeId, channel: TypeId } = CHANNEL_DIFFERS,
        "{location} is a {channel} channel of the Mik blocks, but is declared {ty}", here "the bits are shared, not the value",
        help "declare it {channel}, or use a location that is no channel";
    RetainHasNoEffect {} = RETAIN_HAS_NO_EFFECT, "RETAIN has no effect here",
        help "these variables last for only one call; keep the value in a block, a program or a global";

    Mismatch { wanted: TypeId, found: String, hint: String } = TYPE_MISMATCH, "expected {wanted}, found {found}",
        help "{hint}";
    Unsuitable { wanted: &'static str, found: String } = TYPE_MISMATCH, "expected {wanted}, found {found}";
    RealToInteger { from: TypeId, to: TypeId } = REAL_TO_INTEGER, "{from} does not become {to} by itself",
        here "this is {from}", help "round it with {from}_TO_{to}(...), or cut off the fraction with TRUNC(...)";
    DoesNotFit { value: String, ty: TypeId, range: String } = DOES_NOT_FIT, "{value} does not fit in {ty}",
        help "{ty} holds {range}";
    WrongOperands {
        operator: &'static str, left: String, right: String, left_span: Span, right_span: Span, hint: &'static str
    } = WRONG_OPERANDS, "`{operator}` does not work on {left} and {right}",
        at left_span "{left}", at right_span "{right}", help "{hint}";
    WrongOperand { operator: &'static str, found: String } = WRONG_OPERANDS, "`{operator}` does not work on {found}";
    NoCommonType { callee: Name, left: String, right: String, left_span: Span } = WRONG_OPERANDS,
        "`{callee}` cannot mix {left} and {right}", here "{right}", at left_span "{left}",
        help "convert one of them, so that the inputs have one type";
    DivisionByZero {} = DIVISION_BY_ZERO, "this divides by zero";
    NotAnArray { ty: TypeId, hint: &'static str } = WRONG_INDEX, "{ty} is not an array", help "{hint}";
    WrongIndexCount { ty: TypeId, wanted: usize, given: usize } = WRONG_INDEX,
        "this array needs one index for each of its dimensions: {wanted}, not {given}", help "it is {ty}";
    IndexOutOfBounds { value: i128, low: i128, high: i128 } = OUT_OF_BOUNDS, "{value} is outside {low}..{high}";
    NoSuchPart { what: &'static str, index: i128, ty: TypeId, bits: u32 } = OUT_OF_BOUNDS, "{ty} has no {what} {index}",
        help "it has {bits} bits, and its parts are counted from 0";
    NotInCharset { character: String, charset: &'static str } = NOT_IN_CHARSET, "`{character}` is not in {charset}",
        help "use a WSTRING, in double quotes, or choose another character set with --charset";
    Narrows { from: TypeId, to: TypeId } = NARROWS, "this {from} may not fit in {to}",
        here "its high bits are dropped", help "if that is intended, write TO_{to}(...)";
    ConstantWraps { value: i128, to: TypeId } = NARROWS, "{value} does not fit in {to}",
        here "its high bits are dropped", help "if that is intended, write TO_{to}(...)";
    ChangesSign { from: TypeId, to: TypeId } = CHANGES_SIGN, "this {from} may change its sign as {to}",
        help "if that is intended, write TO_{to}(...)";
    LosesPrecision {} = LOSES_PRECISION, "this LREAL is rounded to a REAL",
        help "if that is intended, write LREAL_TO_REAL(...)";
    StringIsCut { length: u32, capacity: u32 } = STRING_IS_CUT,
        "only {capacity} of these {length} characters are kept", help "declare a longer string, as in STRING[{length}]";
    ComparisonIsSettled { always: &'static str, value: i128, ty: TypeId } = COMPARISON_IS_SETTLED,
        "this comparison is always {always}", here "{ty} never reaches {value}";
    IntegerDivision { left: i128, right: i128, value: i128 } = INTEGER_DIVISION,
        "{left} / {right} is {value}, since both are integers", help "for the fraction, write {left}.0 / {right}.0";
    NumberAsEnumeration { to: TypeId, hint: String } = NUMBER_AS_ENUMERATION,
        "this number may be none of the values of {to}", help "name one of them{hint}";
    ShiftLeavesNothing { ty: TypeId, count: i128 } = SHIFT_LEAVES_NOTHING, "shifting this {ty} by {count} bits always gives 0",
        help "a shift keeps its operand's width; convert the operand to a wider type first";
    DivisorIsZero {} = DIVISOR_IS_ZERO, "this constant is zero, so the division faults if it runs";

    NotCallable { name: String, what: String, hint: String } = NOT_CALLABLE, "`{name}` is {what}",
        here "it cannot be called here", help "{hint}";
    NoResult { name: String } = NOT_CALLABLE, "`{name}` gives no result", help "call it in a statement of its own";
    UnknownPin { callee: String, name: Name, hint: String } = UNKNOWN_PIN, "`{callee}` has no pin `{name}`",
        help "{hint}";
    WrongDirection { name: Name, is: &'static str, sign: &'static str } = WRONG_DIRECTION, "`{name}` is {is}",
        help "write `{name} {sign} ...`";
    GivenTwice { name: String, first: Span } = GIVEN_TWICE, "`{name}` is given twice",
        here "again here", at first "first here";
    TooManyArguments { callee: String, wanted: usize } = WRONG_ARGUMENTS,
        "too many arguments: `{callee}` takes {wanted}", here "there is no pin for this";
    PositionalAfterNamed {} = WRONG_ARGUMENTS, "an argument without a name follows one with a name",
        help "name its pin too, as in `IN := ...`";
    MissingArgument { callee: String, name: String, hint: &'static str } = WRONG_ARGUMENTS,
        "this call of `{callee}` gives nothing for `{name}`", help "{hint}";
    InOutDiffers { name: Name, wanted: TypeId, found: TypeId } = IN_OUT_DIFFERS,
        "the in-out `{name}` is {wanted}, but this variable is {found}",
        help "the callee works on the variable itself, so nothing can be converted";
    Recursion { name: String, through: String } = RECURSION, "`{name}` calls itself{through}",
        help "a controller's memory is fixed when the program is built, so there is no recursion; use a loop";
    AutoConflict { name: Name, left: TypeId, right: TypeId, first: Span, hint: String } = AUTO_CONFLICT,
        "`{name}` mixes {left} and {right} on its AUTO wires", here "{right}", at first "{left}",
        help "all AUTO pins of a block share one type{hint}";
    AutoNotAllowed { block: String, ty: TypeId, allowed: String } = AUTO_NOT_ALLOWED,
        "the AUTO pins of `{block}` cannot be {ty}", here "{ty}", help "they take {allowed}";
    AutoWithoutWires { name: String } = AUTO_WITHOUT_WIRES, "nothing can tell what type `{name}` has here",
        help "AUTO follows the wires within one unit: declare this in the VAR of the program or block that uses it. \
            A global or a member can take its type from an initial value, as in `:= 0.0` or `:= (Inp := 0.0)`";

    NotAVariable { purpose: &'static str } = NOT_A_VARIABLE, "{purpose} needs a variable", here "this is only a value";
    WritesConstant { name: String, first: Span } = READ_ONLY, "`{name}` is a constant and cannot be changed",
        here "changed here", at first "declared CONSTANT here";
    WritesInside { name: String, ty: TypeId } = READ_ONLY, "only `{ty}` itself can write `{name}`",
        help "from outside a block, only its inputs can be written";
    WritesEdge { name: String } = READ_ONLY, "the edge input `{name}` cannot be written",
        help "within the block it stands for the edge, not for the signal";
    WritesCounter { name: Name, first: Span } = COUNTER_IS_WRITTEN, "`{name}` is changed within the FOR loop that it counts",
        here "changed here", at first "it counts here",
        help "use another variable; to leave the loop write EXIT, and for uneven steps use WHILE";
    OutsideLoop { keyword: &'static str } = OUTSIDE_LOOP, "{keyword} is not inside a loop",
        help "to leave the program or block early, write RETURN";
    StepIsZero {} = STEP_IS_ZERO, "a FOR loop with a step of 0 never ends";
    IdleStatement { name: String } = IDLE_STATEMENT, "this statement does nothing with `{name}`",
        help "to set it, write `{name} := ...`";
    LabelRepeats { value: i128, first: Span } = LABEL_REPEATS, "an earlier label of this CASE already takes {value}",
        here "never chosen for it", at first "this one wins";
    OutsideTest { name: Name } = OUTSIDE_TEST, "{name} can only stand in the body of a test",
        help "write {{test}} before the PROGRAM; in ordinary code, wait with a TON";
    TestIsUsed { name: Name } = OUTSIDE_TEST, "`{name}` is a test, which only `takt test` runs";

    UnknownLabel { name: Name, hint: String } = UNKNOWN_LABEL, "no network has the label `{name}`", help "{hint}";
    Unwired { name: Name, pins: String } = UNWIRED_INPUT, "`{name}` has nothing wired to {pins}",
        help "every input of a Mik block needs a wire or a constant";
    NotAStopwatch { keyword: &'static str, ty: TypeId } = NOT_A_STOPWATCH, "{keyword} needs a TIMER, but this is {ty}",
        help "declare a stopwatch in VAR, as in `elapsed : TIMER;`";
    LateWire { name: String, placed: Span } = LATE_WIRE, "this wire carries the previous scan's value of `{name}`",
        here "read here", at placed "but it runs only here",
        help "blocks run in written order, and no loop needs the delay: move `{name}` above this line";
    UnknownTask { name: Name, hint: String } = UNKNOWN_TASK, "this resource has no task `{name}`", help "{hint}";
    BadInterval {} = WRONG_CONFIGURATION, "a task's interval is a whole number of microseconds, and not negative";
    SecondConfiguration { first: Span } = WRONG_CONFIGURATION, "a project can have only one CONFIGURATION",
        here "a second one", at first "the first", help "keep each controller's configuration in a project of its own";
    TooComplexForConfiguration {} = WRONG_CONFIGURATION, "this is too involved to stand in a configuration",
        help "work it out in a program, and pass it through a global variable";

    TooLarge { what: String } = TOO_LARGE, "{what} would take more than a gibibyte";
    TypesTooDeep { limit: u32 } = TOO_DEEP, "types or blocks are nested more than {limit} deep here";
    DeclarationsTooDeep { limit: u32 } = TOO_DEEP, "more than {limit} declarations in a row each need the next";
    CallsTooDeep { limit: u32 } = TOO_DEEP, "calls are nested more than {limit} deep here";
    TooManyVariants { name: String, limit: u32 } = TOO_MANY_VARIANTS,
        "`{name}` would be compiled for more than {limit} different types";
}
