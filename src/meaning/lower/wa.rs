//! `wa` blocks, as graphs, as matrices, or as both.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Lowering;
use crate::algebra::Scalar;
use crate::automata::{Representation, Wa};
use crate::invariants::counted;
use crate::syntax::tree::{Arrow, End, Expr, Row, Run, Shape, Statement};
use crate::syntax::{Code, Span, limits};

/// What a statement gives weights to: one entry or the whole of a letter's matrix, or of the
/// initial or the final vector.
#[derive(PartialEq, Eq, Hash)]
enum WeightPosition {
    /// A letter, a source and a target.
    Edge([u32; 3]),
    End(End, u32),
    Matrix(u32),
    Vector(End),
}

struct WaLowering<'a, 'b> {
    block: &'b mut Lowering<'a>,
    dimension: usize,
    /// The initial entries, then the final ones.
    ends: [Vec<(usize, Scalar)>; 2],
    edges: Vec<Vec<(usize, usize, Scalar)>>,
    /// The positions that have a weight. Each holds the bits of its first weight, until a second
    /// one moves them into `repeated_bits`.
    given: FxHashMap<WeightPosition, u32>,
    repeated_bits: u64,
}

pub(super) fn lower(block: &mut Lowering) -> Option<Wa> {
    let item = block.item;
    let dimension = dimension(block)?;
    if !block.fits(dimension, 0) {
        return None;
    }
    let edges = vec![Vec::new(); block.scope.letters.names.len()];
    let given = FxHashMap::with_capacity_and_hasher(item.statements.len(), Default::default());
    let mut builder = WaLowering {
        block,
        dimension,
        ends: Default::default(),
        edges,
        given,
        repeated_bits: 0,
    };
    for statement in &item.statements {
        if !builder.block.may_go_on() {
            return None;
        }
        builder.statement(statement);
    }
    let WaLowering {
        ends,
        edges,
        given,
        repeated_bits,
        ..
    } = builder;
    drop(given);
    if repeated_bits > limits::REPEATED_BITS {
        let message = format!(
            "repeated transitions may add up at most {} bits of weights",
            limits::REPEATED_BITS
        );
        block.report(Code::Limit, block.title(), message);
    }
    let signature = block.signature()?;
    let mut states = block.scope.states.owned();
    states.extend((states.len()..dimension).map(|state| format!("q{state}")));
    let [initial, terminal] = ends;
    Some(Wa {
        signature,
        states,
        representation: Representation::from_entries(dimension, initial, edges, terminal),
    })
}

/// The number of states: those named, or else the size that most vectors and matrices agree on.
fn dimension(block: &mut Lowering) -> Option<usize> {
    let states = &block.scope.states;
    let sizes = block
        .item
        .statements
        .iter()
        .filter_map(|statement| match &statement.shape {
            Shape::Vector(_, row) => Some(row.entries.len()),
            Shape::Matrix { rows, .. } => Some(rows.len()),
            _ => None,
        });
    let mut sizes: Vec<usize> = sizes.collect();
    if states.declared || sizes.is_empty() {
        return Some(states.names.len());
    }
    if let Some(&named) = states.spans.first().filter(|_| !block.item.broken) {
        let message = "to name states beside vectors or matrices, give their order with `states`";
        block.report(Code::UnknownState, named, message);
        return None;
    }
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    sizes
        .chunk_by(|a, b| a == b)
        .max_by_key(|same| same.len())
        .map(|same| same[0])
}

impl WaLowering<'_, '_> {
    fn statement(&mut self, statement: &Statement) {
        match &statement.shape {
            Shape::Edge(arrow, weight) => self.edge(*arrow, *weight, statement.span),
            Shape::Weights(end, states, weight) => self.weights(*end, *states, *weight),
            Shape::Vector(end, row) => {
                if self.repeats(WeightPosition::Vector(*end), &Scalar::ONE) {
                    self.block.report(
                        Code::Duplicate,
                        statement.span,
                        "this vector is already given above",
                    );
                }
                let entries = self.row(row);
                self.ends[*end as usize].extend(entries);
            }
            Shape::Matrix { letter, rows, .. } => self.matrix(*letter, rows),
            _ => {}
        }
    }

    fn weight(&mut self, weight: Option<Expr>) -> Scalar {
        weight.map_or(Scalar::ONE, |expr| {
            self.block
                .compute(|calculator| calculator.weight(expr))
                .unwrap_or_default()
        })
    }

