//! The snapshots that a run had when it was opened.

use std::path::Path;

use ldi_cli::{bad_input, require_memory};
use ldi_io::{Snapshot, StateReader, list_snapshots};
use ldi_model::units::KS;
use ldi_model::{Config, SmoothWind, Wind};

/// A snapshot in f64, the fluctuations of two, and the clump finder's labels and places.
const BYTES_PER_CELL: u64 = 96;
/// Leaves room for a snapshot whose smooth wind was rewritten in f32.
const SMOOTH_TOLERANCE: f64 = 1e-6;

pub struct Run {
    /// From the last snapshot, which knows the latest end.
    pub config: Config,
    pub smooth: SmoothWind,
    snapshots: Vec<Snapshot>,
}

impl Run {
    pub fn open(folder: &Path) -> anyhow::Result<Self> {
        let snapshots = list_snapshots(folder)?;
        let last = StateReader::open(&snapshots[snapshots.len() - 1].path)?;
        let cells: usize = last.config().grid.shape().iter().product();
        require_memory(cells as u64 * BYTES_PER_CELL)?;
        Ok(Self { config: last.config().clone(), smooth: last.smooth().clone(), snapshots })
    }

    pub fn times_s(&self) -> Vec<f64> {
        self.snapshots.iter().map(|snapshot| snapshot.time_s).collect()
    }

    pub fn read(&self, index: usize) -> anyhow::Result<Wind> {
        let Snapshot { path, time_s, .. } = &self.snapshots[index];
        let reader = StateReader::open(path)?;
        let path = path.display();
        if reader.config().grid != self.config.grid || reader.time_s() != *time_s {
            return Err(bad_input(format!(
                "{path}: it was replaced during the analysis; try again"
            )));
        }
        let mut densities = reader.smooth().rho.iter().zip(&self.smooth.rho);
        if densities.any(|(theirs, ours)| (theirs - ours).abs() > SMOOTH_TOLERANCE * ours) {
            let last = self.last().path.display();
            return Err(bad_input(format!(
                "{path}: it is from another run than {last} (rho_smooth differs); move one away"
            )));
        }
        Ok(reader.read_all()?)
    }

    pub fn unfinished_warning(&self) -> Option<String> {
        let (last_ks, end_ks) = (self.last().time_s / KS, self.config.time.end_ks);
        let next_ks = last_ks + self.config.output.snapshot_every_ks;
        (next_ks <= end_ks * (1.0 + 1e-9)).then(|| {
            format!("the snapshots stop at {last_ks} ks, before the run's end at {end_ks} ks")
        })
    }

    fn last(&self) -> &Snapshot {
        &self.snapshots[self.snapshots.len() - 1]
    }
}
