use expect_test::{Expect, expect};

use crate::api::{FileLoader, Findings};
use crate::budget::Budget;
use crate::formats::NoFiles;
use crate::syntax::{Severity, format, parse};

const NUMBER: &str = "let f[n] = n as msd_2\n";

/// Each error and warning of `text`, with its place and its replacement.
#[track_caller]
fn says(text: &str, expected: Expect) {
    let document = parse(format!("{NUMBER}{text}"));
    let loader = FileLoader::new(std::sync::Arc::new(NoFiles), None);
    let found = Findings::of(&document, &loader, false, &Budget::unlimited()).diagnostics;
    let mut shown = String::new();
    for found in found
        .iter()
        .filter(|found| found.severity != Severity::Information)
    {
        let (code, place) = (found.code.as_str(), document.slice(found.span));
        let fix = found
            .replacement
            .as_ref()
            .map(|text| format!(" => {text}"))
            .unwrap_or_default();
        shown += &format!("{code} at {place}{fix}: {}\n", found.message);
    }
    expected.assert_eq(&shown);
}

#[test]
fn a_false_claim_shows_the_least_index() {
    says(
        "assert f[2*n] == f[n]^2 for n >= 2
         assert f[m + n] == f[m] * f[n] + m + n
         assert f(1 0^k) == 1 + k
         assert f is bounded
         assert f[n] - f[n - 1] is not bounded
         assert f == f + '0'",
        expect![[""]],
    );
}

#[test]
fn round_brackets_point_to_square_ones() {
    says(
        "assert f(10) == 10
         assert f(10) == 2
         assert f(12) == 12
         let a[n] = f(n + 1)
         let b[n] = f(n - 1)
         let c(n) = f(n)
         let d = f[n + 1]
         let e[n] = f + n",
        expect![[""]],
    );
}

#[test]
fn an_index_has_a_form_and_a_scope() {
    says(
        "let a[n] = f[n^2]
         let b[n] = f[n/2]
         let c[n] = f[m]
         let d[n] = sum(i < n, f[i]) + i
         let e[n] = sum(i, f[i])
         let g[n] = 2^n
         let h[n] = n
         let three[n] = n as msd_3
         let k[n] = f[n] + three[n]
         let l[n, n] = f[n]
         assert f[n] == n for m >= 1
         assert ('0' + '1')[2] == 0",
        expect![[""]],
    );
}

#[test]
fn rules_name_the_term_at_fault() {
    says(
        "sequence open { numeration msd_2\n open[0] = 0\n open[2*n] = open[n]\n open[2*n + 1] = open[n] + open[n + 1] }
         sequence clash { numeration msd_2\n clash[0] = 1\n clash[2*n] = 2*clash[n]\n clash[2*n + 1] = f[n] }
         sequence bare { bare[0] = 1 }
         sequence other { numeration msd_2\n f[n] = 1 }",
        expect![[""]],
    );
}

#[test]
fn text_that_is_unlikely_to_be_meant_gets_a_warning() {
    says(
        "assert f & '10' * '0'^* == 0
         assert f & '\"10\"' == 0
         assert f & '2' == 0
         let longer = ('a' + 'b')^* * 'c'
         let digits = '1' + '0' + '9' + '10'
         let optional = 'a' + 'ε'
         let letters = 'a' as msd_2
         wa loop { initial p\n final p\n p -> p on ε : 1/2 }
         wa root { initial p : sqrt(2) }
         wa pair { p -> p on [0,1] }",
        expect![[""]],
    );
}

#[test]
fn a_files_own_names_win_over_later_functions_and_words() {
    says(
        "let sum = 3 * 'i a'
         let rank = 2 * 'a'
         let reverse = 'f'
         let sequence = hadamard
         wa hadamard { initial as\n final for\n as -> for on numeration, sequence\n as -> for on sqrt }
         wa sqrt { initial p\n final p\n p -> p on 5 }
         let as = sequence
         assert sum(i, a) + rank(a) + reverse(f) + sqrt(5) == 7
         assert as(
           sequence numeration) == 0
         assert sum(i < n, 1) == f[n]",
        expect![[""]],
    );
}

#[test]
fn the_formatter_writes_indices_as_a_paper_does() {
    let text = "let d [ n ]=p[2 * n+1]-2 * p [n]*q[n]\nsequence s{numeration msd_2\ns[2*n]=sum( i+j==n,s[i] )for n>=1}\n\
                assert r(1(1 0)^k)==2 / 3+(-2)^k / 12 for k>=0\nlet e=(2*f as msd_2,lsd_2)\n";
    let formatted = format(&parse(text)).unwrap();
    expect![[""]].assert_eq(&formatted);
    assert_eq!(format(&parse(formatted.clone())), Some(formatted));
}
