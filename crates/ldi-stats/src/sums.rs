//! Everything that is summed over a block of time. Blocks merge, which the jackknife relies on.

use crate::clumps::Clump;
use crate::moments::{Moments, RowMoments};

#[derive(Clone, Debug)]
pub(crate) struct Sums {
    pub rows: Vec<RowMoments>,
    pub regions: Vec<RegionSums>,
}

impl Sums {
    pub fn new(rows: usize, regions: usize) -> Self {
        Self {
            rows: vec![RowMoments::default(); rows],
            regions: vec![RegionSums::default(); regions],
        }
    }

    /// The sum of all blocks, or of all but one.
    pub fn merged(blocks: &[Self], without: Option<usize>) -> Self {
        let mut total = Self::new(blocks[0].rows.len(), blocks[0].regions.len());
        for (_, block) in blocks.iter().enumerate().filter(|&(index, _)| Some(index) != without) {
            RowMoments::merge_rows(&mut total.rows, &block.rows);
            total.regions.iter_mut().zip(&block.regions).for_each(|(sum, part)| sum.merge(part));
        }
        total
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RegionSums {
    /// Autocorrelations along r, y and z.
    pub correlations: [MeanCurve; 3],
    /// The lateral cross-correlation of one snapshot with the next.
    pub pattern: MeanCurve,
    pub clump_size_rstar: Moments,
    pub clump_mass_g: Moments,
    pub clump_aspect_ratio: Moments,
    pub clumped_mass: Moments,
    pub mass: Moments,
}

impl RegionSums {
    pub fn add_clump(&mut self, clump: &Clump, weight: f64) {
        for (sum, value) in [
            (&mut self.clump_size_rstar, Some(clump.size_rstar)),
            (&mut self.clump_mass_g, clump.mass_g()),
            (&mut self.clump_aspect_ratio, clump.aspect_ratio),
        ] {
            value.inspect(|&value| sum.merge(&Moments::single(value, weight)));
        }
    }

    fn merge(&mut self, other: &Self) {
        self.correlations.iter_mut().zip(&other.correlations).for_each(|(a, b)| a.merge(b));
        self.pattern.merge(&other.pattern);
        self.clump_size_rstar.merge(&other.clump_size_rstar);
        self.clump_mass_g.merge(&other.clump_mass_g);
        self.clump_aspect_ratio.merge(&other.clump_aspect_ratio);
        self.clumped_mass.merge(&other.clumped_mass);
        self.mass.merge(&other.mass);
    }
}

/// The weighted mean of curves that start at the same point and may differ in length.
#[derive(Clone, Debug, Default)]
pub(crate) struct MeanCurve {
    /// The weighted sum and the weight at each point.
    points: Vec<(f64, f64)>,
}

impl MeanCurve {
    pub fn add(&mut self, curve: &[f64], weight: f64) {
        self.accumulate(curve.iter().map(|value| (weight * value, weight)));
    }

    fn merge(&mut self, other: &Self) {
        self.accumulate(other.points.iter().copied());
    }

    fn accumulate(&mut self, points: impl ExactSizeIterator<Item = (f64, f64)>) {
        self.points.resize(self.points.len().max(points.len()), (0.0, 0.0));
        for (ours, (sum, weight)) in self.points.iter_mut().zip(points) {
            *ours = (ours.0 + sum, ours.1 + weight);
        }
    }

    pub fn mean(&self) -> Vec<f64> {
        self.points.iter().map(|(sum, weight)| sum / weight).collect()
    }
}
