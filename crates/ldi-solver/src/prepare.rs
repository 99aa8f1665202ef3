//! From a model with estimates to the state that its run starts from. `ldi-init` and
//! [`Simulation::start`](crate::Simulation::start) both take this path.

use ldi_model::{Checkpoint, Config, Wind};

use crate::box_trials::calibrate;
use crate::riding_speed::find_riding_speed;
use crate::targets::find_lines;
use crate::trial::TrialWind;
use crate::{Error, Relaxed, initial_wind, relax, settle, widen};

/// What [`prepare`] has just done.
#[derive(Clone, Copy, Debug)]
pub enum Stage<'a> {
    /// A trial run has ended.
    Trial(&'a TrialWind),
    /// The trial runs are over. If their wind collapsed, the riding grid's keys are still estimates.
    Found(&'a Config),
    /// The smooth wind has relaxed for some time.
    Relaxing {
        /// The model time so far.
        time_s: f64,
        /// The largest relative change in the last flow time.
        residual: f64,
    },
    /// The smooth wind is steady.
    Relaxed(&'a Relaxed),
    /// One column has settled under the full force for this time, in s.
    Settling(f64),
    /// The column has settled for `init.settle_ks`.
    Settled(&'a Wind),
}

/// Makes the trial runs, relaxes the smooth wind, lets it settle, and fills the box with it.
pub fn prepare(model: &Config, mut report: impl FnMut(Stage)) -> Result<Checkpoint, Error> {
    if let Some(reason) = model.why_no_wind() {
        return Err(Error::InvalidConfig(reason));
    }
    let show = |wind: &TrialWind| report(Stage::Trial(wind));
    let config = match model.has_stirred_box() {
        true => calibrate(model, show)?,
        false => find_riding_speed(&find_lines(model, show)?)?,
    };
    report(Stage::Found(&config));
    let relaxed = relax(&config, |time_s, residual| report(Stage::Relaxing { time_s, residual }))?;
    report(Stage::Relaxed(&relaxed));
    let wind = if config.init.settle_ks == 0.0 {
        initial_wind(&config, &relaxed.smooth)
    } else {
        let column = settle(&config, &relaxed.smooth, |time_s| report(Stage::Settling(time_s)))?;
        report(Stage::Settled(&column));
        widen(&config, &column)?
    };
    Ok(Checkpoint::new(config, relaxed.smooth, wind))
}
