//! The files of `examples/` are formatted, and their claims are true.

use std::process::Command;

#[test]
fn the_examples_are_formatted_and_pass_their_checks() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let files: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    for arguments in [&["check"][..], &["fmt", "--check"]] {
        let output = Command::new(env!("CARGO_BIN_EXE_wa")).args(arguments).args(&files).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
}
