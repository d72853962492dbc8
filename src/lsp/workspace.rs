//! The `.wa` files of a workspace.

use std::collections::{HashSet, VecDeque};
use std::fs::{self, DirEntry};
use std::path::{Path, PathBuf};

use super::limits;
use crate::budget::Budget;

/// A breadth-first walk that gives each file once, even if the folders lie in one another. Links
/// and hidden entries are not followed.
pub struct Walk {
    queue: VecDeque<DirEntry>,
    /// The real paths of the files and folders met so far.
    seen: HashSet<PathBuf>,
    budget: Budget,
}

impl Walk {
    pub fn new(folders: &[PathBuf], except: &[PathBuf], budget: &Budget) -> Self {
        let mut walk = Self {
            queue: VecDeque::new(),
            seen: except.iter().flat_map(fs::canonicalize).collect(),
            budget: budget.clone(),
        };
        folders.iter().for_each(|folder| walk.enter(folder));
        walk
    }

    fn is_new(&mut self, path: &Path) -> bool {
        fs::canonicalize(path).is_ok_and(|real| self.seen.insert(real))
    }

    fn enter(&mut self, folder: &Path) {
        if self.is_new(folder) {
            let entries = fs::read_dir(folder).into_iter().flatten();
            self.queue.extend(entries.flatten());
        }
    }
}

impl Iterator for Walk {
    type Item = PathBuf;

    fn next(&mut self) -> Option<PathBuf> {
        while self.budget.check().is_ok() {
            let entry = self.queue.pop_front()?;
            let (name, path) = (entry.file_name(), entry.path());
            if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.enter(&path);
            } else if is_searched(&entry) && self.is_new(&path) {
                return Some(path);
            }
        }
        None
    }
}

fn is_searched(entry: &DirEntry) -> bool {
    let is_small = |file: fs::Metadata| file.is_file() && file.len() <= limits::SEARCHED_FILE_BYTES;
    let path = entry.path();
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("wa") && entry.metadata().is_ok_and(is_small)
}
