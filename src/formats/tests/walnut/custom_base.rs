use std::path::Path;

use crate::automata::System;
use crate::budget::Budget;
use crate::formats::tests::{try_import, values_of};
use crate::formats::{MemoryFiles, ReadOptions, define_base};

/// A 2 is followed by a 0. The first state refuses the empty word, as in some of Walnut's files.
const NUMERALS: &str =
    "{0,1,2}\n0 0\n0 -> 1\n1 -> 1\n2 -> 2\n1 1\n0 -> 1\n1 -> 1\n2 -> 2\n2 0\n0 -> 1";

/// Whether some words are numerals, most significant digit first, or why that is not known.
fn numerals(system: &str, files: &[(&str, &str)]) -> String {
    let memory = MemoryFiles::default();
    files
        .iter()
        .for_each(|(path, text)| memory.insert(path, *text));
    let beside = Some(Path::new("walnut/Result/f.txt"));
    match define_base(
        &system.parse().unwrap(),
        &memory,
        beside,
        &Budget::unlimited(),
    ) {
        Ok(defined) => {
            assert_eq!(defined.to_string(), system);
            let System::Custom {
                definition: Some(base),
                ..
            } = defined.system
            else {
                return "built in".into();
            };
            let accepts = |word: &[usize]| {
                let end = word
                    .iter()
                    .try_fold(0, |q, &digit| base.numerals.step(q, digit));
                u8::from(end.is_some_and(|q| base.numerals.accepts(q))).to_string()
            };
            [&[][..], &[0, 0, 2, 0], &[1, 2], &[2, 1]]
                .map(accepts)
                .join(" ")
        }
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_base_is_found_beside_the_file_or_one_level_up_in_either_order() {
    let up = ("walnut/Custom Bases/msd_mine.txt", NUMERALS);
    assert_eq!(numerals("msd_mine", &[up]), "1 1 0 0");
    assert_eq!(numerals("lsd_mine", &[up]), "1 1 0 0");
    // Read backwards, a 2 follows a 0, which may be a leading one.
    let beside = ("walnut/Result/Custom Bases/lsd_mine.txt", NUMERALS);
    assert_eq!(numerals("msd_mine", &[up, beside]), "1 1 0 1");
    let addition = ("walnut/Custom Bases/msd_mine_addition.txt", "3 3 3\n0 1");
    assert_eq!(numerals("msd_mine", &[addition]), "1 1 1 1");
}

#[test]
fn a_base_that_cannot_be_used_says_why() {
    let path = "walnut/Custom Bases/msd_mine.txt";
    let less = ("walnut/Custom Bases/lsd_mine_less_than.txt", "");
    for (files, cause) in [
        (
            &[("Custom Bases/msd_mine.txt", NUMERALS)][..],
            "no `msd_mine.txt` in a folder `Custom Bases`",
        ),
        (
            &[(path, NUMERALS), less],
            "lsd_mine_less_than.txt`: it orders",
        ),
        (
            &[(path, "{0,1}\n0 1\n0 -> 0\n1 -> 1\n1 1")],
            "finitely many numerals",
        ),
        (&[(path, "{-1,0,1}\n0 1")], "least digit is 0"),
        (
            &[(path, "{0,1}\n0 1\n0 -> 3")],
            "msd_mine.txt`: line 3, column 6",
        ),
    ] {
        let message = numerals("msd_mine", files);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_file_replaces_a_built_in_system_unless_it_has_the_same_numerals() {
    let stock = "{0, 1}\n0 1\n0 -> 0\n1 -> 1\n1 1\n0 -> 0";
    let unread = (
        "walnut/Custom Bases/msd_fib_addition.txt",
        "not an automaton",
    );
    let (fib, two) = (
        "walnut/Custom Bases/msd_fib.txt",
        "../Custom Bases/lsd_2.txt",
    );
    assert_eq!(numerals("lsd_fib", &[(fib, stock), unread]), "built in");
    assert_eq!(numerals("msd_fib", &[unread]), "built in");
    assert_eq!(numerals("msd_fib", &[(fib, NUMERALS)]), "1 1 0 0");
    assert_eq!(
        numerals("msd_2", &[(two, "{0,1}\n0 1\n* -> 0")]),
        "built in"
    );
    assert_eq!(numerals("msd_2", &[(two, stock)]), "1 0 0 0");
}

#[test]
fn a_star_takes_the_digits_of_the_custom_base() {
    let files = MemoryFiles::default();
    files.insert("Custom Bases/msd_mine.txt", NUMERALS);
    let options = ReadOptions {
        files: &files,
        ..ReadOptions::default()
    };
    let imported = try_import("msd_mine\n0 1\n* -> 0", &options).unwrap();
    assert_eq!(values_of(&imported.automaton, &["20"]), "1");
    assert_eq!(imported.warnings, []);
}
