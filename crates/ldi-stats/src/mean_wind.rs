//! The mean wind of a run, and the β law that continues it. Radii are in R*, all else is in cgs.

use std::f64::consts::PI;

use ldi_model::{BetaFit, Config};

use crate::mesh::{Mesh, SLACK};
use crate::moments::RowMoments;
use crate::value::Missing;

/// A line through fewer cells says more about their noise than about the wind.
const FEWEST_CELLS: usize = 8;
const STIRRED_FIT_FROM_RSTAR: f64 = 1.5;
const SHORTEST_GRID_FOR_LATE_FIT_RSTAR: f64 = 1.9;

/// Means over time and the lateral directions, ⟨·⟩, averaged once more over neighbouring rows, [·].
/// Raw means are noisy, and the noise would pass for clumping.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeanWind {
    /// The centres of the rows.
    pub radii: Vec<f64>,
    /// Δr: half the distance between a row's neighbours, or the distance to its only neighbour.
    pub widths: Vec<f64>,
    /// ρ̄ = \[ρr²\]/r².
    pub rho: Vec<f64>,
    /// v̄ = \[ρr²v\]/\[ρr²\].
    pub v: Vec<f64>,
    /// f_cl = \[ρ²r⁴\]/\[ρr²\]².
    pub clumping: Vec<f64>,
}

impl MeanWind {
    /// The `smoothing` of the clumping laws, and of the observables unless the user sets another.
    pub const DEFAULT_SMOOTHING: f64 = 0.1;

    /// From ⟨ρ⟩, ⟨ρ²⟩ and ⟨ρv_r⟩ at each of the increasing `radii`. Around r, [·] weighs a row by its
    /// Δr and by a triangle that reaches `smoothing`·(r − 1) to either side.
    ///
    /// # Panics
    /// If there are fewer than two rows, or the lengths differ.
    pub fn new(
        radii: &[f64],
        rho: &[f64],
        rho_squared: &[f64],
        mass_flux: &[f64],
        smoothing: f64,
    ) -> Self {
        let rows = radii.len();
        assert!(rows >= 2 && [rho, rho_squared, mass_flux].iter().all(|all| all.len() == rows));
        let width = |row: usize| {
            let (below, above) = (row.saturating_sub(1), (row + 1).min(rows - 1));
            (radii[above] - radii[below]) / (above - below) as f64
        };
        let widths = (0..rows).map(width).collect();
        let mut mean =
            Self { radii: radii.to_vec(), widths, rho: vec![], v: vec![], clumping: vec![] };
        for (row, &centre) in radii.iter().enumerate() {
            let reach = smoothing * (centre - 1.0);
            let first = radii.partition_point(|&r| r <= centre - reach).min(row);
            let end = radii.partition_point(|&r| r < centre + reach).max(row + 1);
            let [mut total, mut mass, mut flux, mut square] = [0.0; 4];
            for other in first..end {
                let r = radii[other];
                let distance = if other == row { 0.0 } else { (r - centre).abs() / reach };
                let weight = mean.widths[other] * (1.0 - distance);
                total += weight;
                mass += weight * rho[other] * r * r;
                flux += weight * mass_flux[other] * r * r;
                square += weight * rho_squared[other] * r.powi(4);
            }
            mean.rho.push(mass / (total * centre * centre));
            mean.v.push(flux / mass);
            mean.clumping.push(square * total / (mass * mass));
        }
        mean
    }

    /// `None` for a grid of one row.
    pub(crate) fn of_rows(mesh: &Mesh, rows: &[RowMoments], smoothing: f64) -> Option<Self> {
        let profile = |value: fn(&RowMoments) -> f64| rows.iter().map(value).collect::<Vec<_>>();
        (rows.len() > 1).then(|| {
            Self::new(
                mesh.geometry.radii(),
                &profile(|row| row.rho.mean),
                &profile(|row| row.rho.mean.powi(2) + row.rho.variance()),
                &profile(|row| row.flux.mean),
                smoothing,
            )
        })
    }

    /// Δr/r, the weight of a row in every fit.
    pub fn fit_weight(&self, row: usize) -> f64 {
        self.widths[row] / self.radii[row]
    }
}

