//! No shell runs here, so `wa` gets its wildcards as it does on Windows.

use crate::folder::{EVEN, Folder};

const UNTIDY: &str = "let   f = 2\n";
const TIDY: &str = "let f = 2\n";

fn untidy(names: &[&str]) -> Folder {
    Folder::with(&Vec::from_iter(names.iter().map(|&name| (name, UNTIDY))))
}

/// The files that `arguments` reach, in order.
#[track_caller]
fn reached(folder: &Folder, arguments: &str) -> Vec<String> {
    let run = folder.run(&format!("fmt --check {arguments}"));
    assert!(run.status == Some(1) && run.stderr.is_empty(), "{run:#?}");
    let name = |line: &str| line.replace(" is not formatted", "").replace('\\', "/");
    run.stdout.lines().map(name).collect()
}

#[test]
fn wildcards_match_as_in_a_shell() {
    let folder = untidy(&[
        "b.wa",
        "a.wa",
        "é.wa",
        "long.wa",
        "a.wa.old",
        ".hidden.wa",
        "folder.wa/c.wa",
        "v[1]/d.wa",
    ]);
    let reached = |arguments: &str| reached(&folder, arguments);
    assert_eq!(reached("*.wa"), ["a.wa", "b.wa", "long.wa", "é.wa"]);
    assert_eq!(reached("long.wa ?.wa"), ["long.wa", "a.wa", "b.wa", "é.wa"]);
    assert_eq!(reached(".*.wa"), [".hidden.wa"]);
    assert_eq!(reached("*/*.wa"), ["folder.wa/c.wa", "v[1]/d.wa"]);
    assert_eq!(reached("*/d.wa"), ["v[1]/d.wa"]);
    assert_eq!(reached("v[1]/../l*"), ["v[1]/../long.wa"]);
    let absolute = |name| folder.path(name).display().to_string().replace('\\', "/");
    assert_eq!(
        reached(&format!("'{}'", absolute("l*.wa"))),
        [absolute("long.wa")]
    );
}

#[test]
fn check_reads_every_match_and_spares_it() {
    let folder = Folder::with(&[("a.wa", EVEN), ("b.wa", TIDY)]);
    folder.run("check *.wa").ok();
    folder
        .run("check *.wa --certificate b.wa")
        .ends(2, "it is the input");
    folder.write("c.wa", "let f = 2\nassert f == 3\n");
    folder.run("check *.wa").ends(1, "c.wa:2");
}

#[test]
fn a_pattern_that_fails_is_an_error_and_the_other_files_are_done() {
    let folder = untidy(&["a.wa"]);
    folder
        .run("fmt *.txt a.wa")
        .ends(2, "no file matches *.txt");
    assert_eq!(folder.read("a.wa"), TIDY.as_bytes());
    folder
        .run("check a.wa none/*.wa --certificate proof.json")
        .ends(2, "no file matches none/*.wa");
    assert!(!folder.path("proof.json").exists());
    folder.run("check **/*.wa").ends(2, "`**` is not supported");
}

#[test]
fn a_command_of_one_file_needs_one_match() {
    let folder = Folder::with(&[("even.wa", EVEN), ("two.wa", TIDY)]);
    assert_eq!(
        folder.run("eval e*.wa aa").ok(),
        folder.run("eval even.wa aa").ok()
    );
    folder.run("equiv e*.wa ev??.wa").ok();
    folder
        .run("analyze *.wa")
        .ends(2, "*.wa matches 2 files, where one is expected");
}

#[test]
fn only_input_files_are_expanded() {
    let folder = Folder::with(&[("f.wa", "let f[n] = n^2 as msd_2\n")]);
    let commands = ["eval f.wa --at 2*3", "eval f.wa 1*0", "formula f.wa 1*0"];
    let run = |command| format!("{:?}", folder.run(command));
    let before = commands.map(run);
    folder.write("23", "");
    folder.write("10", "");
    assert_eq!(commands.map(run), before);
    folder.write("kept.wa", UNTIDY);
    folder.run("minimize f.wa -o k*.wa");
    assert_eq!(folder.read("kept.wa"), UNTIDY.as_bytes());
}

#[test]
fn a_match_is_never_standard_input() {
    assert_eq!(reached(&untidy(&["-"]), "*"), ["./-"]);
}

#[cfg(target_os = "linux")]
#[test]
fn odd_names_are_taken_as_they_are() {
    use std::os::unix::ffi::OsStrExt;

    let folder = untidy(&["a?.wa", "ab.wa"]);
    assert_eq!(reached(&folder, "a?.wa"), ["a?.wa"]);
    let latin = std::ffi::OsStr::from_bytes(b"caf\xe9.wa");
    std::fs::write(folder.path("").join(latin), UNTIDY).unwrap();
    assert_eq!(reached(&folder, "c*.wa"), ["caf\u{fffd}.wa"]);
}
