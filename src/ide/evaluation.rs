//! The value of a word, and the registers after each of its letters.

use std::time::Duration;

use serde::Serialize;

use super::conversion::{linear_cra, minimal_size};
use super::file::File;
use super::study::Studied;
use crate::automata::{Automaton, Cra};
use crate::budget::Budget;
use crate::invariants::Class;
use crate::syntax::{parse_word, show_letter};

const MAX_LETTERS: usize = 10_000;
/// A run is left out when its numbers would take more than a few megabytes of text.
const MAX_RUN_BITS: u64 = 1 << 24;
const MAX_RUN_VALUES: usize = 1 << 18;
const RUN_BUDGET: Duration = Duration::from_secs(1);

#[derive(Serialize)]
pub struct Evaluation {
    pub name: String,
    pub value: String,
    /// The kind of the preview's graph that the steps run in.
    pub graph: &'static str,
    pub registers: Vec<String>,
    /// Empty if no CRA is known.
    pub steps: Vec<Configuration>,
}

/// Where a CRA stands after a letter.
#[derive(Serialize)]
pub struct Configuration {
    /// `None` at the start.
    pub letter: Option<String>,
    pub state: String,
    pub values: Vec<String>,
}

pub fn evaluate(
    file: &File,
    item: usize,
    word: &str,
    budget: &Budget,
) -> Result<Evaluation, String> {
    let series = file.series(item, budget)?;
    let automaton = &series.model.automaton;
    let word = parse_word(word, &automaton.signature().alphabet)?;
    if word.len() > MAX_LETTERS {
        return Err(format!(
            "The editor takes words of at most {MAX_LETTERS} letters. `wa eval` takes longer ones."
        ));
    }
    let value = automaton
        .eval(&word, budget)
        .map_err(|stop| format!("The value is not known: {stop}."))?;
    let budget = budget.at_most(RUN_BUDGET);
    let cra = series
        .model
        .cra()
        .cloned()
        .or_else(|| minimal_cra(&series, &budget));
    let run = cra.and_then(|cra| Some((steps(&cra, &word, &budget)?, cra.registers)));
    let (steps, registers) = run.unwrap_or_default();
    let graph = if series.model.cra().is_some() {
        "source"
    } else {
        "cra"
    };
    Ok(Evaluation {
        name: file.name(item),
        value: value.to_string(),
        graph,
        registers,
        steps,
    })
}

/// The CRA that the action "Convert to minimal CRA" inserts.
fn minimal_cra(series: &Studied, budget: &Budget) -> Option<Cra> {
    series.study.start(budget).ok()?;
    let analysis = series.study.explored(budget)?;
    let size = minimal_size(&analysis, Class::Linear)?;
    match linear_cra(analysis, &series.model, size, budget).ok()? {
        Automaton::Cra(cra) => Some(cra),
        Automaton::Wa(_) => None,
    }
}

fn steps(cra: &Cra, word: &[usize], budget: &Budget) -> Option<Vec<Configuration>> {
    if word.len() * cra.registers.len() > MAX_RUN_VALUES {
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
        .map(|(letter, (state, values))| Configuration {
            letter,
            state: cra.states[state].clone(),
            values: values.iter().map(ToString::to_string).collect(),
        });
    (bits <= MAX_RUN_BITS).then(|| steps.collect())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{EVEN_POWERS, WASTEFUL, at_cursor};

    fn run(source: &str, word: &str) -> String {
        let (file, offset) = at_cursor(source);
        let item = file.choose(None, Some(offset)).unwrap();
        match evaluate(&file, item, word, &Budget::unlimited()) {
            Ok(evaluation) => serde_json::to_string(&evaluation).unwrap(),
            Err(refusal) => refusal,
        }
    }

    #[test]
    fn a_cra_runs_itself_and_a_wa_its_minimal_cra() {
        expect![[r#"{"name":"wasteful","value":"4","graph":"source","registers":["X","Y"],"steps":[{"letter":null,"state":"only","values":["1","1"]},{"letter":"a","state":"only","values":["2","2"]}]}"#]].assert_eq(&run(&format!("{EVEN_POWERS}|{WASTEFUL}"), "a"));
        expect![[r#"{"name":"even_powers","value":"4","graph":"cra","registers":["X"],"steps":[{"letter":null,"state":"q0","values":["1"]},{"letter":"a","state":"q1","values":["1"]},{"letter":"a","state":"q0","values":["4"]}]}"#]].assert_eq(&run(&format!("|{EVEN_POWERS}{WASTEFUL}"), "aa"));
        expect!["The editor takes words of at most 10000 letters. `wa eval` takes longer ones."]
            .assert_eq(&run(&format!("|{EVEN_POWERS}"), "a^10001"));
    }
}
