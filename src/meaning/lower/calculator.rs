//! The values of a block's expressions: weights, affine forms, and the polynomial of a field.

use std::sync::Arc;

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use crate::algebra::{FieldError, NumberField, Scalar, SparseVec};
use crate::automata::Affine;
use crate::budget::Budget;
use crate::meaning::arithmetic::{Computed, Meter, integer_exponent, stopped};
use crate::syntax::tree::{Binary, Expr, Extension, Item, Op};
use crate::syntax::{Code, Diagnostic, Span, limits, quote};

/// A constant plus multiples of unknowns: registers by their number, or powers of a generator by their degree.
#[derive(Clone, Default)]
struct Sum {
    constant: Scalar,
    terms: Vec<(usize, Scalar)>,
}

impl Sum {
    fn constant(constant: Scalar) -> Self {
        Self {
            constant,
            terms: Vec::new(),
        }
    }

    fn unknown(index: usize) -> Self {
        Self {
            constant: Scalar::ZERO,
            terms: vec![(index, Scalar::ONE)],
        }
    }
}

pub(super) struct Calculator<'a> {
    text: &'a str,
    item: &'a Item,
    pub meter: Meter<'a>,
    budget: &'a Budget,
    names: FxHashMap<&'a str, Sum>,
    /// Whether unknowns multiply, as they do only in a `field` statement.
    polynomial: bool,
    /// The code for a name that is not in `names`.
    unknown: Code,
    stack: Vec<Sum>,
}

impl<'a> Calculator<'a> {
    pub fn new(text: &'a str, item: &'a Item, items: usize, budget: &'a Budget) -> Self {
        Self {
            text,
            item,
            meter: Meter::for_text(item.span, items, budget),
            budget,
            names: FxHashMap::default(),
            polynomial: false,
            unknown: Code::UnknownName,
            stack: Vec::new(),
        }
    }

    pub fn define_constant(&mut self, name: &'a str, value: Scalar) {
        self.names.insert(name, Sum::constant(value));
    }

    pub fn define_registers(&mut self, names: impl Iterator<Item = &'a str>) {
        self.names.extend(
            names
                .enumerate()
                .map(|(index, name)| (name, Sum::unknown(index))),
        );
        self.unknown = Code::UnknownRegister;
    }

    /// Makes the field, and gives its generator's name a value. Call it before any other name is defined.
    pub fn field(&mut self, extension: Extension) -> Computed<Arc<NumberField>> {
        let name = &self.text[self.item.mentions[extension.generator].span.range()];
        let span = extension.left.span.to(extension.right.span);
        self.names.insert(name, Sum::unknown(1));
        self.polynomial = true;
        let field = self.equation(extension, span).and_then(|coefficients| {
            NumberField::new(name, &coefficients, self.budget).map_err(|error| match error {
                FieldError::Stopped(stop) => stopped(stop, span),
                error => Diagnostic::new(Code::InvalidField, span, error.to_string()),
            })
        });
        self.polynomial = false;
        self.define_constant(
            name,
            field.as_ref().map_or(Scalar::ZERO, NumberField::generator),
        );
        field
    }

    fn equation(&mut self, extension: Extension, span: Span) -> Computed<Vec<BigRational>> {
        let (left, right) = (self.sum(extension.left)?, self.sum(extension.right)?);
        let difference = self.binary(Binary::Subtract, left, right, span)?;
        Ok(self
            .coefficients(difference, span)?
            .iter()
            .filter_map(Scalar::to_rational)
            .collect())
    }

    pub fn weight(&mut self, expr: Expr) -> Computed<Scalar> {
        if expr.nodes.range().is_empty() {
            return self.meter.number(&self.text[expr.span.range()], expr.span);
        }
        let sum = self.sum(expr)?;
        match sum.terms.is_empty() {
            true => Ok(sum.constant),
            false => Err(Diagnostic::new(
                Code::NotAffine,
                expr.span,
                "an initial value cannot read a register",
            )),
        }
    }

    pub fn affine(&mut self, expr: Expr) -> Computed<Affine> {
        let mut sum = self.sum(expr)?;
        sum.terms.sort_by_key(|term| term.0);
        let mut merged: Vec<(usize, Scalar)> = Vec::with_capacity(sum.terms.len());
        for (register, x) in sum.terms {
            match merged.last_mut() {
                Some(last) if last.0 == register => {
                    last.1 = self.meter.add(&last.1, &x, expr.span)?
                }
                _ => merged.push((register, x)),
            }
        }
        Ok(Affine {
            linear: SparseVec::from_entries(merged),
            constant: sum.constant,
        })
    }

