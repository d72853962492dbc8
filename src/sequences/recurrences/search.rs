//! Finding rules: the sequences n ↦ f[kᵉn + r] are taken by rising e and r. One that is a
//! combination of earlier parts gives a rule. Any other becomes a part, and is split by one more digit.

use super::window::Window;
use super::{Part, Rule};
use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec, Subspace};
use crate::automata::Representation;
use crate::budget::Budget;
use crate::sequences::block::{Progression, vector_at};
use crate::sequences::error::{Answer, too_large};
use crate::sequences::limits::MODULUS;

/// Up to this rank times the base, rules with shifts, with n and 1, or from some n on, are tried too.
const VARIED_STYLES_SIZE: usize = 100;
/// They are not tried if the plain rules have a longer coefficient, as nobody would read those.
const READABLE_BITS: u64 = 64;
/// The shifts t that bring in the parts f[kᵉ(n + t) + r], in the order of preference.
const SHIFTS: [i64; 3] = [1, -1, 2];
/// A rule that is tried from some n on need not hold below this n.
const LATE: i64 = 8;

type RuleSet = (Vec<(u64, Scalar)>, Vec<Rule>);

/// `series` is minimal, has a letter for each digit, and ignores leading zeros.
pub fn shortest(series: &Representation, budget: &Budget) -> Answer<RuleSet> {
    let varied = series.dimension * series.matrices.len() <= VARIED_STYLES_SIZE;
    let (starts, shifts, counts, polynomials): (&[_], _, &[_], &[_]) = match varied {
        true => (&[0, LATE], -1..=2, &[0, 1, 3], &[false, true]),
        false => (&[0], 0..=0, &[0], &[false]),
    };
    let mut found = Vec::<RuleSet>::new();
    'styles: for &from in starts {
        let window = &Window::new(series, shifts.clone(), from, budget)?;
        for &count in counts {
            for &polynomial in polynomials {
                let rules = rules(series, window, &SHIFTS[..count], polynomial, budget)?;
                found.extend(rules.map(|rules| with_initial_values(series, rules)));
                let mut parts = found
                    .iter()
                    .take(1)
                    .flat_map(|x| &x.1)
                    .flat_map(|x| &x.right);
                if parts.any(|part| part.0.bits() > READABLE_BITS) {
                    break 'styles;
                }
            }
        }
    }
    let none = || too_large(format!("the rules need a modulus above {MODULUS}"));
    found.into_iter().min_by_key(length).ok_or_else(none)
}

/// A rough measure of how long a combination is on the page.
fn cost<'a>(coefficients: impl Iterator<Item = &'a Scalar>) -> u64 {
    let size = |x: &Scalar| 3 + x.bits() + if x.is_integer() { 0 } else { 4 };
    coefficients.map(size).sum()
}

fn length((values, rules): &RuleSet) -> u64 {
    let rule = |rule: &Rule| {
        let left = 6 + u64::from(rule.left.modulus.ilog2()) + u64::from(rule.from > 0);
        left + cost(rule.right.iter().map(|part| &part.0))
    };
    3 * values.len() as u64 + rules.iter().map(rule).sum::<u64>()
}

/// The parts so far, and the relations between them.
struct PartBasis {
    parts: Vec<Part>,
    /// Each part's vector, followed by a unit vector that marks it. Later parts have earlier
    /// marks, so that a relation is the row whose pivot marks its last part.
    marked: Subspace,
    width: usize,
    last_mark: usize,
    /// Combinations of parts that are 0.
    relations: Vec<SparseVec>,
}

impl PartBasis {
    /// Adds a part. Returns the combination of earlier parts that it equals, if there is one.
    fn add(&mut self, part: Part, vector: &SparseVec) -> Option<SparseVec> {
        let mark = self.last_mark - self.parts.len();
        self.parts.push(part);
        let entries = vector.iter().map(|(at, x)| (at, x.clone()));
        let marked = SparseVec::from_entries(entries.chain([(mark, Scalar::ONE)]));
        let row = self.marked.insert(Exact, marked)?;
        let (_, lead) = row.iter().next().filter(|entry| entry.0 >= self.width)?;
        let others = row.renumbered(|at| (at != mark).then(|| self.last_mark - at));
        Some(others.scaled(&Scalar::from(-1).over(lead)))
    }

    /// Adds a part that a rule may use even if it is a combination of others.
    fn offer(&mut self, part: Part, vector: &SparseVec) {
        if let Some(others) = self.add(part, vector) {
            let own = SparseVec::unit(self.parts.len() - 1);
            self.relations.push(minus(&others, &Scalar::ONE, &own));
        }
    }

