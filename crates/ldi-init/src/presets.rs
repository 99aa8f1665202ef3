//! The built-in models: the files of `configs/`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ldi_cli::out;

#[derive(Clone, Copy, Debug)]
pub struct Preset {
    pub name: &'static str,
    pub text: &'static str,
}

const PRESETS: &[Preset] = include!(concat!(env!("OUT_DIR"), "/presets.rs"));

/// The presets for new work, which are listed first.
const LEADING: [&str; 3] = ["wind", "paper-converged", "paper"];

/// The presets that a better one has replaced, which are listed last, each with its replacement.
const SUPERSEDED: [(&str, &str); 7] = [
    ("wind-2d", "`wind`"),
    ("wind-1d", "`wind`, where a 2D run is affordable"),
    ("wind-3d", "`wind` with grid.n_z"),
    ("wind-xray", "`wind` with gas.energy = true"),
    ("star-2d", "`wind`"),
    ("star", "`wind`, or `wind-1d` where a 2D run is too slow"),
    ("resolved", "`paper-converged`"),
];

impl Preset {
    /// The comment that the file begins with, marks included.
    pub fn heading(&self) -> impl Iterator<Item = &'static str> {
        self.text.lines().take_while(|line| line.starts_with('#'))
    }

    /// The line that says what replaces this preset, if anything does.
    pub fn succession(&self) -> Option<String> {
        let (name, successor) = SUPERSEDED.iter().find(|(name, _)| *name == self.name)?;
        Some(format!("the preset `{name}` is superseded by {successor}"))
    }

    /// Where it stands in the list.
    fn rank(&self) -> (Option<usize>, usize) {
        let leading = LEADING.iter().position(|name| *name == self.name);
        let superseded = SUPERSEDED.iter().position(|(name, _)| *name == self.name);
        (superseded, leading.unwrap_or(LEADING.len()))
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
    let mut presets = PRESETS.to_vec();
    presets.sort_by_key(Preset::rank);
    for preset in presets {
        out!("{:width$}  {}", preset.name, preset.description());
    }
}
