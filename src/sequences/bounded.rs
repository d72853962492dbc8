//! Whether a sequence is bounded.
//!
//! In a minimal automaton, finitely many values mean finitely many vectors. Otherwise some word's
//! matrix has infinitely many powers, by Schur's theorem, and a pattern that repeats it has
//! infinitely many values. The search for all vectors and the search for such a word take turns.

use fastrand::Rng;
use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::error::{Answer, Error, check};
use super::numbers::{in_order, msd_sequence, systems};
use super::orbit::Orbit;
use super::pattern::{Piece, Recurrence, SHOWN_VALUES, least_polynomial};
use super::words::{complement, digit_signature, on_every_word};
use crate::algebra::{Field, Polynomial, PrimeField, Scalar, SparseMatrix, SparseVec};
use crate::automata::operations::{on_numerals, sum};
use crate::automata::{Order, Representation, System, Wa, Word, all_words};
use crate::budget::Budget;

/// How many vectors the first round lists. Each round doubles that.
const FIRST_ROUND: usize = 32;
/// Growth is not sought in a number field, so the listing must stop by itself.
const MAX_IRRATIONAL: usize = 1 << 14;
/// Groups to repeat are taken from this many letters of a long word.
const MAX_SCANNED: usize = 512;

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
    let mut orbits = [Orbit::new(series), Orbit::new(&mirrored)];
    let mut sampler = Sampler::new(series);
    let (mut tried, mut short_words) = (FxHashSet::default(), all_words(series.matrices.len()));
    let (mut count, mut group) = (FIRST_ROUND, None);
    loop {
        for (orbit, order) in orbits.iter_mut().zip([Order::Msd, Order::Lsd]) {
            if !orbit.reach(count, budget)? {
                return taken(&sequence, orbit, order, budget).map(Boundedness::Bounded);
            }
        }
        count *= 2;
        let Some(sampler) = &mut sampler else {
            if count > MAX_IRRATIONAL {
                return Err(Error::Undecided(format!(
                    "the weights are not rational, and lead to more than {MAX_IRRATIONAL} vectors"
                )));
            }
            continue;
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
            if group.is_none() && sampler.grows(None, &candidate, None, budget)? {
                group = Some(candidate);
            }
        }
        if let Some(group) = &group
            && let Some(words) = sampler.pattern(&orbits, group, budget)?
        {
            return growth(&sequence, words, tracks[0].order, budget);
        }
    }
}

/// The values at numbers, given all vectors of the sequence when it is read in this order.
fn taken(sequence: &Wa, orbit: &Orbit, order: Order, budget: &Budget) -> Answer<Vec<Scalar>> {
    let all = |orbit: &Orbit| -> FxHashSet<_> {
        (0..orbit.vectors().count())
            .map(|index| orbit.value(index))
            .collect()
    };
    let mut values: Vec<_> = all(orbit).into_iter().filter(|x| !x.is_zero()).collect();

    // Other words than numerals have the value 0 too. With 1 there, a 0 that is left is taken.
    let every = on_every_word(digit_signature(&systems(sequence)?)?);
    let tracks: Vec<_> = (1..=every.signature.numeration.len()).collect();
    let others = complement(&*on_numerals(&every, &tracks, budget)?, budget)?.minimized(budget)?;
    let filled = in_order(&sum(sequence, &others, budget)?, order);
    let mut orbit = Orbit::new(&filled.representation);
    orbit.reach(usize::MAX, budget)?;
    values.extend(all(&orbit).take(&Scalar::ZERO));

    values.sort_by_cached_key(|value| match value.to_rational() {
        Some(rational) => Ok(rational),
        None => Err(value.to_string()),
    });
    Ok(values)
}

fn word_of_largest(orbit: &Orbit) -> Word {
    let height = |vector: &SparseVec| vector.iter().map(|entry| entry.1.bits()).max();
    let largest = orbit.vectors().enumerate().max_by_key(|x| height(x.1));
    let mut word = orbit.word(largest.map_or(0, |largest| largest.0));
    word.truncate(MAX_SCANNED);
    word
}

