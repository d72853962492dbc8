use crate::algebra::Scalar;
use crate::budget::Budget;
use crate::formats::{TermsOptions, read_terms};

/// The first index and the terms, with a `!` for each warning, or else the error.
fn read_with(text: &str, offset: Option<i64>, column: Option<&str>) -> String {
    let column = column.map(str::to_owned);
    match read_terms(text, &TermsOptions { offset, column }, &Budget::unlimited()) {
        Ok(terms) => {
            let values: Vec<String> = terms.values.iter().map(Scalar::to_string).collect();
            let warnings = "!".repeat(terms.warnings.len());
            format!("{}: {}{warnings}", terms.first, values.join(" "))
        }
        Err(error) => error.to_string(),
    }
}

fn read(text: &str) -> String {
    read_with(text, None, None)
}

#[test]
fn a_list_starts_at_zero_however_it_is_typed() {
    for text in [
        "1, -2, 1/2, 7",
        "[1,−2,0.5,7, ...]",
        "# terms\n1\n-2\n\n1/2\n7\n",
        "1 -2 1/2 7",
        "{1, -2,\r\n 1/2, 7, …}",
        "1;-2;.5;7",
        "Out[3]= {1, -2, 1/2, 7}",
        "```\n%1 = [1, -2, 1/2, 7]\n```",
        "a = [1, -2, 1/2, 7]",
        "a := [\n 1, -2,\n 1/2, 7,\n]:",
        "a = np.array([1, -2, 0.5, 7])",
        "a <- c(1, -2, 0.5, 7)",
        "a = [1; -2; 1/2; 7];",
        "a = [1 -2 ...\n 1/2 7]",
        "A000000: 1, -2, 1/2, 7",
        "My terms\n\n\"a(n)\"\n\"1\"\n\"-2\"\n\"1/2\"\n\"7\"",
        "['1', '-2', '1/2', '7']",
    ] {
        assert_eq!(read(text), "0: 1 -2 1/2 7", "{text}");
    }
}

#[test]
fn a_b_file_starts_anywhere() {
    let large = "123456789012345678901234567890";
    assert_eq!(
        read(&format!("# A000000\n5 1\n6 {large}\n")),
        format!("5: 1 {large}")
    );
    assert_eq!(read("0,3\n1,4"), "0: 3 4");
    assert_eq!(read("-2 9\n-1 8\n0 7\n1 6"), "0: 7 6!");
}

#[test]
fn what_would_shift_the_terms_is_refused() {
    for (text, cause) in [
        ("0 1\n1 1\n3 2", "line 3, column 1: expected the index 2"),
        ("0 1\n1 1\n2", "line 3, column 1: expected an index and"),
        ("1, , 2", "missing"),
        ("256, 512, 1,024", "column 11: this could be one term"),
        ("1, 2, x", "column 7: `x` is not an exact number"),
        ("1, 2, ..., 9", "column 7: terms are left out"),
        (
            "512\n1,024\n2,048",
            "line 2, column 1: this could be one term",
        ),
        ("0;0,5\n1;1,5", "could be one term"),
        ("0,0 1,1 2,1", "could be one term"),
        ("n,a\n0,\"1,024\"\n1,2", "`1,024` is not an exact number"),
        (
            "n,a\n0,1\n1,\n2,3",
            "line 3, column 1: expected an index and",
        ),
        ("0,1,\n1,1,\n3,2,", "expected the index 2"),
        ("NaN\n1\n2", "`NaN` is not"),
        ("1\n#N/A\n2", "`#N/A` is not"),
        ("O, 1, 1, 2\n1, 2", "`O` is not"),
        ("[1, Fraction(1, 2), 3]", "line 1"),
        ("a = [1, 2]\nb = [3, 4]", "expected one list"),
        ("a(0) = 1\nb(1) = 2", "line 2, column 1: expected one list"),
        ("1, (2), 3", "outside the brackets"),
        ("n,a\n0,\n1,\n2,", "none of terms"),
        ("# nothing", "no terms"),
    ] {
        assert!(read(text).contains(cause), "{}", read(text));
    }
}

