//! Opens each file of a run once, to learn its times and to check that it belongs.

use std::path::PathBuf;

use super::kinship::{self, Reference};
use crate::{Error, RunId, StateReader};

/// One stored instant of a run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// The file, which may hold other times too.
    pub path: PathBuf,
    /// The model time, in s.
    pub time_s: f64,
    /// Which of the file's times it is.
    pub(super) frame: usize,
}

pub(super) struct Scan {
    /// In order of time.
    pub snapshots: Vec<Snapshot>,
    pub id: Option<RunId>,
    /// Warnings about files that are used all the same.
    pub doubts: Vec<String>,
}

pub(super) fn scan(files: &[PathBuf]) -> Result<Scan, Error> {
    let (mut snapshots, mut signs) = (Vec::new(), Vec::new());
    let (mut reference, mut doubt, mut units) = (None::<Reference>, None, None);
    for path in files {
        let file = StateReader::open_first(path)?;
        for frame in 0..file.frames() {
            let state = file.at(frame)?;
            let time_s = kinship::instant(&state)?;
            if let Some(reference) = &reference {
                reference.check(&state)?;
                doubt = doubt.or_else(|| reference.doubt(&state));
            }
            if reference.as_ref().is_none_or(|file| file.lineage.id().is_none()) {
                reference = Some(Reference::new(&state));
            }
            units = units.or_else(|| state.edited_units_warning());
            signs.push((path, kinship::signs_of_a_mean(&state)));
            snapshots.push(Snapshot { path: path.clone(), time_s, frame });
        }
    }
    snapshots.sort_by(|a, b| a.time_s.total_cmp(&b.time_s));
    if let Some(pair) = snapshots.windows(2).find(|pair| pair[0].time_s == pair[1].time_s) {
        let (other, time_s) = (pair[0].path.display(), pair[0].time_s);
        let fault = format!("it has the same time as {other}, {time_s} s; remove one");
        return Err(Error::input(&pair[1].path, fault));
    }
    for kind in 0..kinship::SIGNS {
        let found: Vec<_> = signs.iter().filter_map(|(path, s)| Some((path, s[kind]?))).collect();
        if let Some((path, sign)) = found.first().filter(|_| 2 * found.len() < signs.len()) {
            return Err(kinship::time_mean(path, sign));
        }
    }
    let id = reference.and_then(|file| file.lineage.id().cloned());
    Ok(Scan { snapshots, id, doubts: units.into_iter().chain(doubt).collect() })
}
