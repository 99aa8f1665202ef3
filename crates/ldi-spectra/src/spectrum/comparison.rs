//! Compares a model line profile with an observed spectrum, by residuals and equivalent widths.
//! Nothing is fitted.

use ldi_model::config::Choice;
use ldi_model::units::{KMS, SPEED_OF_LIGHT};

use super::broadening::interpolate;
use super::pixels::{Pixels, Target, quantile};
use crate::estimate::{Missing, finite};
use crate::results::{Measured, Observation};
use crate::settings::Unit;
use crate::transfer::Line;

const WIDTH: Measured = Measured {
    key: "width_angstrom",
    units: "Angstrom",
    description: "equivalent width, absorption positive",
};
const OBSERVED_WIDTH: Measured = Measured {
    key: "observed_width_angstrom",
    units: "Angstrom",
    description: "observed equivalent width",
};
const RESIDUAL: Measured =
    Measured { key: "residual_rms", units: "1", description: "rms of observed − model" };

/// Two pixels have a gap between them if they are this many median spacings apart.
const GAP: f64 = 5.0;
/// The equivalent widths get a warning if the pixels cover less of the wind's velocities than this.
const LEAST_COVERAGE: f64 = 0.95;

/// Compares a model profile with an observed spectrum. Returns a table with a row for each observed
/// pixel, and the equivalent widths and rms residuals.
///
/// `model` holds the broadened flux of each wind on the velocity grid of `line`. `radial_velocity` is
/// that of the observed star, in cm/s. The pixels are already in the frame of the star, so the radial
/// velocity serves only to recover their observed wavelengths.
pub fn compare(
    model: &Observation,
    line: &Line,
    target: &Target,
    pixels: Pixels,
    radial_velocity: f64,
) -> Observation {
    let mut result = model.companion("comparison", "against the observed spectrum");
    let Pixels { velocities, flux: observed, errors, rest, .. } = &pixels;
    let about = "Doppler shift in the star's frame, negative to the blue";
    result.add_column("velocity_kms", "km/s", about, velocities.iter().map(|v| v / KMS));
    if let Some(rest) = rest {
        let about = format!("observed wavelength in {}", rest.medium.name());
        let redshift = 1.0 + radial_velocity / SPEED_OF_LIGHT;
        let wavelengths = velocities.iter().map(|&v| redshift * rest.shifted(v));
        result.add_column("wavelength_angstrom", "Angstrom", &about, wavelengths);
    }
    result.add_column("flux_observed", "1", "observed flux over the continuum", observed.clone());
    result.add_column("flux_observed_error", "1", "its error, from the file", errors.clone());

    // W = Σ (1 − flux) Δλ in the star's frame, over the same pixels for the data and the models.
    let widths = pixel_widths(velocities);
    let per_velocity = rest.map(|rest| rest.angstrom / SPEED_OF_LIGHT).ok_or(Missing::NoWavelength);
    let equivalent_width = |flux: &[f64]| {
        finite(per_velocity? * flux.iter().zip(&widths).map(|(f, w)| (1.0 - f) * w).sum::<f64>())
    };
    let variance: Option<f64> =
        errors.iter().zip(&widths).map(|(error, w)| Some(((*error)? * w).powi(2))).sum();
    let error =
        variance.ok_or(Missing::NoFluxErrors).and_then(|sum| finite(per_velocity? * sum.sqrt()));
    result.quantities.push(OBSERVED_WIDTH.with_error(equivalent_width(observed), error));

    let at_pixels = |flux: &[f64]| -> Vec<f64> {
        velocities.iter().map(|v| interpolate(flux, (v - line.velocity(0)) / line.step)).collect()
    };
    let models: Vec<_> = model.fluxes.iter().map(|(wind, flux)| (*wind, at_pixels(flux))).collect();
    let residuals =
        |flux: &[f64]| observed.iter().zip(flux).map(|(o, m)| o - m).collect::<Vec<_>>();
    for (wind, flux) in &models {
        let about = format!("flux of the {wind} wind over the continuum, at this pixel");
        result.add_column(&format!("flux_{wind}"), "1", &about, flux.clone());
        result.add(WIDTH, wind, equivalent_width(flux), None);
    }
    for (wind, flux) in &models {
        let squares: f64 = residuals(flux).iter().map(|residual| residual * residual).sum();
        result.add(RESIDUAL, wind, finite((squares / flux.len() as f64).sqrt()), None);
    }
    let about = "observed flux minus that of the structured wind";
    result.add_column("residual", "1", about, residuals(&models[0].1));

    result.texts.push(("unit", pixels.unit.name()));
    result.texts.extend(
        rest.filter(|_| pixels.unit != Unit::Kms).map(|rest| ("medium", rest.medium.name())),
    );
    result.texts.push(("continuum", if pixels.is_renormalised { "fitted" } else { "as given" }));
    let wind_speeds = -target.v_inf..=target.v_inf + target.doublet;
    let in_wind = velocities.iter().zip(&widths).filter(|(v, _)| wind_speeds.contains(v));
    let coverage = in_wind.map(|(_, w)| w).sum::<f64>() / (2.0 * target.v_inf + target.doublet);
    result.warnings = pixels.warnings;
    result.warnings.extend((coverage < LEAST_COVERAGE).then(|| {
        format!(
            "the observed spectrum covers {:.0}% of the wind's velocities in {}, and the equivalent \
             widths of both the data and the model are those of that part alone",
            100.0 * coverage,
            target.title
        )
    }));
    result
}

/// The weights of the trapezoid rule. Nothing is integrated across a gap.
fn pixel_widths(velocities: &[f64]) -> Vec<f64> {
    let spacings: Vec<f64> = velocities.windows(2).map(|pair| pair[1] - pair[0]).collect();
    // Where two echelle orders overlap, pixels can coincide.
    let distinct: Vec<f64> = spacings.iter().copied().filter(|&spacing| spacing > 0.0).collect();
    let widest = if distinct.is_empty() { 0.0 } else { GAP * quantile(&distinct, 0.5) };
    let mut widths = vec![0.0; velocities.len()];
    for (pixel, spacing) in spacings.into_iter().enumerate().filter(|&(_, s)| s < widest) {
        widths[pixel..=pixel + 1].iter_mut().for_each(|width| *width += 0.5 * spacing);
    }
    widths
}
