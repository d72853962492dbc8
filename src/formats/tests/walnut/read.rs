use crate::formats::tests::{assert_refused, try_read, values, warnings};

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
fn an_unknown_system_takes_its_digits_from_the_transitions() {
    let text = "msd_mine msd_mine\n0 1\n2 * -> 0";
    assert_eq!(values(text, &["(2,2)(2,0)", "(1,2)"]), "1 0");
    assert!(warnings(text).starts_with("line 3, column 3: the digits of `msd_mine`"));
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

#[test]
fn a_header_is_read_as_walnut_does() {
    let text = "3 fib lsd pell lsdneg_2\n0 1\n** * 2- 0 -> 0";
    let systems = try_read(text, None).unwrap().signature().numeration.clone();
    let names = ["msd_3", "msd_fib", "lsd_2", "msd_pell", "lsd_neg_2"];
    assert_eq!(systems, names.map(|name| name.parse().ok()));
    assert_eq!(values(text, &["(2,1,1,2,0)", "(2,1,1,1,0)"]), "1 0");
    assert_eq!(values("msd_pell\n0 - 1\n* -> 0", &["2"]), "-1");
    assert_eq!(warnings(text), "");
}

#[test]
fn two_lines_for_one_letter_get_a_warning() {
    let text = "msd_2\n0 1\n* -> 0\n1 -> 1\n1 0\n* -> 1\n0 -> 1";
    assert_eq!(values(text, &["1"]), "1");
    assert!(warnings(text).starts_with("line 4, column 6: an earlier line"));
    // Only the versions in which the later line wins accept a word automaton like this.
    let word_automaton = text.replace("\n1 0\n", "\n1 7\n");
    assert_eq!(values(&word_automaton, &["1", "0"]), "7 1");
    assert!(warnings(&word_automaton).contains("This line wins"));
    assert_eq!(warnings(&text.replace("1 -> 1", "1 -> 0")), "");
}

#[test]
fn a_transducer_is_named() {
    assert_refused(
        "{0,1}\n\n0\n0 -> 0 / 1\n1 -> 0 / 0",
        "is a Walnut transducer",
    );
}
