//! `cra` blocks, which must be deterministic and total.

use rustc_hash::FxHashMap;

use super::Lowering;
use crate::algebra::Scalar;
use crate::automata::{Affine, Cra, Transition};
use crate::syntax::tree::{Arrow, Expr, Run, Shape, Statement, Update};
use crate::syntax::{Code, Span, limits, quote, show_letter, show_name};

/// Missing letters that one message lists.
const LISTED: usize = 6;

struct CraLowering<'a, 'b> {
    block: &'b mut Lowering<'a>,
    start: Option<Option<usize>>,
    initial: Vec<Scalar>,
    /// By state and letter. It is a map because a block with errors may fill little of a huge table.
    moves: FxHashMap<(u32, u32), Transition>,
    /// For each state, how many letters have their transition.
    covered: Vec<usize>,
    outputs: Vec<Option<Affine>>,
    /// For each register, the last statement that assigns it.
    assigned: Vec<Span>,
    terms: usize,
}

pub(super) fn lower(block: &mut Lowering) -> Option<Cra> {
    let item = block.item;
    let (states, names) = (
        block.scope.states.names.len(),
        block.scope.registers.names.clone(),
    );
    let registers = names.len();
    if !block.fits(states, registers) {
        return None;
    }
    block.calculator.define_registers(names.iter().copied());
    let generator = item.generator().map(|span| &block.text[span.range()]);
    if let Some(clash) = names.iter().position(|name| Some(*name) == generator) {
        let span = block.scope.registers.spans[clash];
        block.report(Code::Duplicate, span, "this name is the field's generator");
    }
    let mut builder = CraLowering {
        block,
        start: None,
        initial: vec![Scalar::ZERO; registers],
        moves: FxHashMap::with_capacity_and_hasher(item.statements.len(), Default::default()),
        covered: vec![0; states],
        outputs: vec![None; states],
        assigned: vec![Span::default(); registers],
        terms: 0,
    };
    for statement in &item.statements {
        if !builder.block.may_go_on() {
            return None;
        }
        builder.statement(statement);
    }
    // What seems missing may be in a statement that could not be read.
    if !item.broken {
        builder.report_gaps();
    }
    let CraLowering {
        start,
        initial,
        mut moves,
        outputs,
        ..
    } = builder;
    let signature = block.signature()?;
    let letters = signature.alphabet.len() as u32;
    let row = |state| {
        (0..letters)
            .map(|letter| moves.remove(&(state, letter)))
            .collect()
    };
    Some(Cra {
        transitions: (0..states as u32).map(row).collect::<Option<_>>()?,
        signature,
        states: block.scope.states.owned(),
        registers: block.scope.registers.owned(),
        start: start??,
        initial,
        outputs: outputs.into_iter().map(Option::unwrap_or_default).collect(),
    })
}

impl CraLowering<'_, '_> {
    fn statement(&mut self, statement: &Statement) {
        match &statement.shape {
            Shape::Start(state, updates) => self.start(*state, updates, statement.span),
            Shape::Move(arrow, updates) => self.transition(*arrow, updates, statement.span),
            Shape::Weights(_, states, Some(output)) => self.output(*states, *output),
            _ => {}
        }
    }

    /// The register that an update assigns.
    fn register(&mut self, update: &Update, statement: Span) -> Option<usize> {
        let span = self.block.span(update.register);
        let Some(register) = self.block.scope.number(update.register) else {
            let written = |span: Span| &self.block.text[span.range()];
            if self.block.item.generator().map(written) == Some(written(span)) {
                let message = "the field's generator is a number, not a register";
                self.block.report(Code::InvalidField, span, message);
            }
            return None;
        };
        if std::mem::replace(&mut self.assigned[register], statement) == statement {
            self.block
                .report_name(Code::Duplicate, update.register, |register| {
                    format!("{register} is assigned twice, and updates are simultaneous")
                });
        }
        Some(register)
    }

