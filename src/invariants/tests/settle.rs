use super::*;

#[test]
fn registers_are_settled_without_listing_the_hull() {
    let (wa, budget) = (permutation_merge(11), Budget::unlimited());
    let mut analysis = Analysis::new(&wa, &budget).unwrap();
    let built = analysis
        .cra(&wa, Class::Linear, SizeLimit::default(), &budget)
        .unwrap();
    assert_eq!(
        (
            built.cra.states.len(),
            built.cra.registers.len(),
            built.fewest_states
        ),
        (2, 11, true)
    );
    assert!(analysis.hull(Class::Linear).is_none());
    assert!(matches!(
        analysis.unambiguous_wa(&wa, &budget),
        Err(Refusal::Impossible(_))
    ));
}

#[test]
fn without_time_there_are_only_bounds() {
    let wa = permutation_merge(3);
    let mut analysis = Analysis::new(&wa, &Budget::unlimited()).unwrap();
    let spent = Budget::new(Duration::ZERO);
    analysis.settle(Goal::Report, &spent);
    let report = analysis.report();
    assert_eq!(
        (
            report.linear.registers,
            report.linear.hull,
            report.sequential
        ),
        (Bounds { min: 1, max: 6 }, None, None)
    );
    assert!(matches!(
        analysis.cra(&wa, Class::Linear, SizeLimit::default(), &spent),
        Err(Refusal::Unsettled(_))
    ));
}
