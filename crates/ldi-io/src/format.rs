//! The version of the stored layout.

use std::path::Path;

use crate::Error;

/// The `ldi_format` that this version writes, and the newest that it reads.
pub const FORMAT: i32 = 4;

/// Refuses the file at `path` if this version cannot read its `ldi_format`.
pub fn check_format(path: &Path, format: f64) -> Result<(), Error> {
    if format > FORMAT.into() {
        let fault =
            format!("its ldi_format {format} is newer than this version's {FORMAT}; update ldi");
        Err(Error::input(path, fault))
    } else if format >= 1.0 && format.fract() == 0.0 {
        Ok(())
    } else {
        Err(Error::input(path, format!("its ldi_format {format} is no version of the format")))
    }
}
