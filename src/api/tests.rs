use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::error::IntoError;
use super::*;
use crate::budget::{Budget, Stop};
use crate::invariants::{Class, Refusal};
use crate::{Letter, MemoryFiles};

const LIMIT: Duration = Duration::MAX;

fn series(text: &str) -> Series {
    Series::define(text, &[], LIMIT).unwrap()
}

#[test]
fn a_series_can_cross_threads_and_panics() {
    fn shareable<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    shareable::<Series>();
    shareable::<Error>();
    assert_eq!(
        std::thread::spawn(|| series("let f = 2 * 'a'"))
            .join()
            .unwrap()
            .value("a", LIMIT)
            .unwrap(),
        "2"
    );
}

#[test]
fn each_method_is_the_operator_of_the_language() {
    let (f, g) = (
        series("let f = 'a' + 2 * 'a b'"),
        series("let g = (3 * 'a' + 'b')^*"),
    );
    let letter = |name: &str| Letter::Name(name.into());
    let cases = [
        ("f + g", f.sum(&g, LIMIT)),
        ("f - g", f.difference(&g, LIMIT)),
        ("f * g", f.product(&g, LIMIT)),
        ("f & g", f.hadamard(&g, LIMIT)),
        ("5 * f", f.scaled(&5.into(), LIMIT)),
        ("f^3", f.power(3, LIMIT)),
        ("f^*", f.star(LIMIT)),
        ("mirror(f)", Ok(f.mirror())),
        (
            "rename(f, a -> b)",
            f.rename(&[(letter("a"), letter("b"))], LIMIT),
        ),
    ];
    for (text, result) in cases {
        let given = [("f", &f), ("g", &g), ("h", &result.unwrap())];
        assert_eq!(
            Series::prove(&format!("h == {text}"), &given, LIMIT),
            Ok(())
        );
        assert!(
            matches!(
                Series::prove("h == f", &given, LIMIT),
                Err(Error::Impossible(_))
            ),
            "{text}"
        );
    }
}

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

#[test]
fn matrices_of_the_wrong_shape_are_refused() {
    let mut matrices = series("let f = 'a b'").matrices().unwrap();
    matrices.letters[1].1[2].pop();
    assert!(
        Series::from_matrices(&matrices)
            .unwrap_err()
            .to_string()
            .contains("the matrix of b must be 3 by 3")
    );
}

#[test]
fn files_and_the_clock_are_the_callers() {
    let files = Arc::new(MemoryFiles::default());
    files.insert("a/f.wa", "let f = 2 * import \"../g.wa\"");
    files.insert("g.wa", "let g = 'a'^*");
    let input = Input::open_in(files, "a/f.wa").unwrap();
    let seconds = Arc::new(AtomicU64::new(0));
    let hands = seconds.clone();
    let budget = Budget::with_clock(move || Duration::from_secs(hands.load(Ordering::Relaxed)));
    let budget = budget.at_most(Duration::from_secs(5));
    assert_eq!(
        input.series(&budget).unwrap().value("aa", &budget).unwrap(),
        "2"
    );
    seconds.store(5, Ordering::Relaxed);
    assert!(matches!(input.series(&budget), Err(Error::Unsettled(_))));
}

#[test]
fn a_failed_check_is_no_limit() {
    let error = Refusal::from(Stop::Internal("the CRA differs".into())).into_error();
    assert!(
        matches!(&error, Error::Internal(text) if text.contains("report")),
        "{error:?}"
    );
}

#[test]
fn a_hard_claim_leaves_time_for_the_later_ones() {
    let looks = AtomicU64::new(0);
    let tick = move || looks.fetch_add(1, Ordering::Relaxed);
    let budget = Budget::with_clock(move || Duration::from_nanos(tick()));
    let text = "let f[n] = n as msd_2\nassert f[n]^2 + 9 >= 6*n\nassert f[2] == 3";
    let input = Input::from_bytes(text.as_bytes()).unwrap();
    let checked = input.check(budget.at_most(Duration::from_nanos(20_000)));
    let codes = checked
        .unwrap()
        .messages
        .into_iter()
        .map(|found| found.code);
    assert!(codes.eq([Some("unsettled-claim"), Some("false-claim")]));
}

#[test]
fn a_result_that_would_not_read_back_is_not_written() {
    let limit = Budget::unlimited();
    let series = Series::define("let f = 10^30000 * 'a'", &[], &limit).unwrap();
    let refusal = series.write(Target::new("wa", None).unwrap(), &limit);
    assert!(matches!(refusal, Err(Error::Unsettled(cause)) if cause.contains("read it back")));
}
