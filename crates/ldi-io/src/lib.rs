//! NetCDF and Parquet files, atomic writes and the run folder. `docs/files.md` describes the formats.

mod atomic;
mod checkpoint;
mod error;
mod hdf5;
mod provenance;
mod run_folder;
mod seal;
mod snapshots;
mod state;
mod table;

pub use atomic::write_atomically;
pub use checkpoint::Record;
pub use error::Error;
pub use hdf5::{prepare_hdf5, tolerate_missing_locks};
pub use provenance::Provenance;
pub use run_folder::RunFolder;
pub use snapshots::{Snapshot, list_snapshots};
pub use state::{Header, StateReader, StateWriter, row_blocks, write_state};
pub use table::{Column, Table, TableWriter, Values};

/// The `ldi_format` that this version writes, and the newest that it reads.
pub const FORMAT: i32 = 1;

/// Whether NetCDF is linked in, by the `static` feature.
pub const STATIC_NETCDF: bool = cfg!(feature = "static");
