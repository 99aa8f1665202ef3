//! The catalogue of connected regions above a density contrast.

mod regions;
mod shape;
mod table;

use std::f64::consts::PI;

use ldi_model::units::KMS;
use ldi_model::{Config, Wind};

use regions::Region;
pub(crate) use table::table;

#[derive(Clone, Debug)]
pub(crate) struct Clump {
    /// The row nearest to its centre of mass.
    pub row: usize,
    pub size_rstar: f64,
    pub aspect_ratio: Option<f64>,
    centre_rstar: [f64; 3],
    extent_rstar: [f64; 3],
    cells: usize,
    volume_cm3: Option<f64>,
    rho_mean: f64,
    rho_peak: f64,
    velocity_kms: [f64; 3],
    wraps: bool,
    cut: bool,
}

/// The clumps of one snapshot, above a threshold density for each row.
pub(crate) fn find(config: &Config, wind: &Wind, thresholds: &[f64]) -> Vec<Clump> {
    let mut clumps = Vec::new();
    regions::for_each(
        config.grid.shape(),
        |cell| wind.rho[cell] > thresholds[cell[0]],
        |region| clumps.push(Clump::measure(config, wind, region)),
    );
    clumps
}

pub(crate) fn dimensions(config: &Config) -> usize {
    1 + usize::from(config.grid.n_y > 1) + usize::from(config.grid.n_z > 1)
}

impl Clump {
    pub fn mass_g(&self) -> Option<f64> {
        self.volume_cm3.map(|volume| volume * self.rho_mean)
    }

    pub fn is_whole(&self) -> bool {
        !self.wraps && !self.cut
    }

    fn measure(config: &Config, wind: &Wind, region: &Region) -> Self {
        let (shape, spacing) = (config.grid.shape(), config.grid.spacing_rstar);
        let (mut mass, mut rho_peak) = (0.0, 0.0f64);
        let (mut moment, mut momentum) = ([0.0; 3], [0.0; 3]);
        let (mut low, mut high) = ([isize::MAX; 3], [isize::MIN; 3]);
        for &place in &region.places {
            let cell = regions::cell_at(place, shape);
            let rho = wind.rho[cell];
            mass += rho;
            rho_peak = rho_peak.max(rho);
            for (axis, velocity) in [&wind.v_r, &wind.v_y, &wind.v_z].into_iter().enumerate() {
                moment[axis] += rho * place[axis] as f64;
                momentum[axis] += rho * velocity[cell];
                low[axis] = low[axis].min(place[axis]);
                high[axis] = high[axis].max(place[axis]);
            }
        }
        let centre = moment.map(|moment| moment / mass);
        let lateral =
            |axis: usize| ((centre[axis] + 0.5).rem_euclid(shape[axis] as f64) - 0.5) * spacing;
        let extent = |axis: usize| (high[axis].abs_diff(low[axis]) + 1).min(shape[axis]);

        let cells = region.places.len();
        let dimensions = dimensions(config);
        let size = match dimensions {
            1 => cells as f64,
            2 => (4.0 / PI * cells as f64).sqrt(),
            _ => (6.0 / PI * cells as f64).cbrt(),
        };
        Self {
            row: (centre[0].round() as usize).min(shape[0] - 1),
            size_rstar: size * spacing,
            aspect_ratio: (dimensions > 1 && !region.wraps)
                .then(|| shape::aspect_ratio(&region.places, dimensions)),
            centre_rstar: [config.grid.r_rstar(0) + centre[0] * spacing, lateral(1), lateral(2)],
            extent_rstar: [0, 1, 2].map(|axis| extent(axis) as f64 * spacing),
            cells,
            // In 3D this sphere has exactly the volume of the cells.
            volume_cm3: (dimensions > 1).then(|| PI / 6.0 * (size * config.spacing()).powi(3)),
            rho_mean: mass / cells as f64,
            rho_peak,
            velocity_kms: momentum.map(|momentum| momentum / mass / KMS),
            wraps: region.wraps,
            cut: low[0] == 0 || high[0] as usize == shape[0] - 1,
        }
    }
}
