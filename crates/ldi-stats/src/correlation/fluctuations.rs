//! The density's departures from a mean, and their products along each axis.

use ndarray::{Array2, ArrayView1, ArrayView2, ArrayView3, Axis, aview1};

use crate::mesh::{Between, Mesh};

const LARGEST_LAG_RSTAR: f64 = 0.1;
/// Above the rounding of stored snapshots (6e-8) and the default `init.noise` (1e-6).
pub(crate) const SMOOTH_BELOW: f64 = 1e-5;

/// (ρ − mean)/deviation, with each row's lateral plane laid out flat.
pub(crate) struct Fluctuations {
    values: Array2<f64>,
    structured: Vec<bool>,
    /// For each row, the first of the unbroken stretch of structured rows below it.
    structured_from: Vec<usize>,
    n_y: usize,
    n_z: usize,
}

impl Fluctuations {
    /// Normalises the density row by row. `scale(row)` gives the mean, the standard deviation, and a
    /// reference density. A row counts as smooth if its deviation is negligible beside that reference.
    pub fn new(rho: ArrayView3<f64>, scale: impl Fn(usize) -> [f64; 3]) -> Self {
        let (n_r, n_y, n_z) = rho.dim();
        let mut values = Array2::zeros((n_r, n_y * n_z));
        let mut structured = vec![false; n_r];
        for (row, mut plane) in values.outer_iter_mut().enumerate() {
            let [mean, deviation, reference] = scale(row);
            structured[row] = deviation > SMOOTH_BELOW * reference;
            if structured[row] {
                let cells = rho.index_axis(Axis(0), row);
                plane
                    .zip_mut_with(&cells.flatten(), |value, rho| *value = (rho - mean) / deviation);
            }
        }
        let stretch_start = |start: &mut usize, row: usize| {
            *start = if row > 0 && !structured[row - 1] { row } else { *start };
            Some(*start)
        };
        let structured_from = (0..n_r).scan(0, stretch_start).collect();
        Self { values, structured, structured_from, n_y, n_z }
    }

    /// One row's normalised fluctuations, or `None` if the row is smooth.
    pub fn row(&self, row: usize) -> Option<ArrayView1<'_, f64>> {
        self.structured[row].then(|| self.values.row(row))
    }

    pub(super) fn plane(&self, row: usize) -> Option<ArrayView2<'_, f64>> {
        self.row(row)?.into_shape_with_order((self.n_y, self.n_z)).ok()
    }

    /// The radius of each lag inward of a structured row, as far as the first smooth one.
    pub(super) fn inward(&self, mesh: &Mesh, row: usize) -> impl Iterator<Item = Between> {
        mesh.inward(row, self.structured_from[row])
    }

    /// One row's mean products along r, y and z, from lag 0 on. Empty where the wind is smooth.
    pub fn products(&self, mesh: &Mesh, row: usize) -> [Vec<f64>; 3] {
        let (Some(flat), Some(plane)) = (self.row(row), self.plane(row)) else {
            return Default::default();
        };
        let largest = largest_lag(mesh);
        let with_row = |inner: usize| flat.dot(&self.values.row(inner)) / flat.len() as f64;
        let radial = |at: Between| at.shares().map(|(row, share)| share * with_row(row)).sum();
        let periodic = |flat: ArrayView1<f64>, length: usize, stride: usize| match length {
            1 => Vec::new(),
            _ => (0..=largest.min(length / 2))
                .map(|lag| shifted_product(flat, flat, lag * stride))
                .collect(),
        };
        [
            self.inward(mesh, row).take(largest + 1).map(radial).collect(),
            periodic(flat, self.n_y, self.n_z),
            match self.n_z {
                1 => Vec::new(),
                n_z => periodic(plane.t().flatten().view(), n_z, self.n_y),
            },
        ]
    }
}

/// The largest lag at which correlations are measured, in lateral cells.
pub(crate) fn largest_lag(mesh: &Mesh) -> usize {
    let depth = mesh.depth(0..mesh.rows()).ceil() as usize;
    mesh.cells_in(LARGEST_LAG_RSTAR).max(1).min(depth.max(mesh.shape[1]).max(mesh.shape[2]))
}

/// The mean of a[j]·b[j + shift], with j wrapping round.
pub(crate) fn shifted_product<'a>(
    a: ArrayView1<'a, f64>,
    b: ArrayView1<'a, f64>,
    shift: usize,
) -> f64 {
    // Rows are short, so that slicing an ndarray would cost as much as the product.
    let [a, b] = [a, b].map(|row| row.to_slice().expect("a row is contiguous"));
    let ((inside, wrapped), (first, rest)) = (a.split_at(a.len() - shift), b.split_at(shift));
    (aview1(inside).dot(&aview1(rest)) + aview1(wrapped).dot(&aview1(first))) / a.len() as f64
}
