//! The radial grid of the radiative transfer. Every quantity is linear between two nodes.
//!
//! Node 0 is the stellar surface, and has the first cell's values. One node follows for each row of
//! cells. Beyond the last cell, the outer rows of the box are repeated in concentric shells, which
//! are called copies. The wind is discontinuous where two copies meet, so that radius has two nodes.

use std::ops::Range;

use crate::error::Refusal;

/// The rows that are copied begin at this fraction of the box's height above the star.
const COPIED_FROM: f64 = 0.6;
/// The nodes of a copy read rows that are this far apart in ln r, or neighbouring rows if those are
/// further apart. This is the resolution at which the continuation was checked.
const FINEST_COPY_STEP: f64 = 0.002;
/// The widest step in ln r between the nodes of a copy.
const WIDEST_COPY_STEP: f64 = 0.008;
/// A spherical wind is sampled at steps of at most this fraction of the radius.
const WIDEST_COARSE_STEP: f64 = 0.016;
/// Beyond the box, the step is also at most this fraction of the height above the star.
const BETA_LAW_STEP: f64 = 0.025;

pub struct Nodes {
    pub radii: Vec<f64>,
    /// For each node, the row of cells that it reads.
    pub rows: Vec<usize>,
    /// For each node, the number of its copy. The box itself has the number 0.
    pub copy_of: Vec<usize>,
    /// The box, and then its copies.
    pub copies: Vec<Shell>,
    /// The first node that holds gas. It is above 0 if the deepest rows belong to the photosphere.
    pub inner: usize,
    /// The node of the last cell.
    pub edge: usize,
    /// The nodes at which a ray samples the structured wind.
    pub fine: Vec<usize>,
    /// The fewer nodes that resolve a spherical wind.
    pub coarse: Vec<usize>,
}

/// The box, or one copy of its outer rows.
pub struct Shell {
    pub nodes: Range<usize>,
    /// The shell's thickness in ln r, divided by that of the rows that it copies.
    pub stretch: f64,
}

/// A radius, as a node and the fraction of the way to the next node.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub node: usize,
    pub fraction: f64,
}

impl Place {
    /// Linear interpolation in `values`, which has one entry for each node.
    #[inline]
    pub fn interpolate(self, values: &[f64]) -> f64 {
        let below = values[self.node];
        below + self.fraction * (values[self.node + 1] - below)
    }
}

impl Nodes {
    /// Builds the nodes for a wind from the radius `inner` to `outer`. `cells` holds the radii of the
    /// rows. Within the box, the spherical winds are smooth over the fraction `smooth_over` of the
    /// height above the star.
    pub fn new(cells: &[f64], [inner, outer]: [f64; 2], smooth_over: f64) -> Result<Self, Refusal> {
        let edge = cells[cells.len() - 1];
        // The margin lets a radius that was typed in decimals name the last cell.
        if outer <= edge * (1.0 + 1e-9) {
            return Err(Refusal::OuterRadiusInBox { outer, edge });
        }
        let highest_inner = 1.0 + COPIED_FROM * (edge - 1.0);
        if inner > highest_inner {
            return Err(Refusal::InnerRadiusTooHigh { inner, highest: highest_inner });
        }
        let hidden_rows = cells.partition_point(|&r| r < inner);
        let mut nodes = Self {
            radii: [&[1.0], cells].concat(),
            rows: [0].into_iter().chain(0..cells.len()).collect(),
            copy_of: vec![0; cells.len() + 1],
            copies: vec![Shell { nodes: 0..cells.len() + 1, stretch: 1.0 }],
            inner: if hidden_rows == 0 { 0 } else { hidden_rows + 1 },
            edge: cells.len(),
            fine: Vec::new(),
            coarse: Vec::new(),
        };
        let first_copied = cells.partition_point(|&r| r < highest_inner);
        let first_copied = first_copied.min(cells.len().saturating_sub(2));
        while nodes.outer_radius() < outer {
            nodes.add_copy(cells, first_copied, outer);
        }
        let is_needed = |&node: &usize| node == 0 || node + 1 >= nodes.inner;
        nodes.fine = (0..nodes.radii.len()).filter(is_needed).collect();
        nodes.coarse = nodes.thinned(smooth_over);
        Ok(nodes)
    }

