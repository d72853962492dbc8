//! The values of a series along a pattern such as `1 0^k 1`. They obey a linear recurrence.

mod claim;
mod closed_form;
mod recurrence;
mod surd;
mod value;

pub use claim::{AlongVerdict, decide_along};
pub(super) use recurrence::least_polynomial;
pub(super) use surd::Surd;
pub(super) use value::Recurrent;

use super::error::{Answer, check, invalid, too_large};
use super::limits::RECURRENCE_ORDER;
use crate::algebra::{Exact, Polynomial, Scalar, SparseMatrix, SparseVec, closure, show_sum};
use crate::automata::{Letter, Representation, Signature, Wa, image, operations};
use crate::budget::Budget;

/// How many of the first values come with a result.
pub(super) const SHOWN_VALUES: usize = 10;

/// A group of letters, which stands once or k times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub letters: Vec<Letter>,
    pub repeated: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternFormula {
    /// The least monic polynomial with a constant other than 0, from that constant up.
    pub polynomial: Vec<Scalar>,
    /// The least k from which the recurrence and the formula hold.
    pub from: usize,
    /// As in `a(k + 2) = a(k + 1) + a(k)`.
    pub recurrence: String,
    /// As in `(x - 1)^2*(x + 2)`.
    pub factored: String,
    /// As in `2/3 + 2^k/4`.
    pub formula: String,
    /// The first values, from k = 0.
    pub first: Vec<Scalar>,
}

/// The signature of a sequence in k. That is a series on one letter, with the value at k on the
/// word of length k.
fn step_signature(like: &Signature) -> Signature {
    Signature {
        field: like.field.clone(),
        alphabet: vec![Letter::Name("k".into())],
        numeration: Vec::new(),
    }
}

/// The vector that a pattern's first pieces lead to is `start`·`step`ᵏ·`output`.
struct PatternPrefix {
    start: SparseVec,
    step: SparseMatrix,
    output: SparseMatrix,
}

impl PatternPrefix {
    /// Appends a repeated group. The new vector at k lists the entries of the matrix
    /// stepᵏ·output·groupᵏ.
    fn repeating(&self, group: &SparseMatrix, budget: &Budget) -> Answer<Self> {
        let (rows, columns) = (self.step.rows(), group.rows());
        let size = rows.saturating_mul(columns);
        operations::check_size(size, self.step.nonzeros().max(1))?;
        let mut steps = Vec::new();
        for (to, from, x) in self.step.entries() {
            budget.check()?;
            let entries = group.entries();
            steps.extend(entries.map(|(p, q, y)| (from * columns + p, to * columns + q, x * y)));
        }
        let start = self.output.entries();
        let start = start.map(|(row, q, x)| (row * columns + q, x.clone()));
        let output = (self.start.iter())
            .flat_map(|(row, x)| (0..columns).map(move |q| (row * columns + q, q, x.clone())));
        Ok(Self {
            start: SparseVec::from_entries(start),
            step: SparseMatrix::from_entries(size, size, steps),
            output: SparseMatrix::from_entries(size, columns, output),
        })
    }

    /// The same vectors from fewer states: it keeps only the span of the `start`·`step`ᵏ.
    fn reachable(self, wa: &Wa, budget: &Budget) -> Answer<Self> {
        let system = closure::LinearSystem {
            dimension: self.step.rows(),
            starts: std::slice::from_ref(&self.start),
            matrices: std::slice::from_ref(&self.step),
            ..wa.representation.system()
        };
        let span = system.closure(budget)?;
        let inside = |vector: &SparseVec| span.express(Exact, vector).expect("a stable span");
        let images = |matrix| span.basis().iter().map(move |row| row.times(Exact, matrix));
        let steps = images(&self.step).map(|image| inside(&image));
        Ok(Self {
            start: inside(&self.start),
            step: SparseMatrix::from_rows(span.dimension(), steps),
            output: SparseMatrix::from_rows(self.output.columns(), images(&self.output)),
        })
    }
}

