//! The checks that the wind is the one that was asked for, and one that the model can describe.

use ldi_model::Config;
use ldi_model::rays::damps_lateral_motion;
use ldi_model::units::{KMS, MSUN_PER_YEAR, SOLAR_LUMINOSITY, SPEED_OF_LIGHT};

use super::check::Check;
use super::check::CheckStatus::{Caution, Fail, Pass, Skipped};
use crate::value::{Missing, Value};

/// A β = 0.8 wind's optical depth from the sonic point is some three times κe Ṁ/(4πR* v∞). So above
/// this value the photosphere lies in the wind.
const NOTABLE_DEPTH: f64 = 0.3;
const LARGEST_TARGET_MISS: f64 = 0.1;
/// The β law of a shorter grid can overestimate the terminal speed of a slow wind by 20%.
const SHORTEST_SURE_GRID_RSTAR: f64 = 3.0;

/// The mean wind as an observer would quote it.
#[derive(Clone, Copy)]
pub(super) struct Outflow {
    /// In g/s.
    pub mdot: f64,
    /// Of the β law, in cm/s.
    pub v_inf: Value,
}

pub(super) fn checks(config: &Config, outflow: Outflow) -> impl Iterator<Item = Check> {
    let always = [stalled(outflow), opaque(config, outflow)];
    always.into_iter().chain(missed_target(config, outflow)).chain(lateral_damping(config))
}

fn stalled(Outflow { mdot, v_inf }: Outflow) -> Check {
    let outcome = match v_inf {
        Err(Missing::NoOutflow) => {
            (Fail, "the mean flow stops or falls back somewhere, so there is no wind".into())
        }
        _ if mdot > 0.0 => (Pass, "the mean flow is outward".into()),
        _ => (Fail, "the outer half of the grid loses no mass, so there is no wind".into()),
    };
    let cure = "start the window later if the wind is still settling; otherwise the lines cannot \
                lift this much gas, so lower the mass-loss rate or raise lines.alpha";
    Check::new("stalled_wind", outcome, cure)
}

/// Checks that the wind is not too optically thick for the model, which has no continuum opacity and
/// lets each photon scatter in one line only.
fn opaque(config: &Config, Outflow { mdot, v_inf }: Outflow) -> Check {
    let star = &config.star;
    let outcome = match v_inf {
        Err(reason) => (Skipped, format!("the terminal speed is not known: {reason}")),
        Ok(v_inf) => {
            let depth = mdot / star.opaque_mass_loss_rate(v_inf);
            let momentum =
                mdot * v_inf * SPEED_OF_LIGHT / (star.luminosity_lsun * SOLAR_LUMINOSITY);
            let measured = format!(
                "the wind's electron-scattering depth κe Ṁ/(4πR* v∞) is {depth:.2}, and it has \
                 {momentum:.2} times the momentum of the light"
            );
            match depth {
                1.0.. => (Fail, format!("{measured}: it is opaque, but the model is transparent")),
                NOTABLE_DEPTH.. => (
                    Caution,
                    format!("{measured}: its inner part is opaque, but the model is transparent"),
                ),
                _ if momentum > 1.0 => (
                    Caution,
                    format!("{measured}: that takes multiple scattering, which the model lacks"),
                ),
                _ => (Pass, measured),
            }
        }
    };
    let cure = "check the star's luminosity over its mass, and that a given mass-loss rate allows \
                for clumping; ldi cannot model a Wolf–Rayet wind";
    Check::new("opaque_wind", outcome, cure)
}

/// Compares Ṁ and v∞ with the targets in the configuration. `None` if it has no target.
fn missed_target(config: &Config, Outflow { mdot, v_inf }: Outflow) -> Option<Check> {
    let star = &config.star;
    let pairs = [
        ("star.mdot_msun_yr", star.mdot_msun_yr, Some(mdot / MSUN_PER_YEAR)),
        ("star.v_inf_kms", star.v_inf_kms, v_inf.ok().map(|speed| speed / KMS)),
    ];
    let misses: Vec<(&str, f64)> = pairs
        .into_iter()
        .filter(|&(_, target, _)| target > 0.0)
        .filter_map(|(key, target, found)| Some((key, found? / target - 1.0)))
        .collect();
    let phrases = misses.iter().map(|(key, miss)| format!("{key} by {:+.0}%", 100.0 * miss));
    let finding =
        format!("the wind differs from {}", phrases.collect::<Vec<_>>().join(" and from "));
    let is_met = misses.iter().all(|(_, miss)| miss.abs() <= LARGEST_TARGET_MISS);
    let edge = config.grid.r_rstar(config.grid.shape()[0] - 1);
    let misses_speed = v_inf.is_ok_and(|speed| {
        star.v_inf_kms > 0.0 && (speed / KMS / star.v_inf_kms - 1.0).abs() > LARGEST_TARGET_MISS
    });
    let cure = match misses_speed && edge < SHORTEST_SURE_GRID_RSTAR {
        true => format!(
            "the terminal speed is extrapolated from {edge:.1} R*, so check it with grid.outer_rstar = 4"
        ),
        false => {
            "quote the run's own mass-loss rate and terminal speed, or run again with targets \
                  that are shifted the other way"
                .into()
        }
    };
    let outcome = (if is_met { Pass } else { Caution }, finding);
    (!misses.is_empty()).then(|| Check::new("missed_target", outcome, cure))
}

/// Scattered light damps lateral motion in a real wind (Sundqvist, Owocki & Puls 2018,
/// arXiv:1710.07780). `None` in 1D.
pub(super) fn lateral_damping(config: &Config) -> Option<Check> {
    let outcome = match damps_lateral_motion(config) {
        true => (Pass, "scattered light damps lateral motion, as in a real wind"),
        false => (
            Caution,
            "these rays do not damp lateral motion, as scattered light does in a real wind, so \
             the structure can be too strong",
        ),
    };
    let cure = match config.radiation.lateral_drag > 0.0 {
        true if damps_lateral_motion(config) => "none is needed",
        true => "set radiation.rays = \"disk-diffuse\", as the preset `wind` does",
        false => "raise radiation.lateral_drag from 0 to 1, with rays that carry scattered light",
    };
    (config.grid.dimensions() > 1)
        .then(|| Check::new("no_lateral_damping", (outcome.0, outcome.1.into()), cure))
}
