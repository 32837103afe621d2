//! The objects of a CODESYS 2.3 export that are not source. They are records of lines, not tokens.

use takt_base::Width;
use takt_diagnostics::{Diagnostic, Span, codes::syntax as codes};

use super::{Kind, Lexer, is_word, line_length};
use crate::ast::{Name, Type, TypeKind, Variables};
use crate::literal;

/// The first word, the last line, and what the object is.
const KNOWN: [(&str, &str, &str); 5] = [
    ("LIBRARY", "END_LIBRARY", "a library reference"),
    ("VISUALISATION", "END_VISUALISATION", "a visualisation"),
    ("PLC_CONFIGURATION", "PLC_END", "the PLC configuration"),
    ("_WORKSPACE", "_END_WORKSPACE", "the workspace"),
    ("_ALARMCONFIG", "_END_ALARMCONFIG", "the alarm configuration"),
];

/// Each vain search for an object's end reads the rest of the file, so there may be only a few.
const MAX_VAIN_SEARCHES: u32 = 16;

#[derive(Default)]
pub struct Objects {
    first: Option<(Span, &'static str)>,
    count: usize,
    vain_searches: u32,
}

/// Each line of `text` without its end, and its offset.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive(['\r', '\n']).scan(0, |next, line| {
        let offset = std::mem::replace(next, *next + line.len());
        Some((offset, line.trim_end()))
    })
}

impl Lexer<'_> {
    /// If the word just read opens such an object, passes over the whole of it.
    pub(super) fn pass_over_object(&mut self) -> bool {
        use Kind::*;
        let between_items = self.lexed.tokens.last().is_none_or(|last| {
            last.kind.ends_unit() || matches!(last.kind, EndVar | EndType | EndAction | EndResource)
        });
        if !between_items || self.objects.vain_searches == MAX_VAIN_SEARCHES {
            return false;
        }
        let (word, rest) = (self.lexemes.slice(), self.lexemes.remainder());
        let after = rest.trim_start_matches([' ', '\t']);
        let known = KNOWN.iter().find(|(first, ..)| *first == word);
        let is_record = word.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_') && line_length(after) == 0;
        let has_title = known.is_some() && after.starts_with(|letter: char| letter.is_alphanumeric() || letter == '_');
        if !(has_title || is_record && (known.is_some() || word.contains('_') && !word.contains("_BODY"))) {
            return false;
        }
        // Other objects, such as the parameter manager's lists, end with `END_` and the word that opens them.
        let is_last = |line: &str| match known {
            Some((_, last, _)) => line == *last,
            None => line.trim_start_matches('_').strip_prefix("END_") == Some(word.trim_start_matches('_')),
        };
        let Some((offset, last)) = lines(rest).find(|(_, line)| is_last(line)) else {
            self.objects.vain_searches += 1;
            let Some((_, last, what)) = known else { return false };
            self.report.add(self.here(codes::MISSING_END, format!("{what} has no `{last}`")));
            self.lexed.cut_short = true;
            self.lexemes.bump(rest.len());
            return true;
        };
        let span = self.span();
        if word == "PLC_CONFIGURATION" {
            self.declare_channels(span.end as usize, &rest[..offset]);
        }
        self.objects.first.get_or_insert((span, known.map_or("a configuration object", |known| known.2)));
        self.objects.count += 1;
        self.lexemes.bump(offset + last.len());
        true
    }

    pub(super) fn note_objects(&mut self) {
        let Some((span, what)) = self.objects.first else { return };
        let title = match self.objects.count {
            1 => format!("passed over {what}, which is not source"),
            count => format!("passed over {count} objects that are not source, starting with {what}"),
        };
        self.report.add(Diagnostic::new(codes::PASSED_OVER, span, title));
    }

    /// `{event_task : 'event','description','function',...}` attaches a function to a system event.
    pub(super) fn system_event(&mut self, record: &str) {
        let mut fields = record.split_once('\'').map_or("", |(_, fields)| fields).split("','");
        if let (Some(event), Some(function)) = (fields.next(), fields.nth(1).filter(|name| is_word(name))) {
            let title = format!("takt has no system events, so `{function}` is not called on `{event}`");
            self.report.add(self.here(codes::NO_EFFECT, title));
        }
    }

    /// Declares each channel and each bit that has a name. `records` starts at `base` in the file.
    fn declare_channels(&mut self, base: usize, records: &str) {
        let (mut section, mut name, mut whole) = ("", None, None);
        for (offset, line) in lines(records) {
            let Some((key, value)) = line.split_once(':') else { continue };
            let first_quoted = line.find('\'').and_then(|quote| {
                let text = line[quote + 1..].split('\'').next()?;
                let start = base + offset + quote + 1;
                Some((text, self.report.span(start..start + text.len())))
            });
            let named = first_quoted.filter(|(text, _)| !text.trim().is_empty());
            let named = named.map(|(text, span)| Name::new(text.trim(), span));
            let address = value.split_whitespace().next().unwrap_or_default();
            match key {
                "_SECTION_NAME" => (section, name, whole) = (value, None, None),
                "_SYMBOLIC_NAME" => name = named,
                "_IECADR" => {
                    whole = name.take();
                    if let Some(name) = whole.clone() {
                        self.declare_channel(name, address, section);
                    }
                }
                _ if key.starts_with("_BIT") => {
                    let Some(bit) = named else { continue };
                    if let Some(whole) = whole.take() {
                        let title =
                            format!("`{bit}` and `{whole}` are separate locations here, not a bit and its channel");
                        let warning = Diagnostic::new(codes::NO_EFFECT, bit.span, title);
                        self.report.add(warning.help(format!("use only one of them, or write a bit as `{whole}.0`")));
                    }
                    self.declare_channel(bit, address, "");
                }
                _ => {}
            }
        }
    }

    /// An export does not give a channel's type, so it is told from the address and the name of the channel's kind.
    fn declare_channel(&mut self, name: Name, address: &str, section: &str) {
        let span = name.span;
        let section = section.to_ascii_lowercase();
        let is_analog = section.contains("analog") && !section.contains("time");
        let is_real = address.contains('R') || section.contains("float") || section.contains("real") || is_analog;
        let location = literal::location(address, span).map_err(|error| self.report.add(*error)).ok();
        let ty = location.as_ref().map(|location| match location.width {
            Width::Bit => "BOOL",
            Width::Byte => "BYTE",
            Width::Word => "WORD",
            Width::Double if is_real => "REAL",
            Width::Double => "DWORD",
            Width::Long if is_real => "LREAL",
            Width::Long => "LWORD",
        });
        let ty = Type { kind: ty.map_or(TypeKind::Error, |ty| TypeKind::Named(Name::new(ty, span).into())), span };
        let names = vec![name];
        self.lexed.channels.push(Variables { names, location, ty, edge: None, initial: None, comment: None, span });
    }
}
