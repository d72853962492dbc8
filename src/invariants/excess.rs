//! Refutes unambiguity without the hull: on a part of it, suffixes give more directions than any
//! component has dimensions. Forms that are not proportional modulo a prime are not proportional.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Factor;
use super::effort::Effort;
use super::knowledge::Inside;
use super::modular::to_sparse;
use crate::algebra::{PrimeField, SparseMatrix, SparseVec, Subspace};
use crate::automata::Word;
use crate::budget::Stop;

/// The work of a form besides its entries, which is mostly that of one inverse.
const FORM_WORK: usize = 600;
const ENTRY_WORK: usize = 16;

/// Suffixes whose forms have more directions on a part of the hull than an unambiguous WA allows.
#[derive(Clone, Debug)]
pub struct Excess {
    /// A word that leads to a component of the linear hull, if that is the part.
    pub prefix: Option<Word>,
    /// Otherwise the steps and pumps that give the part.
    pub subspace: Vec<Factor>,
    pub suffixes: Vec<Word>,
}

/// The directions met on one subspace, and the form that first gave each.
#[derive(Clone, Default)]
struct Tally {
    directions: FxHashSet<SparseVec<u64>>,
    forms: Vec<usize>,
}

impl Tally {
    fn count(&mut self, field: PrimeField, space: &Subspace<u64>, form: &[u64], number: usize) {
        let value = |row: &SparseVec<u64>| {
            let products = row
                .iter()
                .map(|(at, x)| u128::from(*x) * u128::from(form[at]));
            field.reduce(products.sum())
        };
        let values: Vec<_> = space.basis().iter().map(value).collect();
        let direction = to_sparse(&values).normalized(field);
        if !direction.is_zero() && self.directions.insert(direction) {
            self.forms.push(number);
        }
    }
}

/// Goes through the forms μ(w)·`output` breadth first, until one of the first `count` subspaces
/// has more than `registers` directions, the forms are exhausted, or the effort or memory is.
pub fn find(
    inside: &Inside,
    count: usize,
    output: &SparseVec,
    registers: usize,
    memory: usize,
    effort: &mut Effort,
) -> Result<Option<Excess>, Stop> {
    let (modular, field) = (&inside.modular, inside.modular.field());
    let wide = inside
        .spaces
        .iter()
        .take_while(|space| space.dimension() > 1);
    let mut tallies: Vec<_> = wide
        .take(count)
        .map(|space| (space, Tally::default()))
        .collect();
    if tallies.is_empty() {
        return Ok(None);
    }
    let transpose = |letter| modular.matrix(letter).transpose();
    let transposes: Vec<SparseMatrix<u64>> = (0..modular.letters()).map(transpose).collect();
    // Each form but the first comes from a letter and an earlier form.
    let mut forms = IndexMap::<_, Option<(usize, usize)>, FxBuildHasher>::default();
    forms.insert(modular.sparse(output).normalized(field), None);
    let (mut next, mut bytes) = (0, 0);
    while let Some((form, _)) = forms.get_index(next).filter(|_| bytes < memory) {
        let (form, dense) = (form.clone(), form.to_dense(modular.dimension));
        for (index, (space, tally)) in tallies.iter_mut().enumerate() {
            effort.spend(FORM_WORK + space.nonzeros() + ENTRY_WORK * space.dimension())?;
            tally.count(field, space, &dense, next);
            if tally.forms.len() > registers {
                let suffix = |form: &usize| {
                    let steps = std::iter::successors(forms[*form], |step| forms[step.1]);
                    steps.map(|step| step.0).collect()
                };
                return Ok(Some(Excess {
                    prefix: None,
                    subspace: inside.derivation.factors(inside.derivation.ends[index]),
                    suffixes: tally.forms.iter().map(suffix).collect(),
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
