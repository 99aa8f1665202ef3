//! `ldi-analyze`: from a run's snapshots to its statistics.

mod args;
mod output;
mod overview;
mod run;
mod summary;

use std::process::ExitCode;

use ldi_cli::{Outcome, Progress, bad_input, out, warn};
use ldi_stats::Survey;

use args::Args;
use output::Output;
use run::Run;

fn main() -> ExitCode {
    ldi_cli::run(analyze)
}

fn analyze(args: Args) -> anyhow::Result<Outcome> {
    let mut output = Output::new(&args.output, ldi_cli::provenance())?;
    let run = Run::open(&args.run)?;
    let (times, options) = (run.times_s(), args.options());

    let mut survey = Survey::new(&run.config, &times, &options).map_err(bad_input)?;
    let mut progress = Progress::new("reading", 0.0, times.len() as f64);
    for snapshot in 0..times.len() {
        survey.add(&run.read(snapshot)?);
        progress.update((snapshot + 1) as f64, String::new);
    }
    progress.finish();

    let mut analysis = survey.finish();
    let mut progress = Progress::new("measuring", 0.0, analysis.window().len() as f64);
    for (done, snapshot) in analysis.window().enumerate() {
        output.append(&analysis.add(&run.read(snapshot)?))?;
        progress.update((done + 1) as f64, String::new);
    }
    progress.finish();

    let mut report = analysis.finish(&run.smooth);
    report.warnings.extend(options.to_s.is_none().then(|| run.unfinished_warning()).flatten());
    report.tables.iter().try_for_each(|table| output.append(table))?;
    let summary = summary::json(&report, &run.config, &options, output.provenance());
    output.finish(&summary)?;

    out!("{}", overview::text(&report));
    for warning in &report.warnings {
        warn!("{warning}");
    }
    Ok(Outcome::Done)
}