/// A minimal automaton on one letter for the values along a pattern.
pub(super) fn along(wa: &Wa, pattern: &[Piece], budget: &Budget) -> Answer<Wa> {
    let wa = &wa.minimized(budget)?;
    let size = wa.states.len();
    let nothing = SparseMatrix::from_entries(size, size, []);
    let read = |mut matrix: SparseMatrix, letters: &[Letter]| -> Answer<_> {
        for letter in letters {
            budget.check()?;
            let number = wa.signature.alphabet.iter().position(|x| x == letter);
            matrix = matrix.product(number.map_or(&nothing, |x| &wa.representation.matrices[x]));
        }
        Ok(matrix)
    };
    let mut prefix = PatternPrefix {
        start: SparseVec::unit(0),
        step: SparseMatrix::identity(1),
        output: SparseMatrix::from_rows(size, [wa.representation.initial.clone()]),
    };
    for piece in pattern {
        if piece.repeated {
            let group = read(SparseMatrix::identity(size), &piece.letters)?;
            prefix = prefix.reachable(wa, budget)?.repeating(&group, budget)?;
        } else {
            prefix.output = read(prefix.output, &piece.letters)?;
        }
    }
    let ends = &wa.representation.terminal;
    let values = Representation {
        dimension: prefix.step.rows(),
        initial: prefix.start,
        matrices: vec![prefix.step],
        terminal: ends.times(Exact, &prefix.output.transpose()),
    };
    let minimal = values.minimize(budget)?.representation;
    Ok(Wa::numbered(step_signature(&wa.signature), minimal))
}

/// The first values of a sequence in k.
fn first_values(sequence: &Representation, count: usize, budget: &Budget) -> Answer<Vec<Scalar>> {
    let (mut vector, mut values) = (sequence.initial.clone(), Vec::new());
    for _ in 0..count {
        values.push(vector.dot(&sequence.terminal));
        vector = image(&vector, &sequence.matrices[0], budget)?;
    }
    Ok(values)
}

/// The values along a pattern, and their least recurrence.
pub(super) struct PatternRecurrence {
    /// At least twice as many as `from` and the degree together.
    pub values: Vec<Scalar>,
    pub polynomial: Polynomial<Scalar>,
    pub from: usize,
}

impl PatternRecurrence {
    /// An automaton with d states has a recurrence of order d, which its first 2d values determine.
    pub fn along(wa: &Wa, pattern: &[Piece], budget: &Budget) -> Answer<Self> {
        let sequence = along(wa, pattern, budget)?.representation;
        if sequence.dimension > RECURRENCE_ORDER {
            return Err(too_large(format!(
                "the recurrence has an order above {RECURRENCE_ORDER}"
            )));
        }
        let values = first_values(&sequence, SHOWN_VALUES.max(2 * sequence.dimension), budget)?;
        let whole = least_polynomial(Exact, &values, budget)?;
        check(
            whole.degree() == sequence.dimension,
            "a recurrence has the wrong order",
        )?;
        let coefficients = whole.coefficients();
        let from = coefficients.iter().take_while(|x| x.is_zero()).count();
        Ok(Self {
            values,
            polynomial: Polynomial::new(coefficients[from..].to_vec()),
            from,
        })
    }
}

/// The recurrence along a pattern, and its closed form. A letter that the series lacks gives 0.
pub fn formula(wa: &Wa, pattern: &[Piece], budget: &Budget) -> Answer<PatternFormula> {
    let recurrence = PatternRecurrence::along(wa, pattern, budget)?;
    let generator = wa.signature.field.as_ref().map(|field| field.name());
    if generator == Some("k") && recurrence.values.iter().any(|x| x.field().is_some()) {
        return Err(invalid(
            "the field's generator is called `k`, as the pattern's variable is, so a formula would be ambiguous: rename the generator",
        ));
    }
    let root = if generator == Some("x") { "z" } else { "x" };
    let (factored, formula) = closed_form::show(&recurrence, root, budget)?;

    let term = |shift: usize| match shift {
        0 => "a(k)".to_owned(),
        _ => format!("a(k + {shift})"),
    };
    let (polynomial, order) = (
        recurrence.polynomial.coefficients(),
        recurrence.polynomial.degree(),
    );
    let negated: Vec<_> = polynomial[..order].iter().map(|x| -x).collect();
    let earlier = negated.iter().enumerate().rev().filter(|x| !x.1.is_zero());
    let right = show_sum(earlier.map(|(shift, x)| (x, Some(term(shift)))));
    Ok(PatternFormula {
        polynomial: polynomial.to_vec(),
        from: recurrence.from,
        recurrence: format!("{} = {right}", term(order)),
        factored,
        formula,
        first: recurrence.values[..SHOWN_VALUES].to_vec(),
    })
}
