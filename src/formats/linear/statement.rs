//! The statements that are understood: assignments of literals, Walnut's loop, and a preamble.

use super::scanner::Scanner;
use super::script::{Loop, Script};
use super::{Dialect, value};
use crate::automata::Letter;
use crate::formats::ReadError;

/// Statements that define nothing, or an empty table for the matrices.
const IDLE: [&str; 11] = [
    ";",
    ":",
    ",",
    "restart",
    "clear all",
    "close all",
    "clear",
    "clc",
    "format rat",
    "ClearAll [ \"Global`*\" ]",
    "Clear [ \"Global`*\" ]",
];
const EMPTY_TABLES: [&str; 4] = ["dict ( )", "{ }", "table ( )", "[ ]"];

/// Reads one statement into `script`, and returns `false` if it is of no known kind.
pub fn read<'a>(scanner: &mut Scanner<'a>, script: &mut Script<'a>) -> Result<bool, ReadError> {
    let nothing_yet = script.vectors.is_empty() && script.matrices.is_empty();
    // After the first definition, `clear` and `restart` would undo something.
    let idle = if nothing_yet { &IDLE[..] } else { &IDLE[..3] };
    if scanner.any_phrase(idle) || scanner.phrase::<1>("with ( $ )").is_some() {
        return Ok(true);
    }
    if scanner.dialect == Dialect::Python && scanner.attempt(import).is_some() {
        return Ok(true);
    }
    if let Some(found) = scanner.attempt(walnuts_loop) {
        script.define_loop(found)?;
        return Ok(true);
    }
    assignment(scanner, script)
}

/// Passes one of Python's `import` statements.
pub fn import(scanner: &mut Scanner) -> Option<()> {
    if scanner.any_phrase(&["from"]) {
        scanner.function()?;
    }
    scanner.phrase::<0>("import")?;
    loop {
        if !scanner.eat("*") {
            scanner.function()?;
        }
        scanner.phrase::<1>("as $");
        if !scanner.eat(",") {
            return Some(());
        }
    }
}

/// `row := row . matrix` once for each state, in any of the four languages.
fn walnuts_loop<'a>(scanner: &mut Scanner<'a>) -> Option<Loop<'a>> {
    const MAPLE: &str = "for $ from 1 to Size ( $ ) [ 2 ] do $ := $ . $";
    const MATLAB: &str = "for $ = 1 : size ( $ , 2 ) , $ = $ * $ ; end";
    const SAGE: &str = "for $ in range ( $ . ncols ( ) ) : $ = $ * $";
    const WOLFRAM: &str = "Do [ $ = $ . $ , { $ , 1 , Dimensions [ $ ] [ [ 2 ] ] } ]";
    if let Some([target, source, matrix, _, sized]) = scanner.phrase(WOLFRAM) {
        let rows = [target, source, sized];
        return Some(Loop { rows, matrix });
    }
    let [_, sized, target, source, matrix] = match scanner.phrase(MAPLE) {
        Some(names) => {
            scanner.any_phrase(&[";", ":"]);
            scanner.any_phrase(&["od", "end do"]).then_some(names)?
        }
        None => scanner.phrase(MATLAB).or_else(|| scanner.phrase(SAGE))?,
    };
    let rows = [sized, target, source];
    Some(Loop { rows, matrix })
}

fn assignment<'a>(scanner: &mut Scanner<'a>, script: &mut Script<'a>) -> Result<bool, ReadError> {
    let Some((name, letter)) = target(scanner) else {
        return Ok(false);
    };
    if !scanner.any_phrase(&[":=", "="]) {
        return Ok(false);
    }
    if letter.is_none() && !script.defines(name) {
        if scanner.any_phrase(&EMPTY_TABLES) {
            return Ok(true);
        }
        // The other languages number a list from 1, which is seldom the digit that is meant.
        if matches!(scanner.dialect, Dialect::Python | Dialect::Plain)
            && let Some(keyed) = table_kind(scanner)
        {
            return table(scanner, script, name, keyed);
        }
    }
    let Some(value) = value::read(scanner, 0)? else {
        return Ok(false);
    };
    script.define(name, letter, value)?;
    Ok(true)
}

/// A name, and the letter in any brackets after it.
fn target<'a>(scanner: &mut Scanner<'a>) -> Option<(&'a str, Option<Letter>)> {
    if scanner.any_phrase(&["Subscript ["]) {
        let name = symbol(scanner)?;
        scanner.phrase::<0>(",")?;
        return Some((name, Some(letter_until(scanner, "]")?)));
    }
    let name = symbol(scanner)?;
    let Some(close) = scanner.open() else {
        return Some((name, None));
    };
    // A page of a MATLAB array.
    scanner.any_phrase(&[": , : ,"]);
    Some((name, Some(letter_until(scanner, close)?)))
}

/// A name, or Mathematica's `\[Lambda]`.
fn symbol<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    let escaped = scanner.phrase("\\[ $ ]").map(|[name]| name);
    escaped.or_else(|| scanner.name())
}

/// `0`, `"a"`, `0, 1` or `(0, 1)`, and then `close`.
fn letter_until(scanner: &mut Scanner, close: &str) -> Option<Letter> {
    let inner = scanner.open();
    let mut parts = vec![scanner.name_or_string()?];
    while scanner.eat(",") {
        parts.push(scanner.name_or_string()?);
    }
    let closed = inner.is_none_or(|inner| scanner.eat(inner)) && scanner.eat(close);
    closed.then(|| Letter::from_tracks(parts))
}

/// Whether all matrices stand here in a dictionary, or in a list, if in either.
fn table_kind(scanner: &mut Scanner) -> Option<bool> {
    let keyed = scanner.sees(|s| s.eat("{") && letter_until(s, ":").is_some());
    let listed = |s: &mut Scanner| value::is_call(s) || s.open().is_some() && s.open().is_some();
    (keyed || scanner.sees(|s| s.open().is_some() && listed(s))).then_some(keyed)
}

/// `{0: ..., 1: ...}`, or a list whose letters are 0, 1, and so on.
fn table<'a>(
    scanner: &mut Scanner<'a>,
    script: &mut Script<'a>,
    name: &'a str,
    keyed: bool,
) -> Result<bool, ReadError> {
    let close = scanner.open().unwrap_or_default();
    for position in 0_usize.. {
        if scanner.eat(close) {
            break;
        }
        let letter = match keyed {
            true => letter_until(scanner, ":"),
            false => Some(Letter::Name(position.to_string())),
        };
        match (letter, value::read(scanner, 1)?) {
            (letter @ Some(_), Some(value)) => script.define(name, letter, value)?,
            _ => return Ok(false),
        }
        scanner.eat(",");
    }
    Ok(true)
}
