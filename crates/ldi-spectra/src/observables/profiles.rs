//! What the spectral lines share: their tables of fluxes, and their measures with errors.

use ldi_model::config::Choice;
use ldi_model::units::{KMS, SPEED_OF_LIGHT};

use crate::bundles::Probe;
use crate::estimate::{finite, scatter};
use crate::results::{Measured, Observation};
use crate::sampling::{Measure, Sampling};
use crate::scene::{Scene, Views};
use crate::spectrum::{Convolution, RestWavelength, Target};
use crate::transfer::Light;

/// A profile counts as truncated if either end of its velocity grid exceeds this fraction of its peak.
const LARGEST_QUIET_END: f64 = 0.01;

pub trait SpectralLine: Probe {
    /// Compares the light of the structured wind's `views` with that of the spherical winds.
    fn observe(&self, scene: &Scene, views: &Views) -> Observation;

    /// The line's name for a reader.
    fn title(&self) -> &'static str;

    fn rest_wavelength(&self) -> Option<RestWavelength>;

    /// The star's own flux over its continuum, at one point of the velocity grid. `None` for a line
    /// without a continuum.
    fn starlight(&self, _row: usize) -> Option<f64> {
        Some(1.0)
    }

    fn has_continuum(&self) -> bool {
        self.starlight(0).is_some()
    }

    /// The starlight that passes through the wind, at each point of the velocity grid.
    fn transmitted(&self, light: &Light) -> Vec<f64> {
        let passed = |(row, lost)| self.starlight(row).unwrap_or(0.0) * f64::max(1.0 - lost, 0.0);
        light.absorbed.iter().copied().enumerate().map(passed).collect()
    }

    /// The transmitted starlight plus the wind's emission, at each point of the velocity grid.
    fn flux(&self, light: &Light) -> Vec<f64> {
        self.transmitted(light).iter().zip(&light.emitted).map(|(star, wind)| star + wind).collect()
    }

    /// Adds the columns of velocity and wavelength, `repeats` times over.
    fn add_axes(&self, to: &mut Observation, repeats: usize) {
        let line = self.line();
        let velocities = || (0..repeats * line.rows).map(|row| line.velocity(row % line.rows));
        let about = "Doppler shift, negative to the blue";
        to.add_column("velocity_kms", "km/s", about, velocities().map(|v| v / KMS));
        if let Some(rest) = self.rest_wavelength() {
            let about = format!("wavelength in {}, in the star's frame", rest.medium.name());
            let wavelengths = velocities().map(|v| rest.shifted(v));
            to.add_column("wavelength_angstrom", "Angstrom", &about, wavelengths);
        }
    }

    /// What is needed to find the line in a spectrum from a file.
    fn target(&self, scene: &Scene) -> Target {
        let line = self.line();
        Target {
            title: self.title(),
            rest: self.rest_wavelength(),
            rows: [0, line.rows - 1].map(|row| line.velocity(row)),
            v_inf: scene.winds.law.v_inf,
            doublet: line.doublet.map_or(0.0, |red| red.shift),
        }
    }
}

/// The profiles of one spectral line in the structured wind and in each spherical wind.
pub struct Profiles<'a, L> {
    structured: &'a Sampling<'a, L>,
    /// The structured wind, and then the spherical ones.
    winds: Vec<(&'static str, Light)>,
}

impl<'a, L: SpectralLine> Profiles<'a, L> {
    pub fn new(
        structured: &'a Sampling<'a, L>,
        spherical: impl IntoIterator<Item = (&'static str, Light)>,
    ) -> Self {
        let first = ("structured", structured.light.clone());
        Self { structured, winds: [first].into_iter().chain(spherical).collect() }
    }

    /// Adds the table of fluxes, broadened as the settings ask.
    pub fn add_columns(&self, to: &mut Observation) {
        let &Sampling { line, scene, views, .. } = self.structured;
        let convolution = Convolution::new(&scene.settings.broadening);
        let broaden = convolution.on_rows(line.line().step / KMS);
        let broadened = if convolution.does_nothing() { "" } else { "broadened " };
        let scale =
            if line.has_continuum() { "the continuum's" } else { "the total emission per v∞" };
        line.add_axes(to, 1);
        for (wind, light) in &self.winds {
            let about = format!("{broadened}flux of the {wind} wind over {scale}");
            let flux = broaden(&line.flux(light));
            to.add_column(&format!("flux_{wind}"), "1", &about, flux.clone());
            to.fluxes.push((wind, flux));
        }
        for (wind, light) in self.winds.iter().filter(|_| line.has_continuum()) {
            let about = format!("{broadened}share of the star's light that passes the {wind} wind");
            let values = broaden(&line.transmitted(light));
            to.add_column(&format!("transmitted_{wind}"), "1", &about, values);
        }
        let by_view: Vec<_> =
            views.whole_window.iter().map(|view| broaden(&line.flux(view))).collect();
        let spread =
            |row: usize| scatter(&by_view.iter().map(|flux| flux[row]).collect::<Vec<_>>());
        let spreads = (0..line.line().rows).map(|row| spread(row).ok());
        to.add_column("flux_scatter", "1", "rms of the flux among views", spreads);
        if !convolution.does_nothing() {
            let about = "flux of the structured wind before broadening";
            to.add_column("flux_unbroadened", "1", about, line.flux(&self.winds[0].1));
        }
        let radial_velocity = scene.settings.broadening.radial_velocity_kms * KMS;
        if let Some(rest) = line.rest_wavelength().filter(|_| radial_velocity != 0.0) {
            let about = format!("wavelength in {}, with the radial velocity", rest.medium.name());
            let observed = |row| {
                rest.shifted(line.line().velocity(row)) * (1.0 + radial_velocity / SPEED_OF_LIGHT)
            };
            let wavelengths = (0..line.line().rows).map(observed);
            to.add_column("observed_wavelength_angstrom", "Angstrom", &about, wavelengths);
        }
        to.warnings.extend(self.is_cut_off().then(|| {
            format!(
                "the {} profile reaches beyond its rows, which end at {} v∞, so its sums are too \
                 small; raise sphere.velocity_range",
                to.title, scene.settings.sphere.velocity_range
            )
        }));
    }

    /// Adds one measure of the unbroadened profile, for every wind.
    pub fn add_measured(&self, to: &mut Observation, measured: Measured, measure: Measure<L>) {
        let Sampling { line, scene, .. } = self.structured;
        let error = self.structured.error(measure);
        let mut first_error = Some((format!("{}.structured_error", measured.key), error));
        for (wind, light) in &self.winds {
            to.add(measured, wind, finite(measure(line, scene, light)), first_error.take());
        }
    }

    fn is_cut_off(&self) -> bool {
        let Light { absorbed, emitted } = &self.winds[0].1;
        let signal = |row: usize| absorbed[row] + emitted[row];
        let peak = (0..emitted.len()).map(signal).fold(0.0, f64::max);
        signal(0).max(signal(emitted.len() - 1)) > LARGEST_QUIET_END * peak
    }
}
