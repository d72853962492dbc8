//! Imported files, which are read once and again only when they change.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::Cache;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::formats::FileLoader;
use crate::meaning::{LoadError, Loader};

#[derive(PartialEq, Eq, Hash)]
pub(super) struct ImportKey {
    importer: Option<Arc<Path>>,
    path: String,
    name: Option<String>,
}

pub(super) struct Import {
    automaton: Result<Arc<Automaton>, LoadError>,
    /// Every file that was read or looked for, those of nested imports included.
    files: Vec<(PathBuf, Stamp)>,
}

/// A file's size and time of change, or nothing if it is missing.
type Stamp = Option<(u64, Option<SystemTime>)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()))
}

impl Import {
    pub fn bytes(&self) -> usize {
        self.files
            .iter()
            .filter_map(|(_, stamp)| Some(stamp.as_ref()?.0 as usize))
            .sum()
    }

    pub fn has_changed(&self) -> bool {
        self.files
            .iter()
            .any(|(path, before)| stamp(path) != *before)
    }
}

pub(super) struct CachingLoader<'a> {
    importer: Option<Arc<Path>>,
    cache: &'a Cache,
    used: RefCell<Vec<Arc<Import>>>,
}

impl<'a> CachingLoader<'a> {
    pub fn new(importer: Option<Arc<Path>>, cache: &'a Cache) -> Self {
        Self {
            importer,
            cache,
            used: RefCell::default(),
        }
    }

    pub fn into_imports(self) -> Vec<Arc<Import>> {
        self.used.into_inner()
    }

    fn read(&self, path: &str, name: Option<&str>, budget: &Budget) -> Import {
        let start = SystemTime::now();
        let loader = FileLoader::new(self.importer.as_deref());
        let automaton = loader.load(path, name, budget);
        // A file written while it was read gets a stamp that matches nothing, so it is read again.
        let stamped = |path: PathBuf| {
            let during = |time: SystemTime| (start..=SystemTime::now()).contains(&time);
            let stamp = stamp(&path).filter(|(_, modified)| !modified.is_some_and(during));
            (path, stamp)
        };
        let files = loader.touched().into_iter().map(stamped).collect();
        Import { automaton, files }
    }
}

impl Loader for CachingLoader<'_> {
    fn load(
        &self,
        path: &str,
        name: Option<&str>,
        budget: &Budget,
    ) -> Result<Arc<Automaton>, LoadError> {
        let key = ImportKey {
            importer: self.importer.clone(),
            path: path.into(),
            name: name.map(String::from),
        };
        let valid = |import: &Import| {
            !matches!(import.automaton, Err(LoadError::Stopped(_))) && !import.has_changed()
        };
        let known = self.cache.imports.get(&key).filter(|import| valid(import));
        let import = known.unwrap_or_else(|| {
            self.cache
                .imports
                .share(key, self.read(path, name, budget), valid)
        });
        self.used.borrow_mut().push(import.clone());
        import.automaton.clone()
    }
}
