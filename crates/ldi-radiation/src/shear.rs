//! Where the rays of one family cross each row of the grid.
//!
//! Ray j starts in column j and moves μ_y/μ_r cells sideways per row, so in a sheared copy of the
//! grid it is a straight column. Where it misses the nodes, the copy interpolates linearly.

use crate::rays::Ray;

/// A row of the grid as lines of cells that are adjacent in memory: one line in 2D, n_y in 3D.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plane {
    pub lines: usize,
    pub line_len: usize,
    /// The lateral axes across and along the lines.
    axes: [usize; 2],
}

impl Plane {
    pub fn new([_, n_y, n_z]: [usize; 3]) -> Self {
        match n_z {
            1 => Self { lines: 1, line_len: n_y, axes: [2, 1] },
            _ => Self { lines: n_y, line_len: n_z, axes: [1, 2] },
        }
    }

    pub fn cells(&self) -> usize {
        self.lines * self.line_len
    }
}

/// A node next to the ray: the ray's starting cell moved by so many lines and places, with wrapping.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tap {
    pub lines: usize,
    pub places: usize,
    pub weight: f32,
}

/// The one, two or four nodes from which a ray takes its values in a row.
pub(crate) fn taps(ray: &Ray, plane: Plane, row: usize) -> Vec<Tap> {
    let along = |axis: usize, cells: usize| {
        let slope = ray.mu[axis] / ray.mu[0];
        // Mirrored rays must get the very same weights.
        let offset = slope.abs() * row as f64;
        let wrap = |steps: f64| steps.copysign(slope).rem_euclid(cells as f64) as usize;
        let fraction = offset.fract();
        if cells == 1 || (offset - offset.round()).abs() < 1e-7 {
            vec![(wrap(offset.round()), 1.0)]
        } else {
            vec![(wrap(offset.floor()), 1.0 - fraction), (wrap(offset.ceil()), fraction)]
        }
    };
    let mut taps = Vec::new();
    for (lines, across) in along(plane.axes[0], plane.lines) {
        for (places, weight) in along(plane.axes[1], plane.line_len) {
            taps.push(Tap { lines, places, weight: (across * weight) as f32 });
        }
    }
    taps
}
