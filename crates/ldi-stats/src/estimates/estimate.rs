//! The sums over the window or a part of it, with what is needed to read them.

use super::rows::Rows;
use crate::correlation::{Correlation, GaussianFit};
use crate::laws::Laws;
use crate::mean_curve::MeanCurve;
use crate::pattern::PatternSearch;
use crate::selection::Selection;
use crate::spectrum::Spectrum;
use crate::sums::Sums;
use crate::value::{Missing, Value};

/// A steady base has a lateral contrast of about 1e-5 from rounding, and that drifts too.
const FAINTEST_PATTERN: f64 = 1e-3;

pub(crate) struct Estimate<'a> {
    pub selection: &'a Selection,
    pub sums: Sums,
    pub laws: Laws,
    pattern_search: Result<PatternSearch, Missing>,
}

impl<'a> Estimate<'a> {
    pub fn new(
        selection: &'a Selection,
        sums: Sums,
        pattern_search: Result<PatternSearch, Missing>,
    ) -> Self {
        let laws = Laws::fit(selection, sums.rows());
        Self { selection, sums, laws, pattern_search }
    }

    pub fn row(&self, row: usize) -> Rows<'_> {
        Rows::new(self.selection, &self.sums, row..row + 1)
    }

    pub fn region_rows(&self, region: usize) -> Rows<'_> {
        Rows::new(self.selection, &self.sums, self.selection.regions[region].clone())
    }

    /// A region's density autocorrelations along r, y and z.
    pub fn correlations(&self, region: usize) -> [Correlation; 3] {
        self.along_axes(region, &self.sums.regions[region].correlations, Missing::Smooth)
    }

    /// The autocorrelations along r, y and z after each snapshot's lateral mean (the shells) is
    /// subtracted.
    pub fn correlations_without_shells(&self, region: usize) -> [Correlation; 3] {
        let if_flat = match self.selection.mesh.dimensions() {
            1 => Missing::NoLateralAxis,
            _ => Missing::LaterallyUniform,
        };
        self.along_axes(region, &self.sums.regions[region].correlations_without_shells, if_flat)
    }

    /// The Gaussians fitted to a region's autocorrelations along r, y and z.
    pub fn gaussian_fits(&self, region: usize) -> [GaussianFit; 3] {
        self.correlations(region).map(|curve| GaussianFit::new(&self.selection.mesh, &curve))
    }

    /// The porosity length H, in R*. By our definition, the mean of ρ/⟨ρ⟩ along a radial line of
    /// length D has the variance H/D.
    pub fn column_porosity_rstar(&self, region: usize) -> f64 {
        self.region_rows(region).depth_rstar() * self.sums.regions[region].column.variance()
    }

    pub fn spectrum(&self, region: usize) -> Spectrum {
        Spectrum::new(&self.selection.mesh, &self.sums.regions[region].spectrum)
    }

    pub fn pattern_speed_kms(&self, region: usize) -> Value {
        if self.region_rows(region).lateral_contrast()? < FAINTEST_PATTERN {
            return Err(Missing::LaterallyUniform);
        }
        self.pattern_search?.speed_kms(&self.sums.regions[region].pattern)
    }

    fn along_axes(
        &self,
        region: usize,
        products: &[MeanCurve; 3],
        if_flat: Missing,
    ) -> [Correlation; 3] {
        let (mesh, rows) = (&self.selection.mesh, self.selection.regions[region].clone());
        let cells = [mesh.mean(rows, |row| mesh.widths[row]), 1.0, 1.0];
        [0, 1, 2].map(|axis| Correlation::new(mesh, axis, cells[axis], &products[axis], if_flat))
    }
}
