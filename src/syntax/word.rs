//! Words as people type them: `abba`, `a b b a`, `a, b`, `(0, 1)(1, 1)`, `a^12 b`, `1 (1 0)^3`, and
//! `ε` or nothing. With a variable in an exponent, as in `1 0^k`, a word is a pattern.

use rustc_hash::FxHashMap;

use super::diagnostic::quote;
use super::lexer::{Kind, Token, token_at};
use super::names::{read_letter, read_name, show_letter};
use super::{Span, limits, plain_signs};
use crate::automata::{Letter, Word};

/// Letters of the alphabet that a message lists.
const LISTED: usize = 12;

/// A stretch of a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    pub word: Word,
    /// The variable that says how often it is repeated. With none, it stands once.
    pub variable: Option<String>,
}

/// A name that is no letter is read one character at a time, and a power repeats the last letter or group.
pub fn parse_word(text: &str, alphabet: &[Letter]) -> Result<Word, String> {
    let segments = parse_pattern(text, alphabet)?;
    let mut word = Word::new();
    for segment in segments {
        if let Some(variable) = segment.variable {
            return Err(format!(
                "expected a number after `^`; with {} this is a pattern, for `wa formula`",
                quote(&variable)
            ));
        }
        word.extend(segment.word);
    }
    Ok(word)
}

pub fn parse_pattern(text: &str, alphabet: &[Letter]) -> Result<Vec<Segment>, String> {
    let numbers = alphabet.iter().zip(0..).collect();
    let mut reader = WordReader {
        text,
        alphabet,
        numbers,
        token: token_at(text, 0),
        length: 0,
    };
    reader.segments(0).or_else(|error| {
        // On a command line, a letter such as `a.b` comes without its quotes.
        let letter = reader.named(text).ok_or(error)?;
        Ok(vec![once(vec![letter])])
    })
}

fn once(word: Word) -> Segment {
    Segment {
        word,
        variable: None,
    }
}

/// Whether the parenthesis opens a letter such as `(0, -1)` or `(a)`, and not a group.
pub(super) fn opens_tuple(text: &str, open: Token) -> bool {
    let after = |token: Token| {
        let following =
            std::iter::successors(Some(token), |token| Some(token_at(text, token.span.end())));
        let mut code = following
            .skip(1)
            .filter(|token| !matches!(token.kind, Kind::Newline | Kind::Comment));
        code.next().unwrap_or(token)
    };
    let mut part = after(open);
    if part.kind == Kind::Minus {
        part = after(part);
    }
    part.kind.is_name() && matches!(after(part).kind, Kind::Comma | Kind::CloseParen)
}

struct WordReader<'a> {
    text: &'a str,
    alphabet: &'a [Letter],
    numbers: FxHashMap<&'a Letter, usize>,
    token: Token,
    /// The letters read so far.
    length: usize,
}