    /// Trades one part for others by a relation, for as long as that shortens the combination.
    fn shortened(&self, mut combination: SparseVec) -> Vec<(Scalar, Part)> {
        let price = |x: &SparseVec| cost(x.iter().map(|entry| entry.1));
        loop {
            let trades = self.relations.iter().flat_map(|relation| {
                let shared = combination
                    .iter()
                    .filter_map(|(at, x)| Some(x.over(relation.get(at)?)));
                shared.map(|factor| minus(&combination, &factor, relation))
            });
            match trades.min_by_key(price) {
                Some(shorter) if price(&shorter) < price(&combination) => combination = shorter,
                _ => break,
            }
        }
        let parts = combination
            .iter()
            .map(|(at, x)| (x.clone(), self.parts[at]));
        let mut parts: Vec<_> = parts.collect();
        parts.sort_by_key(|part| part.1);
        parts
    }
}

fn minus(left: &SparseVec, factor: &Scalar, right: &SparseVec) -> SparseVec {
    let taken = right.iter().map(|(at, x)| (at, -(factor * x)));
    SparseVec::from_entries(left.iter().map(|(at, x)| (at, x.clone())).chain(taken))
}

/// Rules that hold from the window's n on, unless they need too large a modulus. They may use
/// these `shifts`, and with `polynomial` also n and 1.
fn rules(
    series: &Representation,
    window: &Window,
    shifts: &[i64],
    polynomial: bool,
    budget: &Budget,
) -> Answer<Option<Vec<Rule>>> {
    let base = series.matrices.len();
    let backward: Vec<_> = series
        .matrices
        .iter()
        .map(SparseMatrix::transpose)
        .collect();
    let width = window.width();
    let mut basis = PartBasis {
        parts: Vec::new(),
        marked: Subspace::default(),
        width,
        // Independent parts are no more than `width`, and each brings its digits and its shifts.
        last_mark: width + (width + 2) * (base + SHIFTS.len()),
        relations: Vec::new(),
    };
    let term = |modulus, offset| Part::Term(Progression { modulus, offset });
    basis.offer(term(1, 0), &window.term(&series.terminal, 0));
    let (mut rules, mut modulus) = (Vec::new(), 1);
    let mut open = vec![(0, series.terminal.clone())];
    while !open.is_empty() {
        for &shift in shifts {
            for (offset, column) in &open {
                let part = term(modulus, offset + shift * modulus as i64);
                basis.offer(part, &window.term(column, shift));
            }
        }
        if polynomial && modulus == 1 {
            basis.offer(Part::One, &window.one());
            basis.offer(Part::Variable, &window.variable());
        }
        let (coarse, step) = (std::mem::take(&mut open), modulus as i64);
        modulus *= base as u64;
        if modulus > MODULUS {
            return Ok(None);
        }
        for (digit, matrix) in (0..).zip(&backward) {
            for (offset, column) in &coarse {
                budget.check()?;
                let (offset, column) = (offset + digit * step, column.times(Exact, matrix));
                match basis.add(term(modulus, offset), &window.term(&column, 0)) {
                    Some(combination) => rules.push(Rule {
                        left: Progression { modulus, offset },
                        right: basis.shortened(combination),
                        from: window.from as u64,
                    }),
                    None => open.push((offset, column)),
                }
            }
        }
    }
    Ok(Some(rules))
}

/// Starts each rule as early as it holds, and lists the terms that none gives from earlier ones.
fn with_initial_values(series: &Representation, mut rules: Vec<Rule>) -> RuleSet {
    let at = |index: i64| vector_at(series, index).dot(&series.terminal);
    let mut values = Vec::new();
    for rule in &mut rules {
        let holds = |n: i64| {
            let part = |(x, part): &(Scalar, Part)| match part {
                Part::Term(term) => x * &at(term.at(n)),
                Part::Variable => x * &n.into(),
                Part::One => x.clone(),
            };
            let sum = rule
                .right
                .iter()
                .map(part)
                .fold(Scalar::ZERO, |x, y| &x + &y);
            sum == at(rule.left.at(n))
        };
        let last_failure = (0..rule.from as i64).rfind(|&n| !holds(n));
        let from = last_failure.map_or(0, |n| n + 1);
        let looks_ahead = |n: i64| {
            let ahead = |part: &Part| matches!(part, Part::Term(x) if x.at(n) >= rule.left.at(n));
            rule.right.iter().any(|part| ahead(&part.1))
        };
        let given = (0..).take_while(|&n| n < from || looks_ahead(n));
        values.extend(
            given
                .map(|n| rule.left.at(n))
                .map(|index| (index as u64, at(index))),
        );
        rule.from = from as u64;
    }
    values.sort_by_key(|value| value.0);
    (values, rules)
}
