//! `wa eval`

use num_bigint::BigInt;

use super::arguments::EvalArgs;
use super::indices::{Base, Indices};
use super::keep;
use super::outcome::{CommandResult, Fallible};
use super::source::InputFile;
use crate::api::{Error, Series};
use crate::automata::{Numeration, Order, System};
use crate::budget::Budget;
use crate::meaning::{Loader, namesake, stated_order};
use crate::syntax::{quote, show_systems};

const DEFAULT_FIRST: usize = 16;

pub fn run(arguments: &EvalArgs, budget: &Budget) -> Fallible<CommandResult> {
    let reading = &arguments.input;
    let source = InputFile::new(&reading.file);
    let input = keep(source.input(&reading.choice, &reading.common)?);
    input.fallback = arguments
        .base
        .as_ref()
        .map(|base| base.or_order(Order::Msd));
    CommandResult::gather(|outcome| {
        let mut series = source.series(input, outcome, budget)?;
        budget.announce("evaluating".into());
        let first = arguments.first.unwrap_or(DEFAULT_FIRST);
        let mut indices = arguments.at.clone();
        if let Some(base) = &arguments.base {
            series = keep(in_base(series, base, &input.loader(), outcome, budget)?);
            for text in &arguments.words {
                indices.push(text.parse().map_err(CommandResult::bad_input)?);
            }
            if indices.is_empty() {
                indices.push(Indices::below(first));
            }
        } else if !indices.is_empty() && !arguments.words.is_empty() {
            return Err(CommandResult::bad_input(
                "give words or `--at`, and repeat `--at` for each number",
            ));
        }
        match (&indices[..], &arguments.words[..]) {
            ([], []) => {
                for entry in series.words(budget).take(first) {
                    let (word, value) = entry?;
                    outcome.list(&format!("{word}\t{value}"))?;
                }
            }
            ([], words) => by_word(series, words, outcome, budget)?,
            _ => return by_number(series, &indices, arguments.base.is_some(), outcome, budget),
        }
        let mut words = arguments.words.iter();
        let as_number =
            words.find(|word| !word.starts_with('0') && word.parse::<Indices>().is_ok());
        note_digits(series, as_number.map(String::as_str), outcome);
        Ok(())
    })
}

/// Says that a sequence's digits were read as words, since its user may have meant numbers.
/// `number` is an argument that could be read as one.
pub fn note_digits(series: &Series, number: Option<&str>, outcome: &mut CommandResult) {
    if !series.has_system() {
        return;
    }
    let signature = series.automaton.signature();
    let (systems, example) = (show_systems(signature).join(", "), number.unwrap_or("N"));
    outcome.add(CommandResult::note(&format!(
        "these digits are a word in {systems}, not a number; for a number, use `wa eval --at {example}`"
    )));
}

fn by_word(
    series: &Series,
    words: &[String],
    outcome: &mut CommandResult,
    budget: &Budget,
) -> Fallible<()> {
    for text in words {
        let value = series.evaluate(text, budget).map_err(|error| {
            let Error::Invalid(mut cause) = error else {
                return error;
            };
            if series.has_system() && text.parse::<Indices>().is_ok() {
                cause += &format!("; for the number, write `--at {text}`");
            }
            Error::Invalid(format!("in the word {}: {cause}", quote(text)))
        })?;
        outcome.list(&value.to_string())?;
    }
    Ok(())
}

/// The series as `--base` reads it, under a line that says how.
fn in_base(
    series: &Series,
    base: &Base,
    loader: &dyn Loader,
    outcome: &mut CommandResult,
    budget: &Budget,
) -> Fallible<Series> {
    let own_order = stated_order(&series.automaton.signature().numeration);
    let numeration = base.or_order(own_order.unwrap_or(Order::Msd));
    let numeration = namesake(&numeration, loader, budget)?;
    let mut rebased = series.in_systems(&[Some(numeration.clone())])?;
    rebased.define_systems(loader, budget);
    for warning in rebased.warnings()[series.warnings().len()..]
        .iter()
        .filter(|_| own_order.is_some())
    {
        outcome.add(CommandResult::warning(&format!(
            "`--base` differs from the file's numeration: {warning}"
        )));
    }
    let Numeration { order, system } = numeration;
    let zero = match system.writes_zero() {
        true => "the digit 0",
        false => "the empty word",
    };
    let system = match system {
        System::Base(base) => format!("base {base}"),
        System::Negative(base) => format!("base -{base}"),
        System::Fibonacci => "the Fibonacci system".into(),
        System::Tribonacci => "the Tribonacci system".into(),
        System::Pell => "the Pell system".into(),
        System::Custom { name, .. } => format!("the custom system {name}"),
    };
    let end = if order == Order::Lsd { "least" } else { "most" };
    outcome.list(&format!(
        "# n in {system}, {end} significant digit first; 0 is {zero}"
    ))?;
    Ok(rebased)
}

/// With `--base` the system is the user's guess, so a digit that the series lacks is an error.
fn by_number(
    series: &Series,
    indices: &[Indices],
    needs_digits: bool,
    outcome: &mut CommandResult,
    budget: &Budget,
) -> Fallible<()> {
    let tracks = series.tracks().max(1);
    if indices.iter().any(|indices| indices.tracks() != tracks) {
        let example = vec!["5"; tracks].join(",");
        return Err(CommandResult::bad_input(format!(
            "expected {tracks} number(s) at a time, one for each track, as in `{example}`"
        )));
    }
    let listed = series.for_each_term(
        indices.iter().flat_map(Indices::iter),
        budget,
        |numbers, value| {
            let shown: Vec<_> = numbers.iter().map(BigInt::to_string).collect();
            if needs_digits
                && value.0.is_zero()
                && let Some(letter) = series.lacking_letter(numbers, budget)?
            {
                let number = quote(&shown.join(","));
                return Err(Error::Invalid(format!(
                    "{number} needs the letter {letter}, and the alphabet lacks it"
                )));
            }
            outcome.list(&format!("{}\t{value}", shown.join(",")))
        },
    );
    Ok(listed?)
}
