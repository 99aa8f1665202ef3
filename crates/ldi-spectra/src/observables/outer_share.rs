//! The share of a result that comes from beyond the box, and when that deserves a warning.

use crate::estimate::Value;
use crate::results::{Measured, Observable, Observation};
use crate::scene::Scene;

const OUTER_SHARE: Measured =
    Measured { key: "outer_share", units: "1", description: "share from beyond the box" };
/// If a smaller share of a result comes from beyond the box, there is no warning.
const LARGEST_QUIET_SHARE: f64 = 0.25;
/// In R*. The continuation was checked for boxes to 2 R*; in a shorter one the structure still grows.
const SHORTEST_TRUSTED_BOX: f64 = 1.9;

pub fn add_outer_share(to: &mut Observation, scene: &Scene, share: Value) {
    to.quantities.push(OUTER_SHARE.of(share));
    let edge = scene.winds.nodes.edge_radius();
    let doubt = if to.observable == Observable::Xray && scene.config.gas.energy {
        "where the X-ray emission is extrapolated; run a longer box (grid.outer_rstar)"
    } else if !scene.settings.sphere.outer_structure {
        "where the wind is taken as smooth; leave out sphere.outer_structure=false, or run a longer \
         box (grid.outer_rstar)"
    } else if edge < SHORTEST_TRUSTED_BOX {
        "and so short a box does not show the outer wind's structure; run a longer box, to 2 R* or \
         more (grid.outer_rstar)"
    } else {
        return;
    };
    if let Some(share) = share.ok().filter(|&share| share > LARGEST_QUIET_SHARE) {
        to.warnings.push(format!(
            "{}.outer_share is {share:.2}: that much comes from beyond {edge:.2} R*, {doubt}",
            to.name
        ));
    }
}
