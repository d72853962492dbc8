//! What is written in a readable format is read again, and compared with what it should hold.

use std::sync::Arc;

use super::error::OrError;
use super::{Converted, Error, FileLoader};
use crate::automata::operations::on_numerals;
use crate::automata::{self, Automaton, Letter, Signature, Wa};
use crate::budget::{Budget, Stop};
use crate::formats::{self, Export, Format, NoFiles, ReadError, ReadOptions};
use crate::meaning::Evaluator;
use crate::syntax::{self, Code, limits};

/// An ordinary text of this length is not read back. That could double the time of a conversion,
/// and the text is too short for any reader to refuse it for its size.
const COSTLY_LENGTH: std::ops::Range<usize> = 16 << 10..16 << 20;
/// The longest run of digits that is far from every reader's limit.
const SHORT_NUMBER: usize = 1_000;

impl Converted {
    /// Refuses a text that `wa` would not read as this series. With no `export`, it is a `.wa`
    /// block.
    pub(crate) fn reads_back(
        &self,
        text: &str,
        export: Option<Export>,
        budget: &Budget,
    ) -> Result<(), Error> {
        let Some(format) = export.map_or(Some(Format::Wa), Export::format) else {
            return Ok(());
        };
        let own = &self.result.automaton;
        if COSTLY_LENGTH.contains(&text.len()) && self.rules.is_none() && is_ordinary(own, text) {
            return Ok(());
        }
        let read = match format {
            Format::Wa => read_block(text, budget)?,
            _ => read_export(text, format, own.signature(), budget)?,
        };
        let is_equal = read == *own || {
            let only_numerals = format == Format::Walnut;
            is_same_series(&own.to_wa(), &read.to_wa(), only_numerals, budget)?
        };
        match is_equal {
            true => Ok(()),
            false => Err(Stop::Internal(
                "the result reads back as another series".into(),
            ))
            .or_error(),
        }
    }
}

/// Whether the text has rational weights and plain letters, and is far from every limit.
/// The tests of the writers cover such texts.
fn is_ordinary(automaton: &Automaton, text: &str) -> bool {
    let Signature {
        field, alphabet, ..
    } = automaton.signature();
    let (states, registers) = match automaton {
        Automaton::Wa(wa) => (wa.states.len(), 0),
        Automaton::Cra(cra) => (cra.states.len(), cra.registers.len()),
    };
    // An export of a CRA has a state for each pair of a state and a register.
    let rows = states.saturating_mul(registers + 1);
    let terms = rows.saturating_mul(alphabet.len() * (registers + 1));
    let is_plain = |letter: &Letter| match letter.tracks() {
        [name] if name.len() == 1 => name.bytes().all(|byte| byte.is_ascii_alphanumeric()),
        _ => letter.digits().is_some(),
    };
    let mut numbers = text.as_bytes().split(|byte| !byte.is_ascii_digit());
    field.is_none()
        && rows <= limits::BLOCK_STATES.get() / 2
        && terms <= limits::AFFINE_TERMS
        && alphabet.len() <= limits::LETTERS
        && alphabet.iter().all(is_plain)
        && numbers.all(|digits| digits.len() <= SHORT_NUMBER)
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::Unsettled(format!(
        "the result is not written, because `wa` could not read it back: {cause}"
    ))
}

fn read_block(text: &str, budget: &Budget) -> Result<Arc<Automaton>, Error> {
    let document = syntax::parse(text);
    if document.items.is_empty() {
        let causes = document.diagnostics.iter().map(|found| &*found.message);
        return Err(unreadable(causes.collect::<String>()));
    }
    let loader = FileLoader::new(Arc::new(NoFiles), None);
    let read = Evaluator::new(&document, &loader).automaton(0, budget);
    read.map_err(|failure| match failure.code {
        Code::Internal => Error::Internal(failure.message),
        _ => unreadable(failure.message),
    })
}

fn read_export(
    text: &str,
    format: Format,
    own: &Signature,
    budget: &Budget,
) -> Result<Arc<Automaton>, Error> {
    let options = ReadOptions {
        defined: &own.numeration,
        ..ReadOptions::default()
    };
    match formats::import(text, format, &options, budget) {
        Ok(imported) => Ok(Arc::new(imported.expect("this is no `.wa` text").automaton)),
        Err(ReadError::Invalid(located)) => Err(unreadable(located.message)),
        Err(stopped) => Err(stopped).or_error(),
    }
}

/// Walnut's automata leave out the words that are no numerals, so `only_numerals` ignores those.
fn is_same_series(
    own: &Wa,
    read: &Wa,
    only_numerals: bool,
    budget: &Budget,
) -> Result<bool, Error> {
    let names = |wa: &Wa| {
        Vec::from_iter(
            wa.signature
                .numeration
                .iter()
                .flatten()
                .map(ToString::to_string),
        )
    };
    if names(own) != names(read) {
        return Ok(false);
    }
    if (&own.signature.alphabet, &own.representation)
        == (&read.signature.alphabet, &read.representation)
    {
        return Ok(true);
    }
    let mut tracks = Vec::new();
    if only_numerals {
        tracks.extend(1..=own.signature.numeration.len());
    }
    let own = on_numerals(own, &tracks, budget).or_error()?;
    let read = on_numerals(read, &tracks, budget).or_error()?;
    Ok(automata::compare(&own, &read, budget).or_error()?.is_none())
}
