//! Tells the user what each stage of preparing a model has found.

use std::time::{Duration, Instant};

use ldi_cli::{Progress, note, out, warn};
use ldi_model::units::{KS, MSUN_PER_YEAR};
use ldi_model::{Config, Wind};
use ldi_solver::{Relaxed, Stage, TrialWind};

/// The interval between progress lines. Relaxation takes an unknown time, so there is no progress bar.
const REPORT_INTERVAL: Duration = Duration::from_secs(5);
/// From this many rows below 2 R* on, relaxing takes minutes.
const SLOW_ROWS: usize = 20_000;

pub struct Narrator {
    /// With estimates at first, and with the results of the trial runs once they are over.
    config: Config,
    trials: usize,
    last_report: Instant,
    settling: Option<Progress>,
}

impl Narrator {
    pub fn new(model: &Config) -> Self {
        warn_of_idle_targets(model);
        Self { config: model.clone(), trials: 0, last_report: Instant::now(), settling: None }
    }

    pub fn tell(&mut self, stage: Stage) {
        match stage {
            Stage::Trial(wind) => self.trial(wind),
            Stage::Found(config) => {
                (self.config, self.last_report) = (config.clone(), Instant::now());
                found(config);
            }
            Stage::Relaxing { time_s, residual } => {
                if self.last_report.elapsed() >= REPORT_INTERVAL {
                    note!("relaxing: {:.0} ks, residual {residual:.1e}", time_s / KS);
                    self.last_report = Instant::now();
                }
            }
            Stage::Relaxed(relaxed) => smooth_wind(&self.config, relaxed),
            Stage::Settling(time_s) => {
                let settle_ks = self.config.init.settle_ks;
                self.settling
                    .get_or_insert_with(|| Progress::new("settling", 0.0, settle_ks * KS))
                    .update(time_s, || format!("{:.0} of {settle_ks} ks", time_s / KS));
            }
            Stage::Settled(column) => {
                if let Some(progress) = self.settling.take() {
                    progress.finish();
                }
                settled(&self.config, column);
            }
        }
    }

    fn trial(&mut self, TrialWind { alpha, q_bar, mdot_msun_yr, v_inf_kms, .. }: &TrialWind) {
        self.trials += 1;
        let speed = v_inf_kms.map_or(String::new(), |speed| format!(" and {speed:.0} km/s"));
        note!(
            "trial {}: α {alpha} and Q̄ {q_bar} give {mdot_msun_yr:.3e} M☉/yr{speed}",
            self.trials
        );
    }
}

fn warn_of_idle_targets(model: &Config) {
    let targets = [
        (model.star.mdot_msun_yr, "star.mdot_msun_yr", "lines.q_bar and lines.q0"),
        (model.star.v_inf_kms, "star.v_inf_kms", "lines.alpha"),
    ];
    for ((target, key, fixed), is_solved) in targets.into_iter().zip(model.solves_for()) {
        if target > 0.0 && !is_solved {
            warn!(
                "{key} is not solved for, since the model fixes {fixed}; leave that out, unless it was found for this very model"
            );
        }
    }
}

/// The targets, the lines and the grid.
fn found(config: &Config) {
    let Config { star, lines, grid, .. } = config;
    let rate = (star.mdot_msun_yr > 0.0).then(|| format!("{:e} M☉/yr", star.mdot_msun_yr));
    let speed = (star.v_inf_kms > 0.0).then(|| format!("{} km/s", star.v_inf_kms));
    let targets: Vec<_> = rate.into_iter().chain(speed).collect();
    if !targets.is_empty() {
        out!("target          {}", targets.join(" and "));
    }
    out!(
        "lines           α {}, Q̄ {}, Q0 {}, Q_max {}",
        lines.alpha,
        lines.q_bar,
        lines.q0,
        lines.q_max
    );
    out!(
        "CAK theory      {:.3e} M☉/yr, from a finite disk and with all lines",
        config.analytic_mass_loss_rate() / MSUN_PER_YEAR
    );
    if config.needs_riding_trial() {
        warn!(
            "the wind of the trial run collapsed, so the riding grid rests on estimates and may \
             smear the clumps; check the run's health, or set grid.riding_speed_kms and grid.riding_beta"
        );
    }
    if grid.riding {
        out!(
            "riding grid     {} rows and a step of {:.2} s, for {} km/s at 2 R* and β = {}",
            grid.shape()[0],
            config.longest_step_s(),
            grid.riding_speed_kms,
            grid.riding_beta
        );
    }
    let rows = grid.geometry().rows_between(1.0, 2.0).len();
    if rows > SLOW_ROWS {
        let factor = (rows as f64 / Config::default().grid.n_r as f64).powi(2);
        warn!(
            "relaxing takes time as the rows squared: about {factor:.0} times the standard grid's"
        );
    }
}

fn smooth_wind(config: &Config, relaxed: &Relaxed) {
    let outer_radius = config.grid.r_rstar(config.grid.shape()[0] - 1) as f32;
    out!(
        "mass-loss rate  {:.4e} M☉/yr in the Sobolev wind; the run will have a rate of its own",
        relaxed.mdot_msun_yr
    );
    out!(
        "outer speed     {:.1} km/s at {outer_radius} R* in the Sobolev wind",
        relaxed.v_outer_kms
    );
    out!("base density    {:.3e} g/cm³", config.boundary.base_density_gcm3);
    out!("residual        {:.1e} after {:.0} ks", relaxed.residual, relaxed.time_s / KS);
    if let Some(warning) = config.opaque_wind_warning(relaxed.mdot_msun_yr) {
        warn!("{warning}");
    }
}

fn settled(config: &Config, column: &Wind) {
    // Shells make the flux further out a matter of chance.
    let geometry = config.grid.geometry();
    let row = geometry.nearest_row(2.0 * config.absorber_top_rstar() - 1.0);
    let flux = column.rho[[row, 0, 0]] * column.v_r[[row, 0, 0]];
    let rate = config.star.mass_loss_rate(geometry.radii()[row], flux) / MSUN_PER_YEAR;
    out!("settled in 1D   for {} ks, to {rate:.2e} M☉/yr near the base", config.init.settle_ks);
}
