//! The two components of an atmosphere code's clumped wind: gas above and below the mean density ρ̄.

use ndarray::Axis;

use super::snapshot::Snapshot;
use crate::moments::Moments;
use crate::sums::RegionSums;

pub(crate) fn add(snapshot: &Snapshot, sums: &mut [RegionSums]) {
    let Some(rho_bar) = snapshot.rho_bar else { return };
    interclump_density(snapshot, rho_bar, sums);
    velocity_spans(snapshot, rho_bar, sums);
}

/// The mean of ρ/ρ̄ over the cells with ρ ≤ ρ̄.
fn interclump_density(snapshot: &Snapshot, rho_bar: &[f64], sums: &mut [RegionSums]) {
    for (row, plane) in snapshot.wind.rho.outer_iter().enumerate() {
        let thin = plane.iter().filter(|&&rho| rho <= rho_bar[row]);
        let (cells, sum) = thin.fold((0.0, 0.0), |(cells, sum), rho| (cells + 1.0, sum + rho));
        let thin = Moments::single(sum / (cells * rho_bar[row]), cells * snapshot.row_weight(row));
        for region in snapshot.selection.regions_at(row) {
            sums[region].interclump_density.merge(&thin);
        }
    }
}

/// On a radial line, each unbroken run of cells with ρ > ρ̄ spans √12 times the mass-weighted
/// deviation of its v_r, as a uniform spread would. It counts in the region of its centre of mass.
fn velocity_spans(snapshot: &Snapshot, rho_bar: &[f64], sums: &mut [RegionSums]) {
    let (selection, wind) = (snapshot.selection, snapshot.wind);
    let mesh = &selection.mesh;
    let mut spans = vec![0.0; sums.len()];
    for (rho, v_r) in wind.rho.lanes(Axis(0)).into_iter().zip(wind.v_r.lanes(Axis(0))) {
        let (mut speed, mut radius) = (Moments::default(), Moments::default());
        for row in 0..=mesh.rows() {
            if rho_bar.get(row).is_some_and(|&mean| rho[row] > mean) {
                let mass = rho[row] * mesh.widths[row] * mesh.r_rstar(row).powi(2);
                speed.merge(&Moments::single(v_r[row], mass));
                radius.merge(&Moments::single(mesh.r_rstar(row), mass));
            } else if !speed.is_empty() {
                let span = (12.0 * speed.variance()).sqrt();
                let centre = mesh.geometry.nearest_row(radius.mean);
                selection.regions_at(centre).for_each(|region| spans[region] += span);
                (speed, radius) = Default::default();
            }
        }
    }
    let lines = (mesh.shape[1] * mesh.shape[2]) as f64;
    for (sums, span) in sums.iter_mut().zip(spans) {
        sums.velocity_span.merge(&Moments::single(span / lines, snapshot.weight));
    }
}
