//! The checks that the stirred layer moves as was asked for.

use ldi_model::Config;
use ldi_model::units::{KMS, KS};

use super::check::Check;
use super::check::CheckStatus::{Caution, Fail, Pass, Skipped};
use crate::layer::LayerMotion;
use crate::moments::RowMoments;
use crate::selection::Selection;
use crate::value::Missing;

/// The share of the stirring speed that the gas reaches by design. The pull relaxes the gas over a
/// finite time, and pressure resists it. A stiffer pull would come closer, but makes Ṁ wander.
const DESIGNED_SHARE: f64 = 2.0 / 3.0;
/// If the lateral dispersion falls short of the designed share, or exceeds the whole stirring speed,
/// by the first factor, the check gives a caution. By the second factor, it fails. The radial
/// dispersion is not judged, since the launch of the wind adds to it.
const NOTABLE_FACTOR: f64 = 1.5;
const LARGEST_FACTOR: f64 = 2.0;

/// Checks the stirred layer's speed and drift. Empty without `boundary.stirring`.
pub(super) fn checks(selection: &Selection, rows: &[RowMoments]) -> Vec<Check> {
    let config = &selection.config;
    let both = |motion| vec![speed(config, &motion), drift(config, &motion)];
    LayerMotion::of(selection, rows).map_or(Vec::new(), both)
}

fn speed(config: &Config, motion: &LayerMotion) -> Check {
    let asked = config.stirring_speed();
    let outcome = match (motion.radial, motion.lateral) {
        (Ok(radial), Ok(lateral)) => {
            let measured = format!(
                "the stirred layer has velocity dispersions of {:.1} km/s radially and {:.1} km/s \
                 laterally; the latter is {:.0}% of the {:.1} km/s that star.v_macro_kms implies, \
                 and about {:.0}% is usual",
                radial / KMS,
                lateral / KMS,
                100.0 * lateral / asked,
                asked / KMS,
                100.0 * DESIGNED_SHARE
            );
            match (lateral / asked).max(DESIGNED_SHARE * asked / lateral) {
                factor if factor <= NOTABLE_FACTOR => (Pass, measured),
                factor if factor <= LARGEST_FACTOR => (Caution, measured),
                _ => (Fail, format!("{measured}, so this is the wind of another photosphere")),
            }
        }
        (_, Err(Missing::NoLateralAxis)) => {
            let finding = "the stirring does nothing in 1D, so star.v_macro_kms has no effect";
            return Check::new("stirring_speed", (Caution, finding.into()), "raise grid.n_y");
        }
        (Err(reason), _) | (_, Err(reason)) => {
            (Skipped, format!("the layer's motion cannot be measured: {reason}"))
        }
    };
    let cure = format!(
        "let the window span several periods of the stirring ({:.0} ks each), and let \
         boundary.stirring_length_rstar (now {}) span many cells but no more than the box",
        config.stirring_period() / KS,
        config.boundary.stirring_length_rstar
    );
    Check::new("stirring_speed", outcome, cure)
}

/// The stirring's waves can deposit momentum, and so drive a shear flow that no star was asked to have.
fn drift(config: &Config, motion: &LayerMotion) -> Check {
    let scale = config.stirring_speed().max(config.star.sound_speed());
    let outcome = match motion.drift {
        Ok(drift) => {
            let measured = format!(
                "the stirred layer flows sideways at {:.1} km/s on average, beside any rotation",
                drift / KMS
            );
            match drift / scale {
                ..=1.0 => (Pass, measured),
                ..=LARGEST_FACTOR => (Caution, format!("{measured}, which shears the clumps")),
                _ => (Fail, format!("{measured}, so this shear flow shapes the wind")),
            }
        }
        Err(reason) => (Skipped, format!("the layer's motion cannot be measured: {reason}")),
    };
    Check::new(
        "layer_drift",
        outcome,
        "end the window earlier with --to, or try another boundary.seed",
    )
}
