//! The health checks of the wind's base, the first row of cells. They use Mach numbers, and so hold
//! for any star.

use std::f64::consts::SQRT_2;

use ldi_model::Config;
use ldi_model::config::Perturbation;

use super::check::Check;
use super::check::CheckStatus::{Caution, Fail, Pass};

/// The lower boundary lets gas in no faster than this.
const FASTEST_INFLOW: f64 = 0.5;
/// A still base scatters by under 0.002, and one that launches shells by 0.03 or more.
const STILL_SCATTER: f64 = 0.01;
/// The weakest ringing that has been seen to launch shells.
const WEAKEST_RINGING: f64 = 0.03;
/// The paper's star rings on the 2.2 cells that its grid has in a scale height, and is still on twice as many.
const FEWEST_CELLS_PER_SCALE_HEIGHT: f64 = 4.0;
/// An isothermal sound wave of any strength has δv/a = δ ln ρ. The absorber halves that, and the acoustic cut-off raises it.
const SCATTER_PER_AMPLITUDE: f64 = 1.5;
/// How many times its scatter a random perturbation may stray from the mean.
const PEAK_OVER_SCATTER: f64 = 3.0;
/// The waves of a stirred layer scatter the first row's lateral mean by under 0.02, for any v_macro
/// from 10 to 160 km/s. A base that has left the shadow of the photospheric line scatters by 0.6.
const STIRRED_SCATTER: f64 = 0.06;
/// The number of cells per scale height that the presets use.
const USUAL_CELLS_PER_SCALE_HEIGHT: f64 = 5.0;

/// The first row's v_r over the sound speed, during some time. The extremes are those of its lateral mean.
#[derive(Clone, Copy, Debug)]
pub(super) struct BaseMach {
    pub mean: f64,
    pub scatter: f64,
    pub lowest: f64,
    pub highest: f64,
}

/// The scatter of the Mach number that the boundary's perturbation and the stirring explain.
fn explained_scatter(config: &Config) -> f64 {
    let boundary = &config.boundary;
    // The amplitude is the peak of a wave, and the rms of the log-normal turbulence.
    let rms = match boundary.perturbation {
        Perturbation::None => 0.0,
        Perturbation::SoundWave => boundary.amplitude / SQRT_2,
        _ => boundary.amplitude.powi(2).ln_1p().sqrt(),
    };
    SCATTER_PER_AMPLITUDE * rms + if boundary.stirring { STIRRED_SCATTER } else { 0.0 }
}

/// The rows in the lowest scale height, after refinement.
fn cells_per_scale_height(config: &Config) -> f64 {
    config.star.scale_height_rstar() / config.grid.geometry().widths()[0]
}

/// Advice on how to stop the base from ringing, by whichever means the run does not use yet.
fn quieten(config: &Config) -> String {
    let cells = config.grid.cells_per_scale_height;
    let resolve = match cells < USUAL_CELLS_PER_SCALE_HEIGHT {
        true => format!("set grid.cells_per_scale_height = {USUAL_CELLS_PER_SCALE_HEIGHT}"),
        false => format!("raise grid.cells_per_scale_height (now {cells})"),
    };
    match config.boundary.absorber {
        false => format!("{resolve} and set boundary.absorber = true"),
        true => resolve,
    }
}

/// Checks that the grid resolves the scale height. A perturbation hides ringing of its own size, so a
/// perturbed base can be judged only by its setup.
pub(super) fn unresolved(config: &Config) -> Check {
    let cells = cells_per_scale_height(config);
    let measured = format!("the base has {cells:.1} cells in a scale height");
    let is_masked = STILL_SCATTER + explained_scatter(config) > WEAKEST_RINGING;
    let hidden = if is_masked { ", unseen beside the perturbation," } else { "" };
    let outcome = if cells < FEWEST_CELLS_PER_SCALE_HEIGHT {
        (Caution, format!("{measured}, so it can ring{hidden} and so raise the clumping"))
    } else if is_masked && !config.boundary.absorber {
        let risk = "it amplifies its perturbation, and any ringing cannot be told from that";
        (Caution, format!("{measured} but no absorber, so {risk}"))
    } else {
        (Pass, measured)
    };
    Check::new("base_unresolved", outcome, quieten(config))
}

pub(super) fn supersonic(config: &Config, BaseMach { mean, highest, .. }: BaseMach) -> Check {
    let outcome = if mean >= 1.0 || highest >= 1.0 + PEAK_OVER_SCATTER * explained_scatter(config) {
        let finding = format!(
            "the first cell is supersonic (up to Mach {highest:.2}), so the boundary sets the \
             mass-loss rate, and not the wind"
        );
        (Fail, finding)
    } else if mean > FASTEST_INFLOW {
        let finding = format!(
            "the first cell flows at Mach {mean:.2}, so the grid holds little of the subsonic layer"
        );
        (Caution, finding)
    } else {
        (Pass, format!("the first cell flows at Mach {mean:.2}"))
    };
    let density = config.boundary.base_density_gcm3;
    let shadow = match config.boundary.photosphere_column {
        0.0 => String::new(),
        column => format!(" or boundary.photosphere_column (now {column})"),
    };
    let cure =
        format!("raise boundary.base_density_gcm3 (now {density:.3e}){shadow}, and start again");
    Check::new("base_supersonic", outcome, cure)
}

pub(super) fn ringing(config: &Config, BaseMach { scatter, .. }: BaseMach) -> Check {
    let limit = STILL_SCATTER + explained_scatter(config);
    let measured =
        format!("its Mach number scatters by {scatter:.3}, against a limit of {limit:.3}");
    let outcome = match scatter > limit {
        true => (Fail, format!("the base rings ({measured}), and that sets the clumping")),
        false => {
            (Pass, format!("the base moves no more than its perturbation explains: {measured}"))
        }
    };
    Check::new("base_ringing", outcome, quieten(config))
}

pub(super) fn collapse(config: &Config, BaseMach { mean, lowest, .. }: BaseMach) -> Check {
    let outcome =
        match lowest < (mean.max(0.0) - PEAK_OVER_SCATTER * explained_scatter(config)).min(0.0) {
            true => {
                let finding = format!(
                    "the base collapses: gas falls back into the star at Mach {:.2}, and the shell \
                 that follows raises the clumping at all radii",
                    -lowest
                );
                (Fail, finding)
            }
            false => (Pass, format!("the first cell's Mach number stays above {lowest:.2}")),
        };
    let cure = format!(
        "if it happens only while the wind settles, start the window later; otherwise {}, \
         or lower lines.base_strength (now {})",
        quieten(config),
        config.lines.base_strength
    );
    Check::new("base_collapse", outcome, cure)
}
