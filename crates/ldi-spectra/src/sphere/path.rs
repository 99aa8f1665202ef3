//! Cuts a ray into segments along which every quantity is nearly linear.

use super::nodes::{Nodes, Place};
use super::rays::Ray;

/// The longest segment, as a fraction of its radius: where a ray stops at every node, and elsewhere.
const LONGEST_FINE: f64 = 0.01;
const LONGEST_COARSE: f64 = 0.018;
/// In the box, a segment spans at most this many lateral cells. One cell gives the same results.
const MOST_LATERAL_CELLS: f64 = 2.0;

/// Where segments end, besides at the ray's closest approach to the star.
#[derive(Clone, Copy, Debug)]
pub struct Cuts {
    /// The radius at which the X-ray emission sets in.
    pub onset: f64,
    /// The angle that a lateral cell spans, if the box has more than one.
    pub cell_angle: Option<f64>,
    pub detail: Detail,
}

/// The nodes at which a ray stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// The coarse nodes, for a spherical wind.
    Spherical,
    /// Every node, for a ray in front of a source of light, which sees each gap in the structure.
    Absorption,
    /// Every node in the box, and the coarse ones beyond. A ray beside the star only collects
    /// emission, for which a sample of the faint outer wind is enough.
    Emission,
}

#[derive(Clone, Copy, Debug)]
pub struct Point {
    /// The distance along the ray, from its closest approach towards the observer.
    pub z: f64,
    pub r: f64,
    /// z/r, the cosine of the angle between the radius and the ray.
    pub mu: f64,
    pub place: Place,
}

/// The ends of the segments, from the observer's side inward. Where the wind is discontinuous, two
/// points share one z.
#[derive(Default)]
pub struct Path {
    pub points: Vec<Point>,
}

impl Path {
    pub fn follow(&mut self, ray: &Ray, nodes: &Nodes, cuts: Cuts) {
        self.points.clear();
        self.descend(ray, nodes, cuts);
        if ray.start < 0.0 {
            for index in (0..self.points.len() - 1).rev() {
                let point = self.points[index];
                self.points.push(Point { z: -point.z, mu: -point.mu, ..point });
            }
        }
        // A ray from a companion begins inside the wind.
        let kept = self.points.partition_point(|point| point.z > ray.start);
        if kept < self.points.len() {
            let r = ray.impact.hypot(ray.start);
            self.points.truncate(kept);
            self.points.push(Point { z: ray.start, r, mu: ray.start / r, place: nodes.locate(r) });
        }
    }

    /// Adds the ray's points from the wind's outer edge in to its closest approach, or to the star's
    /// surface.
    fn descend(&mut self, ray: &Ray, nodes: &Nodes, cuts: Cuts) {
        let (radii, impact) = (&nodes.radii, ray.impact);
        let (box_stops, outer_stops) = match cuts.detail {
            Detail::Spherical => (&nodes.coarse, &nodes.coarse),
            Detail::Absorption => (&nodes.fine, &nodes.fine),
            Detail::Emission => (&nodes.fine, &nodes.coarse),
        };
        let box_stops = &box_stops[..box_stops.partition_point(|&node| node <= nodes.edge)];
        let outer_stops = &outer_stops[outer_stops.partition_point(|&node| node < nodes.edge)..];
        // Seen from the star's centre, a segment of length l spans the angle l p/r².
        let widest_angle = MOST_LATERAL_CELLS * cuts.cell_angle.unwrap_or(f64::INFINITY) / impact;
        let at = |r: f64, place| {
            let z = ((r - impact) * (r + impact)).sqrt();
            Point { z, r, mu: z / r, place }
        };
        let last = radii.len() - 2;
        let mut point = at(radii[last + 1], Place { node: last, fraction: 1.0 });
        self.points.push(point);
        for pair in box_stops.windows(2).chain(outer_stops.windows(2)).rev() {
            let ends @ [low, high] = [pair[0], pair[1]];
            let share = match (cuts.detail, low < nodes.edge) {
                (Detail::Spherical, _) | (Detail::Emission, false) => LONGEST_COARSE,
                (_, true) => LONGEST_FINE.min(widest_angle * radii[low]),
                (Detail::Absorption, false) => LONGEST_FINE,
            };
            let mut advance = |next: Point| {
                let (length, limit) = (point.z - next.z, share * next.r);
                let pieces = if length > limit { (length / limit) as usize + 1 } else { 1 };
                for piece in 1..pieces {
                    let z = point.z - length * piece as f64 / pieces as f64;
                    let r = (z * z + impact * impact).sqrt();
                    self.points.push(Point { z, r, mu: z / r, place: nodes.between(ends, r) });
                }
                self.points.push(next);
                point = next;
            };
            if radii[low].max(impact) < cuts.onset && cuts.onset < radii[high] {
                advance(at(cuts.onset, nodes.between(ends, cuts.onset)));
            }
            if radii[low] <= impact {
                return advance(at(impact, nodes.between(ends, impact)));
            }
            advance(at(radii[low], Place { node: low, fraction: 0.0 }));
        }
    }
}
