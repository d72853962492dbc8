//! A series read at numbers: its values, the sequence that they form, and where two differ.

use num_bigint::BigInt;

use super::error::{Answer, Error};
use super::words::{first_nonzero, minus};
use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec};
use crate::automata::operations::{mirror, on_numerals};
use crate::automata::{
    Letter, Numerals, Numeration, Order, Representation, Signature, System, TermEvaluator, Wa,
    Word, show_word,
};
use crate::budget::{Budget, Stop};

/// Numbers at which two sequences differ, and both values there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    pub numbers: Vec<BigInt>,
    pub left: Scalar,
    pub right: Scalar,
}

impl Mismatch {
    pub(super) fn at(numbers: Vec<BigInt>, left: &Wa, right: &Wa, budget: &Budget) -> Answer<Self> {
        Ok(Self {
            left: value(left, &numbers, budget)?,
            right: value(right, &numbers, budget)?,
            numbers,
        })
    }
}

/// The system of each track. There is at least one, and all have one digit order.
pub(super) fn systems(wa: &Wa) -> Answer<Vec<&Numeration>> {
    let tracks = wa.signature.numeration.iter().map(Option::as_ref);
    match tracks.collect::<Option<Vec<_>>>() {
        None => Err(Error::NoSystem),
        Some(all) if all.is_empty() => Err(Error::NoSystem),
        Some(all) if all.iter().any(|x| x.order != all[0].order) => Err(Error::MixedOrders),
        Some(all) => Ok(all),
    }
}

fn numerals(systems: &[&Numeration]) -> Answer<Vec<Numerals>> {
    let tracks = systems.iter();
    tracks.map(|x| Ok(Numerals::new(&x.system)?)).collect()
}

/// An evaluator for many numbers.
pub fn terms(wa: &Wa) -> Answer<TermEvaluator<'_>> {
    let systems = systems(wa)?;
    Ok(TermEvaluator::new(
        wa,
        systems[0].order,
        numerals(&systems)?,
    ))
}

fn terms_for(wa: &Wa, given: usize) -> Answer<TermEvaluator<'_>> {
    let terms = terms(wa)?;
    let has = terms.tracks();
    if has != given {
        return Err(Error::Tracks { has, given });
    }
    Ok(terms)
}

/// The value at one number for each track.
pub fn value(wa: &Wa, numbers: &[BigInt], budget: &Budget) -> Answer<Scalar> {
    Ok(terms_for(wa, numbers.len())?.at(numbers, budget)?)
}

/// The word that the series reads for these numbers, unless one of them has no numeral.
pub fn numeral(wa: &Wa, numbers: &[BigInt], budget: &Budget) -> Answer<Option<Vec<Letter>>> {
    let Some(digits) = terms_for(wa, numbers.len())?.digits(numbers, budget)? else {
        return Ok(None);
    };
    let letters = digits.chunks(numbers.len()).map(Letter::from_digits);
    Ok(Some(match systems(wa)?[0].order {
        Order::Msd => letters.collect(),
        Order::Lsd => letters.rev().collect(),
    }))
}

/// The series with the same values at numbers that reads its digits in this order.
pub fn in_order(wa: &Wa, order: Order) -> Wa {
    let mut systems = wa.signature.numeration.iter().flatten();
    match systems.next() {
        Some(first) if first.order != order => mirror(wa),
        _ => wa.clone(),
    }
}

/// The series on numerals, most significant digit first. Its letters are the all-zero one and
/// those that hold digits, in rising order.
fn on_padded_numerals(wa: &Wa, budget: &Budget) -> Answer<Wa> {
    let width = numerals(&systems(wa)?)?.len();
    let letters = wa.signature.alphabet.iter().filter_map(Letter::digits);
    let mut columns: Vec<_> = letters.filter(|digits| digits.len() == width).collect();
    columns.push(vec![0; width]);
    columns.sort();
    columns.dedup();
    let signature = Signature {
        alphabet: columns.iter().map(|x| Letter::from_digits(x)).collect(),
        ..wa.signature.clone()
    };
    let upright = in_order(&wa.over(&signature), Order::Msd);
    let tracks: Vec<_> = (1..=width).collect();
    Ok(on_numerals(&upright, &tracks, budget)?.into_owned())
}

