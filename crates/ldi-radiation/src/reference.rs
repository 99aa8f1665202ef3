//! The reference implementation of the SSF escape probabilities (A.1–A.3 and A.5), in f64 and over
//! all frequencies.

use std::ops::RangeInclusive;

use crate::kernel::{Bundle, Kernel, Lines, profile};

/// Beyond so many Doppler widths φ is under 1e-21: such terms are below f64's rounding of 1 + τ.
const PROFILE_REACH: f64 = 7.0;

pub(crate) struct Reference(pub Lines);

#[derive(Clone, Copy)]
struct Node {
    opacity: f64,
    u: f64,
    /// The relative length of the segment that arrives here.
    length: f64,
}

impl Kernel for Reference {
    fn trace(&self, mut bundle: Bundle) {
        for ray in 0..bundle.surface_velocity.len() {
            self.trace_ray(&mut bundle, ray);
        }
    }
}

impl Reference {
    fn trace_ray(&self, bundle: &mut Bundle, ray: usize) {
        let bins_per_width = self.0.frequencies.bins_per_width();
        let places = (ray..bundle.opacity.len()).step_by(bundle.surface_velocity.len());
        let node = |place: usize| Node {
            opacity: f64::from(bundle.opacity[place]),
            u: f64::from(bundle.velocity[place]) / bins_per_width,
            length: bundle.lengths.map_or(1.0, |lengths| f64::from(lengths[place])),
        };
        let nodes: Vec<Node> = places.clone().map(node).collect();
        let escapes =
            self.escape_probabilities(&nodes, bundle.surface_velocity[ray] / bins_per_width);
        for (place, (outward, inward)) in places.zip(escapes) {
            (bundle.opacity[place], bundle.velocity[place]) = (outward as f32, inward as f32);
        }
    }

    /// (b+, b−) at each node.
    fn escape_probabilities(&self, nodes: &[Node], surface_u: f64) -> Vec<(f64, f64)> {
        let Lines { frequencies, alpha, photosphere } = self.0;
        let bins_per_width = frequencies.bins_per_width();
        let all = bins_near(nodes.iter().map(|node| node.u), bins_per_width);
        let x = |bin: i64| bin as f64 / bins_per_width;
        let slot = |bin: i64| (bin - all.start()) as usize;

        // Δτ(x) of the segment above each node; the last node has none.
        let mut increments: Vec<Vec<(usize, f64)>> = (nodes.windows(2))
            .map(|ends| {
                let bins = bins_near([ends[0].u, ends[1].u], bins_per_width);
                let depth = |bin| ends[1].length * segment_depth(ends[0], ends[1], x(bin));
                bins.map(|bin| (slot(bin), depth(bin))).collect()
            })
            .collect();
        increments.push(Vec::new());
        let add = |tau: &mut [f64], increment: &[(usize, f64)]| {
            increment.iter().for_each(|&(slot, depth)| tau[slot] += depth);
        };
        let escape = |tau: &[f64], node: &Node| -> f64 {
            let term = |bin| profile(x(bin) - node.u) * (1.0 + tau[slot(bin)]).powf(-alpha);
            bins_near([node.u], bins_per_width).map(term).sum::<f64>() / bins_per_width
        };

        let mut escapes = vec![(0.0, 0.0); nodes.len()];
        let mut tau_plus: Vec<f64> =
            all.clone().map(|bin| photosphere * profile(x(bin) - surface_u)).collect();
        for (index, node) in nodes.iter().enumerate() {
            escapes[index].0 = escape(&tau_plus, node);
            add(&mut tau_plus, &increments[index]);
        }
        let mut tau_minus = vec![0.0; tau_plus.len()];
        for (index, node) in nodes.iter().enumerate().rev() {
            add(&mut tau_minus, &increments[index]);
            escapes[index].1 = escape(&tau_minus, node);
        }
        escapes
    }
}

fn bins_near(
    velocities: impl IntoIterator<Item = f64>,
    bins_per_width: f64,
) -> RangeInclusive<i64> {
    let widen = |(low, high): (f64, f64), u: f64| (low.min(u), high.max(u));
    let (low, high) = velocities.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen);
    ((low - PROFILE_REACH) * bins_per_width).ceil() as i64
        ..=((high + PROFILE_REACH) * bins_per_width).floor() as i64
}

/// The mean of opacity × φ(x − u) along a segment on which both are linear (A.1).
fn segment_depth(start: Node, end: Node, x: f64) -> f64 {
    let (du, d_opacity) = (end.u - start.u, end.opacity - start.opacity);
    let (y0, y1) = (x - start.u, x - end.u);
    if du.abs() < 2e-3 {
        // Simpson's rule, where the closed form of the integral would suffer catastrophic cancellation.
        let middle = 2.0 * (start.opacity + end.opacity) * profile((y0 + y1) / 2.0);
        return (start.opacity * profile(y0) + middle + end.opacity * profile(y1)) / 6.0;
    }
    // ∫φ from y1 to y0, taken from the nearer tail so that the far wing keeps its precision.
    let side = (y0 + y1).signum();
    let area = side * (libm::erfc(side * y1) - libm::erfc(side * y0)) / 2.0;
    (start.opacity + d_opacity * y0 / du) * area / du
        + d_opacity * (profile(y0) - profile(y1)) / (2.0 * du * du)
}
