//! The place, size and motion of one clump.

use std::f64::consts::PI;

use ldi_model::Wind;
use ldi_model::units::KMS;

use super::regions::{Region, cell_at};
use super::shape::aspect_ratio;
use crate::selection::Selection;

#[derive(Clone, Debug)]
pub(crate) struct Clump {
    /// The row nearest to its centre of mass.
    pub row: usize,
    pub size_rstar: f64,
    pub aspect_ratio: Option<f64>,
    pub(super) centre_rstar: [f64; 3],
    pub(super) extent_rstar: [f64; 3],
    pub(super) cells: usize,
    pub(super) volume_cm3: Option<f64>,
    pub(super) rho_mean: f64,
    pub(super) rho_peak: f64,
    pub(super) velocity_kms: [f64; 3],
    pub(super) wraps: bool,
    pub(super) cut: bool,
}

impl Clump {
    pub fn mass_g(&self) -> Option<f64> {
        self.volume_cm3.map(|volume| volume * self.rho_mean)
    }

    pub fn is_whole(&self) -> bool {
        !self.wraps && !self.cut
    }

    pub(super) fn measure(selection: &Selection, wind: &Wind, region: &Region) -> Self {
        let mesh = &selection.mesh;
        let (shape, spacing) = (mesh.shape, mesh.spacing_rstar);
        // Lengths and volumes are counted in lateral cells.
        let (mut volume, mut mass, mut rho_peak) = (0.0, 0.0, 0.0f64);
        let (mut moment, mut momentum) = ([0.0; 3], [0.0; 3]);
        let (mut low, mut high) = ([isize::MAX; 3], [isize::MIN; 3]);
        for &place in &region.places {
            let cell = cell_at(place, shape);
            let cell_mass = wind.rho[cell] * mesh.widths[cell[0]];
            let position = [mesh.places[cell[0]], place[1] as f64, place[2] as f64];
            volume += mesh.widths[cell[0]];
            mass += cell_mass;
            rho_peak = rho_peak.max(wind.rho[cell]);
            for (axis, velocity) in [&wind.v_r, &wind.v_y, &wind.v_z].into_iter().enumerate() {
                moment[axis] += cell_mass * position[axis];
                momentum[axis] += cell_mass * velocity[cell];
                low[axis] = low[axis].min(place[axis]);
                high[axis] = high[axis].max(place[axis]);
            }
        }
        let centre = moment.map(|moment| moment / mass);
        let r_rstar = mesh.r_rstar(0) + centre[0] * spacing;
        let lateral =
            |axis: usize| ((centre[axis] + 0.5).rem_euclid(shape[axis] as f64) - 0.5) * spacing;
        let extent = |axis: usize| match axis {
            0 => mesh.depth(low[0] as usize..high[0] as usize + 1),
            _ => (high[axis].abs_diff(low[axis]) + 1).min(shape[axis]) as f64,
        };
        let dimensions = mesh.dimensions();
        let size = match dimensions {
            1 => volume,
            2 => (4.0 / PI * volume).sqrt(),
            _ => (6.0 / PI * volume).cbrt(),
        };
        let size_cm = size * selection.config.spacing();
        Self {
            row: mesh.geometry.nearest_row(r_rstar),
            size_rstar: size * spacing,
            aspect_ratio: (dimensions > 1 && !region.wraps)
                .then(|| aspect_ratio(mesh, &region.places)),
            centre_rstar: [r_rstar, lateral(1), lateral(2)],
            extent_rstar: [0, 1, 2].map(|axis| extent(axis) * spacing),
            cells: region.places.len(),
            // In 3D this sphere has exactly the volume of the cells.
            volume_cm3: (dimensions > 1).then(|| PI / 6.0 * size_cm.powi(3)),
            rho_mean: mass / volume,
            rho_peak,
            velocity_kms: momentum.map(|momentum| momentum / mass / KMS),
            wraps: region.wraps,
            cut: low[0] == 0 || high[0] as usize == shape[0] - 1,
        }
    }
}
