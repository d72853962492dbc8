//! The shortest linear recurrence of a list of values.

use crate::algebra::{Field, Polynomial};
use crate::budget::{Budget, Stop};
use crate::sequences::linear::dot;

/// The monic p of least degree with Σ pᵢ·values[k + i] = 0 wherever the list reaches. This is
/// Berlekamp and Massey's algorithm, which takes a quadratic number of operations.
pub fn least_polynomial<F: Field>(
    field: F,
    values: &[F::Element],
    budget: &Budget,
) -> Result<Polynomial<F::Element>, Stop> {
    // Recurrences are listed from the coefficient of the latest value, which is 1.
    let mut current = vec![field.one()];
    // The recurrence before the order last rose, its error then, and how many values ago that was.
    let (mut former, mut former_error, mut age) = (current.clone(), field.one(), 1);
    for count in 1..=values.len() {
        budget.check()?;
        let error = dot(field, &current, values[..count].iter().rev());
        if !field.is_zero(&error) {
            let factor = field.neg(&field.div(&error, &former_error));
            let mut next = current.clone();
            next.resize(current.len().max(former.len() + age), F::Element::default());
            for (entry, x) in next[age..].iter_mut().zip(&former) {
                *entry = field.add(entry, &field.mul(&factor, x));
            }
            if next.len() > current.len() {
                (former, former_error, age) = (current, error, 0);
            }
            current = next;
        }
        age += 1;
    }
    current.reverse();
    Ok(Polynomial::new(current))
}
