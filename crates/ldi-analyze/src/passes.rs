//! The two passes over a run. In each, one thread reads a snapshot while the others measure the
//! one before it.

use std::collections::VecDeque;
use std::ops::Range;

use ldi_cli::{Progress, bad_input, cached_snapshots, require_memory};
use ldi_io::RunSnapshots;
use ldi_model::{TimeIntegrals, Wind};
use ldi_stats::{FirstPass, Options, Report, StatisticsTable};

/// Two snapshots in f64, the fluctuations of two, and the clump finder's labels and places.
const BYTES_PER_CELL: u64 = 128;

/// Runs both passes over the snapshots. `keep_clumps` gets the clump catalogue of each one in the
/// window.
pub fn measure(
    run: &RunSnapshots,
    options: &Options,
    mut keep_clumps: impl FnMut(&StatisticsTable) -> anyhow::Result<()> + Send,
) -> anyhow::Result<Report> {
    let cells: usize = run.config().grid.shape().iter().product();
    require_memory(cells as u64 * BYTES_PER_CELL)?;
    let mut kept = VecDeque::new();
    let room = cached_snapshots(cells);
    let keep = |wind| kept.extend((kept.len() < room).then_some(wind));
    let (first_pass, edited) = first_pass(run, options, keep)?;

    let mut analysis = first_pass.finish();
    let read = |index| Ok(kept.pop_front().map_or_else(|| run.reader(index)?.read_all(), Ok)?);
    read_ahead("measuring", analysis.window(), read, |_, wind| keep_clumps(&analysis.add(&wind)))?;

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

/// Runs the first pass, and gives a warning if snapshots in the window were edited. `keep` gets the
/// window's snapshots in turn.
fn first_pass(
    run: &RunSnapshots,
    options: &Options,
    mut keep: impl FnMut(Wind) + Send,
) -> anyhow::Result<(FirstPass, Option<String>)> {
    let times = run.times_s();
    let mut options = options.clone();
    options.run_id = run.id().map(|id| id.as_str().into());
    let mut pass = FirstPass::new(run.config(), &times, &options).map_err(bad_input)?;
    let (window, mut edited) = (pass.window(), Vec::new());
    let read = |index: usize| {
        let reader = run.reader(index)?;
        let is_wanted = window.contains(&index) && reader.has_time_integrals();
        let integrals = if is_wanted { reader.time_integrals()? } else { None };
        if is_wanted && integrals.is_none() {
            edited.push(run.snapshots()[index].path.display());
        }
        Ok((reader.read_all()?, integrals))
    };
    read_ahead(
        "reading",
        0..times.len(),
        read,
        |index, (wind, integrals): (Wind, Option<TimeIntegrals>)| {
            pass.add_with_integrals(&wind, integrals.as_ref());
            if window.contains(&index) {
                keep(wind);
            }
            Ok(())
        },
    )?;
    let warning = edited.first().map(|first| {
        format!(
            "{first}: its gas was edited after the run, so its time integrals no longer belong to \
             it, and all averages come from the snapshots ({} of the window's are edited)",
            edited.len()
        )
    });
    Ok((pass, warning))
}

/// Gives each snapshot in turn to `measure`, and meanwhile reads the next.
fn read_ahead<T: Send>(
    label: &str,
    snapshots: Range<usize>,
    mut read: impl FnMut(usize) -> anyhow::Result<T> + Send,
    mut measure: impl FnMut(usize, T) -> anyhow::Result<()> + Send,
) -> anyhow::Result<()> {
    let mut progress = Progress::new(label, 0.0, snapshots.len() as f64);
    let mut next = Some(read(snapshots.start));
    for index in snapshots.clone() {
        let current = next.expect("each snapshot but the last reads the next")?;
        let measured;
        (next, measured) = rayon::join(
            || (index + 1 < snapshots.end).then(|| read(index + 1)),
            || measure(index, current),
        );
        measured?;
        progress.update((index + 1 - snapshots.start) as f64, String::new);
    }
    Ok(())
}
