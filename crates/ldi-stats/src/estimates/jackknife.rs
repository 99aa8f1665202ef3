//! Standard errors, from estimates that each leave out one block of time.

use rayon::prelude::*;

use super::entry::Entry;
use super::estimate::Estimate;
use crate::analysis::Analysis;
use crate::blocks::Blocks;
use crate::sums::Sums;
use crate::value::Value;

/// One number with its standard error. `docs/statistics.md` defines each.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statistic {
    /// Its name in `summary.json`, which ends in its unit if it has one.
    pub key: &'static str,
    /// The unit, or `1` for a pure number.
    pub units: &'static str,
    /// What it is, in a few words.
    pub description: &'static str,
    /// The estimate from the whole window.
    pub value: Value,
    /// Its standard error, from a jackknife over blocks of time.
    pub error: Value,
}

/// The estimate from the whole window, and those without each block in turn.
pub(crate) struct Jackknife<'a> {
    pub whole: Estimate<'a>,
    without: Vec<Estimate<'a>>,
    blocks: &'a Blocks,
}

impl<'a> Jackknife<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        let estimate = |without| {
            let sums = Sums::merged(&analysis.sums, without);
            Estimate::new(&analysis.first_pass.selection, sums, analysis.pattern_search)
        };
        let blocks = &analysis.blocks;
        let without =
            (0..blocks.jackknife_count()).into_par_iter().map(Some).map(estimate).collect();
        Self { whole: estimate(None), without, blocks }
    }

    /// The standard errors of the values that `define` computes. It must return the same number of
    /// values for every estimate.
    pub fn errors(&self, define: impl Fn(&Estimate) -> Vec<Value> + Sync) -> Vec<Value> {
        let without: Vec<_> = self.without.par_iter().map(&define).collect();
        let error = |(index, whole): (usize, Value)| {
            self.blocks.standard_error(whole, without.iter().map(|values| values[index]))
        };
        define(&self.whole).into_iter().enumerate().map(error).collect()
    }

    /// Evaluates the entries of `define`, with their errors. It must list the same keys for every
    /// estimate.
    pub fn statistics(&self, define: impl Fn(&Estimate) -> Vec<Entry> + Sync) -> Vec<Statistic> {
        let errors = self.errors(|part| define(part).iter().map(|entry| entry.value).collect());
        let with_error = |(Entry { key, units, description, value }, error)| Statistic {
            key,
            units,
            description,
            value,
            error,
        };
        define(&self.whole).into_iter().zip(errors).map(with_error).collect()
    }
}
