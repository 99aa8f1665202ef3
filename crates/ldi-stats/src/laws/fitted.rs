//! All the laws of one mean wind, and how far each misses the run.

use super::cmfgen::{Cmfgen, DelayedCmfgen};
use super::fastwind::Fastwind;
use super::points::Points;
use super::powr::Powr;
use crate::mean_wind::{BetaLaw, MeanWind};
use crate::moments::RowMoments;
use crate::selection::Selection;
use crate::value::Missing;

/// A law that misses a zone's f_cl by more than this share is a poor fit.
pub(crate) const LARGEST_GOOD_MISS: f64 = 0.25;
/// A law whose rms in f_ic or f_vel exceeds this is a poor fit.
pub(crate) const LARGEST_GOOD_RMS: f64 = 0.06;

/// The mean wind with every law that fits it.
pub(crate) struct Laws {
    pub mean: Option<MeanWind>,
    pub beta: Result<BetaLaw, Missing>,
    pub fastwind: Result<Fastwind, Missing>,
    pub cmfgen: Result<Cmfgen, Missing>,
    pub delayed_cmfgen: Result<DelayedCmfgen, Missing>,
    pub powr: Result<Powr, Missing>,
    /// Of the laws that go into the files: FASTWIND's, CMFGEN's delayed one, and PoWR's.
    pub misses: [Result<WorstMiss, Missing>; 3],
}

/// The zone in which a law is furthest from the run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WorstMiss {
    /// The law's f_cl over the run's, less 1.
    pub share: f64,
    pub r_rstar: f64,
}

impl Laws {
    pub fn fit(selection: &Selection, rows: &[RowMoments]) -> Self {
        let star = &selection.config.star;
        let mean = MeanWind::of_rows(&selection.mesh, rows, MeanWind::DEFAULT_SMOOTHING);
        let wind = mean.as_ref().ok_or(Missing::ShortGrid);
        let beta = BetaLaw::of_model(&selection.config, mean.as_ref());
        let points = wind.map(|wind| Points::new(wind, selection.law_rows.clone()));
        let points = points.as_ref().map_err(|&why| why);
        let fastwind = beta.and_then(|beta| Fastwind::fit(points?, &beta, star));
        let cmfgen = fastwind.and_then(|linear| Cmfgen::fit(points?, linear.f_cl.outer));
        // In a smooth wind no onset fits better than another.
        let clumped = cmfgen.and(fastwind);
        let delayed_cmfgen = clumped.and_then(|linear| Ok(DelayedCmfgen::fit(points?, &linear)));
        let powr = clumped.and_then(|linear| Ok(Powr::fit(points?, &linear)));
        let miss = |law: &dyn Fn(f64) -> f64| worst_miss(selection, rows, wind?, law);
        let misses = [
            fastwind.and_then(|law| miss(&|v| law.clumping(v))),
            delayed_cmfgen.and_then(|law| miss(&|v| law.clumping(v))),
            powr.and_then(|law| miss(&|v| law.clumping(v))),
        ];
        Self { mean, beta, fastwind, cmfgen, delayed_cmfgen, powr, misses }
    }
}

/// `law` gives f_cl from v̄ in cm/s.
fn worst_miss(
    selection: &Selection,
    rows: &[RowMoments],
    wind: &MeanWind,
    law: &dyn Fn(f64) -> f64,
) -> Result<WorstMiss, Missing> {
    let in_zone = |zone: usize| {
        let measured = selection.region_mean(zone, |row| rows[row].rho.clumping());
        WorstMiss {
            share: selection.region_mean(zone, |row| law(wind.v[row])) / measured - 1.0,
            r_rstar: selection.region_mean(zone, |row| wind.radii[row]),
        }
    };
    let misses = selection.judged_zones().map(in_zone);
    misses.max_by(|a, b| a.share.abs().total_cmp(&b.share.abs())).ok_or(Missing::NoZone)
}
