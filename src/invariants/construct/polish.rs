//! Chooses bases in which a CRA reads well: few terms, small integers, and registers left alone.

use super::integral::integral;
use super::{Change, Machine};
use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec};
use crate::budget::Budget;
use crate::invariants::effort::{Effort, MILLISECOND};

/// With more registers or longer numbers than this, nobody reads the updates, and the echelon bases stay.
const MAX_REGISTERS: usize = 16;
const MAX_BITS: u64 = 300;

/// An elementary change of one state's basis.
enum Move {
    /// Adds a multiple of the second basis vector to the first.
    Add(usize, usize, Scalar),
    Scale(usize, Scalar),
    Swap(usize, usize),
}

impl Move {
    fn change(&self, size: usize) -> Change {
        let matrix = |inverse: bool| {
            let row = |row: usize| match self {
                Self::Add(i, j, x) if row == *i => SparseVec::from_entries([
                    (row, Scalar::ONE),
                    (*j, if inverse { -x } else { x.clone() }),
                ]),
                Self::Scale(i, x) if row == *i => SparseVec::unit(row).scaled(&if inverse {
                    Scalar::ONE.over(x)
                } else {
                    x.clone()
                }),
                Self::Swap(i, j) if row == *i || row == *j => SparseVec::unit(i + j - row),
                _ => SparseVec::unit(row),
            };
            SparseMatrix::from_rows(size, (0..size).map(row))
        };
        Change {
            forward: matrix(false),
            backward: matrix(true),
        }
    }
}

/// How much a coefficient adds to the text, growing smoothly so that every reduction counts.
fn ink(x: &Scalar) -> f64 {
    let term = |(x, power): (&Scalar, usize)| {
        let size = x
            .to_i64()
            .map_or(x.bits() as f64 + 6.0, |n| (n.unsigned_abs() as f64).log2());
        1.5 + size + power as f64 + if x.is_negative() { 0.2 } else { 0.0 }
    };
    x.terms().map(term).sum()
}

fn vector_ink(vector: &SparseVec) -> f64 {
    vector.iter().map(|entry| ink(entry.1)).sum()
}

/// A register that keeps its value is not written at all.
fn update_ink(update: &SparseMatrix) -> f64 {
    let mut terms = [0u8; MAX_REGISTERS + 1];
    update.entries().for_each(|entry| terms[entry.1] += 1);
    update
        .entries()
        .map(|(row, column, x)| {
            if row == column && terms[column] == 1 && x.is_one() {
                0.0
            } else {
                ink(x)
            }
        })
        .sum()
}

impl Machine {
    /// The same CRA in better bases. The work is bounded, and small next to reading the result.
    pub fn polished(self, budget: &Budget) -> Self {
        let ends = self
            .outputs
            .iter()
            .chain([&self.initial])
            .flat_map(SparseVec::iter)
            .map(|entry| entry.1);
        let weights = self
            .updates
            .iter()
            .flat_map(SparseMatrix::entries)
            .map(|entry| entry.2);
        if weights.chain(ends).any(|x| x.bits() > MAX_BITS)
            || (0..self.skeleton.states()).any(|state| self.size(state) > MAX_REGISTERS)
            || (0..self.skeleton.states()).all(|state| self.size(state) == self.class.constants())
        {
            return self;
        }
        let integral = integral(&self, &mut Effort::new(budget, 100 * MILLISECOND));
        let descend = |mut machine: Self| {
            machine.descend(&mut Effort::new(budget, 60 * MILLISECOND));
            (machine.total_ink(), machine)
        };
        match (descend(self), integral.map(descend)) {
            (echelon, Some(integral)) if integral.0 < echelon.0 => integral.1,
            (echelon, _) => echelon.1,
        }
    }

    fn total_ink(&self) -> f64 {
        self.updates
            .iter()
            .map(update_ink)
            .chain(self.outputs.iter().chain([&self.initial]).map(vector_ink))
            .sum()
    }

    /// Makes every move that saves ink, until there is none.
    fn descend(&mut self, effort: &mut Effort) -> Option<()> {
        let mut unsettled = vec![true; self.skeleton.states()];
        while unsettled.contains(&true) {
            for state in 0..unsettled.len() {
                if std::mem::take(&mut unsettled[state]) && self.improve(state, effort)? {
                    unsettled[state] = true;
                    self.incoming[state]
                        .iter()
                        .for_each(|edge| unsettled[edge.0] = true);
                    (0..self.skeleton.letters())
                        .for_each(|letter| unsettled[self.skeleton.target(state, letter)] = true);
                }
            }
        }
        Some(())
    }

