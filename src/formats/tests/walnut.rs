use super::{assert_refused, try_read, values};

pub const TWO_TRACKS: &str =
    "# A comment\n{-1, 1} lsd_2\n\n5 3\n* 0 -> 5\n-1 1 -> 0\n\n0 -2\n1 * -> 0\n";

#[test]
fn the_first_state_is_initial_and_a_star_is_every_digit() {
    assert_eq!(
        values(
            TWO_TRACKS,
            &["", "(-1,0)(1,0)", "(-1,1)(1,0)(1,1)", "(1,1)"]
        ),
        "3 3 -2 0"
    );
    assert_eq!(
        try_read(TWO_TRACKS, None).unwrap().signature().numeration,
        [None, "lsd_2".parse().ok()]
    );
}

#[test]
fn a_custom_system_takes_its_digits_from_the_transitions() {
    assert_eq!(
        values("msd_pell msd_pell\n0 1\n2 * -> 0", &["(2,2)(2,0)", "(1,2)"]),
        "1 0"
    );
}

#[test]
fn several_targets_make_a_set_of_words() {
    let has_a_one = "msd_2\n0 0\n0 -> 0\n1 -> 0 1\n1 1\n* -> 1\n0 -> 1";
    assert_eq!(values(has_a_one, &["00", "10", "111"]), "0 1 1");
    assert_refused(
        &has_a_one.replace("\n1 1\n", "\n1 2\n"),
        "cannot have the output 2",
    );
}

#[test]
fn a_sentence_is_true_or_false() {
    assert_eq!(
        (values("true\n", &[""]), values("false", &[""])),
        ("1".into(), "0".into())
    );
}

#[test]
fn faults_name_their_place_and_cause() {
    assert_refused(
        "msd_2\n0 1\n2 -> 0",
        "line 3, column 1: 2 is not a digit of `msd_2`",
    );
    assert_refused(
        "msd_2\n0 1\n0 -> 4",
        "line 3, column 6: the state 4 is never defined",
    );
    assert_refused("msd_2\n0 1\n0 1 -> 0", "one digit for each track");
    assert_refused("msd_2\n0 1\n0 2", "defined twice");
    assert_refused("msd_2\n0 1\n0 -> 0 / 1", "transducer");
    assert_refused("msd_2\n0 -> 0", "under a state");
    assert_refused(&format!("{}\n0 1", "msd_10 ".repeat(9)), "limit");
}
