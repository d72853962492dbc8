//! What makes one CRA harder to read than another of the same size.

use std::ops::{Add, Index, Sub};

use crate::algebra::{Scalar, SparseVec};
use crate::automata::{Affine, Cra};
use crate::invariants::dynamics::shifted;

/// What is counted in the text of a CRA. A register that keeps its value counts as `X := X`.
#[derive(Clone, Copy)]
pub enum Count {
    /// Occurrences of a register on a right side or in an output.
    Reads,
    /// Those with a minus sign.
    Minuses,
    /// Those of a register that the transition has read already.
    Copies,
    /// Assignments that read several registers.
    Sums,
    /// Outputs that read several registers.
    OutputSums,
    /// Coefficients other than 1 in assignments.
    Factors,
    /// Assignments that add a constant to a register.
    Shifts,
    /// Assignments of a constant.
    Resets,
    /// Assignments on a loop that read registers, but not their own.
    Moves,
    /// Registers that hold no value of the source CRA.
    New,
    /// How many more reads the fractions and the long numbers among the coefficients are worth.
    Awkward,
    /// The sum of the coefficients' [`size`]s.
    Coefficients,
    /// The same for the constants and the initial values.
    Constants,
}

const COUNTS: usize = Count::Constants as usize + 1;

/// The kinds of updates, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum UpdateShape {
    /// Each update is `X := Y + c`, and each output reads one register at most. An update may be
    /// `X := c` if that causes no copy.
    Additive,
    /// All updates are `X := c*Y` or `X := c`. Or they are additive and copyless, with any outputs.
    Scaling,
    General,
}

/// The order of preference. The least is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Preference {
    pub structure: Structure,
    new: i64,
    moves: i64,
    numbers: i64,
}

/// The part of the order that does not look at names or at small numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Structure {
    pub shape: UpdateShape,
    pub copies: bool,
    pub minuses: bool,
    pub length: i64,
}

#[derive(Clone, Copy, Default)]
pub struct Cost([i64; COUNTS]);

impl Index<Count> for Cost {
    type Output = i64;

    fn index(&self, count: Count) -> &i64 {
        &self.0[count as usize]
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + other.0[i]))
    }
}

impl Sub for Cost {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] - other.0[i]))
    }
}

/// The size of a number, which is 0 for ±1. It grows faster than the number of digits, so that
/// 2 on two transitions is smaller than 4 on one.
fn size(x: &Scalar) -> i64 {
    let bits = x.bits().min(1 << 16) as i64 - 1;
    let fraction = if x.is_integer() { 0 } else { 10 };
    bits * (bits + 3) / 2 + fraction
}

/// A fraction is as hard to read as two more terms, and each few digits as one.
fn awkwardness(x: &Scalar) -> i64 {
    let bits = x.bits() as i64;
    if x.is_integer() {
        bits / 8
    } else {
        2 + bits / 8
    }
}

impl Cost {
    pub fn of(cra: &Cra) -> Self {
        let side = |form: &Affine| {
            let mut side = shifted(&form.linear);
            side.add_at(0, &form.constant);
            side
        };
        let mut cost = Self::default();
        for transition in cra.transitions.iter().flatten() {
            let mut sides: Vec<_> = (0..=cra.registers.len()).map(SparseVec::unit).collect();
            for (register, form) in &transition.updates {
                sides[register + 1] = side(form);
            }
            cost.count_update(&sides, 1, true);
        }
        for output in &cra.outputs {
            cost.count_output(&side(output), 1);
        }
        cost
    }

    fn raise(&mut self, count: Count, amount: impl Into<i64>) {
        self.0[count as usize] += amount.into();
    }

    /// Counts a side for each register. Those below `first` stand for the constant. `is_aligned`
    /// says that the registers before and after the transition are numbered alike.
    pub fn count_update(&mut self, sides: &[SparseVec], first: usize, is_aligned: bool) {
        let mut read = RegisterSet::default();
        for (register, side) in sides.iter().enumerate().skip(first) {
            let (constant, terms) = self.count_side(side, first);
            for (other, x) in terms {
                self.raise(Count::Copies, !read.insert(*other));
                self.raise(Count::Factors, !x.is_one());
            }
            self.raise(Count::Resets, terms.is_empty());
            if !terms.is_empty() {
                self.raise(Count::Sums, terms.len() > 1);
                self.raise(Count::Shifts, constant);
                self.raise(Count::Moves, is_aligned && side.get(register).is_none());
            }
        }
    }

    pub fn count_output(&mut self, side: &SparseVec, first: usize) {
        let (constant, terms) = self.count_side(side, first);
        self.raise(Count::OutputSums, terms.len() > 1);
        // A person would sooner add a constant in an update than in an output.
        self.raise(Count::Constants, 2 * i64::from(constant));
    }

    /// A person would sooner start a register at 0 than save one constant in an update.
    pub fn count_initial(&mut self, value: &Scalar) {
        self.raise(
            Count::Constants,
            4 + size(value) + i64::from(value.is_negative()),
        );
    }

    pub fn count_new(&mut self, registers: usize) {
        self.raise(Count::New, registers as i64);
    }

    /// Returns whether the side has a constant, and its other terms.
    fn count_side<'a>(&mut self, side: &'a SparseVec, first: usize) -> (bool, &'a [(u32, Scalar)]) {
        let (constant, terms) = match side.entries() {
            [(0, constant), terms @ ..] if first == 1 => (Some(constant), terms),
            terms => (None, terms),
        };
        if let Some(x) = constant {
            self.raise(
                Count::Constants,
                3 + size(x) + 2 * i64::from(x.is_negative()),
            );
        }
        self.raise(Count::Reads, terms.len() as i64);
        for (_, x) in terms {
            if !x.is_one() {
                self.raise(Count::Minuses, x.is_negative());
                self.raise(Count::Awkward, awkwardness(x));
                self.raise(Count::Coefficients, size(x));
            }
        }
        (constant.is_some(), terms)
    }

    /// The cost if all constants were 0.
    pub fn without_constants(mut self) -> Self {
        self.0[Count::Shifts as usize] = 0;
        self.0[Count::Constants as usize] = 0;
        self
    }

    pub fn rank(&self) -> Preference {
        let has = |count| self[count] > 0;
        let is_additive = !has(Count::Sums) && !has(Count::Factors);
        let shape = if is_additive
            && !has(Count::OutputSums)
            && !(has(Count::Resets) && has(Count::Copies))
        {
            UpdateShape::Additive
        } else if (!has(Count::Sums) && !has(Count::Shifts)) || (is_additive && !has(Count::Copies))
        {
            UpdateShape::Scaling
        } else {
            UpdateShape::General
        };
        Preference {
            structure: Structure {
                shape,
                copies: has(Count::Copies),
                minuses: has(Count::Minuses),
                length: self[Count::Reads] + self[Count::Minuses] + self[Count::Awkward],
            },
            new: self[Count::New],
            moves: self[Count::Moves],
            numbers: 2 * self[Count::Coefficients] + self[Count::Constants],
        }
    }
}

/// A set of registers that allocates only for those from 64 on.
#[derive(Default)]
struct RegisterSet {
    low: u64,
    high: rustc_hash::FxHashSet<u32>,
}

impl RegisterSet {
    /// Says whether the register is new.
    fn insert(&mut self, register: u32) -> bool {
        let Some(bit) = 1u64.checked_shl(register) else {
            return self.high.insert(register);
        };
        let is_new = self.low & bit == 0;
        self.low |= bit;
        is_new
    }
}