    /// For each pair of a state's coordinates, makes the best move if it saves ink. Says whether any did.
    fn improve(&mut self, state: usize, effort: &mut Effort) -> Option<bool> {
        let (size, mut improved) = (self.size(state), false);
        let mut current = self.ink_after(state, &Move::Swap(0, 0).change(size));
        let cost =
            (self.skeleton.letters() + self.incoming[state].len() + 2) * (150 + 20 * size * size);
        // The constant coordinate may gain a direction, which shifts a register, and is otherwise left alone.
        for (i, j) in (0..size)
            .flat_map(|i| (self.class.constants()..size).map(move |j| (i, j)))
            .collect::<Vec<_>>()
        {
            let mut best = None;
            for candidate in self.moves(state, i, j) {
                effort.spend(cost).ok()?;
                let change = candidate.change(size);
                let ink = self.ink_after(state, &change);
                if ink < current - 1e-6 {
                    (current, best) = (ink, Some(change));
                }
            }
            if let Some(change) = best {
                self.rebase(state, &change);
                improved = true;
            }
        }
        Some(improved)
    }

    /// The moves on two coordinates that clear an entry or come close, or that rescale one coordinate.
    fn moves(&self, state: usize, i: usize, j: usize) -> Vec<Move> {
        let entry = |vector: &SparseVec, at: usize| vector.get(at).cloned().unwrap_or_default();
        // Each pair is an entry that a move changes, and the entry of which it adds a multiple.
        let mut leaving = vec![(
            entry(&self.outputs[state], i),
            entry(&self.outputs[state], j),
        )];
        for letter in 0..self.skeleton.letters() {
            let [changed, added] = [i, j].map(|row| self.update(state, letter).row_vector(row));
            leaving.extend(
                added
                    .iter()
                    .map(|(column, x)| (entry(&changed, column), x.clone())),
            );
        }
        let rows = |(source, letter): &(usize, usize)| {
            let update = self.update(*source, *letter);
            (0..update.rows()).map(|row| update.row_vector(row))
        };
        let arriving = self.incoming[state]
            .iter()
            .take(8)
            .flat_map(rows)
            .chain((state == 0).then(|| self.initial.clone()));
        let arriving: Vec<_> = arriving
            .map(|row| (entry(&row, j), -entry(&row, i)))
            .collect();
        let content = |pairs: &[(Scalar, Scalar)]| {
            pairs
                .iter()
                .fold(Scalar::ZERO, |content, pair| content.gcd(&pair.0))
        };
        let mut factors = Vec::new();
        if i == j {
            factors.extend(
                [Scalar::from(-1), content(&arriving)]
                    .into_iter()
                    .chain(content(&leaving).inverse()),
            );
            factors.extend(
                leaving
                    .iter()
                    .filter_map(|pair| pair.0.inverse())
                    .chain(arriving.iter().map(|pair| pair.0.clone())),
            );
        } else {
            for (changed, added) in leaving
                .iter()
                .chain(&arriving)
                .filter(|pair| !pair.1.is_zero())
            {
                let exact = -changed.over(added);
                factors.extend(exact.rounded().into_iter().chain([exact]));
            }
        }
        factors.retain(|x| !x.is_zero());
        factors.sort_by_cached_key(|x| (!x.is_integer(), x.bits(), x.to_i64()));
        factors.dedup();
        let make = |x: Scalar| {
            if i == j {
                Move::Scale(i, x)
            } else {
                Move::Add(i, j, x)
            }
        };
        let swap = (self.class.constants()..j)
            .contains(&i)
            .then_some(Move::Swap(i, j));
        factors.into_iter().take(8).map(make).chain(swap).collect()
    }

    /// The ink of all that a change at this state touches.
    fn ink_after(&self, state: usize, Change { forward, backward }: &Change) -> f64 {
        let leaving = (0..self.skeleton.letters()).map(|letter| {
            let update = forward.product(self.update(state, letter));
            update_ink(&if self.skeleton.target(state, letter) == state {
                update.product(backward)
            } else {
                update
            })
        });
        let others = self.incoming[state].iter().filter(|edge| edge.0 != state);
        let arriving = others
            .map(|(source, letter)| update_ink(&self.update(*source, *letter).product(backward)));
        let initial = if state == 0 {
            vector_ink(&self.initial.times(Exact, backward))
        } else {
            0.0
        };
        leaving.chain(arriving).sum::<f64>()
            + initial
            + vector_ink(&self.outputs[state].times(Exact, &forward.transpose()))
    }
}
