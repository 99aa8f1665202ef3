//! Embeds every `configs/*.toml` as a preset, so that an installed tool needs no source tree.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    const FOLDER: &str = "../../configs";
    println!("cargo::rerun-if-changed={FOLDER}");
    let mut presets = Vec::new();
    for entry in fs::read_dir(FOLDER)? {
        let path = entry?.path();
        let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".toml"));
        if let Some(name) = name.filter(|name| !name.starts_with('.')) {
            presets.push((name.to_owned(), fs::read_to_string(&path)?));
        }
    }
    presets.sort();
    let mut code = String::from("&[\n");
    for (name, text) in presets {
        writeln!(code, "Preset {{ name: {name:?}, text: {text:?} }},")?;
    }
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("presets.rs"), code + "]")?;
    Ok(())
}
