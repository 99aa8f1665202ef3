//! Checks that involve several keys at once, and the limits on a model's size.

use super::forms::Config;
use super::number::number_text;
use super::tables::Perturbation;
use crate::units::{KMS, KS};

const MAX_CELLS: f64 = 1e11;
/// Snapshots are numbered with six digits.
const MAX_SNAPSHOTS: f64 = 1e6;
/// The most steps in a run: far fewer than would make one step vanish in the rounding of the time.
const MAX_STEPS: f64 = 1e12;
const MAX_RADIUS: f64 = 1e4;

pub(super) struct Conflict {
    /// The keys whose values cause the conflict.
    pub keys: &'static [&'static str],
    pub message: String,
}

pub(super) fn conflicts(config: &Config) -> Vec<Conflict> {
    [
        cut_off,
        break_up,
        unbound_gas,
        empty_trough,
        wavelength,
        growth,
        cells,
        snapshots,
        steps,
        stirring,
        frequency_step,
        scattered_rays,
    ]
    .into_iter()
    .filter_map(|check: fn(&Config) -> Option<Conflict>| check(config))
    .collect()
}

fn cut_off(config: &Config) -> Option<Conflict> {
    let (q_max, q0) = (config.lines.q_max, config.lines.q0);
    (q_max > q0).then(|| Conflict {
        keys: &["lines.q_max", "lines.q0"],
        message: format!(
            "lines.q_max = {q_max} must not exceed lines.q0 = {q0} (q_bar if left out)"
        ),
    })
}

