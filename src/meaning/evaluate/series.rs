//! The value of an expression of a `let` or an `assert`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::functions::{Implementation, implementation};
use super::imports::stated_orders;
use super::{Notes, letters, stopped};
use crate::algebra::{NumberField, Scalar};
use crate::automata::{Automaton, Letter, Order, Wa, join_fields, operations};
use crate::budget::{Budget, Failure, Stop};
use crate::meaning::arithmetic::{Computed, Meter, integer_exponent, join_in_rounds};
use crate::meaning::{Loader, mismatch};
use crate::sequences::{Expression, ExpressionKind};
use crate::syntax::tree::{Binary, Document, Expr, Function, Item, Node, Op, Run, SeriesOp};
use crate::syntax::{Code, Diagnostic, Span, limits, read_letter};

/// A number stands for the series that has it as its value on the empty word, and 0 elsewhere.
pub(super) enum Value {
    Number(Scalar),
    Series(Arc<Automaton>),
    /// A number that depends on variables.
    Indexed(Expression),
    /// The name of the `sequence` that is being defined, before its index.
    Own,
}

/// Operands that one operator has yet to join, such as the terms of a sum.
struct Chain {
    operator: Binary,
    operands: Vec<Value>,
    span: Span,
    /// The memory of these operands, and of those lower on the stack.
    bytes: usize,
    below: usize,
}

fn pop(stack: &mut Vec<Chain>) -> Chain {
    stack.pop().expect("operands come before their operator")
}

pub(super) struct ItemEvaluator<'a> {
    pub document: &'a Document,
    pub item: &'a Item,
    pub budget: &'a Budget,
    pub operands: FxHashMap<usize, Arc<Automaton>>,
    pub imported: Vec<Arc<Automaton>>,
    pub loader: &'a dyn Loader,
    pub meter: Meter<'a>,
    /// The digit order that is stated for the whole item.
    pub order: Option<Order>,
    pub notes: Notes,
    pub keeps_evidence: bool,
    /// Warnings that hold only if the claim turns out false.
    pub warnings_if_false: Vec<Diagnostic>,
    /// The number fields of the item itself, and of the series that it names or has imported.
    pub fields: Vec<Arc<NumberField>>,
    /// The letters of the series that were named or imported.
    letters: FxHashSet<Letter>,
    /// The WA of each named series that was read by number, so that all its terms share one.
    pub indexed_series: Vec<(Arc<Automaton>, Arc<Wa>)>,
}

pub(super) fn out_of_room(span: Span) -> Diagnostic {
    stopped(
        Stop::TooLarge(format!(
            "the series computed up to here take more than {}",
            limits::SERIES_BYTES
        )),
        span,
    )
}

pub(super) fn diagnostic_of(error: Failure, code: Code, span: Span) -> Diagnostic {
    match error {
        Failure::Invalid(message) => Diagnostic::new(code, span, message),
        Failure::Stopped(stop) => stopped(stop, span),
    }
}

pub(super) fn located(error: Failure, span: Span) -> Diagnostic {
    diagnostic_of(error, Code::InvalidOperation, span)
}

pub(super) fn invalid(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::InvalidOperation, span, message)
}

fn series(result: Result<Wa, Failure>, span: Span) -> Computed<Value> {
    result
        .map(|wa| Value::Series(Arc::new(Automaton::Wa(wa))))
        .map_err(|error| located(error, span))
}

impl<'a> ItemEvaluator<'a> {
    pub fn new(
        document: &'a Document,
        index: usize,
        operands: FxHashMap<usize, Arc<Automaton>>,
        loader: &'a dyn Loader,
        budget: &'a Budget,
    ) -> Self {
        let item = &document.items[index];
        let fields = operands.values().map(|operand| &operand.signature().field);
        Self {
            fields: fields.flatten().cloned().collect(),
            document,
            item,
            budget,
            operands,
            imported: Vec::new(),
            loader,
            meter: Meter::for_text(item.span, document.items.len(), budget),
            order: None,
            keeps_evidence: false,
            notes: Notes::default(),
            warnings_if_false: Vec::new(),
            letters: FxHashSet::default(),
            indexed_series: Vec::new(),
        }
    }

