use crate::automata::Letter;
use crate::syntax::parse_word;

#[test]
fn words_are_read_against_their_alphabet() {
    let alphabet = |names: &[&str]| -> Vec<_> {
        names
            .iter()
            .map(|name| Letter::Name(name.to_string()))
            .collect()
    };
    assert_eq!(
        parse_word("ab^2 a,b", &alphabet(&["a", "b"])),
        Ok(vec![0, 1, 1, 0, 1])
    );
    assert_eq!(
        parse_word("ab a b", &alphabet(&["a", "b", "ab"])),
        Ok(vec![2, 0, 1])
    );
    assert_eq!(
        parse_word("10-11 −1", &alphabet(&["0", "1", "-1"])),
        Ok(vec![1, 0, 2, 1, 2])
    );
    assert_eq!(
        parse_word("(())", &alphabet(&["(", ")"])),
        Ok(vec![0, 0, 1, 1])
    );
    assert_eq!(parse_word("ε", &alphabet(&["a"])), Ok(vec![]));
    for bad in ["ac", "a^", "a^99999999999999999999", "(a", "-"] {
        assert!(parse_word(bad, &alphabet(&["a"])).is_err(), "{bad}");
    }
}
