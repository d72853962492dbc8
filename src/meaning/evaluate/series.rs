//! The value of an expression of a `let` or an `assert`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{LoadError, Loader, stopped};
use crate::algebra::Scalar;
use crate::automata::operations::{self, OperationError};
use crate::automata::{Automaton, Letter, Signature, Wa};
use crate::budget::{Budget, Stop};
use crate::meaning::arithmetic::{Computed, Meter, integer_exponent};
use crate::syntax::tree::{Binary, Document, Expr, Function, Item, Node, Op, Run, SeriesOp};
use crate::syntax::{Code, Diagnostic, Span, limits, parse_word, quote, read_letter};

/// A number stands for the series that has it as its value on the empty word, and 0 elsewhere.
pub(super) enum Value {
    Number(Scalar),
    Series(Arc<Automaton>),
}

impl Value {
    fn bytes(&self) -> usize {
        match self {
            Self::Number(number) => number.heap_size(),
            Self::Series(automaton) => bytes(automaton),
        }
    }
}

/// Operands that one operator has yet to join, such as the terms of a sum.
struct Chain {
    operator: Binary,
    operands: Vec<Value>,
    span: Span,
    /// The memory of these operands, and of those that wait beneath them.
    bytes: usize,
    below: usize,
}

impl Chain {
    fn of(value: Value, span: Span) -> Self {
        Self {
            operator: Binary::Add,
            bytes: value.bytes(),
            operands: vec![value],
            span,
            below: 0,
        }
    }
}

fn pop(stack: &mut Vec<Chain>) -> Chain {
    stack.pop().expect("operands come before their operator")
}

pub(super) struct Expressions<'a> {
    pub document: &'a Document,
    pub item: &'a Item,
    pub budget: &'a Budget,
    operands: FxHashMap<usize, Arc<Automaton>>,
    loader: &'a dyn Loader,
    meter: Meter,
}

/// Roughly the memory that a computed series takes. One that is shared with its source takes no more.
pub(super) fn bytes(automaton: &Arc<Automaton>) -> usize {
    match &**automaton {
        Automaton::Wa(wa) if Arc::strong_count(automaton) == 1 => {
            let representation = &wa.representation;
            let entries = representation
                .matrices
                .iter()
                .flat_map(|matrix| matrix.entries().map(|entry| entry.2));
            let ends = representation
                .initial
                .iter()
                .chain(representation.terminal.iter())
                .map(|entry| entry.1);
            entries
                .chain(ends)
                .map(|x| 24 + x.heap_size())
                .sum::<usize>()
                + (wa.states.len() + 32) * (48 + 4 * representation.matrices.len())
        }
        _ => 0,
    }
}

pub(super) fn out_of_room(span: Span) -> Diagnostic {
    stopped(
        Stop::TooLarge(format!(
            "the series computed up to here take more than {} MiB",
            limits::SERIES_BYTES >> 20
        )),
        span,
    )
}

pub(super) fn located(error: OperationError, span: Span) -> Diagnostic {
    match error {
        OperationError::Invalid(message) => Diagnostic::new(Code::InvalidOperation, span, message),
        OperationError::Stopped(stop) => stopped(stop, span),
    }
}

fn series(result: Result<Wa, OperationError>, span: Span) -> Computed<Value> {
    result
        .map(|wa| Value::Series(Arc::new(Automaton::Wa(wa))))
        .map_err(|error| located(error, span))
}

impl<'a> Expressions<'a> {
    pub fn new(
        document: &'a Document,
        index: usize,
        operands: FxHashMap<usize, Arc<Automaton>>,
        loader: &'a dyn Loader,
        budget: &'a Budget,
    ) -> Self {
        let item = &document.items[index];
        Self {
            document,
            item,
            budget,
            operands,
            loader,
            meter: Meter::for_text(item.span, document.items.len()),
        }
    }

    pub fn automaton(&mut self, expr: Expr) -> Computed<Arc<Automaton>> {
        let value = self.value(expr)?;
        self.promote(value, expr.span)
    }

    pub fn promote(&self, value: Value, span: Span) -> Computed<Arc<Automaton>> {
        match value {
            Value::Series(automaton) => Ok(automaton),
            Value::Number(number) => self.promote(
                series(operations::constant(&number, self.budget), span)?,
                span,
            ),
        }
    }

    pub fn value(&mut self, expr: Expr) -> Computed<Value> {
        let mut stack: Vec<Chain> = Vec::new();
        for Node { span, op } in self.item.postfix(expr) {
            self.budget.check().map_err(|stop| stopped(stop, span))?;
            let mut chain = self.apply(op, span, &mut stack)?;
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
            Chain::of(self.join(left)?, span)
        };
        chain.bytes += right.bytes();
        chain.operands.push(right);
        Ok(Chain {
            operator,
            span,
            ..chain
        })
    }

    /// Joins neighbours in rounds. From left to right, each operand would be copied once for every later one.
    fn join(
        &mut self,
        Chain {
            operator,
            mut operands,
            span,
            ..
        }: Chain,
    ) -> Computed<Value> {
        while operands.len() > 1 {
            let mut round = std::mem::take(&mut operands).into_iter();
            while let Some(left) = round.next() {
                operands.push(match round.next() {
                    Some(right) => self.binary(operator, left, right, span)?,
                    None => left,
                });
            }
        }
        Ok(operands.swap_remove(0))
    }

    fn apply(&mut self, op: Op, span: Span, stack: &mut Vec<Chain>) -> Computed<Chain> {
        let value = match op {
            Op::Number => Value::Number(self.meter.number(self.document.slice(span), span)?),
            Op::Name => self.named(span)?,
            Op::Negate => self
                .join(pop(stack))
                .and_then(|operand| self.negate(operand, span))?,
            Op::Binary(binary) => {
                let (right, left) = (pop(stack), pop(stack));
                return self.lengthen(left, binary, right, span);
            }
            Op::Series(op) => self.apply_to_series(op, span, stack)?,
        };
        Ok(Chain::of(value, span))
    }

