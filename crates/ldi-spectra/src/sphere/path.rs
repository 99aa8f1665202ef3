//! Cuts a ray into segments along which everything is nearly linear.

use super::nodes::{Nodes, Place};
use super::rays::Ray;

/// A segment is at most this share of its radius long.
const LONGEST: f64 = 0.01;

/// Where segments end, besides at the nodes and at the closest approach.
#[derive(Clone, Copy, Debug)]
pub struct Cuts {
    /// Where the X-ray emission sets in.
    pub onset: f64,
    /// The angle of a lateral cell, which no segment in the box may exceed.
    pub cell_angle: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Point {
    /// Along the ray, from its closest approach towards the observer.
    pub z: f64,
    pub r: f64,
    /// z/r, the cosine between the radius and the ray.
    pub mu: f64,
    pub place: Place,
}

/// The ends of the segments, from the observer's side inward. Where the wind jumps, two points
/// share one z.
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
            let shell = self.points[kept].place.node.min(self.points[kept.max(1) - 1].place.node);
            self.points.truncate(kept);
            let place = nodes.in_shell(shell, r);
            self.points.push(Point { z: ray.start, r, mu: ray.start / r, place });
        }
    }

    /// From the end of the wind to the closest approach, or to the star.
    fn descend(&mut self, ray: &Ray, nodes: &Nodes, cuts: Cuts) {
        let (radii, impact) = (&nodes.radii, ray.impact);
        let at = |r: f64, place| {
            let z = ((r - impact) * (r + impact)).sqrt();
            Point { z, r, mu: z / r, place }
        };
        let last = radii.len() - 2;
        let mut point = at(radii[last + 1], Place { node: last, fraction: 1.0 });
        self.points.push(point);
        for node in (0..=last).rev() {
            let angle = cuts.cell_angle.filter(|_| node < nodes.edge);
            let share = angle.map_or(LONGEST, |angle| angle.min(LONGEST));
            let mut advance = |next: Point| {
                let length = point.z - next.z;
                let pieces = (length / (share * next.r)) as usize + 1;
                for piece in 1..pieces {
                    let z = point.z - length * piece as f64 / pieces as f64;
                    let r = (z * z + impact * impact).sqrt();
                    self.points.push(Point { z, r, mu: z / r, place: nodes.in_shell(node, r) });
                }
                self.points.push(next);
                point = next;
            };
            if radii[node].max(impact) < cuts.onset && cuts.onset < radii[node + 1] {
                advance(at(cuts.onset, nodes.in_shell(node, cuts.onset)));
            }
            if radii[node] <= impact {
                return advance(at(impact, nodes.in_shell(node, impact)));
            }
            advance(at(radii[node], Place { node, fraction: 0.0 }));
        }
    }
}
