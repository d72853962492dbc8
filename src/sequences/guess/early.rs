//! From the relations between prefixes to an automaton, also where the first terms are not known.
//!
//! A prefix with unknown terms gets a vector that leads to those of its extensions, if there is
//! one. Otherwise it becomes a new state, whose own term is 0.

use super::prefixes::{Prefix, PrefixRole, Prefixes};
use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec, Subspace};
use crate::automata::Representation;
use crate::budget::{Budget, Stop};
use crate::sequences::linear::solution;

pub fn representation(
    prefixes: &Prefixes<Scalar>,
    radix: usize,
    budget: &Budget,
) -> Result<Representation, Stop> {
    let (list, known) = (&prefixes.list, prefixes.states);
    let vector = |prefix: &Prefix<Scalar>| match &prefix.role {
        PrefixRole::Incomplete => None,
        PrefixRole::Basis(state, _) => Some(SparseVec::unit(*state)),
        PrefixRole::Combination(terms) => Some(SparseVec::from_entries(terms.iter().cloned())),
    };
    let mut vectors: Vec<_> = list.iter().map(vector).collect();
    let (mut states, mut terminal) = (Vec::new(), Vec::new());
    for prefix in list {
        if let PrefixRole::Basis(_, term) = &prefix.role {
            states.push(prefix);
            terminal.push(term.clone());
        }
    }

    // An equation is a form that vanishes on a vector followed by 1.
    let steps = matrices(&states, &vectors, radix);
    let backward = |matrix: &SparseMatrix| {
        let entries = matrix.entries().map(|(p, q, x)| (q, p, x.clone()));
        let entries = entries.chain([(known, known, Scalar::ONE)]);
        SparseMatrix::from_entries(known + 1, known + 1, entries)
    };
    let backward: Vec<_> = steps.iter().map(backward).collect();
    let mut equations = vec![Subspace::default(); list.len()];
    for (at, prefix) in list.iter().enumerate().rev() {
        if !matches!(prefix.role, PrefixRole::Incomplete) {
            continue;
        }
        let foreign = (0..known).filter(|&state| states[state].class != prefix.class);
        let mut forms: Vec<_> = foreign.map(SparseVec::unit).collect();
        for &(digit, next) in &prefix.longer {
            let pulled = |form: &SparseVec| form.times(Exact, &backward[digit]);
            if let PrefixRole::Incomplete = list[next].role
                && next != at
            {
                let later = std::mem::take(&mut equations[next]);
                forms.extend(later.basis().iter().map(pulled));
                continue;
            }
            for state in 0..known {
                let wanted = match &vectors[next] {
                    Some(vector) => (known, -vector.get(state).cloned().unwrap_or_default()),
                    None => (state, (-1).into()),
                };
                let image = backward[digit].row(state).map(|(p, x)| (p, x.clone()));
                forms.push(SparseVec::from_entries(image.chain([wanted])));
            }
        }
        for form in forms {
            budget.check()?;
            equations[at].insert(Exact, form);
        }
        vectors[at] = Some(solution(&equations[at], known).unwrap_or_else(|| {
            states.push(prefix);
            SparseVec::unit(states.len() - 1)
        }));
    }
    Ok(Representation {
        dimension: states.len(),
        matrices: matrices(&states, &vectors, radix),
        initial: vectors.swap_remove(0).unwrap_or_default(),
        terminal: SparseVec::from_dense(terminal),
    })
}

fn matrices(
    states: &[&Prefix<Scalar>],
    vectors: &[Option<SparseVec>],
    radix: usize,
) -> Vec<SparseMatrix> {
    let mut rows = vec![vec![SparseVec::default(); states.len()]; radix];
    for (state, prefix) in states.iter().enumerate() {
        for &(digit, next) in &prefix.longer {
            rows[digit][state] = vectors[next].clone().unwrap_or_default();
        }
    }
    let matrix = |rows| SparseMatrix::from_rows(states.len(), rows);
    rows.into_iter().map(matrix).collect()
}
