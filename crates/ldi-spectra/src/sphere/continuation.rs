//! Carries the structure of the box's outer rows outward along the β law.
//!
//! A node at the radius r that reads the row at r′ has
//!
//! ρ = ρ_β(r) · ρ(r′)/ρ̄(r′),    v_r = v_β(r) + v_r(r′) − v̄(r′),
//!
//! and the lateral velocities of r′. Here ρ̄ and v̄ are the mean wind's, and ρ_β and v_β the β law's.
//! ρ² is scaled to the mean that the micro-clumped wind has at r. The scheme is ours. It rests on
//! boxes to 6 R*, in which the clumping factor stays level: see `docs/radiative-transfer.md`.

use super::nodes::{Nodes, Shell};
use super::radial::RadialWind;

/// Turns the values in a row of cells into those at a node.
#[derive(Clone, Copy)]
pub struct Mapping {
    pub row: usize,
    /// The factors on ρ and on ρ².
    pub density: f64,
    pub density_squared: f64,
    /// What is added to v_r.
    pub speed: f64,
}

pub struct Continuation {
    /// For each node.
    pub mappings: Vec<Mapping>,
    /// For the box and each copy, the rate at which its snapshots advance in a time series. It makes
    /// a clump cross a copy at the speed of the β law.
    pub paces: Vec<f64>,
    /// The last node that reads snapshots. Beyond it, the structured wind is the micro-clumped one.
    pub last_structured: usize,
}

impl Continuation {
    /// Maps each node to a row of the box. `micro` is the micro-clumped wind.
    pub fn new(nodes: &Nodes, micro: &RadialWind, is_structured: bool) -> Self {
        let mappings = nodes.map(|node, _| {
            let original = nodes.original(node);
            let ratio = |values: &[f64]| match node < nodes.inner {
                true => 0.0,
                false => values[node] / values[original],
            };
            Mapping {
                row: nodes.rows[node],
                density: ratio(&micro.rho),
                density_squared: ratio(&micro.rho_squared),
                speed: micro.v[node] - micro.v[original],
            }
        });
        let rate = |node: usize| micro.v[node] / nodes.radii[node];
        let pace = |copy: &Shell| {
            let middle = copy.nodes.start.midpoint(copy.nodes.end);
            rate(middle) / (copy.stretch * rate(nodes.original(middle)))
        };
        let paces = [1.0].into_iter().chain(nodes.copies[1..].iter().map(pace)).collect();
        let last_structured = if is_structured { nodes.radii.len() - 1 } else { nodes.edge };
        Self { mappings, paces, last_structured }
    }

    /// The spherical wind that results if the box holds `gas`, and is continued as the snapshots are.
    pub fn apply(&self, nodes: &Nodes, gas: &RadialWind, micro: &RadialWind) -> RadialWind {
        let continued = |own: &[f64], beyond: &[f64], map: fn(&Mapping, f64) -> f64| {
            nodes.map(|node, _| match node <= self.last_structured {
                true => map(&self.mappings[node], own[nodes.original(node)]),
                false => beyond[node],
            })
        };
        RadialWind {
            rho: continued(&gas.rho, &micro.rho, |to, rho| to.density * rho),
            rho_squared: continued(&gas.rho_squared, &micro.rho_squared, |to, square| {
                to.density_squared * square
            }),
            v: continued(&gas.v, &micro.v, |to, v| v + to.speed),
        }
    }
}
