//! The second pass: the structure of the window's snapshots, measured against their mean.

use std::ops::Range;

use ldi_model::Wind;

use crate::blocks::Blocks;
use crate::clumps;
use crate::correlation::{CorrelationMap, Fluctuations};
use crate::first_pass::FirstPass;
use crate::hot_gas::HotSums;
use crate::mean_wind::MeanWind;
use crate::measure::{Snapshot, densities, interclump, structure};
use crate::moments::RowMoments;
use crate::pattern::PatternSearch;
use crate::samples::Variation;
use crate::sums::{RegionSums, Sums};
use crate::table::StatisticsTable;
use crate::value::Missing;

/// The second of the two passes over a run. It takes the snapshots of the window, in order of time,
/// and sums their structure in blocks of time.
pub struct Analysis {
    pub(crate) first_pass: FirstPass,
    pub(crate) variation: Variation,
    pub(crate) blocks: Blocks,
    /// The sums of each block of time.
    pub(crate) sums: Vec<Sums>,
    /// For each block, the regions' correlations and spectra. They are kept apart from `sums` until
    /// the last snapshot, so that another thread can add to them.
    structure_sums: Vec<Vec<RegionSums>>,
    pub(crate) map: CorrelationMap,
    pub(crate) pattern_search: Result<PatternSearch, Missing>,
    pub(crate) added: usize,
    /// For each row: ⟨ρ⟩, and the mean wind's ρ̄ unless the grid has a single row.
    rho_mean: Vec<f64>,
    rho_bar: Option<Vec<f64>>,
    /// The last snapshot's density fluctuations, kept if the next snapshot is to be compared with
    /// them.
    last_pattern: Option<Fluctuations>,
}

impl FirstPass {
    /// Ends the first pass and begins the second.
    ///
    /// # Panics
    /// Unless one snapshot was added for each time.
    pub fn finish(self) -> Analysis {
        assert!(self.is_complete());
        let (selection, marks) = (&self.selection, self.marks.whole());
        let variation = self.variation();
        let blocks = self.blocks(&variation);
        let empty = Sums::new(selection.mesh.rows(), selection.regions.len(), marks.is_some());
        let mut sums = vec![empty; blocks.weights.len()];
        for (ends, &block) in marks.unwrap_or_default().windows(2).zip(&blocks.of_part) {
            let weight = (ends[1].time_s - ends[0].time_s) / selection.span_s();
            let rows = ends[0].moments_until(&ends[1], weight);
            RowMoments::merge_rows(&mut sums[block].exact_rows, &rows);
            sums[block].hot.merge(&HotSums::between(&ends[0], &ends[1]));
        }
        let exact_rows = marks.map(|_| Sums::merged(&sums, None).exact_rows);
        let rows = exact_rows.as_ref().unwrap_or(&self.sampled_rows);
        Analysis {
            map: CorrelationMap::new(&selection.mesh),
            pattern_search: PatternSearch::new(selection),
            rho_mean: rows.iter().map(|row| row.rho.mean).collect(),
            rho_bar: MeanWind::of_rows(&selection.mesh, rows, MeanWind::DEFAULT_SMOOTHING)
                .map(|mean| mean.rho),
            last_pattern: None,
            added: 0,
            structure_sums: sums.iter().map(|block| block.regions.clone()).collect(),
            sums,
            variation,
            blocks,
            first_pass: self,
        }
    }
}

impl Analysis {
    /// The indices, among the run's snapshots, of those to add.
    pub fn window(&self) -> Range<usize> {
        self.first_pass.window()
    }

    /// Takes the next snapshot of the window, and returns its clumps. They are not kept, since
    /// their number grows with the run.
    ///
    /// # Panics
    /// If the wind is not on the configuration's grid, or the window is already complete.
    pub fn add(&mut self, wind: &Wind) -> StatisticsTable {
        let FirstPass { selection, sampled_rows, .. } = &self.first_pass;
        assert_eq!(wind.rho.shape(), selection.mesh.shape);
        let (weight, block) = (selection.weights[self.added], self.next_block());
        let (own_rows, rho_mean) = (&RowMoments::of(wind, weight), &self.rho_mean);
        RowMoments::merge_rows(&mut self.sums[block].sampled_rows, own_rows);

        let rho_bar = self.rho_bar.as_deref();
        let snapshot =
            &Snapshot { selection, wind, weight, own_rows, sampled_rows, rho_mean, rho_bar };
        let sums = &mut self.sums[block].regions;
        let ((), table) = rayon::join(
            || structure::add(snapshot, &mut self.structure_sums[block], &mut self.map),
            || {
                interclump::add(snapshot, sums);
                let (clumps, time_s) =
                    (densities::add(snapshot, sums), selection.times[self.added]);
                clumps::table(selection.mesh.shape, &clumps, time_s, weight)
            },
        );
        self.add_pattern(wind, own_rows, block);
        self.added += 1;
        if self.added == self.window().len() {
            for (sums, structure) in self.sums.iter_mut().zip(&self.structure_sums) {
                sums.merge_regions(structure);
            }
        }
        table
    }

    /// The block of time to which the next snapshot belongs. With time integrals, that is the block of
    /// the stretch (see `integrals.rs`) that contains the snapshot or ends at it.
    fn next_block(&self) -> usize {
        let part = match self.first_pass.marks.whole() {
            Some(marks) => marks[1..].partition_point(|end| end.snapshot < self.added),
            None => self.added,
        };
        self.blocks.of_part[part]
    }

    /// Adds this snapshot's cross-correlation with the previous one, which gives the pattern speed.
    /// `rows` are the snapshot's own moments, so that spherical shells do not count as a pattern.
    fn add_pattern(&mut self, wind: &Wind, rows: &[RowMoments], block: usize) {
        let selection = &self.first_pass.selection;
        let Ok(search) = self.pattern_search else { return };
        let times = &selection.times[self.added..];
        let is_needed_next = times.get(1).is_some_and(|next| search.compares(next - times[0]));
        if self.last_pattern.is_none() && !is_needed_next {
            return;
        }
        let pattern = Fluctuations::new(wind.rho.view(), |row| {
            [rows[row].rho.mean, rows[row].rho.deviation(), rows[row].rho.mean]
        });
        if let Some(before) = &self.last_pattern {
            for (row, &width) in selection.mesh.widths.iter().enumerate() {
                let products = search.products([before, &pattern], row);
                for region in selection.regions_at(row) {
                    self.sums[block].regions[region].pattern.add(&products, width);
                }
            }
        }
        self.last_pattern = is_needed_next.then_some(pattern);
    }
}