/// The usual velocity law of hot-star winds, v = v∞ (1 − 1/r)^β with r in R*, and the mass-loss rate
/// that gives it a density.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BetaLaw {
    /// The exponent β.
    pub beta: f64,
    /// In cm/s.
    pub v_inf: f64,
    /// In g/s.
    pub mdot: f64,
    /// The weighted rms of ln v̄ about the law, over the fitted rows.
    pub rms: f64,
}

/// Why no β law describes a wind.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NoBetaLaw {
    /// The fit's range holds too few rows.
    #[error(
        "the grid ends at {edge:.4} R* and has {cells} cells from {from} R* on, but a β law is fitted to at least {FEWEST_CELLS}"
    )]
    FewCells {
        /// The number of rows in the range.
        cells: usize,
        /// The radius at which the range begins.
        from: f64,
        /// The radius of the last row.
        edge: f64,
    },
    /// v̄ is not positive somewhere in the fit's range.
    #[error("the mean flow is not outward at {radius:.4} R*, so no β law fits it")]
    NoOutflow {
        /// The outermost such radius.
        radius: f64,
    },
}

impl From<NoBetaLaw> for Missing {
    fn from(reason: NoBetaLaw) -> Self {
        match reason {
            NoBetaLaw::FewCells { .. } => Self::ShortGrid,
            NoBetaLaw::NoOutflow { .. } => Self::NoOutflow,
        }
    }
}

impl BetaLaw {
    /// Inside this radius the wind is still leaving the photosphere, and follows no β law.
    pub const DEFAULT_FIT_FROM_RSTAR: f64 = 1.2;

    /// Where a model's fit begins by default, in R*. A slow wind starts late above a stirred layer, so
    /// a fit from 1.2 R* would overestimate its v∞ by up to 40%.
    #[doc(hidden)]
    pub fn default_fit_from_rstar(config: &Config) -> f64 {
        let edge = config.grid.r_rstar(config.grid.shape()[0] - 1);
        match config.boundary.stirring && edge >= SHORTEST_GRID_FOR_LATE_FIT_RSTAR {
            true => STIRRED_FIT_FROM_RSTAR,
            false => Self::DEFAULT_FIT_FROM_RSTAR,
        }
    }

    /// The law that the statistics give for a model's mean wind, if its grid has one.
    pub(crate) fn of_model(config: &Config, mean: Option<&MeanWind>) -> Result<Self, Missing> {
        let from_rstar = Self::default_fit_from_rstar(config);
        Ok(Self::fit(mean.ok_or(Missing::ShortGrid)?, config.star.radius(), from_rstar)?)
    }

    /// Over the rows from `from_rstar` on, β is the slope of ln v̄ against ln(1 − 1/r), and Ṁ is the
    /// mean of 4π(rR*)²ρ̄v̄. v∞ makes the law meet v̄ in the last row. `star_radius` is in cm.
    pub fn fit(mean: &MeanWind, star_radius: f64, from_rstar: f64) -> Result<Self, NoBetaLaw> {
        Self::fit_with(mean, star_radius, from_rstar, None)
    }

    /// As [`fit`](Self::fit), but a `beta` that is given is kept, and then one row is enough.
    pub fn fit_with(
        mean: &MeanWind,
        star_radius: f64,
        from_rstar: f64,
        beta: Option<f64>,
    ) -> Result<Self, NoBetaLaw> {
        let MeanWind { radii, rho, v, .. } = mean;
        let last = radii.len() - 1;
        let rows = radii.partition_point(|&r| r < from_rstar - SLACK)..radii.len();
        if rows.len() < if beta.is_some() { 1 } else { FEWEST_CELLS } {
            let (cells, from, edge) = (rows.len(), from_rstar, radii[last]);
            return Err(NoBetaLaw::FewCells { cells, from, edge });
        }
        if let Some(row) = rows.clone().rfind(|&row| v[row].is_nan() || v[row] <= 0.0) {
            return Err(NoBetaLaw::NoOutflow { radius: radii[row] });
        }
        let total: f64 = rows.clone().map(|row| mean.fit_weight(row)).sum();
        let average = |value: &dyn Fn(usize) -> f64| {
            rows.clone().map(|row| mean.fit_weight(row) * value(row)).sum::<f64>() / total
        };
        // Both are counted from the last row, through which the law passes.
        let x = |row: usize| ((1.0 - 1.0 / radii[row]) / (1.0 - 1.0 / radii[last])).ln();
        let y = |row: usize| (v[row] / v[last]).ln();
        let points = rows.clone().map(|row| [radii[row], v[row], mean.fit_weight(row)]);
        let beta = beta.unwrap_or_else(|| BetaFit::least_squares(points).beta);
        Ok(Self {
            beta,
            v_inf: v[last] / (1.0 - 1.0 / radii[last]).powf(beta),
            mdot: average(&|row| 4.0 * PI * (radii[row] * star_radius).powi(2) * rho[row] * v[row]),
            rms: average(&|row| (y(row) - beta * x(row)).powi(2)).sqrt(),
        })
    }

