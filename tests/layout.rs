//! Unit tests have one layout: those of `src/PART/NAME` are in `src/PART/tests/NAME`.

use std::path::{Path, PathBuf};

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

/// Collects what is out of place in a folder, which is `depth` levels below `src`.
fn check(folder: &Path, depth: usize, faults: &mut Vec<PathBuf>) {
    for path in entries(folder) {
        if path.ends_with("tests") && depth <= 1 {
            faults.extend(entries(&path).filter(|test| {
                let name = test.file_stem().unwrap();
                let module = folder.join(name);
                name != "mod"
                    && name != "support"
                    && !module.is_dir()
                    && !module.with_extension("rs").exists()
            }));
        } else if path.is_dir() {
            check(&path, depth + 1, faults);
        } else if std::fs::read_to_string(&path).unwrap().contains("#[test]") {
            faults.push(path);
        }
    }
}

#[test]
fn each_test_stands_under_the_name_of_its_module() {
    let mut faults = Vec::new();
    check(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        0,
        &mut faults,
    );
    assert!(faults.is_empty(), "out of place: {faults:#?}");
}
