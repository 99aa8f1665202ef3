//! Reads the input state, and applies `--set` to the configuration stored in it.

use ldi_cli::warn;
use ldi_io::StateReader;
use ldi_model::Config;

use crate::args::Args;
use crate::failure::{Failure, Result};

const FIXED_TABLES: [&str; 2] = ["grid.", "init."];

/// Opens the input, and applies `--set` to its configuration.
pub fn read(args: &Args) -> Result<(StateReader, Config)> {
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
    let input =
        StateReader::open(&args.input).or_else(|fault| older_checkpoint(args).ok_or(fault))?;
    let name = args.input.display().to_string();
    let config = Config::load(&name, input.config().to_toml().as_bytes(), &args.sets)
        .map_err(Failure::bad_input)?;
    // The test above misses unusual spellings of a key, and a star's key that moves the grid.
    let differences = config.differences(input.config());
    let (fixed, others): (Vec<_>, Vec<_>) = differences.iter().partition(|d| is_fixed(&d.key));
    let has_moved = config.grid.geometry().faces() != input.config().grid.geometry().faces();
    let star = others.iter().find(|difference| difference.key.starts_with("star."));
    match (star.filter(|_| has_moved), fixed.first()) {
        (Some(difference), _) => Err(Failure::bad_input(format!(
            "--set {}: the cells of {name} follow the star's scale height, so this would change \
             its grid; give it to ldi-init",
            difference.key
        ))),
        (None, Some(difference)) => Err(refuse(&difference.key)),
        (None, None) => {
            if let Some(warning) = config.stale_keys_warning(input.config()) {
                warn!("{name}: {warning}");
            }
            Ok((input, config))
        }
    }
}

/// The previous checkpoint, as a fallback if the input is the run's own checkpoint and is damaged.
fn older_checkpoint(args: &Args) -> Option<StateReader> {
    let is_in_run =
        args.input.with_file_name(".").canonicalize().ok()? == args.output.canonicalize().ok()?;
    let older = args.input.with_extension("previous.nc");
    (is_in_run && args.input.ends_with("checkpoint.nc")).then(|| StateReader::open(&older).ok())?
}
