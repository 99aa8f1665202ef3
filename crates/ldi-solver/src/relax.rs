//! Relaxes the 1D equations with the Sobolev force, from a β-law, until the wind is steady.

use ldi_model::config::Source;
use ldi_model::units::{KMS, MSUN_PER_YEAR};
use ldi_model::{Config, SmoothWind};

use crate::Error;
use crate::outer_wind::{extend, relaxed_part};
use crate::sobolev_column::SobolevColumn;

/// The wind is steady when no cell's ρ or v changes by more than this, relatively, in a flow time.
const TOLERANCE: f64 = 1e-3;
/// A point star's wind converges slowly, so the iteration continues to this residual while it improves.
const AIM: f64 = 2e-4;
const MOST_FLOW_TIMES: usize = 200;
/// After this many flow times without progress, the wind is taken to oscillate for ever.
const PATIENCE: usize = 15;

/// The steady smooth wind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Relaxed {
    /// Its density and velocity.
    pub smooth: SmoothWind,
    /// The mean of 4πr²ρv over the outer half of the grid.
    pub mdot_msun_yr: f64,
    /// v in the last cell.
    pub v_outer_kms: f64,
    /// The largest relative change of ρ or v in the last flow time.
    pub residual: f64,
    /// The model time that it took.
    pub time_s: f64,
}

/// Finds the CAK wind on the radial grid, without `lines.base_strength` and without rotation.
/// `progress` is told the model time, in s, and the residual after each flow time.
pub fn relax(config: &Config, mut progress: impl FnMut(f64, f64)) -> Result<Relaxed, Error> {
    Error::unless_valid(config)?;
    if config.cak_mass_loss_rate() <= 0.0 {
        return Err(Error::NoWind);
    }
    let mut inner = relaxed_part(config);
    (inner.grid.n_y, inner.grid.n_z) = (1, 1);
    let (smooth, residual, time_s) = relax_column(&inner, &mut progress)?;
    let geometry = config.grid.geometry();
    let smooth = extend(config, geometry.radii(), smooth);
    let rate = |row: usize| {
        config.star.mass_loss_rate(geometry.radii()[row], smooth.rho[row] * smooth.v[row])
    };
    let mdot_msun_yr = geometry.outer_half_mean(rate) / MSUN_PER_YEAR;
    Ok(Relaxed {
        mdot_msun_yr,
        v_outer_kms: smooth.v[smooth.v.len() - 1] / KMS,
        smooth,
        residual,
        time_s,
    })
}

/// The steady wind, its residual, and the model time that it took.
fn relax_column(
    config: &Config,
    progress: &mut dyn FnMut(f64, f64),
) -> Result<(SmoothWind, f64, f64), Error> {
    let mut column = SobolevColumn::new(config)?;
    let (mut time_s, mut residual, mut smooth) = (0.0, f64::INFINITY, column.profile());
    let mut best = (0, residual);
    for round in 0..MOST_FLOW_TIMES {
        time_s += column.advance(config.flow_time());
        let before = std::mem::replace(&mut smooth, column.profile());
        let previous = std::mem::replace(&mut residual, largest_change(config, &before, &smooth));
        progress(time_s, residual);
        if residual < 0.9 * best.1 {
            best = (round, residual);
        } else if round >= best.0 + PATIENCE {
            break;
        }
        if residual < AIM || (previous..TOLERANCE).contains(&residual) || !residual.is_finite() {
            break;
        }
    }

    let mach = smooth.v[0] / config.star.sound_speed();
    if residual >= TOLERANCE || residual.is_nan() {
        return Err(Error::Unsettled { time_s, residual, cure: cure(config) });
    }
    if mach >= 1.0 {
        return Err(Error::SupersonicBase { mach, cure: cure(config) });
    }
    Ok((smooth, residual, time_s))
}

/// What to change when the base density or the grid does not suit the star.
fn cure(config: &Config) -> String {
    let (given, suitable) = (config.boundary.base_density_gcm3, config.scaled_base_density());
    let height = config.star.scale_height_rstar();
    let mut cures = Vec::new();
    let is_given = config.source("boundary.base_density_gcm3") == Some(Source::Given);
    if is_given && !config.boundary.stirring && !(0.8..2.0).contains(&(given / suitable)) {
        cures.push(format!("set boundary.base_density_gcm3 to about {suitable:.1e} (it is {given:.1e}), or leave it out"));
    }
    if config.grid.r_rstar(0) - 1.0 > 0.6 * height {
        cures.push(format!(
            "resolve the scale height of {height:.1e} R* with grid.cells_per_scale_height = 5 and boundary.absorber = true"
        ));
    }
    if cures.is_empty() {
        cures.push(format!(
            "try boundary.base_density_gcm3 = {:.1e}, or a smaller grid.spacing_rstar",
            1.5 * given
        ));
    }
    cures.join("; and ")
}

/// The largest relative change of ρ or v between two states; infinite if a state is not finite. Where
/// the flow is subsonic, the change of v is measured relative to the sound speed.
fn largest_change(config: &Config, before: &SmoothWind, after: &SmoothWind) -> f64 {
    let geometry = config.grid.geometry();
    let change = |row: usize| {
        let density = (before.rho[row] / after.rho[row] - 1.0).abs();
        let speed = (before.v[row] - after.v[row]).abs()
            / after.v[row].abs().max(config.star.sound_speed());
        // The step in v from cell to cell falls as 1/r², so its rounding error in f32 grows as r².
        let rounding = (geometry.radii()[row] / 2.0).powi(2).max(1.0);
        if (density + speed).is_nan() { f64::INFINITY } else { density.max(speed) / rounding }
    };
    (0..after.v.len()).map(change).fold(0.0, f64::max)
}