    fn start(&mut self, state: usize, updates: &[Update], span: Span) {
        if self.start.replace(self.block.scope.number(state)).is_some() {
            self.block.sink.report(
                Code::NotDeterministic,
                span,
                "a `cra` has one `initial` statement",
            );
        }
        for update in updates {
            let value = self
                .block
                .compute(|calculator| calculator.weight(update.value));
            if let (Some(register), Some(value)) = (self.register(update, span), value) {
                self.initial[register] = value;
            }
        }
    }

    /// The value of an expression that is stored once for each of the letters or states in `copies`.
    fn form(&mut self, expr: Expr, copies: Run) -> Option<Affine> {
        let form = self.block.compute(|calculator| calculator.affine(expr))?;
        let fitted = self.terms <= limits::AFFINE_TERMS;
        self.terms = self
            .terms
            .saturating_add((form.linear.entries().len() + 2) * copies.range().len());
        if fitted && self.terms > limits::AFFINE_TERMS {
            let message = format!(
                "the updates and outputs of a block may have at most {} terms",
                limits::AFFINE_TERMS
            );
            self.block.sink.report(Code::Limit, expr.span, message);
        }
        (self.terms <= limits::AFFINE_TERMS).then_some(form)
    }

    fn transition(&mut self, arrow: Arrow, written: &[Update], span: Span) {
        let mut updates = Vec::with_capacity(written.len());
        for update in written {
            let (register, form) = (
                self.register(update, span),
                self.form(update.value, arrow.letters),
            );
            updates.extend(register.zip(form));
        }
        updates.retain(|(register, form)| !form.is_register(*register));
        updates.sort_by_key(|update| update.0);
        let Some(source) = self.block.scope.number(arrow.source) else {
            return;
        };
        // An undeclared target is an error already, and its transition is not missing as well.
        let target = self.block.scope.number(arrow.target).unwrap_or(source);
        let copies =
            std::iter::repeat_n(Transition { target, updates }, arrow.letters.range().len());
        for (mention, transition) in arrow.letters.range().zip(copies) {
            let Some(letter) = self.block.scope.number(mention) else {
                continue;
            };
            if self
                .moves
                .insert((source as u32, letter as u32), transition)
                .is_none()
            {
                self.covered[source] += 1;
            } else {
                let state = self.block.quoted(arrow.source);
                self.block.report_name(Code::NotDeterministic, mention, |letter| format!("{state} already has a transition on {letter}, and a `cra` is deterministic"));
            }
        }
    }

    fn output(&mut self, states: Run, expr: Expr) {
        let form = self.form(expr, states).unwrap_or_default();
        for mention in states.range() {
            let Some(state) = self.block.scope.number(mention) else {
                continue;
            };
            if self.outputs[state].replace(form.clone()).is_some() {
                let message = |state: &str| format!("{state} already has an output");
                self.block.report_name(Code::Duplicate, mention, message);
            }
        }
    }

    fn report_gaps(&mut self) {
        if self.start.is_none() {
            let message = "a `cra` needs an initial state, as in `initial q : X := 1`";
            self.block
                .report(Code::MissingInitial, self.block.title(), message);
        }
        let (states, letters) = (&self.block.scope.states, &self.block.scope.letters.names);
        let partial = self
            .covered
            .iter()
            .enumerate()
            .filter(|(_, covered)| **covered < letters.len());
        for (state, covered) in partial.take(limits::DIAGNOSTICS.get()) {
            let missing = (0..)
                .zip(letters)
                .filter(|(letter, _)| !self.moves.contains_key(&(state as u32, *letter)));
            let listed: Vec<_> = missing
                .take(LISTED)
                .map(|(_, letter)| quote(&show_letter(letter)))
                .collect();
            let others = match letters.len() - covered - listed.len() {
                0 => String::new(),
                others => format!(" and {others} more"),
            };
            let name = quote(&show_name(&states.names[state]));
            let message = format!(
                "{name} has no transition on {}{others}, and a `cra` is total",
                listed.join(", ")
            );
            self.block
                .sink
                .report(Code::MissingTransition, states.spans[state], message);
        }
    }
}
