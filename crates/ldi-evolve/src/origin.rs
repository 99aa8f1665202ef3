//! The checks that rank 0 makes before a run: what the run folder holds, and whether the input fits
//! it.

use ldi_cli::warn;
use ldi_io::{Record, RunFolder, StateReader};
use ldi_model::Config;
use ldi_model::config::Purpose;

use crate::args::Args;
use crate::counters::Counters;
use crate::failure::{Failure, Result};

const START_AFRESH: &str = "give another folder, or --force to delete that run and start afresh";

/// The point from which this call goes on.
pub struct Origin {
    pub folder: RunFolder,
    /// The file that holds the gas: the input, or a checkpoint.
    pub state: StateReader,
    pub counters: Counters,
    /// The rest of the checkpoint, if the run is resumed.
    pub record: Option<Record>,
}

/// Locks the run folder and finds the origin. It deletes nothing, even with `--force`.
pub fn find(args: &Args, input: StateReader, config: &Config) -> Result<Origin> {
    // This reads and checks every value, so a bad input leaves no folder behind.
    let input_fingerprint = input.fingerprint()?;
    let mut folder = RunFolder::claim(&args.output, |warning| warn!("{warning}"))?;
    let checkpoint =
        if args.force { None } else { folder.last_checkpoint(|warning| warn!("{warning}"))? };
    let Some((state, record)) = checkpoint else {
        check_fresh_start(args, &folder)?;
        if let Some(warning) = input.units_warning()? {
            warn!("{warning}");
        }
        let counters = Counters { input_fingerprint, ..Counters::default() };
        return Ok(Origin { folder, state: input, counters, record: None });
    };

    let counters: Counters = serde_json::from_str(&record.progress).map_err(|cause| {
        let path = state.path().display();
        Failure::bad_input(format!("{path}: its `progress` is not valid: {cause}"))
    })?;
    let (run, name) = (args.output.display(), args.input.display());
    let mut faults: Vec<_> = (state.config().run_differences(config, Purpose::Resume).iter())
        .map(|d| format!("{} is {} in the run, and {} here", d.key, d.ours, d.theirs))
        .collect();
    let is_own_checkpoint = input.attribute("progress").is_some() && folder.holds(input.path());
    let fits = is_own_checkpoint
        || input_fingerprint == counters.input_fingerprint
        || input_fingerprint == state.fingerprint()?;
    if !fits && input.run_id().is_some_and(|id| Some(id) == state.run_id()) {
        return Err(Failure::bad_input(format!(
            "{name}: it is a snapshot or an edited copy of this run's own state, not the state that \
             the run began with. To go on, give {} as the input; to begin a new run from it, give -o \
             another folder",
            state.path().display()
        )));
    } else if !fits {
        faults.push(format!("{name} holds another state than the run began with"));
    }
    if !faults.is_empty() {
        return Err(Failure::bad_input(format!(
            "{run}: cannot resume this run, because\n  {}\nRepeat its input and --set values, or \
             give its checkpoint.nc as the input. Otherwise {START_AFRESH}",
            faults.join("\n  ")
        )));
    }
    Ok(Origin { folder, state, counters, record: Some(record) })
}

/// A run begins only where there is none, or where `--force` may delete it.
fn check_fresh_start(args: &Args, folder: &RunFolder) -> Result<()> {
    let run = args.output.display();
    if args.force && folder.holds(&args.input) {
        return Err(Failure::bad_input(format!(
            "{}: --force would delete this input with the run in {run}; copy it elsewhere first",
            args.input.display()
        )));
    }
    let mut repacked = folder.repacked_files();
    repacked.retain(|file| file.canonicalize().ok() != args.input.canonicalize().ok());
    if args.force {
        if let Some(file) = repacked.first() {
            warn!(
                "{}: ldi-evolve did not write it, so it stays; move it away if it holds the old run",
                file.display()
            );
        }
        return Ok(());
    }
    let Some(file) = folder.files().into_iter().chain(repacked).next() else { return Ok(()) };
    let link = if file.is_symlink() { "the symbolic link " } else { "" };
    Err(Failure::bad_input(format!(
        "{run}: it holds output ({link}{}) but no checkpoint to resume from; unpack or restore its \
         checkpoint.nc, {START_AFRESH}",
        file.display()
    )))
}
