use std::fmt::Display;
use std::path::{Path, PathBuf};

/// A fault in reading or writing. Its text begins with the file's name.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}: {message}", path.display())]
pub struct Error {
    path: PathBuf,
    kind: Kind,
    message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Input,
    Damaged,
    Other,
}

impl Error {
    pub(crate) fn input(path: &Path, message: impl Display) -> Self {
        Self { path: path.into(), kind: Kind::Input, message: message.to_string() }
    }

    pub(crate) fn damaged(path: &Path, message: impl Display) -> Self {
        Self { kind: Kind::Damaged, ..Self::input(path, message) }
    }

    pub(crate) fn other(path: &Path, message: impl Display) -> Self {
        Self { kind: Kind::Other, ..Self::input(path, message) }
    }

    pub(crate) fn unreadable(path: &Path, cause: impl Display) -> Self {
        Self::input(path, format!("cannot read it: {cause}"))
    }

    pub(crate) fn unwritable(path: &Path, cause: impl Display) -> Self {
        Self::other(path, format!("cannot write it: {cause}"))
    }

    /// Whether the fault lies in a file that the user gave, and not in the machine.
    pub fn is_bad_input(&self) -> bool {
        self.kind != Kind::Other
    }

    /// Whether the file's bytes are no longer those that were written.
    pub fn is_damage(&self) -> bool {
        self.kind == Kind::Damaged
    }

    /// The file or folder at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }
}
