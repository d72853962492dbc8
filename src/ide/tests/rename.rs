use expect_test::expect;

use super::support::table;
use crate::ide::edit::apply;
use crate::ide::rename::rename;
use crate::syntax::tests::with_cursor;

/// A case is a text, `←` and the new name.
fn renamed(case: &str) -> String {
    let (source, name) = case.split_once(" ← ").unwrap();
    let (document, offset) = with_cursor(source);
    match rename(&document, offset, name) {
        Ok(edits) => apply(&document.text, &edits),
        Err(reason) => format!("refused: {reason}"),
    }
}

#[test]
fn every_mention_changes_and_gets_the_quotes_it_needs() {
    let cases = [
        "wa f { final\"p\"\n |p -> q on p } ← s",
        "wa f { # p: reached by p\n # p is p\n final |p ← s",
        "wa f { final |p ← q'",
        "cra f { registers X\n output q : 2*X| } ← Sum",
        "wa |f {}\nlet g = f ← count",
        "wa f {}\nwa |f {}\nlet g = f ← h",
        "wa f { alphabet |a }\nassert f(a a) == 'a' ← (0,1)",
        "sequence |s {\n s[2*n] = s[n]\n}\nassert s[1] == 0 ← t",
        "let f[n] = sum(|i < n, i) + sum(j < n, j) as msd_2 ← j",
    ];
    expect![[r#"
        wa f { final"p"⏎ |p -> q on p } ← s  ⇒  wa f { final s⏎ s -> q on p }
        wa f { # p: reached by p⏎ # p is p⏎ final |p ← s  ⇒  wa f { # s: reached by p⏎ # p is p⏎ final s
        wa f { final |p ← q'  ⇒  wa f { final "q'"
        cra f { registers X⏎ output q : 2*X| } ← Sum  ⇒  cra f { registers Sum⏎ output q : 2*Sum }
        wa |f {}⏎let g = f ← count  ⇒  wa count {}⏎let g = "count"
        wa f {}⏎wa |f {}⏎let g = f ← h  ⇒  wa f {}⏎wa h {}⏎let g = f
        wa f { alphabet |a }⏎assert f(a a) == 'a' ← (0,1)  ⇒  wa f { alphabet (0, 1) }⏎assert f((0, 1) (0, 1)) == '(0, 1)'
        sequence |s {⏎ s[2*n] = s[n]⏎}⏎assert s[1] == 0 ← t  ⇒  sequence t {⏎ t[2*n] = t[n]⏎}⏎assert t[1] == 0
        let f[n] = sum(|i < n, i) + sum(j < n, j) as msd_2 ← j  ⇒  let f[n] = sum(j < n, j) + sum(j < n, j) as msd_2
    "#]].assert_eq(&table(&cases, renamed));
}

#[test]
fn a_rename_that_would_change_a_meaning_is_refused() {
    let cases = [
        "wa f { |p -> q on a } ← \"q\"",
        "wa |f {}\nwa g {} ← g",
        "cra f { registers |X, Y } ← Y",
        "cra f { registers |X } ← 1",
        "cra f { field Q(r) where r^2 = 2\n registers |X } ← r",
        "wa |f { field Q(r) where r^2 = 2 }\nassert f() == r ← r",
        "wa f { alphabet |a }\nlet g = f + 'b' ← b",
        "wa f { alphabet |a }\nassert f == import \"x\" ← b",
        "wa f { alphabet |(0, 1) }\nlet g = count(f, 1) ← b",
        "wa f { alphabet |a }\nassert f(aa) == 0 ← b",
        "let f[n] = sum(|i < n, i) as msd_2 ← n",
        "wa g {}\nassert g[|n] == g ← g",
        "wa |g {}\nassert g[n] == g ← n",
        "wa |g {}\nlet h = reverse('a') ← reverse",
        "wa f { numeration msd_2\n alphabet |0, 1 } ← 2",
        "w|a f {} ← g",
    ];
    expect![[r#"
        wa f { |p -> q on a } ← "q"  ⇒  refused: `q` is already the name of a state
        wa |f {}⏎wa g {} ← g  ⇒  refused: `g` is already the name of a series
        cra f { registers |X, Y } ← Y  ⇒  refused: `Y` is already the name of a register
        cra f { registers |X } ← 1  ⇒  refused: a register's name must be an identifier, such as `X1`
        cra f { field Q(r) where r^2 = 2⏎ registers |X } ← r  ⇒  refused: `r` is already the name of the field's generator
        wa |f { field Q(r) where r^2 = 2 }⏎assert f() == r ← r  ⇒  refused: `r` is already the name of a field's generator
        wa f { alphabet |a }⏎let g = f + 'b' ← b  ⇒  refused: `b` is already a letter
        wa f { alphabet |a }⏎assert f == import "x" ← b  ⇒  refused: `import "x"` may use this letter; `rename(f, a -> b)` renames it in one series
        wa f { alphabet |(0, 1) }⏎let g = count(f, 1) ← b  ⇒  refused: `count(f, 1)` depends on the tracks of the letters
        wa f { alphabet |a }⏎assert f(aa) == 0 ← b  ⇒  refused: first put spaces between the letters of the word `aa`
        let f[n] = sum(|i < n, i) as msd_2 ← n  ⇒  refused: `n` is already the name of a variable
        wa g {}⏎assert g[|n] == g ← g  ⇒  refused: `g` would be misread in this file
        wa |g {}⏎assert g[n] == g ← n  ⇒  refused: `n` would be misread in this file
        wa |g {}⏎let h = reverse('a') ← reverse  ⇒  refused: `reverse` would be misread in this file
        wa f { numeration msd_2⏎ alphabet |0, 1 } ← 2  ⇒  refused: the letters of a series with a numeration system are digits; `rename(f, 0 -> a)` makes another series
        w|a f {} ← g  ⇒  refused: only a state, a letter, a register, a variable or a series can be renamed
    "#]].assert_eq(&table(&cases, renamed));
}
