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
        "the wind would begin at {inner:.4} R* (sphere.inner_rstar), which leaves too little of the box; \
         set it below {highest:.4}, or run a longer box (grid.outer_rstar)"
    )]
    InnerRadiusTooHigh { inner: f64, highest: f64 },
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
    #[error(
        "{file} runs from {} to {}, and covers none of these lines: {lines}. Check the choice of line \
         (--line, --only), and the unit of the file's first column ({table}.unit)",
        .range[0], .range[1]
    )]
    NoLineCovered { file: String, table: &'static str, range: [f64; 2], lines: String },
    #[error(
        "{file} is in km/s, which does not say what line it shows; give --line, or --only halpha"
    )]
    WhichLine { file: String },
    #[error(
        "{file} cannot be normalised around {line}, since that needs positive fluxes just below \
         {blue_kms:.0} km/s and just above {red_kms:.0} km/s; give a wider or a normalised spectrum"
    )]
    NoContinuum { file: String, line: &'static str, blue_kms: f64, red_kms: f64 },
    #[error(
        "a time series needs three snapshots or more, and the window has {0}; use a longer window, \
         or a run with a shorter output.snapshot_every_ks"
    )]
    TooFewEpochs(usize),
}
