//! The time step that joins the line force and the hydrodynamics.

use std::ops::Range;
use std::rc::Rc;
use std::time::Instant;

use ldi_hydro::{Base, Hydro, MaxSpeeds};
use ldi_model::units::{KMS, SPEED_OF_LIGHT};
use ldi_model::{Config, Exchange, Force, Heat, SmoothWind, TimeIntegrals, Wind};
use ldi_radiation::{GasView, LineForce, most_doppler_widths};
use ldi_simd::InstructionSet;
use ndarray::Array3;

use crate::Error;
use crate::absorber::Absorber;
use crate::acceleration::{self, Acceleration, Cell};
use crate::base::BaseDensity;
use crate::clock::{Clock, Timings};
use crate::diagnostics::{Diagnostics, diagnose};
use crate::hot::{self, HotGas};
use crate::moments::MomentSums;
use crate::stirring::Stirring;
use crate::units::{Units, slab};

/// The Courant number on the riding grid: the fraction of the remap's reach that the gas may use.
const RIDING_COURANT: f64 = 0.95;

/// One process's slab of a wind. Where a method is "collective", every rank must call it.
pub struct Simulation {
    config: Config,
    exchange: Rc<dyn Exchange>,
    instructions: InstructionSet,
    units: Units,
    hydro: Hydro,
    force: LineForce,
    base: BaseDensity,
    absorber: Option<Absorber>,
    stirring: Option<Stirring>,
    hot: Option<HotGas>,
    accelerations: Vec<Acceleration>,
    moments: MomentSums,
    /// The time, step count and mass totals. Only the rank at each end of the grid counts the mass that
    /// passes that end.
    clock: Clock,
    /// The largest speeds over all ranks; `None` until they have been computed.
    max_speeds: Option<MaxSpeeds>,
    timings: Timings,
    /// The smooth wind of the checkpoint that this was restored from, to be saved with the next.
    pub(crate) smooth: Option<SmoothWind>,
}

