use crate::formats::number::rational;

#[test]
fn numbers_are_exact() {
    let big = "-123456789012345678901234567890";
    for (text, value) in [
        ("+7", "7"),
        ("-2/4", "-1/2"),
        (".25", "1/4"),
        ("-1.5E-3", "-3/2000"),
        (big, big),
    ] {
        assert_eq!(rational(text).unwrap().to_string(), value);
    }
}

#[test]
fn bad_numbers_are_refused() {
    for (text, cause) in [
        ("1/0", "zero"),
        ("1e99999999999", "limit"),
        ("1.2.3", "not an"),
        ("-", "not an"),
        ("Inf", "not an"),
    ] {
        assert!(rational(text).unwrap_err().contains(cause), "{text}");
    }
}
