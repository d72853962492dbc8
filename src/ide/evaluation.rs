//! The value of a word or at a number, and the registers after each letter.

use std::time::Duration;

use serde::Serialize;

use super::conversion::{linear_cra, minimal_size};
use super::file::File;
use super::study::Studied;
use crate::api::{Series, whole_number};
use crate::automata::{Automaton, Cra, Wa, Word};
use crate::budget::Budget;
use crate::invariants::Class;
use crate::sequences::numeral;
use crate::syntax::{parse_word, quote, show_letter};

const MAX_LETTERS: usize = 10_000;
/// A run is left out when its numbers would take more than a few megabytes of text.
const MAX_RUN_BITS: u64 = 1 << 24;
const MAX_RUN_VALUES: usize = 1 << 18;
const RUN_BUDGET: Duration = Duration::from_secs(1);

/// What to evaluate, as the user typed it.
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
type Answer = (String, Option<Word>);

fn of_word(automaton: &Automaton, typed: &str, budget: &Budget) -> Result<Answer, String> {
    let word = parse_word(typed, &automaton.signature().alphabet)?;
    if word.len() > MAX_LETTERS {
        return Err(format!(
            "The editor takes words of at most {MAX_LETTERS} letters. `wa eval` takes longer ones."
        ));
    }
    match automaton.eval(&word, budget) {
        Ok(value) => Ok((value.to_string(), Some(word))),
        Err(stop) => Err(format!("The value is not known: {stop}.")),
    }
}

/// There is no word for a negative number, or for one with a digit that the series lacks.
fn at_numbers(series: &Series, wa: &Wa, typed: &str, budget: &Budget) -> Result<Answer, String> {
    if wa.signature.numeration.iter().all(Option::is_none) {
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
    let place = |letter| series.alphabet().iter().position(|known| *known == letter);
    let short = letters.filter(|letters| letters.len() <= MAX_LETTERS);
    let word = short.and_then(|letters| letters.into_iter().map(place).collect());
    Ok((value.to_string(), word))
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
    use crate::ide::fixture::{DIGITS, EVEN_POWERS, WASTEFUL, at_cursor};

    fn run(source: &str, word: &str) -> String {
        ask(source, Question::Word(word.into()))
    }

    fn ask(source: &str, question: Question) -> String {
        let (file, offset) = at_cursor(source);
        let item = file.choose(None, Some(offset)).unwrap();
        match evaluate(&file, item, &question, &Budget::unlimited()) {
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

    #[test]
    fn a_number_runs_as_its_numeral() {
        let at = |text: &str, typed: &str| ask(&format!("|{text}"), Question::At(typed.into()));
        expect![[r#"{"name":"digits","value":"2","graph":"source","registers":["X"],"steps":[{"letter":null,"state":"q","values":["0"]},{"letter":"0","state":"q","values":["1"]},{"letter":"1","state":"q","values":["2"]}]}"#]].assert_eq(&at(DIGITS, "2^2 - 2"));
        expect![[r#"{"name":"digits","value":"0","graph":"source","registers":[],"steps":[]}"#]]
            .assert_eq(&at(DIGITS, "-1"));
        expect!["the series takes 1 number, and is given 2"].assert_eq(&at(DIGITS, "1, 2"));
        expect!["`1/2` is not a whole number such as 12 or 2^10-1"].assert_eq(&at(DIGITS, "1/2"));
        expect!["`even_powers` has no numeration system. State one: `numeration msd_2` in a block, or `as msd_2` after a definition."].assert_eq(&at(EVEN_POWERS, "2"));
    }
}
