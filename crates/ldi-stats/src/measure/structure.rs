//! The correlations and the spectrum of the density.

use rayon::prelude::*;

use super::snapshot::Snapshot;
use crate::correlation::{CorrelationMap, Fluctuations};
use crate::mean_curve::MeanCurve;
use crate::selection::BAND;
use crate::spectrum::LateralTransform;
use crate::sums::RegionSums;

/// Fewer rows are not worth another thread.
const ROWS_PER_TASK: usize = 64;

pub(crate) fn add(snapshot: &Snapshot, sums: &mut [RegionSums], map: &mut CorrelationMap) {
    correlations(snapshot, sums, map);
    correlations_without_shells(snapshot, sums);
    spectra(snapshot, sums);
}

/// Adds the autocorrelations of ρ − ⟨ρ⟩.
fn correlations(snapshot: &Snapshot, sums: &mut [RegionSums], map: &mut CorrelationMap) {
    let field = Fluctuations::new(snapshot.wind.rho.view(), |row| {
        let rho = &snapshot.sampled_rows[row].rho;
        [rho.mean, rho.deviation(), rho.mean]
    });
    add_products(snapshot, &field, sums, |sums| &mut sums.correlations);
    let selection = snapshot.selection;
    map.add(&selection.mesh, &field, selection.regions[BAND].clone(), snapshot.weight);
}

/// Adds the autocorrelations of ρ minus its lateral mean at that instant.
fn correlations_without_shells(snapshot: &Snapshot, sums: &mut [RegionSums]) {
    let field = Fluctuations::new(snapshot.wind.rho.view(), |row| {
        let window = &snapshot.sampled_rows[row];
        [snapshot.own_rows[row].rho.mean, window.lateral_variance.mean.sqrt(), window.rho.mean]
    });
    add_products(snapshot, &field, sums, |sums| &mut sums.correlations_without_shells);
}

fn spectra(snapshot: &Snapshot, sums: &mut [RegionSums]) {
    let transform = LateralTransform::new(&snapshot.selection.mesh);
    for (row, plane) in snapshot.wind.rho.outer_iter().enumerate() {
        let variances = transform.variances(plane, snapshot.rho_mean[row]);
        for region in snapshot.selection.regions_at(row) {
            sums[region].spectrum.add(&variances, snapshot.row_weight(row));
        }
    }
}

fn add_products(
    snapshot: &Snapshot,
    field: &Fluctuations,
    sums: &mut [RegionSums],
    curves: fn(&mut RegionSums) -> &mut [MeanCurve; 3],
) {
    let selection = snapshot.selection;
    let rows = (0..selection.mesh.rows()).into_par_iter().with_min_len(ROWS_PER_TASK);
    let products: Vec<_> = rows.map(|row| field.products(&selection.mesh, row)).collect();
    // They are added in order, so that the sums do not depend on the threads.
    for (row, products) in products.into_iter().enumerate() {
        for region in selection.regions_at(row) {
            for (sum, curve) in curves(&mut sums[region]).iter_mut().zip(&products) {
                sum.add(curve, snapshot.row_weight(row));
            }
        }
    }
}
