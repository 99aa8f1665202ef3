//! The built-in models: the files of `configs/`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ldi_cli::out;

#[derive(Clone, Copy, Debug)]
pub struct Preset {
    pub name: &'static str,
    pub text: &'static str,
}

const PRESETS: &[Preset] = include!(concat!(env!("OUT_DIR"), "/presets.rs"));

impl Preset {
    /// The comment that the file begins with, marks included.
    pub fn heading(&self) -> impl Iterator<Item = &'static str> {
        self.text.lines().take_while(|line| line.starts_with('#'))
    }

    fn description(&self) -> &'static str {
        self.heading().next().unwrap_or_default().trim_start_matches('#').trim()
    }
}

pub fn parser() -> impl TypedValueParser<Value = Preset> {
    PossibleValuesParser::new(PRESETS.iter().map(|preset| PossibleValue::new(preset.name))).try_map(
        |name| {
            PRESETS
                .iter()
                .copied()
                .find(|p| p.name.eq_ignore_ascii_case(&name))
                .ok_or("no such preset")
        },
    )
}

pub fn list() {
    let width = PRESETS.iter().map(|preset| preset.name.len()).max().unwrap_or(0);
    for preset in PRESETS {
        out!("{:width$}  {}", preset.name, preset.description());
    }
}
