//! Opens a NetCDF file, after telling apart the faults that the library lumps together or misses.

use std::fs::{self, File};
use std::io::{self, BufReader, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use tempfile::{NamedTempFile, TempPath};

use super::seal::{self, Seal};
use super::signature::{GZIP_MARK, HDF5_MARK, classic_length, hdf5_length, is_open_for_writing};
use crate::Error;
use crate::disk::links;
use crate::hdf5::{prepare_hdf5, with_plain_name};

/// An open NetCDF file.
#[derive(Debug)]
pub(super) struct Container {
    /// The name that the user knows.
    pub path: PathBuf,
    pub file: netcdf::File,
    /// Whether its bytes are known to be those that ldi wrote.
    pub is_sealed: bool,
    /// The temporary copy that is open instead, if the file is gzipped or locked.
    copy: Option<TempPath>,
}

impl Container {
    pub(super) fn open(path: &Path) -> Result<Self, Error> {
        let unreadable = |cause| Error::unreadable(path, cause);
        links::refuse_absent(path)?;
        if !fs::metadata(path).map_err(unreadable)?.is_file() {
            return Err(Error::input(path, "it is a folder or a device; give a NetCDF file"));
        }
        let mut file = File::open(path).map_err(unreadable)?;
        if !head(&file).map_err(unreadable)?.starts_with(GZIP_MARK) {
            return Self::open_plain(path, None);
        }
        file.rewind().map_err(unreadable)?;
        let unpacked = temporary_copy(MultiGzDecoder::new(BufReader::new(file))).map_err(
            |cause| match cause.kind() {
                ErrorKind::InvalidInput | ErrorKind::InvalidData | ErrorKind::UnexpectedEof => {
                    damaged(path, &format!("the gzip file is damaged or truncated ({cause})"))
                }
                _ => Error::other(
                    path,
                    format!(
                        "cannot unpack it ({cause}); set TMPDIR to a folder with room, or gunzip it"
                    ),
                ),
            },
        )?;
        Self::open_plain(path, Some(unpacked))
    }

    /// The path that is actually open: the temporary copy if there is one, and otherwise the original.
    pub(super) fn content(&self) -> &Path {
        self.copy.as_deref().unwrap_or(&self.path)
    }

    fn open_plain(path: &Path, mut copy: Option<TempPath>) -> Result<Self, Error> {
        let content = copy.as_deref().unwrap_or(path);
        let unreadable = |cause| Error::unreadable(path, cause);
        let mut file = File::open(content).map_err(unreadable)?;
        let (head, length) = (head(&file).map_err(unreadable)?, file.metadata());
        let length = length.map_err(unreadable)?.len();
        let check_length = |needed: u64| match length < needed {
            true => Err(damaged(
                path,
                &format!("the file is truncated: it has {length} of {needed} bytes"),
            )),
            false => Ok(()),
        };
        let seal = match is_open_for_writing(&head) {
            true => Seal::Absent,
            false => seal::check(&file).map_err(unreadable)?,
        };
        let classic_version = head.strip_prefix(b"CDF").and_then(|rest| rest.first().copied());
        if seal == Seal::Broken {
            return Err(damaged(path, "the file is damaged: its checksum does not match"));
        } else if head.is_empty() {
            return Err(damaged(path, "the file is empty (truncated to 0 bytes)"));
        } else if HDF5_MARK.starts_with(&head[..head.len().min(HDF5_MARK.len())]) {
            check_length(hdf5_length(&head))?;
        } else if !matches!(classic_version, Some(1 | 2 | 5)) {
            let fault = "it is not a NetCDF file; ldi-init makes one from a TOML configuration";
            return Err(Error::damaged(path, fault));
        }

        prepare_hdf5();
        let open =
            |name: &Path| with_plain_name(name, |name| netcdf::open(name)).map_err(unreadable);
        let mut opened = open(content)?;
        // HDF5 refuses a file that Python holds open for writing, or that cannot be locked at all.
        if opened.is_err() && file.try_lock_shared().is_err() {
            let cure = "close it in other programs, or set HDF5_USE_FILE_LOCKING=FALSE";
            let locked = |cause| {
                Error::other(path, format!("cannot lock it, nor read a copy ({cause}); {cure}"))
            };
            let copy =
                copy.insert(file.rewind().and_then(|()| temporary_copy(file)).map_err(locked)?);
            opened = open(copy)?;
            if opened.is_err() {
                File::open(&copy).and_then(|copy| Ok(copy.try_lock_shared()?)).map_err(locked)?;
            }
        }
        let file = opened.map_err(|cause| {
            damaged(path, &format!("the file is damaged or truncated ({cause})"))
        })?;
        if let Some(version) = classic_version {
            check_length(classic_length(&file, version))?;
        }
        Ok(Self { path: path.into(), file, is_sealed: seal == Seal::Intact, copy })
    }
}

fn damaged(path: &Path, fault: &str) -> Error {
    Error::damaged(path, format!("{fault}; copy it or make it again"))
}

fn head(file: &File) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    file.take(64).read_to_end(&mut head)?;
    Ok(head)
}

fn temporary_copy(mut content: impl Read) -> io::Result<TempPath> {
    let mut copy = NamedTempFile::new()?;
    io::copy(&mut content, &mut copy)?;
    Ok(copy.into_temp_path())
}
