//! The snapshots of a time window, all in memory at once, since one ray passes through hundreds.

use ldi_model::{Config, Heat, Wind};
use ndarray::Axis;

use super::hot::HotGas;
use crate::error::Refusal;

/// The fraction of `sphere.memory_gb` that the snapshots may fill. The rest is working memory.
const MEMORY_SHARE: f64 = 0.9;
/// The window is cut into this many blocks of time, or into its snapshots if they are fewer.
const BLOCKS: f64 = 4.0;

/// Weighted sums by row: of the lateral means of ρ, ρ² and ρv_r, and of the X-rays in erg/s.
#[derive(Clone)]
pub(crate) struct RowSums {
    pub rho: Vec<f64>,
    pub rho_squared: Vec<f64>,
    pub mass_flux: Vec<f64>,
    pub xrays: Vec<f64>,
}

impl RowSums {
    fn zeros(rows: usize) -> Self {
        let [rho, rho_squared, mass_flux, xrays] = [(); 4].map(|()| vec![0.0; rows]);
        Self { rho, rho_squared, mass_flux, xrays }
    }
}

/// Means by row over every time step, where the run has stored the time integrals for them.
#[derive(Default)]
pub struct ExactMeans {
    /// The mean wind's v̄.
    pub speeds: Option<Vec<f64>>,
    /// The X-ray luminosity of each row, in erg/s.
    pub xrays: Option<Vec<f64>>,
}

/// A part of the time window, for the jackknife.
pub(crate) struct Block {
    /// The cumulative snapshot weights at the block's start and end.
    pub picks: [f64; 2],
    slot: usize,
    sums: RowSums,
    /// The exact means of the window without this block.
    exact_without: ExactMeans,
}

impl Block {
    /// The block's share of the window's weight.
    pub fn share(&self) -> f64 {
        self.picks[1] - self.picks[0]
    }
}

pub struct Snapshots {
    pub(super) shape: [usize; 3],
    /// The number of values per cell: ρ, v_r, v_y, in 3D v_z, and with hot gas the cold ρ and the
    /// X-rays.
    pub(super) fields: usize,
    /// Each snapshot, indexed as (z, y, r, field), because a ray moves mostly along r.
    pub(super) cells: Vec<Vec<f32>>,
    pub(crate) times_s: Vec<f64>,
    /// The sum of the weights up to and including each snapshot.
    pub(super) running_weights: Vec<f64>,
    pub(crate) blocks: Vec<Block>,
    /// ⟨v_y⟩ by row, once the weights sum to 1.
    pub(super) v_y: Vec<f64>,
    exact: ExactMeans,
    /// Present only in a run with `gas.energy`.
    pub(crate) hot: Option<HotGas>,
}

impl Snapshots {
    pub fn new(config: &Config) -> Self {
        let shape = config.grid.shape();
        Self {
            shape,
            fields: if shape[2] > 1 { 4 } else { 3 } + if config.gas.energy { 2 } else { 0 },
            cells: Vec::new(),
            times_s: Vec::new(),
            running_weights: Vec::new(),
            blocks: Vec::new(),
            v_y: vec![0.0; shape[0]],
            exact: ExactMeans::default(),
            hot: config.gas.energy.then(|| HotGas::new(config)),
        }
    }

    /// The memory that each snapshot takes.
    pub fn bytes_each(&self) -> u64 {
        (self.shape.iter().product::<usize>() * self.fields * size_of::<f32>()) as u64
    }

    /// The least k for which every k-th of `count` snapshots fits into `memory_gb`.
    pub fn stride(&self, count: usize, memory_gb: f64) -> Result<usize, Refusal> {
        let needed_gb = self.bytes_each() as f64 / (MEMORY_SHARE * 1e9);
        match (memory_gb / needed_gb) as usize {
            0 => Err(Refusal::NoRoom { needed_gb, allowed_gb: memory_gb }),
            room => Ok(count.div_ceil(room).max(1)),
        }
    }

    /// Adds a snapshot. Call this in order of time, with weights that sum to 1.
    ///
    /// # Panics
    /// If the wind is not on the configuration's grid.
    pub fn add(&mut self, wind: &Wind, time_s: f64, weight: f64) {
        self.add_hot(wind, None, time_s, weight);
    }

