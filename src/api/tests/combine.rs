use super::{LIMIT, series};
use crate::Letter;
use crate::api::{Error, Series};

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
