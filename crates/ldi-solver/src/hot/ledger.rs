//! The energy that enters and leaves the wind, in erg for the whole sphere.

use ldi_hydro::{Crossing, Hydro, State};
use ldi_model::units::KMS;
use ldi_model::{Config, Exchange, HeatIntegrals, HeatSum, Plasma};

use crate::units::Units;

const BINS: usize = HeatIntegrals::BINS;

pub(crate) struct Ledger {
    /// Only the rank that holds the top row counts this.
    carried_out: f64,
    /// For each bin, the X-rays and the emission measure that go with a unit of radiated energy.
    yields: [[f64; 2]; BINS],
    /// The cold gas below the grid brings this much, in erg/g.
    inflow: f64,
    /// What the gas that is about to leave takes with it, in erg/g.
    leaving: f64,
}

impl Ledger {
    pub fn new(config: &Config, plasma: &Plasma) -> Self {
        // Gas that cools through a bin radiates as much in each kelvin of it.
        let yields = std::array::from_fn(|bin| {
            let [low, high] = [bin, bin + 1].map(HeatIntegrals::edge_k);
            let samples = (0..10).map(|step| low + (high - low) * (f64::from(step) + 0.5) / 10.0);
            samples.fold([0.0; 2], |[xrays, measure], kelvin| {
                let share = 0.1 / plasma.cooling(kelvin);
                [xrays + share * plasma.xrays(kelvin), measure + share]
            })
        });
        let star = &config.star;
        Self {
            carried_out: 0.0,
            yields,
            inflow: 2.5 * star.sound_speed().powi(2) + (star.rotation_kms * KMS).powi(2) / 2.0,
            leaving: 0.0,
        }
    }

    pub fn before_step(&mut self, hydro: &Hydro, units: &Units) {
        let slab = hydro.slab();
        if slab.rows.end == slab.shape[0] {
            let (state, top) = (hydro.state(), slab.rows.end - 1);
            let [flux, energy] = slab.cells(top..top + 1).fold([0.0; 2], |[flux, energy], cell| {
                let own = f64::from(state.density[cell] * state.velocity[0][cell].abs());
                [flux + own, energy + own * specific_energy(state, cell, 2.5)]
            });
            let moving = energy / flux.max(f64::MIN_POSITIVE) * units.speed.powi(2);
            self.leaving = moving + potential(units, top);
        }
    }

    /// Adds what has passed the ends of the grid.
    pub fn after_step(&mut self, hydro: &mut Hydro, crossing: Crossing, units: &Units) {
        hydro.work_mut()[0] += crossing.entered * units.mass * self.inflow;
        self.carried_out += crossing.left * units.mass * self.leaving;
    }

    /// Of the whole grid, with a shell for each row. Collective.
    pub fn gather(&self, hydro: &Hydro, units: &Units, exchange: &dyn Exchange) -> HeatIntegrals {
        let (slab, state) = (hydro.slab(), hydro.state());
        let (rows, n_r) = (slab.rows.clone(), slab.shape[0]);
        let mut sums = HeatIntegrals::zeros(n_r, n_r);
        sums.of_mut(HeatSum::CarriedOut)[0] = self.carried_out;
        sums.of_mut(HeatSum::Work)[rows.clone()].copy_from_slice(hydro.work());
        sums.of_mut(HeatSum::Radiated)[rows.start * BINS..rows.end * BINS]
            .copy_from_slice(&hydro.radiated());
        for sum in [HeatSum::CarriedOut, HeatSum::Work, HeatSum::Radiated] {
            exchange.sum(sums.of_mut(sum));
        }

        let mut stored = vec![0.0; n_r];
        for row in rows {
            let energy = |cell: usize| {
                let moving = specific_energy(state, cell, 1.5) * units.speed.powi(2);
                f64::from(state.density[cell]) * (moving + potential(units, row))
            };
            stored[row] =
                slab.cells(row..row + 1).map(energy).sum::<f64>() * units.mass * units.width(row);
        }
        exchange.sum(&mut stored);
        sums.of_mut(HeatSum::Stored)[0] = stored.iter().sum();

        for (place, [xrays, measure]) in (0..n_r * BINS).zip(self.yields.iter().cycle()) {
            let radiated = sums.of(HeatSum::Radiated)[place];
            sums.of_mut(HeatSum::Xrays)[place / BINS] += radiated * xrays;
            sums.of_mut(HeatSum::XraysByTemperature)[place] = radiated * xrays;
            sums.of_mut(HeatSum::EmissionMeasure)[place] = radiated * measure;
        }
        sums
    }

    /// Resumes from the sums of the whole grid, or from zero.
    pub fn set(&mut self, hydro: &mut Hydro, sums: Option<&HeatIntegrals>) {
        let (rows, n_r) = (hydro.slab().rows.clone(), hydro.slab().shape[0]);
        let zeros = HeatIntegrals::zeros(n_r, n_r);
        let sums = sums.unwrap_or(&zeros);
        assert_eq!(sums.shells(), n_r, "the sums are a snapshot's, or of another grid");
        self.carried_out = if rows.end == n_r { sums.of(HeatSum::CarriedOut)[0] } else { 0.0 };
        hydro.work_mut().copy_from_slice(&sums.of(HeatSum::Work)[rows.clone()]);
        let radiated = &sums.of(HeatSum::Radiated)[rows.start * BINS..rows.end * BINS];
        hydro.set_radiated(radiated);
    }
}

/// v²/2 and `per_theta` times θ, in the solver's units.
fn specific_energy(state: &State, cell: usize, per_theta: f64) -> f64 {
    let speeds = state.velocity.iter().filter_map(|v| v.get(cell));
    let theta = 1.0 + f64::from(state.heat[0][cell]) / f64::from(state.density[cell]);
    speeds.map(|&v| f64::from(v).powi(2)).sum::<f64>() / 2.0 + per_theta * theta
}

/// The potential energy relative to the stellar surface, in erg/g.
fn potential(units: &Units, row: usize) -> f64 {
    let r = units.geometry.radii()[row];
    units.gravity[row] * units.radius * r * (r - 1.0)
}
