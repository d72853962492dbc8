//! A cursor over a script's bytes.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Dialect;
use crate::algebra::NumberField;
use crate::budget::Budget;
use crate::formats::ReadError;
use crate::formats::draft::WeightCounter;
use crate::syntax::quote;

/// The text that opens a comment, and the text that closes it.
pub type Comment = (&'static str, &'static str);

/// What a variable stands for in `matrix(K, n, n, ...)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alias {
    Rationals,
    Field,
    Size(usize),
}

pub struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
    pub dialect: Dialect,
    pub budget: &'a Budget,
    pub counter: WeightCounter,
    /// The variables and the number field that a Sage script has defined so far.
    pub aliases: FxHashMap<&'a str, Alias>,
    pub field: Option<Arc<NumberField>>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, dialect: Dialect, budget: &'a Budget) -> Self {
        Self {
            text,
            at: 0,
            dialect,
            budget,
            counter: WeightCounter::default(),
            aliases: FxHashMap::default(),
            field: None,
        }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Skips blanks and comments, and returns the offset reached. An unclosed comment is not skipped.
    pub fn skip(&mut self) -> usize {
        loop {
            self.at += self
                .rest()
                .iter()
                .take_while(|byte| byte.is_ascii_whitespace())
                .count();
            let rest = self.rest();
            // Most of a file is entries, and no comment starts like one.
            if rest.first().is_some_and(u8::is_ascii_digit) {
                return self.at;
            }
            let Some((open, close)) = self
                .dialect
                .comments()
                .iter()
                .find(|(open, _)| rest.starts_with(open.as_bytes()))
            else {
                return self.at;
            };
            match memchr::memmem::find(&rest[open.len()..], close.as_bytes()) {
                Some(inside) => self.at += open.len() + inside + close.len(),
                None if *close == "\n" => self.at = self.text.len(),
                None => return self.at,
            }
        }
    }

    pub fn at_end(&mut self) -> bool {
        self.skip() == self.text.len()
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.skip();
        let found = self.rest().starts_with(token.as_bytes());
        if found {
            self.at += token.len();
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<(), ReadError> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&quote(token)))
        }
    }

    /// An identifier or an integer. Walnut writes a negative digit into a name, as in `M_n_-1`.
    pub fn name(&mut self) -> Option<&'a str> {
        let rest = &self.text[self.skip()..];
        let signed = |at: usize| at == 0 || rest[..at].ends_with('_');
        let ends =
            |&(at, c): &(usize, char)| !(c.is_alphanumeric() || c == '_' || c == '-' && signed(at));
        let length = rest
            .char_indices()
            .find(ends)
            .map_or(rest.len(), |(at, _)| at);
        self.at += length;
        (length > 0).then(|| &rest[..length])
    }

    /// A name, or a string in quotes in which a backslash escapes the next character.
    pub fn name_or_string(&mut self) -> Option<String> {
        let start = self.skip();
        let Some(close) = ['"', '\'']
            .into_iter()
            .find(|&mark| self.text[start..].starts_with(mark))
        else {
            return self.name().map(str::to_owned);
        };
        let mut characters = self.text[start + 1..].chars();
        let mut string = String::new();
        while let Some(character) = characters.next() {
            match character {
                '\n' => break,
                '\\' => string.push(self.escaped(&mut characters)?),
                _ if character == close => {
                    self.at = self.text.len() - characters.as_str().len();
                    return Some(string);
                }
                _ => string.push(character),
            }
        }
        None
    }

    /// The character that an escape stands for, from after its backslash.
    fn escaped(&self, characters: &mut std::str::Chars) -> Option<char> {
        let is_python = self.dialect == Dialect::Python;
        let digits = match characters.next()? {
            'n' => return Some('\n'),
            'r' => return Some('\r'),
            't' if is_python => return Some('\t'),
            'x' if is_python => 2,
            'u' if is_python => 4,
            'U' if is_python => 8,
            other => return Some(other),
        };
        let code: String = characters.take(digits).collect();
        char::from_u32(u32::from_str_radix(&code, 16).ok()?)
    }

    /// A name, or else one character.
    pub fn token(&mut self) -> Option<&'a str> {
        self.name().or_else(|| {
            let start = self.at;
            self.at += self.text[start..].chars().next()?.len_utf8();
            Some(&self.text[start..self.at])
        })
    }

    /// Whether a `;`, a new line or the end comes between the last token and the next.
    pub fn ends_statement(&mut self) -> bool {
        let before = &self.text[..self.skip()];
        let before = before
            .trim_end_matches([' ', '\t'])
            .trim_end_matches("sage:");
        self.at_end() || self.eat(";") || before.trim_end_matches([' ', '\t']).ends_with('\n')
    }

    /// Reads the tokens of `pattern`, or none of them. Returns the names that stand at each `$`.
    pub fn phrase<const N: usize>(&mut self, pattern: &str) -> Option<[&'a str; N]> {
        let (start, mut names) = (self.at, Vec::new());
        let matched = pattern.split(' ').all(|token| match token {
            "$" => self.name().map(|name| names.push(name)).is_some(),
            _ if token.starts_with(char::is_alphanumeric) => self.name() == Some(token),
            _ => self.eat(token),
        });
        if !matched {
            self.at = start;
        }
        names.try_into().ok().filter(|_| matched)
    }

    /// Reads the first of `patterns` that fits, none of which has a `$`.
    pub fn any_phrase(&mut self, patterns: &[&str]) -> bool {
        patterns
            .iter()
            .any(|pattern| self.phrase::<0>(pattern).is_some())
    }

    /// Runs `read`, and goes back to where it started if it finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        let found = read(self);
        if found.is_none() {
            self.at = start;
        }
        found
    }

    /// Whether `read` succeeds here. Nothing is consumed.
    pub fn sees(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let start = self.at;
        let found = read(self);
        self.at = start;
        found
    }

    /// Whether a name that passes `test` stands here.
    pub fn sees_name(&mut self, test: impl FnOnce(&str) -> bool) -> bool {
        self.sees(|scanner| scanner.name().is_some_and(test))
    }

    /// Reads an opening bracket of any kind, and returns the one that closes it.
    pub fn open(&mut self) -> Option<&'static str> {
        let pairs = [("[", "]"), ("(", ")"), ("{", "}")];
        let pair = pairs.into_iter().find(|(open, _)| self.eat(open))?;
        Some(pair.1)
    }

    /// A function's name, without the modules before it.
    pub fn function(&mut self) -> Option<&'a str> {
        let mut name = self.name()?;
        while self.eat(".") || self.eat(":-") {
            name = self.name()?;
        }
        Some(name)
    }

    pub fn error(&self, span: Range<usize>, message: impl Into<String>) -> ReadError {
        ReadError::at(self.text, span, message)
    }

    /// An error on what was read since `start`.
    pub fn error_since(&self, start: usize, message: impl Into<String>) -> ReadError {
        self.error(start..self.at, message)
    }

    /// An error on `part`, which this scanner returned.
    pub fn error_on(&self, part: &str, message: impl Into<String>) -> ReadError {
        ReadError::on(self.text, part, message)
    }

    pub fn expected(&mut self, what: &str) -> ReadError {
        if self.at_end() {
            let end = self.text.trim_end().len();
            return self.error(
                end..end,
                format!("expected {what}, but the file ends here: is it cut short?"),
            );
        }
        self.error(self.at..self.at + 1, format!("expected {what}"))
    }
}
