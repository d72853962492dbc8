//! Vcsn's labels: sums such as `<1/2>a, [b-d], \e`.

use std::collections::BTreeSet;

use super::context::Context;
use crate::algebra::Scalar;
use crate::formats::draft::MAX_LETTERS;
use crate::formats::number;
use crate::syntax::quote;

pub enum Label {
    Empty,
    /// A letter for each tape.
    Letter(Vec<String>),
}

/// The terms of a label, with each class spelt out.
pub fn read(text: &str, context: &Context) -> Result<Vec<(Scalar, Label)>, String> {
    let (mut rest, mut terms) = (text, Vec::new());
    loop {
        let mut weight = Scalar::ONE;
        if eat(&mut rest, "<") {
            let (inside, after) = rest.split_once('>').ok_or("this weight lacks its `>`")?;
            (weight, rest) = (number::rational(inside.trim())?, after);
        }
        rest = rest.trim_start();
        if !eat(&mut rest, "\\z") {
            let labels = if rest.is_empty() && terms.is_empty() {
                vec![Label::Empty]
            } else {
                read_tapes(&mut rest, context)?
            };
            terms.extend(labels.into_iter().map(|label| (weight.clone(), label)));
        }
        if terms.len() > MAX_LETTERS {
            return Err(too_many());
        }
        if rest.trim().is_empty() {
            return Ok(terms);
        }
        if !eat(&mut rest, ",") && !eat(&mut rest, "+") {
            return Err(format!(
                "expected `,` before {}: each term of a label has one letter",
                quote(rest.trim())
            ));
        }
    }
}

fn eat(rest: &mut &str, token: &str) -> bool {
    rest.trim_start()
        .strip_prefix(token)
        .map(|after| *rest = after)
        .is_some()
}

fn read_tapes(rest: &mut &str, context: &Context) -> Result<Vec<Label>, String> {
    let mut tapes = Vec::new();
    for (index, alphabet) in context.tapes.iter().enumerate() {
        if index > 0 && !eat(rest, "|") {
            return Err(format!(
                "expected a letter for each of the {} tapes, with `|` between",
                context.tapes.len()
            ));
        }
        if !eat(rest, "\\e") && !eat(rest, "ε") {
            tapes.push(read_choice(rest, alphabet.as_deref())?);
        }
    }
    match tapes.len() {
        0 => Ok(vec![Label::Empty]),
        count if count < context.tapes.len() => {
            Err("this reads the empty word on some tapes only, so it is no letter".into())
        }
        _ => Ok(product(&tapes)?.into_iter().map(Label::Letter).collect()),
    }
}

/// A letter or a class. `alphabet` is sorted.
fn read_choice(rest: &mut &str, alphabet: Option<&[String]>) -> Result<Vec<String>, String> {
    let negated = eat(rest, "[^");
    *rest = rest.trim_start();
    let letters = if negated || eat(rest, "[") {
        read_class(rest, ']')?
    } else {
        vec![read_letter(rest)?]
    };
    let Some(alphabet) = alphabet else {
        return if negated {
            Err("`[^...]` needs a context that lists the alphabet".into())
        } else {
            Ok(letters)
        };
    };
    if let Some(stranger) = letters
        .iter()
        .find(|letter| alphabet.binary_search(letter).is_err())
    {
        return Err(format!(
            "{} is not in the context's alphabet",
            quote(stranger)
        ));
    }
    Ok(match negated {
        true => alphabet
            .iter()
            .filter(|letter| letters.binary_search(letter).is_err())
            .cloned()
            .collect(),
        false => letters,
    })
}

/// The letters and ranges up to `close`, sorted.
pub fn read_class(rest: &mut &str, close: char) -> Result<Vec<String>, String> {
    let (mut letters, mut spelt) = (BTreeSet::new(), 0);
    loop {
        if let Some(after) = rest.strip_prefix(close) {
            *rest = after;
            return Ok(letters.into_iter().collect());
        }
        if rest.is_empty() {
            return Err(format!("a `{close}` is missing"));
        }
        let first = read_letter(rest)?;
        match rest
            .strip_prefix('-')
            .filter(|after| !after.starts_with(close))
        {
            None => letters.extend([first]),
            Some(after) => {
                *rest = after;
                let last = read_letter(rest)?;
                let range = first
                    .parse::<char>()
                    .ok()
                    .zip(last.parse::<char>().ok())
                    .filter(|(low, high)| low <= high);
                let (low, high) = range.ok_or_else(|| {
                    format!("{} is not a range", quote(&format!("{first}-{last}")))
                })?;
                spelt += high as usize - low as usize;
                letters.extend((low..=high).take(MAX_LETTERS).map(String::from));
            }
        }
        spelt += 1;
        if spelt > MAX_LETTERS {
            return Err(too_many());
        }
    }
}

/// One character, or several in single quotes.
fn read_letter(rest: &mut &str) -> Result<String, String> {
    let Some(inside) = rest.strip_prefix('\'') else {
        return read_character(rest).map(String::from);
    };
    *rest = inside;
    let mut letter = String::new();
    while !rest.starts_with('\'') {
        letter.push(read_character(rest).map_err(|_| "a `'` is missing")?);
    }
    *rest = &rest[1..];
    Ok(letter)
}

fn read_character(rest: &mut &str) -> Result<char, String> {
    if let Some(digits) = rest.strip_prefix("\\x").and_then(|after| after.get(..2))
        && let Ok(code) = u8::from_str_radix(digits, 16)
    {
        *rest = &rest[4..];
        return Ok(code.into());
    }
    let mut characters = rest.strip_prefix('\\').unwrap_or(rest).chars();
    let character = characters.next().ok_or("a letter is missing")?;
    *rest = characters.as_str();
    Ok(character)
}

/// Every way to take one letter from each tape.
pub fn product(tapes: &[Vec<String>]) -> Result<Vec<Vec<String>>, String> {
    if tapes.iter().fold(1, |size: usize, tape| {
        size.saturating_mul(tape.len().max(1))
    }) > MAX_LETTERS
    {
        return Err(too_many());
    }
    Ok(crate::formats::tuples(tapes))
}

fn too_many() -> String {
    format!("this is past the limit of {MAX_LETTERS} letters")
}

/// A letter as a label and a context spell it.
pub fn show(letter: &str) -> String {
    let escape = |c: char| match c {
        _ if c.is_ascii_control() || matches!(c, ' ' | '"' | '/' | '\\') => {
            format!("\\x{:02x}", c as u32)
        }
        _ if c.is_ascii_punctuation() || c == 'ε' => format!("\\{c}"),
        _ => c.to_string(),
    };
    let escaped: String = letter.chars().map(escape).collect();
    if letter.len() == 1 {
        escaped
    } else {
        format!("'{escaped}'")
    }
}
