//! The principal axes of a set of cells.

use std::array::from_fn;
use std::f64::consts::PI;

use super::regions::Place;
use crate::moments::mean;

/// The second moment of a cell about its own centre.
const CELL_MOMENT: f64 = 1.0 / 12.0;

/// The longest over the shortest principal axis, in 2 or 3 dimensions.
pub(super) fn aspect_ratio(places: &[Place], dimensions: usize) -> f64 {
    let centre: [f64; 3] = from_fn(|axis| mean(places.iter().map(|place| place[axis] as f64)));
    let offset = |place: &Place, axis: usize| place[axis] as f64 - centre[axis];
    let moment = |a, b| mean(places.iter().map(|place| offset(place, a) * offset(place, b)));
    // A flat region's smallest eigenvalue belongs to the axis that the grid lacks.
    let ascending = eigenvalues(from_fn(|a| from_fn(|b| moment(a, b))));
    ((ascending[2] + CELL_MOMENT) / (ascending[3 - dimensions].max(0.0) + CELL_MOMENT)).sqrt()
}

/// Of a symmetric matrix, ascending: the trigonometric solution of its characteristic cubic.
fn eigenvalues(matrix: [[f64; 3]; 3]) -> [f64; 3] {
    let mean = (matrix[0][0] + matrix[1][1] + matrix[2][2]) / 3.0;
    let [a, b, c] = from_fn(|axis| matrix[axis][axis] - mean);
    let [d, e, f] = [matrix[0][1], matrix[0][2], matrix[1][2]];
    let spread = ((a * a + b * b + c * c + 2.0 * (d * d + e * e + f * f)) / 6.0).sqrt();
    if spread == 0.0 {
        return [mean; 3];
    }
    let determinant = a * b * c + 2.0 * d * e * f - a * f * f - b * e * e - c * d * d;
    let angle = (0.5 * determinant / spread.powi(3)).clamp(-1.0, 1.0).acos() / 3.0;
    [1.0, 2.0, 0.0].map(|turn| mean + 2.0 * spread * (angle + turn * 2.0 * PI / 3.0).cos())
}
