//! Starting, saving and restoring a simulation that one process holds whole.

use std::rc::Rc;

use ldi_model::config::Request;
use ldi_model::{Alone, Checkpoint};

use crate::prepare::prepare;
use crate::{Clock, Error, Simulation, relax};

impl Simulation {
    /// The simulation that `ldi-init` and `ldi-evolve` would run for this request, at t = 0.
    ///
    /// It resolves the request, and makes the trial runs that find the lines for a target Ṁ or v∞ and
    /// the speed of the riding grid. That takes seconds. [`config`](Self::config) then has the values
    /// that were found, and its `warnings` are those that the tools print.
    ///
    /// ```
    /// use ldi_model::config::{Request, Source};
    /// use ldi_solver::Simulation;
    ///
    /// let mut request = Request::parse("mine.toml", b"star.auto = true\ngrid.riding = true", &[]);
    /// request.set(|config| &mut config.grid.n_y, 1).set(|config| &mut config.grid.outer_rstar, 1.2);
    ///
    /// let mut simulation = Simulation::start(&request)?;
    /// assert_eq!(simulation.config().source("grid.riding_speed_kms"), Some(Source::Trial));
    /// while simulation.time() < 500.0 {
    ///     simulation.step(500.0)?;
    /// }
    /// # Ok::<(), ldi_solver::Error>(())
    /// ```
    pub fn start(request: &Request) -> Result<Self, Error> {
        Self::restore(&prepare(&request.resolve()?, |_| {})?)
    }

    /// All that [`restore`](Self::restore) needs to go on with the same bits, except for added
    /// accelerations. `ldi_io::write_checkpoint` stores it, as `tests/examples/resume.rs` shows.
    ///
    /// A checkpoint holds the smooth wind. A simulation that was made by [`new`](Self::new) has none,
    /// so it is relaxed here, which can fail.
    ///
    /// # Panics
    /// If the grid is shared among several ranks.
    pub fn save(&self) -> Result<Checkpoint, Error> {
        let (config, rows) = (self.config(), self.rows());
        assert_eq!(rows.len(), config.grid.shape()[0], "one rank must hold the whole grid");
        let smooth = match &self.smooth {
            Some(smooth) => smooth.clone(),
            None => relax(config, |_, _| {})?.smooth,
        };
        let mut saved = Checkpoint::new(config.clone(), smooth, self.export(rows.clone()));
        saved.heat = self.export_heat(rows);
        Clock {
            time_s: saved.time_s,
            step: saved.step,
            dt_s: saved.dt_s,
            mass_in_g: saved.mass_in_g,
            mass_out_g: saved.mass_out_g,
        } = self.clock();
        saved.time_integrals = Some(self.time_integrals());
        saved.absorber_mean = self.absorber_mean();
        Ok(saved)
    }

    /// The simulation that was [saved](Self::save).
    ///
    /// ```
    /// # use ldi_solver::Simulation;
    /// let request = ldi_model::config::Request::parse("small", b"[grid]\nn_r = 100\nn_y = 4", &[]);
    /// let mut original = Simulation::start(&request)?;
    /// original.step(100.0)?;
    ///
    /// let mut restored = Simulation::restore(&original.save()?)?;
    /// original.step(100.0)?;
    /// restored.step(100.0)?;
    /// assert!(restored.save()? == original.save()?);
    /// # Ok::<(), ldi_solver::Error>(())
    /// ```
    ///
    /// # Panics
    /// If the checkpoint's arrays do not have the shape of its grid.
    pub fn restore(saved: &Checkpoint) -> Result<Self, Error> {
        let mut simulation = Self::new(&saved.config, Rc::new(Alone))?;
        simulation.smooth = Some(saved.smooth.clone());
        simulation.load(0, &saved.wind);
        if let Some(heat) = &saved.heat {
            simulation.load_heat(0, heat);
        }
        let Checkpoint { time_s, step, dt_s, mass_in_g, mass_out_g, .. } = *saved;
        simulation.set_clock(Clock { time_s, step, dt_s, mass_in_g, mass_out_g });
        if let Some(integrals) = &saved.time_integrals {
            simulation.set_time_integrals(integrals);
        }
        if let Some(mean) = &saved.absorber_mean {
            simulation.set_absorber_mean(mean);
        }
        Ok(simulation)
    }
}
