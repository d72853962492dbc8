//! Imported files, which are read once and again only when they change.

use std::cell::{Cell, RefCell};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::cache_table::CacheTable;
use super::lock::lock;
use crate::api::FileLoader;
use crate::automata::Numeration;
use crate::budget::{Budget, Failure};
use crate::formats::{Files, Stamp, without_dots};
use crate::meaning::{self, Loaded, Loader};

pub(super) const UNREACHABLE: &str =
    "It needs another file, which is read only if this document is a local file.";

/// Where a document lives, which decides what its imports mean.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    Path(Arc<Path>),
    /// It has no path yet, and imports from the working directory.
    Untitled,
    /// The files beside it are out of reach, as in an old commit. Its imports are not read.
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
    pub known: CacheTable<ImportKey, CachedImport>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct ImportKey {
    home: Home,
    wanted: ImportRequest,
}

#[derive(PartialEq, Eq, Hash)]
enum ImportRequest {
    Series(meaning::Import),
    /// By its name, and whether its file is known to be unusable.
    System(String, bool),
}

#[derive(Clone)]
enum Found {
    Series(Loaded),
    System(Numeration),
}

pub(super) struct CachedImport {
    found: Result<Found, Failure>,
    /// Every file that was read or looked for, those of nested imports included.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
}

impl CachedImport {
    pub fn bytes(&self) -> usize {
        let stamps = self.stamps.iter().filter_map(|(_, stamp)| stamp.as_ref());
        stamps.map(|stamp| stamp.size as usize).sum()
    }
}

impl Imports {
    pub fn new(files: Arc<dyn Files>) -> Self {
        let known = CacheTable::default();
        Self { files, known }
    }

    fn has_changed(&self, import: &CachedImport) -> bool {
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
    fn watching(
        &self,
        home: &Home,
        read: impl FnOnce(&FileLoader) -> Result<Found, Failure>,
    ) -> CachedImport {
        let watched = Arc::new(Watched {
            files: self.files.clone(),
            stamps: Mutex::default(),
        });
        let found = read(&FileLoader::new(watched.clone(), home.path()));
        let stamps = std::mem::take(&mut *lock(&watched.stamps));
        CachedImport { found, stamps }
    }

    pub fn changes(&self) -> Changes<'_> {
        Changes {
            imports: self,
            asked: RefCell::default(),
        }
    }
}

/// Tells which imports have changed. It looks at the files of each once, however many items share
/// it.
pub(super) struct Changes<'a> {
    imports: &'a Imports,
    /// The answers by address. Each entry holds its import, so that no other gets the same address.
    asked: RefCell<FxHashMap<*const CachedImport, (Arc<CachedImport>, bool)>>,
}

impl Changes<'_> {
    pub fn include(&self, import: &Arc<CachedImport>) -> bool {
        let mut asked = self.asked.borrow_mut();
        let ask = || (import.clone(), self.imports.has_changed(import));
        asked.entry(Arc::as_ptr(import)).or_insert_with(ask).1
    }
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
    used: RefCell<Vec<Arc<CachedImport>>>,
    refused: Cell<bool>,
}

impl CachingLoader<'_> {
    pub fn into_imports(self) -> Vec<Arc<CachedImport>> {
        self.used.into_inner()
    }

    /// Whether a file was asked for that is out of reach.
    pub fn has_refused(&self) -> bool {
        self.refused.get()
    }

    fn find(
        &self,
        wanted: ImportRequest,
        read: impl FnOnce(&FileLoader) -> Result<Found, Failure>,
    ) -> Result<Found, Failure> {
        if *self.home == Home::Remote {
            self.refused.set(true);
            return Err(Failure::Invalid(UNREACHABLE.into()));
        }
        let (imports, home) = (self.imports, self.home.clone());
        let key = ImportKey { home, wanted };
        let valid = |import: &CachedImport| {
            !matches!(import.found, Err(Failure::Stopped(_))) && !imports.has_changed(import)
        };
        let import = match imports.known.get(&key).filter(|import| valid(import)) {
            Some(import) => import,
            None => (imports.known).share(key, imports.watching(self.home, read), valid),
        };
        self.used.borrow_mut().push(import.clone());
        import.found.clone()
    }
}

impl Loader for CachingLoader<'_> {
    fn load(&self, wanted: &meaning::Import, budget: &Budget) -> Result<Loaded, Failure> {
        let read = |loader: &FileLoader| loader.load(wanted, budget).map(Found::Series);
        match self.find(ImportRequest::Series(wanted.clone()), read)? {
            Found::Series(loaded) => Ok(loaded),
            Found::System(_) => unreachable!("the key says what is found"),
        }
    }

    fn define(&self, numeration: &Numeration, budget: &Budget) -> Result<Numeration, Failure> {
        let system = &numeration.system;
        let is_defined = match system.is_built_in() {
            true => *self.home == Home::Remote,
            false => !system.is_undefined(),
        };
        if is_defined {
            return Ok(numeration.clone());
        }
        let wanted = ImportRequest::System(numeration.to_string(), system.replaces_built_in());
        let read = |loader: &FileLoader| loader.define(numeration, budget).map(Found::System);
        match self.find(wanted, read)? {
            Found::System(defined) => Ok(defined),
            Found::Series(_) => unreachable!("the key says what is found"),
        }
    }
}