    /// Whether the position has a weight already. Sums of fractions grow with each term, so they
    /// have their own limit.
    fn repeats(&mut self, position: WeightPosition, weight: &Scalar) -> bool {
        let bits = if weight.to_i64().is_some() {
            0
        } else {
            weight.bits()
        };
        match self.given.entry(position) {
            Entry::Occupied(mut first) => self.repeated_bits += bits + u64::from(first.insert(0)),
            Entry::Vacant(position) => {
                position.insert(bits as u32);
                return false;
            }
        }
        true
    }

    fn edge(&mut self, arrow: Arrow, weight: Option<Expr>, span: Span) {
        let weight = self.weight(weight);
        let scope = &self.block.scope;
        let (Some(source), Some(target)) = (scope.number(arrow.source), scope.number(arrow.target))
        else {
            return;
        };
        let mut repeated = None;
        for mention in arrow.letters.range() {
            let Some(letter) = self.block.scope.number(mention) else {
                continue;
            };
            let position = WeightPosition::Edge([letter, source, target].map(|at| at as u32));
            if self.repeats(position, &weight) {
                repeated.get_or_insert(mention);
            }
            self.edges[letter].push((source, target, weight.clone()));
        }
        if let Some(mention) = repeated {
            let message = format!(
                "the transition on {} is repeated, and its weights add up",
                self.block.quoted(mention)
            );
            self.block.report(Code::RepeatedTransition, span, message);
        }
    }

    fn weights(&mut self, end: End, states: Run, weight: Option<Expr>) {
        let weight = self.weight(weight);
        for mention in states.range() {
            let Some(state) = self.block.scope.number(mention) else {
                continue;
            };
            if self.repeats(WeightPosition::End(end, state as u32), &weight) {
                let adjective = if end == End::Initial {
                    "initial"
                } else {
                    "final"
                };
                self.block
                    .report_name(Code::RepeatedTransition, mention, |state| {
                        format!("{state} is already {adjective}, and its weights add up")
                    });
            }
            self.ends[end as usize].push((state, weight.clone()));
        }
    }

    fn matrix(&mut self, mention: usize, rows: &[Row]) {
        let span = self.block.span(mention);
        if rows.len() != self.dimension {
            self.mismatch(
                span,
                format!("this matrix has {}", counted(rows.len(), "row")),
                "",
            );
        }
        let letter = self.block.scope.number(mention);
        if letter
            .is_some_and(|letter| self.repeats(WeightPosition::Matrix(letter as u32), &Scalar::ONE))
        {
            self.block.report_name(Code::Duplicate, mention, |letter| {
                format!("the matrix of {letter} is already given above")
            });
        }
        for (source, row) in rows.iter().enumerate() {
            for (target, weight) in self.row(row) {
                if let Some(letter) = letter {
                    self.edges[letter].push((source, target, weight));
                }
            }
        }
    }

    /// The non-zero entries of a row.
    fn row(&mut self, row: &Row) -> Vec<(usize, Scalar)> {
        // In `[0,5, 1]` some commas have a space after them and some have none, which shows what was meant.
        let tight = |pair: &&[Expr]| {
            pair[0].span.end() + 1 == pair[1].span.start() && pair[1].nodes.range().is_empty()
        };
        if row.entries.len() != self.dimension {
            let commas = row.entries.windows(2).filter(tight).count();
            let decimal = commas > 0 && row.entries.len() == self.dimension + commas;
            let advice = if decimal {
                "; a comma separates entries, so write a half as `0.5`, not `0,5`"
            } else {
                ""
            };
            let found = match row.entries.len() {
                1 => "this row has 1 entry".into(),
                entries => format!("this row has {entries} entries"),
            };
            self.mismatch(row.span, found, advice);
        }
        let values = row
            .entries
            .iter()
            .map(|entry| self.block.compute(|calculator| calculator.weight(*entry)));
        values
            .enumerate()
            .filter_map(|(column, value)| Some((column, value.filter(|x| !x.is_zero())?)))
            .collect()
    }

    fn mismatch(&mut self, span: Span, found: String, advice: &str) {
        let message = format!(
            "{found}, but the automaton has {}{advice}",
            counted(self.dimension, "state")
        );
        self.block.report(Code::DimensionMismatch, span, message);
    }
}
