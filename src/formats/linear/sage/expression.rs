//! The expressions of a Sage script: literals, variables, and calls of constructors.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;

use super::constructor::{Argument, Call};
use super::object::Object;
use super::{SEQUENCE_RINGS, SERIES_SPACE};
use crate::algebra::NumberField;
use crate::formats::draft::within;
use crate::formats::linear::scanner::Scanner;
use crate::formats::linear::value;
use crate::formats::{ReadError, ReadMessage, limits};
use crate::sequences;
use crate::syntax::limits::LETTERS;
use crate::syntax::{is_identifier, quote};

pub struct SageReader<'a> {
    pub scanner: Scanner<'a>,
    pub variables: IndexMap<&'a str, Object>,
    /// A warning about the first sequence that Sage would refuse.
    pub degenerate: Option<ReadMessage>,
}

impl<'a> SageReader<'a> {
    pub fn expression(&mut self, depth: usize) -> Result<Object, ReadError> {
        self.scanner.budget.check()?;
        let start = self.scanner.skip();
        if depth > limits::CONSTRUCTOR_NESTING {
            return Err(self.scanner.expected("fewer brackets"));
        }
        let mut object = self.atom(depth)?;
        loop {
            self.scanner.budget.check()?;
            object = match &object {
                Object::Space(space) if self.is_called() => {
                    let call = self.call(start, depth)?;
                    let wa = call.series(&self.scanner, space)?;
                    if self.degenerate.is_none() && call.is_degenerate(&wa) {
                        let message = "mu[0] × right is not right, so Sage would refuse this. It is read least significant digit first, as Sage does: are these matrices meant for the other order?";
                        let text = self.scanner.text;
                        self.degenerate = Some(ReadMessage::on(text, &text[call.span], message));
                    }
                    Object::Series(Rc::new(wa))
                }
                Object::Array(_) if self.scanner.any_phrase(&[". T", ". transpose ( )"]) => {
                    let grid = object.grid(&self.scanner)?.unwrap_or_default();
                    Object::Array(Rc::new(grid.transposed()))
                }
                Object::Series(_) if self.scanner.any_phrase(&[". minimized ( )"]) => object,
                Object::Series(wa) if self.scanner.any_phrase(&[". regenerated ( )"]) => {
                    let sequence = sequences::sequence(wa, self.scanner.budget);
                    self.scanner.budget.check()?;
                    let error = |error| self.scanner.error_since(start, format!("{error}"));
                    Object::Series(Rc::new(sequence.map_err(error)?))
                }
                _ => return Ok(object),
            };
        }
    }

    /// Whether a bracket opens on this line.
    fn is_called(&self) -> bool {
        let rest = &self.scanner.text[self.scanner.at..];
        rest.trim_start_matches([' ', '\t']).starts_with('(')
    }

    fn atom(&mut self, depth: usize) -> Result<Object, ReadError> {
        let start = self.scanner.skip();
        let scanner = &mut self.scanner;
        if let Some(close) = scanner.open() {
            return match close {
                "}" => self.dictionary(depth),
                _ => self.list(close, depth),
            };
        }
        if matches!(scanner.rest().first(), Some(b'"' | b'\'')) {
            let text = scanner
                .name_or_string()
                .ok_or_else(|| scanner.expected("a closing quote"))?;
            return Ok(Object::Text(text.into()));
        }
        if scanner.sees_number() || scanner.sees(|s| s.any_phrase(&["QQ ("])) {
            return scanner.number().map(Object::Number);
        }
        let is_variable = scanner.sees_name(|name| self.variables.contains_key(name));
        if !is_variable && value::is_call(scanner) {
            let array = value::read(scanner, 1)?.map(|value| Object::Array(Rc::new(value.grid)));
            let message = "expected a literal matrix or vector over `ZZ`, `QQ` or a number field";
            return array.ok_or_else(|| scanner.error_since(start, message));
        }
        let name = scanner.name().ok_or_else(|| scanner.expected("a value"))?;
        Ok(match name {
            _ if is_variable => self.variables[name].clone(),
            "ZZ" | "QQ" => Object::Ring(None),
            "True" | "False" | "None" => Object::Flag(name == "True"),
            "dict" if scanner.any_phrase(&["( )"]) => Object::Dictionary(Rc::default()),
            "range" | "srange" => self.range(start, depth)?,
            "NumberField" => self.number_field(start, depth)?,
            SERIES_SPACE => Object::Space(Rc::new(
                self.call(start, depth)?.series_space(&self.scanner)?,
            )),
            _ if SEQUENCE_RINGS.contains(&name) => Object::Space(Rc::new(
                self.call(start, depth)?.sequence_ring(&self.scanner)?,
            )),
            _ => {
                let message = format!(
                    "{} is not defined above, and scripts are never run: only literal matrices over `ZZ`, `QQ` or a number field are read",
                    quote(name)
                );
                return Err(scanner.error_on(name, message));
            }
        })
    }

