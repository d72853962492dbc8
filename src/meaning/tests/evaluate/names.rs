//! What a name means, and what is said where it may be taken for something else.

use expect_test::expect;

use super::says;
use crate::syntax::{format, parse};

const TURN: &str = "wa c { field Q(i) where i^2 = -1\n numeration msd_2\n initial p\n final p\n \
                    p -> p on 0\n p -> p on 1 : i }\n";

#[test]
fn the_variable_of_a_sum_ends_with_it() {
    says(
        &format!(
            "{TURN}assert sum(i < n, c[i]^4) + i^2 >= n
             assert sum(i < 2, c[i]) == 1 + i
             assert sum(j < n, f[j]) + j >= n
             assert sum(j < n, 1) + j >= f[n] for j >= 0
             assert sum(j < n, sum(m < j, sum(j < m, 1))) * 6 == n * (n - 1) * (f[n] - 2)
             assert sum(j < n, 1) + f[j] == n + j"
        ),
        expect![[r#"
            false-claim at assert sum(i < n, c[i]^4) + i^2 >= n: this claim is false: at n = 0, the left side is -1 and the right side is 0
            hidden-name at i: `i` is a variable here, and hides the generator of Q(i) where i^2 = -1
            hidden-name at i: `i` is a variable here, and hides the generator of Q(i) where i^2 = -1
            false-claim at assert sum(j < n, f[j]) + j >= n: this claim is false: at n = 1, j = 0, the left side is 0 and the right side is 1
            hidden-name at j: the variable `j` ends with its sum, so here it is another one, which takes every value; `for j >= 0` says so
        "#]],
    );
}

#[test]
fn a_variable_that_hides_a_definition_gets_a_warning() {
    says(
        "let N = 5
         assert f[N] == 5
         let g[N] = f[N]
         assert sum(N < 3, N) * N == 15 * ''",
        expect![[r#"
            false-claim at assert f[N] == 5: this claim is false: at N = 0, the left side is 0 and the right side is 5
            hidden-name at N: `N` stands in an index, so it is a variable that takes every value, and hides the definition of that name
            hidden-name at N: `N` is a variable here, and hides the definition of that name
            hidden-name at N: `N` is a variable here, and hides the definition of that name
        "#]],
    );
}

#[test]
fn a_sequence_takes_a_field() {
    let text = "let r = 'a'

sequence s {
  field Q(r) where r^2 = 2
  numeration msd_2
  s[0] = 1
  s[2*n] = s[n]
  s[2*n + 1] = (r + 1) * s[n]
}

sequence t {
  field Q(w) where w^2 = w + 1
  numeration msd_2
  t[n] = w * n
}

sequence u {
  field Q(v) where v^2 = 4
  numeration msd_2
  u[n] = n
}

assert (s[3] - 3)^2 == 8
assert t[2] == 2*w
";
    assert_eq!(format(&parse(text)).as_deref(), Some(text));
    says(
        text,
        expect![[r#"
        invalid-field at v^2 = 4: the polynomial is reducible, so it defines no field: it is (v + 2)*(v - 2)
    "#]],
    );
}

#[test]
fn a_hash_between_quotes_is_a_letter() {
    let text = "let g = ('a #' * '#')^* # it's a comment\nassert g(a \"#\" \"#\") == 1\n";
    assert_eq!(format(&parse(text)).as_deref(), Some(text));
    says(
        &format!(
            "{text}let h = ('a # the users' word\n b')
             assert h == 'a b'
             assert 'a' == 'a'#'b'
             wa k {{ p -> p on #\n }}"
        ),
        expect![[r##"
            syntax at on: expected a letter; `#` starts a comment, and that letter is written `"#"`
        "##]],
    );
}

#[test]
fn renaming_to_epsilon_erases_nothing() {
    says(
        "let g = rename('a b', b -> ε)\nlet h = rename('a b', b -> \"ε\")",
        expect![[r#"
            epsilon-letter at ε => "ε": `rename` erases nothing: this `ε` is an ordinary letter, and not the empty word. In quotes it gets no warning
        "#]],
    );
}
