//! The results of an analysis, as named numbers and tables.

mod law_files;
mod mass_loss;
mod profiles;
mod tables;
mod temperatures;
mod warnings;

use ldi_model::SmoothWind;

use crate::analysis::Analysis;
use crate::estimates::{
    Jackknife, Statistic, band_entries, hot_entries, law_entries, whole_entries,
};
use crate::health::{self, Health};
use crate::laws::LawFile;
use crate::selection::{BAND, BASE_BAND};
use crate::table::StatisticsTable;
use crate::value::{Missing, Value};

/// Everything that an [`Analysis`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// 1, 2 or 3.
    pub dimensions: usize,
    /// The times of the first and the last snapshot used, in s.
    pub window_s: [f64; 2],
    /// The number of snapshots used.
    pub snapshots: usize,
    /// The radii of the band's first and last row, in R*.
    pub band_rstar: [Value; 2],
    /// The same for the base band.
    pub base_band_rstar: [Value; 2],
    /// The longest integrated autocorrelation time of Ṁ, the outer speed, and the band's clumping
    /// and lateral velocity dispersion, in s.
    pub correlation_time_s: Value,
    /// The number of blocks of time that give the errors.
    pub blocks: usize,
    /// Whether none of those four quantities has a significant trend.
    pub steady: Result<bool, Missing>,
    /// The statistics of the whole wind and of the band.
    pub figures: Vec<Statistic>,
    /// The profiles, correlations, spectra, distributions and statistics by radius.
    pub tables: Vec<StatisticsTable>,
    /// Sentences for the user about what limits these results.
    pub warnings: Vec<String>,
    /// Whether the run can be trusted in this window.
    pub health: Health,
    /// Whether the means, dispersions and clumping factors come from time integrals, which hold
    /// every step, rather than from the snapshots.
    pub has_exact_averages: bool,
    /// Whether a Gaussian describes the band's autocorrelation along r, y and z. Where it does not,
    /// its FWHM, and the clump mass and porosity length that follow from it, mean little.
    pub fit_is_good: [Result<bool, Missing>; 3],
    /// The parameters of the β law and of the clumping laws of FASTWIND, CMFGEN and PoWR, under keys
    /// such as `fastwind.f_cl`.
    pub laws: Vec<Statistic>,
    /// The lines that give FASTWIND's input file this wind's clumping.
    pub fastwind_input: Result<String, Missing>,
    /// The clumping laws as lines for the inputs of FASTWIND 10 and 11, CMFGEN and PoWR.
    pub law_files: Vec<LawFile>,
}

impl Report {
    /// The statistic or the law's parameter with this key.
    pub fn statistic(&self, key: &str) -> Option<&Statistic> {
        self.figures.iter().chain(&self.laws).find(|statistic| statistic.key == key)
    }
}

impl Analysis {
    /// Ends the second pass. `smooth` is the run's CAK wind, which the profiles list for comparison.
    ///
    /// # Panics
    /// Unless the whole window was added.
    pub fn finish(self, smooth: &SmoothWind) -> Report {
        assert_eq!(self.added, self.window().len());
        let selection = &self.first_pass.selection;
        let jackknife = Jackknife::new(&self);
        let whole = &jackknife.whole;
        let mut figures = jackknife.statistics(whole_entries);
        figures.extend(jackknife.statistics(|estimate| band_entries(estimate, BAND)));
        figures.extend(jackknife.statistics(hot_entries));
        for statistic in figures.iter_mut().filter(|statistic| statistic.key == "clumping") {
            statistic.key = "clumping_outer";
        }
        let ends = |region: usize| {
            let rows = &selection.regions[region];
            [rows.clone().next(), rows.clone().next_back()]
                .map(|row| row.map(|row| selection.mesh.r_rstar(row)).ok_or(Missing::OffGrid))
        };
        let mut health = self.first_pass.health();
        let correlations = [whole.correlations(BAND), whole.correlations_without_shells(BAND)];
        health.checks.extend(health::size_checks(&selection.mesh, correlations));
        let shell_share = whole.region_rows(BAND).shell_variance_share();
        health.checks.extend(health::mostly_shells(&selection.config, shell_share));
        let pasteable = law_files::pasteable(whole, &health);
        let snapshots = selection.times.len();
        let mut report = Report {
            dimensions: selection.mesh.dimensions(),
            window_s: [selection.times[0], selection.times[snapshots - 1]],
            snapshots,
            band_rstar: ends(BAND),
            base_band_rstar: ends(BASE_BAND),
            correlation_time_s: self.variation.correlation_time_s,
            blocks: self.blocks.weights.len(),
            steady: self.variation.drifts.clone().map(|drifts| drifts.is_empty()),
            figures,
            tables: tables::all(&self, &jackknife, smooth),
            warnings: warnings::all(&self, whole),
            health,
            has_exact_averages: self.first_pass.marks.whole().is_some(),
            fit_is_good: whole.gaussian_fits(BAND).map(|fit| fit.is_good()),
            laws: jackknife.statistics(law_entries),
            fastwind_input: pasteable.bare_thick_block(),
            law_files: pasteable.files(),
        };
        report.tables.extend(selection.config.gas.energy.then(|| temperatures::table(&jackknife)));
        report.tables.push(self.map.table(&selection.mesh));
        report
    }
}
