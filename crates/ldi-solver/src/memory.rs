//! How much memory a simulation will take.

use ldi_model::Config;
use ldi_model::rays::{directions, scattered_directions};

use crate::units::slab;

/// The bytes that a [`Simulation`](crate::Simulation) takes on each rank, with a thread on every core.
pub fn estimated_memory(config: &Config, ranks: usize) -> u64 {
    let [n_r, n_y, n_z] = config.grid.shape();
    let components = if n_z > 1 { 3.0 } else { 2.0 };
    let (rows, row_len) = (n_r.div_ceil(ranks) as f64, n_y as f64 * n_z as f64);
    let families = (directions(config).len() + scattered_directions(config).len()) as f64;
    let ghosts = slab(config, 1, 0).ghosts();
    let (buffers, halo_rows) = if ranks > 1 { (2.0, 3 * ghosts) } else { (1.0, 0) };
    // Hot gas has two more fields, each twice, the work and the cold density; and sums by row and temperature.
    let (hot_fields, hot_row) = if config.gas.energy { (6.0, 1500.0) } else { (0.0, 0.0) };
    let hydro =
        (2.0 + 3.0 * components + hot_fields) * (rows + (2 * ghosts + halo_rows) as f64) * row_len;
    let rays = families * rows * (2.0 * buffers * row_len + 26.0);
    // What a thread keeps for each row of a bundle: 4 rays of 48 values, or 16 rays of 30.
    let bundle_row = if config.has_coarse_frequencies() { 16.0 * 30.0 } else { 4.0 * 48.0 };
    // Each of the stirring's 32 waves has two patterns for each component.
    let stirring = if config.boundary.stirring { 65.0 * components * row_len } else { 0.0 };
    // A thread shears up to 16 rows at a time.
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = (cores as f64).min(families * row_len);
    let sheared = ((16.0 * threads).min(rows) * (8.0 + 2.0 * families) + 3.0 * threads) * row_len;
    // The geometry, the units and the time integrals.
    let by_row = (150.0 + hot_row) * n_r as f64;
    let layer = config.absorber_top_rstar() - 1.0;
    let layer_rows = (layer / (config.grid.r_rstar(0) - 1.0)).min(n_r as f64);
    let absorber = if config.boundary.absorber { 24.0 * layer_rows * row_len } else { 0.0 };
    (4.0 * (hydro + rays + sheared + stirring + threads * (bundle_row * n_r as f64 + 1.4e5))
        + by_row
        + absorber) as u64
}
