//! Alphabets of digits, and small steps on series as functions of words.

use super::error::{Answer, too_large};
use super::limits::DIGIT_COLUMNS;
use crate::algebra::SparseMatrix;
use crate::automata::operations::{scale, sum};
use crate::automata::{
    Dfa, Letter, Numerals, Numeration, Order, Representation, Signature, Wa, Word,
};
use crate::budget::{Budget, Stop};

pub fn minus(left: &Wa, right: &Wa, budget: &Budget) -> Answer<Wa> {
    Ok(sum(left, &scale(right, &(-1).into(), budget)?, budget)?)
}

/// The series that is 1 on every word, numeral or not.
pub fn on_every_word(signature: Signature) -> Wa {
    let letters = signature.alphabet.len();
    let representation = Dfa::one_state(true, letters).representation(letters);
    Wa::numbered(signature, representation)
}

/// 1 minus a series, on every word.
pub fn complement(wa: &Wa, budget: &Budget) -> Answer<Wa> {
    minus(&on_every_word(wa.signature.clone()), wa, budget)
}

/// All columns of digits for tracks with these radixes, in rising order.
pub fn columns(radixes: &[usize]) -> Answer<Vec<Vec<usize>>> {
    let letters = radixes.iter().fold(1usize, |all, x| all.saturating_mul(*x));
    if letters > DIGIT_COLUMNS {
        return Err(too_large(format!(
            "the numbers would be read in more than {DIGIT_COLUMNS} different columns of digits"
        )));
    }
    let column = |mut letter: usize| {
        let mut digits = vec![0; radixes.len()];
        for (digit, radix) in digits.iter_mut().zip(radixes).rev() {
            (letter, *digit) = (letter / radix, letter % radix);
        }
        digits
    };
    Ok((0..letters).map(column).collect())
}

/// The signature whose letters are all columns of digits, most significant first, in these systems.
pub fn digit_signature(systems: &[&Numeration]) -> Answer<Signature> {
    let radix = |given: &&Numeration| Ok(Numerals::new(&given.system)?.radix());
    let radixes: Vec<_> = systems.iter().map(radix).collect::<Answer<_>>()?;
    let upright = |given: &&Numeration| Numeration {
        order: Order::Msd,
        system: given.system.clone(),
    };
    Ok(Signature {
        field: None,
        alphabet: columns(&radixes)?
            .iter()
            .map(|x| Letter::from_digits(x))
            .collect(),
        numeration: systems.iter().map(upright).map(Some).collect(),
    })
}

/// The first word, by length and then by letters, on which a series is not 0.
pub fn first_nonzero(series: &Representation, budget: &Budget) -> Result<Option<Word>, Stop> {
    let empty = SparseMatrix::from_entries(0, 0, []);
    let zero = Representation {
        matrices: vec![empty; series.matrices.len()],
        ..Representation::default()
    };
    series.separating_word(&zero, budget)
}
