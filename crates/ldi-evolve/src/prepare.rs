//! The leader's checks before a run: its input, and what the run folder already holds.

use std::path::Path;

use ldi_cli::warn;
use ldi_io::{RunFolder, StateReader};
use ldi_model::Config;

use crate::args::Args;
use crate::failure::{Failure, Result};
use crate::history::History;
use crate::tally::Tally;

/// The keys that cannot change any step or snapshot, and so may differ on a resume.
const FREE_KEYS: [&str; 2] = ["time.end_ks", "output.checkpoint_every_min"];
const FIXED_TABLES: [&str; 2] = ["grid.", "init."];
const START_AFRESH: &str = "give another folder, or --force to delete that run and start afresh";

/// Opens the input, and applies `--set` to its configuration.
pub fn read_input(args: &Args) -> Result<(StateReader, Config)> {
    let refuse = |key: &str| {
        Failure::bad_input(format!(
            "--set {key}: grid.* and init.* cannot be set here, because {} has been made with them; \
             give them to ldi-init",
            args.input.display()
        ))
    };
    let is_fixed =
        |key: &str| FIXED_TABLES.iter().any(|table| key.trim().to_lowercase().starts_with(table));
    if let Some(set) = args.sets.iter().find(|set| is_fixed(set)) {
        return Err(refuse(set));
    }
    let input = StateReader::open(&args.input)?;
    let name = args.input.display().to_string();
    let config = Config::load(&name, input.config().to_toml().as_bytes(), &args.sets)
        .map_err(Failure::bad_input)?;
    // There are other ways to spell a key than the plain one.
    match config.differences(input.config()).iter().find(|difference| is_fixed(&difference.key)) {
        Some(difference) => Err(refuse(&difference.key)),
        None => Ok((input, config)),
    }
}

/// The point from which this call goes on.
pub struct Origin {
    pub folder: RunFolder,
    /// The file that holds the gas: the input, or a checkpoint.
    pub state: StateReader,
    pub tally: Tally,
    pub history: History,
    pub is_resumed: bool,
}

/// Locks the run folder and finds the origin. It deletes nothing, even with `--force`.
pub fn find_origin(args: &Args, input: StateReader, config: &Config) -> Result<Origin> {
    // This reads and checks every value, so a bad input leaves no folder behind.
    let input_fingerprint = input.fingerprint()?;
    let mut folder = RunFolder::claim(&args.output, |warning| warn!("{warning}"))?;
    let run = args.output.display();
    if args.force && folder.files().iter().any(|file| is_same_file(file, &args.input)) {
        return Err(Failure::bad_input(format!(
            "{}: --force would delete this input with the run in {run}; copy it elsewhere first",
            args.input.display()
        )));
    }
    let checkpoint =
        if args.force { None } else { folder.last_checkpoint(|warning| warn!("{warning}"))? };
    let Some((state, record)) = checkpoint else {
        if let Some(file) = folder.files().first().filter(|_| !args.force) {
            let file = file.display();
            return Err(Failure::bad_input(format!(
                "{run}: it holds output ({file}) but no checkpoint to resume from; {START_AFRESH}"
            )));
        }
        let tally = Tally { input_fingerprint, ..Tally::default() };
        return Ok(Origin {
            folder,
            state: input,
            tally,
            history: History::default(),
            is_resumed: false,
        });
    };

    let tally: Tally = serde_json::from_str(&record.progress).map_err(|cause| {
        Failure::bad_input(format!(
            "{}: its `progress` is not valid: {cause}",
            state.path().display()
        ))
    })?;
    let mut faults: Vec<_> = (state.config().differences(config).iter())
        .filter(|difference| !FREE_KEYS.contains(&difference.key.as_str()))
        .map(|d| format!("{} is {} in the run, and {} here", d.key, d.ours, d.theirs))
        .collect();
    if tally.input_fingerprint != input_fingerprint {
        faults
            .push(format!("{} holds another state than the run began with", args.input.display()));
    }
    if !faults.is_empty() {
        return Err(Failure::bad_input(format!(
            "{run}: cannot resume this run, because\n  {}\nRepeat its input and --set values, {START_AFRESH}",
            faults.join("\n  ")
        )));
    }
    Ok(Origin {
        folder,
        state,
        tally,
        history: History::from_table(&record.history),
        is_resumed: true,
    })
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}
