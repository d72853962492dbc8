use super::{assert_refused, try_read, values, values_of, warnings};

pub const MODEL: &str = "#att\n7\t1\tx\tx\t0.5\n1\t1\ty\ty\t0.25\n1 1 z z\n1\t3\n";

#[test]
fn it_is_read_only_on_request() {
    assert_eq!(values(MODEL, &["xy", "xz", "y"]), "3/8 3/2 0");
    assert_eq!(warnings(MODEL), "");
    assert_refused(&MODEL["#att".len()..], "`--from att`");
}

#[test]
fn the_fourth_column_is_an_output_or_a_weight() {
    assert_eq!(values("#att\n0 0 a 2\n0 0 b\n0", &["aab"]), "4");
    assert_eq!(values("#att\n0 0 a 2\n0", &["aa"]), "4");
    assert_eq!(values("#att\n0 0 a x\n0 0 b b\n0", &["(a,x)(b,b)"]), "1");
    assert_eq!(values("#att\n0 0 1 2.0\n0", &["1"]), "2");
    assert!(warnings("#att\n0 0 a 1\n0 0 b 2\n0").contains("could hold outputs"));
    assert!(warnings("#att\n0 1 a 2.0\n1 1 b 3.O\n1").contains("this is no number"));
    assert_refused("#att\n0 0 1 2\n0", "outputs or weights");
    assert!(warnings("#att\n0 0 2 2\n0").contains("read as an output"));
    assert_refused("#att\n0 0 a\n0 0 a a 2\n0", "line 2, column 1: expected");
}

#[test]
fn the_empty_word_is_removed_and_zero_is_doubted() {
    assert_eq!(values("#att\n0 0 <eps> 0.5\n0 1 0\n1", &["0"]), "2");
    assert!(warnings("#att\n0 1 0\n1").contains("write `<eps>`"));
    assert_refused("#att\n0 1 a <eps>\n1", "one side only");
    assert_refused("#att\n0 1 a 0.5\n1 Infinity", "tropical");
}

#[test]
fn a_zero_weight_is_a_number_and_gets_one_warning() {
    let hfst = "#att\n0\t1\ta\ta\t0.000000\n0\t1\tb\tb\t2.000000\n1\t1.000000\n1\t1\tb\tb\t0.0";
    assert_eq!(values(hfst, &["a", "b"]), "0 2");
    assert!(warnings(hfst).starts_with("line 2, column 9: this weight is read as the number 0"));
    assert_eq!(warnings(hfst).lines().count(), 1);
}

#[test]
fn labels_between_tabs_are_kept_whole() {
    for space in [" ", "@_SPACE_@"] {
        for weight in ["", "\t1.000000", "\t1.000000\t"] {
            let text = format!("#att\n0\t1\tx\tx{weight}\n1\t2\t{space}\t{space}{weight}\r\n2\n");
            assert_eq!(values(&text, &["x", r#"x " ""#]), "0 1", "{text}");
        }
    }
    let word = "#att\n0\t1\tad hoc\tad hoc\n1";
    assert_eq!(values(word, &[r#""ad hoc""#]), "1");
    let quotes = try_read("#att\n0\t1\t’\t’\t−2\n0\t1\t'\t'\t3\n1", None).unwrap();
    assert_eq!(quotes.signature().alphabet.len(), 2);
    assert_eq!(values("#att\n0\t1\ta a 2\n1 1\tb\tb 3\n1", &["ab"]), "6");
    assert_refused("#att\n0\t1\ta\t0,5\n1", "`0,5` is not an exact number");
}

#[test]
fn one_of_several_automata_is_picked_by_number() {
    let two = "#att\n--\n0\t1\tx\tx\t2\n1\n--\n0\t1\tx\t3.0\n1\n--\n";
    assert_refused(two, "line 6, column 1: a second automaton");
    for (number, value) in [("1", "2"), ("2", "3")] {
        assert_eq!(
            values_of(&try_read(two, Some(number)).unwrap(), &["x"]),
            value
        );
    }
    assert!(try_read(two, Some("3")).is_err());
    assert_eq!(values("#att\n--\n0 1 x x 2\n1\n--", &["", "x"]), "0 2");
    assert_refused("--\n0 1 x x 2\n1", "`--from att`");
}

#[test]
fn special_symbols_are_not_taken_for_letters_in_silence() {
    assert_refused("#att\n0\t1\t@U.F.V@\t@U.F.V@\n1", "flag diacritic");
    let any = "#att\n0\t1\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n1";
    assert!(warnings(any).contains("matches many symbols"));
    assert!(warnings("#att\nLexicon\n1 2 a\n2").contains("no transition has it"));
    let dead_end = "#att\n0\t1\ta\ta\n0\t2\tb\tb\n1\n2\tInfinity";
    assert_eq!(values(dead_end, &["a", "b"]), "1 0");
}

#[test]
fn a_late_state_0_is_initial_only_in_pyfomas_text() {
    let pyfoma = "#att\n1\t2\tb\tb\t3.0\n0\t1\ta\ta\t2.0\n2\t1.0";
    assert_eq!(values(pyfoma, &["ab", "b"]), "6 0");
    assert!(warnings(pyfoma).contains("state 0 is read as initial"));
    let openfst = "#att\n2\t0\ta\ta\n0\t1\tb\tb\n1";
    assert_eq!(values(openfst, &["ab", "b"]), "1 0");
    assert!(warnings(openfst).contains("`2` is read as initial"));
}
