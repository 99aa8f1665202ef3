//! FASTWIND's other law, with nine numbers to a line: each parameter is constant in each of four
//! ranges of radius, as in Puls et al. (2006, astro-ph/0604372). Unlike a ramp from 1, it can follow
//! an f_vel that rises outward.

use std::array::from_fn;

use super::fitted::{LARGEST_GOOD_MISS, LARGEST_GOOD_RMS};
use crate::value::Missing;

const RANGES: usize = 4;
/// FASTWIND stops on clumps in its photosphere. Puls et al. begin at this radius too.
const LOWEST_START_RSTAR: f64 = 1.05;

/// The clumps from one radius up to the next step's. The last step holds to infinity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub from_rstar: f64,
    pub f_cl: f64,
    pub f_ic: f64,
    pub f_vel: f64,
    /// h v∞/v̄, in R*.
    pub h_inf_rstar: f64,
}

pub(super) struct Steps {
    pub steps: [Step; RANGES],
    /// The largest relative miss of a zone's f_cl.
    pub worst_miss: f64,
    /// The rms of the zones' f_ic and f_vel about the steps.
    pub rms: [f64; 2],
}

impl Steps {
    /// Groups neighbouring zones by least squares in ln f_cl, f_ic and f_vel, each in units of its
    /// largest good miss, and with each zone's [`weight`](Step::weight). Dynamic programming finds the best grouping.
    pub fn fit(zones: &[Step]) -> Result<Self, Missing> {
        // A zone that lies wholly below the lowest start is left out.
        let below = zones.partition_point(|zone| zone.from_rstar <= LOWEST_START_RSTAR + 0.001);
        let zones = &zones[below.saturating_sub(1)..];
        if zones.len() < RANGES {
            return Err(Missing::NoZone);
        }
        // best[end][k]: the least cost of k ranges that hold the zones before `end`, and where the
        // last of them starts.
        let mut best = vec![[(f64::INFINITY, 0); RANGES + 1]; zones.len() + 1];
        best[0][0].0 = 0.0;
        for end in 1..=zones.len() {
            let (mut sums, mut squares, mut total_weight) = ([0.0; 3], 0.0, 0.0);
            for start in (0..end).rev() {
                let weight = zones[start].weight();
                total_weight += weight;
                for (sum, value) in sums.iter_mut().zip(zones[start].scaled()) {
                    *sum += weight * value;
                    squares += weight * value * value;
                }
                let cost = squares - sums.iter().map(|sum| sum * sum).sum::<f64>() / total_weight;
                for ranges in 1..=RANGES {
                    let total = best[start][ranges - 1].0 + cost;
                    if total < best[end][ranges].0 {
                        best[end][ranges] = (total, start);
                    }
                }
            }
        }
        let mut borders = [zones.len(); RANGES + 1];
        for range in (0..RANGES).rev() {
            borders[range] = best[borders[range + 1]][range + 1].1;
        }
        let groups: [&[Step]; RANGES] = from_fn(|range| &zones[borders[range]..borders[range + 1]]);
        if groups.iter().any(|group| group.is_empty()) {
            return Err(Missing::NotFinite);
        }
        let steps = groups.map(Step::mean_of);
        let pairs = || {
            groups
                .iter()
                .zip(&steps)
                .flat_map(|(group, step)| group.iter().map(move |zone| (zone, step)))
        };
        let rms = |value: fn(&Step) -> f64| {
            let squares: f64 =
                pairs().map(|(zone, step)| (value(zone) - value(step)).powi(2)).sum();
            (squares / zones.len() as f64).sqrt()
        };
        let misses = pairs().map(|(zone, step)| (step.f_cl / zone.f_cl - 1.0).abs());
        let (worst_miss, rms) = (misses.fold(0.0, f64::max), [rms(|s| s.f_ic), rms(|s| s.f_vel)]);
        Ok(Self { steps, worst_miss, rms })
    }
}

impl Step {
    /// Zones are equally wide, so this weighs equal steps of 1/r equally. A long grid then cannot
    /// draw the borders away from the inner wind, where the clumping changes fastest.
    fn weight(&self) -> f64 {
        self.from_rstar.powi(-2)
    }

    fn scaled(&self) -> [f64; 3] {
        let [f_ic, f_vel] = [self.f_ic, self.f_vel].map(|value| value / LARGEST_GOOD_RMS);
        [self.f_cl.ln() / LARGEST_GOOD_MISS, f_ic, f_vel]
    }

    fn mean_of(zones: &[Self]) -> Self {
        let of = |value: fn(&Self) -> f64| {
            let sum: f64 = zones.iter().map(|zone| zone.weight() * value(zone)).sum();
            sum / zones.iter().map(Self::weight).sum::<f64>()
        };
        Self {
            from_rstar: zones[0].from_rstar.max(LOWEST_START_RSTAR),
            f_cl: of(|zone| zone.f_cl.ln()).exp(),
            f_ic: of(|zone| zone.f_ic),
            f_vel: of(|zone| zone.f_vel),
            h_inf_rstar: of(|zone| zone.h_inf_rstar),
        }
    }
}
