//! What the checks need to know of a window, gathered from its snapshots and time integrals.

use std::f64::consts::SQRT_2;

use ldi_model::{Moment, Wind};

use super::base::{self, BaseMach};
use super::check::{Check, CheckStatus, Health};
use super::validity::Outflow;
use super::window::Basis;
use super::{flow, grid, hot, stirring, validity, window};
use crate::hot_gas::HotSums;
use crate::integrals::Mark;
use crate::mean_wind::{BetaLaw, MeanWind};
use crate::moments::{
    Moments, RowMoments, mass_loss_scatter, mean as mean_of, volume_mass_loss_rate,
};
use crate::samples::Variation;
use crate::selection::Selection;
use crate::series::FEWEST_POINTS;

/// Stored densities are rounded, and a floored cell may have gained a trace of mass since.
const FLOOR_TOLERANCE: f64 = 1.001;

#[derive(Default)]
pub(crate) struct Symptoms {
    /// The lowest and the highest v_r of the first row, in cm/s.
    base_speeds: Option<[f64; 2]>,
    /// Of the first row's lateral mean of v_r, over the snapshots.
    base_mean_speed: Moments,
    fastest: f64,
    /// Shares of the window, by its snapshots.
    floored: f64,
    frozen: f64,
    ends_frozen: bool,
}

impl Symptoms {
    /// Records the symptoms of one snapshot. `rows` are the snapshot's own moments.
    pub fn add_snapshot(
        &mut self,
        selection: &Selection,
        wind: &Wind,
        rows: &[RowMoments],
        weight: f64,
    ) {
        let mesh = &selection.mesh;
        self.widen_base_speeds(rows[0].v_r.mean, 0.0);
        self.base_mean_speed.merge(&Moments::single(rows[0].v_r.mean, weight));
        for velocity in [&wind.v_r, &wind.v_y, &wind.v_z] {
            self.fastest = velocity.fold(self.fastest, |fastest, v| fastest.max(v.abs()));
        }
        let floor = FLOOR_TOLERANCE * selection.config.density_floor();
        for (row, plane) in wind.rho.outer_iter().enumerate() {
            let lowest = floor / mesh.r_rstar(row).powi(2);
            let cells = plane.iter().filter(|&&rho| rho <= lowest).count();
            self.floored += weight * cells as f64 / wind.rho.len() as f64;
        }
        // A steady flow has one Ṁ at all radii. Unlike a comparison of two snapshots, this is not
        // deceived by shells that come in step with them.
        let lateral = mesh.geometry.outer_half_mean(|row| rows[row].relative_lateral_variance.mean);
        let scatter = mass_loss_scatter(selection, rows).hypot(lateral.sqrt());
        self.ends_frozen = scatter < flow::STEADY_FLUX_SCATTER;
        self.frozen += if self.ends_frozen { weight } else { 0.0 };
    }

    /// `rows` are the exact moments between two snapshots. They show a collapse that both missed:
    /// a wave with their scatter peaks at √2 times it. Under a stirred layer the scatter is mostly
    /// lateral, and says nothing about the row as a whole.
    pub fn add_interval(&mut self, selection: &Selection, rows: &[RowMoments]) {
        let reach = if selection.config.boundary.stirring { 0.0 } else { SQRT_2 };
        self.widen_base_speeds(rows[0].v_r.mean, reach * rows[0].v_r.deviation());
    }

    /// Runs the health checks on the recorded symptoms. `sampled` are the moments of the window's
    /// snapshots.
    pub fn diagnose(
        &self,
        selection: &Selection,
        sampled: &[RowMoments],
        marks: Option<&[Mark]>,
        variation: &Variation,
        basis: Basis,
    ) -> Health {
        let config = &selection.config;
        let ends = marks.map(|marks| (&marks[0], &marks[marks.len() - 1]));
        let exact = ends.map(|(start, end)| start.moments_until(end, 1.0));
        let rows = exact.as_deref().unwrap_or(sampled);
        let (base_speed, is_stirred) = (rows[0].v_r, config.boundary.stirring);
        let scatter = if is_stirred { self.base_mean_speed } else { base_speed }.deviation();
        let [lowest, highest] = self.base_speeds.expect("a window holds a snapshot");
        let [mean, scatter, lowest, highest] = [base_speed.mean, scatter, lowest, highest]
            .map(|speed| speed / config.star.sound_speed());
        let mach = BaseMach { mean, scatter, lowest, highest };
        let floored = ends.map_or(self.floored, |(start, end)| {
            let shares = (0..sampled.len()).map(|row| start.mean_until(end, Moment::Floored, row));
            mean_of(shares)
        });
        // A few instants can show a fault that comes and goes, but cannot rule it out.
        let is_glimpse = (marks.is_none() || is_stirred) && selection.times.len() < FEWEST_POINTS;
        let if_seen = |check: Check| match check.status {
            CheckStatus::Pass if is_glimpse => {
                let finding = "there are too few snapshots to tell".into();
                Check { status: CheckStatus::Skipped, finding, ..check }
            }
            _ => check,
        };
        let mut checks = vec![
            base::supersonic(config, mach),
            if_seen(base::ringing(config, mach)),
            if_seen(base::collapse(config, mach)),
            base::unresolved(config),
            flow::frozen(config, self.frozen, self.ends_frozen),
            flow::density_floor(config, floored),
            flow::runaway(config, self.fastest),
            window::unsettled(selection, variation),
            window::short(selection, variation, basis),
            window::aliased(selection, sampled, exact.as_deref(), basis),
            grid::fixed(config),
        ];
        checks.extend(stirring::checks(selection, rows));
        checks.extend(grid::resolution(config));
        checks.extend(of_mean_wind(selection, rows));
        let radiated = ends.map(|(start, end)| HotSums::between(start, end)).unwrap_or_default();
        checks.extend(hot::checks(selection, &radiated));
        Health { checks }
    }

    fn widen_base_speeds(&mut self, speed: f64, reach: f64) {
        let [lowest, highest] = self.base_speeds.unwrap_or([speed; 2]);
        self.base_speeds = Some([lowest.min(speed - reach), highest.max(speed + reach)]);
    }
}

fn of_mean_wind(selection: &Selection, rows: &[RowMoments]) -> impl Iterator<Item = Check> {
    let config = &selection.config;
    let mean = MeanWind::of_rows(&selection.mesh, rows, MeanWind::DEFAULT_SMOOTHING);
    let law = BetaLaw::of_model(config, mean.as_ref());
    let outflow =
        Outflow { mdot: volume_mass_loss_rate(selection, rows), v_inf: law.map(|law| law.v_inf) };
    let riding = grid::riding(selection, mean.as_ref(), law.as_ref().ok());
    riding.into_iter().chain(validity::checks(config, outflow))
}
