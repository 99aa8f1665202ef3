//! The principal axes of a set of cells.

use std::array::from_fn;
use std::f64::consts::PI;

use super::regions::Place;
use crate::mesh::Mesh;

/// The second moment of a cell of unit width about its own centre.
const CELL_MOMENT: f64 = 1.0 / 12.0;

/// The longest over the shortest principal axis, in 2 or 3 dimensions.
pub(super) fn aspect_ratio(mesh: &Mesh, places: &[Place]) -> f64 {
    let width = |place: &Place| mesh.widths[place[0] as usize];
    let volume: f64 = places.iter().map(width).sum();
    let mean = |value: &dyn Fn(&Place) -> f64| {
        places.iter().map(|place| width(place) * value(place)).sum::<f64>() / volume
    };
    let position = |place: &Place, axis: usize| match axis {
        0 => mesh.places[place[0] as usize],
        _ => place[axis] as f64,
    };
    let centre: [f64; 3] = from_fn(|axis| mean(&|place| position(place, axis)));
    let offset = |place: &Place, axis: usize| position(place, axis) - centre[axis];
    let mut moments: [[f64; 3]; 3] =
        from_fn(|a| from_fn(|b| mean(&|place| offset(place, a) * offset(place, b))));
    // The part of the cells' own moments that all axes share moves every eigenvalue alike.
    let own = [mean(&|place| width(place).powi(2)), 1.0, 1.0].map(|square| CELL_MOMENT * square);
    let shared = own[0].min(own[1]);
    for axis in (0..3).filter(|&axis| axis == 0 || mesh.shape[axis] > 1) {
        moments[axis][axis] += own[axis] - shared;
    }
    // A flat region's smallest eigenvalue belongs to the axis that the grid lacks.
    let ascending = eigenvalues(moments);
    ((ascending[2] + shared) / (ascending[3 - mesh.dimensions()].max(0.0) + shared)).sqrt()
}

/// The eigenvalues of a symmetric matrix, ascending, from the trigonometric solution of the cubic.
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
