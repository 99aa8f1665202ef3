//! `ldi-init`: from a configuration to the initial state of a run.

mod args;
mod model;
mod narrator;
mod output;
mod presets;
mod restart;
mod solver_error;
mod star;

use std::process::ExitCode;

use ldi_cli::{Outcome, format_bytes, note, out, provenance, require_memory, warn};
use ldi_io::{Header, StateReader, write_state};
use ldi_model::Config;

use crate::args::Args;
use crate::narrator::Narrator;
use crate::solver_error::solver_error;

fn main() -> ExitCode {
    ldi_cli::run(|args: Args| run(&args).map(|()| Outcome::Done))
}

fn run(args: &Args) -> anyhow::Result<()> {
    if args.list_presets {
        presets::list();
        return Ok(());
    }
    let snapshot = args.from.as_deref().map(StateReader::open).transpose()?;
    let model = model::load(args, snapshot.as_ref())?;
    if let Some(path) = &args.compare {
        return model::compare(&model, path);
    }
    let config = match &snapshot {
        Some(snapshot) => model.with_found_in(snapshot.config()).resolve()?,
        None => model.clone(),
    };
    if args.print_free_keys {
        config.free_settings().iter().for_each(|setting| out!("{setting}"));
        return Ok(());
    }
    if let Some(successor) = args.preset.and_then(|preset| preset.succession()) {
        note!("note: {successor}");
    }
    for warning in config.warnings() {
        warn!("{warning}");
    }
    let Some(path) = &args.output else {
        model::print(args, &config);
        return Ok(());
    };

    for warning in ldi_solver::ray_warnings(&config) {
        warn!("{warning}");
    }
    let memory = state_bytes(&config) + snapshot.as_ref().map_or(0, |s| state_bytes(s.config()));
    require_memory(memory)?;
    output::check(path, args)?;
    let [n_r, n_y, n_z] = config.grid.shape();
    let [file, run] =
        [state_bytes(&config), ldi_solver::estimated_memory(&config, 1)].map(format_bytes);
    note!("{n_r} × {n_y} × {n_z} cells: about {file} of data; a run needs about {run} of memory");

    let (mut header, wind) = match &snapshot {
        Some(snapshot) => {
            let history = provenance().after(&snapshot.provenance());
            (Header::new(&config, snapshot.smooth(), &history), restart::widen(&config, snapshot)?)
        }
        None => {
            // One column is too little work to share, and only a stirred model has wider trial runs.
            ldi_cli::start_threads(if model.has_stirred_box() { args.threads } else { Some(1) })?;
            star::describe(&config);
            let mut narrator = Narrator::new(&model);
            let start = ldi_solver::prepare(&model, |stage| narrator.tell(stage));
            let start = start.map_err(solver_error)?;
            (Header::new(&start.config, &start.smooth, &provenance()), start.wind)
        }
    };
    header.found_keys = Some(model.keys_to_find());
    write_state(path, &header, &wind)?;
    note!("wrote {}", path.display());
    Ok(())
}

/// Density and three velocities, in f64.
fn state_bytes(config: &Config) -> u64 {
    config.grid.shape().iter().map(|&n| n as u64).product::<u64>() * 4 * 8
}
