use crate::formats::ReadOptions;
use crate::formats::tests::{assert_refused, try_import, try_read, values, values_of, warnings};

/// One representation in each of Walnut's languages. The loop turns the row (1, 0) into (1, 2).
pub const DIALECTS: [&str; 4] = [
    "with(ArrayTools):\n# M_i_x is a comment\nv := Vector[row]([1,0]);\n\nM_n_2b_0 := Matrix([[1,1],\n[0,1]]);\n\
     M_n_2b_-1 := Matrix([[0,0],\n[-3,1/2]]);\nw := Vector[column]([0,1]);\n\
     for i from 1 to Size(v)[2] do v := v.M_n_2b_0; od; #fix up",
    "% MATLAB\nv = [1 0];\nM_n_0 = [1 1; 0 1];\nM_n_-1 = [0, 0\n -3 0.5];\nw = [0; 1];\nfor i = 1:size(v, 2), v = v * M_n_0; end\n",
    "(* Wolfram *)\n# mixed\nv = {{1,0}};\nM_n_0 = {{1,1},{0,1}};\nM_n_-1 = {{0,0},{-3,1/2}};\nw = {{0},{1}};\n\
     Do[v = v . M_n_0, {i, 1, Dimensions[v][[2]]}];\n",
    "v = matrix(ZZ, 1, 2, [1,0])\nM_n_0 = matrix(ZZ, 2, 2, [[1,1],[0,1]])\nM_n_-1 = matrix(QQ, 2, 2, [0,0,-3,1/2])\n\
     w = matrix(ZZ, 2, 1, [0,1])\nfor _ in range(v.ncols()):\n    v = v * M_n_0\n",
];

const OLD: &str = "u := Vector[row]([1]);\nM_i_0 := Matrix([[2]]);\nM_j_0 := Matrix([[3]]);\nv := Vector[column]([1]);";

#[test]
fn every_dialect_reads_the_loop_and_negative_digits() {
    for text in DIALECTS {
        assert_eq!(values(text, &["", "0", "-1", "-1 0"]), "2 3 1 -5", "{text}");
    }
}

#[test]
fn typed_and_pasted_text_gives_the_same_automaton() {
    for text in DIALECTS {
        let clean = try_read(text, None).unwrap();
        for (plain, typed) in [
            ("\n", "\r"),
            ("\n", "\r\n"),
            (" ", "\u{A0}"),
            (" ", "\t"),
            ("-", "−"),
            (":=", "≔"),
            (" * ", " × "),
        ] {
            assert_eq!(
                try_read(&text.replace(plain, typed), None).unwrap(),
                clean,
                "{typed:?}"
            );
        }
    }
}

#[test]
fn runs_of_zeros_keep_the_columns() {
    for location in 0..12 {
        let unit: Vec<&str> = (0..12)
            .map(|at| if at == location { "10" } else { "0" })
            .collect();
        for separator in [",", ", ", " "] {
            let text = format!(
                "v = [{}];\nw = [0;1;2;3;4;5;6;7;8;9;10;11];",
                unit.join(separator)
            );
            assert_eq!(values(&text, &[""]), (10 * location).to_string());
        }
        let text = format!(
            "lambda = [{}]\nrho = [0,1,2,3,4,5,6,7,8,9,10,11]",
            unit.join(",")
        );
        assert_eq!(values(&text, &[""]), (10 * location).to_string());
    }
}

#[test]
fn plain_matrices_have_tuples_for_letters() {
    let text = "lambda = [1, 0]\n\nmu[0, 1] = [\n[0, 2],\n[0, 0]\n]\nmu[1, 1] = [\n[0, 0]\n[0, -1]\n]\nrho = [0, 7]";
    assert_eq!(values(text, &["(0,1)", "(0,1)(1,1)", "(1,1)"]), "14 -14 0");
}

#[test]
fn an_old_file_with_two_variables_needs_a_choice() {
    assert_refused(OLD, "variables i, j");
    let matrix = |variable| {
        try_read(OLD, Some(variable))
            .unwrap()
            .to_wa()
            .representation
            .matrices
            .clone()
    };
    assert_eq!(matrix("j")[0].entries().next().unwrap().2.to_string(), "3");
    assert_ne!(matrix("i"), matrix("j"));
    assert!(
        try_read(OLD, Some("k"))
            .unwrap_err()
            .to_string()
            .contains("only for: i, j")
    );
}