    /// Like `add`, with the temperatures of a run that has them. If `heat` is `None`, the gas is cold.
    pub fn add_hot(&mut self, wind: &Wind, heat: Option<&Heat>, time_s: f64, weight: f64) {
        assert_eq!(wind.rho.shape(), self.shape);
        let [n_r, n_y, n_z] = self.shape;
        let mut cells = vec![0.0; n_r * n_y * n_z * self.fields];
        let fields = [&wind.rho, &wind.v_r, &wind.v_y, &wind.v_z];
        for (field, values) in fields.iter().take(if n_z > 1 { 4 } else { 3 }).enumerate() {
            let places = cells.iter_mut().skip(field).step_by(self.fields);
            places.zip(values.t()).for_each(|(place, &value)| *place = value as f32);
        }
        self.times_s.push(time_s);
        let before = self.running_weights.last().copied().unwrap_or(0.0);
        self.running_weights.push(before + weight);

        let slot = (BLOCKS * (before + 0.5 * weight)).min(BLOCKS - 1.0) as usize;
        if self.blocks.last().is_none_or(|last| last.slot != slot && last.share() * weight > 0.0) {
            let (sums, exact_without) = (RowSums::zeros(n_r), ExactMeans::default());
            self.blocks.push(Block { picks: [before; 2], slot, sums, exact_without });
        }
        let Block { picks, sums, .. } = self.blocks.last_mut().expect("one was just made");
        picks[1] = before + weight;

        let share = weight / (n_y * n_z) as f64;
        if let Some(hot) = &self.hot {
            let places = cells.chunks_mut(self.fields).zip(wind.rho.t().into_iter().copied());
            for ((cell, rho), (z, y, r)) in places.zip(ndarray::indices((n_z, n_y, n_r))) {
                let [cold, emission] =
                    heat.map_or([rho, 0.0], |heat| hot.parts(rho, heat, [r, y, z]));
                cell[self.fields - 2..].copy_from_slice(&[cold as f32, emission as f32]);
                sums.xrays[r] += share * emission * hot.volumes[r];
            }
        }
        self.cells.push(cells);
        for row in 0..n_r {
            let [rho, v_r, v_y, _] = fields.map(|field| field.index_axis(Axis(0), row));
            for ((rho, v_r), v_y) in rho.iter().zip(v_r).zip(v_y) {
                sums.rho[row] += share * rho;
                sums.rho_squared[row] += share * rho * rho;
                sums.mass_flux[row] += share * rho * v_r;
                self.v_y[row] += share * v_y;
            }
        }
    }

    /// Stores the means over every time step. Call this after the last snapshot. `without([a, b])`
    /// must give the means of the window, leaving out the time between the fractions a and b of its
    /// length.
    pub fn set_exact_means(&mut self, without: impl Fn([f64; 2]) -> ExactMeans) {
        self.exact = without([0.0; 2]);
        self.blocks.iter_mut().for_each(|block| block.exact_without = without(block.picks));
    }

    pub(crate) fn exact_means(&self, without: Option<usize>) -> &ExactMeans {
        without.map_or(&self.exact, |block| &self.blocks[block].exact_without)
    }

    /// The means over the window, or over all of it but one block.
    pub(crate) fn means(&self, without: Option<usize>) -> RowSums {
        let mut means = RowSums::zeros(self.shape[0]);
        let left = 1.0 - without.map_or(0.0, |block| self.blocks[block].share());
        let others = self.blocks.iter().enumerate().filter(|&(index, _)| Some(index) != without);
        for (_, Block { sums, .. }) in others {
            for row in 0..self.shape[0] {
                means.rho[row] += sums.rho[row] / left;
                means.rho_squared[row] += sums.rho_squared[row] / left;
                means.mass_flux[row] += sums.mass_flux[row] / left;
                means.xrays[row] += sums.xrays[row] / left;
            }
        }
        means
    }

    /// The mean of ⟨v_y⟩ over the rows, in cm/s. In a single row, eddies can pass for rotation.
    pub(crate) fn rotation(&self) -> f64 {
        self.v_y.iter().sum::<f64>() / self.v_y.len() as f64
    }

    /// Maps a random number from 0 to 1 to a snapshot's index, with a probability equal to its weight.
    pub(super) fn pick(&self, number: f64) -> usize {
        self.running_weights.partition_point(|&sum| sum <= number).min(self.cells.len() - 1)
    }

    /// The snapshot nearest to the time `delay_s` after this one's, wrapped into the window.
    pub(super) fn after(&self, snapshot: usize, delay_s: f64) -> usize {
        let times = &self.times_s;
        let span = times[times.len() - 1] - times[0];
        if delay_s == 0.0 || span == 0.0 {
            return snapshot;
        }
        let time = times[0] + (times[snapshot] - times[0] + delay_s) % span;
        let next = times.partition_point(|&other| other < time).clamp(1, times.len() - 1);
        if time - times[next - 1] < times[next] - time { next - 1 } else { next }
    }
}
