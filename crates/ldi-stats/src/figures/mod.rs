//! The definitions of the single numbers, and their standard errors.

mod band;
mod whole;

use std::ops::Range;

use ldi_model::Config;

use crate::analysis::Analysis;
use crate::blocks::Blocks;
use crate::pattern::PatternSearch;
use crate::report::Figure;
use crate::sums::Sums;
use crate::value::{Missing, Value, finite};

pub(crate) use band::band_figures;
pub(crate) use whole::whole_figures;

/// The sums over the window or a part of it, with what is needed to read them.
pub(crate) struct Estimate<'a> {
    pub config: &'a Config,
    pub sums: Sums,
    regions: &'a [Range<usize>],
    pattern_search: Result<PatternSearch, Missing>,
}

/// A figure without its error.
pub(crate) struct Entry {
    pub key: &'static str,
    pub units: &'static str,
    pub description: &'static str,
    pub value: Value,
}

pub(crate) fn entry(
    key: &'static str,
    units: &'static str,
    description: &'static str,
    value: Value,
) -> Entry {
    Entry { key, units, description, value: value.and_then(finite) }
}

/// The estimate from the whole window, and those without each block in turn.
pub(crate) struct Jackknife<'a> {
    pub whole: Estimate<'a>,
    without: Vec<Estimate<'a>>,
    blocks: &'a Blocks,
}

impl<'a> Jackknife<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        let estimate = |without| Estimate {
            config: &analysis.survey.config,
            sums: Sums::merged(&analysis.sums, without),
            regions: &analysis.survey.selection.regions,
            pattern_search: analysis.pattern_search,
        };
        let blocks = &analysis.blocks;
        let without = (0..blocks.jackknife_count()).map(Some).map(estimate).collect();
        Self { whole: estimate(None), without, blocks }
    }

    pub fn error(&self, value: impl Fn(&Estimate) -> Value) -> Value {
        self.blocks.standard_error(value(&self.whole), self.without.iter().map(&value))
    }

    /// `define` must list the same keys for every estimate.
    pub fn figures(&self, define: impl Fn(&Estimate) -> Vec<Entry>) -> Vec<Figure> {
        let without: Vec<_> = self.without.iter().map(&define).collect();
        let figure = |(index, Entry { key, units, description, value }): (usize, Entry)| {
            let estimates = without.iter().map(|entries| entries[index].value);
            let error = self.blocks.standard_error(value, estimates);
            Figure { key, units, description, value, error }
        };
        define(&self.whole).into_iter().enumerate().map(figure).collect()
    }
}