    /// Appends one copy of the outer rows. A copy that begins at r is √(r/r_e) times as thick in ln r
    /// as the original rows, where r_e is the radius of the last cell. The first copy is thus
    /// self-similar, and fewer than ten reach from 2 to 100 R*.
    fn add_copy(&mut self, cells: &[f64], first_row: usize, outer: f64) {
        let (bottom, first_node) = (self.outer_radius(), self.radii.len());
        let stretch = (bottom / self.edge_radius()).sqrt();
        let original = (self.edge_radius() / cells[first_row]).ln().max(FINEST_COPY_STEP);
        let top = (bottom * (stretch * original).exp()).min(outer);
        let step = stretch * FINEST_COPY_STEP.max(original / (cells.len() - first_row) as f64);
        let steps = ((top / bottom).ln() / step.min(WIDEST_COPY_STEP)).ceil().max(1.0);
        for index in 0..=steps as usize {
            let rise = (top / bottom).ln() * index as f64 / steps;
            let source = cells[first_row] * (rise / stretch).exp();
            let is_last = index == steps as usize;
            self.radii.push(if is_last { top } else { bottom * rise.exp() });
            self.rows.push(cells.partition_point(|&r| r < source).min(cells.len() - 1));
            self.copy_of.push(self.copies.len());
        }
        self.copies.push(Shell { nodes: first_node..self.radii.len(), stretch });
    }

    /// Selects the coarse nodes, which are enough for a smooth wind. Both sides of a discontinuity are
    /// kept.
    fn thinned(&self, smooth_over: f64) -> Vec<usize> {
        let mut kept = vec![0];
        for &node in &self.fine[1..] {
            let last = self.radii[kept[kept.len() - 1]];
            let of_height = if node < self.edge { smooth_over / 4.0 } else { BETA_LAW_STEP };
            let reach = last + (of_height * (last - 1.0)).min(WIDEST_COARSE_STEP * last);
            let is_a_limit = node <= self.inner || (self.edge..=self.edge + 1).contains(&node);
            if is_a_limit || self.radii.get(node + 1).is_none_or(|&next| next > reach) {
                kept.push(node);
            }
        }
        kept
    }

    /// The radius from which there is gas.
    pub fn inner_radius(&self) -> f64 {
        self.radii[self.inner]
    }

    /// r_e, the radius of the last cell.
    pub fn edge_radius(&self) -> f64 {
        self.radii[self.edge]
    }

    pub fn outer_radius(&self) -> f64 {
        self.radii[self.radii.len() - 1]
    }

    /// The node of the box that reads the same row as `node`.
    pub fn original(&self, node: usize) -> usize {
        if node <= self.edge { node } else { self.rows[node] + 1 }
    }

    /// `value(node, radius)` for each node. The surface is given the first cell's radius.
    pub fn map<T>(&self, value: impl Fn(usize, f64) -> T) -> Vec<T> {
        (0..self.radii.len()).map(|node| value(node, self.radii[node.max(1)])).collect()
    }

    /// Tabulates a smooth but costly function of the radius: it is evaluated at the coarse nodes, and
    /// interpolated to the others.
    pub fn tabulate(&self, value: impl Fn(f64) -> f64) -> Vec<f64> {
        let mut values = vec![value(self.radii[1])];
        for pair in self.coarse.windows(2) {
            let ([low, high], below) = ([pair[0], pair[1]].map(|n| self.radii[n]), values[pair[0]]);
            let above = value(high);
            let between = self.radii[pair[0] + 1..pair[1]].iter();
            values.extend(between.map(|r| below + (above - below) * (r - low) / (high - low)));
            values.push(above);
        }
        values
    }

    /// `values` in the box, and zero beyond.
    pub fn within_box(&self, values: &[f64]) -> Vec<f64> {
        self.map(|node, _| if node <= self.edge { values[node] } else { 0.0 })
    }

    /// The place of a radius between the surface and the end of the wind. r_e belongs to the box.
    pub fn locate(&self, radius: f64) -> Place {
        self.between([0, self.radii.len() - 1], radius)
    }

    /// The place of a radius that lies between two nodes.
    #[inline]
    pub fn between(&self, [low, high]: [usize; 2], radius: f64) -> Place {
        let node = low + self.radii[low + 1..high].partition_point(|&r| r < radius);
        let (below, above) = (self.radii[node], self.radii[node + 1]);
        Place { node, fraction: (radius - below) / (above - below) }
    }
}
