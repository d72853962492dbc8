//! Whether a sequence is bounded.
//!
//! In a minimal automaton, finitely many values mean finitely many vectors. Otherwise some word's
//! matrix has infinitely many powers, by Schur's theorem, and a pattern that repeats it has
//! infinitely many values. The search for all vectors and the search for such a word take turns.

use fastrand::Rng;
use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::error::{Answer, Error};
use super::numbers::{in_order, msd_sequence, systems};
use super::orbit::VectorOrbit;
use super::pattern::{PatternRecurrence, Piece, SHOWN_VALUES, least_polynomial};
use super::words::{complement, digit_signature, on_every_word};
use crate::algebra::{Field, Modular, Polynomial, PrimeField, Residues, Scalar, SparseVec};
use crate::automata::operations::{on_numerals, sum};
use crate::automata::{Order, Signature, System, Wa, Word, all_words};
use crate::budget::Budget;

/// How many vectors the first round lists. Each round doubles that.
const FIRST_ROUND: usize = 32;
/// Groups to repeat are taken from this many letters of a long word.
const SCANNED_LETTERS: usize = 512;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Boundedness {
    /// All values that it takes, rising.
    Bounded(Vec<Scalar>),
    /// A pattern such as `1 0^k 1` along which it is unbounded, and its first values there.
    Unbounded { pattern: String, first: Vec<Scalar> },
}

/// Decides it for a sequence of integers, and for any that takes finitely many values.
pub fn bounded(wa: &Wa, budget: &Budget) -> Answer<Boundedness> {
    let tracks = systems(wa)?;
    if let Some(track) = tracks
        .iter()
        .find(|x| matches!(x.system, System::Negative(_)))
    {
        return Err(Error::Unordered(track.system.clone()));
    }
    let sequence = msd_sequence(wa, budget)?.minimized(budget)?;
    let (series, mirrored) = (
        &sequence.representation,
        sequence.representation.transpose(),
    );
    let mut orbits = [VectorOrbit::new(series), VectorOrbit::new(&mirrored)];
    // Each round has a prime of its own, so that no weight can hide the growth from all of them.
    let mut reductions = Modular::descending(series.system(), PrimeField::LARGE)
        .filter(|modular| modular.residues.vector(&series.terminal).is_some());
    let (mut tried, mut short_words) = (FxHashSet::default(), all_words(series.matrices.len()));
    let (mut count, mut group) = (FIRST_ROUND, None);
    loop {
        for (orbit, order) in orbits.iter_mut().zip([Order::Msd, Order::Lsd]) {
            if !orbit.reach(count, budget)? {
                return values_taken(&sequence, orbit, order, budget).map(Boundedness::Bounded);
            }
        }
        count *= 2;
        let Some(modular) = reductions.next() else {
            continue;
        };
        let mut tester = GrowthTester {
            rng: Rng::with_seed(modular.field().prime()),
            extension: degree_over_q(&sequence),
            modular,
        };
        // A test costs about as much as listing four vectors for each state.
        let turns = 4 + count / (4 * series.dimension);
        let [forward, mut backward] = orbits.each_ref().map(word_of_largest);
        backward.reverse();
        let mut candidates: Vec<_> = short_words.by_ref().take(turns).collect();
        for word in [forward, backward] {
            let factors = (1..=word.len()).flat_map(|length| word.windows(length));
            let new = factors.filter(|factor| tried.insert(factor.to_vec()));
            candidates.extend(new.take(turns).map(<[_]>::to_vec));
        }
        candidates.sort_by_key(Vec::len);
        for candidate in candidates.into_iter().filter(|word| !word.is_empty()) {
            if group.is_none() && tester.grows(None, &candidate, None, budget)? {
                group = Some(candidate);
            }
        }
        if let Some(repeated) = &group
            && let Some(words) = tester.pattern(&orbits, repeated, budget)?
        {
            match prove_growth(
                &sequence,
                words,
                tracks[0].order,
                tester.modular.residues,
                budget,
            )? {
                Some(proved) => return Ok(proved),
                None => group = None,
            }
        }
    }
}

