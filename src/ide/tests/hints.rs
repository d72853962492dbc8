use expect_test::expect;

use super::support::{EVEN_POWERS, STERN, analyzed};
use crate::ide::edit::{Edit, apply};
use crate::ide::hints::{Hint, HintParts, hints};
use crate::syntax::Span;

fn hinted(text: &str, parts: HintParts) -> String {
    let shown = |hint: Hint| Edit {
        span: Span::at(hint.offset),
        text: format!(" «{}»", hint.label),
    };
    let all = hints(&analyzed(text), Span::new(0, text.len()), parts);
    apply(text, &Vec::from_iter(all.into_iter().map(shown)))
}

#[test]
fn each_item_has_its_hint_on_its_first_line() {
    let rest =
        "let f = (even_powers + # twice\n  1)\nassert f() == 2\nassert f() == 3\nwa g { final }\n";
    expect![[r#"
        wa even_powers { «minimal 2 · registers 1 (affine 1) · hull dim 1, length 2»
          initial p
          final p
          p -> q on a : 2
          q -> p on a : 2
        }
        let f = (even_powers + «minimal 3 · registers 1 (affine 1) · hull dim 1, length 3» # twice
          1)
        assert f() == 2 «proved»
        assert f() == 3
        wa g { final }
    "#]]
    .assert_eq(&hinted(&[EVEN_POWERS, rest].concat(), HintParts::default()));
}

#[test]
fn a_sequence_has_its_hint_like_any_series() {
    let text = format!("{STERN}let d[n] = stern[n + 1] - stern[n]\nassert d is not bounded\n");
    expect![[r#"
        sequence stern { «minimal 2 · registers 2 (affine 2) · hull dim 2, length 1»
          numeration msd_2
          stern[0] = 0
          stern[1] = 1
          stern[2*n] = stern[n]
          stern[2*n + 1] = stern[n] + stern[n + 1]
        }
        let d[n] = stern[n + 1] - stern[n] «minimal 2 · registers 2 (affine 2) · hull dim 2, length 1»
        assert d is not bounded «proved»
    "#]].assert_eq(&hinted(&text, HintParts::default()));
}

#[test]
fn parts_can_be_left_out() {
    let parts = HintParts {
        registers: false,
        ..HintParts::default()
    };
    expect!["let f = 'a'^* «minimal 1 · hull dim 1, length 1»"]
        .assert_eq(&hinted("let f = 'a'^*", parts));
}
