//! Decimal commas and thousands separators.

use std::borrow::Cow;

/// Which decimal marks a table is seen to use. Only `1,234` and `1.234` need that to be read.
pub(super) struct Marks {
    separator: u8,
    point: bool,
    comma: bool,
}

const GROUPING_SPACES: [char; 5] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\''];

/// How the digits of one cell are punctuated.
enum Punctuation {
    None,
    /// Only thousands are set apart.
    Grouped,
    Decimal(char),
    /// One mark, with three digits after it.
    Either(char),
    /// Not as in a number: a date, perhaps, or a mistake.
    Other,
}

/// Splits off the sign and whatever follows the digits, such as an exponent or a unit.
fn split(cell: &str) -> (&str, &str, &str) {
    let (sign, rest) = cell.split_at(cell.len() - cell.trim_start_matches(['-', '+', '\u{2212}']).len());
    let is_part = |c: char| c.is_ascii_digit() || c == '.' || c == ',' || GROUPING_SPACES.contains(&c);
    let digits = rest[..rest.find(|c| !is_part(c)).unwrap_or(rest.len())].trim_end();
    (sign, digits, &rest[digits.len()..])
}

fn is_grouped(whole: &str) -> bool {
    let Some(mark) = whole.chars().find(|c| !c.is_ascii_digit()) else { return false };
    let mut groups = whole.split(mark);
    let leads = groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
    leads && groups.all(|group| group.len() == 3 && group.bytes().all(|digit| digit.is_ascii_digit()))
}

fn punctuation(digits: &str) -> Punctuation {
    let is_plain = |digits: &str| digits.bytes().all(|digit| digit.is_ascii_digit());
    let Some((at, mark)) = digits.char_indices().rfind(|(_, c)| !c.is_ascii_digit()) else { return Punctuation::None };
    let (whole, can_be_decimal) = (&digits[..at], mark == '.' || mark == ',');
    match is_grouped(digits) {
        true if can_be_decimal && is_plain(whole) => Punctuation::Either(mark),
        true => Punctuation::Grouped,
        false if can_be_decimal && (is_plain(whole) || is_grouped(whole) && !whole.contains(mark)) => {
            Punctuation::Decimal(mark)
        }
        false => Punctuation::Other,
    }
}

impl Marks {
    pub fn new(separator: u8) -> Self {
        Self { separator, point: false, comma: false }
    }

    pub fn observe(&mut self, cell: &str) {
        match punctuation(split(cell).1) {
            Punctuation::Decimal('.') => self.point = true,
            Punctuation::Decimal(_) => self.comma = true,
            _ => {}
        }
    }

    /// A cell with its number in plain form: a point, a hyphen, and no grouping. Any other cell is left alone.
    pub fn normalise<'a>(&self, cell: &'a str) -> Result<Cow<'a, str>, String> {
        let (sign, digits, rest) = split(cell);
        let decimal = match punctuation(digits) {
            Punctuation::Other => return Ok(cell.into()),
            Punctuation::None if sign.is_ascii() => return Ok(cell.into()),
            Punctuation::None | Punctuation::Grouped => None,
            Punctuation::Decimal(mark) => Some(mark),
            Punctuation::Either(mark) if self.is_surely_decimal(mark) || rest.starts_with(['e', 'E']) => Some(mark),
            Punctuation::Either(mark) => {
                let whole = digits.replace(mark, "");
                return Err(format!(
                    "`{cell}` could be a fraction or the number {whole}; write `{digits}0` for the one or `{whole}` for the other"
                ));
            }
        };
        let kept =
            digits.chars().filter_map(|c| if Some(c) == decimal { Some('.') } else { c.is_ascii_digit().then_some(c) });
        Ok(format!("{}{}{rest}", sign.replace('\u{2212}', "-"), kept.collect::<String>()).into())
    }

    fn is_surely_decimal(&self, mark: char) -> bool {
        match mark {
            // Semicolons are what spreadsheets write where the comma is the decimal mark.
            '.' => !self.comma && (self.point || self.separator != b';'),
            _ => !self.point && (self.comma || self.separator == b';'),
        }
    }
}
