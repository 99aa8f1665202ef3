//! Reads the run twice, one snapshot at a time.

use ldi_cli::{Progress, bad_input, require_memory};
use ldi_io::RunSnapshots;
use ldi_stats::{FirstPass, Options, Report, StatisticsTable};

/// A snapshot in f64, the fluctuations of two, and the clump finder's labels and places.
const BYTES_PER_CELL: u64 = 96;

/// `keep_clumps` gets the catalogue of each snapshot in the window.
pub fn measure(
    run: &RunSnapshots,
    options: &Options,
    mut keep_clumps: impl FnMut(&StatisticsTable) -> anyhow::Result<()>,
) -> anyhow::Result<Report> {
    let cells: usize = run.config().grid.shape().iter().product();
    require_memory(cells as u64 * BYTES_PER_CELL)?;
    let (first_pass, edited) = first_pass(run, options)?;

    let mut analysis = first_pass.finish();
    let mut progress = Progress::new("measuring", 0.0, analysis.window().len() as f64);
    for (done, snapshot) in analysis.window().enumerate() {
        keep_clumps(&analysis.add(&run.reader(snapshot)?.read_all()?))?;
        progress.update((done + 1) as f64, String::new);
    }
    progress.finish();

    let mut report = analysis.finish(run.smooth());
    // The window that was asked for: its first snapshots may be the missing ones.
    let to_s = options.to_s.unwrap_or(f64::INFINITY).min(run.times_s().pop().unwrap_or_default());
    let from_s = options.from_s.unwrap_or(ldi_stats::default_window_start(run.config(), to_s));
    report.warnings.extend(edited);
    report.warnings.extend_from_slice(run.warnings());
    report.warnings.extend(run.gap_warning(from_s, to_s));
    report.warnings.extend(run.unfinished_warning().filter(|_| options.to_s.is_none()));
    Ok(report)
}

/// Also gives a warning if snapshots in the window were edited.
fn first_pass(
    run: &RunSnapshots,
    options: &Options,
) -> anyhow::Result<(FirstPass, Option<String>)> {
    let times = run.times_s();
    let mut options = options.clone();
    options.run_id = run.id().map(|id| id.as_str().into());
    let mut pass = FirstPass::new(run.config(), &times, &options).map_err(bad_input)?;
    let mut progress = Progress::new("reading", 0.0, times.len() as f64);
    let mut edited = Vec::new();
    for (index, snapshot) in run.snapshots().iter().enumerate() {
        let reader = run.reader(index)?;
        let is_wanted = pass.window().contains(&index) && reader.has_time_integrals();
        let integrals = if is_wanted { reader.time_integrals()? } else { None };
        if is_wanted && integrals.is_none() {
            edited.push(snapshot.path.display());
        }
        pass.add_with_integrals(&reader.read_all()?, integrals.as_ref());
        progress.update((index + 1) as f64, String::new);
    }
    progress.finish();
    let warning = edited.first().map(|first| {
        format!(
            "{first}: its gas was edited after the run, so its time integrals no longer belong to \
             it, and all averages come from the snapshots ({} of the window's are edited)",
            edited.len()
        )
    });
    Ok((pass, warning))
}
