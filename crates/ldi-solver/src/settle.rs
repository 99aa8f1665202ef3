//! Lets the 1D wind settle under the full force, so that a run in 2D or 3D need not.

use std::rc::Rc;

use ldi_model::units::KS;
use ldi_model::{Alone, Config, SmoothWind, Wind};

use crate::{Clock, Error, Simulation, initial_wind};

/// Evolves one column of the smooth wind for `init.settle_ks`. [`widen`](crate::widen) then fills the box.
///
/// The clock runs up to 0, so a perturbation of the base goes on into the run without a jump.
/// `progress` is told the model time that has passed, in s, after each step.
pub fn settle(
    config: &Config,
    smooth: &SmoothWind,
    mut progress: impl FnMut(f64),
) -> Result<Wind, Error> {
    let mut column = config.clone();
    (column.grid.n_y, column.grid.n_z, column.init.noise) = (1, 1, 0.0);
    let duration_s = config.init.settle_ks * KS;
    let mut simulation = Simulation::new(&column, Rc::new(Alone))?;
    simulation.load(0, &initial_wind(&column, smooth));
    simulation.set_clock(Clock { time_s: -duration_s, ..Clock::default() });
    while simulation.time() < 0.0 {
        simulation.step(0.0)?;
        progress(duration_s + simulation.time());
    }
    Ok(simulation.export(simulation.rows()))
}
