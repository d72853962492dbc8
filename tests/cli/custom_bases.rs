//! Systems that a folder `Custom Bases` defines, where they meet the other features.

use crate::folder::Folder;
use crate::numerations::values;

/// Binary numerals, but not the empty word.
const WRITES_ZERO: &str = "{0,1}\n0 0\n* -> 1\n1 1\n* -> 1\n";
const NO_TWO_ONES: &str = "{0,1}\n0 1\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n";
/// 1 on each word that ends in 0, after a header.
const ENDS_IN_ZERO: &str = "\n0 0\n0 -> 1\n1 -> 0\n1 1\n0 -> 1\n1 -> 0\n";

#[test]
fn a_base_that_refuses_the_empty_word_writes_zero_as_a_digit() {
    let claims = "let f = import \"f.txt\"\nlet s[n] = sum(i < n, f[i])\n\
                  assert f[0] == 1\nassert f[n] + f[n + 1] == 1\n";
    let folder = Folder::with(&[
        ("Custom Bases/msd_own.txt", WRITES_ZERO),
        ("f.txt", &format!("msd_own{ENDS_IN_ZERO}")),
        ("s.wa", claims),
    ]);
    assert_eq!(
        values(folder.run("eval s.wa --name s --at 0..4")),
        "0 1 1 2 2"
    );
    assert!(
        !folder
            .run("check s.wa")
            .ends(0, "")
            .stderr
            .contains("leading")
    );
}

#[test]
fn a_users_file_wins_wherever_the_name_is_written() {
    let block = "wa b { numeration msd_trib\n initial p\n final q\n p -> p on 0, 1\n p -> q on 0 }";
    let folder = Folder::with(&[
        ("own/Custom Bases/msd_trib.txt", NO_TWO_ONES),
        ("own/a/b/c/walnut.txt", &format!("msd_trib{ENDS_IN_ZERO}")),
        ("own/bare.txt", &format!("{{0,1}}{ENDS_IN_ZERO}")),
        ("own/block.wa", block),
        ("own/as.wa", "let f = import \"bare.txt\" as msd_trib"),
        ("outside.wa", "let f = import \"own/block.wa\""),
    ]);
    for source in [
        "own/a/b/c/walnut.txt",
        "own/bare.txt --numeration msd_trib",
        "own/bare.txt --base trib",
        "own/block.wa",
        "own/as.wa",
        "outside.wa",
    ] {
        let run = folder.run(&format!("eval {source} --at 1..5"));
        assert_eq!(values(run), "0 1 1 0 1", "{source}");
    }
}

#[test]
fn two_systems_of_one_name_are_told_apart() {
    let text = "let f[n] = n as msd_trib\n";
    let mixed = "let f = import \"../far/f.wa\"\nlet g[n] = n as msd_trib\nassert f[n] == g[n]";
    let folder = Folder::with(&[
        ("own/Custom Bases/msd_trib.txt", NO_TWO_ONES),
        ("own/f.wa", text),
        ("own/mixed.wa", mixed),
        ("far/f.wa", text),
        ("own/ones.txt", &"1\n".repeat(200)),
        ("far/ones.txt", &"1\n".repeat(200)),
    ]);
    let told = "msd_trib as `Custom Bases` defines it";
    folder.run("check own/mixed.wa").ends(1, told);
    folder.run("equiv own/f.wa far/f.wa").ends(1, told);
    folder
        .run("convert own/f.wa --to wa")
        .ends(0, "only the name msd_trib");
    for (source, target) in [("own", "far"), ("far", "own")] {
        for command in [
            format!("convert {source}/f.wa --to wa"),
            format!("guess {source}/ones.txt --numeration msd_trib"),
        ] {
            let run = folder.run(&format!("{command} -o {target}/out.wa"));
            run.ends(2, "other numerals");
            assert!(!folder.path(&format!("{target}/out.wa")).exists());
        }
    }
}

#[test]
fn a_file_with_the_built_in_numerals_costs_no_feature() {
    let folder = Folder::with(&[
        ("Custom Bases/msd_fib.txt", NO_TWO_ONES),
        (
            "f.wa",
            "let f[n] = n as lsd_fib\nassert f[3*n + 1] == 3*n + 1",
        ),
    ]);
    folder.run("check f.wa").ok();
    folder.run("convert f.wa --to wa").ok();
}
