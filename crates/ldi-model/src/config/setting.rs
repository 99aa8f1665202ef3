//! A `--set` for a tool that has keys of its own, with the same rules and messages as a model's.

use super::errors::{best, excerpt, likeness};
use super::value::{Allowed, Value};
use super::{syntax, text};

/// One `table.key=value`. Each error is a whole message that quotes it.
pub struct Setting {
    /// The key's position among the names.
    pub key: usize,
    place: String,
    value: Value,
}

impl Setting {
    /// `listing` is the command that lists the `names`.
    pub fn parse(set: &str, names: &[&str], listing: &str) -> Result<Self, String> {
        let (origin, set) = (format!("--set {}:", excerpt(set)), text::plain(set));
        let Some((name, value)) = set.split_once('=') else {
            return Err(format!("{origin} write it as table.key=value"));
        };
        let key = find(name.trim(), names, listing).map_err(|fault| format!("{origin} {fault}"))?;
        let place = format!("{origin} {}", names[key]);
        match syntax::parse_value(value.trim()) {
            Ok(value) => Ok(Self { key, place, value }),
            Err(error) => Err(format!("{place} is not valid TOML: {error}")),
        }
    }

    /// The value as a number.
    pub fn number(&self, allowed: Allowed) -> Result<f64, String> {
        self.value.number(allowed).map_err(|fault| format!("{} {fault}", self.place))
    }

    /// The value as a whole number.
    pub fn whole(&self, least: u64, most: u64) -> Result<u64, String> {
        self.value.whole(least, most).map_err(|fault| format!("{} {fault}", self.place))
    }

    /// The position of the value among `words`.
    pub fn choice(&self, words: &[&str]) -> Result<usize, String> {
        self.value.choice(words).map_err(|fault| format!("{} {fault}", self.place))
    }
}

/// The position of `name` among `names`, in any letter case.
pub(super) fn find(name: &str, names: &[&str], listing: &str) -> Result<usize, String> {
    names.iter().position(|known| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let (table, field) = name.rsplit_once('.').unwrap_or(("", name));
        let score = |known: &str| {
            let (known_table, known_field) = known.rsplit_once('.').unwrap_or(("", known));
            likeness(field, known_field) + 0.1 * likeness(table, known_table)
        };
        let cure = match best(names.iter().map(|known| (score(known), known))) {
            Some(guess) => format!(" (did you mean {guess}?)"),
            None => format!("; `{listing}` lists the keys"),
        };
        format!("unknown key {}{cure}", excerpt(name))
    })
}
