//! The snapshots of a run, as they were when it was opened.

use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};

use anyhow::Result;
use ldi_cli::{bad_input, cached_snapshots, warn};
use ldi_io::{RunId, RunSnapshots, row_blocks};
use ldi_model::units::KS;
use ldi_model::{Config, Geometry, Wind};
use ndarray::{ArrayView3, s};

/// Keeping fewer snapshots saves too little to be worth reading them whole.
const FEWEST_KEPT: usize = 8;

pub struct Run {
    pub files: RunSnapshots,
    pub geometry: Geometry,
    /// In order, and never empty.
    pub times_ks: Vec<f64>,
    /// The last snapshots, as many as fit in memory. Each is read when a figure first needs it.
    kept: Vec<OnceLock<Wind>>,
    /// Held while one of them is read, so that two figures do not both read it.
    reading: Mutex<()>,
}

impl Run {
    pub fn open(folder: &Path) -> Result<Self> {
        let files = RunSnapshots::open(folder)?;
        files.warnings().iter().for_each(|warning| warn!("{warning}"));
        let times_ks = files.times_s().iter().map(|time| time / KS).collect();
        let room = cached_snapshots(files.config().grid.shape().iter().product());
        let count = if room < FEWEST_KEPT { 0 } else { room.min(files.snapshots().len()) };
        let (geometry, kept) = (files.config().grid.geometry(), vec![OnceLock::new(); count]);
        Ok(Self { geometry, times_ks, files, kept, reading: Mutex::new(()) })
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

    /// Visits ρ, v_r and v_y in `rows` of a snapshot. They come in blocks, each with its first row,
    /// so that a large 3D state is never in memory whole.
    pub fn read(
        &self,
        snapshot: usize,
        rows: &Range<usize>,
        mut visit: impl FnMut(usize, [ArrayView3<f64>; 3]),
    ) -> Result<()> {
        if let Some(Wind { rho, v_r, v_y, .. }) = self.kept(snapshot)? {
            visit(rows.start, [rho, v_r, v_y].map(|field| field.slice(s![rows.clone(), .., ..])));
            return Ok(());
        }
        let reader = self.files.reader(snapshot)?;
        for block in row_blocks(&self.config().grid, rows.clone()) {
            let Wind { rho, v_r, v_y, .. } = reader.read_rows(block.clone())?;
            visit(block.start, [rho.view(), v_r.view(), v_y.view()]);
        }
        Ok(())
    }

    /// The same for the temperature of hot gas.
    pub fn read_temperature(
        &self,
        snapshot: usize,
        rows: &Range<usize>,
        mut visit: impl FnMut(usize, ArrayView3<f64>),
    ) -> Result<()> {
        let reader = self.files.reader(snapshot)?;
        let path = reader.path().display();
        let missing = || bad_input(format!("{path}: the variable `temperature` is missing"));
        for block in row_blocks(&self.config().grid, rows.clone()) {
            visit(block.start, reader.read_heat(block)?.ok_or_else(missing)?.temperature.view());
        }
        Ok(())
    }

    fn kept(&self, snapshot: usize) -> Result<Option<&Wind>> {
        let first_kept = self.times_ks.len() - self.kept.len();
        let Some(place) = snapshot.checked_sub(first_kept).map(|index| &self.kept[index]) else {
            return Ok(None);
        };
        if place.get().is_none() {
            let _reading = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
            if place.get().is_none() {
                let wind = self.files.reader(snapshot)?.read_all()?;
                place.get_or_init(|| wind);
            }
        }
        Ok(place.get())
    }

    /// For each row, the lateral means of `N` functions of ρ and v_r.
    pub fn lateral_means<const N: usize>(
        &self,
        snapshot: usize,
        rows: &Range<usize>,
        values: impl Fn(f64, f64) -> [f64; N],
    ) -> Result<Vec<[f64; N]>> {
        let mut means = Vec::new();
        self.read(snapshot, rows, |_, [rho, v_r, _]| {
            for (rho, v_r) in rho.outer_iter().zip(v_r.outer_iter()) {
                let cells = rho.iter().zip(&v_r).map(|(rho, v_r)| values(*rho, *v_r));
                let sums = cells.fold([0.0; N], |a, b| std::array::from_fn(|n| a[n] + b[n]));
                means.push(sums.map(|sum| sum / rho.len() as f64));
            }
        })?;
        Ok(means)
    }
}
