use crate::automata::Automaton;
use crate::budget::Budget;
use crate::meaning::{parse_field, parse_weight};
use crate::syntax::parse_word;
use crate::syntax::tests::{SAMPLE, automata, automaton, diagnostics};

fn values(text: &str, words: &[&str]) -> Vec<String> {
    let automaton = automaton(text);
    let word = |text| parse_word(text, &automaton.signature().alphabet).unwrap();
    words
        .iter()
        .map(|text| {
            automaton
                .eval(&word(text), &Budget::unlimited())
                .unwrap()
                .to_string()
        })
        .collect()
}

#[test]
fn the_three_forms_give_one_series() {
    for text in [
        "wa f {\n initial p\n final p\n p -> q on a : 2\n q -> p on a : 2\n}",
        "wa f {\n matrix a [\n[0, 2],\n[2, 0],\n]\n final [1, 0]\n initial [1, 0]\n}",
        "wa f\n{ states p, q\n initial p\n final [1, 0]\n matrix a [[0, 2], [0, 0]]\n q -> p on a : 2 }",
        "cra f {\n output e : X\n initial e : X := 1\n e -> o on a : X := 2*X\n o -> e on a : X := X*2\n registers X\n}",
    ] {
        assert_eq!(values(text, &["", "a", "aa", "a^4"]), ["1", "0", "4", "16"]);
    }
}

#[test]
fn updates_are_simultaneous_and_unassigned_registers_stay() {
    let text = "cra f { registers X, Y\n initial q : Y := 1\n q -> q on a : X := Y, Y := X + Y\n q -> q on b : Y := (Y - 1)/2\n output q : X }";
    assert_eq!(
        values(text, &["", "a^10", "aaab", "aaaba"]),
        ["0", "55", "2", "1"]
    );
}

#[test]
fn weights_are_exact() {
    let field = parse_field("Q(g) where (g - 1)*g = 1", &Budget::unlimited()).unwrap();
    for (text, value) in [
        ("0.25", "1/4"),
        ("1e-3", "1/1000"),
        ("2.5E+2", "250"),
        ("2^70", "1180591620717411303424"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2^-2", "1/4"),
        ("1 - 2 - 3/4/5", "-23/20"),
        ("1/g", "g - 1"),
        ("−3·g × 2", "-6*g"),
    ] {
        assert_eq!(
            parse_weight(text, field.as_ref(), &Budget::unlimited())
                .unwrap()
                .to_string(),
            value,
            "{text}"
        );
    }
    assert!(
        parse_weight("1 2", None, &Budget::unlimited()).is_err()
            && parse_weight("", None, &Budget::unlimited()).is_err()
    );
}

#[test]
fn keywords_name_states_and_letters() {
    let text = "wa wa {\n alphabet on,\n let\n initial initial\n final wa\n initial -> wa on on, let\n wa -> wa on on : 3\n}";
    assert_eq!(values(text, &["let on"]), ["3"]);
}

#[test]
fn spellings_of_one_name_are_one_name() {
    let text =
        "wa f { initial \"p\"\n final “p”\n p -> \"\\u{70}\" on ( 0,−1 )\n p -> p on (\"0\", -1) }";
    assert_eq!(values(text, &["(0, -1)"]), ["2"]);
}

#[test]
fn text_as_people_save_and_paste_it_means_the_same() {
    assert_eq!((diagnostics(SAMPLE), automata(SAMPLE).len()), (vec![], 3));
    let pasted = SAMPLE
        .replace("->", "→")
        .replace(":=", "≔")
        .replace('-', "−")
        .replace('*', "·")
        .replace("\"q 1\"", "“q 1”");
    for text in [
        format!("\u{feff}{}", SAMPLE.trim_end()),
        SAMPLE.replace('\n', "\r\n"),
        SAMPLE.replace('\n', "\r"),
        SAMPLE.replace("  ", "\t").replace(", ", ",\u{a0}"),
        pasted,
    ] {
        assert_eq!(
            (diagnostics(&text), automata(&text)),
            (vec![], automata(SAMPLE))
        );
    }
}

#[test]
fn renaming_keeps_the_representation() {
    let renamed = SAMPLE
        .replace("even", "zz")
        .replace("odd", "état")
        .replace('X', "Z")
        .replace("on a", "on b")
        .replace("alphabet a", "alphabet b");
    let representations = |text| -> Vec<_> {
        automata(text)
            .iter()
            .map(|a: &Automaton| a.to_wa().representation.clone())
            .collect()
    };
    assert_eq!(representations(&renamed), representations(SAMPLE));
}
