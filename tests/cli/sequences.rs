//! Recurrences, formulas, guesses and certificates, as the command line gives them.

use crate::folder::{EVEN, Folder};
use crate::numerations::values;

const STERN: &str = "sequence s {\n  numeration msd_2\n  s[0] = 0\n  s[1] = 1\n  s[2*n] = s[n]\n  s[2*n + 1] = s[n] + s[n + 1]\n}\n";

#[test]
fn rules_come_back_from_a_cra() {
    let folder = Folder::with(&[("s.wa", STERN)]);
    assert_eq!(
        values(folder.run("eval s.wa --at 0..7 --at 10^9")),
        "0 1 1 2 1 3 2 3 7623"
    );
    folder.run("convert s.wa --to linear-cra -o cra.wa").ok();
    let rules = folder.run("convert cra.wa --to recurrences").ok();
    assert!(rules.contains("s[2*n] = s[n]\n"), "{rules}");
    assert_eq!(
        folder.pipe(&rules, "equiv - s.wa --sequences").ok(),
        "equal\n"
    );
    assert_eq!(folder.pipe(&rules, "fmt -").ok(), rules);
    let latex = folder
        .run("convert cra.wa --to latex --of recurrences")
        .ok();
    assert!(latex.contains("s(2n) &= s(n)"), "{latex}");
    folder
        .run("convert s.wa --to sage --of recurrences")
        .ends(2, "--to latex");
}

#[test]
fn a_printed_formula_is_a_true_claim() {
    let folder = Folder::with(&[("s.wa", STERN)]);
    for pattern in ["1 0^k 1", "(1 0)^k", "1 (1 0 0)^k 1", "1^k 0^k 1"] {
        let found = folder
            .run(&format!("formula s.wa '{pattern}' --json"))
            .noted();
        let found: serde_json::Value = serde_json::from_str(&found).unwrap();
        let (formula, from) = (found["formula"].as_str().unwrap(), &found["from"]);
        folder
            .pipe(
                &format!("{STERN}assert s({pattern}) == {formula} for k >= {from}"),
                "check -",
            )
            .ok();
        let off_by_one = format!("{STERN}assert s({pattern}) == 1 + {formula} for k >= {from}");
        folder
            .pipe(&off_by_one, "check -")
            .ends(1, &format!("k = {from},"));
    }
    let linear = folder.run("formula s.wa '1 0^k 1' --json").noted();
    assert!(
        linear.starts_with(r#"{"polynomial":["1","-2","1"],"#),
        "{linear}"
    );
    folder.run("formula s.wa 101").ends(2, "the exponent `k`");
}

#[test]
fn a_guess_is_called_a_conjecture_and_needs_spare_terms() {
    let folder = Folder::with(&[("s.wa", STERN)]);
    let terms = folder.run("eval s.wa --at 1..100").ok();
    let guess = folder.pipe(&terms, "guess - --numeration msd_2").ok();
    assert!(guess.starts_with("# A conjecture"), "{guess}");
    assert_eq!(
        folder.pipe(&guess, "equiv - s.wa --sequences").ok(),
        "equal\n"
    );
    let zeros = folder
        .pipe(&"0 ".repeat(20), "guess - --numeration msd_2")
        .ok();
    assert!(
        zeros.contains("fitted to 0 terms, and predicted 20 more"),
        "{zeros}"
    );
    folder
        .pipe(
            "2, 3, 5, 7, 11, 13, 17, 19, 23, 29",
            "guess - --numeration msd_2",
        )
        .ends(3, "no conjecture");
}

#[test]
fn a_guess_says_what_it_read_and_names_a_term_that_spoils_it() {
    let folder = Folder::with(&[]);
    let ones = |from: u32, slip: u32| -> String {
        let term = |n: u32| format!("{}\n", n.count_ones() + u32::from(n == slip));
        (from..400).map(term).collect()
    };
    let command = "guess - --numeration msd_2";
    let late = folder
        .pipe(&ones(1, 0), &format!("{command} --offset 1"))
        .ok();
    assert!(
        late.contains("n = 1 to 399.\n# No term before n = 1"),
        "{late}"
    );
    folder.pipe(&ones(0, 277), command).ends(3, "n = 277 is 5");
    folder.pipe(&ones(0, 5), command).ends(0, "n = 5 is 3");

    let row = |n: u32| format!("{n},{},{}\n", n * n, n.count_ones());
    let table: String = (0..64).map(row).collect();
    folder.pipe(&table, command).ends(2, "`--column`");
    let third = folder.pipe(&table, &format!("{command} --column 3")).ok();
    assert!(third.contains("n = 0 to 63, from column 3."), "{third}");
}

#[test]
fn each_command_writes_its_certificate_beside_its_result() {
    let folder = Folder::with(&[
        ("even.wa", EVEN),
        ("other.wa", "let f = 'a'^*\nassert f(aa) == 1\n"),
    ]);
    let commands = [
        ("analyze even.wa", 0),
        ("convert even.wa --to linear-cra", 0),
        ("equiv even.wa other.wa", 1),
        ("check other.wa", 0),
    ];
    for (number, (command, status)) in commands.into_iter().enumerate() {
        let certified = folder
            .run(&format!("{command} --certificate {number}.json"))
            .ends(status, "");
        assert_eq!(certified.stdout, folder.run(command).stdout);
        let certificate: serde_json::Value =
            serde_json::from_slice(&folder.read(&format!("{number}.json"))).unwrap();
        assert_eq!(certificate["version"], 1, "{command}");
    }
    folder
        .run("analyze even.wa --certificate even.wa")
        .ends(2, "it is the input");
    folder
        .pipe("assert 'a' == 'b'", "check - --certificate false.json")
        .ends(1, "no certificate");
    assert!(!folder.path("false.json").exists());
}

#[test]
fn explain_gives_the_grounds_for_both_bounds() {
    let folder = Folder::with(&[("f.wa", "let f = (2 * 'a')^* + (3 * 'a')^*")]);
    let report = folder.run("analyze f.wa --explain --json").json();
    let reasons = report["automata"][0]["reasons"].as_array().unwrap();
    let text = folder.run("analyze f.wa --explain").ok();
    for reason in reasons {
        assert!(text.contains(reason["claim"].as_str().unwrap()), "{reason}");
        assert!(!reason["lines"].as_array().unwrap().is_empty(), "{reason}");
    }
    assert!(reasons.len() >= 3 && text.contains("2 registers"), "{text}");
}

#[test]
fn digits_that_are_read_as_a_word_get_a_note() {
    let folder = Folder::with(&[("f.wa", "let f[n] = n as msd_2"), ("g.wa", "let g = '1'^*")]);
    assert_eq!(folder.run("eval f.wa 10").ends(0, "--at 10").stdout, "2\n");
    folder.run("formula f.wa '1 0^k'").ends(0, "--at N");
    folder.run("eval f.wa --at 10").ok();
    folder.run("eval g.wa 11").ok();
}

#[test]
fn rules_over_a_number_field_avoid_its_generator() {
    let text = "wa f { field Q(n) where n^2 = 2\n numeration msd_2\n initial p\n final p\n \
                p -> p on 0\n p -> p on 1 : 1 + n }";
    let folder = Folder::with(&[("f.wa", text)]);
    let rules = folder.run("convert f.wa --to recurrences").ok();
    assert!(rules.contains("f[2*m + 1] = (n + 1)*f[m]"), "{rules}");
    let latex = folder.run("convert f.wa --to latex --of recurrences").ok();
    assert!(latex.contains("f(2m + 1) &= (n + 1)f(m)"), "{latex}");
}
