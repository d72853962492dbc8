//! Imported files, which are read once and again only when they change.

use std::cell::RefCell;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::memo::Memo;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::formats::FileLoader;
use crate::meaning::{LoadError, Loader};

/// Where a document lives, which decides what its imports mean.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    Path(Arc<Path>),
    /// It has no place yet, and imports from the working directory.
    Untitled,
    /// Its neighbours are out of reach, as in an old commit. Its imports are not read.
    Remote,
}

impl Home {
    pub fn of(path: Option<&Path>) -> Self {
        path.map_or(Self::Untitled, |path| Self::Path(path.into()))
    }

    fn path(&self) -> Option<&Path> {
        match self {
            Self::Path(path) => Some(path),
            Self::Untitled | Self::Remote => None,
        }
    }
}

pub(super) struct Imports {
    files: Arc<dyn Files>,
    pub known: Memo<ImportKey, Import>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct ImportKey {
    home: Home,
    path: String,
    name: Option<String>,
}

pub(super) struct Import {
    automaton: Result<Arc<Automaton>, LoadError>,
    /// Every file that was read or looked for, those of nested imports included.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
}

impl Import {
    pub fn bytes(&self) -> usize {
        let stamps = self.stamps.iter().filter_map(|(_, stamp)| stamp.as_ref());
        stamps.map(|stamp| stamp.bytes as usize).sum()
    }
}

impl Imports {
    pub fn new(files: Arc<dyn Files>) -> Self {
        let known = Memo::default();
        Self { files, known }
    }

    pub fn has_changed(&self, import: &Import) -> bool {
        let mut stamps = import.stamps.iter();
        stamps.any(|(path, before)| self.files.stamp(path) != *before)
    }

    /// The file that `written` names. Links stay as they are, so that an editor finds the buffer
    /// that it has open, unless a `..` leads out of one.
    pub fn locate(&self, home: &Home, written: &str) -> Option<PathBuf> {
        let joined = home.path()?.parent()?.join(written);
        self.files.stamp(&joined)?;
        let (tidy, real) = (without_dots(&joined), self.files.identity(&joined));
        let is_same_file = self.files.identity(&tidy) == real;
        Some(if is_same_file { tidy } else { real })
    }

    pub fn loader<'a>(&'a self, home: &'a Home) -> CachingLoader<'a> {
        CachingLoader {
            imports: self,
            home,
            used: RefCell::default(),
        }
    }

    fn read(&self, key: &ImportKey, budget: &Budget) -> Import {
        let start = SystemTime::now();
        let loader = FileLoader::new(key.home.path());
        let automaton = loader.load(&key.path, key.name.as_deref(), budget);
        // A file written while it was read gets a stamp that matches nothing, so it is read again.
        let stamped = |path: PathBuf| {
            let during = |time: SystemTime| (start..=SystemTime::now()).contains(&time);
            let stamp = self.files.stamp(&path);
            (
                path,
                stamp.filter(|stamp| !stamp.modified.is_some_and(during)),
            )
        };
        let stamps = loader.touched().into_iter().map(stamped).collect();
        Import { automaton, stamps }
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        if component != Component::ParentDir || !tidy.pop() {
            tidy.push(component);
        }
    }
    tidy
}

/// A file's size and time of change.
#[derive(PartialEq)]
pub struct Stamp {
    bytes: u64,
    modified: Option<SystemTime>,
}

pub trait Files: Send + Sync {
    fn stamp(&self, path: &Path) -> Option<Stamp>;
    fn identity(&self, path: &Path) -> PathBuf;
}

pub struct Disk;

impl Files for Disk {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        let metadata = path.metadata().ok().filter(|file| file.is_file())?;
        let (bytes, modified) = (metadata.len(), metadata.modified().ok());
        Some(Stamp { bytes, modified })
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}

/// Loads the imports of one item, and remembers which they were.
pub(super) struct CachingLoader<'a> {
    imports: &'a Imports,
    home: &'a Home,
    used: RefCell<Vec<Arc<Import>>>,
}

impl CachingLoader<'_> {
    pub fn into_imports(self) -> Vec<Arc<Import>> {
        self.used.into_inner()
    }
}

impl Loader for CachingLoader<'_> {
    fn load(
        &self,
        path: &str,
        name: Option<&str>,
        budget: &Budget,
    ) -> Result<Arc<Automaton>, LoadError> {
        let imports = self.imports;
        let key = ImportKey {
            home: self.home.clone(),
            path: path.into(),
            name: name.map(String::from),
        };
        let valid = |import: &Import| {
            !matches!(import.automaton, Err(LoadError::Stopped(_))) && !imports.has_changed(import)
        };
        let import = match imports.known.get(&key).filter(|import| valid(import)) {
            Some(import) => import,
            None => {
                let import = imports.read(&key, budget);
                imports.known.share(key, import, valid)
            }
        };
        self.used.borrow_mut().push(import.clone());
        import.automaton.clone()
    }
}
