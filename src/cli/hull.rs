//! `wa hull`

use super::arguments::HullArgs;
use super::keep;
use super::outcome::{CommandResult, Fallible};
use super::source::load;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::invariants::Class;
use crate::syntax::show_name;

pub fn run(arguments: &HullArgs, budget: &Budget) -> Fallible<CommandResult> {
    CommandResult::gather(|outcome| {
        let series = load(&arguments.input, outcome, budget)?;
        let class = if arguments.affine {
            Class::Affine
        } else {
            Class::Linear
        };
        let name = show_name(series.name());
        let (hull, title) = keep(match arguments.length {
            Some(length) => (
                keep(series.analysis(budget)?).invariant(class, length.get(), budget)?,
                format!(
                    "{class} invariant of {name}, stronger than all of length at most {length}"
                ),
            ),
            None if arguments.as_written => (
                series.hull_as_written(class, budget)?,
                format!("{class} hull of {name} as written"),
            ),
            None => (
                keep(series.analysis(budget)?).hull(class, budget)?,
                format!("{class} hull of {name}"),
            ),
        });
        let coordinates: Vec<_> = hull
            .coordinates()
            .iter()
            .map(|state| show_name(state))
            .collect();
        outcome.list(&format!(
            "# {title}: dimension {}, length {}",
            hull.dimension(),
            hull.length()
        ))?;
        let meaning = match &*series.automaton {
            _ if !arguments.as_written => "the states of the minimal WA",
            Automaton::Wa(_) => "the states",
            Automaton::Cra(_) => "the registers",
        };
        outcome.list(&format!(
            "# coordinates, {meaning}: {}",
            coordinates.join(", ")
        ))?;
        let components: Box<dyn Iterator<Item = String>> = match arguments.equations {
            true => Box::new(hull.equations()),
            false => Box::new(hull.bases()),
        };
        for component in components {
            budget.check()?;
            outcome.list(&component)?;
        }
        Ok(())
    })
}
