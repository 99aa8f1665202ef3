//! The second pass: the structure of the window's snapshots, measured against their mean.

use std::ops::Range;

use ldi_model::{SmoothWind, Wind};

use crate::blocks::Blocks;
use crate::clumps;
use crate::correlation::{CorrelationMap, Fluctuations};
use crate::distribution::Distribution;
use crate::moments::{Moments, RowMoments};
use crate::pattern::PatternSearch;
use crate::report::{Report, Table};
use crate::selection::BAND;
use crate::sums::Sums;
use crate::survey::{Survey, Variation};
use crate::value::Missing;

/// Takes the snapshots of the window, in order of time.
pub struct Analysis {
    pub(crate) survey: Survey,
    pub(crate) variation: Variation,
    pub(crate) blocks: Blocks,
    /// For each block.
    pub(crate) sums: Vec<Sums>,
    /// For each region.
    pub(crate) distributions: Vec<Distribution>,
    pub(crate) map: CorrelationMap,
    pub(crate) pattern_search: Result<PatternSearch, Missing>,
    /// Of the last snapshot, if the next is to be compared with it.
    last_pattern: Option<Fluctuations>,
    added: usize,
}

impl Analysis {
    pub(crate) fn new(survey: Survey) -> Self {
        let (config, selection) = (&survey.config, &survey.selection);
        let variation = survey.variation();
        let span = selection.times[selection.times.len() - 1] - selection.times[0];
        let blocks = Blocks::new(&selection.weights, span, variation.correlation_time_s);
        Self {
            sums: vec![Sums::new(config.grid.n_r, selection.regions.len()); blocks.weights.len()],
            distributions: vec![Distribution::EMPTY; selection.regions.len()],
            map: CorrelationMap::new(&config.grid),
            pattern_search: PatternSearch::new(config, &selection.times),
            last_pattern: None,
            added: 0,
            variation,
            blocks,
            survey,
        }
    }

    /// The indices, among the survey's snapshots, of those to add.
    pub fn window(&self) -> Range<usize> {
        self.survey.selection.window.clone()
    }

    /// Returns the snapshot's clumps, which are not kept: their number grows with the run.
    ///
    /// # Panics
    /// If the wind is not on the configuration's grid, or the window is already complete.
    pub fn add(&mut self, wind: &Wind) -> Table {
        assert_eq!(wind.rho.shape(), self.survey.config.grid.shape());
        let weight = self.survey.selection.weights[self.added];
        let block = self.blocks.of_snapshot[self.added];
        let rows = RowMoments::of(wind, weight);
        RowMoments::merge_rows(&mut self.sums[block].rows, &rows);
        self.add_correlations(wind, block, weight);
        self.add_densities(wind, block, weight);
        self.add_pattern(wind, &rows, block);
        let clumps = self.add_clumps(wind, block, weight);
        self.added += 1;
        clumps
    }

    /// `smooth` is the run's initial wind, which the profiles list for comparison.
    ///
    /// # Panics
    /// Unless the whole window was added.
    pub fn finish(self, smooth: &SmoothWind) -> Report {
        assert_eq!(self.added, self.window().len());
        Report::new(self, smooth)
    }

    fn add_correlations(&mut self, wind: &Wind, block: usize, weight: f64) {
        let Survey { config, selection, rows, .. } = &self.survey;
        let field = fluctuations(wind, rows);
        for row in 0..rows.len() {
            let products = field.products(&config.grid, row);
            for region in selection.regions_at(row) {
                let curves = &mut self.sums[block].regions[region].correlations;
                curves.iter_mut().zip(&products).for_each(|(sum, curve)| sum.add(curve, weight));
            }
        }
        self.map.add(&field, selection.regions[BAND].clone(), weight);
    }

    fn add_densities(&mut self, wind: &Wind, block: usize, weight: f64) {
        let Survey { selection, rows, .. } = &self.survey;
        for (row, plane) in wind.rho.outer_iter().enumerate() {
            let contrasts = || plane.iter().map(|rho| rho / rows[row].rho.mean);
            let distribution = Distribution::of(contrasts());
            let clumped = contrasts().filter(|&contrast| contrast > selection.contrast).sum();
            let mass = contrasts().sum();
            for region in selection.regions_at(row) {
                self.distributions[region].add(&distribution, weight);
                let sums = &mut self.sums[block].regions[region];
                sums.clumped_mass.merge(&Moments::single(clumped, weight));
                sums.mass.merge(&Moments::single(mass, weight));
            }
        }
    }

    /// `rows` are the snapshot's own moments, so that shells leave no pattern.
    fn add_pattern(&mut self, wind: &Wind, rows: &[RowMoments], block: usize) {
        let Survey { config, selection, .. } = &self.survey;
        let Ok(search) = self.pattern_search else { return };
        let times = &selection.times[self.added..];
        let is_needed_next = times.get(1).is_some_and(|next| search.compares(next - times[0]));
        if self.last_pattern.is_none() && !is_needed_next {
            return;
        }
        let pattern = fluctuations(wind, rows);
        if let Some(before) = &self.last_pattern {
            for row in 0..rows.len() {
                let products = search.products(config, [before, &pattern], row);
                for region in selection.regions_at(row) {
                    self.sums[block].regions[region].pattern.add(&products, 1.0);
                }
            }
        }
        self.last_pattern = is_needed_next.then_some(pattern);
    }

    fn add_clumps(&mut self, wind: &Wind, block: usize, weight: f64) -> Table {
        let Survey { config, selection, rows, .. } = &self.survey;
        let thresholds: Vec<_> = rows.iter().map(|row| selection.contrast * row.rho.mean).collect();
        let clumps = clumps::find(config, wind, &thresholds);
        for clump in clumps.iter().filter(|clump| clump.is_whole()) {
            for region in selection.regions_at(clump.row) {
                self.sums[block].regions[region].add_clump(clump, weight);
            }
        }
        clumps::table(&config.grid, &clumps, selection.times[self.added], weight)
    }
}

fn fluctuations(wind: &Wind, rows: &[RowMoments]) -> Fluctuations {
    Fluctuations::new(wind.rho.view(), |row| (rows[row].rho.mean, rows[row].rho.deviation()))
}
