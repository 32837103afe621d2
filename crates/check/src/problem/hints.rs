//! The words that messages are made of: the nearest name, and source as it is spelled.

use takt_syntax::ast::{self, ExpressionKind, Name};

/// Cyrillic capitals, each with the Latin one that it looks like.
const LOOK_ALIKES: [(char, char); 15] = [
    ('А', 'A'),
    ('В', 'B'),
    ('Е', 'E'),
    ('К', 'K'),
    ('М', 'M'),
    ('Н', 'H'),
    ('О', 'O'),
    ('Р', 'P'),
    ('С', 'C'),
    ('Т', 'T'),
    ('У', 'Y'),
    ('Х', 'X'),
    ('І', 'I'),
    ('Ј', 'J'),
    ('Ѕ', 'S'),
];

fn latin(letter: char) -> char {
    LOOK_ALIKES.iter().find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1)
}

/// Advice for an unknown name, or nothing: a known one that looks the same, or is a slip of the fingers away.
pub(crate) fn nearest<'k>(name: &Name, known: impl Iterator<Item = &'k str>) -> String {
    let looks = |text: &str| text.to_uppercase().chars().map(latin).collect::<String>();
    let (wanted, length) = (looks(name.as_str()), name.as_str().chars().count());
    let allowed = if length > 64 { 0 } else { (length / 3).min(3) };
    let close = known.filter(|known| !name.is(known) && known.chars().count().abs_diff(length) <= allowed);
    let distance = |known: &str| {
        if allowed == 0 { usize::from(wanted != looks(known)) } else { strsim::osa_distance(&wanted, &looks(known)) }
    };
    match close.map(|known| (distance(known), known)).filter(|it| it.0 <= allowed).min_by_key(|it| it.0) {
        Some((0, known)) => {
            let pairs = name.as_str().chars().zip(known.chars());
            let odd =
                pairs.map(|(given, right)| (given, given.to_uppercase().eq(right.to_uppercase()))).find(|it| !it.1);
            let letter = odd.map_or('?', |it| it.0);
            let (is, should) = if letter.is_ascii() { ("Latin", "Cyrillic") } else { ("Cyrillic", "Latin") };
            format!(
                "the `{letter}` here is a {is} letter that looks like the {should} one in `{known}`; type the name again"
            )
        }
        Some((_, known)) => format!("did you mean `{known}`?"),
        None => String::new(),
    }
}

/// The hint if there is one, else the names that there are to choose from.
pub(crate) fn or_list(hint: String, lead: &str, names: &[&str]) -> String {
    const SHOWN: usize = 12;
    match names.len() {
        _ if !hint.is_empty() => hint,
        0 => hint,
        1..=SHOWN => format!("{lead} {}", names.join(", ")),
        count => format!("{lead} {} and {} more", names[..SHOWN].join(", "), count - SHOWN),
    }
}

/// A path to a variable, with its indices left out.
pub(crate) fn spell(expression: &ast::Expression) -> String {
    match &expression.kind {
        ExpressionKind::Name(name) => name.to_string(),
        ExpressionKind::Location(location) => spell_location(location),
        ExpressionKind::Member { base, name } => format!("{}.{name}", spell(base)),
        ExpressionKind::Part { base, .. } => spell(base),
        ExpressionKind::Index { base, .. } => format!("{}[...]", spell(base)),
        ExpressionKind::Dereference(base) => format!("{}^", spell(base)),
        ExpressionKind::Call { callee, .. } => format!("{}(...)", spell(callee)),
        _ => "(...)".into(),
    }
}

pub(crate) fn spell_location(location: &ast::Location) -> String {
    let numbers: Vec<_> = location.address.iter().map(u32::to_string).collect();
    format!("%{}{}{}", location.area.letter(), location.width.letter(), numbers.join("."))
}
