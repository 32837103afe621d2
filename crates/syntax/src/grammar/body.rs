//! The body of a unit or an action: statements, a diagram, or a language that takt does not read.

use super::prelude::*;

/// Never declines. `statements` is the rule for a list of them.
pub fn body<'a>(statements: Rule<'a, Vec<Statement>>) -> Rule<'a, Body> {
    let heading = keyword(Kind::Network).ignore_then(step(Reader::network_label));
    let network = |(label, statements), span| Network { label, statements, span };
    let opening = attempt(|reader| {
        let is_forgotten = reader.peek() == Kind::Network && reader.is_keyword();
        if is_forgotten {
            reader.remark(
                Diagnostic::new(codes::MISPLACED, reader.here(), "a network must be in a diagram")
                    .help("write `FBD` before it"),
            );
        }
        reader.in_diagram = is_forgotten || reader.peek() == Kind::Fbd && reader.is_keyword();
        reader.in_diagram.then(|| (!is_forgotten).then(|| reader.bump()))
    });
    let first = statements.clone().map(|statements| (None, statements)).node(network);
    let rest = heading.then(statements.clone()).node(network).many();
    let diagram = group((opening, first, rest)).then_step(|(opener, first, mut networks), reader| {
        match opener {
            Some(opener) => reader.close(opener, Kind::EndFbd),
            None => _ = reader.eat(Kind::EndFbd),
        }
        reader.in_diagram = false;
        if !first.statements.is_empty() {
            networks.insert(0, first);
        }
        Body::Diagram(networks)
    });
    choice((attempt(Reader::skip_other_language), diagram, statements.map(Body::Statements))).boxed()
}

impl Reader<'_> {
    fn network_label(&mut self) -> Option<Name> {
        if self.peek() == Kind::Number && !self.starts_line(0) {
            self.expected_with("a label", Some("a label is a name, so it cannot start with a digit"));
            self.bump();
            self.lost = false;
            return None;
        }
        let has_colon = self.ahead(1) == Kind::Colon && self.starts_line(2);
        let starts_statement = self.ahead(1).follows_variable() && !has_colon
            || self.ahead(1) == Kind::Open
            || matches!(self.peek(), Kind::Goto | Kind::Gcall | Kind::Tstart | Kind::Tstop) && !self.starts_line(1);
        if self.starts_line(0) || !self.peek().is_name() || starts_statement && !self.starts_line(1) {
            return None;
        }
        let label = self.bump_name();
        self.eat(Kind::Colon);
        Some(label)
    }

    fn other_language(&self) -> Option<&'static str> {
        const GRAPHICAL: [(&str, &str); 5] = [
            ("_FBD_BODY", "CODESYS's own FBD format"),
            ("_LD_BODY", "Ladder Diagram (LD)"),
            ("_CFC_BODY", "Continuous Function Chart (CFC)"),
            ("_SFC_BODY", SFC),
            ("_IL_BODY", IL),
        ];
        const SFC: &str = "Sequential Function Chart (SFC)";
        const IL: &str = "Instruction List (IL)";
        if let Some((_, language)) = GRAPHICAL.iter().find(|(marker, _)| *marker == self.text_of(self.at)) {
            return Some(language);
        }
        let has_operand = |distance: usize| {
            use Kind::*;
            let operand = self.ahead(distance + 1);
            !self.starts_line(distance + 1)
                && (operand.is_name() || matches!(operand, Number | Literal | Location | True | False | Minus))
        };
        if self.word_among(0, &["INITIAL_STEP", "STEP", "TRANSITION"]).is_some() && has_operand(0) {
            return Some(SFC);
        }
        let first = if self.ahead(1) == Kind::Colon { 2 } else { 0 };
        let instruction = self.word_among(first, &["LD", "LDN", "ST", "STN", "CAL", "CALC", "CALCN", "JMP"]);
        instruction.filter(|_| has_operand(first)).map(|_| IL)
    }

    fn skip_other_language(&mut self) -> Option<Body> {
        let language = self.other_language()?;
        let unit = self.unit.as_ref().map_or("this body".into(), |name| format!("`{name}`"));
        let title = format!("{unit} is written in {language}, which is not supported");
        let help = "takt reads Structured Text, diagrams as text, and FBD and ladder bodies in PLCopen XML";
        let complaint = Diagnostic::new(codes::OTHER_LANGUAGE, self.here(), title).help(help);
        let from = self.bump();
        // A chart has actions of its own, which end before it does.
        let mut actions = 0;
        while !(self.peek().ends_unit() || self.peek() == Kind::End || self.peek() == Kind::EndAction && actions == 0) {
            match self.peek() {
                Kind::Action if self.starts_line(0) && self.is_keyword() => actions += 1,
                Kind::EndAction => actions -= 1,
                _ => {}
            }
            self.bump();
        }
        self.report.add_foreign(complaint, self.span(from..self.at));
        Some(Body::Error)
    }
}
