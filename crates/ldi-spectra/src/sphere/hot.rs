//! Splits a cell of a run with an energy equation into its hot, X-ray emitting gas and its cold gas.
//! The two-phase model and its emissivities are those of `docs/hot-gas.md`.

use ldi_model::{Config, Heat, Plasma};

pub(crate) struct HotGas {
    plasma: Plasma,
    /// The volume of each radial row's spherical shell, in cm³.
    pub volumes: Vec<f64>,
}

impl HotGas {
    pub(super) fn new(config: &Config) -> Self {
        let (geometry, radius) = (config.grid.geometry(), config.star.radius());
        let volume =
            |(r, width): (&f64, &f64)| 4.0 * std::f64::consts::PI * r * r * width * radius.powi(3);
        let volumes = geometry.radii().iter().zip(geometry.widths()).map(volume).collect();
        Self { plasma: Plasma::new(config), volumes }
    }

    /// A cell's cold density, and its X-rays in erg/(cm³ s).
    pub(super) fn parts(&self, rho: f64, heat: &Heat, cell: [usize; 3]) -> [f64; 2] {
        let floor = self.plasma.floor_k();
        let mean = heat.temperature[cell].max(floor);
        let hot = heat.temperature_hot[cell].max(mean);
        let [excess, peak] = [mean, hot].map(|kelvin| kelvin / floor - 1.0);
        let cold = rho * f64::from(self.plasma.cold_density()(1.0, excess as f32, peak as f32));
        // The hot phase holds the fraction excess/peak of the mass, and has the cell's pressure.
        let emission = match peak > 1.0 {
            true => self.plasma.pairs(rho) * excess / peak * mean / hot * self.plasma.xrays(hot),
            false => 0.0,
        };
        [cold, emission]
    }
}
