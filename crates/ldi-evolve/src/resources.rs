//! Cores, memory and disk: what a run needs, and what it has.

use std::fs::read_to_string;
use std::path::Path;

use ldi_cli::{format_bytes, note, warn};
use ldi_model::Config;

use crate::communicator::Communicator;
use crate::failure::{Failure, Result};
use crate::history::STEPS_PER_ROW;
use crate::report::counted;

/// The program, its libraries and their caches.
const PROGRAM_BYTES: u64 = 30_000_000;
/// A few blocks are in flight between the solver and a file, each of at least one row.
const BYTES_PER_ROW_CELL: u64 = 400;
/// HDF5 keeps up to this much of each variable.
const CACHE_BYTES: u64 = 16 << 20;
/// The HDF5 structures and attributes of one file.
const FILE_BYTES: f64 = 1e5;
/// The bytes per radial row for the radii, the smooth wind and the time integrals.
const BYTES_PER_ROW: f64 = 112.0;

fn host() -> String {
    rustix::system::uname().nodename().to_string_lossy().into_owned()
}

/// Starts the thread pool, with this thread in it, and gives its size. Collective.
pub fn start_threads(world: &dyn Communicator, wanted: Option<u16>) -> Result<usize> {
    // Ranks that are bound to the same cores share them. Without /proc, as on macOS, none is bound.
    let status = read_to_string("/proc/self/status").unwrap_or_default();
    let binding = status.lines().find(|line| line.starts_with("Cpus_allowed:")).unwrap_or_default();
    let sharers = world.count_alike(&(host() + binding));
    let cores = (ldi_cli::available_cores() / sharers).max(1);
    let asked = ldi_cli::threads_from_environment().filter(|_| wanted.is_none());
    if let Some((threads, variable)) = asked.filter(|&(threads, _)| threads != cores) {
        let (threads, cores) = (counted(threads as u64, "thread"), counted(cores as u64, "core"));
        note!("{variable} asks for {threads}, on {cores}; --threads overrides it");
    }
    let threads = asked.map_or(cores, |(threads, _)| threads).try_into().unwrap_or(u16::MAX);
    world.agree(ldi_cli::start_threads(wanted.or(Some(threads))).map_err(Failure::other))
}

/// The bytes that one rank needs.
fn memory_per_rank(config: &Config, ranks: usize) -> u64 {
    let [n_r, n_y, n_z] = config.grid.shape();
    let row_cells = (n_y * n_z) as u64;
    let force_bytes = if config.output.forces { 12 } else { 0 };
    let forces = force_bytes * row_cells * n_r.div_ceil(ranks) as u64;
    ldi_solver::estimated_memory(config, ranks)
        .saturating_add(forces + BYTES_PER_ROW_CELL * row_cells + PROGRAM_BYTES)
}

fn temperatures(config: &Config) -> u8 {
    if config.gas.energy { 2 } else { 0 }
}

fn fields_per_snapshot(config: &Config) -> u8 {
    let axes = if config.grid.n_z > 1 { 3 } else { 2 };
    1 + axes + temperatures(config) + if config.output.forces { axes } else { 0 }
}

/// The extra bytes that rank 0 needs to write a snapshot or a checkpoint.
fn leader_memory(config: &Config) -> u64 {
    let cells: usize = config.grid.shape().iter().product();
    u64::from(fields_per_snapshot(config)) * CACHE_BYTES.min(8 * cells as u64)
}

/// Refuses a grid that does not fit on some rank's machine. Collective.
pub fn check_memory(world: &dyn Communicator, config: &Config) -> Result<()> {
    let neighbours = world.count_alike(&host()) as u64;
    let (each, writing) = (memory_per_rank(config, world.ranks()), leader_memory(config));
    let ours = each.saturating_add(if world.is_leader() { writing } else { 0 });
    let on_node = each.saturating_mul(neighbours).saturating_add(writing);
    world.agree(ldi_cli::require_memory_on_node(ours, on_node).map_err(Failure::bad_input))
}

/// An upper bound on the bytes of `snapshots` more snapshots, the checkpoints and the history.
fn disk(config: &Config, snapshots: u64) -> u64 {
    let [n_r, n_y, n_z] = config.grid.shape().map(|n| n as f64);
    let axes = if n_z > 1.0 { 3.0 } else { 2.0 };
    let file =
        |bytes_per_cell: f64| FILE_BYTES + n_r * (BYTES_PER_ROW + n_y * n_z * bytes_per_cell);
    // Hot gas's sums by temperature, of which a checkpoint has a set for each row.
    let sums = |shells: f64| if config.gas.energy { 16.0 * n_r + 864.0 * shells } else { 0.0 };
    let snapshot = file(4.0 * f64::from(fields_per_snapshot(config))) + sums(n_r.min(64.0));
    let checkpoint = file(8.0 * (1.0 + axes + f64::from(temperatures(config)))) + sums(n_r);
    let steps = config.time.end_ks * ldi_model::units::KS / config.longest_step_s();
    let history = 88.0 * (steps / STEPS_PER_ROW as f64 + snapshots as f64);
    // Two checkpoints are kept while a third is written.
    (snapshots as f64 * snapshot + 3.0 * checkpoint + 5.0 * history) as u64
}

/// Prints the estimates, and warns if the disk looks too small.
pub fn announce(config: &Config, ranks: usize, snapshots: u64, run: &Path) {
    let memory = format_bytes(memory_per_rank(config, ranks) + leader_memory(config));
    let disk = disk(config, snapshots);
    let snapshots = counted(snapshots, "snapshot");
    let each = if ranks > 1 { " on the largest rank" } else { "" };
    note!("estimated memory {memory}{each}; disk up to {} for {snapshots}", format_bytes(disk));
    // Some network file systems report no size at all.
    if let Some(system) = rustix::fs::statvfs(run).ok().filter(|system| system.f_blocks > 0) {
        let free = system.f_bavail.saturating_mul(system.f_frsize);
        if free < disk {
            warn!(
                "{}: the disk has only {} free, which may be too small; make room, or raise output.snapshot_every_ks",
                run.display(),
                format_bytes(free)
            );
        }
    }
}
