//! Claims about all k. Both sides become automata on one letter, which are then compared.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::One;

use super::surd::{Surd, is_square, root_product};
use super::{Piece, along, step_signature};
use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec};
use crate::automata::operations::{cauchy, hadamard, scale, sum, word};
use crate::automata::{Letter, Representation, Signature, Wa};
use crate::budget::Budget;
use crate::sequences::error::{Answer, Error, Fault, invalid, too_large};
use crate::sequences::expression::Operator;
use crate::sequences::words::named;

/// The most bits of a constant power, or of a vector at the first k of a claim.
const MAX_BITS: u64 = 1 << 18;

/// An expression in k.
#[derive(Clone, Debug)]
pub struct Closed {
    /// The caller's mark, which comes back in a fault.
    pub place: usize,
    pub kind: ClosedKind,
}

#[derive(Clone, Debug)]
pub enum ClosedKind {
    Constant(Scalar),
    K,
    Along(Arc<Wa>, Vec<Piece>),
    /// Of a rational number.
    Sqrt(Box<Closed>),
    Negation(Box<Closed>),
    /// A divisor is a constant times a power of a constant.
    Binary(Operator, Box<Closed>, Box<Closed>),
    /// The exponent is a whole number, or a·k + b for whole a and b if the base is constant.
    Power(Box<Closed>, Box<Closed>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AlongVerdict {
    /// Both sides, as series that are equal. The word of j letters `k` stands for the jth value of
    /// k. One more letter, such as `sqrt(5)`, gives the coefficient of that root.
    Holds(Box<[Wa; 2]>),
    /// The least counterexample, and both values.
    Fails { k: u64, left: String, right: String },
}

/// The sequence that multiplies the root of each radicand.
type Parts = BTreeMap<BigInt, Wa>;

enum Value {
    /// A factor and a ratio: their value is factor·ratioᵏ.
    Geometric(Surd, Surd),
    /// A slope and a constant.
    Affine(Scalar, Scalar),
    General(Parts),
}

fn one() -> Surd {
    Scalar::ONE.into()
}

fn unary(initial: SparseVec, rows: Vec<SparseVec>, end: usize) -> Wa {
    let representation = Representation {
        dimension: rows.len(),
        initial,
        matrices: vec![SparseMatrix::from_rows(rows.len(), rows)],
        terminal: SparseVec::unit(end),
    };
    let mut signature = step_signature(&Signature::default());
    signature.field = representation.field().cloned();
    named(signature, representation)
}

fn reciprocal(number: &Surd) -> Answer<Surd> {
    number.inverse().ok_or_else(|| match number.is_zero() {
        true => invalid("division by zero"),
        false => too_large("a divisor holds too many square roots".into()),
    })
}

fn whole_power(base: &Surd, exponent: i64) -> Answer<Surd> {
    if base.bits().saturating_mul(exponent.unsigned_abs()) > MAX_BITS && *base != one() {
        return Err(too_large(format!("a power has more than {MAX_BITS} bits")));
    }
    let power = base.pow(exponent.unsigned_abs());
    if exponent < 0 {
        reciprocal(&power)
    } else {
        Ok(power)
    }
}

impl Value {
    fn constant(value: Surd) -> Self {
        Self::Geometric(value, one())
    }

    fn affine(&self) -> Option<(Scalar, Scalar)> {
        match self {
            Self::Geometric(factor, ratio) if *ratio == one() => {
                Some((Scalar::ZERO, factor.plain()?))
            }
            Self::Affine(slope, constant) => Some((slope.clone(), constant.clone())),
            _ => None,
        }
    }

    fn parts(&self) -> Answer<Parts> {
        Ok(match self {
            Self::Geometric(factor, ratio) => {
                let many = || too_large("a power holds too many square roots".into());
                let (radicands, rows) = ratio.action(factor).ok_or_else(many)?;
                let initial = SparseVec::from_dense(factor.terms().map(|term| term.1.clone()));
                let part = |(end, radicand)| (radicand, unary(initial.clone(), rows.clone(), end));
                radicands.into_iter().enumerate().map(part).collect()
            }
            Self::Affine(slope, constant) => {
                let initial = SparseVec::from_dense([slope.clone(), constant.clone()]);
                let rows = vec![SparseVec::from_dense([Scalar::ONE; 2]), SparseVec::unit(1)];
                Parts::from([(BigInt::one(), unary(initial, rows, 1))])
            }
            Self::General(parts) => parts.clone(),
        })
    }

    fn plus(&self, other: &Self, budget: &Budget) -> Answer<Self> {
        if let (Self::Geometric(x, ratio), Self::Geometric(y, same)) = (self, other)
            && ratio == same
        {
            return Ok(Self::Geometric(x.plus(y), ratio.clone()));
        }
        if let (Some((a, b)), Some((c, d))) = (self.affine(), other.affine()) {
            return Ok(Self::Affine(&a + &c, &b + &d));
        }
        let mut parts = self.parts()?;
        for (radicand, part) in other.parts()? {
            add(&mut parts, radicand, part, budget)?;
        }
        Ok(Self::General(parts))
    }

    fn times(&self, other: &Self, budget: &Budget) -> Answer<Self> {
        if let (Self::Geometric(x, r), Self::Geometric(y, s)) = (self, other) {
            return Ok(Self::Geometric(x.times(y), r.times(s)));
        }
        if let (Some((a, b)), Some((c, d))) = (self.affine(), other.affine())
            && (a.is_zero() || c.is_zero())
        {
            return Ok(Self::Affine(&(&a * &d) + &(&b * &c), &b * &d));
        }
        let (mut parts, theirs) = (Parts::new(), other.parts()?);
        for (a, left) in self.parts()? {
            for (b, right) in &theirs {
                let (radicand, factor) = root_product(&a, b);
                let product = scale(&hadamard(&left, right, budget)?, &factor, budget)?;
                add(&mut parts, radicand, product, budget)?;
            }
        }
        Ok(Self::General(parts))
    }

    fn negated(&self, budget: &Budget) -> Answer<Self> {
        self.times(&Self::constant(Scalar::from(-1).into()), budget)
    }

    fn power(&self, exponent: &Self, budget: &Budget) -> Answer<Self> {
        let whole = |(a, b): (Scalar, Scalar)| a.to_i64().zip(b.to_i64());
        let Some((slope, constant)) = exponent.affine().and_then(whole) else {
            return Err(invalid(
                "an exponent must be a*k + b, for whole numbers a and b",
            ));
        };
        match self {
            Self::Geometric(factor, ratio) if slope == 0 => {
                let powers = (
                    whole_power(factor, constant)?,
                    whole_power(ratio, constant)?,
                );
                Ok(Self::Geometric(powers.0, powers.1))
            }
            Self::Geometric(base, ratio) if *ratio == one() => Ok(Self::Geometric(
                whole_power(base, constant)?,
                whole_power(base, slope)?,
            )),
            _ if slope != 0 => Err(invalid("only a constant can have k in its exponent")),
            _ if constant < 0 => Err(invalid(
                "a divisor must be a constant, or a constant times a power such as 2^k",
            )),
            _ => {
                let mut power = Self::constant(one());
                for bit in (0..i64::BITS - constant.leading_zeros()).rev() {
                    power = power.times(&power, budget)?;
                    if constant >> bit & 1 == 1 {
                        power = power.times(self, budget)?;
                    }
                }
                Ok(power)
            }
        }
    }
}

fn add(parts: &mut Parts, radicand: BigInt, part: Wa, budget: &Budget) -> Answer<()> {
    let total = match parts.get(&radicand) {
        Some(old) => sum(old, &part, budget)?,
        None => part,
    };
    parts.insert(radicand, total.minimized(budget)?);
    Ok(())
}

/// `field` gathers the fields met so far, so that elements of two never meet.
fn evaluate(closed: &Closed, field: &mut Signature, budget: &Budget) -> Result<Value, Fault> {
    let mut value = || -> Result<Value, Fault> {
        let mut meet = |own: Option<&_>| -> Answer<()> {
            let mut signature = Signature::default();
            signature.field = own.cloned();
            *field = field.union(&signature)?;
            Ok(())
        };
        Ok(match &closed.kind {
            ClosedKind::Constant(value) => {
                meet(value.field())?;
                Value::constant(value.clone().into())
            }
            ClosedKind::K => Value::Affine(Scalar::ONE, Scalar::ZERO),
            ClosedKind::Along(wa, pattern) => {
                meet(wa.signature.field.as_ref())?;
                Value::General(Parts::from([(BigInt::one(), along(wa, pattern, budget)?)]))
            }
            ClosedKind::Sqrt(operand) => {
                let constant = evaluate(operand, field, budget)?
                    .affine()
                    .filter(|x| x.0.is_zero());
                let root = constant.and_then(|constant| Surd::sqrt(&constant.1));
                Value::constant(root.ok_or_else(|| invalid("`sqrt` takes a rational number"))?)
            }
            ClosedKind::Negation(operand) => evaluate(operand, field, budget)?.negated(budget)?,
            ClosedKind::Power(base, exponent) => {
                evaluate(base, field, budget)?.power(&evaluate(exponent, field, budget)?, budget)?
            }
            ClosedKind::Binary(operator, left, right) => {
                let (left, right) = (
                    evaluate(left, field, budget)?,
                    evaluate(right, field, budget)?,
                );
                let minus_one = Value::constant(Scalar::from(-1).into());
                match operator {
                    Operator::Add => left.plus(&right, budget)?,
                    Operator::Subtract => left.plus(&right.negated(budget)?, budget)?,
                    Operator::Multiply => left.times(&right, budget)?,
                    Operator::Divide => left.times(&right.power(&minus_one, budget)?, budget)?,
                }
            }
        })
    };
    value().map_err(|fault| fault.at(closed.place))
}

/// Drops the first `from` values of each part.
fn starting(mut parts: Parts, from: u64, budget: &Budget) -> Answer<Parts> {
    for part in parts.values_mut().map(|part| &mut part.representation) {
        for _ in 0..from {
            budget.check()?;
            part.initial = part.initial.times(Exact, &part.matrices[0]);
            if part.initial.iter().any(|entry| entry.1.bits() > MAX_BITS) {
                return Err(too_large(format!("a value has more than {MAX_BITS} bits")));
            }
        }
    }
    Ok(parts)
}

fn zero() -> Wa {
    unary(SparseVec::default(), vec![SparseVec::default()], 0)
}

/// One series for all parts.
fn joined(parts: &Parts, budget: &Budget) -> Answer<Wa> {
    let mut whole = parts.get(&BigInt::one()).cloned().unwrap_or_else(zero);
    for (radicand, part) in parts.iter().filter(|part| !part.0.is_one()) {
        let root = word(&[Letter::Name(format!("sqrt({radicand})"))], budget)?;
        whole = sum(&whole, &cauchy(part, &root, budget)?, budget)?;
    }
    Ok(whole)
}

/// Decides whether two expressions are equal for all k from `from` on.
pub fn decide_along(
    left: &Closed,
    right: &Closed,
    from: u64,
    budget: &Budget,
) -> Result<AlongVerdict, Fault> {
    let mut field = Signature::default();
    let left = starting(evaluate(left, &mut field, budget)?.parts()?, from, budget)?;
    let right = starting(evaluate(right, &mut field, budget)?.parts()?, from, budget)?;
    let mut radicands: Vec<_> = left.keys().chain(right.keys()).collect();
    radicands.sort();
    radicands.dedup();
    let (zero, mut differences) = (zero(), Vec::new());
    for &radicand in &radicands {
        let [x, y] =
            [&left, &right].map(|side| &side.get(radicand).unwrap_or(&zero).representation);
        differences.extend(x.separating_word(y, budget)?);
    }
    let Some(word) = differences.into_iter().min_by_key(Vec::len) else {
        let sides = [joined(&left, budget)?, joined(&right, budget)?];
        return Ok(AlongVerdict::Holds(Box::new(sides)));
    };

    // The roots are independent over Q unless the product of two is rational.
    let related =
        |(at, x): (usize, &&BigInt)| radicands[..at].iter().any(|y| is_square(&(*x * *y)));
    let has_roots = radicands.iter().any(|radicand| !radicand.is_one());
    if radicands.iter().enumerate().any(related) || has_roots && field.field.is_some() {
        let reason = "the square roots may depend on each other or on the field";
        return Err(Error::Undecided(reason.into()).into());
    }
    let shown = |side: &Parts| -> Answer<String> {
        let term = |(root, part): (&BigInt, &Wa)| Ok((root.clone(), part.eval(&word, budget)?));
        Ok(side.iter().map(term).collect::<Answer<Surd>>()?.to_string())
    };
    Ok(AlongVerdict::Fails {
        k: from + word.len() as u64,
        left: shown(&left)?,
        right: shown(&right)?,
    })
}
