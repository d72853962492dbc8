use super::{LIMIT, series};
use crate::api::Hull;
use crate::invariants::Class;

#[test]
fn an_affine_hull_has_points_and_directions() {
    let mut analysis = series("let f = (-'a')^*").analysis(LIMIT).unwrap();
    let components =
        |hull: Hull| Vec::from_iter(hull.components().map(|part| (part.point, part.directions)));
    let points = components(analysis.hull(Class::Affine, LIMIT).unwrap());
    assert_eq!(points, [1, -1].map(|x| (Some(vec![x.into()]), vec![])));
    assert_eq!(
        components(analysis.hull(Class::Linear, LIMIT).unwrap()),
        [(None, vec![vec![1.into()]])]
    );
}
