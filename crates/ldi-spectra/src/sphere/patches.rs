//! Cuts the sphere into bands of colatitude, and each band into sectors about as wide as the box.
//!
//! The method follows Sundqvist, Puls & Feldmeier (2010, A&A 510, A11); the layout is ours.
//!
//! A narrow box makes millions of patches, so none is stored. A patch's random numbers are a hash of
//! its position, which also makes a view independent of the order of the rays.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use ldi_model::Config;

use crate::error::Refusal;
use crate::settings::Sphere;

const DEFAULT_HEIGHT_1D_DEG: f64 = 3.0;
/// About the size of a clump.
const DEFAULT_HEIGHT_2D_DEG: f64 = 0.5;
/// In radians. A ray across the box then has a few million segments.
const SMALLEST_CELL: f64 = 1e-6;

pub struct Patches {
    seed: u64,
    /// The nominal height of a patch, in degrees.
    pub height_deg: f64,
    /// For each band, from the pole: sin θ at its centre, and its number of sectors.
    bands: Vec<[f64; 2]>,
    /// The angle that a lateral cell spans, if the box has more than one.
    pub cell_angle: Option<f64>,
}

/// One band of one view, in the box or in one of its copies.
#[derive(Clone, Debug)]
pub struct Band {
    pub copy: usize,
    pub theta: Range<f64>,
    /// How many lateral cells a radian of ψ and a radian of θ hold.
    pub cells_per_radian: [f64; 2],
    hash: u64,
    sectors: f64,
    /// The longitude at which the first sector begins, in sectors.
    turn: f64,
}

#[derive(Clone, Debug)]
pub struct Sector {
    pub psi: Range<f64>,
    /// Random numbers from 0 to 1, which choose the snapshot and the offsets along y and z.
    pub draws: [f64; 3],
}

impl Patches {
    pub fn new(config: &Config, sphere: &Sphere) -> Result<Self, Refusal> {
        let [_, n_y, n_z] = config.grid.shape();
        let cell = config.grid.geometry().lateral_spacing() / sphere.map_rstar;
        let cell_angle = (config.grid.dimensions() > 1).then_some(cell);
        if cell_angle.is_some_and(|cell| cell < SMALLEST_CELL) {
            return Err(Refusal::CellsTooSmall(cell));
        }
        let height_deg = match (n_y, n_z) {
            (1, 1) => sphere.patch_deg.unwrap_or(DEFAULT_HEIGHT_1D_DEG),
            (_, 1) => sphere.patch_deg.unwrap_or(DEFAULT_HEIGHT_2D_DEG),
            _ => (n_z as f64 * cell).to_degrees(),
        };
        let width = cell_angle.map_or(height_deg.to_radians(), |cell| n_y as f64 * cell);
        // An odd number, so that the equator runs along the middle of a band.
        let bands = 2 * (90.0 / height_deg) as usize + 1;
        let band = |index: usize| {
            let sine = ((index as f64 + 0.5) * PI / bands as f64).sin();
            [sine, (TAU * sine / width).round().max(1.0)]
        };
        let bands = (0..bands).map(band).collect();
        Ok(Self { seed: sphere.seed, height_deg, bands, cell_angle })
    }

    #[inline]
    pub fn band(&self, view: u64, copy: usize, theta: f64) -> Band {
        let height = PI / self.bands.len() as f64;
        let index = ((theta / height) as usize).min(self.bands.len() - 1);
        let [sine, sectors] = self.bands[index];
        let per_radian = self.cell_angle.map_or(0.0, f64::recip);
        let hash = [self.seed, view, copy as u64, index as u64].into_iter().fold(0, mix);
        Band {
            copy,
            theta: index as f64 * height..(index + 1) as f64 * height,
            cells_per_radian: [sine * per_radian, per_radian],
            hash,
            sectors,
            turn: uniform(hash),
        }
    }
}

impl Band {
    /// The sector that contains the longitude `psi`. Like `psi`, its bounds are not wrapped to 2π.
    #[inline]
    pub fn sector(&self, psi: f64) -> Sector {
        let width = TAU / self.sectors;
        let count = floor(psi / width - self.turn);
        let corner = (self.turn + count as f64) * width;
        let hash = mix(self.hash, count.rem_euclid(self.sectors as i64) as u64);
        Sector { psi: corner..corner + width, draws: [0, 1, 2].map(|n| uniform(mix(hash, n))) }
    }
}

/// Rounds down. `f64::floor` is a library call on processors without SSE4.1, our baseline.
#[inline(always)]
pub fn floor(number: f64) -> i64 {
    number as i64 - i64::from(number < 0.0)
}

/// Output number `counter` of the SplitMix64 generator that starts from `state`.
#[inline(always)]
fn mix(state: u64, counter: u64) -> u64 {
    let z = state.wrapping_add(counter.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

/// Turns a hash into a uniform random number from 0 to 1.
#[inline(always)]
fn uniform(hash: u64) -> f64 {
    f64::from((hash >> 32) as u32) / 4_294_967_296.0
}
