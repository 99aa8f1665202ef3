//! The cautions about how the grid limits the clumping factor. The measured clumping factors that
//! any message or report quotes are all here.

use ldi_model::units::KMS;
use ldi_model::{Config, relative_speed};

use super::check::Check;
use super::check::CheckStatus::{Caution, Pass, Skipped};
use crate::mean_wind::{BetaLaw, MeanWind};
use crate::selection::{BAND, Selection};

/// f_cl of the paper's star in 2D, on the fixed and on the riding grid: the models `narrow-fixed`
/// and `narrow` of `validation/results`.
const FIXED_AND_RIDING: [f64; 2] = [1.7, 4.2];
/// f_cl of the paper's star with the preset `wind`, at twice, once and half the default cell: the
/// models `wind-coarse`, `wind` and `wind-fine` there.
const STIRRED_BY_CELL: [f64; 3] = [3.4, 3.8, 4.5];
/// f_cl in 3D with the first of those cells: the model `wind-3d-32`.
const STIRRED_IN_3D: f64 = 1.8;
/// The remap smears least when the gas crosses one row in a step, and most when it crosses one half
/// or three halves. This factor is about halfway to those.
const LARGEST_RIDING_FACTOR: f64 = 1.35;

pub(super) fn fixed(config: &Config) -> Check {
    let [fixed, riding] = FIXED_AND_RIDING;
    let outcome = if config.grid.riding {
        (Pass, "the run uses the riding grid".into())
    } else if config.grid.dimensions() == 1 {
        (Pass, "a 1D wind has no lateral modes for the fixed grid to favour".into())
    } else {
        let finding = format!(
            "the fixed grid smears the gas that crosses it, so f_cl is too low: the paper's star \
             has {fixed} on it at refinement 1, and {riding} on the riding grid"
        );
        (Caution, finding)
    };
    let cure = match config.grid.riding {
        true => "none is needed",
        false => "set grid.riding = true, as the preset `wind` does",
    };
    Check::new("fixed_grid", outcome, cure)
}

/// Isothermal shocks compress the gas as far as the cells allow. `None` unless a box is stirred.
pub(super) fn resolution(config: &Config) -> Option<Check> {
    let [coarse, default, finest] = STIRRED_BY_CELL;
    let finding = format!(
        "f_cl rises with the resolution, so it is a lower limit for this number of dimensions: in 2D a typical O supergiant has \
         {coarse:.1} with twice the default cell size, {default:.1} with the default and {finest:.1} with \
         half of it, so the default is {:.0}% below the finest; in 3D, with the coarsest cell, it has only {STIRRED_IN_3D:.1}",
        100.0 * (1.0 - default / finest)
    );
    let cure = "quote f_cl with the size of the cell and the number of dimensions";
    config.has_stirred_box().then(|| Check::new("clumping_lower_limit", (Caution, finding), cure))
}

/// Compares the wind's mass-weighted speed with the one that the rows were made for, from where the
/// β law holds up to the top of the band. `None` on a fixed grid.
pub(super) fn riding(
    selection: &Selection,
    mean: Option<&MeanWind>,
    law: Option<&BetaLaw>,
) -> Option<Check> {
    let (grid, mesh) = (&selection.config.grid, &selection.mesh);
    let top = mesh.r_rstar(selection.regions[BAND].end - 1);
    let bottom = BetaLaw::DEFAULT_FIT_FROM_RSTAR.max(mesh.r_rstar(selection.first_wind_row));
    let rows_speed = |r: f64| grid.riding_speed_kms * KMS * relative_speed(r, grid.riding_beta);
    // Two halves, so that a wrong exponent cannot hide in the mean.
    let halves = [[bottom, 0.5 * (bottom + top)], [0.5 * (bottom + top), top]];
    let ratios = halves.into_iter().filter_map(|[from, to]| {
        let (rows, mean) = (mesh.geometry.rows_between(from, to), mean?);
        let ratio = |row: usize| mean.v[row] / rows_speed(mesh.r_rstar(row));
        (from < to && !rows.is_empty()).then(|| (mesh.mean(rows, ratio), from, to))
    });
    let factor = |ratio: f64| ratio.max(ratio.recip()).abs();
    let worst = ratios.max_by(|a, b| factor(a.0).total_cmp(&factor(b.0)));
    let smears = "so the grid smears the gas as a fixed one does, and f_cl is too low";
    let mut cure = match law {
        Some(law) => format!(
            "start again with a grid.riding_speed_kms near {:.0} (now {}) and a grid.riding_beta \
             near {:.2} (now {}), which describe this wind",
            law.speed(2.0) / KMS,
            grid.riding_speed_kms,
            law.beta,
            grid.riding_beta
        ),
        None => "fit grid.riding_speed_kms and grid.riding_beta to this wind's speed".into(),
    };
    let growth = if grid.grow_from_rstar > 0.0 { top / grid.grow_from_rstar } else { 1.0 };
    let outcome = match worst {
        None => {
            (Skipped, format!("the band ends below {bottom:.2} R*, where the gas starts to ride"))
        }
        Some((ratio, from, to)) => {
            let measured = format!(
                "at {from:.2} to {to:.2} R* the wind has {ratio:.2} times the speed that the rows \
                 were made for"
            );
            if !(ratio > 0.0 && factor(ratio) <= LARGEST_RIDING_FACTOR) {
                (Caution, format!("{measured}, {smears}"))
            } else if growth > LARGEST_RIDING_FACTOR {
                let now = grid.grow_from_rstar;
                cure = format!("raise grid.grow_from_rstar (now {now}), or move --band inward");
                (Caution, format!("the band's rows are widened {growth:.1} times, {smears}"))
            } else {
                (Pass, measured)
            }
        }
    };
    grid.riding.then(|| Check::new("grid_not_riding", outcome, cure))
}
