//! What a wind with `gas.energy` needs around the hydrodynamics.

mod ledger;
mod lines;
mod temperatures;

use ldi_hydro::{Cooling, CoolingCurve, Slab};
use ldi_model::{Config, HeatIntegrals, Plasma};

pub(crate) use ledger::Ledger;
pub(crate) use lines::ColdGas;
pub(crate) use temperatures::{export, load};

use crate::units::Units;

pub(crate) struct HotGas {
    pub floor_k: f64,
    pub cold: ColdGas,
    pub ledger: Ledger,
}

impl HotGas {
    pub fn new(config: &Config, slab: &Slab) -> Self {
        let (plasma, cells) = (Plasma::new(config), slab.interior().len());
        let ledger = Ledger::new(config, &plasma);
        Self { floor_k: plasma.floor_k(), cold: ColdGas::new(plasma, cells), ledger }
    }
}

/// A volume's thermal energy is (3/2)ρa²θ, and it loses n_e n_H Λ. What it radiates is counted in erg.
pub(crate) fn cooling(config: &Config, units: &Units) -> Cooling {
    // So that the rates lie well within the range of f32.
    const LAMBDA: f64 = 1e-22;
    let plasma = Plasma::new(config);
    let per_theta = 1.5 * units.speed.powi(2);
    let rate = |&rho: &f64| (plasma.pairs(rho) * LAMBDA * units.time / (rho * per_theta)) as f32;
    let edges = (1..HeatIntegrals::BINS).map(HeatIntegrals::edge_k);
    Cooling {
        curve: CoolingCurve::new(|theta| plasma.cooling(theta * plasma.floor_k()) / LAMBDA),
        rates: units.density.iter().map(rate).collect(),
        weights: (0..units.density.len())
            .map(|row| per_theta * units.mass * units.width(row))
            .collect(),
        bin_edges: edges.map(|kelvin| kelvin / plasma.floor_k()).collect(),
    }
}
