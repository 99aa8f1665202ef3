//! Where the rays of one family cross each row of the grid.
//!
//! Ray j starts in column j and moves sideways by ∫(μ_y/μ_r) dr, so in a sheared copy of the
//! grid it is a straight column. Where it misses the nodes, the copy takes the nearest or interpolates.

use std::ops::Range;

use ldi_model::Geometry;
use ldi_model::config::Sampling;
use ldi_model::rays::Direction;
use ldi_simd::{CACHE_LINE, Vector};

use crate::copies::{copy_groups, rotate};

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

    /// The room that shearing needs to work in.
    pub fn scratch_len(&self) -> usize {
        3 * self.cells() + 2 * CACHE_LINE
    }
}

/// One term of the interpolation stencil. It is the ray's starting cell moved by so many lines and places, with wrapping.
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
    /// Each cell's place in its line, and a vector's worth more.
    places: Vec<f32>,
}

impl Shear {
    pub fn new(
        ray: &Direction,
        geometry: &Geometry,
        plane: Plane,
        rows: Range<usize>,
        sampling: Sampling,
    ) -> Self {
        let places =
            (0..plane.cells() + CACHE_LINE).map(|cell| (cell % plane.line_len) as f32).collect();
        let mut shear = Self { plane, taps: Vec::new(), starts: vec![0], places };
        // Measured from a row of cubes, the triad meets the nodes of all such rows.
        let origin =
            if geometry.is_uniform() { geometry.radii()[0] } else { geometry.first_cube_radius() };
        for row in rows {
            let drift = match geometry.is_uniform() && !ray.from_disk {
                true => row as f64,
                false => {
                    (ray.drift(geometry.radii()[row]) - ray.drift(origin)) * ray.mu[0]
                        / geometry.lateral_spacing()
                }
            };
            shear.taps.extend(taps(ray, plane, drift, sampling));
            shear.starts.push(shear.taps.len());
        }
        shear
    }

    /// From the cells of some of the slab's rows to the rays, which come with their rows' stride.
    #[inline(always)]
    pub fn onto_rays<V: Vector>(
        &self,
        rows: Range<usize>,
        cells: &[f32],
        rays: (&mut [f32], usize),
        scratch: &mut [f32],
    ) {
        self.resample::<V>(rows, (cells, self.plane.cells()), rays, false, scratch);
    }

    /// The transpose of `onto_rays`: a node gets the values of the rays beside it, with the same weights.
    #[inline(always)]
    pub fn onto_cells<V: Vector>(
        &self,
        rows: Range<usize>,
        rays: (&[f32], usize),
        cells: &mut [f32],
        scratch: &mut [f32],
    ) {
        self.resample::<V>(rows, rays, (cells, self.plane.cells()), true, scratch);
    }

    #[inline(always)]
    fn resample<V: Vector>(
        &self,
        rows: Range<usize>,
        from: (&[f32], usize),
        to: (&mut [f32], usize),
        back: bool,
        scratch: &mut [f32],
    ) {
        let cells = self.plane.cells();
        if cells == 1 {
            return copy_groups(1, rows.len(), from, to);
        }
        let (twice, sum) = scratch.split_at_mut(2 * cells + CACHE_LINE);
        for (index, row) in rows.enumerate() {
            let (from, to) =
                (&from.0[index * from.1..][..cells], &mut to.0[index * to.1..][..cells]);
            let taps = &self.taps[self.starts[row]..self.starts[row + 1]];
            if let [tap] = taps {
                self.shift::<V>(tap, back, from, to);
                continue;
            }
            twice[..cells].copy_from_slice(from);
            twice[cells..2 * cells].copy_from_slice(from);
            for (index, tap) in taps.iter().enumerate() {
                self.add_tap::<V>(tap, back, twice, sum, index == 0);
            }
            to.copy_from_slice(&sum[..cells]);
        }
    }

    /// A ray that meets the nodes needs no interpolation, only a cyclic shift along each lateral axis.
    #[inline(always)]
    fn shift<V: Vector>(&self, tap: &Tap, back: bool, from: &[f32], to: &mut [f32]) {
        let (offset, places) = tap.offset(self.plane, back);
        if self.plane.lines == 1 || places == 0 {
            return rotate::<V>(from, offset, to);
        }
        let (len, mut start) = (self.plane.line_len, offset - places);
        for to in to.chunks_exact_mut(len) {
            rotate::<V>(&from[start..][..len], places, to);
            start = if start + len == from.len() { 0 } else { start + len };
        }
    }

    /// Lines are short, so the row is shifted as a whole. The cells that should have wrapped round
    /// their own line then lie one line too far on.
    #[inline(always)]
    fn add_tap<V: Vector>(
        &self,
        tap: &Tap,
        back: bool,
        twice: &[f32],
        sum: &mut [f32],
        first: bool,
    ) {
        let (cells, line_len) = (self.plane.cells(), self.plane.line_len);
        let (offset, places) = tap.offset(self.plane, back);
        let wrapped = if offset < line_len { offset + cells } else { offset } - line_len;
        let (unwrapped, weight) = (V::splat((line_len - places) as f32), V::splat(tap.weight));
        let sums = sum[..cells.next_multiple_of(V::LANES)].chunks_exact_mut(V::LANES);
        let sources =
            twice[offset..].chunks_exact(V::LANES).zip(twice[wrapped..].chunks_exact(V::LANES));
        for ((sum, place), (ahead, wrapped)) in
            sums.zip(self.places.chunks_exact(V::LANES)).zip(sources)
        {
            let term =
                V::load(place).if_below(unwrapped, V::load(ahead), V::load(wrapped)) * weight;
            if first { term } else { V::load(sum) + term }.store(sum);
        }
    }
}

impl Tap {
    /// How far the tap moves a cell through the row, and along its line.
    #[inline(always)]
    fn offset(&self, plane: Plane, back: bool) -> (usize, usize) {
        let turned = |steps: usize, len: usize| if back && steps > 0 { len - steps } else { steps };
        let places = turned(self.places, plane.line_len);
        (turned(self.lines, plane.lines) * plane.line_len + places, places)
    }
}

/// The one, two or four nodes from which a ray takes its values in a row. There it has moved
/// sideways by `drift` cells times its slope at the surface.
fn taps(ray: &Direction, plane: Plane, drift: f64, sampling: Sampling) -> Vec<Tap> {
    let along = |axis: usize, cells: usize| {
        let shift = ray.mu[axis] / ray.mu[0] * drift;
        // Mirrored rays must get the very same weights.
        let offset = shift.abs();
        let wrap = |steps: f64| steps.copysign(shift).rem_euclid(cells as f64) as usize;
        let fraction = offset.fract();
        let is_on_node = (offset - offset.round()).abs() < 1e-7;
        if cells == 1 || is_on_node || sampling == Sampling::Nearest {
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
