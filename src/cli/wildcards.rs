//! `*` and `?` in the names of input files, which Windows shells leave to the program.
//!
//! They are expanded on every platform, and only after parsing, so that a word such as `2*n` and
//! the name of an output are never taken for patterns.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use wildmatch::WildMatch;

use super::arguments::Command;
use super::outcome::{CommandResult, Fallible};

/// The files that `arguments` stand for. A pattern that fails is told to `outcome`, and like a
/// missing file it does not stop the others.
pub fn expand_list(arguments: &[PathBuf], outcome: &mut CommandResult) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for argument in arguments {
        match expand(argument) {
            Ok(found) => files.extend(found),
            Err(failure) => outcome.add(failure),
        }
    }
    files
}

/// Where `command` reads one file, a pattern must match exactly one.
pub fn expand_single_files(command: &mut Command) -> Fallible<()> {
    let arguments = match command {
        Command::Analyze(given) => vec![&mut given.input.file],
        Command::Convert(given) => vec![&mut given.input.file],
        Command::Minimize(given) => vec![&mut given.input.file],
        Command::Hull(given) => vec![&mut given.input.file],
        Command::Eval(given) => vec![&mut given.input.file],
        Command::Formula(given) => vec![&mut given.input.file],
        Command::Equiv(given) => vec![&mut given.left, &mut given.right],
        Command::Guess(given) => vec![&mut given.file],
        _ => Vec::new(),
    };
    for argument in arguments {
        let [file] = expand(argument)?.try_into().map_err(|files: Vec<_>| {
            CommandResult::bad_input(format!(
                "{} matches {} files, where one is expected",
                argument.display(),
                files.len()
            ))
        })?;
        *argument = file;
    }
    Ok(())
}

/// At least one file, in the order of their names. A name that exists stands for itself.
fn expand(argument: &Path) -> Fallible<Vec<PathBuf>> {
    if !argument.components().any(|part| pattern(part).is_some())
        || argument.symlink_metadata().is_ok()
    {
        return Ok(vec![argument.to_owned()]);
    }
    let label = argument.display().to_string();
    let refused = |cause: &str| CommandResult::bad_input(format!("cannot expand {label}: {cause}"));
    // Read as `*`, it would let a check pass without the deeper files that were meant.
    if label.contains("**") {
        return Err(refused(
            "`**` is not supported, so write `*/` for each level",
        ));
    }
    let mut paths = vec![PathBuf::new()];
    for part in argument.components() {
        let Some(pattern) = pattern(part) else {
            paths.iter_mut().for_each(|path| path.push(part));
            continue;
        };
        for folder in std::mem::take(&mut paths) {
            let found = entries(&folder, pattern);
            paths.extend(found.map_err(|error| refused(&error.to_string()))?);
        }
    }
    paths.retain(|path| path.is_file());
    paths.sort();
    // A file of that name is not standard input.
    for path in paths.iter_mut().filter(|path| *path == Path::new("-")) {
        *path = Path::new(".").join("-");
    }
    if paths.is_empty() {
        return Err(CommandResult::bad_input(format!("no file matches {label}")));
    }
    Ok(paths)
}

/// A part with wildcards. The `?` in the Windows prefix `\\?\` is none.
fn pattern(part: Component<'_>) -> Option<&str> {
    match part {
        Component::Normal(name) => name.to_str().filter(|name| name.contains(['*', '?'])),
        _ => None,
    }
}

/// What `pattern` matches in `folder`. As in a Unix shell, a leading dot has to be written out.
fn entries(folder: &Path, pattern: &str) -> io::Result<Vec<PathBuf>> {
    let directory = Path::new(".").join(folder);
    if !directory.is_dir() {
        return Ok(Vec::new());
    }
    let matcher = if cfg!(windows) {
        WildMatch::new_case_insensitive(pattern)
    } else {
        WildMatch::new(pattern)
    };
    let mut found = Vec::new();
    for entry in fs::read_dir(directory)? {
        let name = entry?.file_name();
        let text = name.to_string_lossy();
        if matcher.matches(&text) && (pattern.starts_with('.') || !text.starts_with('.')) {
            found.push(folder.join(name));
        }
    }
    Ok(found)
}
