//! Opens a NetCDF file, after telling apart the faults that the library lumps together or misses.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;

use netcdf::{Attribute, AttributeValue};

use crate::Error;
use crate::seal::{self, Seal};

const HDF5_MARK: &[u8] = b"\x89HDF\r\n\x1a\n";

pub(super) fn open(path: &Path, needs_seal: bool) -> Result<netcdf::File, Error> {
    let unreadable = |cause| Error::unreadable(path, cause);
    let damaged = |fault: &str| Error::damaged(path, format!("{fault}; copy it or make it again"));
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() {
        return Err(Error::input(path, "it is a folder or a device; give a NetCDF file"));
    }
    let file = File::open(path).map_err(unreadable)?;
    let mut head = Vec::new();
    (&file).take(64).read_to_end(&mut head).map_err(unreadable)?;
    let check_length = |needed: u64| match metadata.len() {
        length if length < needed => {
            Err(damaged(&format!("the file is truncated: it has {length} of {needed} bytes")))
        }
        _ => Ok(()),
    };

    let seal = match is_open_for_writing(&head) {
        true => Seal::Absent,
        false => seal::check(&file).map_err(unreadable)?,
    };
    let classic_version = head.strip_prefix(b"CDF").and_then(|rest| rest.first().copied());
    if seal == Seal::Broken {
        return Err(damaged("the file is damaged: its checksum does not match"));
    } else if head.is_empty() {
        return Err(damaged("the file is empty (truncated to 0 bytes)"));
    } else if HDF5_MARK.starts_with(&head[..head.len().min(HDF5_MARK.len())]) {
        check_length(hdf5_length(&head))?;
    } else if !matches!(classic_version, Some(1 | 2 | 5)) {
        let fault = "it is not a NetCDF file; ldi-init makes one from a TOML configuration";
        return Err(Error::damaged(path, fault));
    }
    if needs_seal && seal == Seal::Absent {
        return Err(damaged("the file is damaged or edited: its checksum is missing"));
    }

    crate::prepare_hdf5();
    // The library would take a relative name such as `http://…` for an address.
    let absolute = fs::canonicalize(path).map_err(unreadable)?;
    let opened = match netcdf::open(&absolute) {
        Err(_) if file.try_lock_shared().is_err() => open_copy(&file).map_err(|cause| {
            Error::other(path, format!("it is locked, and cannot be copied to read it: {cause}"))
        })?,
        opened => opened,
    };
    let opened =
        opened.map_err(|cause| damaged(&format!("the file is damaged or truncated ({cause})")))?;
    if let Some(version) = classic_version {
        check_length(classic_length(&opened, version))?;
    }
    Ok(opened)
}

/// HDF5 refuses a file that Python holds open for writing, or that cannot be locked at all.
fn open_copy(mut file: &File) -> io::Result<netcdf::Result<netcdf::File>> {
    let mut copy = tempfile::NamedTempFile::new()?;
    file.rewind()?;
    io::copy(&mut file, &mut copy)?;
    Ok(netcdf::open(copy.path()))
}

/// HDF5 flags the superblock when a program opens the file to edit it, which breaks the seal.
fn is_open_for_writing(head: &[u8]) -> bool {
    let flags = if head.get(8).is_some_and(|&version| version < 2) { 20 } else { 11 };
    head.starts_with(HDF5_MARK) && head.get(flags) == Some(&1)
}

/// The end-of-file address in an HDF5 superblock with 8-byte offsets.
fn hdf5_length(head: &[u8]) -> u64 {
    let start = match head.get(8) {
        Some(0) => 40,
        Some(1) => 44,
        _ => 28,
    };
    let address = head.get(start..).and_then(|rest| rest.first_chunk());
    address.map_or(64, |&bytes| u64::from_le_bytes(bytes))
}

/// The least length of a NetCDF-3 file with this header. The library reads zeros beyond the end.
fn classic_length(file: &netcdf::File, version: u8) -> u64 {
    let count = if version == 5 { 8 } else { 4 };
    let offset = if version == 1 { 4 } else { 8 };
    let list = 4 + count;
    let name = |name: &str| count + name.len().next_multiple_of(4);
    let attribute = |attribute: Attribute| {
        let bytes = match attribute.value() {
            Ok(AttributeValue::Str(text)) => text.len(),
            Ok(AttributeValue::Doubles(values)) => 8 * values.len(),
            Ok(AttributeValue::Double(_)) => 8,
            _ => 4,
        };
        name(attribute.name()) + 4 + count + bytes.next_multiple_of(4)
    };
    let mut length = 4 + count + 3 * list;
    length += file.dimensions().map(|dimension| name(&dimension.name()) + count).sum::<usize>();
    length += file.attributes().map(attribute).sum::<usize>();
    for variable in file.variables() {
        length += name(&variable.name()) + count * (2 + variable.dimensions().len());
        length += list + variable.attributes().map(attribute).sum::<usize>() + 4 + offset;
        length = length.saturating_add(variable.len().saturating_mul(variable.vartype().size()));
    }
    length as u64
}

pub(crate) fn text_attribute(attribute: Option<Attribute>) -> Option<String> {
    match attribute?.value().ok()? {
        AttributeValue::Str(text) => Some(text),
        AttributeValue::Strs(lines) => Some(lines.join("\n")),
        _ => None,
    }
}

/// The numbers in an attribute; none if it is absent or text.
pub(super) fn number_attribute(attribute: Option<Attribute>) -> Vec<f64> {
    match attribute.and_then(|attribute| attribute.value().ok()) {
        Some(AttributeValue::Doubles(values)) => values,
        Some(AttributeValue::Floats(values)) => values.into_iter().map(f64::from).collect(),
        Some(AttributeValue::Ints(values)) => values.into_iter().map(f64::from).collect(),
        Some(AttributeValue::Shorts(values)) => values.into_iter().map(f64::from).collect(),
        Some(AttributeValue::Longlongs(values)) => values.into_iter().map(|n| n as f64).collect(),
        Some(value) => f64::try_from(value).into_iter().collect(),
        None => Vec::new(),
    }
}
