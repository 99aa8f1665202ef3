//! The first pass: Ṁ(t) over the whole run, and the mean wind and its health in the window.

use std::ops::Range;

use ldi_model::{Config, HeatSum, TimeIntegrals, Wind};

use crate::blocks::{Blocks, FEWEST_BLOCKS};
use crate::health::{Basis, Health, Symptoms};
use crate::hot_gas::HotSums;
use crate::integrals::Marks;
use crate::layer::stirring_memory_s;
use crate::mean_wind::MeanWind;
use crate::moments::RowMoments;
use crate::samples::{Sample, Variation};
use crate::selection::{Options, Selection, SelectionError};

/// Measured correlation times of settled winds are below this.
const TYPICAL_MEMORY_IN_FLOW_TIMES: f64 = 0.15;

/// The first of the two passes over a run. It takes every snapshot, in order of time, and finds the
/// mean wind of the window, its correlation time and its health.
pub struct FirstPass {
    pub(crate) selection: Selection,
    /// Over the window's snapshots.
    pub(crate) sampled_rows: Vec<RowMoments>,
    pub(crate) marks: Marks,
    times: Vec<f64>,
    /// One for each snapshot of the run.
    pub(crate) samples: Vec<Sample>,
    /// One for each interval between the window's snapshots, if they have time integrals.
    intervals: Vec<Sample>,
    symptoms: Symptoms,
}

impl FirstPass {
    /// Prepares for a run whose snapshots were taken at `times_s`, in s.
    pub fn new(
        config: &Config,
        times_s: &[f64],
        options: &Options,
    ) -> Result<Self, SelectionError> {
        let selection = Selection::new(config, times_s, options)?;
        Ok(Self {
            sampled_rows: vec![RowMoments::default(); selection.mesh.rows()],
            selection,
            marks: Marks::default(),
            times: times_s.to_vec(),
            samples: Vec::new(),
            intervals: Vec::new(),
            symptoms: Symptoms::default(),
        })
    }

    /// The indices of the window's snapshots among those of the run.
    pub fn window(&self) -> Range<usize> {
        self.selection.window.clone()
    }

    /// The share of the window's time that each of its snapshots stands for. They sum to 1.
    pub fn weights(&self) -> &[f64] {
        &self.selection.weights
    }

    /// Takes the next snapshot.
    ///
    /// # Panics
    /// If the wind is not on the configuration's grid, or there is no time left for it.
    pub fn add(&mut self, wind: &Wind) {
        self.add_with_integrals(wind, None);
    }

    /// Takes the next snapshot with its time integrals. If every snapshot of the window has them,
    /// the means, dispersions and clumping factors are exact averages over every step between its
    /// ends. Otherwise they are averages over the snapshots.
    ///
    /// # Panics
    /// As [`add`](Self::add), and if the integrals are not on the grid.
    pub fn add_with_integrals(&mut self, wind: &Wind, integrals: Option<&TimeIntegrals>) {
        let (selection, index) = (&self.selection, self.samples.len());
        assert_eq!(wind.rho.shape(), selection.mesh.shape);
        assert!(integrals.is_none_or(|all| all.rows() == selection.mesh.rows()));
        let weight = self.weight(index);
        let rows = RowMoments::of(wind, weight.unwrap_or(1.0));
        self.samples.push(Sample::new(selection, &rows, self.times[index]));
        let Some(weight) = weight else { return };
        RowMoments::merge_rows(&mut self.sampled_rows, &rows);
        self.symptoms.add_snapshot(selection, wind, &rows, weight);
        let in_window = index - selection.window.start;
        let interval = self.marks.add(selection, in_window, integrals, |start, end| {
            let rows = start.moments_until(end, 1.0);
            self.symptoms.add_interval(selection, &rows);
            Sample::new(selection, &rows, 0.5 * (start.time_s + end.time_s))
        });
        self.intervals.extend(interval);
    }

    /// Runs every health check that can fail. The cautions about the size of the structure need the
    /// second pass, and are only in the [`Report`](crate::Report).
    ///
    /// # Panics
    /// Unless the whole window was added.
    pub fn health(&self) -> Health {
        self.diagnose(self.basis())
    }

