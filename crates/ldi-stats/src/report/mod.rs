//! The results of an analysis, as named numbers and tables.

mod table;
mod tables;

use ldi_model::SmoothWind;

pub use table::{Column, Table};

use crate::analysis::Analysis;
use crate::clumps::dimensions;
use crate::figures::{Jackknife, band_figures, whole_figures};
use crate::selection::{BAND, BASE_BAND};
use crate::survey::Survey;
use crate::value::{Missing, Value};

/// One number with its standard error.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Figure {
    pub key: &'static str,
    pub units: &'static str,
    pub description: &'static str,
    pub value: Value,
    pub error: Value,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    pub dimensions: usize,
    /// The times of the first and the last snapshot used.
    pub window_s: [f64; 2],
    pub snapshots: usize,
    /// The radii of the first and the last row used.
    pub band_rstar: [Value; 2],
    pub base_band_rstar: [Value; 2],
    pub correlation_time_s: Value,
    pub blocks: usize,
    pub steady: Result<bool, Missing>,
    pub figures: Vec<Figure>,
    pub tables: Vec<Table>,
    pub warnings: Vec<String>,
}

impl Report {
    pub(crate) fn new(analysis: Analysis, smooth: &SmoothWind) -> Self {
        let Survey { config, selection, .. } = &analysis.survey;
        let jackknife = Jackknife::new(&analysis);
        let mut figures = jackknife.figures(whole_figures);
        figures.extend(jackknife.figures(|estimate| band_figures(estimate, BAND)));
        for figure in figures.iter_mut().filter(|figure| figure.key == "clumping") {
            figure.key = "clumping_outer";
        }
        let ends = |region: usize| {
            let rows = &selection.regions[region];
            [rows.clone().next(), rows.clone().next_back()]
                .map(|row| row.map(|row| config.grid.r_rstar(row)).ok_or(Missing::OffGrid))
        };
        let snapshots = selection.times.len();
        let mut report = Self {
            dimensions: dimensions(config),
            window_s: [selection.times[0], selection.times[snapshots - 1]],
            snapshots,
            band_rstar: ends(BAND),
            base_band_rstar: ends(BASE_BAND),
            correlation_time_s: analysis.variation.correlation_time_s,
            blocks: analysis.blocks.weights.len(),
            steady: analysis.variation.drifts.clone().map(|drifts| drifts.is_empty()),
            figures,
            tables: tables::all(&analysis, &jackknife, smooth),
            warnings: warnings(&analysis),
        };
        report.tables.push(analysis.map.table(&config.grid));
        report
    }
}

fn warnings(analysis: &Analysis) -> Vec<String> {
    let Survey { config, selection, .. } = &analysis.survey;
    let mut warnings = selection.warnings.clone();
    if selection.times.len() == 1 && dimensions(config) == 1 {
        warnings.push(
            "one snapshot of a 1D run has one value at each radius, so the clumping factor is 1 \
             and the dispersions are 0 whatever the wind: use a longer window"
                .into(),
        );
    }
    if let Some(drifts) = analysis.variation.drifts.as_ref().ok().filter(|all| !all.is_empty()) {
        warnings.push(format!(
            "the wind is not statistically steady in this window ({}): start the window later, \
             or extend the run",
            drifts.join(", ")
        ));
    }
    warnings.extend(analysis.blocks.warning.clone());
    warnings
}
