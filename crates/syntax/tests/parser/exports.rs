//! Projects as CODESYS 2.3 exports them.

use super::*;

const EXPORT: &str = "\
LIBRARY
Standard.lib 2.1.20 10:00:00
NumOfPOUs: 1
TON: 0
END_LIBRARY

VISUALISATION Panel _VISU_TYPES : 1,1
_TEXT : 'it's (* odd {'
END_VISUALISATION

(* @NESTEDCOMMENTS := 'Yes' *)
PROGRAM PLC_PRG
library := 1;
END_PROGRAM

_ALARMCONFIG
_ALARMCONFIGFORMATS : 'HH$':$'mm'
_END_ALARMCONFIG

_PARAMETER_LISTS
1, 'speed' @ 3
_END_PARAMETER_LISTS

PLC_CONFIGURATION
_MODULE: '3S'
_CHANNEL
_SECTION_NAME: 'ByteInput'
_SYMBOLIC_NAME: ''
_IECADR: %IB1.0
_BIT 0: %IX1.0.0 'door' 'Bit 0'
_BIT 1: %IX1.0.1 '' 'Bit 1'
_END_CHANNEL
_CHANNEL
_SECTION_NAME: 'FloatOutput'
_SYMBOLIC_NAME: 'level'
_IECADR: %QD7.1.0
_END_CHANNEL
_CHANNEL
_SECTION_NAME: 'DWordOutput'
_SYMBOLIC_NAME: 'total'
_IECADR: %QD7.2.0
_END_CHANNEL
_END_MODULE
PLC_END

RESOURCE
TASK free (PRIORITY := 2);
PLC_PRG();
{Additional_info : 2,0,0,0,1,4294967295}
END_TASK
TASK slow (PRIORITY := 1, INTERVAL := T#200ms);
Inputs();
Outputs;
END_TASK
{event_task : 'start','On start','','FUNCTION systemevent: DWORD$R$NVAR_INPUT$R$N$TdwEvent: INT;'}{event_task : 'stop','','',''}
END_RESOURCE

_WORKSPACE
_VISUALSETTINGSFLAGS : 0,0,0,0
_END_WORKSPACE
";

#[test]
fn a_whole_export_reads_with_one_note() {
    for end in ["\n", "\r\n"] {
        let text = EXPORT.replace('\n', end);
        assert_eq!(
            complaints(&text),
            ["1 N0150 passed over 6 objects that are not source, starting with a library reference; "]
        );
        let file = takt_syntax::parse(0, &text).0;
        let [Item::Unit(_), Item::Configuration(tasks), Item::Globals(channels)] = &file.items[..] else {
            panic!("{file:#?}")
        };
        let calls = tasks.resources[0].programs.iter().map(|call| format!("{}@{}", call.ty, joined(&call.task)));
        assert_eq!(joined(calls), "PLC_PRG@free Inputs@slow Outputs@slow");
        let declared = channels.variables.iter().map(|channel| {
            let TypeKind::Named(ty) = &channel.ty.kind else { panic!() };
            format!("{}:{ty}{:?}", slice(&text, channel.names[0].span), channel.location.as_ref().unwrap().address)
        });
        assert_eq!(joined(declared), "door:BOOL[1, 0, 0] level:REAL[7, 1, 0] total:DWORD[7, 2, 0]");
    }
}

#[test]
fn an_empty_task_configuration_is_none() {
    assert!(tree("RESOURCE\n{event_task : 'start','','',''}\nEND_RESOURCE").items.is_empty());
}

#[test]
fn what_works_differently_here_is_a_warning() {
    let event = complaints(&EXPORT.replace("'On start',''", "'On start','callback_init'"));
    assert!(event[1].contains("W0141") && event[1].contains("`callback_init` is not called on `start`"), "{event:?}");
    let alias = complaints(&EXPORT.replace("_SYMBOLIC_NAME: ''", "_SYMBOLIC_NAME: 'inputs'"));
    assert!(alias[1].contains("W0141 `door` and `inputs` are separate"), "{alias:?}");
}

#[test]
fn a_body_in_another_language_is_one_error_that_names_it() {
    for (body, language) in [
        ("_FBD_BODY\n_NETWORKS : 1\n_NETWORK\n_COMMENT\nit's ???\n_END_COMMENT", "FBD"),
        ("_LD_BODY\n_NETWORKS : 1\n_LD_CONTACT\n???", "Ladder"),
        ("_CFC_BODY\n_ELEMENT\n_TEXT: a == b\n_END", "CFC"),
        (
            "INITIAL_STEP Init:\nEND_STEP\nACTION a:\nx := 1;\nEND_ACTION\nTRANSITION FROM Init TO Init := TRUE;\nEND_TRANSITION",
            "SFC",
        ),
        ("again: LD x\nAND( y\n)\nST z", "IL"),
    ] {
        let text = format!(
            "PROGRAM Belt\nVAR x : BOOL; END_VAR\n{body}\nEND_PROGRAM\nACTION Stop:\n{body}\nEND_ACTION\nPROGRAM q END_PROGRAM"
        );
        let found = complaints(&text);
        assert!(found.len() == 2 && found.iter().all(|it| it.contains("E0121") && it.contains(language)), "{found:#?}");
        assert!(found[0].starts_with("3 E0121 `Belt`") && found[1].contains("`Belt.Stop`"), "{found:#?}");
        assert_eq!(units(&takt_syntax::parse(0, &text).0).len(), 2);
    }
}
