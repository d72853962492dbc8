//! Words as people type them: `abba`, `a b b a`, `a, b`, `(0, 1)(1, 1)`, `a^12 b`, and `ε` or nothing.

use rustc_hash::FxHashMap;

use super::diagnostic::quote;
use super::lexer::{self, Kind, Token};
use super::names::{read_letter, read_name, show_letter};
use super::{Span, limits};
use crate::automata::{Letter, Word};

/// Letters of the alphabet that a message lists.
const LISTED: usize = 12;

/// A name that is no letter is read one character at a time, and a power repeats the last letter read.
pub fn parse_word(text: &str, alphabet: &[Letter]) -> Result<Word, String> {
    let numbers: FxHashMap<&Letter, usize> = alphabet.iter().zip(0..).collect();
    // On a command line, a letter such as `a.b` comes without its quotes.
    let whole = |error| {
        numbers
            .get(&Letter::Name(text.into()))
            .map(|letter| vec![*letter])
            .ok_or(error)
    };
    read_word(text, alphabet, &numbers).or_else(whole)
}

fn read_word(
    text: &str,
    alphabet: &[Letter],
    numbers: &FxHashMap<&Letter, usize>,
) -> Result<Word, String> {
    let named = |name: &str| numbers.get(&Letter::Name(name.into())).copied();
    let mut word = Word::new();
    let mut tokens = lexer::tokens(text, Span::new(0, text.len())).peekable();
    while let Some(Token { kind, mut span }) = tokens.next() {
        match kind {
            Kind::Newline => continue,
            Kind::Comment if span.end() < text.len() => continue,
            Kind::Comma if named(",").is_none() => continue,
            Kind::Caret if !word.is_empty() && named("^").is_none() => {
                let count = tokens
                    .next()
                    .filter(|token| token.kind == Kind::Integer)
                    .ok_or("expected a number after `^`")?;
                let count = text[count.span.range()]
                    .parse()
                    .unwrap_or(usize::MAX)
                    .min(limits::WORD_LENGTH + 1);
                let last = word.pop();
                word.extend(last.into_iter().cycle().take(count));
            }
            Kind::OpenParen if named("(").is_none() => {
                let close = tokens
                    .find(|token| token.kind == Kind::CloseParen)
                    .ok_or("a `(` is not closed")?;
                let written = &text[span.to(close.span).range()];
                let letter = parse_letter(written)?;
                word.push(
                    *numbers
                        .get(&letter)
                        .ok_or_else(|| no_such_letter(written, alphabet))?,
                );
            }
            _ => {
                if kind == Kind::Minus && named("-").is_none() {
                    span = tokens
                        .next_if(|token| token.kind == Kind::Integer)
                        .map_or(span, |digits| span.to(digits.span));
                }
                let written = &text[span.range()];
                let name = match kind {
                    Kind::String => read_name(written),
                    Kind::Minus => written.replace(['−', '–', '‐', '‑'], "-").into(),
                    _ => written.into(),
                };
                match named(&name) {
                    Some(letter) => word.push(letter),
                    None if name == "ε" => {}
                    None => word.extend(
                        spelt_out(&name, named).ok_or_else(|| no_such_letter(written, alphabet))?,
                    ),
                }
            }
        }
        if word.len() > limits::WORD_LENGTH {
            return Err(format!(
                "a word may have at most {} letters",
                limits::WORD_LENGTH
            ));
        }
    }
    Ok(word)
}

/// One letter for each character, where a minus sign that is no letter goes with the digit after it.
fn spelt_out(name: &str, named: impl Fn(&str) -> Option<usize>) -> Option<Word> {
    let (mut word, mut start) = (Word::new(), 0);
    for (at, c) in name
        .char_indices()
        .filter(|(_, c)| !c.is_whitespace() || named(&c.to_string()).is_some())
    {
        let end = at + c.len_utf8();
        match named(&name[at..end]).filter(|_| !name[start..at].ends_with('-')) {
            Some(letter) => word.push(letter),
            None if c == '-' && end < name.len() => continue,
            None => word.push(named(name[start..end].trim_start())?),
        }
        start = end;
    }
    Some(word)
}

/// Reads exactly one letter.
pub fn parse_letter(text: &str) -> Result<Letter, String> {
    super::parser::letter(text)
        .map(|_| read_letter(text))
        .map_err(|error| error.message)
}

fn no_such_letter(written: &str, alphabet: &[Letter]) -> String {
    let mut letters: Vec<_> = alphabet.iter().take(LISTED).map(show_letter).collect();
    letters.extend((alphabet.len() > LISTED).then(|| "…".into()));
    format!(
        "{} is not a word over the alphabet {{{}}}",
        quote(written),
        letters.join(", ")
    )
}
