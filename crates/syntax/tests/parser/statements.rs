use super::*;

/// The kind of each statement, in a word.
fn kinds(statements: &[Statement]) -> String {
    let word = |statement: &Statement| {
        format!("{:?}", statement.kind).chars().take_while(char::is_ascii_alphabetic).collect::<String>()
    };
    joined(statements.iter().map(word))
}

#[test]
fn contextual_keywords_are_names_wherever_they_can_be() {
    let names = "exit := continue; goto := 1; tstart(x := 1); network.a := fbd; action; program[1] := function; using^ := when;";
    assert_eq!(kinds(&statements(names)), "Assign Assign Call Assign Call Assign Assign");
    assert_eq!(
        kinds(&statements("EXIT; CONTINUE; TSTART tstart WHEN when; TSTOP t[1]; GCALL p; RETURN;")),
        "Exit Continue Tstart Tstop Gcall Return"
    );
    assert_eq!(kinds(&statements("FOR to := to TO to BY by DO do := 1; END_FOR WHILE do DO END_WHILE")), "For While");
}

#[test]
fn every_unreserved_word_can_name_anything_anywhere() {
    let words = "of to by do exit continue fbd network goto gcall tstart tstop when constant retain non_retain persistent \
        at r_edge f_edge type struct array string wstring pointer ref_to function program action namespace using \
        configuration resource on task with class method property interface step transition ld st public internal \
        final extends overlap union reference library end endif elif auto timer time t d";
    let source = "TYPE E : (@, z); S : STRUCT @ : INT; END_STRUCT END_TYPE VAR_GLOBAL @ : INT; END_VAR
        FUNCTION @ : INT VAR @, b : INT; END_VAR @ := 1; END_FUNCTION
        FUNCTION_BLOCK b VAR_INPUT @ : BOOL := @; x : ARRAY[@..@] OF INT := [@, @]; END_VAR
        @[@].@^ := @ + @(@ := @, @ => @) * -@ MOD @; @ := @ AND @ OR NOT @; @.x := 1;
        IF @ THEN @ := 1; ELSIF @ <> @ THEN @ := 2; ELSE @ := 3; END_IF @ := 4;
        WHILE @ AND @ DO @ := 1; END_WHILE REPEAT @ := 1; UNTIL @ END_REPEAT
        FOR @ := @ TO @ - @ BY @ DO @ := 1; END_FOR CASE @ OF @ : @ := 1; @, @..@ : @(x := 1); END_CASE
        END_FUNCTION_BLOCK
        PROGRAM p FBD @ : TON(IN := @); @ := @ OR @; TSTART @ WHEN @; GOTO @ WHEN @; RETURN WHEN @; END_FBD END_PROGRAM";
    let mut wrong = Vec::new();
    for word in words.split_whitespace() {
        for gap in [" ", "\n"] {
            let found = complaints(&source.replace(' ', gap).replace('@', word));
            wrong.extend(found.first().map(|first| format!("{word} {gap:?} {first}")));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn case_arms_end_at_the_next_label() {
    let found =
        statements("CASE s OF 1, -2..3: a := 1; f(x); Mode#Run, Mode.Stop: ; LAST - 1: b; ELSE c := 2; END_CASE");
    let StatementKind::Case { arms, otherwise, .. } = &found[0].kind else { panic!() };
    let shapes: Vec<_> = arms.iter().map(|arm| (arm.labels.len(), kinds(&arm.body))).collect();
    assert_eq!(shapes, [(2, "Assign Call".into()), (2, String::new()), (1, "Call".into())]);
    assert_eq!(kinds(otherwise), "Assign");
}

#[test]
fn a_chained_assignment_runs_from_the_right() {
    let shown = statements("a := b[i] := c := 1 + 2;").into_iter().map(|statement| match statement.kind {
        StatementKind::Assign { target, value } => format!("{}={}", show(&target), show(&value)),
        other => panic!("{other:?}"),
    });
    assert_eq!(joined(shown), "c=(1 + 2) b[i]=c a=b[i]");
}

#[test]
fn a_diagram_has_networks() {
    let text = "PROGRAM p FBD\n x := 1;\n NETWORK guard\n  GOTO last WHEN x > 0;\n NETWORK\n  g : AND(IN1 := a); // both\n  \
                m : Mik.IF;\n NETWORK y := 2;\n NETWORK last RETURN WHEN y;\nEND_FBD END_PROGRAM";
    let Body::Diagram(networks) = unit(text).body else { panic!() };
    let shapes = networks.iter().map(|network| format!("{:?}:{}", network.label, kinds(&network.statements)));
    assert_eq!(joined(shapes), "None:Assign Some(guard):Goto None:Place Place None:Assign Some(last):Return");
    let StatementKind::Place(gate) = &networks[2].statements[0].kind else { panic!() };
    assert_eq!((gate.ty.to_string().as_str(), slice(text, gate.comment.unwrap())), ("AND", "// both"));
}

#[test]
fn comments_pragmas_and_line_ends() {
    for end in ["\n", "\r\n", "\r"] {
        let text = ["a := 1; // b := 2;", "(* (* c := 3; *) d := 4; *) /* e := 5; */ {note '}'} f := '(*';"].join(end);
        assert_eq!(kinds(&statements(&text)), "Assign Assign");
    }
    assert_eq!(kinds(&statements("(* @NESTEDCOMMENTS := 'No' *) (* (* *) a := 1;")), "Assign");
}

#[test]
fn a_half_typed_file_keeps_what_it_has() {
    let (file, found) =
        takt_syntax::parse(0, "PROGRAM p VAR a : INT; t : TON; END_VAR\na := 1;\nIF a > 0 THEN\n t(IN := ");
    assert_eq!(found.len(), 1, "{found:#?}");
    let unit = units(&file)[0];
    let Body::Statements(body) = &unit.body else { panic!() };
    assert_eq!((unit.sections[0].variables.len(), unit.damaged, kinds(body).as_str()), (2, false, "Assign If"));
}
