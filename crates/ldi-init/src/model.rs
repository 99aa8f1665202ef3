//! Where the configuration comes from: a file, a preset or a snapshot.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use ldi_cli::{bad_input, out, warn};
use ldi_io::StateReader;
use ldi_model::Config;
use ldi_model::config::{Difference, MAX_CONFIG_BYTES, Purpose};

use crate::args::Args;

/// A model as the user gave it. It is read once, since it may come through a pipe.
pub struct Model<'a> {
    name: String,
    bytes: Vec<u8>,
    sets: &'a [String],
    /// With estimates for the keys that are still to be found.
    pub config: Config,
}

impl Model<'_> {
    /// The configuration with the settings that a trial run found.
    pub fn with(&self, found: &[String]) -> anyhow::Result<Config> {
        Ok(Config::load(&self.name, &self.bytes, &[self.sets, found].concat())?)
    }

    /// The configuration with what was found for a stored run.
    pub fn with_found_in(&self, stored: &Config) -> anyhow::Result<Config> {
        self.with(&self.config.settings_found_in(stored))
    }
}

pub fn load<'a>(args: &'a Args, snapshot: Option<&StateReader>) -> anyhow::Result<Model<'a>> {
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
    let is_own = args.preset.is_none()
        && snapshot.is_none()
        && args.compare.is_none()
        && !args.print_free_keys;
    if is_own && config.has_default_base() {
        warn!(
            "{name}: the default base is the paper's, which rings and so raises the clumping; start \
             from the preset `wind-2d` or `wind-1d`, or from `paper-converged` for the paper's star and rays"
        );
    }
    Ok(Model { name, bytes, sets: &args.set, config })
}

/// Reads no more than it takes to know that a file is too large.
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

pub fn compare(model: &Model, state: &Path) -> anyhow::Result<()> {
    let (stored, found) = if state.extension().is_some_and(|extension| extension == "toml") {
        (Config::load(&state.display().to_string(), &read(state)?, &[])?, None)
    } else {
        let reader = StateReader::open(state)?;
        (reader.config().clone(), reader.attribute("found_keys"))
    };
    // What was found for another star may not even make a model of this one.
    let config = model.with_found_in(&stored).unwrap_or_else(|_| model.config.clone());
    let differences = stored.run_differences(&config, Purpose::Resume);
    for Difference { key, ours, theirs, .. } in &differences {
        out!("{key} was {ours}, and is now {theirs}");
    }
    if let Some(found) = found.filter(|_| differences.is_empty()) {
        let was_given = |key: &&str| !found.split('"').any(|name| name == *key);
        for key in model.config.keys_to_find().into_iter().filter(was_given) {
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