    fn sum(&mut self, expr: Expr) -> Computed<Sum> {
        self.stack.clear();
        for node in self.item.postfix(expr) {
            let written = &self.text[node.span.range()];
            let value = match node.op {
                Op::Number => Sum::constant(self.meter.number(written, node.span)?),
                Op::Name => self
                    .names
                    .get(written)
                    .cloned()
                    .ok_or_else(|| self.unknown_name(written, node.span))?,
                Op::Negate => {
                    let operand = self.pop();
                    self.scale(operand, &(-1).into(), node.span)?
                }
                Op::Binary(binary) => {
                    let (right, left) = (self.pop(), self.pop());
                    self.binary(binary, left, right, node.span)?
                }
                Op::Series(_) => {
                    return Err(Diagnostic::new(
                        Code::InvalidWeight,
                        node.span,
                        "a series is not a weight",
                    ));
                }
            };
            self.stack.push(value);
        }
        Ok(self.pop())
    }

    fn pop(&mut self) -> Sum {
        self.stack
            .pop()
            .expect("operands come before their operator")
    }

    fn unknown_name(&self, name: &str, span: Span) -> Diagnostic {
        let message = match self.unknown {
            Code::UnknownRegister => format!("{} is not declared in `registers`", quote(name)),
            _ => format!(
                "{} is not a number, nor the generator of a `field` declared here",
                quote(name)
            ),
        };
        Diagnostic::new(self.unknown, span, message)
    }

    fn scale(&mut self, mut sum: Sum, factor: &Scalar, span: Span) -> Computed<Sum> {
        for value in sum
            .terms
            .iter_mut()
            .map(|term| &mut term.1)
            .chain([&mut sum.constant])
        {
            *value = self.meter.multiply(value, factor, span)?;
        }
        Ok(sum)
    }

    fn binary(&mut self, binary: Binary, mut left: Sum, right: Sum, span: Span) -> Computed<Sum> {
        let constants = (left.terms.is_empty(), right.terms.is_empty());
        match (binary, constants) {
            (Binary::Add, _) => {
                left.constant = self.meter.add(&left.constant, &right.constant, span)?;
                left.terms.extend(right.terms);
                Ok(left)
            }
            (Binary::Subtract, _) => {
                let right = self.scale(right, &(-1).into(), span)?;
                self.binary(Binary::Add, left, right, span)
            }
            (Binary::Multiply, (_, true)) => self.scale(left, &right.constant, span),
            (Binary::Multiply, (true, _)) => self.scale(right, &left.constant, span),
            (Binary::Divide, (_, true)) => {
                let inverse = self.meter.invert(&right.constant, span)?;
                self.scale(left, &inverse, span)
            }
            (Binary::Power, (true, true)) => self
                .meter
                .power(&left.constant, &right.constant, span)
                .map(Sum::constant),
            (Binary::Multiply, _) if self.polynomial => self.polynomial_product(left, right, span),
            (Binary::Power, (_, true)) if self.polynomial && !right.constant.is_negative() => {
                let exponent = integer_exponent(&right.constant, span)?;
                if exponent > limits::DEGREE.get() as i64 {
                    return Err(degree_too_high(span));
                }
                (0..exponent).try_fold(Sum::constant(Scalar::ONE), |power, _| {
                    self.polynomial_product(power, left.clone(), span)
                })
            }
            _ if self.polynomial => Err(Diagnostic::new(
                Code::InvalidField,
                span,
                "each side of the equation must be a polynomial",
            )),
            _ => {
                let message =
                    "this is not affine: a register can only be multiplied or divided by a number";
                Err(Diagnostic::new(Code::NotAffine, span, message))
            }
        }
    }

    /// The coefficients of a polynomial, from the constant term up.
    fn coefficients(&mut self, sum: Sum, span: Span) -> Computed<Vec<Scalar>> {
        let mut coefficients = vec![sum.constant];
        for (degree, value) in sum.terms {
            coefficients.resize(coefficients.len().max(degree + 1), Scalar::ZERO);
            coefficients[degree] = self.meter.add(&coefficients[degree], &value, span)?;
        }
        Ok(coefficients)
    }

    fn polynomial_product(&mut self, left: Sum, right: Sum, span: Span) -> Computed<Sum> {
        let (left, right) = (
            self.coefficients(left, span)?,
            self.coefficients(right, span)?,
        );
        if left.len() + right.len() - 2 > limits::DEGREE {
            return Err(degree_too_high(span));
        }
        let mut product = Sum::default();
        for (i, x) in left.iter().enumerate() {
            for (j, y) in right.iter().enumerate() {
                match (i + j, self.meter.multiply(x, y, span)?) {
                    (0, value) => product.constant = value,
                    term => product.terms.push(term),
                }
            }
        }
        Ok(product)
    }
}

fn degree_too_high(span: Span) -> Diagnostic {
    let message = format!(
        "the degree of a number field may be at most {}",
        crate::algebra::limits::FIELD_DEGREE
    );
    Diagnostic::new(Code::Limit, span, message)
}
