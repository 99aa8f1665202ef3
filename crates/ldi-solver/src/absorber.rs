//! Damps oscillations of the subsonic layer, which would otherwise ring at the cut-off period P_c.
//!
//! In the lowest five scale heights the absorber adds the acceleration −w (v_r − v̄)/τ. The weight w
//! falls linearly from 1 at the surface to 0, and v̄ is each cell's running mean of v_r. The
//! acceleration vanishes in a steady flow, so it moves no steady solution. The design is ours.

use std::ops::Range;

use ldi_hydro::Hydro;
use ldi_model::{Config, Exchange};
use ndarray::{Array3, s};

use crate::units::Units;

/// The damping time τ, and the time constant of the running mean, in cut-off periods.
const DAMPING_TIME: f64 = 0.1;
const MEMORY: f64 = 1.35;

pub(crate) struct Absorber {
    /// The rows of the layer that this rank holds.
    rows: Range<usize>,
    /// w/τ for each row of the whole layer, in 1/s.
    rates: Vec<f64>,
    memory_s: f64,
    /// v̄ in cm/s, in the whole layer; zero in other ranks' rows.
    mean: Array3<f64>,
}

impl Absorber {
    pub fn new(config: &Config, units: &Units, own: Range<usize>) -> Option<Self> {
        let (top, period) = (config.absorber_top_rstar(), config.star.cutoff_period());
        let radii = &units.geometry.radii()[units.geometry.rows_between(1.0, top)];
        let rate = |r: &f64| (top - r) / (top - 1.0) / (DAMPING_TIME * period);
        let [_, n_y, n_z] = config.grid.shape();
        (config.boundary.absorber && !radii.is_empty()).then(|| Self {
            rows: own.start.min(radii.len())..own.end.min(radii.len()),
            rates: radii.iter().map(rate).collect(),
            memory_s: MEMORY * period,
            mean: Array3::zeros([radii.len(), n_y, n_z]),
        })
    }

    /// Sets v̄ to the v_r that has just been loaded into these rows, as if that gas were steady.
    pub fn start_from(&mut self, hydro: &Hydro, units: &Units, loaded: Range<usize>) {
        for row in loaded.start.max(self.rows.start)..loaded.end.min(self.rows.end) {
            let velocity = &hydro.state().velocity[0][hydro.slab().cells(row..row + 1)];
            let pairs = self.mean.slice_mut(s![row, .., ..]).into_iter().zip(velocity);
            pairs.for_each(|(mean, &v)| *mean = f64::from(v) * units.speed);
        }
    }

    /// Adds the damping to Γ for a step of `dt_s`, and brings v̄ up to date.
    pub fn damp(&mut self, hydro: &mut Hydro, units: &Units, dt_s: f64) {
        let (first, row_len) = (hydro.slab().rows.start, hydro.slab().row_len());
        let (_, [velocity, ..], [gamma, ..]) = hydro.split();
        let forgetting = -(-dt_s / self.memory_s).exp_m1();
        let mean = self.mean.as_slice_mut().expect("it is made in standard layout");
        for row in self.rows.clone() {
            // A coarse grid's step may be longer than τ, and must not overshoot.
            let strength = self.rates[row].min(dt_s.recip()) / units.gravity[row];
            let cells = (row - first) * row_len..(row + 1 - first) * row_len;
            let gas = velocity[cells.clone()].iter().zip(&mut gamma[cells]);
            for (mean, (&v, gamma)) in mean[row * row_len..].iter_mut().zip(gas) {
                let excess = f64::from(v) * units.speed - *mean;
                *gamma -= (strength * excess) as f32;
                *mean += forgetting * excess;
            }
        }
    }

    /// v̄ in the whole layer, gathered from all ranks. Collective.
    pub fn mean(&self, exchange: &dyn Exchange) -> Array3<f64> {
        let mut mean = self.mean.clone();
        exchange.sum(mean.as_slice_mut().expect("it is made in standard layout"));
        mean
    }

    pub fn set_mean(&mut self, mean: &Array3<f64>) {
        assert_eq!(mean.dim(), self.mean.dim(), "the mean is not of this absorber's layer");
        let own = s![self.rows.clone(), .., ..];
        self.mean.slice_mut(own).assign(&mean.slice(own));
    }
}
