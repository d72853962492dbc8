//! The value of a word or at a number, and the registers after each letter.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::cached_analysis::CachedSeries;
use super::conversion::{linear_cra, minimal_size};
use super::file::File;
use super::limits;
use crate::api::{Series, whole_number};
use crate::automata::{Automaton, Cra, Wa, Word};
use crate::budget::Budget;
use crate::invariants::Class;
use crate::sequences::numeral;
use crate::syntax::{parse_word, quote, show_letter};

const RUN_BUDGET: Duration = Duration::from_secs(1);

/// What to evaluate, as the user typed it.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    Word(String),
    /// One number for each track, with commas between them.
    At(String),
}

#[derive(Serialize)]
pub struct Evaluation {
    pub name: String,
    pub value: String,
    /// The kind of the preview's graph that the steps run in.
    pub graph: &'static str,
    pub registers: Vec<String>,
    /// Empty if no CRA is known.
    pub steps: Vec<RunStep>,
}

/// Where a CRA stands after a letter.
#[derive(Serialize)]
pub struct RunStep {
    /// `None` at the start.
    pub letter: Option<String>,
    pub state: String,
    pub values: Vec<String>,
}

pub fn evaluate(
    file: &File,
    item: usize,
    question: &Question,
    budget: &Budget,
) -> Result<Evaluation, String> {
    let series = file.series(item, budget)?;
    let (value, word) = match question {
        Question::Word(word) => of_word(&series.model.automaton, word, budget)?,
        Question::At(numbers) => {
            let named = file.named(item, &series, budget);
            at_numbers(&named, series.model.wa(), numbers, budget)?
        }
    };
    let run = word.and_then(|word| {
        let budget = budget.at_most(RUN_BUDGET);
        let own = series.model.cra().cloned();
        let cra = own.or_else(|| minimal_cra(&series, &budget))?;
        Some((steps(&cra, &word, &budget)?, cra.registers))
    });
    let (steps, registers) = run.unwrap_or_default();
    let graph = if series.model.cra().is_some() {
        "source"
    } else {
        "cra"
    };
    Ok(Evaluation {
        name: file.name(item),
        value,
        graph,
        registers,
        steps,
    })
}

/// A value, and the word to run if there is one.
type ValueAndWord = (String, Option<Word>);

fn of_word(automaton: &Automaton, typed: &str, budget: &Budget) -> Result<ValueAndWord, String> {
    let word = parse_word(typed, &automaton.signature().alphabet)?;
    if word.len() > limits::WORD_LETTERS {
        return Err(format!(
            "The editor takes words of at most {} letters. `wa eval` takes longer ones.",
            limits::WORD_LETTERS
        ));
    }
    match automaton.eval(&word, budget) {
        Ok(value) => Ok((value.to_string(), Some(word))),
        Err(stop) => Err(format!("The value is not known: {stop}.")),
    }
}

/// There is no word for a negative number, or for one with a digit that the series lacks.
fn at_numbers(
    series: &Series,
    wa: &Wa,
    typed: &str,
    budget: &Budget,
) -> Result<ValueAndWord, String> {
    if !series.has_system() {
        let name = quote(series.name());
        return Err(format!(
            "{name} has no numeration system. State one: `numeration msd_2` in a block, or `as msd_2` after a definition."
        ));
    }
    let numbers = typed.split(',').map(|number| whole_number(number.trim()));
    let numbers = numbers.collect::<Result<Vec<_>, _>>()?;
    let value = series
        .at(&numbers, budget)
        .map_err(|error| error.to_string())?;
    let letters = numeral(wa, &numbers, budget).ok().flatten();
    let index = |letter| series.alphabet().iter().position(|known| *known == letter);
    let short = letters.filter(|letters| letters.len() <= limits::WORD_LETTERS);
    let word = short.and_then(|letters| letters.into_iter().map(index).collect());
    Ok((value.to_string(), word))
}

/// The CRA that the action "Convert to minimal CRA" inserts.
fn minimal_cra(series: &CachedSeries, budget: &Budget) -> Option<Cra> {
    series.analysis.start(budget).ok()?;
    let analysis = series.analysis.explored(budget)?;
    let size = minimal_size(&analysis, Class::Linear)?;
    match linear_cra(analysis, &series.model, size, budget).ok()? {
        Automaton::Cra(cra) => Some(cra),
        Automaton::Wa(_) => None,
    }
}

fn steps(cra: &Cra, word: &[usize], budget: &Budget) -> Option<Vec<RunStep>> {
    if word.len() * cra.registers.len() > limits::RUN_VALUES {
        return None;
    }
    let run = cra.run(word, budget).ok()?;
    let bits: u64 = run
        .iter()
        .flat_map(|(_, values)| values)
        .map(|value| value.bits())
        .sum();
    let letters = word
        .iter()
        .map(|&letter| Some(show_letter(&cra.signature.alphabet[letter])));
    let steps = std::iter::once(None)
        .chain(letters)
        .zip(run)
        .map(|(letter, (state, values))| RunStep {
            letter,
            state: cra.states[state].clone(),
            values: values.iter().map(ToString::to_string).collect(),
        });
    (bits <= limits::RUN_BITS).then(|| steps.collect())
}