    /// The same checks, for results that rest on the window's snapshots alone, as synthetic spectra
    /// do. Time integrals can then show a fault, but do not make up for too few snapshots.
    ///
    /// # Panics
    /// Unless the whole window was added.
    #[doc(hidden)]
    pub fn health_of_snapshots(&self) -> Health {
        self.diagnose(Basis::Snapshots)
    }

    /// The mean wind averaged over every time step of the window, leaving out the time between the two
    /// fractions `without` of the window's length. `None` without time integrals, or with only one
    /// row.
    #[doc(hidden)]
    pub fn exact_mean_wind(&self, smoothing: f64, without: [f64; 2]) -> Option<MeanWind> {
        let mut rows = vec![RowMoments::default(); self.selection.mesh.rows()];
        for (start, end, weight) in self.marks.stretches_without(without)? {
            RowMoments::merge_rows(&mut rows, &start.moments_until(end, weight));
        }
        MeanWind::of_rows(&self.selection.mesh, &rows, smoothing)
    }

    /// Like `exact_mean_wind`, for each row's X-ray luminosity over the whole sphere, in erg/s. `None`
    /// unless the run has hot gas.
    #[doc(hidden)]
    pub fn exact_xrays(&self, without: [f64; 2]) -> Option<Vec<f64>> {
        let mut rows = vec![0.0; self.selection.mesh.rows()];
        for (start, end, weight) in self.marks.stretches_without(without)? {
            let rates = HotSums::between(start, end).rates(HeatSum::Xrays).ok()?;
            rows.iter_mut().zip(rates).for_each(|(row, rate)| *row += weight * rate);
        }
        Some(rows)
    }

    fn basis(&self) -> Basis {
        if self.marks.whole().is_some() { Basis::EveryStep } else { Basis::Snapshots }
    }

    fn diagnose(&self, basis: Basis) -> Health {
        let (marks, variation) = (self.marks.whole(), self.variation_of(basis));
        self.symptoms.diagnose(&self.selection, &self.sampled_rows, marks, &variation, basis)
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.samples.len() == self.times.len()
    }

    pub(crate) fn variation(&self) -> Variation {
        self.variation_of(self.basis())
    }

    fn variation_of(&self, basis: Basis) -> Variation {
        let samples = match basis {
            Basis::EveryStep => &self.intervals,
            Basis::Snapshots => &self.samples[self.window()],
        };
        Variation::new(&self.selection.config, samples)
    }

    /// Divides the window into blocks of time, made of stretches between time integrals if the run has
    /// them, and of snapshots otherwise.
    pub(crate) fn blocks(&self, variation: &Variation) -> Blocks {
        let (selection, span_s) = (&self.selection, self.selection.span_s());
        let stirring_s = stirring_memory_s(&selection.config);
        let is_stirred = stirring_s.is_some();
        let Some(marks) = self.marks.whole() else {
            return Blocks::new(
                &selection.weights,
                span_s,
                variation.correlation_time_s,
                is_stirred,
            );
        };
        let weights: Vec<_> =
            marks.windows(2).map(|ends| (ends[1].time_s - ends[0].time_s) / span_s).collect();
        // A thinned run has too few means to show a correlation time, so a typical one stands in.
        let typical_s = TYPICAL_MEMORY_IN_FLOW_TIMES * selection.config.flow_time();
        let typical_s = typical_s.max(stirring_s.unwrap_or_default());
        let memory_s = variation
            .correlation_time_s
            .or_else(|reason| (weights.len() >= FEWEST_BLOCKS).then_some(typical_s).ok_or(reason));
        Blocks::new(&weights, span_s, memory_s, is_stirred)
    }

    /// The weight of a snapshot in the window's means, or `None` if it lies outside the window.
    pub(crate) fn weight(&self, snapshot: usize) -> Option<f64> {
        let in_window = snapshot.checked_sub(self.selection.window.start)?;
        self.selection.weights.get(in_window).copied()
    }
}
