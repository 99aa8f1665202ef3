//! The smooth and the micro-clumped wind, with which the structured wind is compared.

use std::f64::consts::PI;

use ldi_model::Config;
use ldi_model::units::KMS;
use ldi_stats::{BetaLaw, MeanWind, NoBetaLaw};

use super::continuation::Continuation;
use super::nodes::Nodes;
use super::radial::RadialWind;
use super::snapshots::{RowSums, Snapshots};
use crate::error::Refusal;
use crate::settings::Sphere;

pub struct Winds {
    pub nodes: Nodes,
    pub law: BetaLaw,
    pub outer_clumping: f64,
    /// The mean wind in the box, and beyond it the β law with ρ = Ṁ/(4πr²v).
    pub smooth: RadialWind,
    /// The smooth wind with ⟨ρ²⟩ = f_cl ρ̄².
    pub micro: RadialWind,
    pub continuation: Continuation,
}

impl Winds {
    /// Builds the spherical winds from the whole time window, leaving out the block `without` if one
    /// is given.
    pub fn new(
        config: &Config,
        sphere: &Sphere,
        snapshots: &Snapshots,
        without: Option<usize>,
    ) -> Result<Self, Refusal> {
        let (geometry, star_radius) = (config.grid.geometry(), config.star.radius());
        let RowSums { rho, rho_squared, mass_flux, .. } = &snapshots.means(without);
        let mut mean =
            MeanWind::new(geometry.radii(), rho, rho_squared, mass_flux, sphere.smoothing);
        // The speed is that of ldi-analyze, so that a run has one velocity law. The density stays
        // that of the snapshots, so that all three winds hold the same gas.
        snapshots.exact_means(without).speeds.iter().for_each(|speeds| mean.v.clone_from(speeds));
        let fit = BetaLaw::fit_with(&mean, star_radius, sphere.fit_from_rstar(config), sphere.beta);
        let mut law = fit.map_err(|reason| match reason {
            NoBetaLaw::FewCells { .. } => Refusal::ShortGrid(reason),
            _ => Refusal::NoOutflow(reason),
        })?;
        law.v_inf = sphere.v_inf_kms.map_or(law.v_inf, |speed| speed * KMS);

        // The X-rays of hot gas are not smoothed, so their rays must stop at every row.
        let smooth_over = if config.gas.energy { 0.0 } else { sphere.smoothing };
        let extent = [sphere.inner_rstar(config), sphere.outer_rstar];
        let nodes = Nodes::new(geometry.radii(), extent, smooth_over)?;
        // Rounding can leave f_cl of a smooth wind just below 1, which the key would not accept.
        let last_clumping = mean.clumping[nodes.rows[nodes.edge]].max(1.0);
        let outer_clumping = sphere.outer_clumping.unwrap_or(last_clumping);

        let join = |cells: &[f64], beyond: &dyn Fn(f64) -> f64| {
            nodes
                .map(|node, r| if node <= nodes.edge { cells[nodes.rows[node]] } else { beyond(r) })
        };
        let outer_rho = |r: f64| law.mdot / (4.0 * PI * (r * star_radius).powi(2) * law.speed(r));
        let (mut rho, clumping) =
            (join(&mean.rho, &outer_rho), join(&mean.clumping, &|_| outer_clumping));
        rho[..nodes.inner].fill(0.0);
        let clumped = nodes.map(|node, _| clumping[node] * rho[node].powi(2));
        let rho_squared = nodes.map(|node, _| rho[node].powi(2));
        let smooth = RadialWind { rho, rho_squared, v: join(&mean.v, &|r| law.speed(r)) };
        let micro = RadialWind { rho_squared: clumped, ..smooth.clone() };
        let continuation = Continuation::new(&nodes, &micro, sphere.outer_structure);
        Ok(Self { nodes, law, outer_clumping, smooth, micro, continuation })
    }

    /// v̄(r_e), the mean speed in the last cell.
    pub fn edge_speed(&self) -> f64 {
        self.smooth.v[self.nodes.edge]
    }
}
