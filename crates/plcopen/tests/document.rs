//! Documents, declarations and origins. What diagrams compute is tested end to end.

use takt_plcopen::{Text, convert, is_plcopen, limits};

fn project(content: &str) -> String {
    format!("<?xml version='1.0'?>\n<project xmlns='http://www.plcopen.org/xml/tc6_0201'>\n{content}\n</project>")
}

fn program(name: &str, content: &str) -> String {
    format!("<pou name='{name}' pouType='program'>{content}</pou>")
}

#[track_caller]
fn text(xml: &str) -> Text {
    let (sources, errors) = convert(0, xml);
    assert!(errors.is_empty(), "{errors:#?}");
    let text = Text::joined(sources.into_iter().map(|source| source.text));
    assert_eq!(takt_syntax::parse(0, text.as_str()).1, [], "{}", text.as_str());
    text
}

/// The code of the one error, and the XML from its place on.
#[track_caller]
fn error(xml: &str) -> (&'static str, &str) {
    let errors = convert(0, xml).1;
    assert_eq!(errors.len(), 1, "{errors:#?}");
    (errors[0].code.id, &xml[errors[0].span.start as usize..])
}

#[test]
fn every_kind_of_type_and_value() {
    let xml = project(
        "<types><dataTypes>
          <dataType name='Label'><baseType><string length='8'/></baseType></dataType>
          <dataType name='Mode'><baseType><enum><values><value name='Off'/><value name='On' value='5'/></values></enum></baseType>
            <initialValue><simpleValue value='On'/></initialValue></dataType>
          <dataType name='Percent'><baseType><subrangeSigned><range lower='-5' upper='100'/><baseType><INT/></baseType></subrangeSigned></baseType></dataType>
          <dataType name='Row'><baseType><struct>
            <variable name='tag'><type><derived name='Label'/></type><documentation><p>Shown &amp; kept</p></documentation></variable>
            <variable name='next'><type><pointer><baseType><derived name='Row'/></baseType></pointer></type></variable>
          </struct></baseType></dataType>
          <dataType name='Table'><baseType><array><dimension lower='1' upper='3'/><baseType><derived name='Row'/></baseType></array></baseType>
            <initialValue><arrayValue><value repetitionValue='2'><structValue>
              <value member='tag'><simpleValue value=\"it's\"/></value></structValue></value></arrayValue></initialValue></dataType>
        </dataTypes></types>",
    );
    let wanted = "\
TYPE
  Label : STRING(8);
  Mode : (Off, On := 5) := On;
  Percent : INT(-5..100);
  Row : STRUCT
    tag : Label; // Shown & kept
    next : POINTER TO Row;
  END_STRUCT;
  Table : ARRAY[1..3] OF Row := [2((tag := 'it$'s'))];
END_TYPE
";
    assert_eq!(text(&xml).as_str(), wanted);
}

#[test]
fn configurations_of_each_version() {
    let xml = project(
        "<instances><configurations><configuration name='Line 1'>
          <resource name='cpu'>
            <task name='new' interval='T#20ms' priority='1'><pouInstance name='a' typeName='Main'/></task>
            <task name='old' interval='00:01:00.500000' priority='2'><pouInstance name='b' type='Main'/></task>
            <task name='iso' interval='PT0.02S' single='go'><pouInstance name='Main' typeName=''/></task>
            <globalVars retain='true'><variable name='go' address='%IX0.1'><type><BOOL/></type></variable></globalVars>
            <pouInstance name='c' typeName='Main'/>
          </resource>
          <configVars><configVariable instancePathAndName='cpu.a.x' address='%QW1'><type><INT/></type></configVariable></configVars>
        </configuration></configurations></instances>",
    );
    let wanted = "\
CONFIGURATION Line_1
  RESOURCE cpu ON PLC
    VAR_GLOBAL RETAIN
      go AT %IX0.1 : BOOL;
    END_VAR
    TASK new (INTERVAL := T#20ms, PRIORITY := 1);
    TASK old (INTERVAL := T#01m0.5s, PRIORITY := 2);
    TASK iso (SINGLE := go, INTERVAL := T#0.02s);
    PROGRAM a WITH new : Main;
    PROGRAM b WITH old : Main;
    PROGRAM Main WITH iso : Main;
    PROGRAM c : Main;
  END_RESOURCE
  VAR_CONFIG
    cpu.a.x AT %QW1 : INT;
  END_VAR
END_CONFIGURATION
";
    for namespace in ["tc6_0201", "tc6_0200", "tc6.xsd"] {
        let xml = xml.replace("tc6_0201", namespace);
        assert!(is_plcopen(&xml));
        assert_eq!(text(&xml).as_str(), wanted);
    }
}

#[test]
fn text_bodies_map_back_character_for_character() {
    let body = "<body><ST>\r\n <p>один := a &lt; b;\r\nsecond := 2;<br/><![CDATA[third := c < d;]]></p></ST></body>";
    let xml = project(&program("p", body));
    let text = text(&xml);
    assert_eq!(text.as_str(), "PROGRAM p\nодин := a < b;\nsecond := 2;\nthird := c < d;\nEND_PROGRAM\n");
    for (piece, in_xml) in [("один", "один"), ("a < b", "a &lt; b"), ("second", "second"), ("c < d", "c < d")] {
        let start = text.as_str().find(piece).unwrap();
        let origin = text.origin(start..start + piece.len());
        assert_eq!((&xml[origin.xml], origin.explanation), (in_xml, None));
    }
    assert_eq!(&xml[text.origin(8..9).xml], "<pou name='p' pouType='program'>");
}

#[test]
fn file_names_differ_and_keep_the_order_of_programs() {
    let xml = project(&[program("zeta", ""), program("Alpha", "")].concat());
    let names = |xml: &str| convert(0, xml).0.into_iter().map(|source| source.name).collect::<Vec<_>>();
    assert_eq!(names(&xml), ["1-zeta.st", "2-Alpha.st"]);
    assert_eq!(
        names(&project(&(program("Configuration", "") + "<configuration name='c'/>"))),
        ["Configuration.st", "configuration-1.st"]
    );
}

#[test]
fn attributes_never_become_other_code() {
    let variable = |attributes: &str, value: &str| {
        let initial = format!("<initialValue><simpleValue value='{value}'/></initialValue>");
        project(&program(
            "p",
            &format!(
                "<interface><localVars><variable {attributes}><type><INT/></type>{initial}</variable></localVars></interface>"
            ),
        ))
    };
    let hostile = [
        ("name='a, b'", "1"),
        ("name='a' address='%IW0 : INT; b AT %IW1'", "1"),
        ("name='a'", "1; b := 2"),
        ("name='a'", "1 // x"),
        ("name='a'", "1; END_PROGRAM //"),
    ];
    for (attributes, value) in hostile {
        assert_eq!(error(&variable(attributes, value)).0, "E0802", "{attributes} {value}");
    }
    assert_eq!(error(&project(&program("../escape", ""))).0, "E0802");
    let documented = text(&project(&program("p", "<documentation>one *)&#13;x := 1;</documentation>")));
    assert_eq!(documented.as_str(), "// one *)\n// x := 1;\nPROGRAM p\nEND_PROGRAM\n");
}

#[test]
fn bad_documents_are_refused_at_their_place() {
    let entity = project("&big;").replace("<project", "<!DOCTYPE project [<!ENTITY big 'text'>]><project");
    assert!(matches!(error(&entity), ("E0800", rest) if rest.starts_with("<!DOCTYPE")));
    assert!(matches!(error(&project("<я></b>")), ("E0800", rest) if rest.starts_with("</b>")));
    assert_eq!(error("<project><types>"), ("E0800", ""));
    assert_eq!(error("<project/>").0, "E0801");
    assert_eq!(error(&project(&"<a>".repeat(100_000))).0, "E0805");
    assert_eq!(error(&project(&format!("<a{}/>", " b=''".repeat(limits::MAX_ATTRIBUTES + 1)))).0, "E0805");
    let hidden = program("p", "<body><ST/><addData><data><CFC><block/></CFC></data></addData></body>");
    assert_eq!(error(&project(&hidden)).0, "E0804");
}

fn ladder(elements: &str) -> String {
    project(&program("p", &format!("<body><LD><leftPowerRail localId='0'/>{elements}</LD></body>")))
}

#[test]
fn diagrams_are_bounded() {
    let link = |tag: &str, id: usize| {
        let wire = format!("<connectionPointIn><connection refLocalId='{}'/></connectionPointIn>", id - 1);
        format!("<{tag} localId='{id}'>{wire}<variable>a</variable></{tag}>")
    };
    let rung = move |length: usize| {
        ladder(&((1..length).map(|id| link("contact", id)).collect::<String>() + &link("coil", length)))
    };
    let check = move || {
        assert_eq!(text(&rung(limits::MAX_CHAIN)).as_str().matches(" AND ").count(), limits::MAX_CHAIN - 2);
        assert_eq!([limits::MAX_CHAIN + 1, limits::MAX_ELEMENTS].map(|length| error(&rung(length)).0), ["E0805"; 2]);
    };
    std::thread::Builder::new().stack_size(takt_syntax::limits::STACK_BYTES).spawn(check).unwrap().join().unwrap();
}

/// Any elements wired in any way give either an error or text that parses.
#[test]
fn random_diagrams_never_give_broken_text() {
    const KINDS: [&str; 14] = [
        "contact",
        "contact edge='rising'",
        "coil",
        "coil storage='set' negated='true'",
        "inVariable",
        "outVariable",
        "inOutVariable negatedOut='true'",
        "block typeName='ADD'",
        "block typeName='TON' instanceName='t'",
        "connector name='c'",
        "continuation name='c'",
        "label label='l'",
        "jump label='l'",
        "return",
    ];
    let mut random = fastrand::Rng::with_seed(6);
    let mut converted = 0;
    for _ in 0..600 {
        let count = random.usize(1..7);
        let element = |id: usize| {
            let (head, order, y) =
                (KINDS[random.usize(..KINDS.len())], random.usize(..9).saturating_sub(5), random.usize(..40));
            let mut wires = || {
                let wires: String = (0..random.usize(1..3))
                    .map(|_| format!("<connection refLocalId='{}'/>", random.usize(..=count).saturating_sub(1)))
                    .collect();
                format!("<connectionPointIn>{wires}</connectionPointIn>")
            };
            let pins = format!(
                "<inputVariables><variable formalParameter='EN'>{}</variable><variable formalParameter='IN' edge='falling'>{}</variable></inputVariables>\
                 <outputVariables><variable formalParameter='ENO'/><variable formalParameter='OUT'/></outputVariables>",
                wires(),
                wires()
            );
            let content =
                format!("<position x='0' y='{y}'/>{}{pins}<variable>a</variable><expression>b</expression>", wires());
            format!("<{head} localId='{id}' executionOrderId='{order}'>{content}</{}>", head.split(' ').next().unwrap())
        };
        let xml = ladder(&(1..=count).map(element).collect::<String>());
        if convert(0, &xml).1.is_empty() {
            converted += usize::from(text(&xml).as_str().contains(';'));
        }
    }
    assert!(converted > 100, "{converted}");
}
