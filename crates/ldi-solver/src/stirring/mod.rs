//! The turbulent photosphere: a layer above the base is pulled towards a random velocity field u.
//!
//! Each component gets the acceleration g = w(r) (u − v − m)/τ. The weight w is sin²(πx), where x
//! runs from 0 to 1 across the layer, and τ is a tenth of the acoustic cut-off period.
//!
//! The offset m is the same across a row. Radially it is the mass-weighted mean of u − v, so that
//! the stirring lifts no mass. Laterally the star's rotation takes the place of the mean of v, since
//! the waves would otherwise build up a mean flow. The design is ours.

mod field;

use std::f64::consts::PI;
use std::ops::Range;

use ldi_hydro::Hydro;
use ldi_model::Config;
use ldi_model::units::KMS;
use ldi_simd::{InstructionSet, Simd, Vectorized};

use self::field::RandomField;
use crate::units::Units;

/// τ, in cut-off periods. Pressure and the scattered light resist the pull. So the gas reaches
/// only two thirds of the field's speed. At a fifth of this τ it reaches nine tenths, but the layer
/// then collects in a few lumps, and Ṁ wanders too much for one run to average it.
const PULLING_TIME: f64 = 0.1;
/// A row is summed in this many interleaved parts, so that the compiler can vectorise the sum.
const PARTS: usize = 16;

pub(crate) struct Stirring {
    /// The rows of the layer that this rank holds, each with w/τ in 1/s.
    rates: Vec<(usize, f64)>,
    /// u for each component of the velocity.
    fields: Vec<RandomField>,
    /// The surface's speed along y, in units of the sound speed.
    rotation: f64,
}

impl Stirring {
    /// `None` if this rank holds none of the layer. A 1D wind has no columns to stir.
    pub fn new(config: &Config, units: &Units, own: Range<usize>) -> Option<Self> {
        let [bottom, top] = config.stirred_layer_rstar()?;
        let time_s = PULLING_TIME * config.star.cutoff_period();
        let rate = |row: usize| {
            let x = (units.geometry.radii()[row] - bottom) / (top - bottom);
            (0.0 < x && x < 1.0).then(|| (row, (PI * x).sin().powi(2) / time_s))
        };
        let rates: Vec<_> = own.filter_map(rate).collect();
        let components = if config.grid.n_z > 1 { 3 } else { 2 };
        (!rates.is_empty() && config.grid.dimensions() > 1).then(|| Self {
            rates,
            rotation: config.star.rotation_kms * KMS / config.star.sound_speed(),
            fields: (0..components).map(|axis| RandomField::new(config, axis)).collect(),
        })
    }

    /// Adds the pull at `time_s` to Γ, for a step of `dt_s`.
    pub fn pull(
        &mut self,
        hydro: &mut Hydro,
        units: &Units,
        time_s: f64,
        dt_s: f64,
        instructions: InstructionSet,
    ) {
        instructions.run(Pull { stirring: self, hydro, units, time_s, dt_s });
    }
}

struct Pull<'a> {
    stirring: &'a mut Stirring,
    hydro: &'a mut Hydro,
    units: &'a Units,
    time_s: f64,
    dt_s: f64,
}

impl Vectorized for Pull<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { stirring: Stirring { rates, fields, rotation }, hydro, units, time_s, dt_s } =
            self;
        let (first, row_len) = (hydro.slab().rows.start, hydro.slab().row_len());
        let (density, velocity, gamma) = hydro.split();
        for (axis, (field, gamma)) in fields.iter_mut().zip(gamma).enumerate() {
            let wanted = field.at(time_s);
            for &(row, rate) in &*rates {
                let cells = (row - first) * row_len..(row + 1 - first) * row_len;
                let velocity = &velocity[axis][cells.clone()];
                let mass_weighted = |values| mass_weighted_mean(&density[cells.clone()], values);
                let mean_flow = match axis {
                    0 => mass_weighted(velocity),
                    // Angular momentum is conserved above the surface.
                    1 => (*rotation / units.geometry.radii()[row]) as f32,
                    _ => 0.0,
                };
                let offset = mass_weighted(wanted) - mean_flow;
                // A coarse grid's step may be longer than τ, and must not overshoot.
                let strength = (rate.min(dt_s.recip()) * units.speed / units.gravity[row]) as f32;
                for ((gamma, wanted), v) in gamma[cells].iter_mut().zip(wanted).zip(velocity) {
                    *gamma += strength * (wanted - v - offset);
                }
            }
        }
    }
}

#[inline(always)]
fn mass_weighted_mean(density: &[f32], values: &[f32]) -> f32 {
    let (mut masses, mut sums) = ([0.0_f32; PARTS], [0.0_f32; PARTS]);
    for (density, values) in density.chunks(PARTS).zip(values.chunks(PARTS)) {
        for (part, (density, value)) in density.iter().zip(values).enumerate() {
            masses[part] += density;
            sums[part] += density * value;
        }
    }
    sums.iter().sum::<f32>() / masses.iter().sum::<f32>()
}
