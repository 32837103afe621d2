use super::*;

fn shape(ty: &Type) -> String {
    let range = |range: &Range| format!("{}..{}", show(&range.low), show(&range.high));
    match &ty.kind {
        TypeKind::Named(path) => path.to_string(),
        TypeKind::String { wide, length } => format!("string {wide} {:?}", length.as_deref().map(show)),
        TypeKind::Array { ranges, element } => format!("[{}] {}", joined(ranges.iter().map(range)), shape(element)),
        TypeKind::OpenArray { dimensions, element } => format!("[*{dimensions}] {}", shape(element)),
        TypeKind::Subrange { base, range: bounds } => format!("{base} {}", range(bounds)),
        TypeKind::Enumeration { base, values } => {
            format!("{} of {}", joined(values.iter().map(|value| &value.name)), joined(base))
        }
        TypeKind::Structure { fields, .. } => format!("{{{}}}", joined(fields.iter().flat_map(|field| &field.names))),
        TypeKind::Pointer(target) => format!("*{}", shape(target)),
        TypeKind::Reference(target) => format!("&{}", shape(target)),
        TypeKind::Error => "?".into(),
    }
}

fn initial(value: &Initial) -> String {
    let element = |element: &Element| format!("{}x{}", element.count, joined(element.value.iter().map(initial)));
    match value {
        Initial::Value(value) => show(value),
        Initial::Array { elements, .. } => format!("[{}]", joined(elements.iter().map(element))),
        Initial::Structure { fields, .. } => {
            format!("{{{}}}", joined(fields.iter().map(|(name, value)| format!("{name}={}", initial(value)))))
        }
    }
}

#[track_caller]
fn variable(declaration: &str) -> Variables {
    unit(&format!("PROGRAM p VAR {declaration}; END_VAR END_PROGRAM")).sections.remove(0).variables.remove(0)
}

#[test]
fn types() {
    for (text, wanted) in [
        ("ARRAY[0..n - 1, -1..1] OF POINTER TO REF_TO Owen.ON_OFF", "[0..(n - 1) (- 1)..1] *&Owen.ON_OFF"),
        ("ARRAY[*, *] OF STRING(n)", "[*2] string false Some(\"n\")"),
        ("WSTRING[8]", "string true Some(\"8\")"),
        ("INT(low..5)", "INT low..5"),
        ("(off, on := 5)", "off on of "),
        ("BYTE (a := 1, b)", "a b of BYTE"),
        ("(a, b) WORD", "a b of WORD"),
        ("STRUCT type, IF : INT; inner : STRUCT a : INT; END_STRUCT END_STRUCT", "{type IF inner}"),
        ("CASE", "CASE"),
    ] {
        assert_eq!(shape(&variable(&format!("x : {text}")).ty), wanted);
    }
}

#[test]
fn initial_values() {
    for (text, wanted) in [
        ("(1 + 2) * 3", "((1 + 2) * 3)"),
        ("[1, 3(0), 2(), [4]]", "[1x1 3x0 2x 1x[1x4]]"),
        ("10, 2(20)", "[1x10 2x20]"),
        ("3(7)", "[3x7]"),
        ("[2((a := 1)), 2(a := 2)]", "[2x{a=1} 2x{a=2}]"),
        ("(list := 1, 2, inner := (a := 3))", "{list=[1x1 1x2] inner={a=3}}"),
    ] {
        assert_eq!(initial(&variable(&format!("x : T := {text}")).initial.unwrap()), wanted);
    }
}

#[test]
fn sections_locations_and_edges() {
    let block = unit(
        "FUNCTIONBLOCK b VAR_INPUT CONSTANT go : BOOL R_EDGE; END_VAR VAR RETAIN PERSISTENT constant, at : INT; END_VAR
         VAR RETAIN door AT %I* : BOOL; AT %QW3 : WORD; END_VAR END_FUNCTION_BLOCK",
    );
    let [inputs, kept, located] = &block.sections[..] else { panic!() };
    assert_eq!(
        (inputs.kind, inputs.constant, inputs.variables[0].edge),
        (SectionKind::Input, true, Some(Edge::Rising))
    );
    assert_eq!(
        (kept.retention, kept.constant, joined(&kept.variables[0].names).as_str()),
        (Retention::Retain, false, "constant at")
    );
    let shapes = located
        .variables
        .iter()
        .map(|variable| (joined(&variable.names), variable.location.as_ref().unwrap().address.len()));
    assert_eq!(shapes.collect::<Vec<_>>(), [("door".into(), 0), (String::new(), 1)]);
}

