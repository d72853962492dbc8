//! What Sage's constructors make of their arguments.

use std::ops::Range;

use indexmap::IndexSet;

use super::object::{Object, Space};
use crate::algebra::Exact;
use crate::automata::{Letter, Numeration, Order, Signature, System, Wa};
use crate::formats::ReadError;
use crate::formats::draft::{check_size, within};
use crate::formats::letters::digits;
use crate::formats::linear::scanner::Scanner;
use crate::formats::linear::{COMMA_HINT, grid};
use crate::syntax::limits::LETTERS;
use crate::syntax::quote;

pub struct Argument<'a> {
    pub keyword: Option<&'a str>,
    pub object: Object,
    /// The script, of which `span` is a part.
    pub text: &'a str,
    pub span: Range<usize>,
}

pub struct Call<'a> {
    pub arguments: Vec<Argument<'a>>,
    pub span: Range<usize>,
}

impl<'a> Call<'a> {
    /// The arguments for `parameters`, by position or by keyword. `option` may stand beside them.
    fn bind<const N: usize>(
        &self,
        scanner: &Scanner,
        parameters: [&str; N],
        option: &str,
    ) -> Result<[&Argument<'a>; N], ReadError> {
        let mut bound = [None; N];
        let arguments = self.arguments.iter().enumerate();
        for (position, argument) in arguments.filter(|(_, given)| given.keyword != Some(option)) {
            let parameter = match argument.keyword {
                Some(keyword) => parameters.iter().position(|&name| name == keyword),
                None => Some(position),
            };
            match parameter.and_then(|parameter| bound.get_mut(parameter)) {
                Some(slot @ None) => *slot = Some(argument),
                _ => {
                    let names = parameters.join(", ");
                    return Err(
                        argument.expected(&format!("only the arguments `{names}`, once each"))
                    );
                }
            }
        }
        match bound.iter().position(Option::is_none) {
            Some(at) => Err(scanner.error(
                self.span.clone(),
                format!("this call lacks the argument {}", quote(parameters[at])),
            )),
            None => Ok(bound.map(|argument| argument.expect("none is missing"))),
        }
    }

    /// `RegularSequenceRing(k, coefficient_ring)`
    pub fn sequence_ring(&self, scanner: &Scanner) -> Result<Space, ReadError> {
        let [k, ring] = self.bind(scanner, ["k", "coefficient_ring"], "minimize_results")?;
        let is_base = |k: &i64| (2..=LETTERS.get() as i64).contains(k);
        let base = k.object.integer().filter(is_base);
        let base = base.ok_or_else(|| k.expected(&format!("a base from 2 to {LETTERS}")))?;
        let alphabet = (0..base).map(|digit| Letter::Name(digit.to_string()));
        ring.space(scanner, alphabet.collect(), Some(base as u32))
    }

    /// `RecognizableSeriesSpace(coefficient_ring, alphabet)`
    pub fn series_space(&self, scanner: &Scanner) -> Result<Space, ReadError> {
        let [ring, alphabet] = self.bind(
            scanner,
            ["coefficient_ring", "alphabet"],
            "minimize_results",
        )?;
        let letters: Option<Vec<_>> = match &alphabet.object {
            Object::Text(text) => Some(text.chars().map(|c| Letter::Name(c.into())).collect()),
            Object::List(items, _) => items.iter().map(Object::letter).collect(),
            _ => None,
        };
        let are_distinct =
            |letters: &Vec<Letter>| IndexSet::<_>::from_iter(letters).len() == letters.len();
        let letters = letters.filter(are_distinct);
        let letters = letters.ok_or_else(|| alphabet.expected("a list of distinct letters"))?;
        within(letters.len(), LETTERS, "letters")?;
        ring.space(scanner, letters, None)
    }

