//! Names the compression that keeps a variable from being read.

use std::path::Path;

use hdf5_metno::filters::Filter;

use super::container::Container;
use crate::Error;
use crate::hdf5::with_plain_name;

/// The numbers under which common filters are registered with HDF5.
const NAMES: [(i32, &str); 9] = [
    (4, "szip"),
    (307, "bzip2"),
    (32000, "lzf"),
    (32001, "blosc"),
    (32004, "lz4"),
    (32008, "bitshuffle"),
    (32013, "zfp"),
    (32015, "zstd"),
    (32026, "blosc2"),
];

/// The error for a variable whose data the library has refused with `cause`.
pub(super) fn unreadable(container: &Container, variable: &str, cause: netcdf::Error) -> Error {
    let path = &container.path;
    match missing_filter(container.content(), variable) {
        Some(fault) => Error::input(path, fault),
        None => Error::damaged(
            path,
            format!(
                "the data of `{variable}` are damaged ({cause}); copy the file or make it again"
            ),
        ),
    }
}

/// The fault and its cure, if `variable` in the file at `path` needs a filter that HDF5 lacks.
fn missing_filter(path: &Path, variable: &str) -> Option<String> {
    let file = with_plain_name(path, |name| hdf5_metno::File::open(name)).ok()?.ok()?;
    let filters = file.dataset(variable).ok()?.filters();
    let id = filters.iter().find(|filter| !filter.is_available()).map(Filter::id)?;
    let name = NAMES.iter().find(|(known, _)| *known == id);
    let name = name.map_or(format!("the HDF5 filter {id}"), |(_, name)| name.to_string());
    Some(format!(
        "`{variable}` is compressed with {name}, which this NetCDF library lacks; convert the file \
         with `nccopy -F none -d 1 IN.nc OUT.nc` where nccopy has that filter, or in Python with \
         `xarray.open_dataset(\"IN.nc\").drop_encoding().to_netcdf(\"OUT.nc\")`"
    ))
}
