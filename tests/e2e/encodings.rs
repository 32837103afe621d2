//! Sources as people save them.

use takt_symbols::Charset;

use crate::support::Sandbox;

const SOURCE: &str = "(* Сушильный шкаф *)\nPROGRAM main\nVAR имя : STRING; длина : INT; END_VAR\n\
                      имя := 'нагрев'; // слово\nдлина := LEN(имя);\nEND_PROGRAM\n";

/// The text in every encoding, with every kind of line end.
fn ways_to_save(text: &str) -> Vec<Vec<u8>> {
    let encodings = |text: String| {
        let marked = format!("\u{FEFF}{text}");
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let cyrillic = text.chars().map(|letter| Charset::Windows1251.encode(letter).unwrap()).collect();
        [utf16(&marked, u16::to_be_bytes), utf16(&text, u16::to_le_bytes), cyrillic, marked.into(), text.into()]
    };
    ["\n", "\r\n", "\r"].into_iter().flat_map(|end| encodings(text.replace('\n', end))).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    for bytes in ways_to_save(SOURCE) {
        let values = Sandbox::with("a.st", bytes).takt("run a.st --scans 1 --engine vm").ok();
        assert_eq!(values, "имя = 'нагрев'\nдлина = 6\n");
    }
}

#[test]
fn every_way_of_saving_gives_the_same_line_and_column() {
    for bytes in ways_to_save(&SOURCE.replace("LEN(имя)", "LEN(имя) * ")) {
        Sandbox::with("a.st", bytes).takt("check a.st").ends(1, &["a.st:5:21"]);
    }
}

#[test]
fn an_exported_folder_runs_its_tasks_with_one_note() {
    let sandbox =
        Sandbox::with("app/COUNT.EXP", b"(* Z\xE4hler *)\r\nPROGRAM Count\r\ntotal := total + 1;\r\nEND_PROGRAM\r\n");
    let channel = "_CHANNEL\n_SECTION_NAME: 'WordOutput'\n_SYMBOLIC_NAME: 'total'\n_IECADR: %QW1.1.0\n_END_CHANNEL";
    sandbox.write("app/PLC CONFIGURATION.EXP", format!("PLC_CONFIGURATION\n{channel}\nPLC_END\n"));
    sandbox.write(
        "app/TASKS.EXP",
        "RESOURCE\nTASK t (PRIORITY := 1, INTERVAL := T#200ms);\nCount();\nEND_TASK\nEND_RESOURCE\n",
    );
    sandbox.write("app/WORKSPACE.EXP", "_WORKSPACE\n_FLAGS : 0\n_END_WORKSPACE\n");
    sandbox.write("app/PARAMETER MANAGER.EXP", "");
    assert_eq!(sandbox.takt("run app --for 1s --watch total").ok(), "total = 5\n");
    assert_eq!(sandbox.takt("check app").ends(0, &[]).stderr.matches("N0150").count(), 1);
}
