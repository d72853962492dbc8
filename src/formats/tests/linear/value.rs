use crate::formats::tests::{assert_refused, values, warnings};

/// The number that a binary word writes, as people type it.
pub const BINARY: [&str; 19] = [
    "v := Vector[row]([1,0]):\nM0 := Matrix([[1,0],[0,2]]):\nM1 := Matrix([[1,1],[0,2]]):\nw := Vector([0,1]):",
    "restart; with(LinearAlgebra):\nb := <0,1>; a := <1|0>; M[0] := <1,0;0,2>; M[1] := <<1,0>|<1,2>>;",
    "a := Transpose(Vector([1,0])); A_0 := <<1|0>,<0|2>>; A_1 := Matrix(2,2,[1,1,0,2]); b := Vector([0,1]);",
    "u := vector([1,0]); M0 := matrix([[1,0],[0,2]]); M1 := Matrix([[1,0],[1,2]])^%T; v := vector([0,1]);",
    "clear; clc\nw = [1 0];\nM0 = [1 0; 0 2];\nM1 = [1 ...\n 1\n 0 2];\nv = [0 1]';",
    "v = [1, 0];\nM(:,:,0) = [1. 0.; 0. 2.];\nM(:,:,1) = sym([1 1; 0 2;]);\nw = [0, 1];",
    "\\[Lambda] = {1, 0}; \\[Mu][0] = {{1, 0}, {0, 2}};\nSubscript[\\[Mu], 1] = {{1, 1}, {0, 2}}; \\[Rho] = {0, 1};",
    "lam = vector([1, 0])\nmu = dict()\nmu[0] = matrix([[1, 0], [0, 2]])\nmu[1] = matrix([[1, 1], [0, 2]])\nrho = vector([0, 1])",
    "sage: right = vector(QQ, (0, 1))\nsage: left = vector(ZZ, 2, [1, 0])\nsage: mu = [Matrix(QQ, 2, [1,0,0,2]),\n....: Matrix([[1,1],[0,2]])]",
    "from sage.all import *\nx = vector([0, 1]).column(); y = vector([1, 0])\nmu = {0: matrix([[1,0],[0,2]]), 1: column_matrix([[1,0],[1,2]]),}",
    "import numpy as np\nfrom fractions import Fraction\nu = np.array([Fraction(1, 2), 0], dtype=object)\nM0 = np.array([[1, 0], [0, 2]], dtype=int)\nM1 = np.array([[1, 0], [1, 2]]).T\nv = np.array([0, 4 / 2])",
    "v = [1, 0]\nM0 = [[1, 0], [0, 2]]\nM1 = [[1, 1], [0, 2]]\nw = [0, 1]",
    "v = [1,\n 0]\nM = [[[1, 0], [0, 2]], [[1, 1], [0, 2]]]\nw = [0, 1]",
    "λ = (1, 0)\nμ(0) = [[1 0]\n [0 2]]\nμ(1) =\n[1 1]\n[0 2]\nρ = (0, 1)ᵀ",
    "left = 1 0\nM₀ =\n1 0\n0 2\nM₁ =\n1 1\n0 2\nright = 0 1\n",
    "mu = {0: [[1, 0], [0, 2]], 1: [[1, 1], [0, 2]]}\ninitial = [1, 0]\nfinal = [0, 1]",
    "omega = [0, 1]\nM0 = [[1, 0], [0, 2]]\nM1 = [[1, 1], [0, 2]]\nalpha = [1, 0]",
    "α = [1; 0]\nM0 = [[1, 0], [0, 2]]\nM1 = [[1, 1], [0, 2]]\nω = [0; 1]",
    "M_{0} = [[1, 0], [0, 2]]\nM_{1} = [[1, 1], [0, 2]]\nq = [[0], [1]]\np = [1, 0]",
];

#[test]
fn matrices_are_read_as_people_type_them() {
    for text in BINARY {
        assert_eq!(values(text, &["110", "011", ""]), "6 3 0", "{text}");
        assert_eq!(warnings(text), "");
    }
    assert_eq!(
        values("v = [2]\nM_a = [3]\nM_b = [5]\nw = [1]", &["ab"]),
        "30"
    );
}

#[test]
fn the_row_is_never_guessed() {
    let matrix = "M0 = [[1, 1], [0, 2]]";
    for (vectors, cause) in [
        (
            "x = [1, 0]\ny = [0, 1]",
            "neither their names nor their shapes",
        ),
        (
            "x = [1; 0]\ny = [0; 1]",
            "neither their names nor their shapes",
        ),
        ("left = [1, 0]\nlambda = [0, 1]", "neither"),
        ("left = [1; 0]\nright = [0, 1]", "disagree"),
        ("v = matrix([[1], [0]])\nw = vector([0, 1])", "disagree"),
    ] {
        assert_refused(&format!("{vectors}\n{matrix}"), cause);
    }
}

#[test]
fn what_is_more_than_a_literal_is_refused() {
    for (line, cause) in [
        ("M0 = matrix([[1, 1], [0, 2]]) % 2", "not understood"),
        ("M0 = matrix([[1, 1], [0, 2]]).inverse()", "not understood"),
        (
            "M0 = matrix([[1, 1], [0, 2]])\nM0[0, 1] = 5",
            "not understood",
        ),
        ("M0 = matrix(GF(2), [[1, 1], [0, 2]])", "not understood"),
        (
            "M0 = np.array([[0.5, 1], [0, 2]], dtype=int)",
            "not understood",
        ),
        ("M0 = matrix([[1 -1, 1], [0, 2]])", "expected `,`"),
        (
            "M0 = matrix([[x, 1], [0, 2]])",
            "`x` is not an exact number",
        ),
        ("mu = {0: [[1, 1], [0, 2]]}\nmu = {}", "expected a number"),
        ("M01 = matrix([[1, 1], [0, 2]])", "`M_0_1`"),
        ("A = matrix([[1, 1], [0, 2]])", "ends in its letter"),
        ("v = vector([1, 1])", "defined twice"),
        ("u = vector([1, 1])", "third vector"),
    ] {
        assert_refused(
            &format!("v = vector([1, 0])\nw = vector([0, 1])\n{line}"),
            cause,
        );
    }
}
