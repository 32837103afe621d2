use std::borrow::Cow;
use std::num::IntErrorKind;

use takt_base::Elementary;

use super::Flaw;
use crate::ast::Literal;

/// A number with an optional sign. `ty` is an integer, bit string or real type.
pub fn decode(text: &str, ty: Option<Elementary>) -> Result<Literal, Flaw> {
    let plain: Cow<str> = if text.contains('_') { text.replace('_', "").into() } else { text.into() };
    let unsigned = plain.trim_start_matches(['+', '-']);
    let (radix, digits) = match unsigned.split_once('#') {
        None => (10, unsigned),
        Some(("2", digits)) => (2, digits),
        Some(("8", digits)) => (8, digits),
        Some(("10", digits)) => (10, digits),
        Some(("16", digits)) => (16, digits),
        Some(_) => return Err(Flaw::new("has an unknown base").help("the bases are 2, 8 and 16, as in `16#FF`")),
    };
    let based = digits.len() < unsigned.len();
    let wants_real = ty.is_some_and(Elementary::is_real);
    if !based && (wants_real || !digits.bytes().all(|digit| digit.is_ascii_digit())) {
        let (Ok(double), Ok(single)) = (plain.parse::<f64>(), plain.parse::<f32>()) else {
            return Err(malformed(text));
        };
        return match ty {
            Some(ty) if !wants_real => Err(Flaw::new(format!("is not a whole number, as {} needs", ty.name()))),
            _ if double.is_infinite() => Err(Flaw::new("is too large even for LREAL")),
            _ => Ok(Literal::Real { double, single, ty }),
        };
    }
    if wants_real {
        return Err(Flaw::new("is not a real number, which is written in decimal"));
    }
    let magnitude = i128::from(u64::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        IntErrorKind::PosOverflow => Flaw::new("does not fit in 64 bits"),
        _ => Flaw::new(format!("is not a number in base {radix}")),
    })?);
    Ok(Literal::Integer { value: if plain.starts_with('-') { -magnitude } else { magnitude }, ty, based })
}

fn malformed(text: &str) -> Flaw {
    let flaw = Flaw::new("is not a number");
    match text.get(..2) {
        _ if text.len() > 40 => flaw,
        Some("0x" | "0X") => flaw.help(format!("write `16#{}`", &text[2..])),
        Some("0b" | "0B") => flaw.help(format!("write `2#{}`", &text[2..])),
        _ if super::time::decode(text, Elementary::Ltime).is_ok() => {
            flaw.help(format!("a duration is written `T#{text}`"))
        }
        _ => flaw.help("a name cannot start with a digit"),
    }
}
