//! How many threads a tool uses.

use anyhow::anyhow;

/// The environment variables that set the thread count, in order of precedence.
const VARIABLES: [&str; 3] = ["RAYON_NUM_THREADS", "OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK"];
const MOST_THREADS: usize = 4096;

/// The thread count that the environment asks for, and the variable that does so.
/// A value that is no count above zero is passed over.
pub fn threads_from_environment() -> Option<(usize, &'static str)> {
    VARIABLES.into_iter().find_map(|name| {
        // OpenMP allows a list, with one count for each level of nesting.
        let count: usize = std::env::var(name).ok()?.split(',').next()?.trim().parse().ok()?;
        (count > 0).then_some((count.min(MOST_THREADS), name))
    })
}

/// The cores that CPU affinity and the control group's quota allow.
pub fn available_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// What the environment asks for, or else one thread for each available core.
pub fn default_threads() -> usize {
    threads_from_environment().map_or_else(available_cores, |(count, _)| count)
}

/// Starts rayon's global pool, with this thread in it, and gives its size. Call it once.
pub fn start_threads(wanted: Option<u16>) -> anyhow::Result<usize> {
    let threads = wanted.map_or_else(default_threads, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().map(|()| threads).map_err(|cause| {
        anyhow!("cannot start {threads} threads ({cause}); lower --threads or RAYON_NUM_THREADS")
    })
}

/// Like `start_threads`, for a tool that mostly reads files and so gains nothing from many threads.
pub fn start_few_threads() -> anyhow::Result<usize> {
    const MOST_USEFUL: usize = 8;
    start_threads(Some(default_threads().min(MOST_USEFUL) as u16))
}
