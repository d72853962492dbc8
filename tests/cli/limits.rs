//! Past a limit, the refusal is clear.

use serde_json::json;

use crate::folder::{EVEN, Folder};

#[test]
fn huge_numbers_and_deep_nesting_are_refused() {
    let nested = format!("{}1{}", "(".repeat(200_000), ")".repeat(200_000));
    for weight in ["9^9^9^9", "1e99999999999", &nested] {
        let folder = Folder::with(&[("f.wa", &format!("wa f {{\n  initial p : {weight}\n}}\n"))]);
        let run = folder.run("analyze f.wa").ends(2, "f.wa:2:");
        assert!(run.stderr.len() < 2000, "{run:#?}");
    }
}

#[test]
fn a_file_past_the_size_limit_is_not_read() {
    let folder = Folder::with(&[]);
    std::fs::File::create(folder.path("huge.mpl"))
        .unwrap()
        .set_len(321 << 20)
        .unwrap();
    folder.run("analyze huge.mpl").ends(2, "limit of 320 MB");
}

#[cfg(unix)]
#[test]
fn a_pipe_is_not_imported() {
    let folder = Folder::with(&[("f.wa", "let f = import \"pipe\"\n")]);
    assert!(
        std::process::Command::new("mkfifo")
            .arg(folder.path("pipe"))
            .status()
            .unwrap()
            .success()
    );
    folder.run("analyze f.wa").ends(2, "a device or a pipe");
}

#[test]
fn imports_cannot_cycle_or_nest_for_ever() {
    let folder = Folder::with(&[
        ("a.wa", "let a = import \"b.wa\"\n"),
        ("b.wa", "let b = import \"./a.wa\"\n"),
        ("20.wa", EVEN),
    ]);
    folder.run("eval a.wa a").ends(2, "cycle");
    for level in 0..20 {
        folder.write(
            &format!("{level}.wa"),
            format!("let f = import \"{}.wa\"\n", level + 1),
        );
    }
    folder.run("eval 0.wa aa").ends(2, "limit of 16 files");
    assert_eq!(folder.run("eval 4.wa aa").ok(), "4\n");
}

#[test]
fn with_no_time_analyze_gives_bounds_and_the_others_exit_with_3() {
    let folder = Folder::with(&[("even.wa", EVEN)]);
    let unknown = json!({"registers": {"min": 0, "max": 2}, "hull": null});
    let expected = json!({
        "name": "even", "dimension": 2, "minimal_dimension": null,
        "linear": unknown, "affine": unknown, "sequential": null, "unambiguous": null,
    });
    assert_eq!(
        folder.run("analyze even.wa --json --timeout 0").json()["automata"][0],
        expected
    );
    for command in [
        "convert even.wa --to linear-cra",
        "hull even.wa",
        "eval even.wa aa",
    ] {
        folder
            .run(&format!("{command} --timeout 0.0"))
            .ends(3, "time limit");
    }
}

#[test]
fn the_time_limit_ends_a_read_that_blocks() {
    let folder = Folder::with(&[]);
    let mut child = folder.command("analyze - --timeout 0.01").spawn().unwrap();
    let _open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}
