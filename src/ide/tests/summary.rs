use expect_test::expect;

use super::support::{EVEN_POWERS, STERN, at_cursor};
use crate::budget::Budget;
use crate::ide::summary::summary;

/// Up to the reasons, which `report` words and tests.
fn shown(source: &str) -> String {
    let (file, offset) = at_cursor(source);
    let item = file.choose(None, Some(offset)).unwrap();
    let text = summary(&file, item, &Budget::unlimited()).plain();
    text.split("\nWhy\n").next().unwrap().into()
}

#[test]
fn an_automaton_shows_its_figures_values_and_hull() {
    expect![[r#"
        Weighted automaton even_powers: 2 states, 1 letter, over Q

        minimal 2 · registers 1 (affine 1) · hull dim 1, length 2

        Sequential: yes. Unambiguous: yes.

        Optimal sizes of a CRA

        Linear: 1 state, 2 registers · 2 states, 1 register

        Affine: 1 state, 2 registers · 2 states, 1 register

        First values

          ε    ↦ 1
          a    ↦ 0
          aa   ↦ 4
          aaa  ↦ 0
          aaaa ↦ 16
          a^5  ↦ 0
          a^6  ↦ 64
          a^7  ↦ 0

        Linear hull of the minimal WA

          q = 0
          p = 0
    "#]]
    .assert_eq(&shown(&format!("|{EVEN_POWERS}")));
    expect![[r#"
        Series f

        Nothing is known of it yet: it has errors, or has not been computed."#]]
    .assert_eq(&shown("wa |f { final }"));
}

#[test]
fn a_sequence_starts_with_its_system_and_its_first_terms() {
    let start = |source: &str| shown(source).split("\nminimal ").next().unwrap().to_owned();
    expect![[r#"
        Series stern: 2 states, 2 letters, over Q, in msd_2

          stern[0..15] = 0, 1, 1, 2, 1, 3, 2, 3, 1, 4, 3, 5, 2, 5, 3, 4
    "#]]
    .assert_eq(&start(&format!("|{STERN}")));
    expect![[r#"
        Series f: 2 states, 4 letters, over Q, in lsd_2

          f[0, 0..7] = 0, -1, -2, -3, -4, -5, -6, -7
          f[1, 0..7] = 1, 0, -1, -2, -3, -4, -5, -6
          f[2, 0..7] = 2, 1, 0, -1, -2, -3, -4, -5
          f[3, 0..7] = 3, 2, 1, 0, -1, -2, -3, -4
    "#]]
    .assert_eq(&start("let |f[m, n] = m - n as lsd_2"));
    expect![[r#"
        Weighted automaton f: 0 states, 2 letters, over Q, in msd_own

        No terms are shown: the system msd_own is not built in, and there is no `msd_own.txt` in a folder `Custom Bases` beside the file, one level up or three.
    "#]].assert_eq(&start("wa |f { numeration msd_own\n alphabet 0, 1 }"));
}
