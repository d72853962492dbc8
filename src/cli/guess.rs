//! `wa guess`

use super::arguments::GuessArgs;
use super::outcome::{CommandResult, Fallible};
use super::output::{check_folder, check_outputs};
use super::source::{InputFile, systems};
use crate::api::Error;
use crate::budget::Budget;

pub fn run(arguments: &GuessArgs, budget: &Budget) -> Fallible<CommandResult> {
    let output = arguments.output.as_deref();
    check_outputs([output, None], &[&arguments.file])?;
    let source = InputFile::new(&arguments.file);
    let mut input = source.bare_input()?;
    input.numeration = systems(std::slice::from_ref(&arguments.numeration))?;
    input.name.clone_from(&arguments.name);
    input.terms.offset = arguments.offset;
    input.terms.column.clone_from(&arguments.column);
    let conjecture = input
        .conjecture(budget)
        .map_err(|located| match &located.error {
            Error::Unsettled(reason) => {
                CommandResult::failing(&located.error, format!("no conjecture: {reason}"))
            }
            _ => source.unreadable(located),
        })?;
    let mut outcome = source.telling(conjecture.series.warnings());
    outcome.add(check_folder(output, &conjecture.series, budget)?);
    outcome.deliver(output, conjecture.to_string());
    Ok(outcome)
}
