//! A series knows its numeration system, and a likely misreading gets a warning.

use crate::folder::{Folder, Run};

/// The pairs (i, n) with i < n, least significant digit first.
const LESS_LSD: &str = "lsd_2 lsd_2\n0 0\n0 0 -> 0\n1 1 -> 0\n1 0 -> 0\n0 1 -> 1\n\
                        1 1\n0 0 -> 1\n1 1 -> 1\n0 1 -> 1\n1 0 -> 0\n";
/// The same, most significant digit first, after a header.
const LESS_MSD: &str = "\n0 0\n0 0 -> 0\n1 1 -> 0\n0 1 -> 1\n1 1\n* * -> 1\n";
/// The last digit read.
const LAST: &str = "\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n1 -> 1\n";
const FIRST_LSD: &str = "lsd_2\n0 0\n0 -> 1\n1 -> 2\n1 0\n* -> 1\n2 1\n* -> 2\n";

/// The last column of each line, comments aside.
#[track_caller]
pub fn values(run: Run) -> String {
    let text = run.ok();
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let values: Vec<_> = lines.filter_map(|line| line.rsplit('\t').next()).collect();
    values.join(" ")
}

#[test]
fn every_form_and_the_json_keep_the_digit_order() {
    let folder = Folder::with(&[("less.txt", LESS_LSD)]);
    for to in [
        "wa",
        "minimal-wa",
        "linear-cra",
        "affine-cra",
        "recurrences",
        "json",
    ] {
        folder
            .run(&format!("convert less.txt --count 1 --to {to} -o out"))
            .ok();
        assert_eq!(
            values(folder.run("eval out --at 6 --at 2^10-1 --at 0..2")),
            "6 1023 0 1 2",
            "{to}"
        );
    }
    folder.run("minimize less.txt -o pairs.wa").ok();
    assert_eq!(
        values(folder.run("eval pairs.wa --count 1 --base 2 6 11")),
        "6 11"
    );
    folder
        .run("convert less.txt --count 1 --to daut")
        .ends(0, "lsd_2");
}

#[test]
fn a_count_is_over_numerals() {
    let folder = Folder::with(&[("fib.txt", &format!("msd_fib msd_fib{LESS_MSD}"))]);
    assert_eq!(
        values(folder.run("eval fib.txt --count 1 --at 0..8")),
        "0 1 2 3 4 5 6 7 8"
    );
    folder.write("plain.txt", format!("{{0,1}} {{0,1}}{LESS_MSD}"));
    assert_eq!(
        values(folder.run("eval plain.txt --count 1 --numeration msd_fib --at 8")),
        "8"
    );
    folder
        .run("eval plain.txt --count 1 --at 8")
        .ends(2, "--numeration");
    assert_eq!(values(folder.run("eval fib.txt --at 1..3,3")), "1 1 0");
}

#[test]
fn series_are_compared_as_words_and_sequences_by_number() {
    let folder = Folder::with(&[
        ("msd.txt", &format!("msd_2{LAST}")),
        ("lsd.txt", &format!("lsd_2{LAST}")),
        ("odd.txt", FIRST_LSD),
    ]);
    folder
        .run("equiv msd.txt lsd.txt")
        .ends(0, "in msd_2 and the other in lsd_2");
    let by_number = folder.run("equiv msd.txt lsd.txt --sequences").ends(1, "");
    assert!(
        by_number.stdout.starts_with("not equal at n = 2\n"),
        "{by_number:?}"
    );
    assert_eq!(
        folder.run("equiv msd.txt odd.txt --sequences").ok(),
        "equal\n"
    );
    assert!(
        folder
            .run("equiv msd.txt odd.txt")
            .stdout
            .contains("The sequences are equal")
    );
    folder
        .run("eval msd.txt --numeration msd_fib --at 2")
        .ends(0, "now read in msd_fib");
    folder
        .run("eval msd.txt --base lsd_2 2")
        .ends(0, "written in msd_2");

    folder.write(
        "sum.wa",
        "let both = import \"msd.txt\" + import \"odd.txt\"\n",
    );
    folder.run("check sum.wa").ends(0, "numeration-mismatch");
    folder
        .run("eval sum.wa --at 1")
        .ends(2, "no numeration system");
}

