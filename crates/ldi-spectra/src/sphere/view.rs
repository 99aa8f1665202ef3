//! The structured wind: one random draw of the patches, each of which shows a snapshot.

use super::directions::{Direction, directions};
use super::gas::Gas;
use super::nodes::Place;
use super::patches::{Band, Patches, Sector};
use super::path::{Path, Point};
use super::rays::{Ray, Sightline};
use super::snapshots::Snapshots;
use super::stencil::{Reading, Stencil};
use super::winds::Winds;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub snapshots: &'a Snapshots,
    pub patches: &'a Patches,
    pub winds: &'a Winds,
    pub number: u64,
    /// Every patch shows its wind this much later.
    pub delay_s: f64,
    /// The range of cumulative weights from which the patches draw their snapshots.
    pub picks: [f64; 2],
}

/// The angular positions of the points of a path that lie in structured gas. All views share them.
#[derive(Default)]
pub struct Crossing {
    /// The index of the first such point.
    first: usize,
    directions: Vec<Direction>,
    /// For the view at hand: each stencil that is read, with the index of its direction.
    stencils: Vec<(usize, Stencil)>,
}

impl Crossing {
    pub fn follow(&mut self, ray: &Ray, sightline: Sightline, path: &Path, winds: &Winds) {
        let is_structured = |point: &Point| point.place.node <= winds.continuation.last_structured;
        self.first = path.points.iter().position(is_structured).unwrap_or(0);
        let end = path.points.iter().rposition(is_structured).map_or(0, |last| last + 1);
        self.directions.clear();
        self.directions.extend(directions(ray, sightline, &path.points[self.first..end]));
    }
}

/// One patch of the sphere, which shows one snapshot.
struct Patch {
    band: Band,
    sector: Sector,
    snapshot: usize,
}

impl Patch {
    #[inline(always)]
    fn holds(&self, copy: usize, theta: f64, psi: f64) -> bool {
        self.band.copy == copy && self.band.theta.contains(&theta) && self.sector.psi.contains(&psi)
    }

    /// The cells of this patch's snapshot around a point. The angles may lie a little outside the
    /// patch.
    #[inline(always)]
    fn stencil(&self, snapshots: &Snapshots, place: Place, theta: f64, psi: f64) -> Stencil {
        let ([_, n_y, n_z], [_, y, z]) = (snapshots.shape, self.sector.draws);
        let y = y * n_y as f64 + (psi - self.sector.psi.start) * self.band.cells_per_radian[0];
        let z = z * n_z as f64 + (theta - self.band.theta.start) * self.band.cells_per_radian[1];
        Stencil::new(snapshots, self.snapshot, place, [y, z])
    }
}

impl View<'_> {
    /// Fills `along_ray` with the gas at the points of `path`.
    pub fn sample(&self, path: &Path, crossing: &mut Crossing, along_ray: &mut Vec<Gas>) {
        let (before, rest) = path.points.split_at(crossing.first);
        let (inside, after) = rest.split_at(crossing.directions.len());
        self.find_stencils(inside, crossing);
        let Winds { micro, continuation, nodes, .. } = self.winds;
        let gas = |(index, stencil): &(usize, Stencil)| {
            let (point, direction) = (inside[*index], crossing.directions[*index]);
            let Reading { rho, cold_rho, emission, rho_squared, velocity: [v_r, v_psi, v_theta] } =
                stencil.read(self.snapshots, &continuation.mappings);
            let towards =
                v_r * point.mu + v_psi * direction.sight_psi + v_theta * direction.sight_theta;
            // Beyond the box, the X-rays come from the mean wind.
            let has_own_xrays = self.snapshots.hot.is_some() && point.place.node <= nodes.edge;
            let emission = has_own_xrays.then_some(emission);
            Gas { point, rho, cold_rho, emission, rho_squared, velocity: -towards }
        };
        along_ray.clear();
        along_ray.extend(before.iter().map(|point| micro.gas_at(point)));
        along_ray.extend(crossing.stencils.iter().map(gas));
        along_ray.extend(after.iter().map(|point| micro.gas_at(point)));
    }

    /// Both ends of a segment are read in the patch that holds its middle. Interpolation across a
    /// patch border would invent gas at intermediate speeds, and fill the gaps in velocity space.
    fn find_stencils(&self, points: &[Point], crossing: &mut Crossing) {
        let Crossing { directions, stencils, .. } = crossing;
        stencils.clear();
        let mut add = |patch: &Patch, index: usize| {
            let Direction { theta, psi, .. } = directions[index];
            let stencil = patch.stencil(self.snapshots, points[index].place, theta, psi);
            stencil.prefetch(self.snapshots, &self.winds.continuation.mappings);
            stencils.push((index, stencil));
        };
        let mut current = None::<Patch>;
        for (index, (ends, angles)) in points.windows(2).zip(directions.windows(2)).enumerate() {
            let (theta, psi) =
                (0.5 * (angles[0].theta + angles[1].theta), 0.5 * (angles[0].psi + angles[1].psi));
            let copy = self.winds.nodes.copy_of[ends[0].place.node.min(ends[1].place.node)];
            let patch = match &mut current {
                Some(patch) if patch.holds(copy, theta, psi) => patch,
                other => {
                    let band = other.take().map(|left| left.band);
                    let patch = other.insert(self.patch_at(copy, theta, psi, band));
                    add(patch, index);
                    patch
                }
            };
            add(patch, index + 1);
        }
    }

    /// ρ, and (v_r, v_ψ, v_θ).
    pub fn flow_at(&self, place: Place, theta: f64, psi: f64) -> (f64, [f64; 3]) {
        let Winds { micro, continuation, nodes, .. } = self.winds;
        if place.node > continuation.last_structured {
            return micro.flow_at(place);
        }
        let patch = self.patch_at(nodes.copy_of[place.node], theta, psi, None);
        let stencil = patch.stencil(self.snapshots, place, theta, psi);
        let reading = stencil.read(self.snapshots, &continuation.mappings);
        (reading.rho, reading.velocity)
    }

    /// Finds the patch that contains a direction. The `previous` band is reused if it contains the
    /// direction.
    #[inline]
    fn patch_at(&self, copy: usize, theta: f64, psi: f64, previous: Option<Band>) -> Patch {
        let band = previous.filter(|band| band.copy == copy && band.theta.contains(&theta));
        let band = band.unwrap_or_else(|| self.patches.band(self.number, copy, theta));
        let (sector, [first, last]) = (band.sector(psi), self.picks);
        let start = self.snapshots.pick(first + sector.draws[0] * (last - first));
        let delay_s = self.delay_s * self.winds.continuation.paces[copy];
        Patch { band, sector, snapshot: self.snapshots.after(start, delay_s) }
    }
}
