//! What each command prints, and its exit status.

use serde_json::json;

use crate::folder::{EVEN, Folder};

/// The number that a word of binary digits stands for.
const BINARY: &str = "wa binary {\n  initial p\n  final q\n  p -> p on 0, 1\n  p -> q on 1\n  q -> q on 0, 1 : 2\n}\n";

fn folder() -> Folder {
    Folder::with(&[
        ("even.wa", EVEN),
        ("binary.wa", BINARY),
        ("both.wa", &format!("{EVEN}\n{BINARY}")),
    ])
}

#[test]
fn analyze_prints_the_json_of_the_contract() {
    let class = json!({
        "registers": {"min": 1, "max": 1},
        "hull": {"dimension": 1, "length": 2},
        "front": {"pairs": [[1, 2], [2, 1]], "complete": true},
    });
    let expected = json!({"automata": [{
        "name": "even", "dimension": 2, "minimal_dimension": 2,
        "linear": class, "affine": class, "sequential": true, "unambiguous": true,
    }]});
    assert_eq!(
        folder().run("analyze even.wa --json --front").json(),
        expected
    );
    assert_eq!(
        folder().pipe(EVEN, "analyze - --json --front").json(),
        expected
    );
}

#[test]
fn a_broken_block_does_not_silence_the_others() {
    let run = folder()
        .pipe(&format!("wa bad {{\n  p -> on a\n}}\n{EVEN}"), "analyze -")
        .ends(2, "<stdin>:2:");
    assert!(
        run.stderr.contains("p -> on a") && run.stdout.starts_with("even\n"),
        "{run:#?}"
    );
}

#[test]
fn name_picks_one_automaton_of_several() {
    let folder = folder();
    assert_eq!(
        folder.run("analyze both.wa --json").json()["automata"][1]["name"],
        "binary"
    );
    assert_eq!(folder.run("eval both.wa --name binary 110").ok(), "6\n");
    folder
        .run("eval both.wa aa")
        .ends(2, "several automata, `even`, `binary`");
    folder
        .run("eval both.wa --name odd aa")
        .ends(2, "no automaton is called `odd`");
}

#[test]
fn every_form_and_readable_export_has_the_same_series() {
    let folder = folder();
    let forms = [
        "wa",
        "minimal-wa",
        "linear-cra",
        "affine-cra",
        "sequential",
        "unambiguous",
    ];
    for target in forms
        .into_iter()
        .chain(["mpl", "daut", "json", "json --of linear-cra"])
    {
        assert_eq!(
            folder
                .run(&format!("convert even.wa --to {target} -o out"))
                .ok(),
            ""
        );
        assert_eq!(folder.run("equiv even.wa out").ok(), "equal\n", "{target}");
    }
}

#[test]
fn convert_builds_a_size_or_proves_that_there_is_none() {
    let folder = folder();
    let size = |flags: &str| {
        let cra = folder
            .run(&format!(
                "convert even.wa --to json --of linear-cra {flags}"
            ))
            .json();
        ["states", "registers"].map(|key| cra[key].as_array().unwrap().len())
    };
    assert_eq!(
        [size(""), size("--states 1"), size("--registers 2")],
        [[2, 1], [1, 2], [1, 2]]
    );
    folder
        .run("convert even.wa --to linear-cra --states 1 --registers 1")
        .ends(1, "error");
    folder
        .run("convert binary.wa --to sequential")
        .ends(1, "error");
    folder
        .run("convert binary.wa --to walnut")
        .ends(1, "infinitely many values");
    folder
        .run("convert even.wa --to minimal-wa --states 1")
        .ends(2, "go with `linear-cra`");
}

#[test]
fn hull_lists_one_component_on_each_line() {
    for flags in ["", "--equations", "--affine", "--length 2"] {
        let text = folder().run(&format!("hull even.wa {flags}")).ok();
        assert!(
            text.lines()
                .next()
                .unwrap()
                .ends_with("dimension 1, length 2"),
            "{text}"
        );
        assert_eq!(
            text.lines().filter(|line| !line.starts_with('#')).count(),
            2,
            "{text}"
        );
    }
    assert!(
        folder()
            .run("hull even.wa --length 1")
            .ok()
            .contains("dimension 2, length 1")
    );
}

#[test]
fn eval_takes_words_and_numbers() {
    let folder = folder();
    assert_eq!(
        folder.run("eval even.wa '' a 'a^70'").ok(),
        "1\n0\n1180591620717411303424\n"
    );
    assert_eq!(
        folder.run("eval binary.wa --first 5").ok(),
        "ε\t0\n0\t0\n1\t1\n00\t0\n01\t1\n"
    );
    assert!(
        folder
            .run("eval binary.wa --base 2 --first 3")
            .ok()
            .ends_with("first; 0 is the empty word\n0\t0\n1\t1\n2\t2\n")
    );
    let reversed = folder.run("eval binary.wa --base lsd_2 6").ok();
    assert!(
        reversed.contains("least significant digit first") && reversed.ends_with("6\t3\n"),
        "{reversed}"
    );
    folder
        .run("eval binary.wa --base 3 2")
        .ends(2, "needs the letter 2");
    folder.run("eval even.wa ab").ends(2, "in the word `ab`");
}

#[test]
fn equiv_shows_a_shortest_difference() {
    let run = folder()
        .pipe(
            &EVEN.replace("q -> p on a : 2", "q -> p on a : 3"),
            "equiv even.wa -",
        )
        .ends(1, "");
    assert_eq!(run.stdout, "not equal on aa\n  even.wa: 4\n  <stdin>: 6\n");
    assert_eq!(
        folder().run("equiv both.wa binary.wa --name binary").ok(),
        "equal\n"
    );
    folder()
        .pipe(&EVEN.replace("on a", "on b"), "equiv even.wa -")
        .ends(1, "the alphabets differ");
    let twice = format!("{EVEN}let same = 2*even - even\n");
    assert_eq!(
        folder()
            .pipe(&twice, "equiv - - --name even --name same")
            .ok(),
        "equal\n"
    );
}

#[test]
fn check_passes_only_what_is_proved() {
    let folder = folder();
    folder.write("true.wa", format!("{EVEN}assert even(aa) == 4\n"));
    folder.write("false.wa", format!("{EVEN}assert even == 2*even\n"));
    folder.run("check even.wa true.wa").ends(0, "");
    folder.run("check false.wa true.wa").ends(1, "false.wa:7:");
    folder
        .run("check true.wa --timeout 0")
        .ends(3, "true.wa:7:");
    folder
        .run("check false.wa missing.wa")
        .ends(2, "missing.wa: there is no such file");
    folder
        .pipe("msd_2\n0 1\n0 -> 9\n", "check -")
        .ends(1, "never defined");
}

#[test]
fn usage_errors_exit_with_2() {
    for arguments in [
        "",
        "analyze",
        "convert even.wa",
        "analyze even.wa --timeout -1",
        "analyze even.wa --timeout nan",
        "eval even.wa --count 0",
    ] {
        assert_eq!(folder().run(arguments).status, Some(2), "{arguments}");
    }
}

#[test]
fn version_help_and_completions_are_printed() {
    let folder = folder();
    assert_eq!(
        folder.run("--version").ok(),
        format!("wa {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(folder.run("convert --help").ok().contains("Examples:"));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            folder
                .run(&format!("completions {shell}"))
                .ok()
                .contains("registers")
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = folder();
    let mut child = folder
        .command("eval binary.wa --first 9000")
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
