//! The radii at which the wind is known. Everything is linear between them.

use crate::error::Refusal;

const FEWEST_OUTER_SHELLS: f64 = 200.0;
/// In ln r. Most rays then cross a shell in one segment.
const WIDEST_OUTER_SHELL: f64 = 0.008;

/// The surface, which keeps the first cell's values; each cell; and then the β law. The last cell's
/// radius stands twice, since the wind jumps to the law there.
pub struct Nodes {
    pub radii: Vec<f64>,
    /// The node of the last cell.
    pub edge: usize,
}

/// A radius, as a node and the fraction of the way to the next.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub node: usize,
    pub fraction: f64,
}

impl Place {
    /// From a value for each node.
    #[inline]
    pub fn interpolate(self, values: &[f64]) -> f64 {
        let below = values[self.node];
        below + self.fraction * (values[self.node + 1] - below)
    }
}

impl Nodes {
    pub fn new(cells: &[f64], outer: f64) -> Result<Self, Refusal> {
        let edge = cells[cells.len() - 1];
        // Lets a radius that was typed in decimals name the last cell.
        if outer <= edge * (1.0 + 1e-9) {
            return Err(Refusal::OuterRadiusInBox { outer, edge });
        }
        let shells = ((outer / edge).ln() / WIDEST_OUTER_SHELL).ceil().max(FEWEST_OUTER_SHELLS);
        let law =
            (0..shells as usize).map(|shell| edge * (outer / edge).powf(shell as f64 / shells));
        let radii = [1.0].iter().chain(cells).copied().chain(law).chain([outer]).collect();
        Ok(Self { radii, edge: cells.len() })
    }

    /// r_e, the radius of the last cell.
    pub fn edge_radius(&self) -> f64 {
        self.radii[self.edge]
    }

    pub fn outer_radius(&self) -> f64 {
        self.radii[self.radii.len() - 1]
    }

    /// The row of cells that a node of the box takes its values from.
    #[inline]
    pub fn row(node: usize) -> usize {
        node.saturating_sub(1)
    }

    /// `value(node, radius)` for each node. The surface is given the first cell's radius.
    pub fn map(&self, value: impl Fn(usize, f64) -> f64) -> Vec<f64> {
        (0..self.radii.len()).map(|node| value(node, self.radii[node.max(1)])).collect()
    }

    /// `values` in the box, and zero beyond.
    pub fn within_box(&self, values: &[f64]) -> Vec<f64> {
        self.map(|node, _| if node <= self.edge { values[node] } else { 0.0 })
    }

    /// The place of a radius between the surface and the end of the wind. r_e belongs to the box.
    pub fn locate(&self, radius: f64) -> Place {
        let above = self.radii.partition_point(|&r| r < radius).clamp(1, self.radii.len() - 1);
        self.in_shell(above - 1, radius)
    }

    /// The place of a radius that lies between `node` and the next.
    #[inline]
    pub fn in_shell(&self, node: usize, radius: f64) -> Place {
        let (below, above) = (self.radii[node], self.radii[node + 1]);
        Place { node, fraction: (radius - below) / (above - below) }
    }
}
