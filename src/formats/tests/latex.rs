use expect_test::expect;

use super::{in_systems, written};
use crate::formats::Export;
use crate::formats::latex::{formula, name};

#[test]
fn latex_shows_the_vectors_and_matrices() {
    let text = "wa f {\n initial [1, 0]\n matrix 0 [[1, -1/2], [0, 2]]\n final [0, 1]\n}";
    expect![[r#"
        A word's value is $f(a_1 \cdots a_n) = \lambda\, \mu(a_1) \cdots \mu(a_n)\, \rho$.
        The words are numerals in $\mbox{msd\_2}$.
        \[ \lambda = \left(\begin{array}{rr}
          1 & 0
        \end{array}\right) \]
        \[ \mu(0) = \left(\begin{array}{rr}
          1 & -\frac{1}{2} \\
          0 & 2
        \end{array}\right) \]
        \[ \rho = \left(\begin{array}{r}
          0 \\
          1
        \end{array}\right) \]
    "#]]
    .assert_eq(
        &written(Export::Latex, &in_systems(text, "msd_2"))
            .unwrap()
            .text,
    );
}

#[test]
fn formulas_are_mathematics() {
    assert_eq!(
        formula("X1 := 2*α^10*sum_of - 1/2"),
        r"$X_{1} := 2\,\alpha^{10}\,\mbox{sum\_of} - \frac{1}{2}$"
    );
}

#[test]
fn names_stay_text() {
    assert_eq!(
        name(r"\end{x}%Ω中"),
        r"\mbox{\texttt{\symbol{92}}end\{x\}\%$\Omega$\texttt{U+4E2D}}"
    );
    assert_eq!(
        (name("q12"), name("(0, -1)")),
        ("$q_{12}$".into(), "$(0, -1)$".into())
    );
}
