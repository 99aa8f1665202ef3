//! Cuts the sphere into bands of colatitude, and each band into sectors about as wide as the box.
//!
//! A narrow box makes millions of patches, so none is stored. Each reads its random numbers from its
//! own place in the generator's stream, which also makes a view independent of the order of the rays.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use ldi_model::Config;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::error::Refusal;
use crate::settings::Sphere;

const DEFAULT_HEIGHT_1D_DEG: f64 = 3.0;
/// About the size of a clump.
const DEFAULT_HEIGHT_2D_DEG: f64 = 0.5;
/// In radians. A ray across the box then has a few million segments.
const SMALLEST_CELL: f64 = 1e-6;

pub struct Patches {
    seed: u64,
    /// A, the height that was asked for, in degrees.
    pub height_deg: f64,
    /// B, the width that was asked for, in radians.
    width: f64,
    bands: usize,
    /// The angle that a lateral cell spans, if the box has more than one.
    pub cell_angle: Option<f64>,
}

/// One band of one view.
#[derive(Clone, Debug)]
pub struct Band {
    pub theta: Range<f64>,
    /// sin θ at its centre.
    pub sine: f64,
    index: usize,
    sectors: f64,
    turn: f64,
}

#[derive(Clone, Debug)]
pub struct Sector {
    pub psi: Range<f64>,
    /// Three numbers from 0 to 1.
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
        Ok(Self { seed: sphere.seed, height_deg, width, bands, cell_angle })
    }

    pub fn generator(&self, view: u64) -> ChaCha8Rng {
        let mut generator = ChaCha8Rng::seed_from_u64(self.seed);
        generator.set_stream(view);
        generator
    }

    pub fn band(&self, theta: f64, generator: &mut ChaCha8Rng) -> Band {
        let height = PI / self.bands as f64;
        let index = ((theta / height) as usize).min(self.bands - 1);
        let sine = ((index as f64 + 0.5) * height).sin();
        let [turn] = draw(generator, index, 0);
        let theta = index as f64 * height..(index + 1) as f64 * height;
        Band {
            theta,
            sine,
            index,
            sectors: (TAU * sine / self.width).round().max(1.0),
            turn: TAU * turn,
        }
    }
}

impl Band {
    /// The sector's bounds are on the same turn of the circle as `psi`.
    pub fn sector(&self, psi: f64, generator: &mut ChaCha8Rng) -> Sector {
        let width = TAU / self.sectors;
        let count = ((psi - self.turn) / width).floor();
        let corner = self.turn + count * width;
        let index = (count as i64).rem_euclid(self.sectors as i64) as usize;
        Sector { psi: corner..corner + width, draws: draw(generator, self.index, index + 1) }
    }
}

/// Up to four numbers from 0 to 1, from the place in the stream that belongs to a band's `slot`.
fn draw<const N: usize>(generator: &mut ChaCha8Rng, band: usize, slot: usize) -> [f64; N] {
    generator.set_word_pos(4 * ((band as u128) << 32 | slot as u128));
    std::array::from_fn(|_| f64::from(generator.next_u32()) / 4_294_967_296.0)
}
