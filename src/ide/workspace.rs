//! Finding automata by name in the files of a workspace.

use std::collections::VecDeque;
use std::fs::{self, DirEntry};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::symbols::{Symbol, SymbolKind, symbols};
use crate::formats::read_file;
use crate::syntax::{Document, parse};

/// The search runs at each keystroke, and the workspace may be a whole home folder.
const SEARCH_TIME: Duration = Duration::from_secs(1);
const MAX_FILE_BYTES: u64 = 4 << 20;

/// The automata whose names hold the characters of `query` in order, in any case.
pub fn matching(document: &Document, query: &str) -> impl Iterator<Item = Symbol> {
    symbols(document).into_iter().filter(move |symbol| {
        let mut name = symbol.name.chars().flat_map(char::to_lowercase);
        let mut wanted = query.chars().flat_map(char::to_lowercase);
        !matches!(symbol.kind, SymbolKind::Claim) && wanted.all(|wanted| name.any(|c| c == wanted))
    })
}

/// The `.wa` files in `folders`, nearest first. Links and hidden entries are not followed.
pub fn documents(
    folders: Vec<PathBuf>,
    except: &[PathBuf],
) -> impl Iterator<Item = (PathBuf, Document)> {
    let deadline = Instant::now() + SEARCH_TIME;
    let entries = |folder: &PathBuf| fs::read_dir(folder).into_iter().flatten().flatten();
    let mut queue: VecDeque<DirEntry> = folders.iter().flat_map(entries).collect();
    let paths = std::iter::from_fn(move || {
        while Instant::now() < deadline {
            let entry = queue.pop_front()?;
            let (name, path) = (entry.file_name(), entry.path());
            if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                queue.extend(entries(&path));
            } else if path
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("wa"))
                && entry
                    .metadata()
                    .is_ok_and(|file| file.is_file() && file.len() <= MAX_FILE_BYTES)
            {
                return Some(path);
            }
        }
        None
    });
    paths
        .filter(|path| !except.contains(path))
        .filter_map(|path| {
            let text = read_file(&path).ok()?.text;
            Some((path, parse(text)))
        })
}
