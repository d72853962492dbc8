use super::{CRA, written};
use crate::formats::{Export, dot};
use crate::syntax::tests::automaton;

#[test]
fn tikz_draws_a_cra_and_refuses_what_tex_cannot_hold() {
    let picture = written(Export::Tikz, &automaton(CRA)).unwrap().text;
    assert!(
        picture.contains(r"(s1) edge[bend left=20] node {$a$ $\mid$ $X := 0$ \\ $Y := X$} (s0);"),
        "{picture}"
    );
    let chain: String = (0..100)
        .map(|state| format!("{state} -> {} on a\n", state + 1))
        .collect();
    assert!(
        written(Export::Tikz, &automaton(&format!("wa f {{\n{chain}}}")))
            .unwrap_err()
            .to_string()
            .contains("at most 100 states")
    );
}

#[test]
fn names_stay_text_in_dot() {
    let drawing = dot(
        "f",
        &automaton("wa f {\n initial \"\\\\N\\\"]&lt;\"\n p -> p on a, b : 2\n}"),
    );
    assert!(
        drawing.contains(r#"s0 [id="state0", label="\\N\"]&amp;lt;""#),
        "{drawing}"
    );
    assert!(
        drawing.contains(r#"s1 -> s1 [label="a, b | 2"]"#),
        "{drawing}"
    );
}
