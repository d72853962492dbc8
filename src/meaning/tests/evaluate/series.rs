use super::*;

#[test]
fn rational_identities_hold() {
    holds(
        "assert even == (4 * 'a a')^*
         assert sums == 2 * (2 * 'a')^* - 'a'^*
         assert ('a' + 'b')^* == 'a'^* * ('b' * 'a'^*)^*
         assert root & root == (2*'a')^*
         assert ('a' + 'b')^2 / 2 == ('a a' + 'a b' + 'b a' + 'b b') * 0.5
         assert mirror('a b') == rename('a b', a -> b, b -> a)
         assert -'a' + 'a' == 0
         assert 'a' * 'b' & 'a b' + '' == 1 + 'a b'
         assert even != sums",
    );
}

#[test]
fn long_sums_and_products_keep_their_order() {
    let letters: Vec<_> = (0..300).map(|n| format!("x{n}")).collect();
    holds(&format!(
        "assert '{}' == '{}'",
        letters.join("' * '"),
        letters.join(" ")
    ));
    holds(&format!(
        "let f = '{}'\nassert f(x0) - f(x1) - f(x299) == 12 / 2 / 2",
        letters.join("' - '")
    ));
}

#[test]
fn values_are_numbers() {
    holds(
        "assert even(aa) == 4
         assert even(a^10) == 2^10
         assert sums(a, a) - even() == 6
         assert root(a a a) == 2*r
         assert later(ε) == 1
         let later = sums / sums()",
    );
}

#[test]
fn imports_have_tracks() {
    holds(
        r#"let eq = import "equal.txt"
           assert count(eq, 2) == ('0' + '1')^*
           assert swap(eq, 1, 2) == permute(import eq from "equal.txt", 2, 1)
           assert eq((0, 0)(1, 1)) == 1"#,
    );
    fails(r#"assert import "other" == 0"#, Code::Import, "no other");
    fails(
        r#"assert count(import "equal.txt", 3) == 0"#,
        Code::InvalidOperation,
        "no track 3",
    );
}

#[test]
fn undefined_operations_are_errors() {
    fails("assert even^* == 0", Code::InvalidOperation, "empty word");
    fails(
        "assert root + turn == 0",
        Code::InvalidOperation,
        "different fields",
    );
    fails(
        "assert root(a) + turn(a) == 0",
        Code::InvalidOperation,
        "different fields",
    );
    fails(
        "assert even(b) == 0",
        Code::InvalidOperation,
        "alphabet {a}",
    );
    fails("assert 1 / even == 0", Code::InvalidOperation, "divide");
    fails("assert even == r", Code::InvalidOperation, "generator");
}
