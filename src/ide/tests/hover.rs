use expect_test::expect;

use super::support::{EVEN_POWERS, STERN, WASTEFUL, at_cursor};
use crate::budget::Budget;
use crate::ide::hover::hover;

/// The hover at the first `word` of `text`.
fn on(word: &str, text: &str) -> String {
    let (file, offset) = at_cursor(&text.replacen(word, &format!("|{word}"), 1));
    hover(&file, offset, &Budget::unlimited())
        .unwrap()
        .1
        .plain()
}

#[test]
fn a_name_shows_its_part_in_the_automaton() {
    expect![[r#"
        State q

        A shortest word that reaches it: a

          p -> q on a : 2
          q -> p on a : 2"#]]
    .assert_eq(&on("q on", EVEN_POWERS));
    expect![[r#"
        Letter a

        It labels 2 transitions."#]]
    .assert_eq(&on("a : 2", EVEN_POWERS));
    expect![[r#"
        Register Y

        It starts at 1, and is assigned in 1 transition.

          registers X, Y
          initial only : X := 1, Y := 1
          only -> only on a : X := 2*X, Y := X + Y
          output only : X + Y"#]]
    .assert_eq(&on("Y := 1", WASTEFUL));
    expect!["The generator of the field Q(r) where r^2 = 2."]
        .assert_eq(&on("r)", "wa f { field Q(r) where r^2 = 2 }"));
}

#[test]
fn a_system_shows_its_first_numerals() {
    expect![[r#"
        Numeration lsd_fib

        Sums of Fibonacci numbers, with the least significant digit first.

          0 is ε
          1 is 1
          2 is 01
          3 is 001
          4 is 101
          5 is 0001
          6 is 1001
          7 is 0101
          8 is 00001"#]]
    .assert_eq(&on("lsd_fib", "let f = 1 as lsd_fib"));
    expect![[r#"
        Numeration msd_own

        A custom base, with the most significant digit first.

        The system msd_own is not built in, and there is no `msd_own.txt` in a folder `Custom Bases` beside the file, one level up or three."#]].assert_eq(&on("msd_own", "let f = 1 as msd_own"));
}

#[test]
fn a_claim_of_boundedness_shows_the_values_or_a_growing_pattern() {
    let first_line = |text: &str| on("bounded", text).lines().next().unwrap().to_owned();
    let signs = "let f = ('0' - '1')^* as msd_2\nassert f is bounded";
    expect!["`f` is bounded: it takes the values -1, 1."].assert_eq(&first_line(signs));
    expect!["`stern` is not bounded: along the digits `1 0^k 1` it takes 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, …"].assert_eq(&first_line(&format!("{STERN}assert stern is bounded")));
    expect!["`stern` is not bounded: along the digits `1 0^k 1` it takes 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, …"].assert_eq(&first_line(&format!("{STERN}assert stern is not bounded")));
}

#[test]
fn a_state_of_a_cra_shows_the_equations_of_its_registers() {
    let text = "cra f {
  registers total, count, sign
  initial loop : total := 1, sign := 1
  loop -> loop on a : count := count + 1, total := total + 2, sign := -sign
}";
    let shown = on("loop ->", text);
    let cases = "satisfy one of these lines:\n\n  2*count = total - 1, sign = 1\n  2*count = total - 1, sign = -1\n";
    assert!(shown.contains(cases), "{shown}");
}
