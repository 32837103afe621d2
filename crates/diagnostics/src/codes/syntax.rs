//! 0100 to 0199: text that cannot be read.

codes! {
    /// The grammar does not allow this here. The message says what it does allow.
    UNEXPECTED = E0100;
    /// A statement or a declaration must end with `;`. Only after `END_IF` and the like may it be left out.
    MISSING_SEMICOLON = E0101;
    /// Something was opened and never closed, such as an `IF` with no `END_IF`. `ELSE IF` opens a second `IF`, which
    /// needs an `END_IF` of its own; `ELSIF` does not.
    MISSING_END = E0102;
    /// This word ends or continues something that is not open here, such as an `END_IF` or `ELSE` with no `IF`.
    NOTHING_TO_END = E0103;
    /// This character may stand only in a comment or a string.
    UNKNOWN_CHARACTER = E0104;
    /// A comment, a pragma or a string is never closed. Comments nest, and a string ends on the line where it starts.
    UNCLOSED_TEXT = E0105;
    /// A number, duration, date, string or location is malformed, or is beyond what its type can hold.
    BAD_LITERAL = E0106;
    /// A character only looks like the one that is meant: a Cyrillic letter in a keyword, or a typographic quote or
    /// dash from a word processor. Type it again.
    LOOK_ALIKE = E0107;
    /// Structured Text spells this differently: `:=` assigns, `=` and `<>` compare, and the words are `AND`, `OR`,
    /// `NOT`, `ELSIF` and `END_IF`.
    OTHER_SPELLING = E0108;
    /// The grammar needs this word, so it cannot name a variable or a unit.
    RESERVED_WORD = E0109;
    /// This is well formed but belongs elsewhere, such as a `VAR` section after the first statement, or a `GOTO`
    /// outside a diagram.
    MISPLACED = E0110;
    /// The construct belongs to a part of IEC 61131-3, or of a vendor's dialect, that takt does not have: classes,
    /// methods, interfaces, unions, conditional compilation and the like.
    NOT_SUPPORTED = E0120;
    /// The body is in Instruction List or SFC, or is a CODESYS export of a graphical language. Rewrite it in
    /// Structured Text, or export FBD and ladder bodies as PLCopen XML.
    OTHER_LANGUAGE = E0121;
    /// One source file may hold 32 MiB and 4 million tokens. Split it.
    SOURCE_TOO_LARGE = E0130;
    /// Parentheses, statements, types and namespaces may nest 256 deep, an expression may chain 4096 operations, and
    /// an `IF` may have 4096 branches. Split it up with variables, functions or `CASE`.
    TOO_COMPLEX = E0131;
    /// Only the first 200 syntax errors of a file are shown. It may not be a source file at all.
    TOO_MANY_ERRORS = E0132;
    /// The literal is finer than its type can hold, and the rest is dropped. `LTIME`, `LTOD` and `LDT` keep
    /// nanoseconds.
    TIME_CUT = W0140;
    /// This is read, but does not do here what it does on the system that it was written for.
    NO_EFFECT = W0141;
    /// A CODESYS export holds objects that are not source, such as library lists, visualisations and the workspace.
    /// They are passed over. Variables that a PLC configuration names are declared.
    PASSED_OVER = N0150;
}
