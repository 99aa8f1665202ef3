//! The files of ldi: NetCDF states, Parquet tables and the run folder. `docs/files.md` describes
//! the formats.
//!
//! | to | use |
//! |---|---|
//! | read the snapshots of a run | [`RunSnapshots`] |
//! | read or write one state | [`StateReader`], [`write_state`], [`StateWriter`] |
//! | save a simulation, and restore it | [`write_checkpoint`], [`read_checkpoint`] |
//! | read or write a table | [`Table`], [`TableWriter`] |
//! | write any other file safely | [`write_atomically`], [`AtomicFile`], [`OutputFolder`] |
//! | look at a running job | [`RunStatus`] |
//!
//! This writes a state, and reads it back as a run of one snapshot:
//!
//! ```
//! use ldi_io::{Header, Provenance, RunSnapshots, write_state};
//! use ldi_model::{Config, SmoothWind, Wind};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let config = Config::load("example", b"[grid]\nn_r = 64\nn_y = 8", &[])?;
//! let smooth = SmoothWind { rho: vec![1e-14; 64].into(), v: vec![1e8; 64].into() };
//! let mut wind = Wind::zeros(config.grid.shape());
//! wind.rho.fill(2e-14);
//!
//! let run = tempfile::tempdir()?;
//! let header = Header::new(&config, &smooth, &Provenance::new("an example", ""));
//! write_state(&run.path().join("snapshots/first.nc"), &header, &wind)?;
//!
//! let snapshots = RunSnapshots::open(run.path())?;
//! assert_eq!(snapshots.times_s(), [0.0]);
//! assert_eq!(snapshots.reader(0)?.read_all()?, wind);
//! # Ok(())
//! # }
//! ```

#![warn(missing_docs)]

mod disk;
mod error;
mod format;
mod hash;
mod hdf5;
mod identity;
mod output_folder;
mod provenance;
mod run;
mod state;
mod table;

pub use disk::atomic::{AtomicFile, write_atomically};
pub use error::Error;
pub use format::{FORMAT, check_format};
pub use hdf5::{missing_locks_warning, prepare_hdf5, tolerate_missing_locks};
pub use identity::{RunId, run_mismatch};
pub use output_folder::OutputFolder;
pub use provenance::Provenance;
pub use run::folder::RunFolder;
pub use run::scan::Snapshot;
pub use run::schedule::Schedule;
pub use run::snapshots::{RunSnapshots, list_snapshots};
pub use run::status::{RunProgress, RunState, RunStatus};
pub use state::header::Header;
pub use state::layout::row_blocks;
pub use state::reader::StateReader;
pub use state::record::Record;
pub use state::saved::{read_checkpoint, write_checkpoint};
pub use state::writer::{StateWriter, write_state};
pub use table::columns::{Column, Table, Values};
pub use table::write::TableWriter;

/// Whether NetCDF is linked in, by the `static` feature.
pub const STATIC_NETCDF: bool = cfg!(feature = "static");
