//! `ldi-init`: from a configuration to the initial state of a run.

mod args;
mod model;
mod output;
mod presets;
mod restart;
mod smooth;
mod solver_error;
mod star;
mod start;
mod trial;

use std::process::ExitCode;

use ldi_cli::{Outcome, format_bytes, note, out, provenance, require_memory, warn};
use ldi_io::{Header, StateReader, write_state};
use ldi_model::Config;

use crate::args::Args;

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
        Some(snapshot) => model.with_found_in(snapshot.config())?,
        None => model.config.clone(),
    };
    if args.print_free_keys {
        config.free_settings().iter().for_each(|setting| out!("{setting}"));
        return Ok(());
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
            // One column is too little work to share.
            ldi_cli::start_threads(Some(1))?;
            star::describe(&config);
            let config = trial::complete(&model)?;
            let smooth = smooth::relax(&config)?;
            (Header::new(&config, &smooth, &provenance()), start::wind(&config, &smooth)?)
        }
    };
    header.found_keys = Some(model.config.keys_to_find());
    write_state(path, &header, &wind)?;
    note!("wrote {}", path.display());
    Ok(())
}

/// Density and three velocities, in f64.
fn state_bytes(config: &Config) -> u64 {
    config.grid.shape().iter().map(|&n| n as u64).product::<u64>() * 4 * 8
}
