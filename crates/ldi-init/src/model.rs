//! Where the configuration comes from: a file, a preset or a snapshot.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use ldi_cli::{bad_input, out, warn};
use ldi_io::StateReader;
use ldi_model::Config;
use ldi_model::config::{Difference, MAX_CONFIG_BYTES, Purpose};

use crate::args::Args;

/// The model that the command line asks for, with estimates for the keys that trial runs must find.
pub fn load(args: &Args, snapshot: Option<&StateReader>) -> anyhow::Result<Config> {
    let (name, bytes) = match (&args.config, &args.preset, snapshot) {
        (Some(path), ..) => (path.display().to_string(), read(path)?),
        (_, Some(preset), _) => (format!("preset {}", preset.name), preset.text.into()),
        (.., Some(snapshot)) => {
            (snapshot.path().display().to_string(), snapshot.config().to_toml().into())
        }
        _ => ("the defaults".to_owned(), Vec::new()),
    };
    let config = Config::load(&name, &bytes, &args.set)?;
    // A failed copy or export leaves such a file.
    if args.config.is_some() && !bytes.contains(&b'=') {
        warn!("{name} sets no key, so the defaults apply");
    }
    if args.preset.is_some() || args.compare.is_some() || args.print_free_keys {
        return Ok(config);
    }
    match snapshot {
        None if config.has_default_base() => warn!(
            "{name}: the default base is the paper's, which oscillates and so raises the clumping; \
             start from the preset `wind`, or from `paper-converged` for the paper's star and rays"
        ),
        Some(snapshot) if args.config.is_none() => {
            if let Some(warning) = config.stale_keys_warning(snapshot.config()) {
                warn!("{name}: {warning}");
            }
        }
        _ => {}
    }
    Ok(config)
}

/// Reads a configuration file, but stops as soon as it proves too large.
fn read(path: &Path) -> anyhow::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_CONFIG_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| {
            let cure = "give a TOML file, or --preset with a name from --list-presets";
            bad_input(format!("{}: cannot read it: {error}; {cure}", path.display()))
        })?;
    Ok(bytes)
}

/// Prints a line for each key that makes the model another run than that of a state or a TOML file.
pub fn compare(model: &Config, path: &Path) -> anyhow::Result<()> {
    let (stored, found) = if path.extension().is_some_and(|extension| extension == "toml") {
        (Config::load(&path.display().to_string(), &read(path)?, &[])?, None)
    } else {
        let reader = StateReader::open(path)?;
        (reader.config().clone(), reader.found_keys())
    };
    // Values that trial runs found for another star may be invalid for this one.
    let config = model.with_found_in(&stored).resolve().unwrap_or_else(|_| model.clone());
    let differences = stored.run_differences(&config, Purpose::Resume);
    for Difference { key, ours, theirs, .. } in &differences {
        out!("{key} was {ours}, and is now {theirs}");
    }
    if let Some(found) = found.filter(|_| differences.is_empty()) {
        for key in model.keys_to_find().into_iter().filter(|key| !found.contains(key)) {
            out!("{key} was given, and is now left to a trial run");
        }
    }
    Ok(())
}

pub fn print(args: &Args, config: &Config) {
    if let Some(preset) = &args.preset {
        preset.heading().for_each(|line| out!("{line}"));
        if !args.set.is_empty() {
            out!("# Changed from the preset \"{}\" by --set.", preset.name);
        }
        out!();
    }
    out!("{}", config.to_commented_toml().trim_end());
}