#[test]
fn walnuts_loop_pads_the_end_that_the_user_states() {
    let matrices = "v := Vector[row]([1,0]);\nM_n_0 := Matrix([[2,0],[1,1]]);\nM_n_1 := Matrix([[1,1],[0,2]]);\n\
                    w := Vector[column]([0,1]);\nfor i from 1 to Size(v)[2] do v := v.M_n_0; od;\n";
    let text = "let raw = import \"less.mpl\"\nlet direct = import \"less.mpl\" as lsd_2\n\
                let named = raw as lsd_2\nlet scaled = 2 * raw - import \"less.mpl\" as lsd_2\n";
    let folder = Folder::with(&[("less.mpl", matrices), ("less.wa", text)]);
    for reading in [
        "less.mpl --numeration lsd_2",
        "less.mpl --base lsd_2",
        "less.wa --name raw --numeration lsd_2",
        "less.wa --name direct",
        "less.wa --name named",
        "less.wa --name scaled",
    ] {
        assert_eq!(
            values(folder.run(&format!("eval {reading} --at 0..4"))),
            "0 1 2 3 4",
            "{reading}"
        );
    }
}

#[test]
fn custom_and_negative_bases_have_their_own_numerals() {
    let numerals = "{0,1}\n0 1\n0 -> 0\n1 -> 1\n1 1\n0 -> 2\n2 1\n0 -> 0\n";
    let text = "let five = '0'^* * '1 0 0 1' as msd_nara\nlet two = '0'^* * '1 1 0' as msd_neg_2\nlet lost = '1' as msd_mine\n";
    let folder = Folder::with(&[
        ("Custom Bases/msd_nara.txt", numerals),
        ("Results/f.wa", text),
    ]);
    assert_eq!(
        values(folder.run("eval Results/f.wa --name five --at 3..6")),
        "0 0 1 0"
    );
    assert_eq!(
        values(folder.run("eval Results/f.wa --name two --at 2 --at 6")),
        "1 0"
    );
    assert_eq!(folder.run("eval Results/f.wa --name lost 1").noted(), "1\n");
    folder
        .run("eval Results/f.wa --name lost --at 1")
        .ends(2, "Custom Bases");
}

#[test]
fn leading_zeros_that_matter_are_found() {
    let folder = Folder::with(&[
        ("f.wa", "let f = (2 * '0' + '1')^* as msd_2\n"),
        ("g.wa", "let g[n] = (import \"f.wa\")[n]\n"),
    ]);
    folder.run("check f.wa").ends(0, "leading zeros");
    folder.run("check g.wa").ok();
    folder
        .pipe(
            "let f = (2 * '0' + '1')^*\nassert f[4] == 4",
            "check - --numeration msd_2",
        )
        .ends(0, "leading zeros");
}

#[test]
fn a_first_attempt_works_or_points_to_what_does() {
    let folder = Folder::with(&[("last.txt", &format!("msd_2{LAST}"))]);
    assert_eq!(
        folder.run("convert last.txt --to dfao").ok(),
        folder.run("convert last.txt --to walnut").ok()
    );
    let wider = folder
        .run("convert last.txt --to walnut --numeration {0,1,2}")
        .ok();
    assert!(wider.starts_with("{0,1,2}\n"), "{wider}");
    let odd_name = folder.pipe(&format!("msd_x³{LAST}"), "minimize -").ok();
    assert_eq!(folder.pipe(&odd_name, "minimize -").ok(), odd_name);
    folder.run("eval last.txt 12").ends(2, "`--at 12`");
    let three = "wa t {\n numeration msd_2\n initial p\n final p\n p -> p on (0, 0, 0), (0, 0, 1), (1, 0, 1), (0, 1, 1)\n}";
    assert_eq!(values(folder.pipe(three, "eval - --count 1,2 --at 3")), "9");
}