#[test]
fn a_table_is_never_flattened() {
    for text in [
        "1,5,\n2,7,\n3,4,\n",
        "1,5,\n2,7,\n3,4",
        "Table 2: my terms,\n,\nn,the value\n1,5\n,\n2,7\n\n3,4\n",
        "sep=;\n\"n\";\"a(n)\"\n\"1\";\"5\"\n\"2\";\"7\"\n\"3\";\"4\"",
        ",n,a\n,1,5\n,2,7\n,3,4",
        "value\tn\n5\t1\n7\t2\n4\t3",
        "| n | a |\n|---|---|\n| 1 | 5 |\n| 2 | 7 |\n| 3 | 4 |",
        "1.0 5.0\n2.0 7.0\n3.0 4.0",
        "[(1, 5), (2, 7),\n (3, 4)]",
        "t = {{1, 5}, {2, 7}, {3, 4}};",
        "[[1 5]\n [2 7]\n [3 4]]",
        "[1,5;2,7;3,4]",
        "1 5, 2 7, 3 4",
        "{1: 5, 2: 7, 3: 4}",
        "{1 -> 5, 2 -> 7, 3 -> 4}",
        "a(1) = 5\na(2) = 7\na(3) = 4",
    ] {
        assert_eq!(read(text), "1: 5 7 4", "{text}");
    }
    assert_eq!(read("n,1,2,3,4,5,6,7\na,5,7,4,0,0,0,1"), "1: 5 7 4 0 0 0 1");
}

#[test]
fn a_list_may_run_over_lines_of_one_length() {
    for text in [
        "0 1 1 2\n1 2 2 3",
        "0, 1,\n1, 2,\n1, 2,\n2, 3",
        "0\n1\n1 2\n1 2 2 3",
    ] {
        assert_eq!(read(text), "0: 0 1 1 2 1 2 2 3", "{text}");
    }
    assert!(read(&"0 1 1 2\n".repeat(5)).ends_with("1 2!"));
    assert_eq!(read("offset = 1\n4, 5, 6"), "0: 4 5 6!");
}

#[test]
fn more_columns_need_a_choice() {
    let wide = "n,square,f\n1,1,5\n2,4,7\n3,9,4";
    assert!(read(wide).contains("`--column` and a number from 1 to 3 or a name (`n`,"));
    assert!(read("0 0 0 0\n1 1 1 1\n2 4 8 1\n3 9 27 2\n4 16 64 1").contains("4 columns"));
    for column in ["3", "f"] {
        assert_eq!(read_with(wide, None, Some(column)), "1: 5 7 4");
    }
    assert!(read_with(wide, None, Some("4")).contains("not one column"));
    let (twice, evens) = ("0 1 5\n1 2 7\n2 3 4", "0 0 5\n2 4 7\n4 16 4");
    assert!(read_with(twice, None, Some("3")).contains("could both be n"));
    assert!(read_with(evens, None, Some("3")).contains("expected the index 1"));
    for text in [twice, evens] {
        assert_eq!(read_with(text, Some(1), Some("3")), "1: 5 7 4");
    }
}

#[test]
fn an_offset_places_a_list_and_must_agree_with_a_table() {
    assert_eq!(read_with("5, 7, 4", Some(1), None), "1: 5 7 4");
    assert_eq!(read_with("5, 7, 4", Some(-1), None), "0: 7 4!");
    assert!(read_with("0 5\n1 7", Some(1), None).contains("starts at n = 0"));
    let numbered = "\"\",\"x\"\n\"1\",5\n\"2\",7";
    assert_eq!(read(numbered), "1: 5 7!");
    assert_eq!(read_with(numbered, Some(0), None), "0: 5 7");
}

#[test]
fn a_first_term_that_is_no_number_is_no_title() {
    for first in ["+oo", "oo", "FAIL", "sqrt(2)", "True", "O", "O, l, l,"] {
        let message = read(&format!("{first}\n0\n1\n0"));
        assert!(message.starts_with("line 1"), "{first}: {message}");
    }
}

#[test]
fn what_may_shift_or_change_the_terms_gets_a_warning() {
    for (text, terms) in [
        ("a\n\"\"\n0\n1\n2", "0: 0 1 2!"),
        ("0,\n1,\n,\n3,", "0: 0 1 3!"),
        ("> seq(a(n),n=1..3);\n4, 5, 7", "0: 4 5 7!"),
        ("? vector(3,n,a(n))\n%1 = [4, 5, 7]", "0: 4 5 7!"),
        ("a[1..3] = [4, 5, 7]", "0: 4 5 7!"),
        ("0, 0,\n1, 1,\n2, 2,\n3, 3,", "0: 0 1 2 3!"),
        ("0,7\n1,1.2E+3", "0: 7 1200!"),
        ("0;7\n1;1.000", "0: 7 1!"),
    ] {
        assert_eq!(read(text), terms, "{text}");
    }
}

#[test]
fn what_programs_and_pages_add_to_a_list_is_passed_over() {
    for text in [
        "3, 1, 4, 1, 5, 9, 2 (list; graph; refs; listen)",
        "{3, 1, 4, \\\n1, 5, 9, 2}",
        "n,0,1,2,3,4,5,6\na(n),3,1,4,1,5,9,2",
    ] {
        assert_eq!(read(text), "0: 3 1 4 1 5 9 2", "{text}");
    }
}
