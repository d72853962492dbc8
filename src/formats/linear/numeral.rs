//! One entry of a matrix.

use super::scanner::Scanner;
use crate::algebra::Scalar;
use crate::formats::{ReadError, number};

impl<'a> Scanner<'a> {
    pub fn number(&mut self) -> Result<Scalar, ReadError> {
        let start = self.skip();
        if !self.rest().first().is_some_and(u8::is_ascii_digit)
            && let Some(fraction) = self.attempt(Self::fraction_call)
        {
            return number::rational(&fraction).map_err(|cause| self.error_since(start, cause));
        }
        let mut written = std::borrow::Cow::from(self.numeral());
        if written.is_empty() {
            return Err(self.expected("a number"));
        }
        // A formatter writes `1 / 2`.
        if written.ends_with('/') || self.rest().starts_with(b" /") {
            while written.ends_with('/') || !written.contains('/') {
                self.skip();
                match self.numeral() {
                    "" => break,
                    more => *written.to_mut() += more,
                }
            }
        }
        number::rational(&written).map_err(|cause| self.error_since(start, cause))
    }

    /// The characters that could belong to one number.
    fn numeral(&mut self) -> &'a str {
        let (start, rest) = (self.at, self.rest());
        let inside = |&(at, &byte): &(usize, &u8)| match byte {
            b'-' | b'+' => at == 0 || matches!(rest[at - 1], b'e' | b'E' | b'/'),
            _ => byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'/'),
        };
        self.at += rest.iter().enumerate().take_while(inside).count();
        &self.text[start..self.at]
    }

    /// `Fraction(1, 2)`, `QQ("1/2")` and their kin, as `1/2`.
    fn fraction_call(&mut self) -> Option<String> {
        let negated = self.eat("-");
        if !matches!(self.function()?, "Fraction" | "Rational" | "QQ") {
            return None;
        }
        let close = self.open()?;
        let mut fraction = self.name_or_string()?;
        if self.eat(",") || self.eat("/") {
            fraction = format!("{fraction}/{}", self.name()?);
        }
        let signed = match fraction.strip_prefix('-') {
            Some(magnitude) if negated => magnitude.to_owned(),
            None if negated => format!("-{fraction}"),
            _ => fraction,
        };
        self.eat(close).then_some(signed)
    }
}
