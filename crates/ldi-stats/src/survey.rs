//! The first pass: Ṁ(t) over the whole run, and the mean wind and its correlation time in the window.

use ldi_model::units::MSUN_PER_YEAR;
use ldi_model::{Config, Wind};

use crate::analysis::Analysis;
use crate::moments::{Moments, RowMoments, mass_loss_rate, mean, volume_mass_loss_rate};
use crate::report::{Column, Table};
use crate::selection::{BAND, Options, Selection, SelectionError};
use crate::series::Series;
use crate::value::{Missing, Value};

/// Takes every snapshot of a run, in order of time.
pub struct Survey {
    pub(crate) config: Config,
    pub(crate) selection: Selection,
    /// Over the window.
    pub(crate) rows: Vec<RowMoments>,
    times: Vec<f64>,
    samples: Vec<Sample>,
}

/// What is followed from snapshot to snapshot, in cgs.
struct Sample {
    mdot_outer: f64,
    mdot_volume: f64,
    v_outer: f64,
    clumping: f64,
    lateral_dispersion: f64,
}

/// How the wind varies over the window.
pub(crate) struct Variation {
    pub correlation_time_s: Value,
    /// A phrase for each quantity that drifts.
    pub drifts: Result<Vec<String>, Missing>,
}

impl Survey {
    /// `times_s` are those of all the run's snapshots.
    pub fn new(
        config: &Config,
        times_s: &[f64],
        options: &Options,
    ) -> Result<Self, SelectionError> {
        Ok(Self {
            config: config.clone(),
            selection: Selection::new(&config.grid, times_s, options)?,
            rows: vec![RowMoments::default(); config.grid.n_r],
            times: times_s.to_vec(),
            samples: Vec::new(),
        })
    }

    /// # Panics
    /// If the wind is not on the configuration's grid.
    pub fn add(&mut self, wind: &Wind) {
        assert_eq!(wind.rho.shape(), self.config.grid.shape());
        let weight = self.weight(self.samples.len());
        let rows = RowMoments::of(wind, weight.unwrap_or(1.0));
        self.samples.push(self.sample(&rows));
        if weight.is_some() {
            RowMoments::merge_rows(&mut self.rows, &rows);
        }
    }

    /// # Panics
    /// Unless one snapshot was added for each time.
    pub fn finish(self) -> Analysis {
        assert_eq!(self.samples.len(), self.times.len());
        Analysis::new(self)
    }

    fn weight(&self, snapshot: usize) -> Option<f64> {
        let in_window = snapshot.checked_sub(self.selection.window.start)?;
        self.selection.weights.get(in_window).copied()
    }

    fn sample(&self, rows: &[RowMoments]) -> Sample {
        let band = &rows[self.selection.regions[BAND].clone()];
        let mut density = Moments::default();
        band.iter().for_each(|row| density.merge(&row.rho));
        let last = rows.len() - 1;
        Sample {
            mdot_outer: mass_loss_rate(&self.config, rows, last),
            mdot_volume: volume_mass_loss_rate(&self.config, rows),
            v_outer: rows[last].v_r.mean,
            clumping: density.clumping(),
            lateral_dispersion: mean(band.iter().map(|row| row.v_y.deviation())),
        }
    }

    pub(crate) fn variation(&self) -> Variation {
        let samples = &self.samples[self.selection.window.clone()];
        let follow = |name: &'static str, pick: fn(&Sample) -> f64, smallest_scale: f64| {
            let values: Vec<f64> = samples.iter().map(pick).collect();
            let scale = mean(values.iter().map(|value| value.abs())).max(smallest_scale);
            Some((name, Series::resample(&self.selection.times, &values, scale)?))
        };
        let sound_speed = self.config.star.sound_speed();
        let series: Option<Vec<_>> = [
            follow("the mass-loss rate", |sample| sample.mdot_volume, f64::MIN_POSITIVE),
            follow("the outer speed", |sample| sample.v_outer, sound_speed),
            follow("the clumping", |sample| sample.clumping, 1.0),
            follow("the lateral dispersion", |sample| sample.lateral_dispersion, 0.1 * sound_speed),
        ]
        .into_iter()
        .collect();
        let series = series.as_deref().ok_or(Missing::FewSnapshots);
        let describe = |(name, series): &(&str, Series)| {
            Some(format!("{name} changes by {:+.0}%", 100.0 * series.drift()?))
        };
        Variation {
            correlation_time_s: series
                .map(|all| all.iter().map(|(_, one)| one.correlation_time()).fold(0.0, f64::max)),
            drifts: series.map(|all| all.iter().filter_map(describe).collect()),
        }
    }

    pub(crate) fn mass_loss_table(&self) -> Table {
        let rate = |pick: fn(&Sample) -> f64| {
            self.samples.iter().map(move |sample| pick(sample) / MSUN_PER_YEAR)
        };
        let weights = (0..self.times.len()).map(|snapshot| self.weight(snapshot).unwrap_or(0.0));
        let columns = vec![
            Column::new("time_s", "s", "time of the snapshot", self.times.iter().copied()),
            Column::new(
                "mdot_outer_msun_yr",
                "Msun/yr",
                "mass-loss rate through the last row",
                rate(|sample| sample.mdot_outer),
            ),
            Column::new(
                "mdot_volume_msun_yr",
                "Msun/yr",
                "mass-loss rate averaged over the outer half of the grid",
                rate(|sample| sample.mdot_volume),
            ),
            Column::new("weight", "1", "weight in time means; 0 outside the window", weights),
        ];
        Table { name: "mass_loss", columns }
    }
}
