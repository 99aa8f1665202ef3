//! Notices values that cannot be a wind in the units that they claim.

use ndarray::{ArrayView1, s};

use super::layout::{self, GAS, SMOOTH};
use super::reader::StateReader;
use crate::Error;

/// Speeds in m/s are off by a factor of 100, whereas no real wind is off by as much as this factor.
const SPEED_FACTOR: f64 = 30.0;
/// Densities in kg/m³ are off by a factor of 1000.
const DENSITY_FACTOR: f64 = 200.0;
/// The range of the smooth wind's mass flux over ρ_base·a, which is about 0.2 in a healthy wind.
const BASE_FLUX: std::ops::Range<f64> = 1e-5..50.0;
/// Below this radius, in R*, a wind need not have begun to move.
const LAUNCHED_RSTAR: f64 = 1.02;

impl StateReader {
    /// The [`units_warning`](Self::units_warning) of a file that another program has written or edited.
    pub(crate) fn edited_units_warning(&self) -> Option<String> {
        (!self.container.is_sealed).then(|| self.units_warning().ok()?)?
    }

    /// A warning if the outer wind is so much slower, faster, thinner or denser than this star's
    /// wind that the file's units are probably wrong. It reads one block of rows.
    pub fn units_warning(&self) -> Result<Option<String>, Error> {
        let (config, smooth) = (self.config(), self.smooth());
        let n_r = config.grid.shape()[0];
        let rows = (n_r / 2).max(n_r - layout::block_rows(&config.grid))..n_r;
        let mean = |line: ArrayView1<f64>| line.slice(s![rows.clone()]).mean().unwrap_or(f64::NAN);
        let size = |field: usize| -> Result<f64, Error> {
            Ok(self.read(GAS[field], rows.clone())?.abs().mean().unwrap_or(f64::NAN))
        };
        let is_off =
            |ratio: f64, factor: f64| ratio > factor || (ratio > 0.0 && ratio < 1.0 / factor);

        let r = config.grid.r_rstar(n_r - 1);
        let (rho_top, v_top) = (smooth.rho[n_r - 1], smooth.v[n_r - 1]);
        let smooth_speed = v_top / (config.star.escape_speed() * (1.0 - 1.0 / r).sqrt());
        let base_flux = config.boundary.base_density_gcm3 * config.star.sound_speed();
        let smooth_flux = rho_top * v_top * r * r / base_flux;
        let speed = size(1)? / mean(smooth.v.view());
        let lateral = size(2)?.max(size(3)?) / mean(smooth.v.view());
        let density = size(0)? / mean(smooth.rho.view());
        let is_unlike_star = r > LAUNCHED_RSTAR && is_off(smooth_speed, SPEED_FACTOR);
        let is_unlike_base = smooth_flux > 0.0 && !BASE_FLUX.contains(&smooth_flux);
        let findings = [
            (is_unlike_star, SMOOTH[1], smooth_speed, "what this star's escape speed suggests"),
            (is_off(speed, SPEED_FACTOR), GAS[1], speed, "`v_smooth`"),
            (lateral > SPEED_FACTOR, GAS[2], lateral, "`v_smooth`"),
            (is_off(density, DENSITY_FACTOR), GAS[0], density, "`rho_smooth`"),
            (is_unlike_base, SMOOTH[0], smooth_flux, "what boundary.base_density_gcm3 can feed"),
        ];
        let finding = findings.into_iter().find(|(is_wrong, ..)| *is_wrong);
        Ok(finding.map(|(_, quantity, ratio, measure)| {
            let usual = if quantity.units == layout::DENSITY_UNITS { "kg/m3" } else { "km/s" };
            format!(
                "{}: CHECK ITS UNITS: in the outer wind `{}` is {ratio:.1e} times {measure}. Values \
                 are taken as cgs unless their `units` attribute says otherwise; if these are in \
                 {usual} or the like, correct that attribute, or every result will be wrong",
                self.path().display(),
                quantity.name,
            )
        }))
    }
}