#[test]
fn nothing_that_could_change_the_series_is_skipped() {
    let [maple, matlab, wolfram, sage] = DIALECTS;
    assert_refused(
        &format!("{maple}\nv := 2*v;"),
        "line 11, column 1: this statement is not understood",
    );
    assert_refused(&maple.replace("Size(v)[2]", "3"), "not understood");
    assert_refused(
        &maple.replace("v.M_n_2b_0", "v.M_n_2b_7"),
        "no matrix `M_n_2b_7`",
    );
    assert_refused(
        &maple.replace("v := v.", "w := w."),
        "`w` is not the row vector",
    );
    assert_refused(&maple.replace("M_n_2b_-1", "M_n_2b_0"), "defined twice");
    assert_refused(&matlab.replace("0 1];\nM", "0 1]*2;\nM"), "not understood");
    assert_refused(&matlab.replace("[1 1;", "[1-1;"), "expected a space");
    assert_refused(
        &matlab.replace("[1 1;", "[1 - 1;"),
        "`-` is not an exact number",
    );
    assert_refused(&format!("{wolfram}(* open"), "not understood");
    assert_refused(&sage.replace("QQ", "RR"), "over `ZZ` and `QQ`");
    assert_refused(&sage.replace("QQ, 2, 2", "QQ, 3, 2"), "3 by 2");
    assert_refused(&format!("{sage}    v = v * M_n_0\n"), "not understood");
}

#[test]
fn faults_name_their_cause() {
    let maple = DIALECTS[0];
    assert_refused(&maple.replace("1/2", "0,5"), "write a half as 0.5");
    assert_refused(&maple[..maple.find("[-3").unwrap()], "cut short");
    assert_refused(
        &maple[..maple.find("w :=").unwrap()],
        "expected the column vector",
    );
    assert_refused(
        &maple.replace("[column]([0,1]", "[column]([0,1,1]"),
        "3 entries, but the row vector has 2",
    );
}

#[test]
fn the_loop_pads_the_end_that_has_the_leading_zeros() {
    let less = "v := Vector[row]([1,0]);\nM_n_0 := Matrix([[2,0],[1,1]]);\nM_n_1 := Matrix([[1,1],[0,2]]);\n\
                w := Vector[column]([0,1]);\nfor i from 1 to Size(v)[2] do v := v.M_n_0; od;";
    let words = ["1", "01", "11"];
    let stated = ["lsd_2".parse().unwrap()];
    let options = ReadOptions {
        numeration: &stated,
        ..ReadOptions::default()
    };
    assert_eq!(
        values_of(&try_import(less, &options).unwrap().automaton, &words),
        "1 2 3"
    );
    assert_eq!(
        values(&format!("# numeration: lsd_2\n{less}"), &words),
        "1 2 3"
    );
    assert_eq!(values(less, &words), "4 8 12");
}

#[test]
fn a_variable_may_end_in_digits() {
    let alphabet = |names: &[&str], last: &str| {
        let matrices: String = names
            .iter()
            .map(|name| format!("{name} := Matrix([[1]]);\n"))
            .collect();
        let text = format!("v := Vector[row]([1]);\n{matrices}w := Vector[column]([1]);\n{last}");
        match try_read(&text, None) {
            Ok(read) => {
                Vec::from_iter(read.signature().alphabet.iter().map(|a| a.to_string())).join(" ")
            }
            Err(error) => error.to_string(),
        }
    };
    assert_eq!(alphabet(&["M_n_1_0", "M_n_1_1"], ""), "0 1");
    assert_eq!(
        alphabet(&["M_i_n_1_0_0", "M_i_n_1_1_0"], ""),
        "(0, 0) (1, 0)"
    );
    assert_eq!(alphabet(&["M_i_n_1_0", "M_i_n_1_1"], ""), "(1, 0) (1, 1)");
    assert_eq!(alphabet(&["M_1_0", "M_1_1"], ""), "(1, 0) (1, 1)");
    let last = "for i from 1 to Size(v)[2] do v := v.M_my_n_1_0; od;";
    assert_eq!(alphabet(&["M_my_n_1_0", "M_my_n_1_1"], last), "0 1");
    assert!(alphabet(&["M_n_1_0", "M_n_2_0"], "").contains("variables n_1, n_2"));
}

#[test]
fn a_loop_on_a_track_without_zero_gets_a_warning() {
    let text = |digit| {
        format!(
            "v := Vector[row]([1]);\nM_x_-1 := Matrix([[2]]);\nM_x_1 := Matrix([[3]]);\n\
             w := Vector[column]([1]);\nfor i from 1 to Size(v)[2] do v := v.M_x_{digit}; od;"
        )
    };
    assert_eq!(values(&text(0), &["1"]), "3");
    assert!(warnings(&text(0)).contains("the loop is left out"));
    assert_eq!(values(&text(-1), &["1"]), "6");
    assert!(warnings(&text(-1)).contains("the letter -1 before every word"));
}
