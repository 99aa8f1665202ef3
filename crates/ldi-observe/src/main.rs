//! `ldi-observe`: from a run's snapshots to what a telescope would see.

mod args;
mod figures;
mod output;
mod overview;
mod paper_tables;
mod report;
mod spectrum_file;
mod summary;
mod window;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Mutex, PoisonError};

use ldi_cli::{Outcome, Progress, bad_input, note, out, warn};
use ldi_io::RunSnapshots;
use ldi_spectra::{Observable, Observation, Observer, Refusal, Settings};

use args::Args;
use report::Report;
use window::Window;

fn main() -> ExitCode {
    ldi_cli::run(observe)
}

fn observe(args: Args) -> anyhow::Result<Outcome> {
    let (Some(run_path), Some(output_path), false) =
        (&args.run(), &args.output, args.list_settings)
    else {
        out!("{}", Settings::listing());
        return Ok(Outcome::Done);
    };
    let (settings, kernel) = (args.settings()?, args.kernel()?);
    let read = |path: &Option<PathBuf>, flag| {
        path.as_deref().map(|path| spectrum_file::read(path, flag)).transpose()
    };
    let spectrum = read(&args.spectrum, "--spectrum")?;
    let photosphere = read(&args.photosphere, "--photosphere")?;
    let folder = output::prepare(output_path)?;
    let threads = ldi_cli::start_threads(args.threads)?;
    let run = RunSnapshots::open(run_path)?;
    let window = Window::read(&run, [args.from, args.to], &settings)?;

    let refuse = |refusal| bad_input(format!("{}: {refusal}", run_path.display()));
    let mut observer =
        Observer::new(run.config(), &settings, &window.snapshots, kernel).map_err(refuse)?;
    (observer.spectrum, observer.photosphere) = (spectrum.as_ref(), photosphere.as_ref());
    observer.with_series = args.series;
    note!(
        "observing (views: {}, rays: {}, threads: {threads})",
        settings.sphere.views,
        settings.sphere.rays
    );
    let observations = with_progress(&observer, args.observables()).map_err(refuse)?;

    let report = Report::new(&run, &window, &observer, observations, args.label());
    output::write(folder, output_path, &report)?;
    let figures = [(spectrum.is_some(), figures::OVERLAY), (args.series, figures::SERIES)];
    let figures: Vec<_> = figures.into_iter().filter(|one| one.0).map(|one| one.1).collect();
    figures::draw(&figures, output_path);
    out!("{}", overview::text(&report));
    report.warnings.iter().for_each(|warning| warn!("{warning}"));
    Ok(Outcome::Done)
}

fn with_progress(observer: &Observer, wanted: &[Observable]) -> Result<Vec<Observation>, Refusal> {
    let progress = Mutex::new((Progress::new("observing", 0.0, 1.0), 0.0));
    observer.observe(wanted, &|share| {
        let (bar, done) = &mut *progress.lock().unwrap_or_else(PoisonError::into_inner);
        *done += share;
        bar.update(*done, String::new);
    })
}
