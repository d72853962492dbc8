use super::pumping::span_of;
use super::*;

#[test]
fn unambiguity_is_decided_although_the_hull_is_never_finished() {
    let budget = Budget::unlimited().with_memory(MEGABYTE / 4);
    let analysis = towards(Goal::Report, &permutation_merge(8), &budget);
    let excess = analysis.ambiguity_witness().unwrap();
    let source = analysis.representation(Class::Linear);
    let part = span_of(&excess.subspace, &source, &mut Rng::with_seed(20));
    let direction = |suffix: &Word| {
        let value = |row: &SparseVec| {
            let follow = |vector: SparseVec, a: &usize| vector.times(Exact, &source.matrices[*a]);
            suffix
                .iter()
                .fold(row.clone(), follow)
                .dot(&source.terminal)
        };
        SparseVec::from_dense(part.basis().iter().map(value)).normalized(Exact)
    };
    let directions: std::collections::HashSet<_> = excess.suffixes.iter().map(direction).collect();
    assert!(analysis.hull(Class::Linear).is_none() && !directions.contains(&SparseVec::default()));
    assert!(directions.len() > analysis.report().linear.registers.max);
}
