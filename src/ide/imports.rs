//! Imported files, which are read once and again only when they change.

use std::cell::{Cell, RefCell};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::lock::lock;
use super::memo::Memo;
use crate::api::FileLoader;
use crate::automata::Numeration;
use crate::budget::Budget;
use crate::formats::{Files, Stamp};
use crate::meaning::{self, LoadError, Loaded, Loader};

pub(super) const UNREACHABLE: &str =
    "It needs another file, which is read only if this document is a local file.";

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
    wanted: meaning::Import,
}

pub(super) struct Import {
    /// `None` where only a custom base was looked for.
    loaded: Option<Result<Loaded, LoadError>>,
    /// Every file that was read or looked for, those of nested imports included.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
}

impl Import {
    pub fn bytes(&self) -> usize {
        let stamps = self.stamps.iter().filter_map(|(_, stamp)| stamp.as_ref());
        stamps.map(|stamp| stamp.size as usize).sum()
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
            refused: Cell::new(false),
        }
    }

    /// Runs `read`, and lists the files that it looked for.
    fn watching<T>(
        &self,
        home: &Home,
        read: impl FnOnce(&FileLoader) -> T,
    ) -> (T, Vec<(PathBuf, Option<Stamp>)>) {
        let watched = Arc::new(Watched {
            files: self.files.clone(),
            stamps: Mutex::default(),
        });
        let result = read(&FileLoader::new(watched.clone(), home.path()));
        (result, std::mem::take(&mut lock(&watched.stamps)))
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

/// Stamps each file before it is read, so that one written meanwhile is read again.
struct Watched {
    files: Arc<dyn Files>,
    stamps: Mutex<Vec<(PathBuf, Option<Stamp>)>>,
}

impl Files for Watched {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        lock(&self.stamps).push((path.to_owned(), self.files.stamp(path)));
        self.files.read(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.files.identity(path)
    }
}

/// Loads the imports of one item, and remembers which they were.
pub(super) struct CachingLoader<'a> {
    imports: &'a Imports,
    home: &'a Home,
    used: RefCell<Vec<Arc<Import>>>,
    refused: Cell<bool>,
}

impl CachingLoader<'_> {
    pub fn into_imports(self) -> Vec<Arc<Import>> {
        self.used.into_inner()
    }

    /// Whether a file was asked for that is out of reach.
    pub fn has_refused(&self) -> bool {
        self.refused.get()
    }

    fn require_reach(&self) -> Result<(), LoadError> {
        if *self.home == Home::Remote {
            self.refused.set(true);
            return Err(LoadError::Invalid(UNREACHABLE.into()));
        }
        Ok(())
    }
}

impl Loader for CachingLoader<'_> {
    fn load(&self, wanted: &meaning::Import, budget: &Budget) -> Result<Loaded, LoadError> {
        self.require_reach()?;
        let imports = self.imports;
        let key = ImportKey {
            home: self.home.clone(),
            wanted: wanted.clone(),
        };
        let valid = |import: &Import| {
            !matches!(import.loaded, Some(Err(LoadError::Stopped(_))))
                && !imports.has_changed(import)
        };
        let import = match imports.known.get(&key).filter(|import| valid(import)) {
            Some(import) => import,
            None => {
                let (loaded, stamps) =
                    imports.watching(self.home, |loader| loader.load(wanted, budget));
                imports.known.share(
                    key,
                    Import {
                        loaded: Some(loaded),
                        stamps,
                    },
                    valid,
                )
            }
        };
        self.used.borrow_mut().push(import.clone());
        import
            .loaded
            .clone()
            .expect("only loaded imports are shared")
    }

    fn define(&self, numeration: &Numeration, budget: &Budget) -> Result<Numeration, LoadError> {
        self.require_reach()?;
        let (defined, stamps) = self
            .imports
            .watching(self.home, |loader| loader.define(numeration, budget));
        self.used.borrow_mut().push(Arc::new(Import {
            loaded: None,
            stamps,
        }));
        defined
    }
}
