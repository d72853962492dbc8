//! From a block's statements to its automaton. The result depends on that block's text alone, except that a
//! block in a file of many may compute less.

mod calculator;
mod cra;
mod scope;
mod wa;

use std::sync::Arc;

use calculator::Calculator;
pub use scope::Scope;

use super::arithmetic::{Computed, stopped};
use super::systems::{for_each_track, foreign_letter, read_systems};
use crate::algebra::{NumberField, Scalar};
use crate::automata::limits::TABLE_CELLS;
use crate::automata::{Automaton, Numeration, Signature};
use crate::budget::{Budget, Stop};
use crate::syntax::tree::{Document, Item, ItemKind, Role, Shape};
use crate::syntax::{Code, Diagnostic, Sink, Span, is_epsilon, limits, parser, quote};

/// The work that a statement or a weight counts for, apart from its arithmetic.
const STEP: u64 = 16;

#[derive(Debug, Default)]
pub struct Lowered {
    /// `None` for a block with any error, and for a `let` or an `assert`.
    pub automaton: Option<Automaton>,
    /// What the document's own diagnostics do not already say.
    pub diagnostics: Vec<Diagnostic>,
}

pub fn lower(document: &Document, index: usize, budget: &Budget) -> Result<Lowered, Stop> {
    let item = &document.items[index];
    if !item.is_block() {
        return Ok(Lowered::default());
    }
    // The meter first checks the budget after some work, so that a small file is lowered even with
    // no time. In a file of many blocks that work would add up, so there it is checked at once.
    if document.items.len() > limits::FULL_SHARES {
        budget.check()?;
    }
    let mut block = Lowering::new(document, item, budget);
    block.read_field();
    block.read_numeration();
    block.warn_of_epsilon();
    let automaton = match item.kind {
        ItemKind::Wa => wa::lower(&mut block).map(Automaton::Wa),
        _ => cra::lower(&mut block).map(Automaton::Cra),
    };
    if block.is_stopped {
        budget.check()?;
    }
    Ok(Lowered {
        automaton,
        diagnostics: block.sink.finish(),
    })
}

/// The field that a `sequence` states, or its first error.
pub(super) fn read_field(
    document: &Document,
    item: &Item,
    budget: &Budget,
) -> Computed<Option<Arc<NumberField>>> {
    let mut block = Lowering::new(document, item, budget);
    block.read_field();
    if block.is_stopped {
        budget.check().map_err(|stop| stopped(stop, item.header))?;
    }
    let first_error = block.sink.finish().into_iter().next();
    first_error.map_or(Ok(block.field), Err)
}

/// The first statement that `pick` takes, which starts with `keyword`. Any other is an error.
fn only<T>(
    item: &Item,
    keyword: &str,
    pick: impl Fn(&Shape) -> Option<T>,
    sink: &mut Sink,
) -> Option<(Span, T)> {
    let statements = item.statements.iter();
    let mut all = statements.filter_map(|own| Some((own.span, pick(&own.shape)?)));
    let first = all.next();
    for (span, _) in all {
        sink.report(
            Code::Duplicate,
            span,
            format!("a block has one `{keyword}`"),
        );
    }
    first
}

/// A block's `numeration` statement, and the systems that it names.
pub(super) fn stated_numeration(
    text: &str,
    item: &Item,
    sink: &mut Sink,
) -> Option<(Span, Vec<Option<Numeration>>)> {
    let mentions = |shape: &Shape| match shape {
        Shape::Numeration(systems) => Some(&item.mentions[systems.range()]),
        _ => None,
    };
    let (span, mentions) = only(item, "numeration", mentions, sink)?;
    let written = mentions.iter().map(|mention| &text[mention.span.range()]);
    Some((span, read_systems(written)))
}

/// Reads one weight, such as `-1/2` or `2*r - 1`.
pub fn parse_weight(
    text: &str,
    field: Option<&Arc<NumberField>>,
    budget: &Budget,
) -> Result<Scalar, String> {
    let item = parser::weight(text).map_err(|error| error.message)?;
    let mut calculator = Calculator::new(text, &item, 1, budget);
    if let Some(field) = field {
        calculator.define_constant(field.name(), field.generator());
    }
    match item.statements[0].shape {
        Shape::Definition(expr) => calculator.weight(expr).map_err(|error| error.message),
        _ => Err("expected a number".into()),
    }
}

/// Reads `Q(r) where r^2 = 2`, or `Q`, which gives `None`.
pub fn parse_field(text: &str, budget: &Budget) -> Result<Option<Arc<NumberField>>, String> {
    let item = parser::field(text).map_err(|error| error.message)?;
    match item.statements[0].shape {
        Shape::Field(Some(extension)) => Calculator::new(text, &item, 1, budget)
            .field(extension)
            .map(Some)
            .map_err(|error| error.message),
        _ => Ok(None),
    }
}

