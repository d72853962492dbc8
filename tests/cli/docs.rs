//! Runs the examples in the README and the manual, each page in a folder that holds `examples/`.
//!
//! - A fence is saved as a file if the line before it ends in the file's name, as in `` `f.wa`: ``.
//! - A `wa` fence must pass `wa check`, a `wa error` fence must fail it, and a `wa fragment` is skipped.
//! - In a `console` fence, each `$ wa ...` must print the lines under it. `...` stands for any lines.

use std::fs;
use std::path::{Path, PathBuf};

use crate::folder::Folder;

/// A relative `folder` starts from the crate's root.
fn entries_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = entries_in(Path::new(folder));
    entries.into_iter().filter(|path| path.is_file())
}

/// The files of a folder and of all folders inside it.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in entries_in(folder) {
        if path.is_dir() {
            files.extend(files_under(&path));
        } else {
            files.push(path);
        }
    }
    files
}

#[test]
fn the_examples_in_the_manual_hold() {
    let pages = files_in("")
        .chain(files_under(Path::new("docs")))
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let (mut runs, mut faults) = (0, Vec::new());
    for page in pages {
        let folder = Folder::with(&[]);
        for example in files_in("examples") {
            folder.write(
                &format!("examples/{}", example.file_name().unwrap().display()),
                fs::read(&example).unwrap(),
            );
        }
        let text = fs::read_to_string(&page).unwrap();
        let (mut lines, mut before) = (text.lines(), "");
        while let Some(line) = lines.next() {
            if let Some(kind) = line.strip_prefix("```") {
                let body: Vec<&str> = lines.by_ref().take_while(|line| *line != "```").collect();
                let results = fence(&folder, kind, file_name(before), &body);
                runs += results.len();
                faults.extend(
                    results
                        .into_iter()
                        .filter_map(Result::err)
                        .map(|fault| format!("{}: {fault}", page.display())),
                );
            }
            before = if line.is_empty() { before } else { line };
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(runs >= 20, "only {runs} examples were found");
}

fn file_name(line: &str) -> Option<&str> {
    let name = line.strip_suffix("`:")?.rsplit('`').next()?;
    (name.contains('.') && !name.contains(' ') && !name.starts_with(['.', '/', '~']))
        .then_some(name)
}

fn fence(
    folder: &Folder,
    kind: &str,
    name: Option<&str>,
    body: &[&str],
) -> Vec<Result<(), String>> {
    if kind == "console" {
        return body
            .chunk_by(|_, next| !next.starts_with("$ "))
            .map(|lines| session(folder, lines[0], &lines[1..]))
            .collect();
    }
    let (name, text) = (name.unwrap_or("fence.wa"), body.join("\n") + "\n");
    folder.write(name, &text);
    let status = match kind {
        "wa" => 0,
        "wa error" => 1,
        _ => return Vec::new(),
    };
    let run = folder.run(&format!("check {name}"));
    vec![if run.status == Some(status) {
        Ok(())
    } else {
        Err(format!(
            "`wa check` should exit with {status} on\n{text}{}",
            run.stderr
        ))
    }]
}

fn session(folder: &Folder, command: &str, expected: &[&str]) -> Result<(), String> {
    let run = folder.run(
        command
            .strip_prefix("$ wa ")
            .ok_or(format!("`{command}` is no `wa` command"))?,
    );
    let printed = run.stdout + &run.stderr;
    let lines: Vec<&str> = printed.trim_end().lines().collect();
    let expected = &expected[..expected
        .iter()
        .rposition(|line| !line.is_empty())
        .map_or(0, |last| last + 1)];
    if matches(expected, &lines) {
        Ok(())
    } else {
        Err(format!("`{command}` prints\n{printed}"))
    }
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected {
        [] => printed.is_empty(),
        [first, rest @ ..] if first.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        [first, rest @ ..] => {
            printed
                .first()
                .is_some_and(|line| line.trim_end() == *first)
                && matches(rest, &printed[1..])
        }
    }
}