    /// Roughly the memory that a series takes. An operand or an import is counted elsewhere, so it
    /// counts as 0.
    pub fn bytes(&self, automaton: &Arc<Automaton>) -> usize {
        let mut sources = self.operands.values().chain(&self.imported);
        let Automaton::Wa(wa) = &**automaton else {
            return 0;
        };
        if sources.any(|source| Arc::ptr_eq(source, automaton)) {
            return 0;
        }
        let representation = &wa.representation;
        let weights: usize = representation.weights().map(|x| 24 + x.heap_size()).sum();
        weights + (wa.states.len() + 32) * (48 + 4 * representation.matrices.len())
    }

    fn value_bytes(&self, value: &Value) -> usize {
        match value {
            Value::Number(number) => number.heap_size(),
            Value::Series(automaton) => self.bytes(automaton),
            Value::Indexed(_) | Value::Own => 0,
        }
    }

    fn chain(&self, value: Value, span: Span) -> Chain {
        Chain {
            operator: Binary::Add,
            bytes: self.value_bytes(&value),
            operands: vec![value],
            span,
            below: 0,
        }
    }

    pub fn warn(&mut self, code: Code, span: Span, message: String) {
        let warnings = &mut self.notes.diagnostics;
        if warnings.len() < limits::DIAGNOSTICS
            && warnings.iter().all(|known| known.message != message)
        {
            warnings.push(Diagnostic::new(code, span, message));
        }
    }

    pub fn warn_of_mismatch(&mut self, f: &Automaton, g: &Automaton, span: Span) {
        if let Some(message) = mismatch(f.signature(), g.signature()) {
            self.warn(
                Code::NumerationMismatch,
                span,
                message + "; with an index, as in `f[n]`, they meet by number",
            );
        }
    }

    pub fn into_notes(mut self) -> Notes {
        self.warn_of_hidden_generators();
        let absent = letters::absent_letters(self.document, self.item, &self.letters);
        self.notes
            .diagnostics
            .extend(absent.into_iter().take(limits::DIAGNOSTICS.get()));
        self.notes
    }

    pub fn automaton(&mut self, expr: Expr) -> Computed<Arc<Automaton>> {
        let value = self.value(expr)?;
        self.promote(value, expr.span)
    }

    pub fn promote(&self, value: Value, span: Span) -> Computed<Arc<Automaton>> {
        match value {
            Value::Series(automaton) => Ok(automaton),
            Value::Indexed(_) | Value::Own => Err(invalid(
                span,
                "this depends on an index, where a series is needed; name the sequence first, as in `let d[n] = …`",
            )),
            Value::Number(number) => self.promote(
                series(operations::constant(&number, self.budget), span)?,
                span,
            ),
        }
    }

    pub fn value(&mut self, expr: Expr) -> Computed<Value> {
        let nodes: Vec<Node> = self.item.postfix(expr).collect();
        self.value_of_nodes(&nodes, self.order)
    }

    /// `order` is the digit order that is stated around the nodes.
    pub fn value_of_nodes(&mut self, nodes: &[Node], order: Option<Order>) -> Computed<Value> {
        let mut stack: Vec<Chain> = Vec::new();
        let orders = stated_orders(self.document, self.item, nodes, order);
        for (&Node { span, op }, order) in nodes.iter().zip(orders) {
            self.budget.check().map_err(|stop| stopped(stop, span))?;
            let mut chain = self.apply(op, span, order, &mut stack)?;
            chain.below = stack.last().map_or(0, |below| below.below + below.bytes);
            if chain.below + chain.bytes > limits::SERIES_BYTES {
                return Err(out_of_room(span));
            }
            stack.push(chain);
        }
        self.join(pop(&mut stack))
    }

