//! A request while it is being resolved: the values so far, their sources, and the faults so far.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::basis::Basis;
use super::checks::Conflict;
use super::errors::{ConfigErrors, Fault, Origin, Subject};
use super::forms::{Config, Pedigree, Request, Resolution};
use super::keys::table_of;

pub(super) struct Draft<'a> {
    pub request: &'a Request,
    pub config: Config,
    /// The keys that count as given. A given 0 can mean that a key is left out.
    pub origins: HashMap<&'static str, Origin>,
    /// The keys that have been derived from other keys so far, each with what it was derived from.
    pub bases: HashMap<&'static str, Basis>,
    /// Keys whose value was refused or is unknown. A conflict that involves one is not reported.
    pub refused: HashSet<&'static str>,
    faults: Vec<Fault>,
}

impl<'a> Draft<'a> {
    pub fn of(request: &'a Request) -> Self {
        Self {
            request,
            config: request.values.clone(),
            origins: request.origins.clone(),
            bases: HashMap::new(),
            refused: request.refused.clone(),
            faults: request.faults.clone(),
        }
    }

    /// Reports a conflict between several keys, at the place of the key that was given last.
    pub fn report(&mut self, Conflict { keys, message }: Conflict) {
        if !keys.iter().any(|key| self.refused.contains(key)) {
            let origin = keys.iter().filter_map(|key| self.origins.get(key)).max();
            let origin = origin.cloned().unwrap_or(Origin::File);
            self.faults.push(Fault { origin, subject: Subject::Conflict(keys), message });
        }
    }

    pub fn finish(mut self) -> Result<Config, ConfigErrors> {
        if !self.faults.is_empty() {
            self.blame_slips();
            return Err(ConfigErrors::new(&self.request.name, self.faults));
        }
        let Self { request, mut config, origins, bases, .. } = self;
        let resolution =
            Resolution { request: request.clone(), values: config.clone(), origins, bases };
        config.pedigree = Pedigree(Some(Arc::new(resolution)));
        Ok(config)
    }

    /// Adds each hint about a probably wrong unit (a slip) to a fault of the same key. A slip in the
    /// star can also cause a fault in anything that is computed from the star.
    fn blame_slips(&mut self) {
        for (key, hint) in &self.request.slips {
            let is_own = |fault: &Fault| match fault.subject {
                Subject::Text => false,
                Subject::Value(name) => name == *key,
                Subject::Conflict(keys) => keys.contains(key),
            };
            let rests_on_star = |fault: &Fault| match fault.subject {
                Subject::Text | Subject::Value(_) => false,
                Subject::Conflict(keys) => keys.is_empty() || keys.iter().any(is_of_star_or_lines),
            };
            let caused =
                self.faults.iter().position(rests_on_star).filter(|_| table_of(key) == "star");
            if let Some(position) = self.faults.iter().position(is_own).or(caused) {
                self.faults[position].message += &format!("; {hint}");
            }
        }
    }
}

/// Whether a key is in `[star]` or `[lines]`, the tables on which all derived values depend.
pub(super) fn is_of_star_or_lines(key: &&str) -> bool {
    matches!(table_of(key), "star" | "lines")
}
