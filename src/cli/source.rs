//! From a file named on the command line to its automata.

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;

use super::arguments::{Choice, Input};
use super::keep;
use super::outcome::{Fallible, Outcome, Status};
use crate::automata::{Automaton, operations};
use crate::budget::Budget;
use crate::formats::{self, Decoded, FileLoader, Format, ReadError};
use crate::meaning::{Evaluator, Failure};
use crate::syntax::{self, Document};

/// A file, or standard input for `-`.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub path: Option<&'a Path>,
}

pub enum Contents {
    Document(Document),
    Imported(Named),
}

#[derive(Clone)]
pub struct Named {
    pub name: String,
    pub automaton: Arc<Automaton>,
}

/// The one automaton that `input` names.
pub fn load(input: &Input, budget: &Budget) -> Fallible<&'static Named> {
    let source = Source::new(&input.file);
    let contents = keep(source.parse(&source.decode()?.text, &input.choice, budget)?);
    let named = source.pick(contents, input.choice.name.as_deref(), budget)?;
    Ok(keep(source.count(named, &input.common.count, budget)?))
}

impl<'a> Source<'a> {
    pub fn new(argument: &'a Path) -> Self {
        Self {
            path: (argument != Path::new("-")).then_some(argument),
        }
    }

    /// How messages name it.
    pub fn label(self) -> String {
        self.path
            .map_or_else(|| "<stdin>".to_owned(), |path| path.display().to_string())
    }

    pub fn fault(self, error: ReadError) -> Outcome {
        Outcome::unreadable(&self.label(), error)
    }

    pub fn decode(self) -> Fallible<Decoded> {
        let decoded = self.path.map_or_else(
            || formats::read_stream(std::io::stdin().lock()),
            formats::read_file,
        );
        decoded.map_err(|error| self.fault(error))
    }

    pub fn format(self, text: &str, choice: &Choice) -> Fallible<Format> {
        choice
            .from
            .map_or_else(|| Format::detect(self.path, text), Ok)
            .map_err(|error| self.fault(error))
    }

    pub fn parse(self, text: &str, choice: &Choice, budget: &Budget) -> Fallible<Contents> {
        budget.announce(format!("reading {}", self.label()));
        let imported = formats::read(
            text,
            self.format(text, choice)?,
            choice.name.as_deref(),
            budget,
        );
        Ok(match imported.map_err(|error| self.fault(error))? {
            None => Contents::Document(syntax::parse(text)),
            Some(imported) => {
                let stem = self
                    .path
                    .and_then(Path::file_stem)
                    .map_or("series".into(), |stem| stem.to_string_lossy());
                let name = imported
                    .name
                    .unwrap_or_else(|| stem.replace(['.', '-', ' '], "_"));
                Contents::Imported(Named {
                    name,
                    automaton: Arc::new(imported.automaton),
                })
            }
        })
    }

    /// The automaton called `name`, or the only one.
    pub fn pick(self, contents: &Contents, name: Option<&str>, budget: &Budget) -> Fallible<Named> {
        let document = match contents {
            Contents::Document(document) => document,
            Contents::Imported(named) => return Ok(named.clone()),
        };
        let index = formats::pick(document, name).map_err(|error| self.fault(error))?;
        let loader = FileLoader::new(self.path);
        evaluate(
            &mut Evaluator::new(document, &loader),
            document,
            index,
            budget,
        )
        .map_err(|failure| self.failed(document, failure))
    }

    pub fn failed(self, document: &Document, failure: Failure) -> Outcome {
        let status = if failure.unsettled {
            Status::Unsettled
        } else {
            Status::BadInput
        };
        Outcome::diagnosing(
            status,
            &self.label(),
            &document.text,
            vec![failure.diagnostic],
        )
    }

    /// Sums over `tracks`.
    pub fn count(self, named: Named, tracks: &[NonZeroUsize], budget: &Budget) -> Fallible<Named> {
        if tracks.is_empty() {
            return Ok(named);
        }
        let tracks: Vec<usize> = tracks.iter().map(|track| track.get()).collect();
        let counted = operations::count(&named.automaton.to_wa(), &tracks, budget)
            .map_err(|error| self.fault(error.into()))?;
        Ok(Named {
            name: named.name,
            automaton: Arc::new(Automaton::Wa(counted)),
        })
    }
}

pub fn evaluate(
    evaluator: &mut Evaluator,
    document: &Document,
    index: usize,
    budget: &Budget,
) -> Result<Named, Failure> {
    let automaton = evaluator.automaton(index, budget)?;
    Ok(Named {
        name: document.name(index).unwrap_or_default().into_owned(),
        automaton,
    })
}
