//! What a preview draws: an automaton, its minimal WA, its minimal CRA and the trade-offs.

use std::collections::HashMap;

use super::File;
use super::conversion::{build_cra, minimal_size};
use super::navigation::state_spans;
use super::summary::headline;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::formats::dot;
use crate::invariants::{Analysis, Class, Front, counted};
use crate::report;
use crate::syntax::{Span, show_letter};

/// Past these, Graphviz takes seconds and draws a tangle.
const MAX_STATES: usize = 150;
const MAX_TRANSITIONS: usize = 600;

pub struct Preview {
    pub summary: String,
    pub alphabet: Vec<String>,
    pub graphs: [Graph; 3],
    /// Linear, then affine.
    pub fronts: [Front; 2],
}

pub struct Graph {
    pub kind: &'static str,
    pub title: String,
    /// Or why there is no drawing.
    pub dot: Result<String, String>,
    pub states: Vec<State>,
}

pub struct State {
    /// The `id` of its node in the drawing.
    pub id: String,
    pub name: String,
    pub span: Option<Span>,
}

pub fn preview(file: &File, item: usize, budget: &Budget) -> Result<Preview, String> {
    let series = file.series(item, budget)?;
    let (model, name) = (&series.model, file.name(item));
    let started = series.study.start(&budget.share(3)).ok();
    let analysis = started
        .and_then(|_| series.study.explored(budget))
        .ok_or_else(|| series.study.obstacle());

    let spans: HashMap<_, _> = state_spans(&file.document, item).into_iter().collect();
    let no_spans = HashMap::new();
    // The states of a minimal WA keep the names of the source's states, unless that is a CRA.
    let surviving = if model.cra().is_some() {
        &no_spans
    } else {
        &spans
    };
    let minimal = analysis
        .clone()
        .map(|analysis| Automaton::Wa(analysis.minimal_wa(model.wa())));
    let cra = analysis.clone().and_then(|mut analysis| {
        let size = minimal_size(&analysis, Class::Linear)
            .ok_or("The fewest registers are not settled.")?;
        fits(size.0, 0)?;
        let built = build_cra(&mut analysis, model.wa(), Class::Linear, Some(size), budget)?;
        Ok(Automaton::Cra(built.cra))
    });
    let unknown = || Front {
        pairs: Vec::new(),
        complete: false,
    };
    let front = |class| {
        analysis
            .as_ref()
            .map_or_else(|_| unknown(), |a: &Analysis| a.front(class))
    };
    Ok(Preview {
        summary: analysis
            .as_ref()
            .map_or_else(Clone::clone, |analysis| headline(&analysis.report())),
        alphabet: model
            .wa()
            .signature
            .alphabet
            .iter()
            .map(show_letter)
            .collect(),
        graphs: [
            graph("source", "Source", &name, Ok(&model.automaton), &spans),
            graph("minimal", "Minimal WA", &name, minimal.as_ref(), surviving),
            graph("cra", "Minimal CRA", &name, cra.as_ref(), &no_spans),
        ],
        fronts: [front(Class::Linear), front(Class::Affine)],
    })
}

fn graph(
    kind: &'static str,
    title: &str,
    name: &str,
    automaton: Result<&Automaton, &String>,
    spans: &HashMap<String, Span>,
) -> Graph {
    let automaton = match automaton {
        Ok(automaton) => automaton,
        Err(cause) => {
            return Graph {
                kind,
                title: title.into(),
                dot: Err(cause.clone()),
                states: Vec::new(),
            };
        }
    };
    let (names, transitions, size) = match automaton {
        Automaton::Wa(wa) => (
            &wa.states,
            wa.representation.weight(),
            counted(wa.states.len(), "state"),
        ),
        Automaton::Cra(cra) => {
            let transitions = cra.states.len() * cra.signature.alphabet.len();
            (
                &cra.states,
                transitions,
                report::size(cra.states.len(), cra.registers.len()),
            )
        }
    };
    let dot = fits(names.len(), transitions).map(|()| dot(name, automaton));
    let states = names
        .iter()
        .enumerate()
        .filter(|_| dot.is_ok())
        .map(|(index, name)| State {
            id: format!("state{index}"),
            name: name.clone(),
            span: spans.get(name).copied(),
        });
    Graph {
        kind,
        title: format!("{title}: {size}"),
        states: states.collect(),
        dot,
    }
}

fn fits(states: usize, transitions: usize) -> Result<(), String> {
    for (count, limit, noun) in [
        (states, MAX_STATES, "states"),
        (transitions, MAX_TRANSITIONS, "transitions"),
    ] {
        if count > limit {
            return Err(format!(
                "Too large to draw: it has {count} {noun}, and the limit is {limit}."
            ));
        }
    }
    Ok(())
}
