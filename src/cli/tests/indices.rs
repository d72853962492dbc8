use crate::cli::indices::Indices;

#[test]
fn ranges_include_both_ends_on_every_track() {
    let listed = |text: &str| {
        format!(
            "{:?}",
            Vec::from_iter(text.parse::<Indices>().unwrap().iter())
        )
    };
    assert_eq!(listed("2^10-1"), "[[1023]]");
    assert_eq!(listed("(0..1, 2..3)"), "[[0, 2], [0, 3], [1, 2], [1, 3]]");
    assert_eq!(Indices::below(0).iter().count(), 0);
    for bad in ["1/2", "3..1", "1..", "n"] {
        assert!(bad.parse::<Indices>().is_err(), "{bad}");
    }
}
