//! Where on the sphere the points of a ray lie.

use super::path::Point;
use super::rays::{Ray, Sightline};

#[derive(Clone, Copy, Debug)]
pub struct Direction {
    /// The colatitude θ, and the longitude ψ, which is continuous along a ray and not wrapped.
    pub theta: f64,
    pub psi: f64,
    /// The components of the sightline along growing θ and growing ψ.
    pub sight_theta: f64,
    pub sight_psi: f64,
}

pub fn directions(
    ray: &Ray,
    Sightline(sight): Sightline,
    points: &[Point],
) -> impl Iterator<Item = Direction> {
    let (mut theta, mut psi) = (Angle::ZERO, Angle::ZERO);
    points.iter().map(move |point| {
        let [x, y, z] = [0, 1, 2].map(|axis| ray.offset[axis] + point.z * sight[axis]);
        // On the axis itself every longitude is as good as another.
        let (x, y) = if x == 0.0 && y == 0.0 { (1e-100, 0.0) } else { (x, y) };
        let from_axis = (x * x + y * y).sqrt();
        let (per_axis, per_radius) = (from_axis.recip(), point.r.recip());
        Direction {
            theta: theta.turn_to([z, from_axis]),
            psi: psi.turn_to([x, y]),
            sight_theta: (z * x * per_axis * sight[0] - from_axis * sight[2]) * per_radius,
            sight_psi: -y * per_axis * sight[0],
        }
    })
}

/// Tracks the angle of a 2D vector that turns in small steps. A short series can then replace atan2,
/// which would cost more than all the other work at a point.
struct Angle {
    vector: [f64; 2],
    radians: f64,
}

impl Angle {
    const ZERO: Self = Self { vector: [1.0, 0.0], radians: 0.0 };

    #[inline]
    fn turn_to(&mut self, [x, y]: [f64; 2]) -> f64 {
        let [old_x, old_y] = std::mem::replace(&mut self.vector, [x, y]);
        let (sin, cos) = (old_x * y - old_y * x, old_x * x + old_y * y);
        self.radians += if sin.abs() < 0.02 * cos {
            let tan = sin / cos;
            tan * (1.0 - tan * tan * (1.0 / 3.0 - 0.2 * tan * tan))
        } else {
            sin.atan2(cos)
        };
        self.radians
    }
}

#[test]
fn the_angles_and_components_are_those_of_spherical_coordinates() {
    use super::nodes::Nodes;
    use super::path::{Cuts, Detail, Path};
    let (nodes, sightline) =
        (Nodes::new(&[1.5, 2.0], [1.0, 3.0], 0.1).unwrap(), Sightline::new(37.0));
    let mut path = Path::default();
    for ray in sightline.rays(60, 3.0) {
        path.follow(
            &ray,
            &nodes,
            Cuts { onset: 1.7, cell_angle: Some(0.003), detail: Detail::Absorption },
        );
        for (point, found) in path.points.iter().zip(directions(&ray, sightline, &path.points)) {
            let ((sin, cos), (east, north)) = (found.theta.sin_cos(), found.psi.sin_cos());
            let (radial, along_theta) =
                ([sin * north, sin * east, cos], [cos * north, cos * east, -sin]);
            for (axis, along_psi) in [-east, north, 0.0].into_iter().enumerate() {
                let position = ray.offset[axis] + point.z * sightline.0[axis];
                assert!((point.r * radial[axis] - position).abs() < 1e-9);
                let sight = point.mu * radial[axis]
                    + found.sight_theta * along_theta[axis]
                    + found.sight_psi * along_psi;
                assert!((sight - sightline.0[axis]).abs() < 1e-9);
            }
        }
    }
}
