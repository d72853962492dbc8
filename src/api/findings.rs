//! Advice on a series that has no error. The editor and `wa check` give the same.

use rustc_hash::FxHashMap;

use crate::automata::{Automaton, Wa};
use crate::budget::Budget;
use crate::invariants::{Report, counted};
use crate::meaning::Scope;
use crate::sequences;
use crate::syntax::tree::{Item, Op, SeriesOp, Shape};
use crate::syntax::{Code, Diagnostic, Document, Span, quote};

/// The span that a finding about a whole item underlines.
fn title_span(document: &Document, index: usize) -> Span {
    let item = &document.items[index];
    item.name.unwrap_or(item.header)
}

/// The states of the block `index` that no value depends on.
pub fn useless_states(document: &Document, index: usize, automaton: &Automaton) -> Vec<Diagnostic> {
    let (names, useless, cause) = match automaton {
        Automaton::Cra(cra) => (&cra.states, cra.unreachable_states(), "no word reaches it"),
        Automaton::Wa(wa) => (
            &wa.states,
            wa.useless_states(),
            "it lies on no path from an initial state to a final one",
        ),
    };
    if useless.is_empty() {
        return Vec::new();
    }
    let states = Scope::of(&document.text, &document.items[index]).states;
    let spans: FxHashMap<_, _> = states.names.into_iter().zip(states.spans).collect();
    let finding = |state: usize| {
        let name = names[state].as_str();
        let span = spans
            .get(name)
            .copied()
            .unwrap_or(title_span(document, index));
        Diagnostic::new(
            Code::UselessState,
            span,
            format!("the state {} is useless: {cause}", quote(name)),
        )
    };
    useless.into_iter().map(finding).collect()
}

/// Advice that the block `index` has more states or registers than it needs.
pub fn savings(
    document: &Document,
    index: usize,
    automaton: &Automaton,
    report: &Report,
) -> Vec<Diagnostic> {
    let (linear, affine) = (&report.linear.registers, &report.affine.registers);
    let is_affine = matches!(automaton, Automaton::Cra(cra) if !cra.is_linear());
    let mut findings = Vec::new();
    let mut advise = |code, message: String| {
        findings.push(Diagnostic::new(code, title_span(document, index), message))
    };
    if let Automaton::Cra(cra) = automaton {
        let (enough, used) = (
            if is_affine { affine.max } else { linear.max },
            cra.registers.len(),
        );
        if enough < used {
            advise(
                Code::FewerRegisters,
                format!(
                    "{} would do, and this CRA has {used}",
                    counted(enough, "register")
                ),
            );
        }
    } else if report.minimal_dimension < report.dimension {
        let (enough, used) = (counted(report.minimal_dimension, "state"), report.dimension);
        advise(
            Code::NotMinimal,
            format!("not minimal: {enough} would do, and this automaton has {used}"),
        );
    }
    if !is_affine && affine.max < linear.min {
        let (enough, needed) = (counted(affine.max, "register"), linear.min);
        advise(
            Code::AffineSavesRegister,
            format!(
                "affine updates save a register: {enough} would do, and linear updates need {needed}"
            ),
        );
    }
    findings
}

/// Two words for one number that have different values, if the budget allows finding them.
pub fn leading_zeros(wa: &Wa, budget: &Budget) -> Option<String> {
    let [(short, x), (padded, y)] = sequences::leading_zeros(wa, budget).ok()??;
    Some(format!(
        "the values change with leading zeros: {} gives {x}, and {} gives {y}. So its figures are not those of the sequence f[n], which `let g[n] = f[n]` gives",
        quote(&short),
        quote(&padded)
    ))
}

/// The finding of [`leading_zeros`] on the item `index`, unless the file has `let g[n] = f[n]` for
/// it.
pub fn on_leading_zeros(document: &Document, index: usize, message: String) -> Option<Diagnostic> {
    let repairs =
        |user| document.uses(user) == [index] && takes_the_sequence(&document.items[user]);
    let is_repaired = (0..document.items.len()).any(repairs);
    (!is_repaired)
        .then(|| Diagnostic::new(Code::LeadingZeros, title_span(document, index), message))
}

/// Whether the item reads `let g[n] = f[n]`.
fn takes_the_sequence(item: &Item) -> bool {
    let shape = item.statements.first().map(|statement| &statement.shape);
    let (Some(Shape::Indexed(..)), Some((last, operands))) = (shape, item.nodes.split_last())
    else {
        return false;
    };
    matches!(last.op, Op::Series(SeriesOp::Index(_)))
        && operands.iter().all(|node| node.op == Op::Name)
}
