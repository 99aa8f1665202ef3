//! The structured wind: one draw of the patches, each showing a snapshot from a place of its own.

use super::directions::{Direction, directions};
use super::gas::Gas;
use super::nodes::{Nodes, Place};
use super::patch::{Patch, Reading};
use super::patches::Patches;
use super::path::{Path, Point};
use super::rays::{Ray, Sightline};
use super::snapshots::Snapshots;
use super::winds::Winds;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub snapshots: &'a Snapshots,
    pub patches: &'a Patches,
    pub winds: &'a Winds,
    pub number: u64,
    /// Every patch shows its wind this much later.
    pub delay_s: f64,
    /// The range of running weights from which the patches draw their snapshots.
    pub picks: [f64; 2],
}

/// The part of a path that lies in the box. It serves every view.
#[derive(Default)]
pub struct Crossing {
    /// The index of its first point.
    first: usize,
    directions: Vec<Direction>,
}

impl Crossing {
    pub fn follow(&mut self, ray: &Ray, sightline: Sightline, path: &Path, nodes: &Nodes) {
        let in_box = |point: &Point| point.place.node <= nodes.edge;
        self.first = path.points.iter().position(in_box).unwrap_or(0);
        let end = path.points.iter().rposition(in_box).map_or(0, |last| last + 1);
        self.directions.clear();
        self.directions.extend(directions(ray, sightline, &path.points[self.first..end]));
    }
}

impl View<'_> {
    /// Both ends of a segment are read in the patch of its middle. To interpolate across a border
    /// would invent gas at the speeds between, and fill the very gaps that are to be measured.
    pub fn sample(&self, path: &Path, crossing: &Crossing, along_ray: &mut Vec<Gas>) {
        let (before, rest) = path.points.split_at(crossing.first);
        let (inside, after) = rest.split_at(crossing.directions.len());
        along_ray.clear();
        along_ray.extend(before.iter().map(|point| self.winds.micro.gas_at(point)));
        let (mut generator, mut current) = (self.patches.generator(self.number), None::<Patch>);
        for (points, ends) in inside.windows(2).zip(crossing.directions.windows(2)) {
            let (theta, psi) =
                (0.5 * (ends[0].theta + ends[1].theta), 0.5 * (ends[0].psi + ends[1].psi));
            let patch = match &mut current {
                Some(patch) if patch.holds(theta, psi) => patch,
                other => {
                    let band = other
                        .take()
                        .map(|left| left.band)
                        .filter(|band| band.theta.contains(&theta));
                    let band = band.unwrap_or_else(|| self.patches.band(theta, &mut generator));
                    let sector = band.sector(psi, &mut generator);
                    let patch = Patch::new(self, band, sector);
                    along_ray.push(gas_at(&patch, &points[0], &ends[0]));
                    other.insert(patch)
                }
            };
            along_ray.push(gas_at(patch, &points[1], &ends[1]));
        }
        along_ray.extend(after.iter().map(|point| self.winds.micro.gas_at(point)));
    }

    /// ρ, and (v_r, v_ψ, v_θ).
    pub fn flow_at(&self, place: Place, theta: f64, psi: f64) -> (f64, [f64; 3]) {
        if place.node > self.winds.nodes.edge {
            return self.winds.micro.flow_at(place);
        }
        let mut generator = self.patches.generator(self.number);
        let band = self.patches.band(theta, &mut generator);
        let sector = band.sector(psi, &mut generator);
        let patch = Patch::new(self, band, sector);
        let reading = patch.read(place, theta, psi);
        (reading.rho, reading.velocity)
    }
}

#[inline]
fn gas_at(patch: &Patch, point: &Point, direction: &Direction) -> Gas {
    let reading = patch.read(point.place, direction.theta, direction.psi);
    let [v_r, v_psi, v_theta] = reading.velocity;
    let towards = v_r * point.mu + v_psi * direction.sight_psi + v_theta * direction.sight_theta;
    let Reading { rho, cold_rho, emission, rho_squared, .. } = reading;
    Gas { point: *point, rho, cold_rho, emission, rho_squared, velocity: -towards }
}
