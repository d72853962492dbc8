//! `wa equiv`

use super::arguments::{ChoiceArgs, EquivArgs};
use super::keep;
use super::outcome::{CommandResult, Fallible, Status};
use super::output::{before_certificate, check_outputs};
use super::source::InputFile;
use crate::api::{Comparison, Input, Place, Series};
use crate::budget::Budget;
use crate::syntax::show_name;

pub fn run(arguments: &EquivArgs, budget: &Budget) -> Fallible<CommandResult> {
    if arguments.name.len() > 2 || arguments.from.len() > 2 {
        return Err(CommandResult::bad_input(
            "give `--name` or `--from` once for both files, or once for each",
        ));
    }
    let certificate = arguments.proof.certificate.as_deref();
    check_outputs([None, certificate], &[&arguments.left, &arguments.right])?;
    let sources = [
        InputFile::new(&arguments.left),
        InputFile::new(&arguments.right),
    ];
    CommandResult::gather(|outcome| {
        let [left, right] = load(arguments, sources, outcome, budget)?;
        let comparing = before_certificate(certificate, budget);
        let comparison = match arguments.sequences {
            true => left.compare_sequences(right, comparing)?,
            false => left.compare(right, comparing)?,
        };
        let label = |source: InputFile, series: &Series| match arguments.name.is_empty() {
            true => source.label(),
            false => format!("{} in {}", show_name(series.name()), source.label()),
        };
        outcome.add(verdict(
            &comparison,
            [label(sources[0], left), label(sources[1], right)],
        ));
        outcome.certify(certificate, || {
            left.certify_comparison(right, &comparison, arguments.sequences, budget)
        });
        Ok(())
    })
}

/// Reads both series. A single `--name`, `--count` or `--numeration` applies to whichever file
/// needs it.
fn load(
    arguments: &EquivArgs,
    sources: [InputFile; 2],
    outcome: &mut CommandResult,
    budget: &Budget,
) -> Fallible<[&'static Series; 2]> {
    let first = sources[0].input(&ChoiceArgs::default(), &arguments.common)?;
    // Standard input can be read only once.
    let second = match arguments.left == arguments.right {
        true => first.clone(),
        false => sources[1].input(&ChoiceArgs::default(), &arguments.common)?,
    };
    let (count, numeration) = (first.count.clone(), first.numeration.clone());
    let plain = |side: usize, mut input: Input| {
        input.format = arguments.from.get(side).or(arguments.from.first()).copied();
        (input.count, input.numeration) = (Vec::new(), Vec::new());
        let unnamed = (arguments.name.len() == 1)
            .then(|| input.read(budget).ok())
            .flatten();
        if unnamed.is_none() {
            input.name = arguments.name.get(side).or(arguments.name.first()).cloned();
        }
        let series = unnamed.map_or_else(|| input.read(budget), Ok);
        series
            .map(|series| (input, series))
            .map_err(|located| sources[side].unreadable(located))
    };
    let read = [plain(0, first)?, plain(1, second)?];

    let both_have_systems = read.iter().all(|(_, series)| series.has_system());
    let most_tracks = read[0].1.tracks().max(read[1].1.tracks());
    let mut finish = |side: usize, (mut input, mut series): (Input, Series)| {
        // The file with fewer tracks is taken to be the result of the count.
        if series.tracks() == most_tracks {
            input.count.clone_from(&count);
        }
        if !numeration.is_empty() && (both_have_systems || !series.has_system()) {
            // The system decides how Walnut's loop is read, so the file is read again.
            input.numeration = numeration.clone();
            return sources[side].series(keep(input), outcome, budget);
        }
        if !input.count.is_empty() {
            series = series
                .count(&input.count, budget)
                .map_err(|error| sources[side].unreadable(error))?;
        }
        outcome.add(sources[side].telling(series.warnings()));
        Ok(&*keep(series))
    };
    let [left, right] = read;
    Ok([finish(0, left)?, finish(1, right)?])
}

fn verdict(comparison: &Comparison, [first, second]: [String; 2]) -> CommandResult {
    let mut outcome = CommandResult::printing("equal\n");
    if let Some(difference) = &comparison.difference {
        let (place, left, right) = (&difference.place, &difference.left, &difference.right);
        let preposition = if matches!(place, Place::Word(..)) {
            "on"
        } else {
            "at"
        };
        let mut text =
            format!("not equal {preposition} {place}\n  {first}: {left}\n  {second}: {right}\n");
        if comparison.only_as_words {
            text += "The sequences are equal, though: they agree at every number, which `--sequences` compares.\n";
        }
        outcome = CommandResult::printing(text).with_status(Status::No);
    }
    comparison
        .warnings
        .iter()
        .for_each(|warning| outcome.add(CommandResult::warning(warning)));
    outcome
}
