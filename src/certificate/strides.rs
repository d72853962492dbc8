//! With one letter, an invariant that is too long to list: linear forms that are zero on every mth vector.

use super::limits::STEPS;
use super::modular::CheckedPrime;
use super::text::{self, RawJson};
use crate::algebra::{Exact, Subspace};
use crate::budget::{Budget, Stop};
use crate::invariants::{Analysis, Class};

/// Each stride with its forms.
#[derive(Default)]
pub struct Strides(Vec<(usize, Subspace)>);

impl Strides {
    /// Those of the analysis that the checker allows. `width` is the dimension of the class's WA.
    pub fn new(
        analysis: &Analysis,
        class: Class,
        width: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut all = Vec::new();
        let periodic = analysis.find_periodic(class, budget)?;
        for stride in periodic.into_iter().flat_map(|periodic| periodic.strides) {
            if stride.saturating_mul(width) <= STEPS {
                let equations = analysis
                    .stride_space(class, stride, budget)?
                    .equations(Exact, width);
                all.push((stride, Subspace::span(Exact, equations)));
            }
        }
        Ok(Self(all))
    }

    /// The dimension that they prove modulo the prime, if there are any.
    pub fn dimension(&self, width: usize, prime: CheckedPrime) -> Option<usize> {
        let forms = self.0.iter().flat_map(|stride| stride.1.basis());
        let residues = forms.map(|form| {
            prime
                .residues
                .vector(form)
                .expect("a row has no denominators")
        });
        let rank = Subspace::span(prime.residues.field, residues).dimension();
        (!self.0.is_empty()).then(|| (width - rank).max(1))
    }

    pub fn written(&self) -> Vec<(usize, Vec<RawJson>)> {
        let write = |(stride, forms): &(usize, Subspace)| (*stride, text::basis(forms));
        self.0.iter().map(write).collect()
    }
}
