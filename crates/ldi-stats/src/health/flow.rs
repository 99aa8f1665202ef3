//! The checks of the wind above the base.

use ldi_model::Config;
use ldi_model::config::Perturbation;
use ldi_model::units::KMS;

use super::check::Check;
use super::check::CheckStatus::{Caution, Fail, Pass, Skipped};

/// A mass flux that varies by less than this is steady. Clumps make it vary by 100% or more, even
/// where f_cl is only 2, and a frozen wind by about 1e-5.
pub(super) const STEADY_FLUX_SCATTER: f64 = 0.003;
/// The share of the time for which a wind may be steady, as it is when it starts.
const LONGEST_FROZEN_SHARE: f64 = 0.1;
/// The voids between an O dwarf's shells touch the floor in some 0.4% of the outer cells. They hold a
/// millionth of the mean density, and move no statistic.
const LARGEST_FLOORED_SHARE: f64 = 0.02;
/// In effective escape speeds. The fastest gas of the paper's model reaches 3, and 7 with ten times its
/// `q_max`.
const RUNAWAY_SPEED: f64 = 8.0;

/// Checks whether the outer wind has become steady. `share` is the fraction of the time for which it
/// is.
pub(super) fn frozen(config: &Config, share: f64, ends_frozen: bool) -> Check {
    let outcome = if ends_frozen || share > LONGEST_FROZEN_SHARE {
        let finding = format!(
            "the outer wind is smooth and steady for {:.0}% of the time, so there is no \
             instability to measure",
            100.0 * share
        );
        (Fail, finding)
    } else {
        (Pass, "the outer wind keeps its structure".into())
    };
    let boundary = &config.boundary;
    let perturb = if boundary.stirring {
        format!("raise star.v_macro_kms (now {})", config.star.v_macro_kms)
    } else if boundary.perturbation == Perturbation::None {
        "perturb the base with boundary.perturbation = \"turbulence\"".into()
    } else {
        format!("raise boundary.amplitude (now {})", boundary.amplitude)
    };
    let cure = format!("{perturb}, or let the grid reach further, beyond the onset of clumping");
    Check::new("frozen_wind", outcome, cure)
}

/// Checks how often the density is at its floor. `share` is the fraction of all cells and times, or
/// NaN if the run did not count them.
pub(super) fn density_floor(config: &Config, share: f64) -> Check {
    let floor = config.density_floor();
    let hit = format!("a share of {share:.1e} of the cells is at the floor of {floor:.1e} g/cm³");
    let outcome = match share {
        _ if share > LARGEST_FLOORED_SHARE => {
            (Fail, format!("{hit}, so the floor, and not the flow, sets the density of the voids"))
        }
        _ if share > 0.0 => (Caution, format!("{hit}: too few to move a mean")),
        _ if share.is_nan() => (Skipped, "the run did not count the cells at the floor".into()),
        _ => (Pass, "no cell is at the density floor".into()),
    };
    let cure = "do not quote the lowest densities; a lower lines.q_max or a weaker perturbation empties \
                the voids less";
    Check::new("density_floor", outcome, cure)
}

/// Checks for unphysical speeds. `fastest` is the highest speed of any cell along any axis, in cm/s.
pub(super) fn runaway(config: &Config, fastest: f64) -> Check {
    let escape = config.star.escape_speed();
    let measured = format!(
        "the fastest gas moves at {:.0} km/s, or {:.1} times the escape speed",
        fastest / KMS,
        fastest / escape
    );
    // A wind's terminal speed grows as α/(1 − α), which is about 2 for the usual lines.
    let alpha = config.lines.alpha;
    let limit = RUNAWAY_SPEED * (0.5 * alpha / (1.0 - alpha)).max(1.0) * escape;
    let outcome = match fastest > limit {
        // The real lines do drive thin gas so fast, until a shock heats it and its lines are gone.
        true if config.gas.energy => (Caution, format!("{measured}, in nearly empty cells")),
        true => (Fail, format!("{measured}: nearly empty cells have run away")),
        false => (Pass, measured),
    };
    let cure = format!(
        "lower lines.q_max (now {}), which bounds the force on thin gas, or raise grid.refinement",
        config.lines.q_max
    );
    Check::new("runaway_speed", outcome, cure)
}
