//! The snapshots of a run, as the later stages find them.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::{Error, StateReader};

pub(crate) const FOLDER: &str = "snapshots";

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    pub path: PathBuf,
    pub time_s: f64,
}

/// The snapshots in `run/snapshots` (or in `run` itself, if it is that folder), in order of time.
/// There is at least one.
///
/// Gaps are fine. A damaged file, two files of one time or a file of another model is an error.
pub fn list_snapshots(run: &Path) -> Result<Vec<Snapshot>, Error> {
    let folder = if run.ends_with(FOLDER) && !run.join(FOLDER).exists() {
        run.to_owned()
    } else {
        run.join(FOLDER)
    };
    let paths = netcdf_files(&folder).map_err(|cause| match cause.kind() {
        ErrorKind::NotFound if !run.exists() => Error::input(run, "there is no such folder"),
        ErrorKind::NotFound | ErrorKind::NotADirectory => {
            Error::input(run, "it has no `snapshots` folder; give the output folder of ldi-evolve")
        }
        _ => Error::unreadable(&folder, cause),
    })?;
    let Some(first) = paths.first() else {
        return Err(Error::input(&folder, "it holds no snapshots (*.nc); run ldi-evolve first"));
    };
    let model = StateReader::open(first)?.config().clone();
    let mut snapshots = Vec::new();
    for path in &paths {
        let reader = StateReader::open(path)?;
        // A later end, and how often the state is saved, do not make another model.
        let mut config = reader.config().clone();
        (config.time.end_ks, config.output) = (model.time.end_ks, model.output.clone());
        let keys: Vec<_> = model.differences(&config).iter().map(|d| d.key.to_string()).collect();
        if !keys.is_empty() {
            let (first, keys) = (first.display(), keys.join(", "));
            let fault =
                format!("it is from another run than {first} ({keys} differ); move it away");
            return Err(Error::input(path, fault));
        }
        let time_s = reader.stored_time_s().ok_or_else(|| {
            Error::input(path, "the variable `time` is missing, and a snapshot needs it")
        })?;
        snapshots.push(Snapshot { path: path.clone(), time_s });
    }
    snapshots.sort_by(|a, b| a.time_s.total_cmp(&b.time_s));
    if let Some(pair) = snapshots.windows(2).find(|pair| pair[0].time_s == pair[1].time_s) {
        let fault = format!("it has the same time as {}; remove one", pair[0].path.display());
        return Err(Error::input(&pair[1].path, fault));
    }
    Ok(snapshots)
}

/// What the shell's `*.nc` matches, by name. Hidden files, such as macOS's `._*`, are left out.
pub(crate) fn netcdf_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.ends_with(".nc") && !name.starts_with('.') {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}