impl Simulation {
    /// An empty simulation at t = 0, to be filled with [`load`](Self::load). Collective.
    ///
    /// A configuration that fails [`Config::check`] is refused.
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
        Error::unless_valid(config)?;
        let (n_r, ranks) = (config.grid.shape()[0], exchange.ranks());
        if n_r / ranks <= slab(config, 1, 0).ghosts() {
            return Err(Error::TooManyRanks { n_r, ranks });
        }
        let units = Units::new(config);
        let mut hydro = units.hydro(config, instructions, &*exchange);
        if config.gas.energy {
            hydro = hydro.with_energy(hot::cooling(config, &units), &*exchange);
        }
        Ok(Self {
            hot: config.gas.energy.then(|| HotGas::new(config, hydro.slab())),
            absorber: Absorber::new(config, &units, hydro.slab().rows.clone()),
            stirring: Stirring::new(config, &units, hydro.slab().rows.clone()),
            accelerations: Vec::new(),
            moments: MomentSums::new(&hydro, &units, 0.0),
            units,
            hydro,
            force: LineForce::new(config, instructions, &*exchange),
            base: BaseDensity::new(config),
            config: config.clone(),
            exchange,
            instructions,
            clock: Clock::default(),
            max_speeds: None,
            timings: Timings::default(),
            smooth: None,
        })
    }

    /// Adds an acceleration of your own, (r, y, z) in cm/s², to every step from now on.
    ///
    /// It is asked once for each cell and step, from any thread; z is ignored below 3D. It does not
    /// limit the step, and no file records it. `examples/companion.rs` shows one.
    pub fn add_acceleration(
        &mut self,
        acceleration: impl Fn(&Cell) -> [f64; 3] + Send + Sync + 'static,
    ) {
        self.accelerations.push(Box::new(acceleration));
    }

    /// The model that is simulated.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The rows that this rank holds.
    pub fn rows(&self) -> Range<usize> {
        self.hydro.slab().rows.clone()
    }

    /// The model time, in s.
    pub fn time(&self) -> f64 {
        self.clock.time_s
    }

    /// The steps taken.
    pub fn steps(&self) -> u64 {
        self.clock.step
    }

    /// The wall time that this simulation's steps have taken.
    pub fn timings(&self) -> Timings {
        self.timings
    }

    /// The vector instructions in use.
    pub fn instruction_set(&self) -> InstructionSet {
        self.instructions
    }

    /// The model time, the step count and the mass that has crossed the boundaries. Collective.
    pub fn clock(&self) -> Clock {
        let mut masses = [self.clock.mass_in_g, self.clock.mass_out_g];
        self.exchange.sum(&mut masses);
        Clock { mass_in_g: masses[0], mass_out_g: masses[1], ..self.clock }
    }

    /// Resumes from a stored clock. The time integrals restart from zero at the clock's time.
    pub fn set_clock(&mut self, clock: Clock) {
        let rows = self.rows();
        let mass_in_g = if rows.start == 0 { clock.mass_in_g } else { 0.0 };
        let mass_out_g =
            if rows.end == self.config.grid.shape()[0] { clock.mass_out_g } else { 0.0 };
        self.clock = Clock { mass_in_g, mass_out_g, ..clock };
        self.moments = MomentSums::new(&self.hydro, &self.units, clock.time_s);
        if let Some(hot) = &mut self.hot {
            hot.ledger.set(&mut self.hydro, None);
        }
    }

    /// The time integrals of every row of the whole grid, up to now. Collective.
    pub fn time_integrals(&self) -> TimeIntegrals {
        let (hydro, exchange) = (&self.hydro, &*self.exchange);
        let mut integrals = self.moments.gather(hydro, exchange);
        integrals.heat =
            self.hot.as_ref().map(|hot| hot.ledger.gather(hydro, &self.units, exchange));
        integrals
    }

    /// Goes on from stored integrals of the whole grid. Call it after [`set_clock`](Self::set_clock).
    ///
    /// # Panics
    /// If `integrals` has another number of rows than the grid, or if hot gas's integrals come from a
    /// snapshot rather than a checkpoint.
    pub fn set_time_integrals(&mut self, integrals: &TimeIntegrals) {
        self.moments.set(&self.hydro, integrals);
        if let Some(hot) = &mut self.hot {
            hot.ledger.set(&mut self.hydro, integrals.heat.as_ref());
        }
    }

    /// The absorber's running mean of v_r, in cm/s, on (r, y, z) in the rows below
    /// [`Config::absorber_top_rstar`]; `None` without one. An exact restart needs it. Collective.
    pub fn absorber_mean(&self) -> Option<Array3<f64>> {
        self.absorber.as_ref().map(|absorber| absorber.mean(&*self.exchange))
    }

    /// Restores the absorber's running mean. Call it after [`load`](Self::load), which resets the mean
    /// to the loaded v_r.
    ///
    /// # Panics
    /// If `mean` does not have the shape of the absorber's layer.
    pub fn set_absorber_mean(&mut self, mean: &Array3<f64>) {
        if let Some(absorber) = &mut self.absorber {
            absorber.set_mean(mean);
        }
    }

    /// Loads `wind`, as cold gas, into this rank's rows from `first_row` on. If one rank loads between
    /// steps, all must.
    ///
    /// # Panics
    /// If this rank does not hold those rows, or `wind` is not as wide as the grid.
    pub fn load(&mut self, first_row: usize, wind: &Wind) {
        self.max_speeds = None;
        self.units.load(&mut self.hydro, first_row, wind);
        if let Some(absorber) = &mut self.absorber {
            absorber.start_from(&self.hydro, &self.units, first_row..first_row + wind.rho.dim().0);
        }
    }

    /// Copies out some of this rank's rows. Loading them again restores the state bit for bit.
    pub fn export(&self, rows: Range<usize>) -> Wind {
        self.units.export(&self.hydro, rows)
    }

    /// Heats rows that have just been loaded. Without `gas.energy` it does nothing.
    ///
    /// # Panics
    /// As [`load`](Self::load) does.
    pub fn load_heat(&mut self, first_row: usize, heat: &Heat) {
        if let Some(hot) = &self.hot {
            self.max_speeds = None;
            hot::load(&mut self.hydro, hot.floor_k, first_row, heat);
        }
    }

    /// The temperatures in some of this rank's rows, with `gas.energy`. An exact restart needs them.
    pub fn export_heat(&self, rows: Range<usize>) -> Option<Heat> {
        self.hot.as_ref().map(|hot| hot::export(&self.hydro, hot.floor_k, rows))
    }

    /// Totals over the whole grid. Collective.
    pub fn diagnostics(&mut self) -> Diagnostics {
        diagnose(&self.units, &mut self.hydro, &*self.exchange)
    }

    /// The line force on the present state, in this rank's rows; NaN if the state is not finite. Collective.
    pub fn force(&mut self) -> Force {
        let mut shape = self.config.grid.shape();
        shape[0] = self.rows().len();
        let is_valid = self.checked_speeds().is_ok();
        if is_valid {
            self.compute_force();
        }
        let [gamma_r, gamma_y, gamma_z] = self.hydro.split().2.map(|gamma| match is_valid {
            true => Array3::from_shape_vec(shape, gamma.to_vec())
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
        let courant =
            if self.config.grid.riding { RIDING_COURANT } else { self.config.time.courant };
        let unit = self.units.time;
        let allowed =
            self.config.longest_step_s().min(courant * unit / self.checked_speeds()?.signal_rate);
        let left = limit_s - self.clock.time_s;
        if left <= 0.0 {
            return Ok(());
        }
        let lands = left <= allowed * (1.0 + 1e-9);
        // Take two half steps where a whole one would leave a very short last step.
        let dt_s = match left {
            _ if lands => left,
            _ if left < 1.25 * allowed => left / 2.0,
            _ => allowed,
        };

        let before_force = Instant::now();
        self.compute_force();
        let after_force = Instant::now();
        let midway_s = self.clock.time_s + dt_s / 2.0;
        if let Some(absorber) = &mut self.absorber {
            absorber.damp(&mut self.hydro, &self.units, dt_s);
        }
        if let Some(stirring) = &mut self.stirring {
            stirring.pull(&mut self.hydro, &self.units, midway_s, dt_s, self.instructions);
        }
        for added in &self.accelerations {
            acceleration::add(added, &mut self.hydro, &self.units, midway_s);
        }
        let rotation =
            (self.config.star.rotation_kms * KMS / self.config.star.sound_speed()) as f32;
        let base = Base::Star { density: self.base.at(midway_s), rotation };
        if let Some(hot) = &mut self.hot {
            hot.ledger.before_step(&self.hydro, &self.units);
        }
        let before_sweeps = Instant::now();
        let crossing =
            self.hydro.step(dt_s / unit, self.clock.step.is_multiple_of(2), base, &*self.exchange);
        let swept = before_sweeps.elapsed();
        self.moments.add(&mut self.hydro, &self.units, dt_s, self.instructions);
        if let Some(hot) = &mut self.hot {
            hot.ledger.after_step(&mut self.hydro, crossing, &self.units);
        }
        let integrals = before_sweeps.elapsed() - swept;

        self.clock = Clock {
            time_s: if lands { limit_s } else { self.clock.time_s + dt_s },
            step: self.clock.step + 1,
            dt_s,
            mass_in_g: self.clock.mass_in_g + crossing.entered * self.units.mass,
            mass_out_g: self.clock.mass_out_g + crossing.left * self.units.mass,
        };
        self.max_speeds = None;
        let outcome = self.checked_speeds().map(drop);
        let (force, sweeps) = (after_force - before_force, swept - self.hydro.ghost_time());
        self.timings.force_s += force.as_secs_f64();
        self.timings.sweeps_s += sweeps.as_secs_f64();
        self.timings.integrals_s += integrals.as_secs_f64();
        self.timings.rest_s += (started.elapsed() - force - sweeps - integrals).as_secs_f64();
        outcome
    }

    fn compute_force(&mut self) {
        if let Some(HotGas { cold, .. }) = &mut self.hot {
            let (force, hydro) = (&mut self.force, &mut self.hydro);
            return cold.compute_force(force, hydro, self.instructions, &*self.exchange);
        }
        let (density, velocity, gamma) = self.hydro.split();
        self.force.compute(&GasView { density, velocity }, gamma, &*self.exchange);
    }

    /// The largest speeds on any rank, or the first cell that has gone wrong.
    fn checked_speeds(&mut self) -> Result<MaxSpeeds, Error> {
        let limit = SPEED_OF_LIGHT
            .min(most_doppler_widths(&self.config) * self.config.thermal_speed())
            / self.config.star.sound_speed();
        let speeds = *self.max_speeds.get_or_insert_with(|| {
            let own = self.hydro.limits(&*self.exchange);
            let mut all = [own.speed, own.signal_rate];
            self.exchange.max(&mut all);
            MaxSpeeds { speed: all[0], signal_rate: all[1] }
        });
        if speeds.speed < limit {
            return Ok(speeds);
        }
        let mut earliest =
            [self.hydro.first_invalid_cell(0.999 * limit).map_or(f64::MIN, |cell| -(cell as f64))];
        self.exchange.max(&mut earliest);
        let (cell, [_, n_y, n_z]) = (-earliest[0] as usize, self.config.grid.shape());
        let cell = [cell / (n_y * n_z), cell / n_z % n_y, cell % n_z];
        Err(Error::NotFinite {
            time_s: self.clock.time_s,
            step: self.clock.step,
            cell,
            r_rstar: self.units.geometry.radii()[cell[0]],
        })
    }
}
