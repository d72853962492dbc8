//! Imports and custom bases, from the caller's files.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::limits;
use super::{Error, Input};
use crate::automata::Numeration;
use crate::budget::{Budget, Failure, Stop};
use crate::formats::{self, Files, ReadError};
use crate::meaning::{Import, Loaded, Loader};

/// Loads the imports of one document.
pub struct FileLoader {
    files: Arc<dyn Files>,
    /// The document. A relative import starts from its folder, or else from the working one.
    path: Option<PathBuf>,
    /// The files that are being evaluated, outermost first.
    chain: Vec<PathBuf>,
    /// The imports so far. Without this, files that each import the next one twice would
    /// take exponential time.
    loaded: Rc<RefCell<FxHashMap<Key, Result<Loaded, String>>>>,
    /// What each name of a system means in this folder.
    systems: RefCell<FxHashMap<String, Numeration>>,
}

/// A file's identity, and an import of it without the path as it was written.
type Key = (PathBuf, Import);

impl FileLoader {
    pub fn new(files: Arc<dyn Files>, path: Option<&Path>) -> Self {
        Self {
            chain: path.map(|path| files.identity(path)).into_iter().collect(),
            path: path.map(Path::to_owned),
            loaded: Rc::default(),
            systems: RefCell::default(),
            files,
        }
    }

    fn read(&self, path: &Path, import: &Import, budget: &Budget) -> Result<Loaded, Error> {
        let mut input = Input::open_in(self.files.clone(), path)?;
        (input.name, input.order) = (import.name.clone(), import.order);
        let mut inner = Self::new(self.files.clone(), Some(path));
        inner.chain.splice(..0, self.chain.iter().cloned());
        inner.loaded = self.loaded.clone();
        let series = input.read_with(&inner, budget)?;
        let warnings = series.warnings.iter().map(ToString::to_string).collect();
        Ok(Loaded {
            automaton: series.automaton,
            warnings,
        })
    }
}

impl Loader for FileLoader {
    fn load(&self, import: &Import, budget: &Budget) -> Result<Loaded, Failure> {
        let written = &import.path;
        let invalid =
            |cause: String| Failure::Invalid(format!("cannot import \"{written}\": {cause}"));
        let folder = self.path.as_deref().and_then(Path::parent);
        let path = folder.unwrap_or(Path::new("")).join(written);
        let key = (
            self.files.identity(&path),
            Import {
                path: String::new(),
                ..import.clone()
            },
        );
        if self.chain.contains(&key.0) {
            return Err(invalid("the imports form a cycle".into()));
        }
        if self.chain.len() > limits::IMPORT_DEPTH {
            return Err(invalid(format!(
                "imports are nested past the limit of {} files",
                limits::IMPORT_DEPTH
            )));
        }
        let known = self.loaded.borrow().get(&key).cloned();
        let loaded = match known.map_or_else(
            || self.read(&path, import, budget),
            |known| known.map_err(Error::Invalid),
        ) {
            Err(Error::Unsettled(cause)) => {
                return Err(Failure::Stopped(
                    budget.check().err().unwrap_or(Stop::TooLarge(cause)),
                ));
            }
            Err(Error::Internal(_)) => {
                return Err(Failure::Stopped(Stop::Internal(format!(
                    "a check failed in \"{written}\""
                ))));
            }
            loaded => loaded.map_err(|error| error.to_string()),
        };
        self.loaded.borrow_mut().insert(key, loaded.clone());
        let mut loaded = loaded.map_err(invalid)?;
        for warning in &mut loaded.warnings {
            *warning = format!("in \"{written}\", {warning}");
        }
        Ok(loaded)
    }

    fn define(&self, numeration: &Numeration, budget: &Budget) -> Result<Numeration, Failure> {
        let is_only_a_name = numeration.system == numeration.system.by_name();
        let name = numeration.to_string();
        if is_only_a_name && let Some(known) = self.systems.borrow().get(&name) {
            return Ok(known.clone());
        }
        let defined = formats::define_base(numeration, &*self.files, self.path.as_deref(), budget);
        let defined = defined.map_err(|error| match error {
            ReadError::Stopped(stop) => Failure::Stopped(stop),
            invalid => Failure::Invalid(invalid.to_string()),
        })?;
        if is_only_a_name {
            self.systems.borrow_mut().insert(name, defined.clone());
        }
        Ok(defined)
    }
}
