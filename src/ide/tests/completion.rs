use expect_test::expect;

use super::support::table;
use crate::ide::completion::complete;
use crate::syntax::tests::with_cursor;

fn labels(source: &str) -> String {
    let (document, offset) = with_cursor(source);
    complete(&document, offset)
        .into_iter()
        .map(|completion| completion.label)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn offers_only_what_fits() {
    let sources = [
        "|",
        "wa f {}\nc|",
        "wa f {\n final p\n fi|\n}",
        "cra f {\n |\n}",
        "wa f {\n p -> |\n final \"q 1\", p",
        "wa f { states p\n p -> q |",
        "wa f { alphabet a, (0,1)\n p -> q on c,\n |\n}",
        "cra f { field Q(r) where r^2 = 2\n registers X\n output q : 2*|",
        "wa f {}\nlet g = 1 + |",
        "wa f { alphabet a }\nassert f(|",
        "assert f is |",
        "wa f { final p # |",
        "wa f { final p\n states |",
        "wa |",
    ];
    expect![[r#"
        |  ⇒  wa cra let assert sequence
        wa f {}⏎c|  ⇒  wa cra let assert sequence
        wa f {⏎ final p⏎ fi|⏎}  ⇒  p transition field alphabet states initial final matrix numeration
        cra f {⏎ |⏎}  ⇒  transition field alphabet states registers initial output numeration
        wa f {⏎ p -> |⏎ final "q 1", p  ⇒  p "q 1"
        wa f { states p⏎ p -> q |  ⇒  on
        wa f { alphabet a, (0,1)⏎ p -> q on c,⏎ |⏎}  ⇒  a (0, 1)
        cra f { field Q(r) where r^2 = 2⏎ registers X⏎ output q : 2*|  ⇒  r X
        wa f {}⏎let g = 1 + |  ⇒  f import sum sqrt mirror reverse hadamard rename count swap permute
        wa f { alphabet a }⏎assert f(|  ⇒  a
        assert f is |  ⇒  not sequential unambiguous bounded
        wa f { final p # |  ⇒
        wa f { final p⏎ states |  ⇒
        wa |  ⇒
    "#]]
    .assert_eq(&table(&sources, labels));
}

#[test]
fn offers_what_fits_a_sequence() {
    let sources = [
        "sequence s {\n |\n}",
        "sequence s {\n s[0] = 1\n s|\n}",
        "sequence s {\n s[2*m] = s[|\n}",
        "sequence s {\n s[2*m] = |\n}",
        "sequence s {\n s[2*m] = s[m] |\n}",
        "sequence s {\n numeration ms|\n}",
        "wa f { numeration lsd_7 }\nlet g = f as |",
        "wa f {}\nassert f[|",
        "wa f {}\nassert f(1 0^|",
        "wa f {}\nlet g[n] = sum(i < n, f[|",
        "wa f {}\nlet g[|",
    ];
    expect![[r#"
        sequence s {⏎ |⏎}  ⇒  s rule field numeration
        sequence s {⏎ s[0] = 1⏎ s|⏎}  ⇒  s rule field numeration
        sequence s {⏎ s[2*m] = s[|⏎}  ⇒  m
        sequence s {⏎ s[2*m] = |⏎}  ⇒  m s import sum sqrt mirror reverse hadamard rename count swap permute
        sequence s {⏎ s[2*m] = s[m] |⏎}  ⇒  as for
        sequence s {⏎ numeration ms|⏎}  ⇒  msd_2 msd_3 msd_10 msd_fib msd_trib msd_pell msd_neg_2 lsd_2 lsd_3 lsd_10 lsd_fib lsd_trib lsd_pell lsd_neg_2
        wa f { numeration lsd_7 }⏎let g = f as |  ⇒  lsd_7 msd_2 msd_3 msd_10 msd_fib msd_trib msd_pell msd_neg_2 lsd_2 lsd_3 lsd_10 lsd_fib lsd_trib lsd_pell lsd_neg_2
        wa f {}⏎assert f[|  ⇒  n
        wa f {}⏎assert f(1 0^|  ⇒  k
        wa f {}⏎let g[n] = sum(i < n, f[|  ⇒  n i
        wa f {}⏎let g[|  ⇒
    "#]].assert_eq(&table(&sources, labels));
}

#[test]
fn replaces_the_word_being_typed() {
    let (document, offset) = with_cursor("assert reg|");
    let found = complete(&document, offset)
        .into_iter()
        .find(|completion| completion.label == "registers")
        .unwrap();
    assert_eq!(
        (document.slice(found.replace), found.snippet.as_deref()),
        ("reg", Some("registers(${1:f}) <= $0"))
    );
}
