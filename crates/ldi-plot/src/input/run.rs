//! The snapshots of a run, as they were when it was opened.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use ldi_cli::warn;
use ldi_io::{RunId, RunSnapshots, row_blocks};
use ldi_model::units::KS;
use ldi_model::{Config, Geometry, Wind};

pub struct Run {
    pub files: RunSnapshots,
    pub geometry: Geometry,
    /// In order, and never empty.
    pub times_ks: Vec<f64>,
}

impl Run {
    pub fn open(folder: &Path) -> Result<Self> {
        let files = RunSnapshots::open(folder)?;
        files.warnings().iter().for_each(|warning| warn!("{warning}"));
        let times_ks = files.times_s().iter().map(|time| time / KS).collect();
        Ok(Self { geometry: files.config().grid.geometry(), times_ks, files })
    }

    pub fn config(&self) -> &Config {
        self.files.config()
    }

    pub fn id(&self) -> Option<&str> {
        self.files.id().map(RunId::as_str)
    }

    /// The numbers of cells along r, y and z.
    pub fn shape(&self) -> [usize; 3] {
        self.config().grid.shape()
    }

    /// Warns if snapshots are missing between two of them.
    pub fn warn_of_gaps(&self, first: usize, last: usize) {
        let [from, to] = [first, last].map(|at| self.files.snapshots()[at].time_s);
        if let Some(gap) = self.files.gap_warning(from, to) {
            warn!("{gap}");
        }
    }

    /// Visits `rows` of a snapshot in blocks, each with its first row, so that a large 3D state
    /// is never in memory whole.
    pub fn read(
        &self,
        snapshot: usize,
        rows: &Range<usize>,
        mut visit: impl FnMut(usize, &Wind),
    ) -> Result<()> {
        let reader = self.files.reader(snapshot)?;
        for block in row_blocks(&self.config().grid, rows.clone()) {
            visit(block.start, &reader.read_rows(block)?);
        }
        Ok(())
    }

    /// For each row, the lateral means of `N` functions of ρ and v_r.
    pub fn lateral_means<const N: usize>(
        &self,
        snapshot: usize,
        rows: &Range<usize>,
        values: impl Fn(f64, f64) -> [f64; N],
    ) -> Result<Vec<[f64; N]>> {
        let mut means = Vec::new();
        self.read(snapshot, rows, |_, wind| {
            for (rho, v_r) in wind.rho.outer_iter().zip(wind.v_r.outer_iter()) {
                let cells = rho.iter().zip(&v_r).map(|(rho, v_r)| values(*rho, *v_r));
                let sums = cells.fold([0.0; N], |a, b| std::array::from_fn(|n| a[n] + b[n]));
                means.push(sums.map(|sum| sum / rho.len() as f64));
            }
        })?;
        Ok(means)
    }
}
