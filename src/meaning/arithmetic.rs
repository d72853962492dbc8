//! Exact arithmetic on written numbers, metered so that a short text cannot ask for a long computation.

use crate::algebra::{Scalar, try_power};
use crate::automata::limits::WEIGHT_BITS;
use crate::budget::{Budget, Stop};
use crate::syntax::{Code, Decimal, DecimalError, Diagnostic, Span, limits};

pub(super) type Computed<T> = Result<T, Diagnostic>;

/// The work that one item may still do.
pub(super) struct Meter<'a> {
    left: u64,
    budget: &'a Budget,
    /// The work that may still be done before the budget is checked again.
    until_check: u64,
}

/// The work between two checks of the budget: a few hundred operations on small numbers.
const CHECK_INTERVAL: u64 = 1 << 12;

pub(super) fn stopped(stop: Stop, span: Span) -> Diagnostic {
    let code = match stop {
        Stop::Internal(_) => Code::Internal,
        _ => Code::Unsettled,
    };
    Diagnostic::new(code, span, stop.to_string())
}

fn too_large(span: Span) -> Diagnostic {
    let message = format!("this number would have more than {WEIGHT_BITS} bits");
    Diagnostic::new(Code::Limit, span, message)
}

impl<'a> Meter<'a> {
    /// For one of a file's `items`.
    pub fn for_text(span: Span, items: usize, budget: &'a Budget) -> Self {
        let share = (limits::BLOCK_BITS.get() / items.div_ceil(limits::FULL_SHARES)) as u64;
        Self {
            left: share + limits::BITS_PER_BYTE.get() as u64 * span.range().len() as u64,
            budget,
            until_check: CHECK_INTERVAL,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.left == 0
    }

    /// Counts work towards the next check of the budget, and not against the item's allowance.
    pub fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.until_check = self.until_check.saturating_sub(work);
        if self.until_check == 0 {
            self.budget.check()?;
            self.until_check = CHECK_INTERVAL;
        }
        Ok(())
    }

    /// Counts a result of so many bits against the allowance. The quadratic term is the cost of a
    /// greatest common divisor.
    fn charge(&mut self, bits: u64, span: Span) -> Computed<()> {
        if bits > WEIGHT_BITS {
            return Err(too_large(span));
        }
        let work = 8 + bits + bits * bits / 16_384;
        self.spend(work).map_err(|stop| stopped(stop, span))?;
        self.left = self.left.saturating_sub(work);
        match self.left {
            0 => Err(Diagnostic::new(
                Code::Limit,
                span,
                "the numbers up to here are too large in total",
            )),
            _ => Ok(()),
        }
    }

    fn checked(&mut self, value: Scalar, span: Span) -> Computed<Scalar> {
        self.charge(value.bits(), span)?;
        Ok(value)
    }

    /// The value of an integer or decimal token.
    pub fn number(&mut self, written: &str, span: Span) -> Computed<Scalar> {
        if let Ok(small) = written.parse::<i64>() {
            return Ok(small.into());
        }
        let Decimal { digits, shift } = Decimal::read(written, limits::DIGITS, limits::DIGITS)
            .map_err(|error| {
                let what = match error {
                    DecimalError::ExponentTooLarge => "an exponent of",
                    _ => "a length of",
                };
                let message = format!("a number may have {what} at most {}", limits::DIGITS);
                Diagnostic::new(Code::Limit, span, message)
            })?;
        let scale = self.power(&10.into(), &shift.into(), span)?;
        self.multiply(&digits.into(), &scale, span)
    }

    pub fn add(&mut self, left: &Scalar, right: &Scalar, span: Span) -> Computed<Scalar> {
        self.checked(left + right, span)
    }

    pub fn multiply(&mut self, left: &Scalar, right: &Scalar, span: Span) -> Computed<Scalar> {
        self.checked(left * right, span)
    }

    pub fn invert(&mut self, value: &Scalar, span: Span) -> Computed<Scalar> {
        // Euclid's algorithm on polynomials lengthens their coefficients by about the square of the degree.
        if let Some(field) = value.field() {
            self.charge(value.bits() * field.degree().pow(2) as u64 / 4, span)?;
        }
        value
            .inverse()
            .ok_or_else(|| Diagnostic::new(Code::InvalidWeight, span, "division by zero"))
    }

    pub fn power(&mut self, base: &Scalar, exponent: &Scalar, span: Span) -> Computed<Scalar> {
        let exponent = integer_exponent(exponent, span)?;
        let base = if exponent < 0 {
            self.invert(base, span)?
        } else {
            base.clone()
        };
        try_power(Scalar::ONE, &base, exponent.unsigned_abs(), |x, y| {
            match x.bits().min(y.bits()) > WEIGHT_BITS.get() as u64 / 2 + 1 {
                true => Err(too_large(span)),
                false => self.multiply(x, y, span),
            }
        })
    }
}

pub(super) fn integer_exponent(exponent: &Scalar, span: Span) -> Computed<i64> {
    exponent.to_i64().ok_or_else(|| match exponent.is_integer() {
        true => Diagnostic::new(Code::Limit, span, "this exponent is too large"),
        false => {
            let message = "an exponent must be an integer; for a root, declare `field Q(r) where r^2 = 2`";
            Diagnostic::new(Code::InvalidWeight, span, message)
        }
    })
}

/// Joins one or more operands by an associative operation, neighbours first. From left to right,
/// each operand would be copied once for every later one.
pub fn join_in_rounds<T, E>(
    mut operands: Vec<T>,
    mut join: impl FnMut(T, T) -> Result<T, E>,
) -> Result<T, E> {
    while operands.len() > 1 {
        let mut round = std::mem::take(&mut operands).into_iter();
        while let Some(left) = round.next() {
            operands.push(match round.next() {
                Some(right) => join(left, right)?,
                None => left,
            });
        }
    }
    Ok(operands.swap_remove(0))
}
