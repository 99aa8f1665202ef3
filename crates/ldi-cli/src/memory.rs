//! How much memory there is, asked before it is allocated.

use std::fs::read_to_string;
use std::path::Path;
use std::process::Command;

use rustix::process::{Resource, getrlimit};

use crate::bad_input;

/// The bytes that this process may still hope to get: the least of the machine's available memory,
/// its control groups' limits (Slurm, containers) and `ulimit -v`. `None` where the system does not say.
pub fn available_memory() -> Option<u64> {
    [node_memory(), address_space()].into_iter().flatten().min()
}

/// Refuses, as bad input, a grid that needs more than the available memory.
pub fn require_memory(bytes: u64) -> anyhow::Result<()> {
    require_memory_on_node(bytes, bytes)
}

/// Like `require_memory`, for one of several processes on a node, which together need `on_node`. They
/// share the machine and the control group, but `ulimit -v` applies to each alone.
pub fn require_memory_on_node(ours: u64, on_node: u64) -> anyhow::Result<()> {
    require(ours, on_node, (address_space(), node_memory()))
}

fn require(
    ours: u64,
    on_node: u64,
    (own, shared): (Option<u64>, Option<u64>),
) -> anyhow::Result<()> {
    for (needed, available, limit) in [(ours, own, " under `ulimit -v`"), (on_node, shared, "")] {
        if let Some(available) = available.filter(|&available| needed > available) {
            return Err(bad_input(format!(
                "this grid needs about {} of memory, and {} is available{limit}; lower grid.n_r, \
                 grid.n_y, grid.n_z or grid.refinement, or ask for more memory",
                format_bytes(needed),
                format_bytes(available)
            )));
        }
    }
    Ok(())
}

fn address_space() -> Option<u64> {
    getrlimit(Resource::As).current
}

fn node_memory() -> Option<u64> {
    let Ok(machine) = read_to_string("/proc/meminfo") else {
        // macOS compresses and swaps to make room, so all of its memory counts as available.
        let size = Command::new("/usr/sbin/sysctl").args(["-n", "hw.memsize"]).output().ok()?;
        return number_after(&String::from_utf8_lossy(&size.stdout), "");
    };
    let machine = number_after(&machine, "MemAvailable:").map(|kib| kib * 1024);
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    [machine, group_limit(Path::new("/sys/fs/cgroup"), &groups)].into_iter().flatten().min()
}

/// How many snapshots of so many cells a tool may keep in memory, rather than read them again. The
/// NetCDF library reads on one thread only, so reading is what limits the tools on several.
pub fn cached_snapshots(cells: usize) -> usize {
    /// Three fields in f64. The fourth is untouched zeros in 2D, and few 3D snapshots fit at all.
    const BYTES_PER_CELL: u64 = 24;
    const MOST_BYTES: u64 = 256 << 20;
    let bytes = available_memory().map_or(MOST_BYTES, |free| MOST_BYTES.min(free / 8));
    (bytes / (BYTES_PER_CELL * cells as u64)) as usize
}

/// Such as "1.5 GB", in powers of 1000.
pub fn format_bytes(bytes: u64) -> String {
    let units = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];
    let power = bytes.max(1).ilog(1000);
    let size = bytes as f64 / 1000f64.powi(power as i32);
    let decimals = usize::from(power > 0 && size < 10.0);
    format!("{size:.decimals$} {}", units[power as usize])
}

fn number_after(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

/// The tightest limit of the listed groups and their ancestors, in cgroup v1 or v2.
fn group_limit(root: &Path, groups: &str) -> Option<u64> {
    let limits = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            "memory" => (root.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        Path::new(group.trim_start_matches('/'))
            .ancestors()
            .filter_map(|group| {
                read_to_string(root.join(group).join(file)).ok()?.trim().parse().ok()
            })
            .min()
    });
    limits.min()
}

#[cfg(test)]
mod tests {
    use std::fs::{create_dir_all, write};

    use super::*;

    #[test]
    fn a_job_step_inherits_its_jobs_limit() {
        let root = tempfile::tempdir().unwrap();
        let root = root.path();
        create_dir_all(root.join("job/step")).unwrap();
        write(root.join("job/step/memory.max"), "max\n").unwrap();
        write(root.join("job/memory.max"), "4000\n").unwrap();
        create_dir_all(root.join("memory/job")).unwrap();
        write(root.join("memory/job/memory.limit_in_bytes"), "3000\n").unwrap();
        assert_eq!(group_limit(root, "0::/job/step\n"), Some(4000));
        assert_eq!(group_limit(root, "5:cpu:/job\n4:memory:/job\n"), Some(3000));
        assert_eq!(group_limit(root, "0::/other\n"), None);
    }

    #[test]
    fn each_process_has_an_address_space_of_its_own() {
        let limits = (Some(1000), Some(5000));
        assert!(require(900, 3600, limits).is_ok());
        assert!(require(1100, 1100, limits).unwrap_err().to_string().contains("ulimit -v"));
        assert!(require(900, 5400, limits).unwrap_err().to_string().contains("5.0 kB"));
    }

    #[test]
    fn sizes_read_naturally() {
        let texts = [0, 999, 1500, 24_000_000_000, u64::MAX].map(format_bytes);
        assert_eq!(texts, ["0 B", "999 B", "1.5 kB", "24 GB", "18 EB"]);
    }
}
