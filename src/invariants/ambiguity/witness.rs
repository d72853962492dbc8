//! Refutes unambiguity without the hull: on a part of it, suffixes give more directions than any
//! component has dimensions. Forms that are not proportional modulo a prime are not proportional.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::algebra::{PrimeField, SparseMatrix, SparseVec, Subspace};
use crate::automata::Word;
use crate::budget::Stop;
use crate::invariants::Factor;
use crate::invariants::effort::Effort;
use crate::invariants::knowledge::HullParts;

/// The work of a form besides its entries, which is mostly that of one inverse.
const FORM_WORK: usize = 600;
const ENTRY_WORK: usize = 16;

/// Suffixes whose forms have more directions on a part of the hull than an unambiguous WA allows.
#[derive(Clone, Debug)]
pub struct AmbiguityWitness {
    /// A word that leads to a component of the linear hull, if that is the part.
    pub prefix: Option<Word>,
    /// Otherwise the steps and pumps that give the part.
    pub subspace: Vec<Factor>,
    pub suffixes: Vec<Word>,
}

/// The directions met on one subspace, and the form that first gave each.
#[derive(Clone, Default)]
struct SeenDirections {
    directions: FxHashSet<SparseVec<u64>>,
    forms: Vec<usize>,
}

impl SeenDirections {
    fn count(&mut self, field: PrimeField, space: &Subspace<u64>, form: &[u64], number: usize) {
        let value = |row: &SparseVec<u64>| {
            let products = row
                .iter()
                .map(|(at, x)| u128::from(*x) * u128::from(form[at]));
            field.reduce(products.sum())
        };
        let values: Vec<_> = space.basis().iter().map(value).collect();
        let direction = SparseVec::from_residues(&values).normalized(field);
        if !direction.is_zero() && self.directions.insert(direction) {
            self.forms.push(number);
        }
    }
}

/// Goes through the forms μ(w)·`output` breadth first, until one of the first `count` subspaces
/// has more than `registers` directions, the forms are exhausted, or the effort or memory is.
pub fn find(
    parts: &HullParts,
    count: usize,
    output: &SparseVec,
    registers: usize,
    memory: usize,
    effort: &mut Effort,
) -> Result<Option<AmbiguityWitness>, Stop> {
    let (modular, field) = (&parts.modular, parts.modular.field());
    let wide = parts
        .spaces
        .iter()
        .take_while(|space| space.dimension() > 1);
    let mut seen_by_space: Vec<_> = wide
        .take(count)
        .map(|space| (space, SeenDirections::default()))
        .collect();
    if seen_by_space.is_empty() {
        return Ok(None);
    }
    let transpose = |letter: usize| modular.matrices[letter].transpose();
    let transposes: Vec<SparseMatrix<u64>> = (0..modular.letters()).map(transpose).collect();
    // Each form but the first comes from a letter and an earlier form.
    let mut forms = IndexMap::<_, Option<(usize, usize)>, FxBuildHasher>::default();
    forms.insert(modular.sparse(output).normalized(field), None);
    let (mut next, mut bytes) = (0, 0);
    while let Some((form, _)) = forms.get_index(next).filter(|_| bytes < memory) {
        let (form, dense) = (form.clone(), form.to_dense(modular.dimension));
        for (index, (space, seen)) in seen_by_space.iter_mut().enumerate() {
            effort.spend(FORM_WORK + space.nonzeros() + ENTRY_WORK * space.dimension())?;
            seen.count(field, space, &dense, next);
            if seen.forms.len() > registers {
                let suffix = |form: &usize| {
                    let steps = std::iter::successors(forms[*form], |step| forms[step.1]);
                    steps.map(|step| step.0).collect()
                };
                return Ok(Some(AmbiguityWitness {
                    prefix: None,
                    subspace: parts.derivation.factors(parts.derivation.ends[index]),
                    suffixes: seen.forms.iter().map(suffix).collect(),
                }));
            }
        }
        for (letter, transpose) in transposes.iter().enumerate() {
            let pulled = form.times(field, transpose).normalized(field);
            let products = form.products_with(transpose);
            effort.spend(FORM_WORK + products + ENTRY_WORK * pulled.entries().len())?;
            bytes += size_of_val(pulled.entries()) + size_of::<[usize; 8]>();
            forms.entry(pulled).or_insert(Some((letter, next)));
        }
        next += 1;
    }
    Ok(None)
}
