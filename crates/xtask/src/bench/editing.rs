//! How long an editor waits for the language server, from a keystroke to the answer.

use std::io::BufReader;
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::{Bench, Row, generator};

const LINES: usize = 10_000;

pub(super) fn times(bench: &Bench) -> Result<Vec<Row>> {
    let mut server = bench.takt("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, output) = server.stdin.take().zip(server.stdout.take()).context("the server has no pipes")?;
    let mut output = BufReader::new(output);
    let mut exchange = |notifications: &[(&str, Value)], method: &str, parameters: Value| -> Result<Value> {
        for (method, parameters) in notifications {
            Message::from(Notification::new((*method).into(), parameters)).write(&mut input)?;
        }
        Message::from(Request::new(1.into(), method.into(), parameters)).write(&mut input)?;
        loop {
            if let Message::Response(response) = Message::read(&mut output)?.context("the server has gone")? {
                return Ok(response.result.unwrap_or_default());
            }
        }
    };

    let text = generator::many_lines(LINES);
    let line =
        text.lines().enumerate().filter(|(_, line)| line.starts_with("checksum :=")).last().context("no checksum")?.0;
    let (uri, at) = ("untitled:big.st", json!({ "line": line, "character": 2 }));
    let question = json!({ "textDocument": { "uri": uri }, "position": at });
    exchange(&[], "initialize", json!({ "capabilities": {} }))?;
    let document = json!({ "textDocument": { "uri": uri, "languageId": "st", "version": 0, "text": text } });
    exchange(
        &[("initialized", json!({})), ("textDocument/didOpen", document)],
        "textDocument/hover",
        question.clone(),
    )?;

    // Each keystroke has the whole project parsed and checked again before the answer.
    let top = json!({ "line": 0, "character": 0 });
    let keystroke = json!({ "textDocument": { "uri": uri, "version": 1 }, "contentChanges": [{ "range": { "start": top, "end": top }, "text": " " }] });
    let mut rows = Vec::new();
    for request in ["completion", "hover", "definition", "documentSymbol"] {
        let mut least = f64::INFINITY;
        for _ in 0..bench.rounds {
            let (change, start) = ([("textDocument/didChange", keystroke.clone())], Instant::now());
            let answer = exchange(&change, &format!("textDocument/{request}"), question.clone())?;
            least = least.min(start.elapsed().as_secs_f64() * 1000.0);
            ensure!(!answer.is_null(), "the server has no answer to {request}");
        }
        println!("{:44} {least:7.1} ms", format!("keystroke to {request}, {LINES} lines"));
        rows.push(Row::new(format!("takt lsp: keystroke to {request}, {LINES} lines, ms"), least, 100.0));
    }
    exchange(&[], "shutdown", Value::Null)?;
    Message::from(Notification::new("exit".into(), Value::Null)).write(&mut input)?;
    ensure!(server.wait()?.success(), "the server did not end well");
    Ok(rows)
}
