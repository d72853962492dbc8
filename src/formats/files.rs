//! Where bytes come from. Every reader asks a [`Files`], and none opens a file itself.

use std::hash::BuildHasher;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::{PoisonError, RwLock};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::ReadError;
use super::encoding::{Decoded, decode};
use super::limits::FILE_BYTES;

/// A source of files, for imports and custom bases.
pub trait Files: Send + Sync {
    /// The whole file. A missing one is [`io::ErrorKind::NotFound`].
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The same for every path to one file.
    fn identity(&self, path: &Path) -> PathBuf {
        without_dots(path)
    }

    /// A value that changes when the file does, or `None` if there is no such file.
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        let bytes = self.read(path).ok()?;
        Some(Stamp {
            size: bytes.len() as u64,
            version: FxBuildHasher.hash_one(&bytes).into(),
        })
    }
}

/// Tells two states of a file apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    /// In bytes.
    pub size: u64,
    /// The time of the last change, a hash of the content, or the like.
    pub version: u128,
}

/// For a text that came from no file, and may open none.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::Error::new(
            io::ErrorKind::NotFound,
            "this text was not read from a file",
        ))
    }
}

/// Files that are held in memory.
#[derive(Debug, Default)]
pub struct MemoryFiles(RwLock<FxHashMap<PathBuf, Vec<u8>>>);

impl MemoryFiles {
    /// Adds a file, or replaces it.
    pub fn insert(&self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) {
        let mut files = self.0.write().unwrap_or_else(PoisonError::into_inner);
        files.insert(without_dots(path.as_ref()), bytes.into());
    }

    /// Takes a file away, if it is there.
    pub fn remove(&self, path: impl AsRef<Path>) {
        let mut files = self.0.write().unwrap_or_else(PoisonError::into_inner);
        files.remove(&without_dots(path.as_ref()));
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let files = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let bytes = files.get(&without_dots(path));
        bytes.cloned().ok_or(io::ErrorKind::NotFound.into())
    }
}

/// Resolves `.` and `..` by the path's text alone.
pub fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => {
                plain.pop();
            }
            _ => plain.push(component),
        }
    }
    plain
}

/// A file's text, in any encoding.
pub fn read_text(files: &dyn Files, path: &Path) -> Result<Decoded, ReadError> {
    text_of(files.read(path))
}

/// Reads a stream, such as standard input, to its end.
pub fn read_stream(stream: impl Read) -> Result<Decoded, ReadError> {
    text_of(read_limited(stream, 0))
}

/// Reads at most one byte past the size limit.
pub(super) fn read_limited(stream: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected + 1);
    stream
        .take(FILE_BYTES.get() as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn check_length(bytes: u64) -> io::Result<()> {
    if bytes <= FILE_BYTES {
        return Ok(());
    }
    Err(io::Error::new(
        io::ErrorKind::FileTooLarge,
        format!("the file is larger than the limit of {FILE_BYTES}"),
    ))
}

/// Decodes what was read, or says why nothing was.
pub(super) fn text_of(read: io::Result<Vec<u8>>) -> Result<Decoded, ReadError> {
    let unreadable = |error: io::Error| {
        ReadError::new(match (error.get_ref(), error.kind()) {
            (Some(cause), _) => cause.to_string(),
            (None, io::ErrorKind::NotFound) => "there is no such file".to_owned(),
            (None, _) => format!("cannot read the file: {error}"),
        })
    };
    let bytes = read.map_err(unreadable)?;
    check_length(bytes.len() as u64).map_err(unreadable)?;
    decode(bytes)
}
