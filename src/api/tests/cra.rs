use super::{LIMIT, series};
use crate::api::{Number, Update};
use crate::invariants::Class;

#[test]
fn the_parts_of_a_cra_compute_its_values() {
    let source = series("let f[n] = n^2 + 3 as lsd_3");
    let converted = source.minimal_cra(Class::Affine, LIMIT).unwrap();
    let cra = converted.cra().unwrap();
    let apply = |update: &Update, values: &[Number]| {
        let terms = update
            .coefficients
            .iter()
            .zip(values)
            .map(|(x, y)| &x.0 * &y.0);
        Number(terms.fold(update.constant.0.clone(), |sum, term| &sum + &term))
    };
    let (mut state, mut values) = (cra.start(), cra.initial());
    for letter in [2, 0, 1] {
        values = cra
            .updates(state, letter)
            .iter()
            .map(|update| apply(update, &values))
            .collect();
        state = cra.target(state, letter);
    }
    assert_eq!(apply(&cra.output(state), &values), (11 * 11 + 3).into());
    assert_eq!(converted.numeration(), [Some("lsd_3".into())]);
}