/// Whether a polynomial with a constant other than 0 is proved to divide no xᴺ − 1.
///
/// A root of unity of degree at most d has an order whose prime powers q all have φ(q) ≤ d.
fn is_aperiodic(field: PrimeField, polynomial: &Polynomial<u64>) -> bool {
    let degree = polynomial.degree();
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

/// A rational series modulo a prime. It only proposes patterns.
struct Sampler {
    field: PrimeField,
    matrices: Vec<SparseMatrix<u64>>,
    rng: Rng,
}

fn residues(field: PrimeField, vector: &SparseVec) -> Option<SparseVec<u64>> {
    let entry = |(at, x): &(u32, Scalar)| Some((*at, field.of_rational(x)?));
    let mut entries: Vec<_> = vector.entries().iter().map(entry).collect::<Option<_>>()?;
    entries.retain(|entry| entry.1 != 0);
    Some(SparseVec::from_sorted(entries))
}

impl Sampler {
    fn new(series: &Representation) -> Option<Self> {
        let field = PrimeField::descending(PrimeField::LARGE).next()?;
        let reduced = |matrix: &SparseMatrix| {
            let rows = (0..matrix.rows()).map(|row| residues(field, &matrix.row_vector(row)));
            let rows: Option<Vec<_>> = rows.collect();
            Some(SparseMatrix::from_rows(matrix.rows(), rows?))
        };
        Some(Self {
            field,
            matrices: series.matrices.iter().map(reduced).collect::<Option<_>>()?,
            rng: Rng::with_seed(0),
        })
    }

    /// Whether start·groupᵏ·end seems to take infinitely many values. A missing vector is random.
    fn grows(
        &mut self,
        start: Option<&SparseVec>,
        group: &[usize],
        end: Option<&SparseVec>,
        budget: &Budget,
    ) -> Answer<bool> {
        let (field, size) = (self.field, self.matrices[0].rows());
        let [mut vector, end] = [start, end].map(|given| {
            let random = (0..size as u32).map(|at| (at, self.rng.u64(1..field.prime())));
            let given = given.and_then(|vector| residues(field, vector));
            given.unwrap_or_else(|| SparseVec::from_sorted(random.collect()))
        });
        let mut values = Vec::new();
        for _ in 0..2 * size {
            budget.check()?;
            let products = vector
                .iter()
                .filter_map(|(at, x)| Some(field.mul(x, end.get(at)?)));
            values.push(products.fold(0, |sum, x| field.add(&sum, &x)));
            for &letter in group {
                vector = vector.times(field, &self.matrices[letter]);
            }
        }
        let whole = least_polynomial(field, &values, budget)?;
        let late = whole.coefficients().iter().skip_while(|x| **x == 0);
        Ok(is_aperiodic(
            field,
            &Polynomial::new(late.copied().collect()),
        ))
    }

    /// The first prefix and suffix in the orbits that show the group's growth, around that group.
    fn pattern(
        &mut self,
        [prefixes, suffixes]: &[Orbit; 2],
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

/// Proves that a sequence is unbounded along a prefix, a repeated group and a suffix.
fn growth(
    sequence: &Wa,
    mut words: [Word; 3],
    order: Order,
    budget: &Budget,
) -> Answer<Boundedness> {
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
    let Recurrence {
        mut values,
        polynomial,
        ..
    } = Recurrence::along(sequence, &pieces, budget)?;

    // With whole coefficients the values have one denominator, so infinitely many are unbounded.
    let is_whole = polynomial.coefficients().iter().all(Scalar::is_integer);
    if !is_whole || values.iter().any(|value| value.field().is_some()) {
        return Err(not_integers());
    }
    let prime = PrimeField::descending(PrimeField::LARGE).next();
    let grows =
        prime.and_then(|prime| Some(is_aperiodic(prime, &prime.of_polynomial(&polynomial)?)));
    check(grows == Some(true), "a pattern that should grow does not")?;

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
    Ok(Boundedness::Unbounded {
        pattern: pieces.iter().filter_map(show).collect::<Vec<_>>().join(" "),
        first: values,
    })
}

fn not_integers() -> Error {
    let reason = "the sequence takes infinitely many values, and they are not all integers";
    Error::Undecided(reason.into())
}