    fn lengthen(
        &mut self,
        left: Chain,
        binary: Binary,
        right: Chain,
        span: Span,
    ) -> Computed<Chain> {
        let right = self.join(right)?;
        let (operator, right) = match binary {
            Binary::Subtract => (Binary::Add, self.negate(right, span)?),
            _ => (binary, right),
        };
        let associative = matches!(operator, Binary::Add | Binary::Multiply);
        let mut chain = if associative && left.operator == operator {
            left
        } else {
            let left = self.join(left)?;
            self.chain(left, span)
        };
        chain.bytes += self.value_bytes(&right);
        chain.operands.push(right);
        Ok(Chain {
            operator,
            span,
            ..chain
        })
    }

    fn join(&mut self, chain: Chain) -> Computed<Value> {
        let join = |left, right| self.binary(chain.operator, left, right, chain.span);
        join_in_rounds(chain.operands, join)
    }

    fn apply(
        &mut self,
        op: Op,
        span: Span,
        order: Option<Order>,
        stack: &mut Vec<Chain>,
    ) -> Computed<Chain> {
        let value = match op {
            Op::Number => Value::Number(self.meter.number(self.document.slice(span), span)?),
            Op::Name => self.named(span, order)?,
            Op::Negate => self
                .join(pop(stack))
                .and_then(|operand| self.negate(operand, span))?,
            Op::Binary(binary) => {
                let (right, left) = (pop(stack), pop(stack));
                return self.lengthen(left, binary, right, span);
            }
            Op::Series(series_op) => {
                let chains = stack.split_off(stack.len() - op.arity());
                let operands = chains.into_iter().map(|chain| self.join(chain));
                let operands = operands.collect::<Computed<_>>()?;
                self.apply_to_series(series_op, operands, span, order)?
            }
        };
        let brings_letters = match op {
            Op::Series(SeriesOp::Call(_, arguments)) => !arguments.range().is_empty(),
            other => matches!(other, Op::Name | Op::Series(SeriesOp::Import(_))),
        };
        if let (true, Value::Series(automaton)) = (brings_letters, &value) {
            self.letters
                .extend(automaton.signature().alphabet.iter().cloned());
        }
        Ok(self.chain(value, span))
    }

    fn apply_to_series(
        &mut self,
        op: SeriesOp,
        mut operands: Vec<Value>,
        span: Span,
        order: Option<Order>,
    ) -> Computed<Value> {
        match op {
            SeriesOp::Index(_) => self.at(operands.remove(0), operands, span),
            SeriesOp::Sum(extent, variables) => self.sum(extent, variables, operands, span),
            SeriesOp::As(systems) => self.in_systems(operands.remove(0), systems, span),
            SeriesOp::Value(parentheses) => {
                let automaton = self.promote(operands.remove(0), span)?;
                self.on_word(&automaton, parentheses, span)
            }
            SeriesOp::Star => {
                let automaton = self.promote(operands.remove(0), span)?;
                series(operations::star(&automaton.to_wa(), self.budget), span)
            }
            SeriesOp::Word(letters) => {
                let letters: Vec<_> = self.written(letters).map(read_letter).collect();
                series(operations::word(&letters, self.budget), span)
            }
            SeriesOp::Hadamard => self.call(Function::Hadamard, Run::default(), operands, span),
            SeriesOp::Call(function, arguments) => self.call(function, arguments, operands, span),
            SeriesOp::Import(mentions) => {
                let path = self.item.mentions[mentions.range().end - 1].span;
                self.import((self.item, mentions), order, path)
            }
        }
    }