impl WordReader<'_> {
    fn named(&self, name: &str) -> Option<usize> {
        self.numbers.get(&Letter::Name(name.into())).copied()
    }

    fn bump(&mut self) -> Token {
        let next = token_at(self.text, self.token.span.end());
        std::mem::replace(&mut self.token, next)
    }

    fn eat(&mut self, kind: Kind) -> Option<Span> {
        (self.token.kind == kind).then(|| self.bump().span)
    }

    fn grow(&mut self, letters: usize) -> Result<(), String> {
        self.length = self.length.saturating_add(letters);
        match self.length > limits::WORD_LENGTH {
            true => Err(format!(
                "a word may have at most {} letters",
                limits::WORD_LENGTH
            )),
            false => Ok(()),
        }
    }

    /// Reads to the end, or inside `depth` groups to the closing parenthesis.
    fn segments(&mut self, depth: usize) -> Result<Vec<Segment>, String> {
        let mut segments = Vec::new();
        // Where the pieces start that a power would repeat.
        let mut last = 0;
        loop {
            let token = self.bump();
            match token.kind {
                Kind::End if depth == 0 => return Ok(segments),
                Kind::End => return Err("a `(` is not closed".into()),
                Kind::CloseParen if depth > 0 => return Ok(segments),
                Kind::Newline => {}
                Kind::Comment if token.span.end() < self.text.len() => {}
                Kind::Comma if self.named(",").is_none() => {}
                Kind::Caret if !segments.is_empty() && self.named("^").is_none() => {
                    let repeated = segments.split_off(last.min(segments.len() - 1));
                    segments.extend(self.power(&repeated)?);
                }
                Kind::OpenParen if self.named("(").is_none() => {
                    last = segments.len();
                    segments.extend(self.enclosed(token, depth)?);
                }
                _ => {
                    let mut word = self.letters(token)?;
                    self.grow(word.len())?;
                    if let Some(end) = word.pop() {
                        segments.extend((!word.is_empty()).then(|| once(word)));
                        last = segments.len();
                        segments.push(once(vec![end]));
                    }
                }
            }
        }
    }

    /// A tuple, or else a group.
    fn enclosed(&mut self, open: Token, depth: usize) -> Result<Vec<Segment>, String> {
        if opens_tuple(self.text, open) {
            let first = self.token;
            while !matches!(self.token.kind, Kind::CloseParen | Kind::End) {
                self.bump();
            }
            let close = self.eat(Kind::CloseParen).ok_or("a `(` is not closed")?;
            let written = &self.text[open.span.to(close).range()];
            let letter = parse_letter(written)?;
            match self.numbers.get(&letter) {
                Some(&number) => return self.grow(1).map(|()| vec![once(vec![number])]),
                None if matches!(letter, Letter::Tuple(_)) => {
                    return Err(no_such_letter(written, self.alphabet));
                }
                None => self.token = first,
            }
        }
        if depth >= limits::NESTING {
            return Err(format!(
                "groups may be nested at most {} deep",
                limits::NESTING
            ));
        }
        let group = self.segments(depth + 1)?;
        Ok(if group.is_empty() {
            vec![once(Word::new())]
        } else {
            group
        })
    }

    fn letters(&mut self, Token { kind, mut span }: Token) -> Result<Word, String> {
        if kind == Kind::Minus && self.named("-").is_none() {
            span = self
                .eat(Kind::Integer)
                .map_or(span, |digits| span.to(digits));
        }
        if kind == Kind::Decimal && self.text[span.range()].ends_with('.') {
            span = Span::new(span.start(), span.end() - 1);
            self.token = token_at(self.text, span.end());
        }
        let written = &self.text[span.range()];
        let name = match kind {
            Kind::String => read_name(written),
            Kind::Minus => plain_signs(written).into(),
            _ => written.into(),
        };
        match self.named(&name) {
            Some(letter) => Ok(vec![letter]),
            None if name == "ε" => Ok(Word::new()),
            None => spelt_out(&name, |name| self.named(name))
                .ok_or_else(|| no_such_letter(written, self.alphabet)),
        }
    }

    /// Repeats by the exponent a·k + b that follows: b times, and then a copies k times.
    fn power(&mut self, repeated: &[Segment]) -> Result<Vec<Segment>, String> {
        if repeated.iter().any(|segment| segment.variable.is_some()) {
            return Err("a group with a variable in it cannot be repeated".into());
        }
        let word: Word = repeated
            .iter()
            .flat_map(|segment| segment.word.clone())
            .collect();
        let (slope, variable, constant) = self.exponent()?;
        self.length -= word.len();
        self.grow(word.len().saturating_mul(slope.saturating_add(constant)))?;
        let mut segments = vec![once(word.repeat(constant))];
        if variable.is_some() {
            segments.push(Segment {
                word: word.repeat(slope),
                variable,
            });
        }
        Ok(segments)
    }

    fn exponent(&mut self) -> Result<(usize, Option<String>, usize), String> {
        const EXPECTED: &str =
            "expected a number after `^`, or an exponent such as `k` or `(2*k + 1)`";
        let enclosed = self.eat(Kind::OpenParen).is_some();
        let (mut slope, mut variable, mut constant) = (0_usize, None, 0_usize);
        let (mut factor, mut varies) = (1_usize, false);
        loop {
            let token = self.bump();
            let written = &self.text[token.span.range()];
            match token.kind {
                Kind::Integer => {
                    factor = factor.saturating_mul(written.parse().unwrap_or(usize::MAX))
                }
                Kind::Identifier if !varies && *variable.get_or_insert(written) == written => {
                    varies = true
                }
                _ => return Err(EXPECTED.into()),
            }
            if enclosed && self.eat(Kind::Times).is_some() {
                continue;
            }
            let total = if varies { &mut slope } else { &mut constant };
            *total = total.saturating_add(factor);
            (factor, varies) = (1, false);
            if !enclosed || self.eat(Kind::CloseParen).is_some() {
                return Ok((slope, variable.map(String::from), constant));
            }
            self.eat(Kind::Plus).ok_or(EXPECTED)?;
        }
    }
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