    /// Reads items with commas between them up to `close`, and returns whether there was a comma.
    fn items(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<(), ReadError>,
    ) -> Result<bool, ReadError> {
        let mut has_comma = false;
        while !self.scanner.eat(close) {
            item(self)?;
            self.scanner.counter.add_count(1)?;
            if !self.scanner.eat(",") {
                self.scanner.expect(close)?;
                break;
            }
            has_comma = true;
        }
        Ok(has_comma)
    }

    /// An item of a list or a dictionary.
    pub fn datum(&mut self, depth: usize) -> Result<Object, ReadError> {
        let start = self.scanner.skip();
        let object = self.expression(depth + 1)?;
        if !object.is_data() || object.depth() >= limits::CONSTRUCTOR_NESTING {
            let message = "expected a number, a letter, a vector or a matrix";
            return Err(self.scanner.error_since(start, message));
        }
        Ok(object)
    }

    fn list(&mut self, close: &str, depth: usize) -> Result<Object, ReadError> {
        let mut items = Vec::new();
        let has_comma = self.items(close, |this| this.datum(depth).map(|item| items.push(item)))?;
        if close == ")"
            && !has_comma
            && let Some(only) = items.pop()
        {
            return Ok(only);
        }
        let depth = items.iter().map(Object::depth).max().unwrap_or(0) + 1;
        Ok(Object::List(items.into(), depth))
    }

    fn dictionary(&mut self, depth: usize) -> Result<Object, ReadError> {
        let mut items = IndexMap::new();
        self.items("}", |this| {
            let start = this.scanner.skip();
            let key = this.datum(depth)?.letter();
            let Some(key) = key.filter(|key| !items.contains_key(key)) else {
                return Err(this.scanner.error_since(start, "expected a new letter"));
            };
            this.scanner.expect(":")?;
            items.insert(key, this.datum(depth)?);
            Ok(())
        })?;
        Ok(Object::Dictionary(Rc::new(items)))
    }

    /// The arguments of the call that begins at `start`.
    fn call(&mut self, start: usize, depth: usize) -> Result<Call<'a>, ReadError> {
        self.scanner.expect("(")?;
        let mut arguments = Vec::new();
        self.items(")", |this| {
            let start = this.scanner.skip();
            let keyword = this.scanner.phrase("$ =").map(|[keyword]| keyword);
            let object = this.expression(depth + 1)?;
            // Sage's manual calls the matrices `mu`, and its constructor `data`.
            let keyword = keyword.map(|name| if name == "mu" { "data" } else { name });
            arguments.push(Argument {
                keyword,
                object,
                text: this.scanner.text,
                span: start..this.scanner.at,
            });
            Ok(())
        })?;
        Ok(Call {
            arguments,
            span: start..self.scanner.at,
        })
    }

    fn range(&mut self, start: usize, depth: usize) -> Result<Object, ReadError> {
        let call = self.call(start, depth)?;
        let end = match &call.arguments[..] {
            [only] => only.object.integer().filter(|&end| end >= 0),
            _ => None,
        };
        let message = "expected a range such as `range(2)`";
        let end = end.ok_or_else(|| self.scanner.error(call.span, message))?;
        within(end as usize, LETTERS, "letters")?;
        self.scanner.counter.add_count(end as usize)?;
        Ok(Object::List(
            (0..end).map(|digit| Object::Number(digit.into())).collect(),
            1,
        ))
    }

    /// `NumberField(QQ["x"]([-2, 0, 1]), "r")`, as the export writes it.
    fn number_field(&mut self, start: usize, depth: usize) -> Result<Object, ReadError> {
        let mut parts = None;
        if self.scanner.field.is_none() && self.scanner.any_phrase(&["( QQ [ \"x\" ] ("]) {
            let coefficients = self.datum(depth)?;
            self.scanner.expect(")")?;
            self.scanner.expect(",")?;
            parts = Some((coefficients, self.datum(depth)?));
            self.scanner.expect(")")?;
        }
        let rational = |object: &Object| match object {
            Object::Number(number) => number.to_rational(),
            _ => None,
        };
        let budget = self.scanner.budget;
        let field = match parts {
            Some((Object::List(items, _), Object::Text(name))) if is_identifier(&name) => {
                let coefficients: Option<Vec<_>> = items.iter().map(rational).collect();
                coefficients.map(|coefficients| NumberField::new(&name, &coefficients, budget))
            }
            _ => None,
        };
        budget.check()?;
        let error = |message: String| self.scanner.error_since(start, message);
        let unknown = r#"one number field is read, written as `NumberField(QQ["x"]([-2, 0, 1]), "r")` with its coefficients from the constant up"#;
        let field = field.ok_or_else(|| error(unknown.into()))?;
        let field = field.map_err(|cause| error(cause.to_string()))?;
        self.scanner.field = Some(Arc::clone(&field));
        Ok(Object::Ring(Some(field)))
    }
}