/// The same series behind a new initial state, which has the value `on_empty_word`. With
/// `skips_zeros`, the letter 0 leaves that state where it is.
fn restarted(source: &Representation, on_empty_word: Scalar, skips_zeros: bool) -> Representation {
    let (start, dimension) = (source.dimension, source.dimension + 1);
    let extended = |(letter, matrix): (usize, &SparseMatrix)| {
        let first = match letter {
            0 if skips_zeros => SparseVec::unit(start),
            _ => source.initial.times(Exact, matrix),
        };
        let rows = (0..start).map(|row| matrix.row_vector(row));
        SparseMatrix::from_rows(dimension, rows.chain([first]))
    };
    let ends = source.terminal.iter().map(|(state, x)| (state, x.clone()));
    Representation {
        dimension,
        initial: SparseVec::unit(start),
        matrices: source.matrices.iter().enumerate().map(extended).collect(),
        terminal: SparseVec::from_entries(ends.chain([(start, on_empty_word)])),
    }
}

/// Whether the empty word is no numeral, because some track writes 0 as a digit.
fn writes_zero(wa: &Wa) -> bool {
    let mut tracks = wa.signature.numeration.iter().flatten();
    tracks.any(|track| track.system.writes_zero())
}

/// `sequence`, most significant digit first. Its letters are in rising order, and the first, all
/// zeros, leaves the initial vector unchanged.
pub(super) fn msd_sequence(wa: &Wa, budget: &Budget) -> Answer<Wa> {
    let valid = on_padded_numerals(wa, budget)?;
    let source = valid.representation;
    let padded = source.initial.times(Exact, &source.matrices[0]);
    if padded == source.initial {
        return Ok(Wa::numbered(valid.signature, source));
    }
    let at_zero = match writes_zero(wa) {
        true => padded.dot(&source.terminal),
        false => source.initial.dot(&source.terminal),
    };
    Ok(Wa::numbered(
        valid.signature,
        restarted(&source, at_zero, true),
    ))
}

/// The series with the same values at numbers that ignores leading zeros and is 0 on other words
/// than numerals. Its minimal dimension is the rank of the sequence.
pub fn sequence(wa: &Wa, budget: &Budget) -> Answer<Wa> {
    Ok(in_order(&msd_sequence(wa, budget)?, systems(wa)?[0].order))
}

/// Two words that write the same numbers and have different values, as text, with those values.
/// The second has one more leading zero. A series with no known system has none.
pub fn leading_zeros(wa: &Wa, budget: &Budget) -> Answer<Option<[(String, Scalar); 2]>> {
    let valid = match on_padded_numerals(wa, budget) {
        Err(Error::NoSystem | Error::MixedOrders | Error::Numerals(_)) => return Ok(None),
        valid => valid?,
    };
    let source = &valid.representation;
    let padded = source.initial.times(Exact, &source.matrices[0]);
    if padded == source.initial {
        return Ok(None);
    }
    let change = padded.iter().map(|(state, x)| (state, -x));
    let own = source.initial.iter().map(|(state, x)| (state, x.clone()));
    let mut difference = Representation {
        initial: SparseVec::from_entries(own.chain(change)),
        ..source.clone()
    };
    if writes_zero(wa) {
        difference = restarted(&difference, Scalar::ZERO, false);
    }
    let Some(word) = first_nonzero(&difference, budget)? else {
        return Ok(None);
    };
    let order = systems(wa)?[0].order;
    let shown = |mut word: Word| -> Answer<_> {
        let value = source.eval(&word, budget)?;
        if order == Order::Lsd {
            word.reverse();
        }
        Ok((show_word(&valid.signature.alphabet, &word), value))
    };
    let longer = [&[0], &word[..]].concat();
    Ok(Some([shown(word)?, shown(longer)?]))
}

