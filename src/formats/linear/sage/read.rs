//! The statements of a script that calls Sage's constructors, and the series that it means.

use std::rc::Rc;

use indexmap::IndexMap;

use super::expression::SageReader;
use super::object::Object;
use super::write::{GUARD, sequence};
use super::{is_constructor, is_mentioned, regular_base};
use crate::automata::{Order, Wa};
use crate::formats::linear::scanner::{Alias, Scanner};
use crate::formats::linear::{Dialect, NOT_UNDERSTOOD, statement};
use crate::formats::reading::Reading;
use crate::formats::{ReadError, remark};
use crate::syntax::quote;

/// Whether the text calls one of the constructors, outside its comments.
pub fn builds_series(reading: &Reading) -> Result<bool, ReadError> {
    if !is_mentioned(reading.text) {
        return Ok(false);
    }
    let mut scanner = Scanner::new(reading.text, Dialect::Python, reading.budget);
    while let Some(token) = scanner.token() {
        reading.budget.check()?;
        if is_constructor(token) && scanner.eat("(") {
            return Ok(true);
        }
    }
    Ok(false)
}

pub fn read(reading: &mut Reading) -> Result<Wa, ReadError> {
    let mut reader = SageReader {
        scanner: Scanner::new(reading.text, Dialect::Python, reading.budget),
        variables: IndexMap::new(),
        degenerate: None,
    };
    let mut built = Vec::new();
    while !reader.scanner.at_end() && !sees_export_tail(&mut reader.scanner) {
        reading.budget.check()?;
        built.extend(reader.statement()?);
    }
    let mut wa = Rc::unwrap_or_clone(pick(reading, built)?);
    reading.warnings.extend(reader.degenerate);

    let own = wa.signature.numeration.clone();
    remark::read(reading, &mut wa.signature)?;
    if !own.is_empty() && own != wa.signature.numeration {
        let message = "the comment `numeration:` contradicts the ring, which reads the least significant digit first in its own base: remove the comment";
        return Err(ReadError::new(message));
    }
    check_export_tail(&mut reader.scanner, &wa)?;
    Ok(wa)
}

/// A series, with its variable or else the text of its call.
type NamedSeries<'a> = (&'a str, Rc<Wa>);

fn pick(reading: &Reading, mut built: Vec<NamedSeries>) -> Result<Rc<Wa>, ReadError> {
    let wanted = reading.options.variable;
    if let Some(at) = built.iter().position(|(name, _)| Some(*name) == wanted) {
        return Ok(built.swap_remove(at).1);
    }
    match (&built[..], wanted) {
        ([], _) => Err(ReadError::new("the script builds no series: call the ring or space with `(mu, left, right)`")),
        (_, Some(name)) => Err(ReadError::new(format!("the script builds no series called {}", quote(name)))),
        ([_], None) => Ok(built.swap_remove(0).1),
        ([_, (second, _), ..], None) => Err(reading.error(
            second,
            "this is a second series: pick one by its variable, as in `--name f` or `import f from \"...\"`",
        )),
    }
}

impl<'a> SageReader<'a> {
    fn statement(&mut self) -> Result<Option<NamedSeries<'a>>, ReadError> {
        let scanner = &mut self.scanner;
        let (text, start) = (scanner.text, scanner.skip());
        if scanner.eat(";") || scanner.attempt(statement::import).is_some() {
            return Ok(None);
        }
        // What Sage prints in a pasted session.
        if scanner.phrase::<1>("$ - regular sequence").is_some() {
            scanner.at += text[scanner.at..].lines().next().map_or(0, str::len);
            return Ok(None);
        }
        let not_understood = || ReadError::at(text, start..text.len(), NOT_UNDERSTOOD);
        let is_variable = |name: &str| self.variables.contains_key(name);
        let is_echo = scanner.sees(|s| s.name().is_some_and(is_variable) && s.ends_statement());
        let mut built = None;
        if is_echo {
            scanner.name();
        } else if let Some([name]) = scanner.phrase("$ [") {
            let key = self.datum(0)?.letter().ok_or_else(not_understood)?;
            if !self.scanner.any_phrase(&["] ="]) {
                return Err(not_understood());
            }
            let matrix = self.datum(0)?;
            // A dictionary that has a second name would change under that too.
            let items = match self.variables.get_mut(name) {
                Some(Object::Dictionary(items)) => Rc::get_mut(items),
                _ => None,
            };
            items.ok_or_else(not_understood)?.insert(key, matrix);
        } else if let Some([name]) = scanner.phrase("$ =") {
            let object = self.expression(0)?;
            if let Object::Series(wa) = &object {
                built = Some((name, Rc::clone(wa)));
            }
            self.define(name, object)?;
        } else {
            let is_ring = |name: &str| is_constructor(name) || is_variable(name);
            if !scanner.sees_name(is_ring) {
                return Err(not_understood());
            }
            let Object::Series(wa) = self.expression(0)? else {
                return Err(not_understood());
            };
            built = Some((&text[start..self.scanner.at], wa));
        }
        match self.scanner.ends_statement() {
            true => Ok(built),
            false => Err(not_understood()),
        }
    }

    fn define(&mut self, name: &'a str, object: Object) -> Result<(), ReadError> {
        let alias = match &object {
            Object::Ring(Some(_)) => Some(Alias::Field),
            Object::Ring(None) => Some(Alias::Rationals),
            _ => object
                .integer()
                .and_then(|size| size.try_into().ok())
                .map(Alias::Size),
        };
        self.scanner
            .aliases
            .extend(alias.map(|alias| (name, alias)));
        match self.variables.insert(name, object) {
            None => Ok(()),
            Some(_) => Err(self
                .scanner
                .error_on(name, format!("{} is defined twice", quote(name)))),
        }
    }
}

/// Whether the scanner is at the last lines of an exported script, which derive `sequence` from
/// `series`.
fn sees_export_tail(scanner: &mut Scanner) -> bool {
    scanner.sees(|s| s.any_phrase(&["try :", "zero = matrix ( K , n , n , sparse"]))
}

/// Those lines are passed over only if they are what the export writes for this series, with or
/// without the guard that earlier versions lacked.
fn check_export_tail(scanner: &mut Scanner, wa: &Wa) -> Result<(), ReadError> {
    if scanner.at_end() {
        return Ok(());
    }
    let start = scanner.at;
    let is_written = |scanner: &mut Scanner, code: &str| {
        let mut wanted = Scanner::new(code, Dialect::Python, scanner.budget);
        let read = |s: &mut Scanner| {
            std::iter::from_fn(|| wanted.token())
                .all(|token| s.token() == Some(token))
                .then_some(())
        };
        scanner.attempt(read).is_some()
    };
    is_written(scanner, GUARD);
    let is_tail = |(base, order): (u32, Order)| {
        ["True", "False"]
            .into_iter()
            .any(|sparse| is_written(scanner, &sequence(base, order, sparse)))
    };
    if !regular_base(&wa.signature).is_some_and(is_tail) {
        let message = "these lines are read only as `wa` exports them, under the comment `numeration:` that they belong to";
        return Err(scanner.error(start..scanner.text.len(), message));
    }
    match scanner.at_end() {
        true => Ok(()),
        false => Err(scanner.error(scanner.at..scanner.text.len(), NOT_UNDERSTOOD)),
    }
}
