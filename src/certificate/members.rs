//! Members: subspaces that steps and pumps derive from the start, replayed modulo the prime as the checker does.

use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::limits::STEPS;
use super::modular::least_polynomial;
use crate::algebra::{Field, Modular, Polynomial, SparseMatrix, SparseVec, Subspace};
use crate::automata::Word;
use crate::budget::{Budget, Stop};
use crate::invariants::{Factor, Invariant};

/// While t²·[K : Q] is at most this, a pump's exponent needs no lemma. It is part of the format.
const ELEMENTARY_UP_TO: usize = 600;

#[derive(Clone, Serialize)]
#[serde(untagged)]
pub enum MoveJson {
    /// The parent and the word.
    Step(usize, Word),
    /// The parent, the word, the period and the relation.
    Pump(usize, Word, usize, Vec<u64>),
}

pub struct DerivedSpaces<'a> {
    pub modular: Arc<Modular>,
    invariant: &'a Invariant,
    /// The degree of the field.
    degree: usize,
    pub spaces: Vec<Subspace<u64>>,
    /// For each member, the component of the invariant that holds it.
    pub holders: Vec<usize>,
    /// One for each member but the first.
    pub moves: Vec<MoveJson>,
}

impl<'a> DerivedSpaces<'a> {
    pub fn new(modular: Modular, invariant: &'a Invariant, degree: usize) -> Self {
        Self {
            spaces: vec![Subspace::span(modular.field(), modular.starts.clone())],
            holders: vec![0],
            moves: Vec::new(),
            modular: Arc::new(modular),
            invariant,
            degree,
        }
    }

    /// The largest dimension of a member.
    pub fn top(&self) -> usize {
        let dimensions = self.spaces.iter().map(Subspace::dimension);
        dimensions.max().unwrap_or(0)
    }

    /// How many distinct members have that dimension.
    pub fn count_largest(&self) -> usize {
        let top = self.top();
        let largest = self.spaces.iter().filter(|space| space.dimension() == top);
        largest.collect::<FxHashSet<_>>().len()
    }

    /// The dimension of a component of the invariant.
    pub fn room(&self, component: usize) -> usize {
        self.invariant.component(component).dimension()
    }

    fn follow(&self, component: usize, word: &[usize]) -> usize {
        let skeleton = &self.invariant.skeleton;
        word.iter().fold(component, |component, letter| {
            skeleton.target(component, *letter)
        })
    }

    fn push(&mut self, made_by: MoveJson, space: Subspace<u64>, component: usize) -> usize {
        self.moves.push(made_by);
        self.spaces.push(space);
        self.holders.push(component);
        self.moves.len()
    }

    /// Makes one move, and returns the new member. A pump that is too large for the checker is skipped.
    pub fn apply(
        &mut self,
        parent: usize,
        factor: &Factor,
        budget: &Budget,
    ) -> Result<usize, Stop> {
        budget.check()?;
        match factor {
            Factor::Word(word) => {
                let space = self.modular.image(&self.spaces[parent], word);
                let component = self.follow(self.holders[parent], word);
                Ok(self.push(MoveJson::Step(parent, word.clone()), space, component))
            }
            Factor::Loop { word, .. } => self.pump(parent, word, budget),
        }
    }

    /// Makes the moves one after another from the start.
    pub fn replay(&mut self, factors: &[Factor], budget: &Budget) -> Result<usize, Stop> {
        factors
            .iter()
            .try_fold(0, |parent, factor| self.apply(parent, factor, budget))
    }

    /// The least n for which the word's powers n and 2n lead to one component, and that component (Floyd's method).
    fn period(&self, component: usize, word: &[usize]) -> (usize, usize) {
        let (mut period, mut slow, mut fast) = (0, component, component);
        while period == 0 || slow != fast {
            slow = self.follow(slow, word);
            fast = self.follow(self.follow(fast, word), word);
            period += 1;
        }
        (period, slow)
    }

    /// The exponent L for a component of this dimension.
    fn exponent(&self, t: usize) -> BigUint {
        let bound = match t * t * self.degree {
            size if size <= ELEMENTARY_UP_TO => 2 * size,
            _ => 4 * t * self.degree,
        };
        (1..=bound).fold(BigUint::from(1u8), |multiple, n| multiple.lcm(&n.into()))
    }

