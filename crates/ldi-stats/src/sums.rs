//! Everything that is summed over a block of time. Blocks merge, which the jackknife relies on.

use crate::distribution::Distribution;
use crate::hot_gas::HotSums;
use crate::mean_curve::MeanCurve;
use crate::moments::{Moments, RowMoments};

#[derive(Clone, Debug)]
pub(crate) struct Sums {
    /// Each row's moments, averaged over the snapshots.
    pub sampled_rows: Vec<RowMoments>,
    /// Each row's moments, averaged over every time step. Empty without time integrals.
    pub exact_rows: Vec<RowMoments>,
    pub regions: Vec<RegionSums>,
    pub hot: HotSums,
}

impl Sums {
    pub fn new(rows: usize, regions: usize, is_exact: bool) -> Self {
        Self {
            sampled_rows: vec![RowMoments::default(); rows],
            exact_rows: vec![RowMoments::default(); if is_exact { rows } else { 0 }],
            regions: vec![RegionSums::default(); regions],
            hot: HotSums::default(),
        }
    }

    /// The exact moments if there are time integrals, and else those of the snapshots.
    pub fn rows(&self) -> &[RowMoments] {
        if self.exact_rows.is_empty() { &self.sampled_rows } else { &self.exact_rows }
    }

    /// The sum of all blocks, or of all but one.
    pub fn merged(blocks: &[Self], without: Option<usize>) -> Self {
        let Self { sampled_rows, exact_rows, regions, .. } = &blocks[0];
        let mut total = Self::new(sampled_rows.len(), regions.len(), !exact_rows.is_empty());
        for (_, block) in blocks.iter().enumerate().filter(|&(index, _)| Some(index) != without) {
            RowMoments::merge_rows(&mut total.sampled_rows, &block.sampled_rows);
            RowMoments::merge_rows(&mut total.exact_rows, &block.exact_rows);
            total.hot.merge(&block.hot);
            total.merge_regions(&block.regions);
        }
        total
    }

    pub fn merge_regions(&mut self, regions: &[RegionSums]) {
        self.regions.iter_mut().zip(regions).for_each(|(sum, part)| sum.merge(part));
    }
}

/// Sums that can take in those of another block.
trait Merge {
    fn merge(&mut self, other: &Self);
}

impl Merge for [MeanCurve; 3] {
    fn merge(&mut self, other: &Self) {
        self.iter_mut().zip(other).for_each(|(ours, theirs)| ours.merge(theirs));
    }
}

/// Declares `RegionSums` with its `merge`, so that a new sum cannot be left out of it.
macro_rules! region_sums {
    ($($(#[$doc:meta])* $name:ident: $kind:ty,)*) => {
        /// The sums of a band or a zone.
        #[derive(Clone, Debug, Default)]
        pub(crate) struct RegionSums {
            $($(#[$doc])* pub $name: $kind,)*
        }

        impl RegionSums {
            fn merge(&mut self, other: &Self) {
                $(self.$name.merge(&other.$name);)*
            }
        }
    };
}

region_sums! {
    /// Autocorrelations along r, y and z.
    correlations: [MeanCurve; 3],
    /// The same after each snapshot's lateral mean is taken away.
    correlations_without_shells: [MeanCurve; 3],
    /// The lateral cross-correlation of one snapshot with the next.
    pattern: MeanCurve,
    /// The variance of ρ/⟨ρ⟩ in each lateral mode.
    spectrum: MeanCurve,
    /// Of ρ/⟨ρ⟩ averaged along each radial line.
    column: Moments,
    /// Of the variance of that average within one snapshot.
    column_lateral_variance: Moments,
    distribution: Distribution,
    clump_size_rstar: Moments,
    clump_mass_g: Moments,
    clump_aspect_ratio: Moments,
    clumped_mass: Moments,
    mass: Moments,
    /// Of ρ/ρ̄ in the cells with ρ ≤ ρ̄.
    interclump_density: Moments,
    /// Of the summed velocity spans of the dense runs on a radial line, in cm/s.
    velocity_span: Moments,
}
