//! Every statistic, on fields whose answer is known.

mod clumps;
mod correlations;
mod degenerate;
mod fields;
mod means;
mod streaks;
mod uncertainties;
