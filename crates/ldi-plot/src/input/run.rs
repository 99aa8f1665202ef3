//! The snapshots of a run, as they were when it was opened.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;
use ldi_cli::bad_input;
use ldi_io::{Provenance, Snapshot, StateReader, list_snapshots, row_blocks};
use ldi_model::units::KS;
use ldi_model::{Config, SmoothWind, Wind};

pub struct Run {
    pub folder: PathBuf,
    /// These three are the last snapshot's.
    pub config: Config,
    pub smooth: SmoothWind,
    pub provenance: Provenance,
    /// In order, and never empty.
    pub times_ks: Vec<f64>,
    snapshots: Vec<Snapshot>,
}

impl Run {
    pub fn open(folder: &Path) -> Result<Self> {
        let snapshots = list_snapshots(folder)?;
        let last = StateReader::open(&snapshots[snapshots.len() - 1].path)?;
        Ok(Self {
            folder: folder.into(),
            config: last.config().clone(),
            smooth: last.smooth().clone(),
            provenance: last.provenance(),
            times_ks: snapshots.iter().map(|snapshot| snapshot.time_s / KS).collect(),
            snapshots,
        })
    }

    /// Visits `rows` of a snapshot in blocks, each with its first row, so that a large 3D state
    /// is never in memory whole.
    pub fn read(
        &self,
        snapshot: usize,
        rows: &Range<usize>,
        mut visit: impl FnMut(usize, &Wind),
    ) -> Result<()> {
        let Snapshot { path, time_s, .. } = &self.snapshots[snapshot];
        let reader = StateReader::open(path)?;
        if reader.time_s() != *time_s
            || !super::differing_keys(&self.config, reader.config()).is_empty()
        {
            let path = path.display();
            return Err(bad_input(format!(
                "{path} was replaced while drawing; run ldi-plot again"
            )));
        }
        for block in row_blocks(&self.config.grid, rows.clone()) {
            visit(block.start, &reader.read_rows(block)?);
        }
        Ok(())
    }
}
