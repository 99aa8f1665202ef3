//! Handles symbolic links. A write follows a link or reports it in an error, and never replaces it.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::Error;

/// The most links that are followed in a chain. Linux has the same limit.
const LONGEST_CHAIN: usize = 40;

/// The folder that holds `path`.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses `path` if it, or a folder above it, is a link that leads nowhere.
pub(crate) fn refuse_dangling(path: &Path) -> Result<(), Error> {
    // Without its trailing slash, or the system would follow the link.
    let path: PathBuf = path.components().collect();
    let is_dangling = |link: &&Path| link.is_symlink() && !link.exists();
    let Some(link) = path.ancestors().find(is_dangling) else { return Ok(()) };
    let target = fs::read_link(link).unwrap_or_default();
    let fault = format!(
        "it is a symbolic link to {}, which cannot be reached; fetch or mount that, or remove the link",
        target.display()
    );
    Err(Error::input(link, fault))
}

/// Refuses a file that is to be read, if it is a dangling link or has been gzipped.
pub(crate) fn refuse_absent(path: &Path) -> Result<(), Error> {
    refuse_dangling(path)?;
    let mut packed = path.as_os_str().to_owned();
    packed.push(".gz");
    match !path.exists() && Path::new(&packed).exists() {
        true => Err(Error::input(path, "it has been packed as a .gz file; unpack it with gunzip")),
        false => Ok(()),
    }
}

/// Resolves `path` to the file that a write would change. As in the shell, a link may point to a file
/// that does not exist yet, but not into a missing folder.
pub(crate) fn destination(path: &Path) -> Result<PathBuf, Error> {
    let mut end = path.to_owned();
    for _ in 0..LONGEST_CHAIN {
        let Ok(target) = fs::read_link(&end) else { break };
        end = folder_of(&end).join(target);
    }
    if end.is_symlink() || !folder_of(&end).is_dir() {
        refuse_dangling(path)?;
    }
    Ok(end)
}

/// Removes the file, if there is one. A link stays, so that the next write goes through it.
pub(crate) fn remove_file(path: &Path) -> Result<(), Error> {
    match fs::remove_file(destination(path)?) {
        Err(cause) if cause.kind() != ErrorKind::NotFound && path.exists() => {
            Err(Error::other(path, format!("cannot remove it: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Whether both names lead to one existing file.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}
