use crate::formats::Export;
use crate::formats::tests::{in_systems, written};

#[test]
fn a_word_automaton_starts_with_its_initial_state_and_has_every_digit() {
    let text = "cra f {\n states p, q\n initial q\n p -> p on 0, 2\n q -> p on 2\n q -> q on 0\n output q : -4\n}";
    let walnut = |systems| written(Export::Walnut, &in_systems(text, systems)).map(|out| out.text);
    assert_eq!(
        walnut("").unwrap(),
        "{0,2}\n\n0 -4\n0 -> 0\n2 -> 1\n\n1 0\n0 -> 1\n2 -> 1\n"
    );
    assert_eq!(
        walnut("msd_3").unwrap(),
        "msd_3\n\n0 -4\n0 -> 0\n1 -> 1\n2 -> 1\n\n1 0\n0 -> 1\n1 -> 1\n2 -> 1\n"
    );
    assert_eq!(
        walnut("msd_2").unwrap_err().to_string(),
        "2 is not a digit of `msd_2`"
    );
}

#[test]
fn a_word_automaton_has_no_state_that_only_invalid_numerals_reach() {
    let text = "cra f {\n initial p\n p -> p on 0\n p -> q on 1\n q -> p on 0\n q -> r on 1\n r -> r on 0, 1\n output q : 1\n}";
    let expected = "msd_fib\n\n0 0\n0 -> 0\n1 -> 1\n\n1 1\n0 -> 0\n";
    let exported = written(Export::Walnut, &in_systems(text, "msd_fib")).unwrap();
    assert_eq!((&*exported.text, exported.warnings.len()), (expected, 0));

    let valued = text.replace("\n}", "\n output r : 5\n}");
    let exported = written(Export::Walnut, &in_systems(&valued, "msd_fib")).unwrap();
    assert_eq!(exported.text, expected);
    assert!(exported.warnings[0].contains("no numerals"));
    assert!(
        written(Export::Walnut, &in_systems(&valued, "msd_2"))
            .unwrap()
            .text
            .contains("\n2 5\n")
    );
}

#[test]
fn walnut_is_warned_of_leading_zeros() {
    let parity = "cra f {\n initial p\n p -> q on 0\n q -> p on 0\n p -> p on 1\n q -> q on 1\n output q : 1\n}";
    let exported = written(Export::Walnut, &in_systems(parity, "msd_2")).unwrap();
    assert!(
        exported.warnings[0]
            .starts_with("values change with leading zeros: ε gives 0, and 0 gives 1")
    );
}
