//! What the three spectral lines share: their columns, and their figures with errors.

use ldi_model::units::{KMS, SPEED_OF_LIGHT};

use crate::bundles::Probe;
use crate::estimate::{finite, scatter};
use crate::results::{Figure, Observation};
use crate::sampling::{Measure, Sampling};
use crate::scene::{Scene, Views};
use crate::transfer::Light;

/// A profile whose first or last row holds more than this share of its peak is cut off.
const LARGEST_QUIET_END: f64 = 0.01;

pub trait SpectralLine: Probe {
    /// Compares the light of the structured wind's `views` with that of the spherical winds.
    fn observe(&self, scene: &Scene, views: &Views) -> Observation;
}

/// One line in every wind.
pub struct Profiles<'a, L> {
    structured: &'a Sampling<'a, L>,
    /// The structured wind, and then the spherical ones.
    winds: Vec<(&'static str, Light)>,
}

impl<'a, L: Probe> Profiles<'a, L> {
    pub fn new(
        structured: &'a Sampling<'a, L>,
        spherical: impl IntoIterator<Item = (&'static str, Light)>,
    ) -> Self {
        let first = ("structured", structured.light.clone());
        Self { structured, winds: [first].into_iter().chain(spherical).collect() }
    }

    /// With `continuum`, the line stands on the star's light; without, the wind's is all there is.
    /// `medium` says whether the rest wavelength is that in air or in vacuum.
    pub fn add_columns(
        &self,
        to: &mut Observation,
        (rest_angstrom, medium): (Option<f64>, &str),
        continuum: bool,
    ) {
        let (line, views) = (self.structured.line.line(), &self.structured.views.whole_window);
        let rows = || 0..line.rows;
        let velocities = || rows().map(|row| line.velocity(row));
        let about = "Doppler shift, negative to the blue";
        to.add_column("velocity_kms", "km/s", about, velocities().map(|v| v / KMS));
        if let Some(rest) = rest_angstrom {
            let wavelengths = velocities().map(|v| rest * (1.0 + v / SPEED_OF_LIGHT));
            to.add_column(
                "wavelength_angstrom",
                "Angstrom",
                &format!("wavelength in {medium}, in the star's frame"),
                wavelengths,
            );
        }
        let transmitted = |light: &Light, row: usize| (1.0 - light.absorbed[row]).max(0.0);
        let flux = |light: &Light, row: usize| match continuum {
            true => transmitted(light, row) + light.emitted[row],
            false => light.emitted[row],
        };
        let scale = if continuum { "the continuum's" } else { "the total emission per v∞" };
        for (wind, light) in &self.winds {
            let about = format!("flux of the {wind} wind over {scale}");
            to.add_column(&format!("flux_{wind}"), "1", &about, rows().map(|row| flux(light, row)));
        }
        for (wind, light) in self.winds.iter().filter(|_| continuum) {
            let about = format!("share of the star's light that passes the {wind} wind");
            let values = rows().map(|row| transmitted(light, row));
            to.add_column(&format!("transmitted_{wind}"), "1", &about, values);
        }
        let spread =
            |row| scatter(&views.iter().map(|view| flux(view, row)).collect::<Vec<_>>()).ok();
        to.add_column("flux_scatter", "1", "rms of the flux among views", rows().map(spread));
        to.warnings.extend(self.is_cut_off().then(|| {
            format!(
                "the {} profile reaches beyond its rows, which end at 1.5 v∞, so its sums are too \
                 small; check sphere.v_inf_kms and {}.doppler_kms",
                to.observable.title(),
                to.observable.name()
            )
        }));
    }

    /// Adds the figure for every wind.
    pub fn add_figure(&self, to: &mut Observation, figure: Figure, measure: Measure<L>) {
        let Sampling { line, scene, .. } = self.structured;
        let error = self.structured.error(measure);
        let mut first_error = Some((format!("{}.structured_error", figure.key), error));
        for (wind, light) in &self.winds {
            to.add(figure, wind, finite(measure(line, scene, light)), first_error.take());
        }
    }

    fn is_cut_off(&self) -> bool {
        let Light { absorbed, emitted } = &self.winds[0].1;
        let signal = |row: usize| absorbed[row] + emitted[row];
        let peak = (0..emitted.len()).map(signal).fold(0.0, f64::max);
        signal(0).max(signal(emitted.len() - 1)) > LARGEST_QUIET_END * peak
    }
}
