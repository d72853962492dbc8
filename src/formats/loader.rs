//! Imports from the file system.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Format, ReadError, read, read_file};
use crate::automata::Automaton;
use crate::budget::{Budget, Stop};
use crate::meaning::{Evaluator, LoadError, Loader};
use crate::syntax::quote;
use crate::syntax::{self, Document, ItemKind, Severity};

/// The longest chain of files that import one another.
const MAX_DEPTH: usize = 16;

/// Loads the imports of one document.
pub struct FileLoader {
    /// What a relative path starts from.
    folder: PathBuf,
    /// The `.wa` files that are being evaluated, outermost first.
    chain: Vec<PathBuf>,
    shared: Rc<RefCell<Shared>>,
}

#[derive(Default)]
struct Shared {
    touched: BTreeSet<PathBuf>,
    /// Without it, files that each import the next one twice would take exponential time.
    loaded: FxHashMap<(PathBuf, Option<String>), Result<Arc<Automaton>, String>>,
}

impl FileLoader {
    /// For the document at `path`. One that has no path imports from the working directory.
    pub fn new(path: Option<&Path>) -> Self {
        Self {
            folder: path
                .and_then(Path::parent)
                .unwrap_or(Path::new(""))
                .to_owned(),
            chain: path.map(identity).into_iter().collect(),
            shared: Rc::default(),
        }
    }

    /// Every path that an import has named so far, at any depth, even if it could not be read.
    pub fn touched(&self) -> Vec<PathBuf> {
        self.shared.borrow().touched.iter().cloned().collect()
    }

    fn read(
        &self,
        path: &Path,
        name: Option<&str>,
        budget: &Budget,
    ) -> Result<Arc<Automaton>, ReadError> {
        let text = read_file(path)?.text;
        let format = Format::detect(Some(path), &text)?;
        let inner = Self::new(Some(path));
        let inner = Self {
            chain: [self.chain.clone(), inner.chain].concat(),
            shared: self.shared.clone(),
            ..inner
        };
        Ok(load(text, format, name, &inner, budget)?.1)
    }
}

/// One automaton from a text in any format, and its name if it has one.
pub fn load(
    text: String,
    format: Format,
    name: Option<&str>,
    loader: &dyn Loader,
    budget: &Budget,
) -> Result<(Option<String>, Arc<Automaton>), ReadError> {
    if let Some(imported) = read(&text, format, name, budget)? {
        return Ok((imported.name, Arc::new(imported.automaton)));
    }
    let document = syntax::parse(text);
    let index = pick(&document, name)?;
    let automaton = Evaluator::new(&document, loader)
        .automaton(index, budget)
        .map_err(|failure| {
            let error = ReadError::at(
                &document.text,
                failure.diagnostic.span.range(),
                failure.diagnostic.message,
            );
            match failure.unsettled {
                true => budget
                    .check()
                    .err()
                    .unwrap_or_else(|| Stop::TooLarge(error.to_string()))
                    .into(),
                false => error,
            }
        })?;
    Ok((document.name(index).map(String::from), automaton))
}

impl Loader for FileLoader {
    fn load(
        &self,
        written: &str,
        name: Option<&str>,
        budget: &Budget,
    ) -> Result<Arc<Automaton>, LoadError> {
        let invalid =
            |cause: String| LoadError::Invalid(format!("cannot import \"{written}\": {cause}"));
        let path = self.folder.join(written);
        self.shared.borrow_mut().touched.insert(path.clone());
        let key = (identity(&path), name.map(str::to_owned));
        if self.chain.contains(&key.0) {
            return Err(invalid("the imports form a cycle".into()));
        }
        if self.chain.len() > MAX_DEPTH {
            return Err(invalid(format!(
                "imports are nested past the limit of {MAX_DEPTH} files"
            )));
        }
        if let Some(known) = self.shared.borrow().loaded.get(&key) {
            return known.clone().map_err(invalid);
        }
        let loaded = match self.read(&path, name, budget) {
            Err(ReadError::Stopped(stop)) => return Err(LoadError::Stopped(stop)),
            loaded => loaded.map_err(|error| error.to_string()),
        };
        self.shared.borrow_mut().loaded.insert(key, loaded.clone());
        loaded.map_err(invalid)
    }
}

/// The same for every path to one file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The item of `document` that is called `name`, or its only automaton.
///
/// With a name, errors in other items do not matter. Without one they do: they could hide a second automaton.
pub fn pick(document: &Document, name: Option<&str>) -> Result<usize, ReadError> {
    let automata: Vec<usize> = (0..document.items.len())
        .filter(|&index| document.items[index].kind != ItemKind::Assert)
        .collect();
    let called = |&index: &usize| name.is_none() || document.name(index).as_deref() == name;
    let candidates: Vec<usize> = automata.iter().copied().filter(called).collect();
    if let ([index], Some(_)) = (candidates.as_slice(), name) {
        return Ok(*index);
    }
    if let Some(error) = document
        .diagnostics
        .iter()
        .find(|diagnostic| diagnostic.severity == Severity::Error)
    {
        return Err(ReadError::at(
            &document.text,
            error.span.range(),
            error.message.clone(),
        ));
    }
    let names: Vec<String> = automata
        .iter()
        .filter_map(|&index| document.name(index))
        .take(20)
        .map(|name| quote(&name))
        .collect();
    let names = names.join(", ")
        + if automata.len() > names.len() {
            ", ..."
        } else {
            ""
        };
    Err(ReadError::new(match (candidates.as_slice(), name) {
        ([index], _) => return Ok(*index),
        _ if automata.is_empty() => "the file holds no automaton".to_owned(),
        (_, Some(name)) => format!(
            "no automaton is called {}: the file holds {names}",
            quote(name)
        ),
        (_, None) => {
            format!(
                "the file holds several automata, {names}: pick one, as in `--name f` or `import f from \"...\"`"
            )
        }
    }))
}