    /// Adds the span of A·P^(Lk) over k ≥ 1, where P^L is a power of X modulo the least polynomial of P on A.
    fn pump(&mut self, parent: usize, word: &[usize], budget: &Budget) -> Result<usize, Stop> {
        let (field, width) = (self.modular.field(), self.modular.dimension);
        let (period, component) = self.period(self.holders[parent], word);
        if period.saturating_mul(word.len()).saturating_mul(width) > STEPS {
            return Ok(parent);
        }
        let repeated = word.repeat(period);
        let row = |row: usize| {
            let unit = SparseVec::from_sorted(vec![(row as u32, 1)]);
            budget.check().map(|()| self.modular.walk(&unit, &repeated))
        };
        let rows = (0..width).map(row).collect::<Result<Vec<_>, _>>()?;
        let matrix = SparseMatrix::from_rows(width, rows);
        let advance = |vector: &SparseVec<u64>| vector.times(field, &matrix);
        let evaluate = |polynomial: &Polynomial<u64>, vector: &SparseVec<u64>| {
            let coefficients = polynomial.coefficients().iter().rev();
            coefficients.fold(SparseVec::default(), |total, c| {
                let total = advance(&total);
                let terms = [(&1, total.entries()), (c, vector.entries())];
                field.combine(width, terms.into_iter())
            })
        };

        let mut queue = self.spaces[parent].basis().to_vec();
        let mut least = Polynomial::monomial(field, 0);
        for row in &queue {
            let factor = least_polynomial(field, width, evaluate(&least, row), advance, budget)?;
            least = least.mul(field, &factor);
        }
        let exponent = self.exponent(self.room(component));
        let work = exponent
            .bits()
            .saturating_mul((least.degree() as u64).pow(2));
        if least.degree() == 0 || work > super::limits::POWER_WORK {
            return Ok(parent);
        }
        let power = Polynomial::monomial(field, 1).pow_mod(field, &exponent, &least);
        let mut space = Subspace::default();
        while let Some(vector) = queue.pop() {
            budget.check()?;
            queue.extend(space.insert(field, evaluate(&power, &vector)).cloned());
        }
        let lower = &least.coefficients()[..least.degree()];
        let relation = lower.iter().map(|x| field.neg(x)).collect();
        let made_by = MoveJson::Pump(parent, word.to_vec(), period, relation);
        Ok(self.push(made_by, space, component))
    }

    /// Takes steps from the members that fill a component to the components that no member fills. Says whether the
    /// members then show that the invariant is the hull.
    pub fn fill(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let mut filled = vec![false; self.invariant.length()];
        let mut full = Vec::new();
        for (member, &component) in self.holders.iter().enumerate() {
            if !filled[component] && self.spaces[member].dimension() == self.room(component) {
                filled[component] = true;
                full.push(member);
            }
        }
        let mut next = 0;
        while let Some(&parent) = full.get(next) {
            budget.check()?;
            for letter in 0..self.modular.matrices.len() {
                let component = self.follow(self.holders[parent], &[letter]);
                if filled[component] {
                    continue;
                }
                let image = self.modular.image(&self.spaces[parent], &[letter]);
                if image.dimension() == self.room(component) {
                    filled[component] = true;
                    full.push(self.push(MoveJson::Step(parent, vec![letter]), image, component));
                }
            }
            next += 1;
        }
        Ok(full.len() == filled.len() && self.are_irredundant(&full, budget)?)
    }

    /// Whether none of these members lies in another. A subspace's pivots are among those of any that holds it.
    fn are_irredundant(&self, members: &[usize], budget: &Budget) -> Result<bool, Stop> {
        let spaces: FxHashSet<_> = members.iter().map(|member| &self.spaces[*member]).collect();
        let mut groups: FxHashMap<Vec<usize>, Vec<_>> = FxHashMap::default();
        for &space in &spaces {
            let pivots = space.pivots().collect();
            groups.entry(pivots).or_default().push(space);
        }
        for (outer, wholes) in groups.iter().filter(|group| group.0.len() > 1) {
            let is_inside = |inner: &[usize]| {
                inner.len() < outer.len() && inner.iter().all(|pivot| outer.contains(pivot))
            };
            let inside = groups.iter().filter(|group| is_inside(group.0));
            for part in inside.flat_map(|group| group.1) {
                budget.check()?;
                if wholes
                    .iter()
                    .any(|whole| whole.includes(self.modular.field(), part))
                {
                    return Ok(false);
                }
            }
        }
        Ok(spaces.len() == members.len())
    }
}
