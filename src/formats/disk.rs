//! Reading files within the size limit, and replacing them without ever leaving half of one.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::ReadError;
use super::encoding::{Decoded, decode};

/// The largest file that is read, and the largest dense export that is written.
pub(super) const MAX_FILE_BYTES: u64 = 320 << 20;

/// Reads a regular file. A device can be endless and a pipe can block for ever, so both are refused.
pub fn read_file(path: &Path) -> Result<Decoded, ReadError> {
    // Before opening: that alone blocks on a pipe without a writer.
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if metadata.is_dir() {
        return Err(ReadError::new("this is a folder, not a file"));
    }
    if !metadata.is_file() {
        return Err(ReadError::new(
            "this is a device or a pipe, and only regular files are read",
        ));
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    read_limited(
        File::open(path).map_err(unreadable)?,
        metadata.len() as usize,
    )
}

/// Reads a stream, such as standard input, to its end.
pub fn read_stream(stream: impl Read) -> Result<Decoded, ReadError> {
    read_limited(stream, 0)
}

fn read_limited(stream: impl Read, expected: usize) -> Result<Decoded, ReadError> {
    let mut bytes = Vec::with_capacity(expected + 1);
    stream
        .take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large());
    }
    decode(bytes)
}

fn unreadable(error: io::Error) -> ReadError {
    ReadError::new(match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => format!("cannot read the file: {error}"),
    })
}

fn too_large() -> ReadError {
    ReadError::new(format!(
        "the file is larger than the limit of {} MB",
        MAX_FILE_BYTES >> 20
    ))
}

/// Replaces the file at `path` in one step. It keeps its permissions, and a link to it stays a link.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        // Renaming over a device, such as `/dev/null`, would destroy it.
        return fs::write(path, bytes);
    }
    if existing
        .as_ref()
        .is_some_and(|metadata| metadata.permissions().readonly())
    {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "the file is read-only",
        ));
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
