//! `ldi-analyze`: from a run's snapshots to its statistics and its health.

mod args;
mod output;
mod overview;
mod paper_tables;
mod passes;
mod status;
mod summary;
mod twin;

use std::path::Path;
use std::process::ExitCode;

use anyhow::ensure;
use ldi_cli::{Outcome, out, warn};
use ldi_io::RunSnapshots;
use ldi_stats::Health;

use args::Args;
use output::Output;
use twin::Twin;

fn main() -> ExitCode {
    ldi_cli::run(|args: Args| {
        let health = match &args.output {
            Some(folder) => Some(analyze(&args, folder)?),
            None => status::show(&args.run)?,
        };
        if let Some(health) = health.filter(|_| args.strict) {
            ensure!(health.is_healthy(), "{}: {}", args.run.display(), health.verdict());
        }
        Ok(Outcome::Done)
    })
}

fn analyze(args: &Args, folder: &Path) -> anyhow::Result<Health> {
    let mut output = Output::new(folder)?;
    ldi_cli::start_few_threads()?;
    let (run, options) = (RunSnapshots::open(&args.run)?, args.options());
    let twin = args.twin.as_deref().map(|path| Twin::open(&run, path)).transpose()?;
    let twin = twin.map(|run| Twin::measure(run, &options)).transpose()?;
    let twin = twin.as_ref();
    let mut report = passes::measure(&run, &options, |clumps| output.append(clumps))?;
    let doubts = twin.map(|twin| twin.warnings(&report.warnings));
    report.warnings.extend(doubts.unwrap_or_default());

    if !run.config().gas.energy {
        output.forget_hot_gas();
    }
    report.tables.iter().try_for_each(|table| output.append(table))?;
    output.write("summary.csv", &paper_tables::csv(&report, twin, &args.run))?;
    output.write("summary.tex", &paper_tables::latex(&report, twin, &args.run))?;
    report.law_files.iter().try_for_each(|file| output.write_law(file))?;
    let summary = summary::json(&report, twin, &run, &options, output.provenance());
    output.finish(&summary)?;

    out!("{}", overview::text(&report, twin));
    for warning in &report.warnings {
        warn!("{warning}");
    }
    Ok(report.health)
}
