//! The correlations and the spectrum of the density.

use super::snapshot::Snapshot;
use crate::correlation::Fluctuations;
use crate::mean_curve::MeanCurve;
use crate::spectrum::LateralTransform;
use crate::sums::RegionSums;

/// Of ρ − ⟨ρ⟩, which is returned.
pub(crate) fn correlations(snapshot: &Snapshot, sums: &mut [RegionSums]) -> Fluctuations {
    let field = Fluctuations::new(snapshot.wind.rho.view(), |row| {
        let rho = &snapshot.sampled_rows[row].rho;
        [rho.mean, rho.deviation(), rho.mean]
    });
    add_products(snapshot, &field, sums, |sums| &mut sums.correlations);
    field
}

/// Of ρ minus its lateral mean at that instant.
pub(crate) fn correlations_without_shells(snapshot: &Snapshot, sums: &mut [RegionSums]) {
    let field = Fluctuations::new(snapshot.wind.rho.view(), |row| {
        let window = &snapshot.sampled_rows[row];
        [snapshot.own_rows[row].rho.mean, window.lateral_variance.mean.sqrt(), window.rho.mean]
    });
    add_products(snapshot, &field, sums, |sums| &mut sums.correlations_without_shells);
}

pub(crate) fn spectra(snapshot: &Snapshot, transform: &LateralTransform, sums: &mut [RegionSums]) {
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
    for row in 0..selection.mesh.rows() {
        let products = field.products(&selection.mesh, row);
        for region in selection.regions_at(row) {
            for (sum, curve) in curves(&mut sums[region]).iter_mut().zip(&products) {
                sum.add(curve, snapshot.row_weight(row));
            }
        }
    }
}
