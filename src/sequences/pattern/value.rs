//! Arithmetic on sequences in k that obey a linear recurrence, and may hold square roots.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::One;

use super::step_signature;
use super::surd::{Surd, root_product};
use crate::algebra::{Scalar, SparseMatrix, SparseVec, try_power};
use crate::automata::limits::WEIGHT_BITS;
use crate::automata::operations::{hadamard, scale, sum};
use crate::automata::{Representation, Signature, Wa};
use crate::budget::Budget;
use crate::sequences::error::{Answer, invalid, too_large};

/// The sequence that multiplies the root of each radicand.
pub type Parts = BTreeMap<BigInt, Wa>;

/// A sequence in k, in the simplest form that is known for it.
pub enum Recurrent {
    /// A factor and a ratio: their value is factor·ratioᵏ.
    Geometric(Surd, Surd),
    /// A slope and a constant.
    Affine(Scalar, Scalar),
    General(Parts),
}

fn one() -> Surd {
    Scalar::ONE.into()
}

/// An automaton on the letter `k`, with one final state.
pub fn unary(initial: SparseVec, rows: Vec<SparseVec>, end: usize) -> Wa {
    let representation = Representation {
        dimension: rows.len(),
        initial,
        matrices: vec![SparseMatrix::from_rows(rows.len(), rows)],
        terminal: SparseVec::unit(end),
    };
    let mut signature = step_signature(&Signature::default());
    signature.field = representation.field().cloned();
    Wa::numbered(signature, representation)
}

fn whole_power(base: &Surd, exponent: i64, budget: &Budget) -> Answer<Surd> {
    if base.bits().saturating_mul(exponent.unsigned_abs()) > WEIGHT_BITS && *base != one() {
        return Err(too_large(format!(
            "a power has more than {WEIGHT_BITS} bits"
        )));
    }
    let power = base.pow(exponent.unsigned_abs(), budget)?;
    if exponent < 0 {
        power.inverse(budget)
    } else {
        Ok(power)
    }
}

impl Recurrent {
    pub fn constant(value: Surd) -> Self {
        Self::Geometric(value, one())
    }

    pub fn affine(&self) -> Option<(Scalar, Scalar)> {
        match self {
            Self::Geometric(factor, ratio) if *ratio == one() => {
                Some((Scalar::ZERO, factor.plain()?))
            }
            Self::Affine(slope, constant) => Some((slope.clone(), constant.clone())),
            _ => None,
        }
    }

    pub fn parts(&self, budget: &Budget) -> Answer<Parts> {
        Ok(match self {
            Self::Geometric(factor, ratio) => {
                let (radicands, rows) = ratio.action(factor, budget)?;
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

    pub fn plus(&self, other: &Self, budget: &Budget) -> Answer<Self> {
        if let (Self::Geometric(x, ratio), Self::Geometric(y, same)) = (self, other)
            && ratio == same
        {
            return Ok(Self::Geometric(x.plus(y), ratio.clone()));
        }
        if let (Some((a, b)), Some((c, d))) = (self.affine(), other.affine()) {
            return Ok(Self::Affine(&a + &c, &b + &d));
        }
        let mut parts = self.parts(budget)?;
        for (radicand, part) in other.parts(budget)? {
            add(&mut parts, radicand, part, budget)?;
        }
        Ok(Self::General(parts))
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Answer<Self> {
        if let (Self::Geometric(x, r), Self::Geometric(y, s)) = (self, other) {
            return Ok(Self::Geometric(x.times(y, budget)?, r.times(s, budget)?));
        }
        if let (Some((a, b)), Some((c, d))) = (self.affine(), other.affine())
            && (a.is_zero() || c.is_zero())
        {
            return Ok(Self::Affine(&(&a * &d) + &(&b * &c), &b * &d));
        }
        let (mut parts, theirs) = (Parts::new(), other.parts(budget)?);
        for (a, left) in self.parts(budget)? {
            for (b, right) in &theirs {
                let (radicand, factor) = root_product(&a, b);
                let product = scale(&hadamard(&left, right, budget)?, &factor, budget)?;
                add(&mut parts, radicand, product, budget)?;
            }
        }
        Ok(Self::General(parts))
    }

    pub fn negated(&self, budget: &Budget) -> Answer<Self> {
        self.times(&Self::constant(Scalar::from(-1).into()), budget)
    }

    pub fn power(&self, exponent: &Self, budget: &Budget) -> Answer<Self> {
        let whole = |(a, b): (Scalar, Scalar)| a.to_i64().zip(b.to_i64());
        let Some((slope, constant)) = exponent.affine().and_then(whole) else {
            return Err(invalid(
                "an exponent must be a*k + b, for whole numbers a and b",
            ));
        };
        let power = |base, exponent| whole_power(base, exponent, budget);
        match self {
            Self::Geometric(factor, ratio) if slope == 0 => Ok(Self::Geometric(
                power(factor, constant)?,
                power(ratio, constant)?,
            )),
            Self::Geometric(base, ratio) if *ratio == one() => {
                Ok(Self::Geometric(power(base, constant)?, power(base, slope)?))
            }
            _ if slope != 0 => Err(invalid("only a constant can have k in its exponent")),
            _ if constant < 0 => Err(invalid(
                "a divisor must be a constant, or a constant times a power such as 2^k",
            )),
            _ => try_power(
                Self::constant(one()),
                self,
                constant.unsigned_abs(),
                |x, y| x.times(y, budget),
            ),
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