/// The values at numbers, given all vectors of the sequence when it is read in this order.
fn values_taken(
    sequence: &Wa,
    orbit: &VectorOrbit,
    order: Order,
    budget: &Budget,
) -> Answer<Vec<Scalar>> {
    let all = |orbit: &VectorOrbit| -> FxHashSet<_> {
        (0..orbit.vectors().count())
            .map(|index| orbit.value(index))
            .collect()
    };
    let mut values: Vec<_> = all(orbit).into_iter().filter(|x| !x.is_zero()).collect();

    // Words that are no numerals have the value 0 too. To see whether a number has it, give those
    // words the value 1 and look for 0 again.
    let every = on_every_word(digit_signature(&systems(sequence)?)?);
    let tracks: Vec<_> = (1..=every.signature.numeration.len()).collect();
    let others = complement(&*on_numerals(&every, &tracks, budget)?, budget)?.minimized(budget)?;
    let on_digits = sequence.over(&Signature {
        alphabet: every.signature.alphabet.clone(),
        ..sequence.signature.clone()
    });
    let filled = in_order(&sum(&on_digits, &others, budget)?, order);
    let mut orbit = VectorOrbit::new(&filled.representation);
    orbit.reach(usize::MAX, budget)?;
    values.extend(all(&orbit).take(&Scalar::ZERO));

    values.sort_by_cached_key(|value| match value.to_rational() {
        Some(rational) => Ok(rational),
        None => Err(value.to_string()),
    });
    Ok(values)
}

fn word_of_largest(orbit: &VectorOrbit) -> Word {
    let height = |vector: &SparseVec| vector.iter().map(|entry| entry.1.bits()).max();
    let largest = orbit.vectors().enumerate().max_by_key(|x| height(x.1));
    let mut word = orbit.word(largest.map_or(0, |largest| largest.0));
    word.truncate(SCANNED_LETTERS);
    word
}

/// Whether a polynomial with a constant other than 0 is proved to divide no xᴺ − 1, over a field of
/// the degree `extension`.
///
/// A root of unity of degree at most d over Q has an order whose prime powers q all have φ(q) ≤ d.
fn is_aperiodic(field: PrimeField, polynomial: &Polynomial<u64>, extension: usize) -> bool {
    let degree = polynomial.degree() * extension;
    let mut order = BigUint::from(1u8);
    for prime in (2..=degree + 1).filter(|n| (2..*n).all(|divisor| n % divisor != 0)) {
        let mut totient = prime - 1;
        while totient <= degree {
            (order, totient) = (order * prime, totient * prime);
        }
    }
    let power = Polynomial::monomial(field, 1).pow_mod(field, &order, polynomial);
    degree > 0 && power != Polynomial::monomial(field, 0)
}

fn degree_over_q(wa: &Wa) -> usize {
    let field = wa.signature.field.as_ref();
    field.map_or(1, |field| field.degree())
}

/// Tests modulo a prime whether the values along a pattern grow. What it finds is proved
/// afterwards.
struct GrowthTester {
    modular: Modular,
    /// The degree of the series' field over Q.
    extension: usize,
    rng: Rng,
}