    fn apply_to_series(
        &mut self,
        op: SeriesOp,
        span: Span,
        stack: &mut Vec<Chain>,
    ) -> Computed<Value> {
        let budget = self.budget;
        let mut operand = || {
            self.join(pop(stack))
                .and_then(|value| self.promote(value, span))
        };
        match op {
            SeriesOp::Hadamard => {
                let (right, left) = (operand()?, operand()?);
                series(
                    operations::hadamard(&left.to_wa(), &right.to_wa(), budget),
                    span,
                )
            }
            SeriesOp::Star => series(operations::star(&operand()?.to_wa(), budget), span),
            SeriesOp::Word(letters) => {
                series(operations::word(&self.letters(letters), budget), span)
            }
            SeriesOp::Value(parentheses) => {
                let automaton = operand()?;
                let written = self
                    .document
                    .slice(Span::new(parentheses.start() + 1, parentheses.end() - 1));
                let word = parse_word(written, &automaton.signature().alphabet);
                let word = word.map_err(|message| {
                    Diagnostic::new(Code::InvalidOperation, parentheses, message)
                })?;
                automaton
                    .eval(&word, budget)
                    .map(Value::Number)
                    .map_err(|stop| stopped(stop, span))
            }
            SeriesOp::Import(mentions) => self.import(mentions),
            SeriesOp::Call(function, arguments) => {
                let automaton = operand()?;
                series(self.call(function, &automaton.to_wa(), arguments), span)
            }
        }
    }

    /// A series of the file, or else the generator of the field of a series that this item names.
    fn named(&self, span: Span) -> Computed<Value> {
        let name = self.document.name_at(span);
        if let Some(automaton) = self
            .document
            .find(&name)
            .and_then(|index| self.operands.get(&index))
        {
            return Ok(Value::Series(automaton.clone()));
        }
        let fields = self
            .operands
            .values()
            .filter_map(|automaton| automaton.signature().field.as_ref());
        let mut fields = fields.filter(|field| field.name() == name);
        match fields.next() {
            Some(field) if fields.all(|other| other == field) => {
                Ok(Value::Number(field.generator()))
            }
            _ => {
                let message = format!(
                    "{} must be the generator of one field, that of a series named on this line",
                    quote(&name)
                );
                Err(Diagnostic::new(Code::InvalidOperation, span, message))
            }
        }
    }

    fn import(&self, mentions: Run) -> Computed<Value> {
        let (picked, path) =
            self.item.mentions[mentions.range()].split_at(mentions.range().len() - 1);
        let (name, span) = (
            picked.first().map(|name| self.document.name_at(name.span)),
            path[0].span,
        );
        match self
            .loader
            .load(&self.document.name_at(span), name.as_deref(), self.budget)
        {
            Ok(automaton) => Ok(Value::Series(automaton)),
            Err(LoadError::Invalid(message)) => Err(Diagnostic::new(Code::Import, span, message)),
            Err(LoadError::Stopped(stop)) => Err(stopped(stop, span)),
        }
    }

    fn written(&self, mentions: Run) -> impl Iterator<Item = &str> {
        self.item.mentions[mentions.range()]
            .iter()
            .map(|mention| self.document.slice(mention.span))
    }

    fn letters(&self, mentions: Run) -> Vec<Letter> {
        self.written(mentions).map(read_letter).collect()
    }

    fn call(&self, function: Function, wa: &Wa, arguments: Run) -> Result<Wa, OperationError> {
        let tracks: Vec<usize> = self
            .written(arguments)
            .map(|track| track.parse().unwrap_or(usize::MAX))
            .collect();
        match function {
            Function::Mirror => Ok(operations::mirror(wa)),
            Function::Rename => {
                let pairs: Vec<_> = self
                    .letters(arguments)
                    .chunks(2)
                    .map(|pair| (pair[0].clone(), pair[1].clone()))
                    .collect();
                operations::rename(wa, &pairs, self.budget)
            }
            Function::Count => operations::count(wa, &tracks, self.budget),
            Function::Swap => operations::swap(wa, tracks[0], tracks[1], self.budget),
            Function::Permute => operations::permute(wa, &tracks, self.budget),
        }
    }

    fn negate(&mut self, value: Value, span: Span) -> Computed<Value> {
        self.binary(Binary::Multiply, Value::Number((-1).into()), value, span)
    }

    fn binary(&mut self, binary: Binary, left: Value, right: Value, span: Span) -> Computed<Value> {
        use Value::{Number, Series};
        if let (Number(x), Number(y)) = (&left, &right) {
            same_field(x, y, span)?;
        }
        let invalid = |message: &str| Err(Diagnostic::new(Code::InvalidOperation, span, message));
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
                    Err(_) => {
                        invalid("a series has no negative power; the inverse of `1 - f` is `f^*`")
                    }
                }
            }
            (Binary::Divide, _, Series(_)) => {
                invalid("only a number can divide; the inverse of `1 - f` is `f^*`")
            }
            (Binary::Power, _, Series(_)) => {
                invalid("an exponent must be an integer, or `*` for the star")
            }
        }
    }
}

pub(super) fn same_field(left: &Scalar, right: &Scalar, span: Span) -> Computed<()> {
    let signature = |x: &Scalar| Signature {
        field: x.field().cloned(),
        ..Signature::default()
    };
    signature(left)
        .union(&signature(right))
        .map(drop)
        .map_err(|mismatch| located(mismatch.into(), span))
}
