//! Writes files whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::checker::Theorem;
use crate::error::{Error, Result};
use crate::input;

impl Theorem {
    /// Writes the certificate to a file. A full disk or an interrupt leaves an old file as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, json) = (path.as_ref(), self.to_json());
        // A derived number can be longer than a file may hold, and such a file would never open.
        if let Err(error) = input::certificate::parse(&json) {
            return Err(Error::limit(format!(
                "{} is not written, since the certificate is past the limits for reading: {error}",
                path.display()
            )));
        }
        write_atomically(path, &json)
    }
}

/// Replaces the file in one step, so a full disk or an interrupt leaves the old one as it was.
pub fn write_atomically(path: &Path, text: &str) -> Result<()> {
    replace(path, text).map_err(|error| Error::input(format!("cannot write {}: {error}", path.display())))
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe, such as /dev/stdout, is written to and never replaced.
        return fs::write(path, text);
    }
    // Follow a link, so that its target changes and the link stays.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut draft = draft_beside(&path)?;
    draft.as_file_mut().write_all(text.as_bytes())?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Keeps other searches from writing beside this file until the result is dropped. `None` where the
/// system cannot lock a folder.
#[cfg(feature = "search")]
pub fn lock_folder(path: &Path) -> Option<fs::File> {
    fs::File::open(folder_of(path)).ok().filter(|folder| folder.lock().is_ok())
}

/// A hidden file in the same folder, which disappears unless it is persisted.
fn draft_beside(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    let folder = folder_of(path);
    fs::create_dir_all(folder)?;
    let create = |path: &Path| fs::File::options().write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".ccverify-").suffix(".tmp").make_in(folder, create)
}

/// Fails now if the file could not be written later, before long work is spent on it.
#[cfg(feature = "search")]
pub fn check_writable(path: &Path) -> Result<()> {
    let outcome = match fs::metadata(path) {
        Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => Ok(()),
        _ => draft_beside(path).map(drop),
    };
    outcome.map_err(|error| Error::input(format!("cannot write {}: {error}", path.display())))
}
