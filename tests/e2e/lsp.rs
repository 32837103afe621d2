//! `takt lsp`, driven as an editor drives it.

use std::collections::BTreeMap;
use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::support::Sandbox;

struct Editor {
    sandbox: Sandbox,
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// The latest for each URI.
    diagnostics: BTreeMap<String, Value>,
}

/// The protocol's position of the `|` in a text.
fn cursor(text: &str) -> Value {
    let before = text.split('|').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count() })
}

impl Editor {
    fn start(sandbox: Sandbox, options: &[&str]) -> Self {
        let mut command = sandbox.command(&[&["lsp"], options].concat());
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (input, output) = (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let mut editor = Self { sandbox, server, input, output, diagnostics: BTreeMap::new() };
        let folders = json!([{ "uri": editor.uri(""), "name": "plant" }]);
        let answer = editor.ask("initialize", json!({ "capabilities": {}, "workspaceFolders": folders }));
        assert_eq!(answer.result.unwrap()["capabilities"]["hoverProvider"], true);
        editor.tell("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        let path = self.sandbox.path(name).display().to_string().replace('\\', "/");
        let escaped = |byte: u8| if byte.is_ascii() { char::from(byte).to_string() } else { format!("%{byte:02X}") };
        format!("file:///{}", path.trim_start_matches('/').bytes().map(escaped).collect::<String>())
    }

    fn tell(&mut self, method: &str, parameters: Value) {
        Message::from(Notification::new(method.into(), parameters)).write(&mut self.input).unwrap();
    }

    fn receive(&mut self) -> Option<Response> {
        match Message::read(&mut self.output).unwrap().expect("the server has gone") {
            Message::Response(response) => return Some(response),
            Message::Notification(note) if note.method == "textDocument/publishDiagnostics" => {
                self.diagnostics
                    .insert(note.params["uri"].as_str().unwrap().into(), note.params["diagnostics"].clone());
            }
            _ => {}
        }
        None
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Response {
        Message::from(Request::new(1.into(), method.into(), parameters)).write(&mut self.input).unwrap();
        std::iter::repeat_with(|| self.receive()).flatten().next().unwrap()
    }

    fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "st", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Waits for the next diagnostics of a file.
    fn next_diagnostics(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        while !self.diagnostics.contains_key(&uri) {
            self.receive();
        }
        self.diagnostics.remove(&uri).unwrap()
    }

    /// Opens `main.st` with this text, and asks about the place of the `|` in it.
    fn at(&mut self, request: &str, text: &str) -> Value {
        self.open("main.st", &text.replacen('|', "", 1));
        let question = json!({ "textDocument": { "uri": self.uri("main.st") }, "position": cursor(text) });
        let answer = self.ask(&format!("textDocument/{request}"), question);
        assert!(answer.error.is_none(), "{:?} for:\n{text}", answer.error);
        answer.result.unwrap_or_default()
    }

    fn completions(&mut self, text: &str) -> Vec<String> {
        let items = self.at("completion", text)["items"].as_array().unwrap().clone();
        items.iter().map(|item| item.get("insertText").unwrap_or(&item["label"]).as_str().unwrap().into()).collect()
    }

    #[track_caller]
    fn hover_has(&mut self, text: &str, pieces: &[&str]) {
        let shown = self.at("hover", text)["contents"]["value"].as_str().unwrap().to_owned();
        pieces.iter().for_each(|piece| assert!(shown.contains(piece), "`{piece}` is not in:\n{shown}"));
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

const PUMP: &str = "\
(* Runs the feed pump. *)
FUNCTION_BLOCK Насос
VAR_INPUT пуск : BOOL; скорость : REAL := 50.0; (* percent of full speed *) END_VAR
VAR_OUTPUT работа : BOOL; END_VAR
VAR hours : DINT; END_VAR
END_FUNCTION_BLOCK
TYPE Mode : (Manual, Automatic); Line : STRUCT pumps : ARRAY[1..2] OF Насос; END_STRUCT; END_TYPE
";

const HEAD: &str =
    "PROGRAM main\nVAR (* 😀 *) н : Насос; line : Line; delay : TON; level : REAL; wire : AUTO; END_VAR\n";

fn with_pump() -> Editor {
    Editor::start(Sandbox::with("blocks/насос.st", PUMP), &[])
}

#[test]
fn errors_follow_the_typing_across_files() {
    let mut editor = with_pump();
    let text = format!("{HEAD}(* 😀 *) н(|пус := TRUE);\nEND_PROGRAM");
    editor.open("main.st", &text.replace('|', ""));
    let found = editor.next_diagnostics("main.st");
    assert_eq!((&found[0]["code"], &found[0]["range"]["start"]), (&json!("E0402"), &cursor(&text)));
    assert!(found[0]["message"].as_str().unwrap().contains("did you mean `пуск`?"));

    let end = cursor(&text.replace("|пус", "пус|"));
    let typed = json!([{ "range": { "start": end, "end": end }, "text": "к" }]);
    editor.tell(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": editor.uri("main.st"), "version": 2 }, "contentChanges": typed }),
    );
    assert_eq!(editor.next_diagnostics("main.st"), json!([]));

    // Unsaved text in one file counts in the others, and no longer once it is closed.
    editor.open("blocks/насос.st", &PUMP.replace("пуск", "старт"));
    assert_eq!(editor.next_diagnostics("main.st")[0]["code"], "E0402");
    editor.tell("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("blocks/насос.st") } }));
    assert_eq!(editor.next_diagnostics("main.st"), json!([]));

    editor.sandbox.write("late.st", "VAR_GLOBAL x : REEL; END_VAR");
    editor.tell("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(editor.next_diagnostics("late.st")[0]["code"], "E0202");
}

#[test]
fn options_choose_the_project_and_the_open_libraries() {
    let mut editor = Editor::start(Sandbox::with("pump.st", PUMP), &["--project", "file", "--using", "Owen"]);
    editor.open("main.st", "PROGRAM main VAR smooth : DIG_FLTR; н : Насос; END_VAR END_PROGRAM");
    let found = editor.next_diagnostics("main.st");
    assert_eq!(found.as_array().unwrap().len(), 1);
    assert!(found[0]["message"].as_str().unwrap().contains("Насос"));
}

#[test]
fn completion_works_in_half_typed_text() {
    let mut editor = with_pump();
    let mut after = |typed: &str| editor.completions(&format!("{HEAD}{typed}"));
    assert_eq!(after("IF delay.|"), ["Q", "ET", "IN", "PT"]);
    assert_eq!(after("level := line.pumps[1].с|\nEND_PROGRAM"), ["пуск", "скорость", "работа"]);
    assert_eq!(after("н(пуск := MAX(1, 2) > 0, |"), ["скорость := ", "работа => "]);
    assert_eq!(after("FBD\n mean : UL.AVR(|\nEND_FBD"), ["Inp := ", "N := ", "Out => "]);
    assert_eq!(after("FBD\n p : Насос(работа => x, |"), ["пуск := ", "скорость := "]);
    assert_eq!(after("FBD\n top : MAX(IN1 := level, IN2 := 1.0);\n level := top.|"), ["OUT"]);
    assert_eq!(after("FBD NETWORK guard\n GOTO |"), ["guard"]);
    assert_eq!(after("CASE x OF Mode#|"), ["Manual", "Automatic"]);
    assert_eq!(after("(* delay.|"), [""; 0]);
    let offers = |offered: Vec<String>, wanted: &[&str]| wanted.iter().all(|word| offered.iter().any(|it| it == word));
    assert!(offers(after("FBD\n pid : Owen.|"), &["PID_FUNCTION", "DIG_FLTR"]));
    assert!(offers(after("FBD\n pid : |"), &["Насос", "TON", "ADD", "Owen.PID_FUNCTION"]));
    assert!(offers(after("VAR more : |"), &["Line", "REAL", "AUTO", "Mik"]));
    assert!(offers(after("level := INT_|"), &["level", "Manual", "LIMIT", "INT_TO_REAL"]));
    assert!(offers(after("level := LIMIT(|"), &["MN := ", "level"]));
}

#[test]
fn hover_shows_documentation_defaults_and_auto_types() {
    let mut editor = with_pump();
    let body = |text: &str| format!("{HEAD}{text}\nEND_PROGRAM");
    editor.hover_has(&body("н(ско|рость := 1.0);"), &["VAR_INPUT скорость : REAL := 50.0", "percent of full speed"]);
    editor
        .hover_has(&HEAD.replace("Насос", "На|сос"), &["FUNCTION_BLOCK Насос", "Runs the feed pump.", "работа : BOOL"]);
    editor.hover_has(&body("wi|re := level;"), &["wire : AUTO", "AUTO is `REAL` here"]);
    editor.hover_has(
        &body("FBD me|an : UL.AVR(Inp := level, N := 4); END_FBD"),
        &["AUTO is `REAL` here", "| `Inp :=` | AUTO |"],
    );
    editor.hover_has(&body("FBD mean : UL.AVR(I|np := T#1s, N := 4); END_FBD"), &["Inp : AUTO"]);
    editor.hover_has(&body("FBD p : UL.PUMP(To|n := T#1s); END_FBD"), &["Ton : TIME := T#2s"]);
    editor.hover_has(&body("level := LIM|IT(0, level, 1);"), &["LIMIT(MN, IN, MX) : REAL", "held between"]);
    assert_eq!(editor.at("hover", &body("(* no|thing *)")), Value::Null);
}

#[test]
fn definition_leads_into_another_file() {
    let mut editor = with_pump();
    let found = editor.at("definition", &format!("{HEAD}level := line.pumps[1].скор|ость + ;"));
    assert_eq!(found["uri"], editor.uri("blocks/насос.st"));
    assert_eq!(found["range"]["start"], cursor(&PUMP.replace("скорость", "|скорость")));
    let own = editor.at("definition", &format!("{HEAD}н|();"));
    assert_eq!(own["range"]["start"], cursor(&HEAD.replace("н :", "|н :")));
}

#[test]
fn the_outline_nests_variables_networks_and_blocks() {
    let outline =
        with_pump().at("documentSymbol", &format!("{HEAD}FBD NETWORK guard\n late : TON(IN := ;\nEND_FBD END_PROGRAM"));
    let names: Vec<_> =
        outline[0]["children"].as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["н", "line", "delay", "level", "wire", "guard"]);
    assert_eq!(outline[0]["children"][5]["children"][0]["detail"], "TON");
}

#[test]
fn every_prefix_of_a_program_gets_answers() {
    let mut editor = with_pump();
    let text = format!(
        "{HEAD}FBD NETWORK a\n m : UL.Lim(Inp := line.pumps[1].скорость, Out => wire); GOTO a WHEN m.Out > 1; END_FBD"
    );
    for (end, _) in text.char_indices().step_by(3) {
        for request in ["completion", "hover", "documentSymbol"] {
            editor.at(request, &format!("{}|", &text[..end]));
        }
    }
}

#[test]
fn bad_messages_are_refused_and_the_session_ends_cleanly() {
    let mut editor = with_pump();
    assert_eq!(editor.ask("textDocument/rename", json!({})).error.unwrap().code, -32601);
    assert_eq!(editor.ask("textDocument/hover", json!({ "position": 3 })).error.unwrap().code, -32602);
    editor.tell("textDocument/didOpen", json!(7));
    assert!(editor.ask("shutdown", Value::Null).error.is_none());
    editor.tell("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));

    let mut hasty = with_pump();
    hasty.tell("exit", Value::Null);
    assert_eq!(hasty.server.wait().unwrap().code(), Some(1));
}
