//! Every statistic, on fields whose answer is known.

mod clumps;
mod correlations;
mod degenerate;
mod exact;
mod fields;
mod health;
mod hot;
mod laws;
mod means;
mod shells;
mod stirred;
mod streaks;
mod stretched;
mod uncertainties;
mod validity;
