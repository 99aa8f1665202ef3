//! Why a wind cannot be observed with the given settings. Each message names the cure.

use ldi_stats::NoBetaLaw;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("{0}; lower sphere.fit_from_rstar with --set, or run a wind that reaches further out")]
    ShortGrid(NoBetaLaw),
    #[error(
        "{0}; choose a window in which the wind flows (--from, --to), or raise \
         sphere.fit_from_rstar beyond that radius with --set"
    )]
    NoOutflow(NoBetaLaw),
    #[error(
        "sphere.outer_rstar is {outer}, but must lie beyond the last cell, at {edge:.4} R*; raise it"
    )]
    OuterRadiusInBox { outer: f64, edge: f64 },
    #[error(
        "{key} is {radius}, but the wind ends at sphere.outer_rstar = {outer}; lower the first or raise the second"
    )]
    BeyondTheWind { key: &'static str, radius: f64, outer: f64 },
    #[error(
        "{table}.step_kms = {step_kms} gives more than {most} rows, since v∞ is {v_inf_kms:.0} km/s; \
         raise the step, or set sphere.v_inf_kms if that speed is wrong"
    )]
    TooManyRows { table: &'static str, step_kms: f64, v_inf_kms: f64, most: usize },
    #[error(
        "a lateral cell spans only {0:.1e} radians of the sphere, which is too fine to trace; \
         lower sphere.map_rstar, or use a coarser grid"
    )]
    CellsTooSmall(f64),
    #[error(
        "one snapshot takes {needed_gb:.3e} GB, and sphere.memory_gb = {allowed_gb} has no room for it; raise it"
    )]
    NoRoom { needed_gb: f64, allowed_gb: f64 },
}
