//! `wa formula`

use serde::Serialize;

use super::arguments::FormulaArgs;
use super::outcome::{CommandResult, Fallible};
use super::source::load;
use crate::automata::Order;
use crate::budget::Budget;
use crate::meaning::stated_order;

#[derive(Serialize)]
struct Json<'a> {
    polynomial: Vec<String>,
    from: usize,
    formula: &'a str,
}

pub fn run(arguments: &FormulaArgs, budget: &Budget) -> Fallible<CommandResult> {
    CommandResult::gather(|outcome| {
        let series = load(&arguments.input, outcome, budget)?;
        let found = series.formula(&arguments.pattern, budget)?;
        super::eval::note_digits(series, None, outcome);
        let shown = |numbers: &[crate::api::Number]| {
            numbers.iter().map(ToString::to_string).collect::<Vec<_>>()
        };
        if arguments.json {
            let json = Json {
                polynomial: shown(&found.polynomial),
                from: found.from,
                formula: &found.formula,
            };
            return Ok(outcome.list(&serde_json::to_string(&json).expect("every key is a string"))?);
        }
        let (name, from) = (crate::syntax::show_series(series.name()), found.from);
        let order = match stated_order(&series.automaton.signature().numeration) {
            Some(Order::Lsd) => ", least significant digit first",
            _ => "",
        };
        for line in [
            format!("a(k) = {name}({}){order}", arguments.pattern.trim()),
            format!("  values      {}, ...", shown(&found.first).join(", ")),
            format!("  recurrence  {} for k >= {from}", found.recurrence),
            format!("  polynomial  {}", found.factored),
            format!("  formula     a(k) = {} for k >= {from}", found.formula),
        ] {
            outcome.list(&line)?;
        }
        Ok(())
    })
}
