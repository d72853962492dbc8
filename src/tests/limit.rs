//! The manual lists the limits that the code has.

use std::collections::BTreeMap;
use std::path::Path;

use expect_test::expect_file;

use crate::limit::Limit;

macro_rules! tables {
    ($($part:ident),*) => {
        BTreeMap::from([$((stringify!($part), crate::$part::limits::TABLE)),*])
    };
}

fn number(value: usize) -> String {
    if value.is_power_of_two() && value > 1 << 16 {
        return format!("2^{}", value.ilog2());
    }
    match value {
        ..1000 => value.to_string(),
        _ => format!("{},{:03}", number(value / 1000), value % 1000),
    }
}

fn row((what, limit): &(&str, Limit)) -> String {
    let figure = match *limit {
        Limit::Count(most) => number(most),
        Limit::Bits(most) => format!("{} bits", number(most)),
        Limit::Megabytes(most) => format!("{} MB", number(most)),
    };
    format!("| {} | {figure} |\n", what.trim())
}

#[test]
fn the_manual_has_each_table() {
    let mut tables = tables!(
        algebra,
        api,
        automata,
        certificate,
        cli,
        formats,
        ide,
        invariants,
        lsp,
        report,
        sequences,
        syntax,
        web
    );
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for entry in root.join("src").read_dir().unwrap() {
        let part = entry.unwrap().path();
        let name = part.file_name().unwrap().to_str().unwrap();
        assert_eq!(
            part.join("limits.rs").exists(),
            tables.contains_key(name),
            "{name}"
        );
    }

    let path = root.join("docs/reference/limits.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let (mut lines, mut expected) = (page.lines().peekable(), String::new());
    while let Some(line) = lines.next() {
        expected += &format!("{line}\n");
        if let Some(parts) = line
            .strip_prefix("<!-- limits: ")
            .and_then(|rest| rest.strip_suffix(" -->"))
        {
            while lines
                .next_if(|line| line.is_empty() || line.starts_with('|'))
                .is_some()
            {}
            expected += "\n| What | Limit |\n|---|---|\n";
            expected.extend(
                parts
                    .split(' ')
                    .flat_map(|part| tables.remove(part).unwrap())
                    .map(row),
            );
            expected += "\n";
        }
    }
    assert!(tables.is_empty(), "the page lacks {:?}", tables.keys());
    expect_file![path].assert_eq(&expected);
}
