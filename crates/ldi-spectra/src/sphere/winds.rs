//! The spherical winds with which the structured one is compared, and which continue it.

use std::f64::consts::PI;

use ldi_model::Config;
use ldi_model::units::KMS;
use ldi_stats::{BetaLaw, MeanWind, NoBetaLaw};

use super::nodes::Nodes;
use super::snapshots::{RowSums, Snapshots};
use crate::error::Refusal;
use crate::settings::Sphere;

/// Values at the nodes.
#[derive(Clone)]
pub struct RadialWind {
    pub rho: Vec<f64>,
    /// Larger than the square of `rho` where the wind has optically thin clumps.
    pub rho_squared: Vec<f64>,
    pub v: Vec<f64>,
}

impl RadialWind {
    /// With `factor` times the density.
    pub fn scaled(&self, factor: f64) -> Self {
        let times = |values: &[f64], factor: f64| values.iter().map(|x| factor * x).collect();
        let rho_squared = times(&self.rho_squared, factor * factor);
        Self { rho: times(&self.rho, factor), rho_squared, v: self.v.clone() }
    }

    /// With `outer` beyond the last cell.
    pub fn continued_by(&self, outer: &Self, nodes: &Nodes) -> Self {
        let join =
            |own: &[f64], outer: &[f64]| [&own[..=nodes.edge], &outer[nodes.edge + 1..]].concat();
        let rho_squared = join(&self.rho_squared, &outer.rho_squared);
        Self { rho: join(&self.rho, &outer.rho), rho_squared, v: join(&self.v, &outer.v) }
    }

    /// Empty beyond the last cell.
    pub fn within_box(&self, nodes: &Nodes) -> Self {
        let rho_squared = nodes.within_box(&self.rho_squared);
        Self { rho: nodes.within_box(&self.rho), rho_squared, v: self.v.clone() }
    }
}

pub struct Winds {
    pub nodes: Nodes,
    pub law: BetaLaw,
    pub outer_clumping: f64,
    pub smooth: RadialWind,
    /// The smooth wind with the run's clumping factor. Beyond the box it is the structured wind too.
    pub micro: RadialWind,
}

impl Winds {
    /// Of the window, or of all of it but one block of time.
    pub fn new(
        config: &Config,
        sphere: &Sphere,
        snapshots: &Snapshots,
        without: Option<usize>,
    ) -> Result<Self, Refusal> {
        let (geometry, star_radius) = (config.grid.geometry(), config.star.radius());
        let nodes = Nodes::new(geometry.radii(), sphere.outer_rstar)?;
        let RowSums { rho, rho_squared, mass_flux, .. } = &snapshots.means(without);
        let mut mean =
            MeanWind::new(geometry.radii(), rho, rho_squared, mass_flux, sphere.smoothing);
        // The run has one velocity law. The density stays the snapshots', so that all three winds
        // hold the same gas.
        snapshots.exact_means(without).speeds.iter().for_each(|speeds| mean.v.clone_from(speeds));
        let fit = BetaLaw::fit_with(&mean, star_radius, sphere.fit_from_rstar, sphere.beta);
        let mut law = fit.map_err(|reason| match reason {
            NoBetaLaw::FewCells { .. } => Refusal::ShortGrid(reason),
            _ => Refusal::NoOutflow(reason),
        })?;
        law.v_inf = sphere.v_inf_kms.map_or(law.v_inf, |speed| speed * KMS);
        // Rounding can leave the factor of a smooth wind just under 1, which could not be set again.
        let last_clumping = mean.clumping[Nodes::row(nodes.edge)].max(1.0);
        let outer_clumping = sphere.outer_clumping.unwrap_or(last_clumping);

        let join = |cells: &[f64], beyond: &dyn Fn(f64) -> f64| {
            nodes
                .map(|node, r| if node <= nodes.edge { cells[Nodes::row(node)] } else { beyond(r) })
        };
        let outer_rho = |r: f64| law.mdot / (4.0 * PI * (r * star_radius).powi(2) * law.speed(r));
        let (rho, clumping) =
            (join(&mean.rho, &outer_rho), join(&mean.clumping, &|_| outer_clumping));
        let clumped = nodes.map(|node, _| clumping[node] * rho[node].powi(2));
        let rho_squared = nodes.map(|node, _| rho[node].powi(2));
        let smooth = RadialWind { rho, rho_squared, v: join(&mean.v, &|r| law.speed(r)) };
        let micro = RadialWind { rho_squared: clumped, ..smooth.clone() };
        Ok(Self { nodes, law, outer_clumping, smooth, micro })
    }

    /// v̄(r_e), the mean speed in the last cell.
    pub fn edge_speed(&self) -> f64 {
        self.smooth.v[self.nodes.edge]
    }
}
