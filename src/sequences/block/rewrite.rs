//! An automaton straight from rules in a base k.
//!
//! Its states are the sequences n ↦ f[kᵉn + r] that no rule rewrites, and shifts of the states of
//! what the rules add. Reading a digit d puts kn + d for n in each, and the rules bring the result
//! back to those states. The rules hold only from some n on, so each smaller n gets a state of its
//! own.

use rustc_hash::FxHashMap;

use super::equation::{Progression, logarithm};
use super::unfold::{Equations, RuleEquation};
use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec};
use crate::automata::operations::check_size;
use crate::automata::{Explorer, Representation, System};
use crate::budget::Budget;
use crate::sequences::error::{Answer, SpannedError, too_large};
use crate::sequences::limits;

/// Rewriting that goes deeper than this is taken not to end, as for f[n + 1] = f[n] + 1.
const ENDLESS_DEPTH: usize = 200;

/// A sequence in n.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    Own(Progression),
    /// One coordinate of that vector.
    Added(Added, usize),
}

/// The vector that n + `shift` leads to, in the automaton of what a rule adds to its own terms.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Added {
    rule: usize,
    shift: i64,
}

struct Rewriter<'a> {
    base: u32,
    rules: &'a [RuleEquation<'a>],
    /// The rule for each modulus and residue that has one.
    heads: FxHashMap<(u64, i64), usize>,
    /// The transposed matrices of each rule's rest.
    backward: Vec<Vec<SparseMatrix>>,
    explorer: Explorer<State>,
    known: FxHashMap<Progression, SparseVec>,
    /// Every rewriting so far holds from this n on.
    start: i64,
}

/// `None` if the rules are not of this kind. `terms` are the first terms.
pub fn representation(
    lines: &Equations,
    terms: Vec<Scalar>,
    budget: &Budget,
) -> Result<Option<Representation>, SpannedError> {
    let Some(mut rewriter) = Rewriter::new(lines) else {
        return Ok(None);
    };
    let radix = rewriter.base as usize;
    check_size(1, radix)?;
    let (modulus, offset) = (1, 0);
    let Some(terminal) = rewriter.own(Progression { modulus, offset }, 0) else {
        return Ok(None);
    };
    let mut columns = vec![Vec::new(); radix];
    while let Some(source) = rewriter.explorer.visit(budget)? {
        let state = rewriter.explorer[source];
        check_size(rewriter.explorer.found(), radix)?;
        for (digit, columns) in columns.iter_mut().enumerate() {
            budget.check()?;
            let Some(column) = rewriter.after(state, digit as i64) else {
                return Ok(None);
            };
            columns.push(column);
        }
    }

    let (size, start) = (rewriter.explorer.found(), rewriter.start as usize);
    if start.saturating_mul(radix).saturating_mul(size.max(1)) > limits::LATE_START_ENTRIES {
        return Err(too_large("the rules start too late for their number".into()).into());
    }
    let last = (start * radix - 1) as i64;
    let needed = rewriter.explorer.states().map(|state| match state {
        State::Own(term) => term.at(last) + 1,
        State::Added(..) => 0,
    });
    let needed = needed
        .fold(start as i64, i64::max)
        .min(limits::BLOCK_TERMS.get() as i64 + 1) as usize;
    let terms = match needed > terms.len() {
        true => lines.terms(needed, budget)?,
        false => terms,
    };
    let mut matrices = Vec::new();
    for (digit, columns) in columns.into_iter().enumerate() {
        let steps = SparseMatrix::from_rows(size, columns).transpose();
        let mut rows: Vec<_> = (0..size).map(|row| steps.row_vector(row)).collect();
        for next in (0..start).map(|n| radix * n + digit) {
            rows.push(match next < start {
                true => SparseVec::unit(size + next),
                false => rewriter.vector(next as i64, &terms, budget)?,
            });
        }
        matrices.push(SparseMatrix::from_rows(size + start, rows));
    }
    let ends = terminal.to_dense(size).into_iter();
    Ok(Some(Representation {
        dimension: size + start,
        initial: SparseVec::unit(size),
        matrices,
        terminal: SparseVec::from_dense(ends.chain(terms.into_iter().take(start))),
    }))
}

impl<'a> Rewriter<'a> {
    fn new(lines: &'a Equations) -> Option<Self> {
        let System::Base(base) = lines.numeration.system else {
            return None;
        };
        let (mut heads, mut backward) = (FxHashMap::default(), Vec::new());
        for (number, rule) in lines.rules.iter().enumerate() {
            for (term, _) in &rule.terms {
                logarithm(term.modulus, base)?;
            }
            let Progression { modulus, offset } = rule.head();
            let residue = offset.rem_euclid(modulus as i64);
            heads.entry((modulus, residue)).or_insert(number);
            let matrices = rule.rest.iter().flat_map(|x| &x.representation.matrices);
            backward.push(matrices.map(SparseMatrix::transpose).collect());
        }
        Some(Self {
            base,
            rules: &lines.rules,
            heads,
            backward,
            explorer: Explorer::new([]),
            known: FxHashMap::default(),
            start: 1,
        })
    }