/// What the lowering of both kinds of block shares.
struct Lowering<'a> {
    text: &'a str,
    item: &'a Item,
    scope: Scope<'a>,
    calculator: Calculator<'a>,
    field: Option<Arc<NumberField>>,
    /// Without its field no weight has a value, and errors in weights would only mislead.
    field_failed: bool,
    numeration: Vec<Option<Numeration>>,
    sink: Sink,
    /// Whether the budget has ended. Nothing more is computed then, and there is no result.
    is_stopped: bool,
}

impl<'a> Lowering<'a> {
    fn new(document: &'a Document, item: &'a Item, budget: &'a Budget) -> Self {
        let (text, mut sink) = (&*document.text, Sink::default());
        Self {
            text,
            item,
            scope: Scope::checked(text, item, &mut sink),
            calculator: Calculator::new(text, item, document.items.len(), budget),
            field: None,
            field_failed: false,
            numeration: Vec::new(),
            sink,
            is_stopped: false,
        }
    }

    /// Whether the budget allows another step.
    fn may_go_on(&mut self) -> bool {
        self.is_stopped = self.is_stopped || self.calculator.meter.spend(STEP).is_err();
        !self.is_stopped
    }

    fn read_field(&mut self) {
        let extension = |shape: &Shape| match shape {
            Shape::Field(extension) => Some(*extension),
            _ => None,
        };
        if let Some((_, Some(extension))) = only(self.item, "field", extension, &mut self.sink) {
            self.field = self.compute(|calculator| calculator.field(extension));
        }
        self.field_failed = self.field.is_none() && self.item.generator().is_some();
    }

    fn read_numeration(&mut self) {
        let mut repeats = Sink::default();
        if let Some((span, stated)) = stated_numeration(self.text, self.item, &mut repeats) {
            match for_each_track(&self.scope.letters.names, &stated) {
                Ok(numeration) => self.numeration = numeration,
                Err(message) => self.report(Code::InvalidNumeration, span, message),
            }
            if let Some(warning) = self.signature().as_ref().and_then(foreign_letter) {
                self.report(Code::NumerationMismatch, span, warning);
            }
        }
        for repeat in repeats.finish() {
            self.sink.push(repeat);
        }
    }

    fn report(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.sink.report(code, span, message);
    }

    /// Reports a mention. `message` is given its text, in quotes.
    fn report_name(&mut self, code: Code, mention: usize, message: impl FnOnce(&str) -> String) {
        self.report(code, self.span(mention), message(&self.quoted(mention)));
    }

    fn warn_of_epsilon(&mut self) {
        for mention in self.item.mentions_of(Role::Letter) {
            if is_epsilon(&self.text[mention.span.range()]) {
                let message = "this is an ordinary letter, and not the empty word: no transition reads the empty word. In quotes it gets no warning";
                let quoted = format!("\"{}\"", &self.text[mention.span.range()]);
                self.sink.push(
                    Diagnostic::new(Code::EpsilonLetter, mention.span, message).replacing(quoted),
                );
            }
        }
    }

    /// Reports a failure, unless it follows from one that is already reported.
    fn compute<T>(
        &mut self,
        compute: impl FnOnce(&mut Calculator<'a>) -> Computed<T>,
    ) -> Option<T> {
        if !self.may_go_on() || self.field_failed || self.calculator.meter.is_spent() {
            return None;
        }
        match compute(&mut self.calculator) {
            Ok(value) => return Some(value),
            Err(error) if error.code == Code::UnknownRegister => {}
            Err(error) if error.code == Code::Unsettled => self.is_stopped = true,
            Err(error) => self.sink.push(error),
        }
        None
    }

    fn span(&self, mention: usize) -> Span {
        self.item.mentions[mention].span
    }

    fn quoted(&self, mention: usize) -> String {
        quote(&self.text[self.span(mention).range()])
    }

    /// Where an error about the whole block goes.
    fn title(&self) -> Span {
        self.item.name.unwrap_or(self.item.header)
    }

    /// Whether tables for so many states and registers are within the limits.
    fn fits(&mut self, states: usize, registers: usize) -> bool {
        let letters = self.scope.letters.names.len();
        let cells = states.saturating_mul(letters).saturating_mul(registers + 1);
        let (what, limit) = if states.max(registers) > limits::BLOCK_STATES {
            ("states or registers", limits::BLOCK_STATES)
        } else if letters > limits::LETTERS {
            ("letters", limits::LETTERS)
        } else if cells > TABLE_CELLS && registers == 0 {
            ("pairs of a state and a letter", TABLE_CELLS)
        } else if cells > TABLE_CELLS {
            ("triples of a state, a letter and a register", TABLE_CELLS)
        } else {
            return true;
        };
        let message = format!("a block may have at most {limit} {what}");
        self.report(Code::Limit, self.title(), message);
        false
    }

    /// The signature, if the block has no error at all.
    fn signature(&self) -> Option<Signature> {
        (!self.is_stopped && !self.item.broken && self.sink.errors() == 0).then(|| Signature {
            field: self.field.clone(),
            alphabet: self.scope.letters.names.clone(),
            numeration: self.numeration.clone(),
        })
    }
}
