//! Vcsn's labels: sums such as `<1/2>a, [b-d], \e`.

use std::collections::BTreeSet;

use super::context::Context;
use crate::algebra::Scalar;
use crate::formats::letters::tuples;
use crate::formats::number;
use crate::syntax::limits::LETTERS;
use crate::syntax::quote;

/// A letter for each tape, or none at all for the empty word.
pub type Tuple = Vec<String>;

/// The terms of a label, with each class spelt out.
pub fn read(text: &str, context: &Context) -> Result<Vec<(Scalar, Tuple)>, String> {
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
                vec![Tuple::new()]
            } else {
                read_labels(&mut rest, context)?
            };
            terms.extend(labels.into_iter().map(|label| (weight.clone(), label)));
        }
        if terms.len() > LETTERS {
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

/// One label or one class.
fn read_labels(rest: &mut &str, context: &Context) -> Result<Vec<Tuple>, String> {
    if eat(rest, "[") {
        return read_class(rest, context);
    }
    let tuple = read_tuple(rest, context, true)?;
    if !tuple.is_empty() && tuple.len() != context.tapes.len() {
        return Err("this reads the empty word on some tapes only, so it is no letter".into());
    }
    Ok(vec![tuple])
}

/// `a`, `a|x` or `(a, x)`. Where `nullable`, a tape that reads the empty word is left out.
fn read_tuple(rest: &mut &str, context: &Context, nullable: bool) -> Result<Tuple, String> {
    let tapes = context.tapes.len();
    let parenthesized = tapes > 1 && eat(rest, "(");
    let mut tuple = Vec::new();
    for (index, alphabet) in context.tapes.iter().enumerate() {
        if index > 0 && !eat(rest, "|") && !eat(rest, ",") {
            return Err(format!(
                "expected a letter for each of the {tapes} tapes, with `|` between"
            ));
        }
        if tapes > 1 {
            *rest = rest.trim_start();
        }
        if nullable && (eat(rest, "\\e") || eat(rest, "ε")) {
            continue;
        }
        let letter = read_letter(rest)?;
        if alphabet
            .as_ref()
            .is_some_and(|known| known.binary_search(&letter).is_err())
        {
            return Err(format!(
                "{} is not in the context's alphabet",
                quote(&letter)
            ));
        }
        tuple.push(letter);
    }
    if parenthesized && !eat(rest, ")") {
        return Err("a `)` is missing".into());
    }
    Ok(tuple)
}

/// A class after its `[`. A range runs over the alphabet, and tuples are ordered tape by tape.
fn read_class(rest: &mut &str, context: &Context) -> Result<Vec<Tuple>, String> {
    let negated = rest.strip_prefix('^').map(|after| *rest = after).is_some();
    let spell_out = |first: &Tuple, last: &Tuple| match (&context.alphabet, &first[..], &last[..]) {
        (Some(all), ..) => {
            let start = all.partition_point(|tuple| tuple < first);
            Ok(all[start..all.partition_point(|tuple| tuple <= last)].to_vec())
        }
        (None, [first], [last]) => {
            context.assumed_range.set(true);
            Ok(tuples(&[code_points(first, last)?]))
        }
        (None, ..) => Err("a range of tuples needs a context that lists the alphabet".into()),
    };
    let listed = read_ranges(
        rest,
        ']',
        |rest| read_tuple(rest, context, false),
        spell_out,
    )?;
    match &context.alphabet {
        _ if !negated => Ok(listed.into_iter().collect()),
        Some(all) => Ok(all
            .iter()
            .filter(|&tuple| !listed.contains(tuple))
            .cloned()
            .collect()),
        None => Err("`[^...]` needs a context that lists the alphabet".into()),
    }
}

/// A context's letters after their `(`, sorted. Here a range runs over code points.
pub fn read_alphabet(rest: &mut &str) -> Result<Vec<String>, String> {
    let letters = read_ranges(rest, ')', read_letter, |first, last| {
        code_points(first, last)
    })?;
    Ok(letters.into_iter().collect())
}

/// The items and ranges up to `close`.
fn read_ranges<T: Ord>(
    rest: &mut &str,
    close: char,
    read: impl Fn(&mut &str) -> Result<T, String>,
    spell_out: impl Fn(&T, &T) -> Result<Vec<T>, String>,
) -> Result<BTreeSet<T>, String> {
    let mut items = Vec::new();
    while !rest.starts_with(close) {
        if rest.is_empty() {
            return Err(format!("a `{close}` is missing"));
        }
        let first = read(rest)?;
        match rest
            .strip_prefix('-')
            .filter(|after| !after.starts_with(close))
        {
            None => items.push(first),
            Some(after) => {
                *rest = after;
                let last = read(rest)?;
                if last < first {
                    return Err("this range ends before it starts".into());
                }
                items.extend(spell_out(&first, &last)?);
            }
        }
        if items.len() > LETTERS {
            return Err(too_many());
        }
    }
    *rest = &rest[1..];
    Ok(items.into_iter().collect())
}

fn code_points(first: &str, last: &str) -> Result<Vec<String>, String> {
    match (first.parse::<char>(), last.parse::<char>()) {
        (Ok(low), Ok(high)) => Ok((low..=high)
            .take(LETTERS.get() + 1)
            .map(String::from)
            .collect()),
        _ => Err(format!(
            "{} is not a range",
            quote(&format!("{first}-{last}"))
        )),
    }
}

/// One character, or several in single quotes. There, escaped bytes are UTF-8 if they can be.
fn read_letter(rest: &mut &str) -> Result<String, String> {
    let Some(inside) = rest.strip_prefix('\'') else {
        return read_character(rest).map(String::from);
    };
    *rest = inside;
    let (mut letter, mut bytes) = (String::new(), Vec::new());
    while !rest.starts_with('\'') {
        if rest.is_empty() {
            return Err("a `'` is missing".into());
        }
        let is_byte = rest.starts_with("\\x");
        let character = read_character(rest)?;
        match is_byte {
            true => bytes.push(character as u8),
            false => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
        letter.push(character);
    }
    *rest = &rest[1..];
    Ok(String::from_utf8(bytes).unwrap_or(letter))
}

fn read_character(rest: &mut &str) -> Result<char, String> {
    if let Some(digits) = rest.strip_prefix("\\x").and_then(|after| after.get(..2))
        && let Ok(code) = u8::from_str_radix(digits, 16)
    {
        *rest = &rest[4..];
        return Ok(code.into());
    }
    let escaped = rest.strip_prefix('\\');
    let mut characters = escaped.unwrap_or(rest).chars();
    let character = characters.next().ok_or("a letter is missing")?;
    *rest = characters.as_str();
    if escaped.is_none() || !character.is_ascii_alphanumeric() {
        return Ok(character);
    }
    // C's escapes, for the codes from 7.
    let position = "abtnvfr".find(character);
    let code = position.ok_or_else(|| format!("`\\{character}` is not a letter"))?;
    Ok(char::from(7 + code as u8))
}

/// Every way to take one letter from each tape.
pub fn product(tapes: &[Vec<String>]) -> Result<Vec<Vec<String>>, String> {
    let sizes = tapes.iter().map(|tape| tape.len().max(1));
    if sizes.fold(1, usize::saturating_mul) > LETTERS {
        return Err(too_many());
    }
    Ok(tuples(tapes))
}

fn too_many() -> String {
    format!("this is past the limit of {LETTERS} letters")
}

/// A letter as a label and a context spell it. Vcsn cuts a line at `#` or `//` even after a
/// backslash, and drops the character after an escape such as `\n`, so those are hexadecimal.
pub fn show(letter: &str) -> String {
    let escape = |c: char| match c {
        _ if c.is_ascii_control() || matches!(c, ' ' | '"' | '#' | '/' | '\\') => {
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