    /// A sequence of own terms, as a combination of states.
    fn own(&mut self, term: Progression, depth: usize) -> Option<SparseVec> {
        if let Some(known) = self.known.get(&term) {
            return Some(known.clone());
        }
        let moduli = std::iter::successors(Some(1u64), |x| x.checked_mul(self.base.into()));
        let rule = moduli
            .take_while(|&x| x <= term.modulus)
            .find_map(|modulus| {
                let residue = term.offset.rem_euclid(modulus as i64);
                self.heads.get(&(modulus, residue)).copied()
            });
        let Some(number) = rule else {
            return Some(SparseVec::unit(self.explorer.number(State::Own(term))));
        };
        if depth > ENDLESS_DEPTH {
            return None;
        }
        // The rule's variable takes these values.
        let rule = &self.rules[number];
        let ((head, lead), others) = rule.terms.split_last()?;
        let modulus = term.modulus / head.modulus;
        let offset = (term.offset - head.offset) / head.modulus as i64;
        let start = -(offset - rule.regular).div_euclid(modulus as i64);
        self.start = self.start.max(start);

        let mut sum = self.added(number, Progression { modulus, offset });
        for (other, coefficient) in others {
            let (modulus, offset) = (other.modulus * modulus, other.at(offset));
            let part = self.own(Progression { modulus, offset }, depth + 1)?;
            sum.extend(part.iter().map(|(state, x)| (state, x * coefficient)));
        }
        let sum = SparseVec::from_entries(sum).scaled(&Scalar::from(-1).over(lead));
        self.known.insert(term, sum.clone());
        Some(sum)
    }

    /// A rule's rest at these indices, as a combination of states.
    fn added(&mut self, rule: usize, at: Progression) -> Vec<(usize, Scalar)> {
        let Some(rest) = &self.rules[rule].rest else {
            return Vec::new();
        };
        let (mut column, base) = (rest.representation.terminal.clone(), i64::from(self.base));
        let mut shift = at.offset;
        for _ in 0..at.modulus.ilog(base as u64) {
            column = column.times(Exact, &self.backward[rule][shift.rem_euclid(base) as usize]);
            shift = shift.div_euclid(base);
        }
        self.coordinates(Added { rule, shift }, &column)
    }

    fn coordinates(&mut self, added: Added, column: &SparseVec) -> Vec<(usize, Scalar)> {
        let entries = column.iter();
        entries
            .map(|(at, x)| (self.explorer.number(State::Added(added, at)), x.clone()))
            .collect()
    }

    /// A state at kn + `digit`, as a combination of the states at n.
    fn after(&mut self, state: State, digit: i64) -> Option<SparseVec> {
        let base = i64::from(self.base);
        match state {
            State::Own(term) => {
                let (modulus, offset) = (term.modulus * base as u64, term.at(digit));
                self.own(Progression { modulus, offset }, 0)
            }
            State::Added(Added { rule, shift }, coordinate) => {
                let matrix = &self.backward[rule][(digit + shift).rem_euclid(base) as usize];
                let shift = (digit + shift).div_euclid(base);
                let column =
                    self.coordinates(Added { rule, shift }, &matrix.row_vector(coordinate));
                Some(SparseVec::from_entries(column))
            }
        }
    }

    /// The value of each state at n.
    fn vector(&self, n: i64, terms: &[Scalar], budget: &Budget) -> Answer<SparseVec> {
        budget.check()?;
        let mut vectors = FxHashMap::default();
        let value = |state: &State| match *state {
            State::Own(term) => Some(terms[usize::try_from(term.at(n)).ok()?].clone()),
            State::Added(Added { rule, shift }, coordinate) => {
                let rest = &self.rules[rule].rest.as_ref()?.representation;
                let vector = vectors.entry((rule, shift));
                let vector = vector.or_insert_with(|| vector_at(rest, n + shift));
                vector.get(coordinate).cloned()
            }
        };
        let values = self.explorer.states().map(value);
        Ok(SparseVec::from_dense(values.map(Option::unwrap_or_default)))
    }
}

/// The vector that n leads to in a base, most significant digit first. It is 0 for a negative n.
pub fn vector_at(series: &Representation, n: i64) -> SparseVec {
    let base = series.matrices.len() as i64;
    match n {
        ..0 => SparseVec::default(),
        0 => series.initial.clone(),
        _ => vector_at(series, n / base).times(Exact, &series.matrices[(n % base) as usize]),
    }
}
