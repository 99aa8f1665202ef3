//! The measures of how large the structure is.

use super::entry::{Entry, entry};
use super::estimate::Estimate;
use crate::correlation::GaussianFit;
use crate::value::Value;

/// The mean of the lateral and the radial FWHM.
pub(super) fn gaussian_size_rstar([radial, lateral, _]: &[GaussianFit; 3]) -> Value {
    Ok(0.5 * (lateral.fwhm_rstar? + radial.fwhm_rstar?))
}

/// The mean of the lateral and the radial width at one half, without shells.
pub(super) fn size_without_shells_rstar(estimate: &Estimate, region: usize) -> Value {
    let [radial, lateral, _] = estimate.correlations_without_shells(region);
    Ok(0.5 * (lateral.width_at_half_rstar()? + radial.width_at_half_rstar()?))
}

#[rustfmt::skip]
pub(super) fn size_entries(estimate: &Estimate, region: usize, fits: &[GaussianFit; 3]) -> Vec<Entry> {
    let [radial_fit, lateral_fit, z_fit] = fits;
    let [radial, lateral, z] = estimate.correlations(region);
    let [clump_radial, clump_lateral, clump_z] = estimate.correlations_without_shells(region);
    let spectrum = estimate.spectrum(region);
    let large_scales = estimate.region_rows(region).sobolev_length_rstar().and_then(|length| spectrum.variance_above(length));
    vec![
        entry("fwhm_lateral_rstar", "R*", "FWHM of the lateral correlation", lateral_fit.fwhm_rstar),
        entry("fwhm_radial_rstar", "R*", "FWHM of the radial correlation", radial_fit.fwhm_rstar),
        entry("fwhm_z_rstar", "R*", "FWHM of the z correlation", z_fit.fwhm_rstar),
        entry("width_at_half_lateral_rstar", "R*", "width of the lateral correlation at 1/2", lateral.width_at_half_rstar()),
        entry("width_at_half_radial_rstar", "R*", "width of the radial correlation at 1/2", radial.width_at_half_rstar()),
        entry("width_at_half_z_rstar", "R*", "width of the z correlation at 1/2", z.width_at_half_rstar()),
        entry("width_at_half_radial_cells", "1", "width of the radial correlation at 1/2, in cells", radial.width_at_half_cells()),
        entry("fit_misfit_lateral", "1", "largest miss of the lateral Gaussian", lateral_fit.misfit),
        entry("fit_misfit_radial", "1", "largest miss of the radial Gaussian", radial_fit.misfit),
        entry("fit_misfit_z", "1", "largest miss of the z Gaussian", z_fit.misfit),
        entry("width_without_shells_lateral_rstar", "R*", "lateral width without shells", clump_lateral.width_at_half_rstar()),
        entry("width_without_shells_radial_rstar", "R*", "radial width without shells", clump_radial.width_at_half_rstar()),
        entry("width_without_shells_z_rstar", "R*", "z width without shells", clump_z.width_at_half_rstar()),
        entry("width_without_shells_lateral_cells", "1", "lateral width without shells, in cells", clump_lateral.width_at_half_cells()),
        entry("width_without_shells_radial_cells", "1", "radial width without shells, in cells", clump_radial.width_at_half_cells()),
        entry("width_without_shells_z_cells", "1", "z width without shells, in cells", clump_z.width_at_half_cells()),
        entry("integral_scale_lateral_rstar", "R*", "lateral integral scale", clump_lateral.integral_scale_rstar()),
        entry("median_wavelength_rstar", "R*", "median wavelength of the lateral spectrum", spectrum.median_wavelength_rstar()),
        entry("variance_above_sobolev_length", "1", "lateral variance above the Sobolev length", large_scales),
    ]
}
