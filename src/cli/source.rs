//! From a file named on the command line to its series.

use std::path::Path;
use std::sync::Arc;

use super::arguments::{ChoiceArgs, CommonArgs, InputArgs};
use super::keep;
use super::outcome::{CommandResult, Fallible, Status};
use crate::api::{self, Error, Input, LocatedError, Message, Series};
use crate::budget::Budget;
use crate::formats::{self, Decoded, Disk};

/// A file, or standard input for `-`.
#[derive(Clone, Copy)]
pub struct InputFile<'a> {
    pub path: Option<&'a Path>,
}

/// The one series that the arguments name. Its warnings go to `outcome`.
pub fn load(
    reading: &InputArgs,
    outcome: &mut CommandResult,
    budget: &Budget,
) -> Fallible<&'static Series> {
    let source = InputFile::new(&reading.file);
    let input = keep(source.input(&reading.choice, &reading.common)?);
    source.series(input, outcome, budget)
}

impl<'a> InputFile<'a> {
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

    /// Shows messages about it, and leaves the status alone.
    pub fn telling(self, messages: &[Message]) -> CommandResult {
        let (label, mut outcome) = (self.label(), CommandResult::default());
        for message in messages {
            outcome.add(CommandResult::telling(&label, message));
        }
        outcome
    }

    pub fn unreadable(self, located: impl Into<LocatedError>) -> CommandResult {
        let LocatedError { error, message } = located.into();
        match (&error, &message.excerpt) {
            (Error::Unsettled(cause), None) => {
                CommandResult::failing(&error, format!("{} was not read: {cause}", self.label()))
            }
            _ => self.telling(&[*message]).with_status(Status::of(&error)),
        }
    }

    pub fn decode(self) -> Fallible<Decoded> {
        let decoded = match self.path {
            Some(path) => formats::read_text(&Disk, path),
            None => formats::read_stream(std::io::stdin().lock()),
        };
        decoded.map_err(|error| self.unreadable(error))
    }

    /// The text, with none of the reading flags applied.
    pub fn bare_input(self) -> Fallible<Input> {
        Ok(Input::from_text(self.decode()?.text).with_files(Arc::new(Disk), self.path))
    }

    pub fn input(self, choice: &ChoiceArgs, common: &CommonArgs) -> Fallible<Input> {
        let mut input = self.bare_input()?;
        (input.format, input.name) = (choice.from, choice.name.clone());
        input.count = common.count.iter().map(|track| track.get()).collect();
        input.numeration = systems(&common.numeration)?;
        Ok(input)
    }

    pub fn series(
        self,
        input: &Input,
        outcome: &mut CommandResult,
        budget: &Budget,
    ) -> Fallible<&'static Series> {
        budget.announce(format!("reading {}", self.label()));
        let series = keep(
            input
                .read(budget)
                .map_err(|located| self.unreadable(located))?,
        );
        outcome.add(self.telling(series.warnings()));
        Ok(series)
    }
}

/// An argument may list several, with commas or spaces between them. A set has commas of its own.
pub fn systems(arguments: &[String]) -> Fallible<Vec<Option<crate::automata::Numeration>>> {
    let names = arguments.iter().flat_map(|argument| {
        let is_set = argument.contains('{');
        argument.split(move |c: char| !is_set && (c == ',' || c.is_whitespace()))
    });
    let names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
    api::read_systems(&names)
        .map_err(|error| CommandResult::bad_input(format!("in `--numeration`: {error}")))
}
