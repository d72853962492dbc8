//! The `.wa` files that are kept in the repository.

use std::path::Path;
use std::process::Command;

fn assert_passes(arguments: &[&str], folder: &str) {
    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let files = folder.map(|entry| entry.unwrap().path());
    let output = Command::new(env!("CARGO_BIN_EXE_wa"))
        .args(arguments)
        .args(files)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
}

#[test]
fn the_examples_are_formatted_and_pass_their_checks() {
    assert_passes(&["check"], "examples");
    assert_passes(&["fmt", "--check"], "examples");
}

#[test]
fn files_of_each_released_format_keep_their_meaning() {
    assert_passes(&["check"], "tests/released");
}