    /// v at the radius `r_rstar`, in cm/s.
    pub fn speed(&self, r_rstar: f64) -> f64 {
        BetaFit { beta: self.beta, v_inf: self.v_inf }.speed(r_rstar)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STAR: f64 = 1e12;

    /// A steady wind of 1e20 g/s on cells that grow outward, with ⟨ρ²⟩ = 3⟨ρ⟩².
    fn steady(speed: impl Fn(f64) -> f64, smoothing: f64) -> MeanWind {
        let radii: Vec<f64> = (0..400).map(|row| 1.0 + 0.01 * 1.015f64.powi(row)).collect();
        let flux: Vec<f64> = radii.iter().map(|r| 1e20 / (4.0 * PI * (r * STAR).powi(2))).collect();
        let rho: Vec<f64> = radii.iter().zip(&flux).map(|(&r, f)| f / speed(r).abs()).collect();
        let squares: Vec<f64> = rho.iter().map(|rho| 3.0 * rho * rho).collect();
        let flux: Vec<f64> = radii.iter().zip(&rho).map(|(&r, rho)| rho * speed(r)).collect();
        MeanWind::new(&radii, &rho, &squares, &flux, smoothing)
    }

    #[test]
    fn a_beta_law_returns_its_own_parameters() {
        let mean = steady(|r| 2e8 * (1.0 - 1.0 / r).powf(0.8), 0.0);
        let law = BetaLaw::fit(&mean, STAR, 1.2).unwrap();
        for ratio in [law.beta / 0.8, law.v_inf / 2e8, law.mdot / 1e20, mean.clumping[77] / 3.0] {
            assert!((ratio - 1.0).abs() < 1e-12 && law.rms < 1e-12, "{law:?}");
        }
        let steeper = BetaLaw::fit_with(&mean, STAR, 1.2, Some(2.0)).unwrap();
        assert!((steeper.speed(mean.radii[399]) / mean.v[399] - 1.0).abs() < 1e-12);
    }

    #[test]
    fn smoothing_weighs_rows_by_width_and_distance() {
        // The triangle at 3 reaches 2: the weights are 0.75·0.125, 0.875·0.5, 0.75·1 and 0.5·0.75.
        let radii = [1.25, 2.0, 3.0, 3.5];
        let rho = [0.0, 1.0 / 4.0, 2.0 / 9.0, 4.0 / 12.25];
        let mean = MeanWind::new(&radii, &rho, &rho, &rho, 1.0);
        let expected = (0.4375 + 0.75 * 2.0 + 0.375 * 4.0) / 1.65625 / 9.0;
        assert!((mean.rho[2] - expected).abs() < 1e-15);
    }

    #[test]
    fn a_short_grid_and_an_inflow_are_refused() {
        let mean = steady(|r| if (2.0..2.1).contains(&r) { -1e7 } else { 1e8 }, 0.0);
        assert!(matches!(BetaLaw::fit(&mean, STAR, 1.2), Err(NoBetaLaw::NoOutflow { .. })));
        let seven = BetaLaw::fit(&mean, STAR, mean.radii[393]);
        assert!(matches!(seven, Err(NoBetaLaw::FewCells { cells: 7, .. })));
        assert!(BetaLaw::fit(&mean, STAR, mean.radii[392]).unwrap().beta.abs() < 1e-9);
    }
}
