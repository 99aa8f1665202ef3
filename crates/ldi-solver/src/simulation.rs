//! The time step that joins the line force and the hydrodynamics.

use std::ops::Range;
use std::rc::Rc;
use std::time::Instant;

use ldi_hydro::{Base, GHOST_ROWS, Hydro};
use ldi_model::units::{KMS, SPEED_OF_LIGHT};
use ldi_model::{Config, Exchange, Force, Wind};
use ldi_radiation::{Gas, LineForce, MOST_DOPPLER_WIDTHS};
use ldi_simd::InstructionSet;
use ndarray::Array3;

use crate::base::BaseDensity;
use crate::diagnostics::{Diagnostics, diagnose};
use crate::{Error, units};

/// What a run must remember besides its wind. Masses are scaled to the whole sphere.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clock {
    pub time_s: f64,
    pub step: u64,
    /// The last step's length.
    pub dt_s: f64,
    /// The mass that has entered through the base.
    pub mass_in_g: f64,
    /// The mass that has left through the top.
    pub mass_out_g: f64,
}

/// Wall time spent in steps.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Timings {
    pub force_s: f64,
    pub sweeps_s: f64,
    /// All that one thread does alone: the step's length, the boundaries and the halo.
    pub rest_s: f64,
}

/// One process's slab of a wind. Where a method is "collective", every rank must call it.
pub struct Simulation {
    config: Config,
    exchange: Rc<dyn Exchange>,
    instructions: InstructionSet,
    hydro: Hydro,
    force: LineForce,
    base: BaseDensity,
    /// Only the rank at each end of the grid counts the mass that passes it.
    clock: Clock,
    /// Over all ranks, once it is known.
    top_speed: Option<f64>,
    timings: Timings,
}

impl Simulation {
    /// An empty simulation at t = 0, to be filled with [`load`](Self::load). Collective.
    pub fn new(config: &Config, exchange: Rc<dyn Exchange>) -> Result<Self, Error> {
        let chosen = InstructionSet::chosen();
        let mut failed = [f64::from(chosen.is_err())];
        exchange.max(&mut failed);
        let instructions = chosen.map_err(Error::InstructionSet)?;
        if failed[0] > 0.0 {
            return Err(Error::InstructionSet(
                "another rank's processor lacks what LDI_SIMD names: unset it".into(),
            ));
        }
        Self::with_instruction_set(config, exchange, instructions)
    }

    #[doc(hidden)]
    pub fn with_instruction_set(
        config: &Config,
        exchange: Rc<dyn Exchange>,
        instructions: InstructionSet,
    ) -> Result<Self, Error> {
        let (n_r, ranks) = (config.grid.n_r, exchange.ranks());
        if n_r / ranks <= GHOST_ROWS {
            return Err(Error::TooManyRanks { n_r, ranks });
        }
        Ok(Self {
            hydro: units::hydro(config, instructions, &*exchange),
            force: LineForce::new(config, instructions, &*exchange),
            base: BaseDensity::new(config),
            config: config.clone(),
            exchange,
            instructions,
            clock: Clock::default(),
            top_speed: None,
            timings: Timings::default(),
        })
    }

    pub fn rows(&self) -> Range<usize> {
        self.hydro.slab().rows.clone()
    }

    pub fn time(&self) -> f64 {
        self.clock.time_s
    }

    pub fn steps(&self) -> u64 {
        self.clock.step
    }

    pub fn timings(&self) -> Timings {
        self.timings
    }

    pub fn instruction_set(&self) -> InstructionSet {
        self.instructions
    }

    /// Collective.
    pub fn clock(&self) -> Clock {
        let mut masses = [self.clock.mass_in_g, self.clock.mass_out_g];
        self.exchange.sum(&mut masses);
        Clock { mass_in_g: masses[0], mass_out_g: masses[1], ..self.clock }
    }

    pub fn set_clock(&mut self, clock: Clock) {
        let rows = self.rows();
        let mass_in_g = if rows.start == 0 { clock.mass_in_g } else { 0.0 };
        let mass_out_g = if rows.end == self.config.grid.n_r { clock.mass_out_g } else { 0.0 };
        self.clock = Clock { mass_in_g, mass_out_g, ..clock };
    }

    /// Sets some of this rank's rows. If one rank loads between steps, all must.
    ///
    /// # Panics
    /// If they are not its own, or not as wide as the grid.
    pub fn load(&mut self, first_row: usize, wind: &Wind) {
        self.top_speed = None;
        units::load(&self.config, &mut self.hydro, first_row, wind);
    }