    /// `arguments` are the tracks or the letters that follow the operands.
    fn call(
        &mut self,
        function: Function,
        arguments: Run,
        operands: Vec<Value>,
        span: Span,
    ) -> Computed<Value> {
        let operands = operands.into_iter();
        let operation = match implementation(function) {
            Implementation::OfSeries(operation) => operation,
            Implementation::OfIndices(function) => {
                let operands = operands.map(|value| value.into_expression(span));
                let call = ExpressionKind::Call(function, operands.collect::<Computed<_>>()?);
                return Value::indexed(call, span);
            }
        };
        let automata = operands.map(|value| self.promote(value, span));
        let automata = automata.collect::<Computed<Vec<_>>>()?;
        if let [f, g] = &automata[..] {
            self.warn_of_mismatch(f, g, span);
        }
        if function == Function::Rename {
            let warnings = letters::renamed_to_epsilon(self.document, self.item, arguments);
            self.notes.diagnostics.extend(warnings);
        }
        let automata: Vec<_> = automata.iter().map(|automaton| automaton.to_wa()).collect();
        let automata: Vec<&Wa> = automata.iter().map(AsRef::as_ref).collect();
        let written: Vec<_> = self.written(arguments).collect();
        series(operation(&automata, &written, self.budget), span)
    }

    pub fn written(&self, mentions: Run) -> impl Iterator<Item = &'a str> + use<'a> {
        let document = self.document;
        self.item.mentions[mentions.range()]
            .iter()
            .map(|mention| document.slice(mention.span))
    }

    fn negate(&mut self, value: Value, span: Span) -> Computed<Value> {
        self.binary(Binary::Multiply, Value::Number((-1).into()), value, span)
    }

    fn binary(&mut self, binary: Binary, left: Value, right: Value, span: Span) -> Computed<Value> {
        use Value::{Number, Series};
        if let (Series(f), Series(g)) = (&left, &right) {
            self.warn_of_mismatch(f, g, span);
        }
        if let (Number(x), Number(y)) = (&left, &right) {
            same_field(x, y, span)?;
        }

        match (binary, left, right) {
            (Binary::Add, Number(x), Number(y)) => self.meter.add(&x, &y, span).map(Number),
            (Binary::Multiply, Number(x), Number(y)) => {
                self.meter.multiply(&x, &y, span).map(Number)
            }
            (Binary::Power, Number(x), Number(y)) => self.meter.power(&x, &y, span).map(Number),
            (Binary::Subtract, left, right) => {
                let right = self.negate(right, span)?;
                self.binary(Binary::Add, left, right, span)
            }
            (Binary::Divide, left, Number(y)) => {
                let inverse = self.meter.invert(&y, span)?;
                self.binary(Binary::Multiply, left, Number(inverse), span)
            }
            (_, left @ (Value::Indexed(_) | Value::Own), right)
            | (_, left, right @ (Value::Indexed(_) | Value::Own)) => {
                Value::pointwise(binary, left, right, span)
            }
            (Binary::Multiply, Number(x), Series(f)) | (Binary::Multiply, Series(f), Number(x)) => {
                series(operations::scale(&f.to_wa(), &x, self.budget), span)
            }
            (Binary::Multiply, Series(f), Series(g)) => series(
                operations::cauchy(&f.to_wa(), &g.to_wa(), self.budget),
                span,
            ),
            (Binary::Add, left, right) => {
                let (f, g) = (self.promote(left, span)?, self.promote(right, span)?);
                series(operations::sum(&f.to_wa(), &g.to_wa(), self.budget), span)
            }
            (Binary::Power, Series(f), Number(exponent)) => {
                match u64::try_from(integer_exponent(&exponent, span)?) {
                    Ok(exponent) => {
                        series(operations::power(&f.to_wa(), exponent, self.budget), span)
                    }
                    Err(_) => Err(invalid(
                        span,
                        "a series has no negative power; the inverse of `1 - f` is `f^*`",
                    )),
                }
            }
            (Binary::Divide, _, Series(_)) => Err(invalid(
                span,
                "only a number can divide; the inverse of `1 - f` is `f^*`",
            )),
            (Binary::Power, _, Series(_)) => Err(invalid(
                span,
                "an exponent must be an integer, or `*` for the star",
            )),
        }
    }
}

pub(super) fn same_field(left: &Scalar, right: &Scalar, span: Span) -> Computed<()> {
    join_fields(left.field(), right.field())
        .map(drop)
        .map_err(|mismatch| located(mismatch.into(), span))
}
