//! The autocorrelation over radial and lateral lags together, summed as cross spectra along y.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use ldi_model::config::Grid;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::Fluctuations;
use super::width::FITTED_LAGS_RSTAR;
use crate::report::{Column, Table};
use crate::selection::cells_in;

pub(crate) struct CorrelationMap {
    forward: Arc<dyn Fft<f64>>,
    /// The cross spectrum and its weight, for each radial lag from 0 on.
    spectra: Vec<(Vec<Complex64>, f64)>,
}

impl CorrelationMap {
    pub fn new(grid: &Grid) -> Self {
        let lags = cells_in(grid, FITTED_LAGS_RSTAR).min(grid.n_r - 1) + 1;
        Self {
            forward: FftPlanner::new().plan_fft_forward(grid.n_y),
            spectra: vec![(vec![Complex64::ZERO; grid.n_y], 0.0); lags],
        }
    }

    pub fn add(&mut self, field: &Fluctuations, band: Range<usize>, weight: f64) {
        let lags = self.spectra.len();
        // The transforms of this row and those inward of it, as far as the first smooth one.
        let mut recent: VecDeque<Vec<Complex64>> = VecDeque::new();
        for row in band.start.saturating_sub(lags - 1)..band.end {
            let Some(plane) = field.plane(row) else {
                recent.clear();
                continue;
            };
            let mut lines: Vec<Complex64> = plane.t().iter().map(Complex64::from).collect();
            self.forward.process(&mut lines);
            recent.push_front(lines);
            recent.truncate(lags);
            if row < band.start {
                continue;
            }
            for (inner, (spectrum, total)) in recent.iter().zip(&mut self.spectra) {
                for (outer, inner) in recent[0].chunks(field.n_y).zip(inner.chunks(field.n_y)) {
                    for (sum, (outer, inner)) in spectrum.iter_mut().zip(outer.iter().zip(inner)) {
                        *sum += outer * inner.conj() * weight;
                    }
                }
                *total += weight;
            }
        }
    }

    pub fn table(mut self, grid: &Grid) -> Table {
        let inverse = FftPlanner::new().plan_fft_inverse(grid.n_y);
        self.spectra.iter_mut().for_each(|(spectrum, _)| inverse.process(spectrum));
        let cells_and_modes = (grid.n_y * grid.n_z * grid.n_y) as f64;
        // Swapping the two cells of a pair reverses both lags.
        let correlation = |(lag_r, lag_y): (isize, isize)| {
            let (products, weight) = &self.spectra[lag_r.unsigned_abs()];
            let shift = if lag_r < 0 { -lag_y } else { lag_y }.rem_euclid(grid.n_y as isize);
            (*weight > 0.0).then(|| products[shift as usize].re / (weight * cells_and_modes))
        };
        let reach_r = self.spectra.len() as isize - 1;
        let reach_y = cells_in(grid, FITTED_LAGS_RSTAR).min(grid.n_y / 2) as isize;
        let lags = || (-reach_r..=reach_r).flat_map(|r| (-reach_y..=reach_y).map(move |y| (r, y)));
        let rstar = |cells: isize| cells as f64 * grid.spacing_rstar;
        let columns = vec![
            Column::new("lag_r_rstar", "R*", "radial lag", lags().map(|lag| rstar(lag.0))),
            Column::new("lag_y_rstar", "R*", "lateral lag", lags().map(|lag| rstar(lag.1))),
            Column::new("correlation", "1", "density autocorrelation", lags().map(correlation)),
        ];
        Table { name: "correlation_2d", columns }
    }
}