/// The least numbers at which two series differ, whatever their digit orders.
///
/// With several tracks the result is minimal: the series agree at all other numbers that are at
/// most these on every track. In a negative base a negative number is given only if no other will
/// do.
pub fn compare(left: &Wa, right: &Wa, budget: &Budget) -> Answer<Option<Mismatch>> {
    let (ours, theirs) = (systems(left)?, systems(right)?);
    if ours.len() != theirs.len() {
        let (has, given) = (ours.len(), theirs.len());
        return Err(Error::Invalid(format!(
            "the series take different numbers of indices: {has} and {given}"
        )));
    }
    if let Some((&x, &y)) = ours.iter().zip(&theirs).find(|(x, y)| x.system != y.system) {
        return Err(Error::Systems(Box::new([x.clone(), y.clone()])));
    }
    let sequences = (msd_sequence(left, budget)?, msd_sequence(right, budget)?);
    let least = least_nonzero(&minus(&sequences.0, &sequences.1, budget)?, budget)?;
    least
        .map(|numbers| Mismatch::at(numbers, left, right, budget))
        .transpose()
}

/// The least numbers at which a series that ignores leading zeros is not 0.
pub(super) fn least_nonzero(wa: &Wa, budget: &Budget) -> Answer<Option<Vec<BigInt>>> {
    let sorted = on_padded_numerals(wa, budget)?;
    let word = match systems(wa)?[..] {
        [only] if matches!(only.system, System::Negative(_)) => {
            nearest_to_zero(&sorted.representation, budget)?
        }
        _ => first_nonzero(&sorted.representation, budget)?,
    };
    word.map(|word| numbers_of(&sorted, &word, budget))
        .transpose()
}

/// The numbers that a word of numerals writes, most significant digit first.
pub(super) fn numbers_of(wa: &Wa, word: &[usize], budget: &Budget) -> Answer<Vec<BigInt>> {
    let letters = word.iter().map(|&letter| &wa.signature.alphabet[letter]);
    let columns: Vec<_> = letters.filter_map(Letter::digits).collect();
    let number = |(track, mut numerals): (usize, Numerals)| {
        let digits: Vec<_> = columns.iter().map(|column| column[track]).collect();
        let number = numerals.number(&digits, budget)?;
        Ok(number.expect("a sequence is 0 on other words than numerals"))
    };
    let tracks = numerals(&systems(wa)?)?.into_iter();
    tracks.enumerate().map(number).collect()
}

/// In a negative base, positive numbers have numerals of odd length, and negative ones of even
/// length. Within a length, every second digit counts downward.
fn nearest_to_zero(series: &Representation, budget: &Budget) -> Result<Option<Word>, Stop> {
    if !series.initial.dot(&series.terminal).is_zero() {
        return Ok(Some(Word::new()));
    }
    // Three copies of the states: before any digit, and after an odd and an even number of them.
    let (size, last) = (series.dimension, series.matrices.len() - 1);
    let matrix = |letter: usize| {
        let copy = |letter: usize, from: usize, to: usize| {
            let entries = series.matrices[letter].entries();
            entries.map(move |(p, q, x)| (from * size + p, to * size + q, x.clone()))
        };
        let leading = copy(letter, 0, 1).filter(|_| letter > 0);
        let entries = leading
            .chain(copy(last - letter, 1, 2))
            .chain(copy(letter, 2, 1));
        SparseMatrix::from_entries(3 * size, 3 * size, entries)
    };
    for copy in [1, 2] {
        let signed = Representation {
            dimension: 3 * size,
            initial: series.initial.clone(),
            matrices: (0..=last).map(matrix).collect(),
            terminal: series.terminal.renumbered(|q| Some(copy * size + q)),
        };
        if let Some(mut word) = first_nonzero(&signed, budget)? {
            for letter in word.iter_mut().skip(1).step_by(2) {
                *letter = last - *letter;
            }
            return Ok(Some(word));
        }
    }
    Ok(None)
}
