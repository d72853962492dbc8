//! `wa hull`

use super::arguments::Hull;
use super::keep;
use super::outcome::{Fallible, Outcome, Status};
use super::source::load;
use crate::budget::{Budget, Stop};
use crate::invariants::{Analysis, Class, Goal};
use crate::report::{self, Style};
use crate::syntax::show_name;

pub fn run(arguments: &Hull, budget: &Budget) -> Fallible<Outcome> {
    let named = load(&arguments.input, budget)?;
    let wa = named.automaton.to_wa();
    let analysis = keep(Analysis::of(&named.automaton, &wa, budget)?);
    let (class, kind) = if arguments.affine {
        (Class::Affine, "affine")
    } else {
        (Class::Linear, "linear")
    };
    let name = show_name(&named.name);
    let (invariant, title) = match arguments.length {
        Some(length) => (
            &*keep(analysis.short_invariant(class, length.get(), budget)?),
            format!("{kind} invariant of {name}, stronger than all of length at most {length}"),
        ),
        None => {
            analysis.settle(Goal::Hull(class), budget);
            let hull = analysis.hull(class).ok_or_else(|| {
                let report = analysis.report();
                let bounds = if arguments.affine {
                    report.affine.registers
                } else {
                    report.linear.registers
                };
                let cause = analysis.stop().unwrap_or(&Stop::Timeout);
                let known = format!("Its dimension is {bounds}");
                Outcome::error(
                    Status::Unsettled,
                    format!("the {kind} hull is not settled: {cause}. {known}"),
                )
            })?;
            (hull, format!("{kind} hull of {name}"))
        }
    };

    let coordinates = analysis.coordinates(&wa);
    let shown: Vec<_> = coordinates.iter().map(|state| show_name(state)).collect();
    let mut outcome = Outcome::default();
    outcome.list(&format!(
        "# {title}: dimension {}, length {}",
        invariant.dimension,
        invariant.length()
    ))?;
    outcome.list(&format!(
        "# coordinates, the states of the minimal WA: {}",
        shown.join(", ")
    ))?;
    let style = if arguments.equations {
        Style::Equations
    } else {
        Style::Bases
    };
    for component in report::components(invariant, &coordinates, style) {
        budget.check()?;
        outcome.list(&component)?;
    }
    Ok(outcome)
}
