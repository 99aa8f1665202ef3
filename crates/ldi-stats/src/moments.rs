//! Weighted means and variances that can be merged, and those of one row of cells.

use std::f64::consts::PI;

use ldi_model::Wind;
use ndarray::{ArrayView2, Axis, Zip};

use crate::selection::Selection;

/// A wind counts as clumped above this clumping factor.
pub(crate) const ONSET_CLUMPING: f64 = 1.1;

/// A weighted mean and variance. It stores squared deviations, since ⟨x²⟩ − ⟨x⟩² cancels to noise in a
/// smooth wind.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moments {
    weight: f64,
    pub mean: f64,
    squared_deviations: f64,
}

impl Moments {
    /// The moments of cells that share `weight` equally.
    pub fn of(cells: ArrayView2<f64>, weight: f64) -> Self {
        let count = cells.len() as f64;
        let mean = cells.sum() / count;
        let variance = cells.fold(0.0, |sum, cell| sum + (cell - mean).powi(2)) / count;
        Self { weight, mean, squared_deviations: weight * variance }
    }

    pub fn single(value: f64, weight: f64) -> Self {
        Self { weight, mean: value, squared_deviations: 0.0 }
    }

    /// From ⟨x⟩ and ⟨x²⟩, whose rounding can make a vanishing variance negative.
    pub fn from_means(mean: f64, mean_square: f64, weight: f64) -> Self {
        Self { weight, mean, squared_deviations: weight * (mean_square - mean * mean).max(0.0) }
    }

    /// The pairwise update of Chan, Golub and LeVeque.
    pub fn merge(&mut self, other: &Self) {
        if other.weight == 0.0 {
            return;
        }
        let share = other.weight / (self.weight + other.weight);
        let step = other.mean - self.mean;
        self.squared_deviations += other.squared_deviations + step * step * self.weight * share;
        self.mean += step * share;
        self.weight += other.weight;
    }

    pub fn is_empty(&self) -> bool {
        self.weight == 0.0
    }

    pub fn variance(&self) -> f64 {
        self.squared_deviations / self.weight
    }

    pub fn deviation(&self) -> f64 {
        self.variance().sqrt()
    }

    /// The same values with their weight multiplied by `factor`.
    pub fn weighted(self, factor: f64) -> Self {
        let (weight, squared_deviations) = (factor * self.weight, factor * self.squared_deviations);
        Self { weight, squared_deviations, ..self }
    }

    /// ⟨x²⟩/⟨x⟩².
    pub fn clumping(&self) -> f64 {
        1.0 + (self.deviation() / self.mean).powi(2)
    }
}

/// The moments at one radius, over the lateral directions and time, in cgs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RowMoments {
    pub rho: Moments,
    pub v_r: Moments,
    pub v_y: Moments,
    pub v_z: Moments,
    /// Of ρv_r.
    pub flux: Moments,
    /// Of v_r, weighted by mass. Only snapshots give it.
    pub v_r_by_mass: Moments,
    /// Of the lateral variance of ρ at one instant. Only snapshots give it.
    pub lateral_variance: Moments,
    /// Of that variance over the squared lateral mean.
    pub relative_lateral_variance: Moments,
}

impl RowMoments {
    /// One entry for each row of a snapshot.
    pub fn of(wind: &Wind, weight: f64) -> Vec<Self> {
        let row_moments = |row| {
            let [rho, v_r, v_y, v_z] = [&wind.rho, &wind.v_r, &wind.v_y, &wind.v_z]
                .map(|field| field.index_axis(Axis(0), row));
            let flux = Zip::from(rho).and(v_r).fold(0.0, |sum, rho, v_r| sum + rho * v_r);
            let density = Moments::of(rho, weight);
            let contrast = density.deviation() / density.mean;
            let (cells, flux) = (rho.len() as f64, flux / rho.len() as f64);
            let speed = flux / density.mean;
            let squares = Zip::from(rho)
                .and(v_r)
                .fold(0.0, |sum, rho, v_r| sum + rho * (v_r - speed).powi(2));
            Self {
                rho: density,
                v_r: Moments::of(v_r, weight),
                v_y: Moments::of(v_y, weight),
                v_z: Moments::of(v_z, weight),
                flux: Moments::single(flux, weight),
                v_r_by_mass: Moments {
                    weight: weight * density.mean,
                    mean: speed,
                    squared_deviations: weight * squares / cells,
                },
                lateral_variance: Moments::single(density.variance(), weight),
                relative_lateral_variance: Moments::single(contrast * contrast, weight),
            }
        };
        (0..wind.rho.len_of(Axis(0))).map(row_moments).collect()
    }

    pub fn merge_rows(ours: &mut [Self], theirs: &[Self]) {
        for (ours, theirs) in ours.iter_mut().zip(theirs) {
            ours.rho.merge(&theirs.rho);
            ours.v_r.merge(&theirs.v_r);
            ours.v_y.merge(&theirs.v_y);
            ours.v_z.merge(&theirs.v_z);
            ours.flux.merge(&theirs.flux);
            ours.v_r_by_mass.merge(&theirs.v_r_by_mass);
            ours.lateral_variance.merge(&theirs.lateral_variance);
            ours.relative_lateral_variance.merge(&theirs.relative_lateral_variance);
        }
    }
}

/// Ṁ = 4πr²⟨ρv_r⟩ through one row, in g/s.
pub(crate) fn mass_loss_rate(selection: &Selection, rows: &[RowMoments], row: usize) -> f64 {
    let radius = selection.mesh.r_rstar(row) * selection.config.star.radius();
    4.0 * PI * radius.powi(2) * rows[row].flux.mean
}

/// Ṁ averaged over the outer half of the grid, in g/s.
pub(crate) fn volume_mass_loss_rate(selection: &Selection, rows: &[RowMoments]) -> f64 {
    selection.mesh.geometry.outer_half_mean(|row| mass_loss_rate(selection, rows, row))
}

/// The relative rms of Ṁ from row to row in the outer half. It vanishes in a steady flow.
pub(crate) fn mass_loss_scatter(selection: &Selection, rows: &[RowMoments]) -> f64 {
    let mean = volume_mass_loss_rate(selection, rows);
    let excess = |row| mass_loss_rate(selection, rows, row) / mean - 1.0;
    selection.mesh.geometry.outer_half_mean(|row| excess(row).powi(2)).sqrt()
}

pub(crate) fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}
