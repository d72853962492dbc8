//! The file system: the one place that opens files.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use super::files::{Files, Stamp, check_length, read_limited};

/// The file system. A device can be endless and a pipe can block for ever, so only regular files
/// are read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // Before opening: that alone blocks on a pipe without a writer.
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(io::Error::other("this is a folder, not a file"));
        }
        if !metadata.is_file() {
            return Err(io::Error::other(
                "this is a device or a pipe, and only regular files are read",
            ));
        }
        check_length(metadata.len())?;
        read_limited(File::open(path)?, metadata.len() as usize)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }

    fn stamp(&self, path: &Path) -> Option<Stamp> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        let changed = metadata.modified().unwrap_or(UNIX_EPOCH);
        let since = changed.duration_since(UNIX_EPOCH).unwrap_or_default();
        Some(Stamp {
            size: metadata.len(),
            version: since.as_nanos(),
        })
    }
}

/// Replaces the file at `path` in one step. It keeps its permissions, and a link to it stays a link.
#[cfg(feature = "cli")]
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    use std::io::Write;

    let existing = fs::metadata(path).ok();
    match &existing {
        // Renaming over a device, such as `/dev/null`, would destroy it.
        Some(metadata) if !metadata.is_file() => return fs::write(path, bytes),
        Some(metadata) if metadata.permissions().readonly() => {
            let kind = io::ErrorKind::PermissionDenied;
            return Err(io::Error::new(kind, "the file is read-only"));
        }
        _ => {}
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    // `File::create_new` applies the umask, where a temporary file would be private.
    let mut file = tempfile::Builder::new()
        .prefix(".wa-")
        .make_in(path.parent().unwrap_or(&path), |path| {
            File::create_new(path)
        })?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
