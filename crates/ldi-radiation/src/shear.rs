//! Where the rays of one family cross each row of the grid.
//!
//! Ray j starts in column j and moves μ_y/μ_r cells sideways per row, so in a sheared copy of the
//! grid it is a straight column. Where it misses the nodes, the copy interpolates linearly.

use std::ops::Range;

use crate::bundles::copy_groups;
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
struct Tap {
    lines: usize,
    places: usize,
    weight: f32,
}

pub(crate) struct Shear {
    plane: Plane,
    /// The taps of the slab's row i are `taps[starts[i]..starts[i + 1]]`.
    taps: Vec<Tap>,
    starts: Vec<usize>,
}

impl Shear {
    pub fn new(ray: &Ray, plane: Plane, rows: Range<usize>) -> Self {
        let mut shear = Self { plane, taps: Vec::new(), starts: vec![0] };
        for row in rows {
            shear.taps.extend(taps(ray, plane, row));
            shear.starts.push(shear.taps.len());
        }
        shear
    }

    /// From the cells of some of the slab's rows to the rays, whose rows lie `stride` apart.
    #[inline(always)]
    pub fn onto_rays(&self, rows: Range<usize>, cells: &[f32], rays: &mut [f32], stride: usize) {
        self.resample(rows, (cells, self.plane.cells()), (rays, stride), false);
    }

    /// The way back: a node takes from the rays beside it with the weights that they took from it.
    #[inline(always)]
    pub fn onto_cells(&self, rows: Range<usize>, rays: &[f32], stride: usize, cells: &mut [f32]) {
        self.resample(rows, (rays, stride), (cells, self.plane.cells()), true);
    }

    #[inline(always)]
    fn resample(
        &self,
        rows: Range<usize>,
        from: (&[f32], usize),
        to: (&mut [f32], usize),
        back: bool,
    ) {
        let Plane { lines, line_len, .. } = self.plane;
        if self.plane.cells() == 1 {
            return copy_groups(1, rows.len(), from, to);
        }
        for (index, row) in rows.enumerate() {
            let (from, to) =
                (&from.0[index * from.1..], &mut to.0[index * to.1..][..lines * line_len]);
            let taps = &self.taps[self.starts[row]..self.starts[row + 1]];
            if taps.len() > 1 {
                to.fill(0.0);
            }
            for tap in taps {
                let (mut line, places) = if back {
                    (lines - tap.lines, line_len - tap.places)
                } else {
                    (tap.lines, tap.places)
                };
                for to in to.chunks_exact_mut(line_len) {
                    line = if line == lines { 0 } else { line };
                    let (wrapped, ahead) = from[line * line_len..][..line_len].split_at(places);
                    let (first, second) = to.split_at_mut(ahead.len());
                    for (to, from) in [(first, ahead), (second, wrapped)] {
                        if taps.len() == 1 {
                            to.copy_from_slice(from);
                        } else {
                            to.iter_mut().zip(from).for_each(|(to, from)| *to += from * tap.weight);
                        }
                    }
                    line += 1;
                }
            }
        }
    }
}

/// The one, two or four nodes from which a ray takes its values in a row.
fn taps(ray: &Ray, plane: Plane, row: usize) -> Vec<Tap> {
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
