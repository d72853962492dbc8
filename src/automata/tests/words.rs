use crate::automata::{Letter, show_word};

#[test]
fn shows_words_unambiguously_on_one_line() {
    let letters = |names: &[&str]| {
        names
            .iter()
            .map(|name| Letter::Name((*name).into()))
            .collect::<Vec<_>>()
    };
    assert_eq!(show_word(&letters(&["a", "b"]), &[]), "ε");
    assert_eq!(show_word(&letters(&["a", "b"]), &[0, 1, 1]), "abb");
    assert_eq!(
        show_word(&letters(&["0", "1"]), &[0, 0, 0, 0, 0, 1]),
        "0^5 1"
    );
    assert_eq!(
        show_word(&letters(&["up", "a\nb"]), &[0, 1]),
        r#"up "a\nb""#
    );
}
