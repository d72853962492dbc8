//! What a preview draws: an automaton, its minimal WA, its minimal CRA, the trade-offs and its
//! first terms.

use std::collections::HashMap;

use serde::Serialize;

use super::cached_analysis::Model;
use super::conversion::{linear_cra, minimal_size};
use super::file::File;
use super::hints::headline;
use super::limits;
use super::navigation::state_spans;
use super::terms::first_terms;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::formats::dot;
use crate::invariants::{Analysis, Class, Front, counted};
use crate::report;
use crate::syntax::{Span, show_letter};

/// `Range` is the caller's type for a part of the text.
#[derive(Serialize)]
pub struct Preview<Range> {
    pub name: String,
    /// Of all the automata of the file.
    pub names: Vec<String>,
    pub summary: String,
    pub alphabet: Vec<String>,
    /// The system of each track. It is empty unless every track has one.
    pub numeration: Vec<String>,
    /// The first terms of a sequence of one variable.
    pub terms: Vec<String>,
    pub graphs: [Picture<Range>; 3],
    pub fronts: Fronts,
}

#[derive(Serialize)]
pub struct Fronts {
    pub linear: Front,
    pub affine: Front,
}

#[derive(Serialize)]
pub struct Picture<Range> {
    pub kind: &'static str,
    pub title: String,
    pub dot: Option<String>,
    /// Why there is no drawing.
    pub message: Option<String>,
    pub states: Vec<DrawnState<Range>>,
}

#[derive(Serialize)]
pub struct DrawnState<Range> {
    /// The `id` of its node in the drawing.
    pub id: String,
    pub name: String,
    pub range: Option<Range>,
}

pub fn preview<Range>(
    file: &File,
    item: usize,
    locate: impl Fn(Span) -> Range,
    budget: &Budget,
) -> Result<Preview<Range>, String> {
    let series = file.series(item, budget)?;
    let (model, name) = (&series.model, file.name(item));
    let numeration: Vec<_> = model.systems().iter().map(ToString::to_string).collect();
    let terms = (numeration.len() == 1).then(|| {
        let budget = budget.share(4);
        let named = file.named(item, &series, &budget);
        first_terms(&named, &[], limits::PREVIEW_TERMS.get(), &budget).unwrap_or_default()
    });
    let started = series.analysis.start(&budget.share(3)).ok();
    let explored = started.and_then(|_| series.analysis.explored(budget));
    let analysis = explored.ok_or_else(|| series.analysis.obstacle());

    let minimal = (analysis.clone()).map(|known| Automaton::Wa(known.minimal_wa(model.wa())));
    let cra = (analysis.clone()).and_then(|known| minimal_cra(known, model, budget));
    let spans: HashMap<_, _> = state_spans(&file.document, item).into_iter().collect();
    let in_source = |state: &str| spans.get(state).copied().map(&locate);
    // The states of a minimal WA keep the names of the source's states, unless that is a CRA.
    let in_minimal = |state: &str| in_source(state).filter(|_| model.cra().is_none());
    let graphs = [
        picture("source", "Source", &name, Ok(&model.automaton), in_source),
        picture("minimal", "Minimal WA", &name, minimal.as_ref(), in_minimal),
        picture("cra", "Minimal CRA", &name, cra.as_ref(), |_| None),
    ];
    let alphabet = &model.wa().signature.alphabet;
    Ok(Preview {
        name,
        names: file.automata().map(|item| file.name(item)).collect(),
        alphabet: alphabet.iter().map(show_letter).collect(),
        numeration,
        terms: terms.unwrap_or_default(),
        graphs,
        fronts: fronts(analysis.as_ref().ok()),
        summary: analysis.map_or_else(|cause| cause, |known| headline(&known.report())),
    })
}

fn minimal_cra(analysis: Analysis, model: &Model, budget: &Budget) -> Result<Automaton, String> {
    let size = minimal_size(&analysis, Class::Linear);
    let size = size.ok_or("The fewest registers are not settled.")?;
    fits(size.0, 0)?;
    linear_cra(analysis, model, size, budget)
}

fn fronts(analysis: Option<&Analysis>) -> Fronts {
    let unknown = || Front {
        pairs: Vec::new(),
        complete: false,
    };
    let front = |class| analysis.map_or_else(unknown, |analysis| analysis.front(class));
    Fronts {
        linear: front(Class::Linear),
        affine: front(Class::Affine),
    }
}

fn picture<Range>(
    kind: &'static str,
    title: &str,
    name: &str,
    automaton: Result<&Automaton, &String>,
    locate: impl Fn(&str) -> Option<Range>,
) -> Picture<Range> {
    let blank = |title: String, cause: String| Picture {
        kind,
        title,
        dot: None,
        message: Some(cause),
        states: Vec::new(),
    };
    let automaton = match automaton {
        Ok(automaton) => automaton,
        Err(cause) => return blank(title.into(), cause.clone()),
    };
    let (states, transitions, size) = match automaton {
        Automaton::Wa(wa) => {
            let size = counted(wa.states.len(), "state");
            (&wa.states, wa.representation.nonzeros(), size)
        }
        Automaton::Cra(cra) => {
            let size = report::size(cra.states.len(), cra.registers.len());
            let transitions = cra.states.len() * cra.signature.alphabet.len();
            (&cra.states, transitions, size)
        }
    };
    let title = format!("{title}: {size}");
    if let Err(cause) = fits(states.len(), transitions) {
        return blank(title, cause);
    }
    let drawn = |(index, state): (usize, &String)| DrawnState {
        id: format!("state{index}"),
        name: state.clone(),
        range: locate(state),
    };
    Picture {
        kind,
        title,
        dot: Some(dot(name, automaton)),
        message: None,
        states: states.iter().enumerate().map(drawn).collect(),
    }
}

/// Graphviz takes seconds for a larger automaton, and draws a tangle.
fn fits(states: usize, transitions: usize) -> Result<(), String> {
    for (count, limit, noun) in [
        (states, limits::DRAWN_STATES, "states"),
        (transitions, limits::DRAWN_TRANSITIONS, "transitions"),
    ] {
        if count > limit {
            return Err(format!(
                "Too large to draw: it has {count} {noun}, and the limit is {limit}."
            ));
        }
    }
    Ok(())
}
