//! The autocorrelation over radial and lateral lags together, summed as cross spectra along y.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::fluctuations::Fluctuations;
use super::gaussian::FITTED_LAGS_RSTAR;
use crate::mesh::Mesh;
use crate::table::{Column, StatisticsTable};

pub(crate) struct CorrelationMap {
    forward: Arc<dyn Fft<f64>>,
    /// The cross spectrum and its weight, for each radial lag from 0 on.
    spectra: Vec<(Vec<Complex64>, f64)>,
}

impl CorrelationMap {
    pub fn new(mesh: &Mesh) -> Self {
        let lags = mesh.cells_in(FITTED_LAGS_RSTAR).min(mesh.places[mesh.rows() - 1] as usize) + 1;
        Self {
            forward: FftPlanner::new().plan_fft_forward(mesh.shape[1]),
            spectra: vec![(vec![Complex64::ZERO; mesh.shape[1]], 0.0); lags],
        }
    }

    pub fn add(&mut self, mesh: &Mesh, field: &Fluctuations, band: Range<usize>, weight: f64) {
        let n_y = mesh.shape[1];
        // By row, for the rows that the lags still reach.
        let mut transforms: BTreeMap<usize, Vec<Complex64>> = BTreeMap::new();
        for row in band.filter(|&row| field.row(row).is_some()) {
            let lags: Vec<_> = field.inward(mesh, row).take(self.spectra.len()).collect();
            let innermost = lags[lags.len() - 1].row;
            transforms = transforms.split_off(&innermost);
            for inner in innermost..=row {
                transforms.entry(inner).or_insert_with(|| self.transform(field, inner));
            }
            let weight = weight * mesh.widths[row];
            for (at, (spectrum, total)) in lags.into_iter().zip(&mut self.spectra) {
                for (inner, share) in at.shares() {
                    let lines = transforms[&row].chunks(n_y).zip(transforms[&inner].chunks(n_y));
                    for (outer, inner) in lines {
                        for ((sum, outer), inner) in spectrum.iter_mut().zip(outer).zip(inner) {
                            *sum += outer * inner.conj() * (share * weight);
                        }
                    }
                }
                *total += weight;
            }
        }
    }

    /// The transforms of a row's lines along y, one after the other.
    fn transform(&self, field: &Fluctuations, row: usize) -> Vec<Complex64> {
        let plane = field.plane(row).expect("lags end at the first smooth row");
        let mut lines: Vec<Complex64> = plane.t().iter().map(Complex64::from).collect();
        self.forward.process(&mut lines);
        lines
    }

    pub fn table(mut self, mesh: &Mesh) -> StatisticsTable {
        let [_, n_y, n_z] = mesh.shape;
        let inverse = FftPlanner::new().plan_fft_inverse(n_y);
        self.spectra.iter_mut().for_each(|(spectrum, _)| inverse.process(spectrum));
        let cells_and_modes = (n_y * n_z * n_y) as f64;
        // Swapping the two cells of a pair reverses both lags.
        let correlation = |(lag_r, lag_y): (isize, isize)| {
            let (products, weight) = &self.spectra[lag_r.unsigned_abs()];
            let shift = if lag_r < 0 { -lag_y } else { lag_y }.rem_euclid(n_y as isize);
            (*weight > 0.0).then(|| products[shift as usize].re / (weight * cells_and_modes))
        };
        let reach_r = self.spectra.len() as isize - 1;
        let reach_y = mesh.cells_in(FITTED_LAGS_RSTAR).min(n_y / 2) as isize;
        let lags = || (-reach_r..=reach_r).flat_map(|r| (-reach_y..=reach_y).map(move |y| (r, y)));
        let rstar = |cells: isize| cells as f64 * mesh.spacing_rstar;
        let columns = vec![
            Column::new("lag_r_rstar", "R*", "radial lag", lags().map(|lag| rstar(lag.0))),
            Column::new("lag_y_rstar", "R*", "lateral lag", lags().map(|lag| rstar(lag.1))),
            Column::new("correlation", "1", "density autocorrelation", lags().map(correlation)),
        ];
        StatisticsTable { name: "correlation_2d", columns }
    }
}