    /// `space(mu, left, right)`, whose value on a word is left × matrices × right.
    pub fn series(&self, scanner: &Scanner, space: &Space) -> Result<Wa, ReadError> {
        let [mu, left, right] = self.bind(scanner, ["data", "left", "right"], DEGENERATE)?;
        let vector = |argument: &Argument| {
            let grid = argument
                .object
                .grid(scanner)?
                .filter(|grid| grid.is_vector());
            grid.ok_or_else(|| argument.expected("a vector"))
        };
        let (row, column) = (vector(left)?, vector(right)?);
        let dimension = row.size();
        check_size(dimension, space.alphabet.len())?;
        if column.size() != dimension {
            return Err(right.expected(&format!("{dimension} entries, as in `left`{COMMA_HINT}")));
        }
        let mut matrices = Vec::new();
        for (letter, object) in space.alphabet.iter().zip(mu.family(&space.alphabet)?) {
            let grid = object
                .grid(scanner)?
                .filter(|grid| (grid.rows, grid.columns) == (dimension, dimension));
            let wanted = || format!("a {dimension} by {dimension} matrix for the letter {letter}");
            matrices.push(grid.ok_or_else(|| mu.expected(&wanted()))?.entries);
        }
        let field = matrices
            .iter()
            .chain([&row.entries, &column.entries])
            .flatten()
            .find_map(|entry| entry.2.field());
        if space.field.is_none() && field.is_some() {
            return Err(scanner.error(
                self.span.clone(),
                "some weights lie outside the ring of this series",
            ));
        }
        let draft = grid::draft(row, matrices, column);
        let numeration = space.base.map(|base| Numeration {
            order: Order::Lsd,
            system: System::Base(base),
        });
        draft.finish(Signature {
            field: space.field.clone(),
            alphabet: space.alphabet.clone(),
            numeration: numeration.into_iter().map(Some).collect(),
        })
    }

    /// Whether Sage would refuse this sequence, since a leading zero changes its column.
    pub fn is_degenerate(&self, wa: &Wa) -> bool {
        let allows = |given: &Argument| {
            given.keyword == Some(DEGENERATE) && matches!(given.object, Object::Flag(true))
        };
        let (matrices, column) = (&wa.representation.matrices, &wa.representation.terminal);
        !wa.signature.numeration.is_empty()
            && !self.arguments.iter().any(allows)
            && column.times(Exact, &matrices[0].transpose()) != *column
    }
}

const DEGENERATE: &str = "allow_degenerated_sequence";

impl Argument<'_> {
    fn expected(&self, what: &str) -> ReadError {
        ReadError::at(self.text, self.span.clone(), format!("expected {what}"))
    }

    /// The space over this ring.
    fn space(
        &self,
        scanner: &Scanner,
        alphabet: Vec<Letter>,
        base: Option<u32>,
    ) -> Result<Space, ReadError> {
        scanner.counter.add_count(alphabet.len())?;
        match &self.object {
            Object::Ring(field) => Ok(Space {
                field: field.clone(),
                alphabet,
                base,
            }),
            _ => Err(self.expected("`ZZ`, `QQ` or a number field")),
        }
    }

    /// The matrix of each letter in this `mu`.
    fn family(&self, alphabet: &[Letter]) -> Result<Vec<&Object>, ReadError> {
        let is_sorted = alphabet.is_sorted_by_key(|letter| (digits(letter), letter.tracks()));
        let found = match &self.object {
            Object::List(items, _) if items.len() == alphabet.len() => {
                if !is_sorted {
                    let wanted =
                        "a dictionary from letters to matrices, since Sage may sort the alphabet";
                    return Err(self.expected(wanted));
                }
                Some(items.iter().collect())
            }
            Object::Dictionary(items) if items.len() == alphabet.len() => {
                alphabet.iter().map(|letter| items.get(letter)).collect()
            }
            _ => None,
        };
        let wanted = || format!("one matrix for each of the {} letters", alphabet.len());
        found.ok_or_else(|| self.expected(&wanted()))
    }
}
