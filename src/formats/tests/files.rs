use std::path::Path;

use crate::formats::{Files, MemoryFiles, read_text};

#[test]
fn every_path_to_a_file_in_memory_finds_it() {
    let (files, path) = (MemoryFiles::default(), Path::new("./a/c/../b.txt"));
    files.insert("a/b.txt", "one");
    assert_eq!(read_text(&files, path).unwrap().text, "one");
    assert!(files.read(Path::new("../a/b.txt")).is_err());

    let before = files.stamp(path);
    files.insert("a/b.txt", "two");
    assert_ne!(files.stamp(path), before);

    files.remove("a/./b.txt");
    let error = read_text(&files, path).unwrap_err();
    assert_eq!(error.to_string(), "there is no such file");
}
