//! A checksum of a whole NetCDF file, kept in 16 bytes after its end, where HDF5 does not look.
//!
//! An attribute would not do. It would follow edited data through xarray and go stale, and only
//! HDF5 could read it, which can crash on a damaged file. Any program that rewrites or edits the
//! file drops the seal.

use std::fs::{File, OpenOptions};
use std::hash::Hasher;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use twox_hash::XxHash64;

const MARK: &[u8; 8] = b"ldi-xx64";
const LENGTH: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seal {
    Absent,
    Intact,
    Broken,
}

pub(crate) fn apply(path: &Path) -> io::Result<()> {
    let mut file = OpenOptions::new().read(true).append(true).open(path)?;
    let checksum = checksum(&file)?;
    file.write_all(&[*MARK, checksum.to_le_bytes()].concat())
}

pub(crate) fn check(mut file: &File) -> io::Result<Seal> {
    let Some(content) = file.metadata()?.len().checked_sub(LENGTH) else {
        return Ok(Seal::Absent);
    };
    let mut tail = [0; LENGTH as usize];
    file.seek(SeekFrom::Start(content))?;
    file.read_exact(&mut tail)?;
    let Some(stored) = tail.strip_prefix(MARK) else { return Ok(Seal::Absent) };
    file.rewind()?;
    let intact = checksum(file.take(content))?.to_le_bytes() == stored;
    Ok(if intact { Seal::Intact } else { Seal::Broken })
}

fn checksum(mut content: impl Read) -> io::Result<u64> {
    let mut hasher = XxHash64::with_seed(0);
    let mut buffer = vec![0; 1 << 17];
    loop {
        match content.read(&mut buffer) {
            Ok(0) => return Ok(hasher.finish()),
            Ok(count) => hasher.write(&buffer[..count]),
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
}
