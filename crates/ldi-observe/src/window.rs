//! Reads the time window. Its rule, its weights and its checks are those of `ldi-analyze`.

use ldi_cli::{Progress, available_memory, bad_input, format_bytes};
use ldi_io::RunSnapshots;
use ldi_spectra::{ExactMeans, Settings, Snapshots};
use ldi_stats::{FirstPass, Health, Options, default_window_start};

/// Reading a snapshot in f64, with its buffers, takes about as much memory as this many stored
/// snapshots.
const READING_ROOM: u64 = 8;

pub struct Window {
    pub snapshots: Snapshots,
    /// The times of the snapshots that are used.
    pub times_s: Vec<f64>,
    pub health: Health,
    pub warnings: Vec<String>,
}

impl Window {
    pub fn read(
        run: &RunSnapshots,
        bounds_s: [Option<f64>; 2],
        settings: &Settings,
    ) -> anyhow::Result<Self> {
        let (name, memory_gb) = (run.path().display(), settings.sphere.memory_gb);
        let first_pass = |times_s: &[f64], [from_s, to_s]: [Option<f64>; 2]| {
            let mut options = Options::default();
            (options.from_s, options.to_s) = (from_s, to_s);
            FirstPass::new(run.config(), times_s, &options)
                .map_err(|fault| bad_input(format!("{name}: {fault}")))
        };
        let indices = first_pass(&run.times_s(), bounds_s)?.window();
        let all_times = &run.times_s()[indices.clone()];

        let mut snapshots = Snapshots::new(run.config());
        let stride = snapshots
            .stride(all_times.len(), memory_gb)
            .map_err(|fault| bad_input(format!("{name}: {fault}")))?;
        let times_s: Vec<f64> = all_times.iter().copied().step_by(stride).collect();
        require_room((times_s.len() as u64 + READING_ROOM) * snapshots.bytes_each())?;

        // The health checks see only the snapshots that the spectra use.
        let mut pass = first_pass(&times_s, [times_s.first(), times_s.last()].map(|t| t.copied()))?;
        let mut progress = Progress::new("reading", 0.0, times_s.len() as f64);
        for (position, index) in indices.step_by(stride).enumerate() {
            let reader = run.reader(index)?;
            let wind = reader.read_all()?;
            pass.add_with_integrals(&wind, reader.time_integrals()?.as_ref());
            let heat = reader.read_heat(0..wind.rho.dim().0)?;
            if heat.is_none() && run.config().gas.energy {
                let fault =
                    "the variable `temperature` is missing, so its hot gas is unknown; restore it";
                return Err(bad_input(format!("{}: {fault}", reader.path().display())));
            }
            snapshots.add_hot(&wind, heat.as_ref(), times_s[position], pass.weights()[position]);
            progress.update((position + 1) as f64, String::new);
        }
        progress.finish();
        snapshots.set_exact_means(|without| ExactMeans {
            speeds: pass.exact_mean_wind(settings.sphere.smoothing, without).map(|mean| mean.v),
            xrays: pass.exact_xrays(without),
        });

        let mut warnings = run.warnings().to_vec();
        // The window that was asked for: its first snapshots may be the missing ones.
        let last_s = run.times_s().pop().unwrap_or_default();
        let to_s = bounds_s[1].map_or(last_s, |to_s| to_s.min(last_s));
        let from_s = bounds_s[0].unwrap_or(default_window_start(run.config(), to_s));
        warnings.extend(run.gap_warning(from_s, to_s));
        warnings.extend(run.unfinished_warning().filter(|_| bounds_s[1].is_none()));
        warnings.extend((stride > 1).then(|| {
            format!(
                "the window's {} snapshots take {}, more than sphere.memory_gb = {memory_gb} has room \
                 for, so one in every {stride} is used; raise it to use them all",
                all_times.len(),
                format_bytes(all_times.len() as u64 * snapshots.bytes_each())
            )
        }));
        Ok(Self { snapshots, times_s, health: pass.health_of_snapshots(), warnings })
    }
}

/// Refuses a window that does not fit. Thinning it instead would make the result depend on the machine.
fn require_room(bytes: u64) -> anyhow::Result<()> {
    let Some(available) = available_memory().filter(|&available| available < bytes) else {
        return Ok(());
    };
    Err(bad_input(format!(
        "the window needs about {} of memory, and {} is available; lower sphere.memory_gb with --set, \
         or ask for more memory",
        format_bytes(bytes),
        format_bytes(available)
    )))
}
