//! Time series of a line profile, which show clumps as sub-peaks that drift away from the line's
//! centre (Eversberg et al. 1998, ApJ 494, 799; Lépine & Moffat 2008, AJ 136, 548).
//!
//! One view is followed in time. Every patch starts from its own snapshot, advances through the
//! window, and starts again at the window's end. The mean wind, the β law, the line's opacity and the
//! velocity grid are those of the whole window at every epoch, so only the structure varies.

use ldi_model::units::{KMS, KS};

use crate::bundles::{Advance, Probe};
use crate::error::Refusal;
use crate::estimate::finite;
use crate::observables::SpectralLine;
use crate::results::{Measured, Observation};
use crate::scene::Scene;
use crate::spectrum::Convolution;
use crate::transfer::Light;

const EPOCHS: Measured = Measured { key: "epochs", units: "1", description: "epochs" };
const VARIABILITY: Measured =
    Measured { key: "variability", units: "1", description: "rms of the flux over time" };
const RAY_NOISE: Measured =
    Measured { key: "ray_noise", units: "1", description: "the part of it that may be ray noise" };

/// A sub-peak is about this fraction of v∞ wide. It cannot be followed if it moves further in a step.
const SUBPEAK_WIDTH: f64 = 0.05;
/// Noise of this fraction of the variability raises the variability by 15%.
const LARGEST_QUIET_NOISE: f64 = 0.5;

pub struct Series {
    times_s: Vec<f64>,
}

/// One line at each epoch, as the even and the odd rays see it. The two parts add up to the whole.
pub type Epochs = Vec<[Light; 2]>;

impl Series {
    pub fn new(scene: &Scene) -> Result<Self, Refusal> {
        let times_s = &scene.snapshots.times_s;
        if times_s.len() < 3 {
            return Err(Refusal::TooFewEpochs(times_s.len()));
        }
        // At the last snapshot's time, every patch is back at its start.
        let epochs = scene.settings.series.epochs.min(times_s.len() - 1);
        Ok(Self { times_s: times_s[..epochs].to_vec() })
    }

    /// Traces the wind at every epoch, and returns one time series for each probe.
    pub fn trace(&self, scene: &Scene, probes: &[&dyn Probe], advance: Advance) -> Vec<Epochs> {
        let views: Vec<_> =
            self.times_s.iter().map(|t| scene.view(0, t - self.times_s[0])).collect();
        let rays = scene.rays(scene.settings.series.rays);
        let [even, odd] = [0, 1].map(|parity| {
            let half: Vec<_> = rays.iter().copied().skip(parity).step_by(2).collect();
            scene.trace_views(&views, &half, probes, &|done| advance(0.5 * done))
        });
        let paired = |(even, odd): (Vec<_>, _)| even.into_iter().zip(odd).map(Into::into).collect();
        even.into_iter().zip(odd).map(paired).collect()
    }

    /// Builds the table and summary of a line's time series. `mean` is the same line's observation
    /// over the whole time window.
    pub fn observe(
        &self,
        scene: &Scene,
        line: &dyn SpectralLine,
        epochs: &Epochs,
        mean: &Observation,
    ) -> Observation {
        let (grid, count) = (line.line(), epochs.len());
        // Rotation would shift a sub-peak and not smear it, so only the instrument is applied.
        let blur = Convolution::instrument(&scene.settings.broadening).on_rows(grid.step / KMS);
        let flux_with = |weights: [f64; 2]| -> Vec<Vec<f64>> {
            let flux = |halves: &[Light; 2]| {
                let mut light = Light::dark(grid.rows);
                halves.iter().zip(weights).for_each(|(half, w)| light.add(half, [w; 2]));
                blur(&line.flux(&light))
            };
            epochs.iter().map(flux).collect()
        };
        let rms = |residuals: &[Vec<f64>]| {
            let rows =
                (0..grid.rows).filter(|&row| grid.velocity(row).abs() <= scene.winds.law.v_inf);
            let squares =
                rows.clone().flat_map(|row| residuals.iter().map(move |r| r[row].powi(2)));
            (squares.sum::<f64>() / (rows.count() * (count - 1)) as f64).sqrt()
        };
        let fluxes = flux_with([1.0; 2]);
        let residuals = minus_time_mean(&fluxes);
        // Twice the even rays minus all rays is the difference of the halves, which is their noise.
        let noise: Vec<_> =
            flux_with([2.0, 0.0]).iter().zip(&fluxes).map(|(a, b)| difference(a, b)).collect();
        let (variability, noise) = (rms(&residuals), rms(&minus_time_mean(&noise)));

        let mut result = mean.companion("series", "time series");
        let times = self.times_s.iter().flat_map(|&time| std::iter::repeat_n(time, grid.rows));
        result.add_column("time_s", "s", "time of the epoch in the run", times);
        line.add_axes(&mut result, count);
        result.add_column("flux", "1", "flux over the continuum", fluxes.concat());
        result.add_column("residual", "1", "flux minus its mean over time", residuals.concat());
        result.quantities.extend([
            EPOCHS.of(Ok(count as f64)),
            VARIABILITY.of(finite(variability)),
            RAY_NOISE.of(finite(noise)),
        ]);
        result.warnings.extend((noise > LARGEST_QUIET_NOISE * variability && noise > 1e-5).then(|| {
            format!(
                "the {} time series varies by {variability:.1e} of the continuum, but the finite number \
                 of rays alone may give {noise:.1e}; raise series.rays from {}",
                mean.title, scene.settings.series.rays
            )
        }));
        result
    }

    /// A warning if sub-peaks move by more than their width from one snapshot to the next.
    pub fn cadence_warning(&self, scene: &Scene) -> Option<String> {
        let (law, times_s) = (scene.winds.law, &scene.snapshots.times_s);
        let step_s = times_s.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        // v dv/dr = βv²/(r(r − 1)R*), which is largest at r = β + 1/2.
        let r = (law.beta + 0.5).max(1.1);
        let acceleration =
            law.beta * law.speed(r).powi(2) / (r * (r - 1.0) * scene.config.star.radius());
        let longest_s = SUBPEAK_WIDTH * law.v_inf / acceleration;
        (acceleration > 0.0 && step_s > longest_s).then(|| {
            format!(
                "the snapshots are up to {:.1} ks apart, in which a clump gains {:.0} km/s, so the time \
                 series cannot follow its sub-peak; use a run or a window with a snapshot at least \
                 every {:.2} ks (output.snapshot_every_ks)",
                step_s / KS,
                acceleration * step_s / KMS,
                (100.0 * longest_s / KS).floor() / 100.0
            )
        })
    }
}

fn minus_time_mean(fluxes: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mean = |row: usize| fluxes.iter().map(|flux| flux[row]).sum::<f64>() / fluxes.len() as f64;
    let means: Vec<f64> = (0..fluxes[0].len()).map(mean).collect();
    fluxes.iter().map(|flux| difference(flux, &means)).collect()
}

fn difference(one: &[f64], other: &[f64]) -> Vec<f64> {
    one.iter().zip(other).map(|(one, other)| one - other).collect()
}