fn stirring(config: &Config) -> Option<Conflict> {
    let (star, boundary) = (&config.star, &config.boundary);
    let needed: [(&'static [&str], f64); 3] = [
        (&["star.v_macro_kms", "boundary.stirring"], star.v_macro_kms),
        (&["star.nu_char_per_day", "boundary.stirring"], star.nu_char_per_day),
        (&["boundary.stirring_length_rstar", "boundary.stirring"], boundary.stirring_length_rstar),
    ];
    let (keys, _) = needed.into_iter().find(|&(_, value)| boundary.stirring && value == 0.0)?;
    let message = format!(
        "{} must be above 0 with boundary.stirring; give a value, or leave the key out so that it \
         follows from the star",
        keys[0]
    );
    Some(Conflict { keys, message })
}

fn frequency_step(config: &Config) -> Option<Conflict> {
    let step = config.radiation.frequency_step;
    (!config.has_coarse_frequencies() && !(0.33..=0.334).contains(&step)).then(|| Conflict {
        keys: &["radiation.frequency_step"],
        message: format!(
            "radiation.frequency_step must be 0.3333 (24 bins) or 0.8 (8 bins), not {}",
            number_text(step)
        ),
    })
}

fn scattered_rays(config: &Config) -> Option<Conflict> {
    let rays = config.radiation.scattered_rays;
    (rays % 2 == 1).then(|| Conflict {
        keys: &["radiation.scattered_rays"],
        message: format!(
            "radiation.scattered_rays must be even, since each ray has a mirror image, not {rays}"
        ),
    })
}

fn break_up(config: &Config) -> Option<Conflict> {
    let (star, rotation) = (&config.star, config.star.rotation_kms);
    let limit = (star.effective_gm() / star.radius()).sqrt() / KMS;
    (rotation.abs() >= limit).then(|| Conflict {
        keys: &["star.rotation_kms", "star.mass_msun", "star.radius_rsun", "star.eddington_factor"],
        message: format!(
            "star.rotation_kms = {} must be slower than this star's break-up speed, {limit:.1} km/s",
            number_text(rotation)
        ),
    })
}

/// Refuses a sound speed above half the escape speed: a thermal wind's sonic point would lie inside the
/// star.
fn unbound_gas(config: &Config) -> Option<Conflict> {
    let (sound, limit) = (config.star.sound_speed_kms, config.star.escape_speed() / KMS / 2.0);
    (sound >= limit).then(|| Conflict {
        keys: &[
            "star.sound_speed_kms",
            "star.mass_msun",
            "star.radius_rsun",
            "star.eddington_factor",
        ],
        message: format!(
            "star.sound_speed_kms = {sound} must be below half the effective escape speed, \
             {limit:.1} km/s, or the star cannot hold its atmosphere; check star.mass_msun, \
             star.radius_rsun and star.eddington_factor too"
        ),
    })
}

fn empty_trough(config: &Config) -> Option<Conflict> {
    let (kind, amplitude) = (config.boundary.perturbation, config.boundary.amplitude);
    (kind == Perturbation::SoundWave && amplitude >= 1.0).then(|| Conflict {
        keys: &["boundary.amplitude", "boundary.perturbation"],
        message:
            "boundary.amplitude must be below 1 for a sound wave, whose troughs would be empty"
                .into(),
    })
}

/// Checks that a sound wave's lateral wavelength fits the periodic box. Turbulence needs no check,
/// because it uses only wavelengths that fit.
fn wavelength(config: &Config) -> Option<Conflict> {
    let (grid, wavelength) = (&config.grid, config.boundary.wavelength_rstar);
    if config.boundary.perturbation != Perturbation::SoundWave || grid.n_y == 1 || wavelength == 0.0
    {
        return None;
    }
    let width = grid.n_y as f64 * grid.spacing_rstar;
    let waves = width / wavelength;
    let fitting = waves.round().clamp(1.0, (grid.shape()[1] / 2) as f64);
    ((waves - fitting).abs() > 1e-6 * fitting).then(|| Conflict {
        keys: &["boundary.wavelength_rstar", "boundary.perturbation", "grid.n_y", "grid.spacing_rstar"],
        message: format!(
            "boundary.wavelength_rstar = {} must divide the periodic box's width, {} R*, into waves \
             of two cells or more; use {}, or 0",
            number_text(wavelength),
            width as f32,
            (width / fitting) as f32
        ),
    })
}

fn growth(config: &Config) -> Option<Conflict> {
    let grid = &config.grid;
    let keys = &["grid.grow_from_rstar", "grid.n_r"];
    let message = if grid.grow_from_rstar > 0.0 && grid.grow_from_rstar < 1.0 {
        "grid.grow_from_rstar is measured from the star's centre, so it must be at least 1, or 0"
            .into()
    } else if grid.grow_from_rstar > 0.0 && grid.r_rstar(grid.shape()[0] - 1) > MAX_RADIUS {
        format!(
            "with grid.grow_from_rstar, grid.n_r = {} reaches beyond {MAX_RADIUS} R*; give grid.outer_rstar instead",
            grid.n_r
        )
    } else {
        return None;
    };
    Some(Conflict { keys, message })
}

fn cells(config: &Config) -> Option<Conflict> {
    let cells: f64 = config.grid.shape().iter().map(|&n| n as f64).product();
    (cells > MAX_CELLS).then(|| Conflict {
        keys: &["grid.n_r", "grid.n_y", "grid.n_z", "grid.refinement"],
        message: format!(
            "grid.n_r × grid.n_y × grid.n_z is {cells:.2e} cells; the limit is {MAX_CELLS:e}"
        ),
    })
}

fn snapshots(config: &Config) -> Option<Conflict> {
    let end = config.time.end_ks;
    let count =
        |from: f64, to: f64, every: f64| ((to.min(end) - from) / every + 1.0).floor().max(0.0);
    let bursts = config.output.bursts.iter().map(|b| count(b.from_ks, b.to_ks, b.every_ks));
    let total = count(0.0, end, config.output.snapshot_every_ks) + bursts.sum::<f64>();
    (total > MAX_SNAPSHOTS).then(|| Conflict {
        keys: &["output.snapshot_every_ks", "output.bursts", "time.end_ks"],
        message: format!(
            "output.snapshot_every_ks and output.bursts give {total:.3e} snapshots up to \
             time.end_ks; the limit is {MAX_SNAPSHOTS}"
        ),
    })
}

impl Config {
    /// The key that sets the length of a step.
    pub(super) fn step_key(&self) -> &'static str {
        if self.grid.riding { "grid.spacing_rstar" } else { "time.max_step_s" }
    }
}

fn steps(config: &Config) -> Option<Conflict> {
    let steps = config.time.end_ks * KS / config.longest_step_s();
    (steps > MAX_STEPS).then(|| Conflict {
        keys: &["time.max_step_s", "time.end_ks", "grid.riding_speed_kms"],
        message: format!(
            "{} gives at least {steps:.2e} steps up to time.end_ks; the limit is {MAX_STEPS:e}",
            config.step_key()
        ),
    })
}