#[test]
fn comments_stay_beside_their_declarations() {
    let text = "// Pumps.\n// Two of them.\nPROGRAM p\nVAR\n a : INT; (* first *)\n b : INT;\n // third\n c : INT; d : INT (* fourth *);\nEND_VAR END_PROGRAM";
    let program = unit(text);
    let comment = |span: Option<Span>| span.map_or("", |span| slice(text, span));
    assert_eq!(comment(program.comment), "// Pumps.\n// Two of them.");
    let comments: Vec<_> = program.sections[0].variables.iter().map(|variable| comment(variable.comment)).collect();
    assert_eq!(comments, ["(* first *)", "", "// third", "(* fourth *)"]);
}

#[test]
fn tests_actions_and_namespaces() {
    let file = tree(
        "USING UL, A.B; {test} PROGRAM a END_PROGRAM PROGRAM b {TEST} USING Owen; ACTION inner: x := 1; END_ACTION END_PROGRAM
         ACTION outer: FBD END_FBD END_ACTION PROGRAM c END_PROGRAM {test} PROGRAM d END_PROGRAM
         NAMESPACE A.B NAMESPACE INTERNAL C FUNCTION f : INT END_FUNCTION END_NAMESPACE END_NAMESPACE",
    );
    let found = units(&file);
    assert_eq!(found.iter().map(|unit| unit.is_test).collect::<Vec<_>>(), [true, true, false, true]);
    assert_eq!(
        (joined(found[1].actions.iter().map(|action| &action.name)), joined(&found[1].usings)),
        ("inner outer".into(), "Owen".into())
    );
    let Some(Item::Namespace(outer)) = file.items.last() else { panic!() };
    assert!(matches!(&outer.items[..], [Item::Namespace(inner)] if inner.name.name.is("c") && inner.items.len() == 1));
}

#[test]
fn configurations() {
    let file = tree(
        "CONFIGURATION plant VAR_GLOBAL g : INT; END_VAR
           RESOURCE cpu ON PLC VAR_GLOBAL r : INT; END_VAR
             TASK fast (INTERVAL := T#5ms, PRIORITY := 0); TASK event (SINGLE := %IX0.0, PRIORITY := 1);
             PROGRAM RETAIN one WITH fast : Main (a := g, b => %QW1); PROGRAM two : Main;
           END_RESOURCE
           VAR_CONFIG cpu.one.fb.x AT %IX1.0 : BOOL := TRUE; END_VAR
         END_CONFIGURATION
         CONFIGURATION bare TASK t (PRIORITY := 1); PROGRAM p WITH t : Main; END_CONFIGURATION",
    );
    let [Item::Configuration(plant), Item::InstanceSetting(setting), Item::Configuration(bare)] = &file.items[..]
    else {
        panic!()
    };
    let cpu = &plant.resources[0];
    assert_eq!((plant.globals.len(), cpu.globals.len(), setting.path.to_string().as_str()), (1, 1, "cpu.one.fb.x"));
    assert!(cpu.tasks[0].interval.is_some() && cpu.tasks[1].single.is_some());
    let programs = cpu
        .programs
        .iter()
        .map(|it| format!("{:?} {:?} {:?} {}", it.name, it.task, it.retention, it.connections.len()));
    assert_eq!(joined(programs), "Some(one) Some(fast) Retain 2 Some(two) None Unspecified 0");
    assert_eq!((bare.resources[0].name.clone(), bare.resources[0].programs.len()), (None, 1));
}

#[test]
fn only_lost_declarations_are_damage() {
    let damage = |text: &str| {
        let (file, found) = takt_syntax::parse(0, text);
        assert_eq!(found.len(), 1, "{found:#?}");
        (file.damaged, units(&file).first().is_some_and(|unit| unit.damaged))
    };
    assert_eq!(damage("PROGRAM p VAR a : INT\n b : INT; END_VAR END_PROGRAM"), (false, false));
    assert_eq!(damage("PROGRAM p VAR a : INT := ; END_VAR END_PROGRAM"), (false, false));
    assert_eq!(damage("PROGRAM p VAR a b : INT; END_VAR END_PROGRAM"), (false, true));
    assert_eq!(damage("PROGRAM p FBD b : (IN := 1); END_FBD END_PROGRAM"), (false, true));
    assert_eq!(damage("VAR_GLOBAL a b : INT; END_VAR"), (true, false));
    assert_eq!(damage("FUNCTON f : INT END_FUNCTION PROGRAM p END_PROGRAM"), (true, false));
    assert_eq!(damage("PROGRAM p VAR a : INT; (* b : INT; END_VAR END_PROGRAM"), (true, false));
}