    /// Some of this rank's rows. Loading them again restores the state bit for bit.
    pub fn export(&self, rows: Range<usize>) -> Wind {
        units::export(&self.config, &self.hydro, rows)
    }

    /// Collective.
    pub fn diagnostics(&mut self) -> Diagnostics {
        diagnose(&self.config, &mut self.hydro, &*self.exchange)
    }

    /// The line force on the present state, in this rank's rows; NaN if the state is not finite. Collective.
    pub fn force(&mut self) -> Force {
        let shape = [self.rows().len(), self.config.grid.n_y, self.config.grid.n_z];
        let sound = self.checked_top_speed().is_ok();
        if sound {
            self.compute_force();
        }
        let [gamma_r, gamma_y, gamma_z] = self.hydro.split().2.map(|push| match sound {
            true => Array3::from_shape_vec(shape, push.to_vec())
                .unwrap_or_else(|_| Array3::zeros(shape)),
            false => Array3::from_elem(shape, f32::NAN),
        });
        Force { gamma_r, gamma_y, gamma_z }
    }

    /// Takes one step, shortened if need be to land exactly on `limit_s`. Collective.
    ///
    /// After an error the state is worthless and must not be saved.
    pub fn step(&mut self, limit_s: f64) -> Result<(), Error> {
        let started = Instant::now();
        let (time, unit) = (&self.config.time, units::time(&self.config));
        let (longest, courant) = (time.max_step_s, time.courant);
        let allowed = longest.min(courant * unit / (self.checked_top_speed()? + 1.0));
        let left = limit_s - self.clock.time_s;
        if left <= 0.0 {
            return Ok(());
        }
        let lands = left <= allowed * (1.0 + 1e-9);
        // Two half steps, where a whole one would leave a sliver.
        let dt_s = match left {
            _ if lands => left,
            _ if left < 1.25 * allowed => left / 2.0,
            _ => allowed,
        };

        let before_force = Instant::now();
        self.compute_force();
        let after_force = Instant::now();
        let rotation =
            (self.config.star.rotation_kms * KMS / self.config.star.sound_speed()) as f32;
        let base = Base::Star { density: self.base.at(self.clock.time_s + dt_s / 2.0), rotation };
        let before_sweeps = Instant::now();
        let crossing =
            self.hydro.step(dt_s / unit, self.clock.step.is_multiple_of(2), base, &*self.exchange);
        let swept = before_sweeps.elapsed();

        self.clock = Clock {
            time_s: if lands { limit_s } else { self.clock.time_s + dt_s },
            step: self.clock.step + 1,
            dt_s,
            mass_in_g: self.clock.mass_in_g + crossing.entered * units::mass(&self.config),
            mass_out_g: self.clock.mass_out_g + crossing.left * units::mass(&self.config),
        };
        self.top_speed = None;
        let sound = self.checked_top_speed().map(drop);
        let (force, sweeps) = (after_force - before_force, swept - self.hydro.ghost_time());
        self.timings.force_s += force.as_secs_f64();
        self.timings.sweeps_s += sweeps.as_secs_f64();
        self.timings.rest_s += (started.elapsed() - force - sweeps).as_secs_f64();
        sound
    }

    fn compute_force(&mut self) {
        let (density, velocity, push) = self.hydro.split();
        self.force.compute(&Gas { density, velocity }, push, &*self.exchange);
    }

    /// The largest speed on any rank, or the first cell that has gone wrong.
    fn checked_top_speed(&mut self) -> Result<f64, Error> {
        let limit = SPEED_OF_LIGHT.min(MOST_DOPPLER_WIDTHS * self.config.thermal_speed())
            / self.config.star.sound_speed();
        let top_speed = *self.top_speed.get_or_insert_with(|| {
            let mut top_speed = [self.hydro.top_speed()];
            self.exchange.max(&mut top_speed);
            top_speed[0]
        });
        if top_speed < limit {
            return Ok(top_speed);
        }
        let mut earliest =
            [self.hydro.first_unsound_cell(0.999 * limit).map_or(f64::MIN, |cell| -(cell as f64))];
        self.exchange.max(&mut earliest);
        let (cell, grid) = (-earliest[0] as usize, &self.config.grid);
        let cell = [cell / (grid.n_y * grid.n_z), cell / grid.n_z % grid.n_y, cell % grid.n_z];
        Err(Error::NotFinite {
            time_s: self.clock.time_s,
            step: self.clock.step,
            cell,
            r_rstar: grid.r_rstar(cell[0]),
        })
    }
}
