//! Where the X-rays come from: the run's own hot gas, or else an assumed share of the smooth wind.
//!
//! In an isothermal run, the emissivity is η ∝ ρ̄² r^−q beyond an onset radius, and zero inside it.
//! That is the usual model for fits of X-ray profiles (Cohen et al. 2014, arXiv:1401.7995).

use std::f64::consts::PI;

use crate::error::Refusal;
use crate::scene::Scene;
use crate::sphere::{Gas, Nodes};

/// Beyond the box, the hot gas's emission is proportional to ρ̄². The factor is matched to the outer
/// part of the box, from this fraction of the box's outer radius on.
const MATCHED_FROM: f64 = 0.7;
/// The mean wind's emissivity is taken as linear over this fraction of the height above the star.
const SMOOTH_OVER: f64 = 0.012;
/// The radial rows of cells are grouped into this many zones of equal luminosity.
const ZONES: f64 = 20.0;

/// Emissivities are scaled so that the rays' sum is the flux.
#[derive(Clone)]
pub struct Emitters {
    onset: f64,
    /// The radius of the last cell.
    edge: f64,
    /// At each node, the mean emissivity and the speed of the emitting gas.
    pub means: Vec<f64>,
    speeds: Vec<f64>,
    /// At each node, the factor that converts a snapshot's own emission into an emissivity.
    factors: Vec<f64>,
    /// The X-ray luminosity of the run's hot gas, including its continuation beyond the box, in erg/s.
    pub luminosity: Option<f64>,
}

impl Emitters {
    pub fn new(scene: &Scene) -> Result<Self, Refusal> {
        let (xray, nodes) = (&scene.settings.xray, &scene.winds.nodes);
        let (smooth, hot) = (&scene.winds.smooth, scene.snapshots.hot.as_ref());
        let (onset, outer) =
            (hot.map_or(xray.onset_rstar, |_| nodes.inner_radius()), nodes.outer_radius());
        if onset >= outer {
            return Err(Refusal::BeyondTheWind { key: "xray.onset_rstar", radius: onset, outer });
        }
        let sampled = scene.snapshots.means(scene.left_out).xrays;
        let counted =
            scene.snapshots.exact_means(scene.left_out).xrays.as_ref().unwrap_or(&sampled);
        let means = match hot {
            Some(hot) => {
                continued(|row| counted[row] / hot.volumes[row], nodes, &smooth.rho_squared)
            }
            None => nodes.map(|node, r| smooth.rho_squared[node] * r.powf(-xray.q)),
        };
        let total = volume_integral(nodes, &means, onset);
        let scale = if total > 0.0 { PI * scene.winds.law.v_inf / total } else { 0.0 };
        let factors = hot
            .map(|_| corrections(counted, &sampled))
            .map(|by_row| nodes.map(|node, _| scale * by_row[nodes.rows[node.min(nodes.edge)]]));
        Ok(Self {
            onset,
            edge: nodes.edge_radius(),
            means: means.iter().map(|mean| scale * mean).collect(),
            speeds: smooth.v.clone(),
            factors: factors.unwrap_or_default(),
            luminosity: hot.map(|_| total * scene.config.star.radius().powi(3)),
        })
    }

    /// Whether the emissivity is nearly linear along a segment that ends at `gas`, and beyond it.
    #[inline]
    pub fn are_smooth_over(&self, length: f64, gas: &Gas) -> bool {
        let r = gas.point.r;
        let is_hot = self.luminosity.is_some() && r <= self.edge;
        length < SMOOTH_OVER * (r - 1.0) && !is_hot && r != self.onset && r != self.edge
    }

    /// The velocity and the emissivity at a point of a ray.
    #[inline]
    pub fn at(&self, gas: &Gas) -> Option<(f64, f64)> {
        let (point, place) = (&gas.point, gas.point.place);
        match gas.emission {
            Some(emission) => Some((gas.velocity, emission * place.interpolate(&self.factors))),
            None => (point.r >= self.onset).then(|| {
                (-point.mu * place.interpolate(&self.speeds), place.interpolate(&self.means))
            }),
        }
    }
}

/// For each radial row, the factor that scales the snapshots' luminosity in the row's zone (`sampled`)
/// to the mean over every time step (`counted`). The two differ because snapshots catch gas inside
/// shocks, which the solver does not let radiate.
fn corrections(counted: &[f64], sampled: &[f64]) -> Vec<f64> {
    let least = counted.iter().sum::<f64>() / ZONES;
    let (mut factors, mut wanted, mut seen) = (Vec::new(), 0.0, 0.0);
    for row in 0..counted.len() {
        (wanted, seen) = (wanted + counted[row], seen + sampled[row]);
        if wanted >= least && seen > 0.0 {
            factors.resize(row + 1, wanted / seen);
            (wanted, seen) = (0.0, 0.0);
        }
    }
    factors.resize(counted.len(), if seen > 0.0 { wanted / seen } else { 0.0 });
    factors
}

/// The hot gas's mean emission by node, from that of each row, in erg/(cm³ s).
fn continued(of_row: impl Fn(usize) -> f64, nodes: &Nodes, rho_squared: &[f64]) -> Vec<f64> {
    let own = nodes.map(|node, _| if node <= nodes.edge { of_row(nodes.rows[node]) } else { 0.0 });
    let outer_part =
        |values: &[f64]| volume_integral(nodes, values, MATCHED_FROM * nodes.edge_radius());
    let share = outer_part(&own) / outer_part(&nodes.within_box(rho_squared));
    nodes.map(|node, _| if node <= nodes.edge { own[node] } else { share * rho_squared[node] })
}

/// ∫ 4πr² value dr from `from` outward. Simpson's rule is exact, since the value is linear in a shell.
fn volume_integral(nodes: &Nodes, values: &[f64], from: f64) -> f64 {
    let shells = nodes.radii.windows(2).map(|ends| (ends[0].max(from), ends[1])).enumerate();
    let shell = |(node, (low, high)): (usize, (f64, f64))| {
        let at = |r: f64| 4.0 * PI * r * r * nodes.between([node, node + 1], r).interpolate(values);
        (high - low) * (at(low) + 4.0 * at(0.5 * (low + high)) + at(high)) / 6.0
    };
    shells.filter(|(_, (low, high))| low < high).map(shell).sum()
}
