//! How the mass is spread over contrasts, radial columns and clumps.

use ndarray::{Array2, Axis};

use super::snapshot::Snapshot;
use crate::clumps::{self, Clump};
use crate::distribution::Distribution;
use crate::moments::Moments;
use crate::sums::RegionSums;

/// Adds the snapshot's density distributions, columns and clumps to the sums, and returns the clumps.
pub(crate) fn add(snapshot: &Snapshot, sums: &mut [RegionSums]) -> Vec<Clump> {
    distributions(snapshot, sums);
    columns(snapshot, sums);
    clump_means(snapshot, sums)
}

fn distributions(snapshot: &Snapshot, sums: &mut [RegionSums]) {
    let selection = snapshot.selection;
    for (row, plane) in snapshot.wind.rho.outer_iter().enumerate() {
        let contrasts = || plane.iter().map(|rho| rho / snapshot.rho_mean[row]);
        let distribution = Distribution::of(contrasts());
        let clumped = contrasts().filter(|&contrast| contrast > selection.contrast).sum();
        let (mass, weight) = (contrasts().sum(), snapshot.row_weight(row));
        for region in selection.regions_at(row) {
            sums[region].distribution.add(&distribution, weight);
            sums[region].clumped_mass.merge(&Moments::single(clumped, weight));
            sums[region].mass.merge(&Moments::single(mass, weight));
        }
    }
}

/// The mean of ρ/⟨ρ⟩ along each radial line through a region.
fn columns(snapshot: &Snapshot, sums: &mut [RegionSums]) {
    let (mesh, regions) = (&snapshot.selection.mesh, &snapshot.selection.regions);
    for (rows, sums) in regions.iter().zip(sums).filter(|(rows, _)| !rows.is_empty()) {
        let depth = mesh.depth(rows.clone());
        let mut columns = Array2::zeros((mesh.shape[1], mesh.shape[2]));
        for row in rows.clone() {
            let scale = mesh.widths[row] / (depth * snapshot.rho_mean[row]);
            columns.scaled_add(scale, &snapshot.wind.rho.index_axis(Axis(0), row));
        }
        let moments = Moments::of(columns.view(), snapshot.weight);
        sums.column.merge(&moments);
        sums.column_lateral_variance.merge(&Moments::single(moments.variance(), snapshot.weight));
    }
}

/// Returns all clumps, and adds the whole ones to the region of their centre.
fn clump_means(snapshot: &Snapshot, sums: &mut [RegionSums]) -> Vec<Clump> {
    let selection = snapshot.selection;
    let thresholds: Vec<_> = snapshot.rho_mean.iter().map(|rho| selection.contrast * rho).collect();
    let clumps = clumps::find(selection, snapshot.wind, &thresholds);
    for clump in clumps.iter().filter(|clump| clump.is_whole()) {
        for region in selection.regions_at(clump.row) {
            let sums = &mut sums[region];
            for (sum, value) in [
                (&mut sums.clump_size_rstar, Some(clump.size_rstar)),
                (&mut sums.clump_mass_g, clump.mass_g()),
                (&mut sums.clump_aspect_ratio, clump.aspect_ratio),
            ] {
                value.inspect(|&value| sum.merge(&Moments::single(value, snapshot.weight)));
            }
        }
    }
    clumps
}
