//! Drawings of WAs and CRAs. Both become one labelled graph, which DOT and TikZ each spell out.

mod dot;
mod tikz;

use std::collections::BTreeMap;

pub use dot::dot;
pub use tikz::tikz;

use crate::algebra::{Scalar, SparseVec};
use crate::automata::{Affine, Automaton, Cra, Letter, Wa};
use crate::syntax::show_affine;

/// A weight or some updates, in `.wa` syntax. A weight of 1 has none.
type Formulas = Vec<String>;

struct Drawing<'a> {
    states: &'a [String],
    initial: Vec<(usize, Formulas)>,
    terminal: Vec<(usize, Formulas)>,
    /// One arrow for each source and target.
    arrows: BTreeMap<(usize, usize), Vec<ArrowLabel<'a>>>,
}

/// The letters on an arrow that have the same effect.
struct ArrowLabel<'a> {
    letters: Vec<&'a Letter>,
    formulas: Formulas,
}

impl<'a> Drawing<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        match automaton {
            Automaton::Wa(wa) => Self::of_wa(wa),
            Automaton::Cra(cra) => Self::of_cra(cra),
        }
    }

    fn of_wa(wa: &'a Wa) -> Self {
        let formulas =
            |weight: &Scalar| Vec::from_iter((!weight.is_one()).then(|| weight.to_string()));
        let ends = |vector: &SparseVec| vector.iter().map(|(q, x)| (q, formulas(x))).collect();
        let representation = &wa.representation;
        let mut graph = Self {
            states: &wa.states,
            initial: ends(&representation.initial),
            terminal: ends(&representation.terminal),
            arrows: BTreeMap::new(),
        };
        for (letter, matrix) in wa.signature.alphabet.iter().zip(&representation.matrices) {
            matrix.entries().for_each(|(source, target, weight)| {
                graph.add(source, letter, target, formulas(weight))
            });
        }
        graph
    }

    fn of_cra(cra: &'a Cra) -> Self {
        let show = |expression| show_affine(expression, &cra.registers);
        let initial = cra
            .registers
            .iter()
            .zip(&cra.initial)
            .map(|(register, value)| format!("{register} := {value}"));
        let outputs = cra
            .outputs
            .iter()
            .enumerate()
            .filter(|(_, output)| **output != Affine::default());
        let mut graph = Self {
            states: &cra.states,
            initial: vec![(cra.start, initial.collect())],
            terminal: outputs
                .map(|(state, output)| (state, vec![show(output)]))
                .collect(),
            arrows: BTreeMap::new(),
        };
        for (source, row) in cra.transitions.iter().enumerate() {
            for (letter, transition) in cra.signature.alphabet.iter().zip(row) {
                let update = |(register, value): &'a (usize, Affine)| {
                    format!("{} := {}", cra.registers[*register], show(value))
                };
                let updates = transition.updates.iter().map(update).collect();
                graph.add(source, letter, transition.target, updates);
            }
        }
        graph
    }

    fn add(&mut self, source: usize, letter: &'a Letter, target: usize, formulas: Formulas) {
        let labels = self.arrows.entry((source, target)).or_default();
        match labels.iter_mut().find(|label| label.formulas == formulas) {
            Some(label) => label.letters.push(letter),
            None => labels.push(ArrowLabel {
                letters: vec![letter],
                formulas,
            }),
        }
    }
}

/// The lines to show on an arrow: for each label `a, b | X := 2*Y`, and then each further update.
fn lines(
    labels: &[ArrowLabel],
    text: fn(&str) -> String,
    formula: fn(&str) -> String,
    bar: &str,
) -> Vec<String> {
    let mut lines = Vec::new();
    for label in labels {
        let letters = label.letters.iter().map(|letter| text(&letter.to_string()));
        let letters = letters.collect::<Vec<_>>().join(", ");
        let mut formulas = label.formulas.iter().map(|source| formula(source));
        lines.push(match formulas.next() {
            Some(first) => format!("{letters} {bar} {first}"),
            None => letters,
        });
        lines.extend(formulas);
    }
    lines
}
