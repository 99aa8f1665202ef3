//! Faults in a configuration, and helpers for their error messages.

use std::fmt;

const MOST_FAULTS_SHOWN: usize = 50;
const LONGEST_QUOTE: usize = 80;

/// Where a value was given. A later origin sorts after an earlier one, and overrides it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Origin {
    /// The file as a whole, or a default.
    File,
    Line(usize),
    /// After the file, with its position among the overrides.
    Override(usize, Via),
}

/// What overrode the file.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Via {
    /// A `--set`, with its text.
    Flag(String),
    Program,
    Trial,
}

impl Origin {
    pub fn is_override(&self) -> bool {
        matches!(self, Self::Override(..))
    }
}

/// What a fault is about.
#[derive(Clone, Copy, Debug)]
pub(super) enum Subject {
    /// The syntax, or a name that is no key.
    Text,
    /// The value of this key.
    Value(&'static str),
    /// A conflict between these keys. An empty list means a value derived from `[star]` and `[lines]`.
    Conflict(&'static [&'static str]),
}

#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub origin: Origin,
    pub subject: Subject,
    pub message: String,
}

impl Fault {
    pub fn in_text(origin: Origin, message: String) -> Self {
        Self { origin, subject: Subject::Text, message }
    }
}

/// Every fault of a configuration, one to a line, each with its place.
#[derive(Clone, Debug)]
pub struct ConfigErrors {
    name: String,
    faults: Vec<Fault>,
}

impl ConfigErrors {
    pub(super) fn new(name: &str, mut faults: Vec<Fault>) -> Self {
        faults.sort_by(|a, b| a.origin.cmp(&b.origin));
        Self { name: name.to_owned(), faults }
    }
}

impl fmt::Display for ConfigErrors {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (name, count) = (&self.name, self.faults.len());
        if count > 1 {
            write!(f, "{count} faults in the configuration:")?;
        }
        for Fault { origin, message, .. } in self.faults.iter().take(MOST_FAULTS_SHOWN) {
            if count > 1 {
                write!(f, "\n  ")?;
            }
            match origin {
                Origin::Line(line) => write!(f, "{name}, line {line}: {message}")?,
                Origin::Override(_, Via::Flag(text)) => {
                    write!(f, "--set {}: {message}", excerpt(text))?
                }
                Origin::File | Origin::Override(_, Via::Program | Via::Trial) => {
                    write!(f, "{name}: {message}")?
                }
            }
        }
        if count > MOST_FAULTS_SHOWN {
            write!(f, "\n  and {} more", count - MOST_FAULTS_SHOWN)?;
        }
        Ok(())
    }
}

impl std::error::Error for ConfigErrors {}

/// Shortens the user's text for quoting, and replaces control characters with spaces.
pub(super) fn excerpt(text: &str) -> String {
    let mut characters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut short: String = characters.by_ref().take(LONGEST_QUOTE).collect();
    if characters.next().is_some() {
        short.push('…');
    }
    short
}

/// How alike two names are, from 0 to 1. A name without its unit counts as nearly right.
pub(super) fn likeness(typed: &str, name: &str) -> f64 {
    let typed = excerpt(typed).to_lowercase();
    let spelling = strsim::normalized_damerau_levenshtein(&typed, name);
    let is_part = typed.len() >= 3 && name.contains(&typed);
    if is_part { 0.8 + 0.2 * spelling } else { spelling }
}

/// The candidate with the best score, if that is good enough to suggest.
pub(super) fn best<T>(scored: impl Iterator<Item = (f64, T)>) -> Option<T> {
    scored
        .filter(|(score, _)| *score >= 0.5)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, candidate)| candidate)
}

/// " (did you mean X?)", or nothing if no name is near.
pub(super) fn did_you_mean(typed: &str, names: &[&str]) -> String {
    best(names.iter().map(|name| (likeness(typed, name), name)))
        .map_or_else(String::new, |name| format!(" (did you mean {name}?)"))
}
