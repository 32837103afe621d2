//! Results as JUnit XML, which CI servers show.

use std::fmt::Write;

use super::Verdict;

pub fn junit(verdicts: &[Verdict]) -> String {
    let problems = || verdicts.iter().filter_map(|verdict| verdict.problem.as_ref());
    let errors = problems().filter(|problem| problem.is_fault).count();
    let seconds: f64 = verdicts.iter().map(|verdict| verdict.took.as_secs_f64()).sum();
    let (tests, failures) = (verdicts.len(), problems().count() - errors);
    let totals = format!(r#"name="takt" tests="{tests}" failures="{failures}" errors="{errors}" time="{seconds:.3}""#);
    let mut xml =
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n");
    for verdict in verdicts {
        let (name, file, seconds) = (escaped(&verdict.name), escaped(&verdict.file), verdict.took.as_secs_f64());
        let _ = write!(xml, r#"    <testcase name="{name}" classname="{file}" file="{file}" time="{seconds:.3}""#);
        let _ = match &verdict.problem {
            None => writeln!(xml, "/>"),
            Some(problem) => {
                let tag = if problem.is_fault { "error" } else { "failure" };
                let (summary, details) = (escaped(&problem.summary), escaped(&problem.plain));
                writeln!(xml, ">\n      <{tag} message=\"{summary}\">{details}</{tag}>\n    </testcase>")
            }
        };
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

/// Text as it may stand in an element or between double quotes. XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\t' | '\n' | ' '..='\u{FFFD}' | '\u{10000}'.. => out.push(character),
            _ => out.push(char::REPLACEMENT_CHARACTER),
        }
    }
    out
}
