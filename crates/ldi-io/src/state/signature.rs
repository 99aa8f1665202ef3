//! What the first bytes of a NetCDF file say about it.

use netcdf::{Attribute, AttributeValue};

pub(super) const HDF5_MARK: &[u8] = b"\x89HDF\r\n\x1a\n";
pub(super) const GZIP_MARK: &[u8] = b"\x1f\x8b";

/// HDF5 flags the superblock when a program opens the file to edit it, which breaks the seal.
pub(super) fn is_open_for_writing(head: &[u8]) -> bool {
    let flags = if head.get(8).is_some_and(|&version| version < 2) { 20 } else { 11 };
    head.starts_with(HDF5_MARK) && head.get(flags) == Some(&1)
}

/// The end-of-file address in an HDF5 superblock with 8-byte offsets.
pub(super) fn hdf5_length(head: &[u8]) -> u64 {
    let start = match head.get(8) {
        Some(0) => 40,
        Some(1) => 44,
        _ => 28,
    };
    let address = head.get(start..).and_then(|rest| rest.first_chunk());
    address.map_or(64, |&bytes| u64::from_le_bytes(bytes))
}

/// The least length of a NetCDF-3 file with this header. The library reads zeros beyond the end.
pub(super) fn classic_length(file: &netcdf::File, version: u8) -> u64 {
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