impl GrowthTester {
    /// Whether start·groupᵏ·end seems to take infinitely many values. A missing vector is random.
    fn grows(
        &mut self,
        start: Option<&SparseVec>,
        group: &[usize],
        end: Option<&SparseVec>,
        budget: &Budget,
    ) -> Answer<bool> {
        let (field, size) = (self.modular.field(), self.modular.dimension);
        let [mut vector, end] = [start, end].map(|given| {
            let random = (0..size as u32).map(|at| (at, self.rng.u64(1..field.prime())));
            let given = given.and_then(|vector| self.modular.residues.vector(vector));
            given.unwrap_or_else(|| SparseVec::from_sorted(random.collect()))
        });
        let mut values = Vec::new();
        for _ in 0..2 * size {
            budget.check()?;
            let products = vector
                .iter()
                .filter_map(|(at, x)| Some(field.mul(x, end.get(at)?)));
            values.push(products.fold(0, |sum, x| field.add(&sum, &x)));
            vector = self.modular.walk(&vector, group);
        }
        let whole = least_polynomial(field, &values, budget)?;
        let without_zero_roots = whole.coefficients().iter().skip_while(|x| **x == 0);
        Ok(is_aperiodic(
            field,
            &Polynomial::new(without_zero_roots.copied().collect()),
            self.extension,
        ))
    }

    /// A prefix, `group` and a suffix, such that the values grow as the group is repeated. The
    /// prefix and the suffix are the first in the orbits that will do.
    fn pattern(
        &mut self,
        [prefixes, suffixes]: &[VectorOrbit; 2],
        group: &Word,
        budget: &Budget,
    ) -> Answer<Option<[Word; 3]>> {
        for (prefix, start) in prefixes.vectors().enumerate() {
            if !self.grows(Some(start), group, None, budget)? {
                continue;
            }
            for (suffix, end) in suffixes.vectors().enumerate() {
                if self.grows(Some(start), group, Some(end), budget)? {
                    let suffix = suffixes.word(suffix).into_iter().rev().collect();
                    return Ok(Some([prefixes.word(prefix), group.clone(), suffix]));
                }
            }
            break;
        }
        Ok(None)
    }
}

/// Proves that a sequence is unbounded along a prefix, a repeated group and a suffix. `None` if the
/// growth modulo the prime was an accident.
fn prove_growth(
    sequence: &Wa,
    mut words: [Word; 3],
    order: Order,
    residues: Residues,
    budget: &Budget,
) -> Answer<Option<Boundedness>> {
    // No word of the pattern is to start with a zero.
    if words[0].is_empty() && (words[1][0] == 0 || words[2].first() == Some(&0)) {
        words[0] = words[1].iter().copied().skip_while(|&x| x == 0).collect();
    }
    let piece = |(at, word): (usize, &Word)| Piece {
        letters: word
            .iter()
            .map(|&x| sequence.signature.alphabet[x].clone())
            .collect(),
        repeated: at == 1,
    };
    let mut pieces: Vec<_> = words.iter().enumerate().map(piece).collect();
    let PatternRecurrence {
        mut values,
        polynomial,
        ..
    } = PatternRecurrence::along(sequence, &pieces, budget)?;

    let reduced = polynomial.coefficients().iter().map(|x| residues.scalar(x));
    let reduced = reduced.collect::<Option<_>>().map(Polynomial::new);
    if !reduced.is_some_and(|x| is_aperiodic(residues.field, &x, degree_over_q(sequence))) {
        return Ok(None);
    }
    // By Kronecker's theorem, whole coefficients leave a root outside the unit circle, or a repeated one.
    if !polynomial.coefficients().iter().all(Scalar::is_integer) {
        let reason = "the sequence takes infinitely many values, and they are not all integers";
        return Err(Error::Undecided(reason.into()));
    }

    if order == Order::Lsd {
        pieces.reverse();
        pieces.iter_mut().for_each(|piece| piece.letters.reverse());
    }
    let show = |piece: &Piece| {
        let letters: Vec<_> = piece.letters.iter().map(ToString::to_string).collect();
        match (piece.repeated, letters.len()) {
            (_, 0) => None,
            (false, _) => Some(letters.join(" ")),
            (true, 1) => Some(format!("{}^k", letters[0])),
            (true, _) => Some(format!("({})^k", letters.join(" "))),
        }
    };
    values.truncate(SHOWN_VALUES);
    Ok(Some(Boundedness::Unbounded {
        pattern: pieces.iter().filter_map(show).collect::<Vec<_>>().join(" "),
        first: values,
    }))
}
