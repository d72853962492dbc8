//! `wa convert` and `wa minimize`

use super::arguments::{ConvertArgs, InputArgs, OutputArgs};
use super::keep;
use super::outcome::{CommandResult, Fallible};
use super::output::{before_certificate, check_folder, check_outputs};
use super::source::load;
use crate::api::{Series, Target};
use crate::automata::Letter;
use crate::budget::Budget;

pub fn run(arguments: &ConvertArgs, budget: &Budget) -> Fallible<CommandResult> {
    let target = Target::new(&arguments.to, arguments.of.as_deref())?;
    let target = target.within(arguments.states, arguments.registers)?;
    write(target, &arguments.input, &arguments.destination, budget)
}

pub fn write(
    target: Target,
    reading: &InputArgs,
    destination: &OutputArgs,
    budget: &Budget,
) -> Fallible<CommandResult> {
    let (output, certificate) = (
        destination.output.as_deref(),
        destination.proof.certificate.as_deref(),
    );
    check_outputs([output, certificate], &[&reading.file])?;
    CommandResult::gather(|outcome| {
        let series =
            with_stated_digits(load(reading, outcome, budget)?, &reading.common.numeration)?;
        if target.is_readable() {
            outcome.add(check_folder(output, &series, budget)?);
        }
        let written = keep(series.write(target, before_certificate(certificate, budget))?);
        written
            .warnings
            .iter()
            .for_each(|warning| outcome.add(CommandResult::warning(warning)));
        outcome.deliver(output, std::mem::take(&mut written.text));
        outcome.certify(certificate, || written.converted.certificate(budget));
        Ok(())
    })
}

/// A set such as `{0,1,2}` in `--numeration` lists a track's digits, which may be more than the
/// series uses. One more letter for each of those brings it into Walnut's header.
fn with_stated_digits(series: &Series, tokens: &[String]) -> Fallible<Series> {
    let mut letters = Vec::new();
    for track in 0..series.tracks() {
        let set = tokens
            .get(track)
            .or(tokens.first())
            .and_then(|token| token.trim().strip_prefix('{')?.strip_suffix('}'));
        let (Some(set), Some(first)) = (set, series.alphabet().first()) else {
            continue;
        };
        let digits: Vec<String> = set
            .split(',')
            .filter_map(|digit| digit.trim().parse::<i64>().ok())
            .map(|digit| digit.to_string())
            .collect();
        let used: Vec<&String> = series
            .alphabet()
            .iter()
            .map(|letter| &letter.tracks()[track])
            .collect();
        if let Some(foreign) = used.iter().find(|name| !digits.contains(name)) {
            return Err(CommandResult::bad_input(format!(
                "{foreign} is not a digit of `{{{set}}}`"
            )));
        }
        for digit in digits.into_iter().filter(|digit| !used.contains(&digit)) {
            let mut tracks = first.tracks().to_vec();
            tracks[track] = digit;
            letters.push(Letter::from_tracks(tracks));
        }
    }
    Ok(series.with_letters(letters))
}
