//! Sorts the contents of `snapshots/` into files to read and files to warn about.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::contents::{self, SNAPSHOTS};
use crate::Error;
use crate::disk::{links, partial};

/// A message names this many files, and counts the rest.
const NAMED: usize = 5;

/// The files that hold the snapshots of `run`, which are at least one, and warnings about the rest.
pub(super) fn snapshot_files(run: &Path) -> Result<(Vec<PathBuf>, Vec<String>), Error> {
    if run.is_file() && contents::unpacked_name(run).0.ends_with(".nc") {
        return Ok((vec![run.into()], Vec::new()));
    }
    let is_the_folder = run.ends_with(SNAPSHOTS) && !run.join(SNAPSHOTS).exists();
    let folder = if is_the_folder { run.to_owned() } else { run.join(SNAPSHOTS) };
    links::refuse_dangling(&folder)?;
    let entries = contents::entries(&folder).map_err(|cause| match cause.kind() {
        ErrorKind::NotFound if !run.exists() => Error::input(run, "there is no such folder"),
        ErrorKind::NotFound | ErrorKind::NotADirectory => {
            let cure = match contents::other_traces(run).first() {
                Some(file) => format!("unpack or move {} into one", file.display()),
                None => "give the output folder of ldi-evolve".into(),
            };
            Error::input(run, format!("it has no `snapshots` folder; {cure}"))
        }
        _ => Error::unreadable(&folder, cause),
    })?;

    let (mut files, mut doubles, mut strangers) = (Vec::new(), Vec::new(), Vec::new());
    for path in entries {
        let (name, command) = contents::unpacked_name(&path);
        if is_litter(&name) {
            continue;
        }
        match command {
            _ if name.starts_with('.') || !name.ends_with(".nc") => strangers.push(path),
            Some(_) if folder.join(&name).exists() => doubles.push(path),
            None | Some("gunzip") => files.push(path),
            Some(command) => {
                let fault =
                    format!("only gzip is read as it is; unpack the snapshots with {command}");
                return Err(Error::input(&path, fault));
            }
        }
    }
    let left_out = |paths: &[PathBuf], reason| {
        let names =
            paths.iter().map(|path| path.file_name().unwrap_or_default().display().to_string());
        (!paths.is_empty()).then(|| format!("left out, {reason}: {}", some_of(names)))
    };
    let strangers = left_out(&strangers, "as only *.nc and *.nc.gz are read");
    if files.is_empty() {
        let cure = strangers.unwrap_or("run ldi-evolve first".into());
        return Err(Error::input(&folder, format!("it holds no snapshots (*.nc); {cure}")));
    }
    let warnings = [strangers, left_out(&doubles, "as an unpacked file has the same name")];
    let warnings =
        warnings.into_iter().flatten().map(|text| format!("{}: {text}", folder.display()));
    Ok((files, warnings.collect()))
}

/// Whether a file can be ignored silently: it is being written, or macOS or NFS has left it behind.
fn is_litter(name: &str) -> bool {
    let is_partial = name.starts_with('.') && name.ends_with(partial::SUFFIX);
    is_partial || ["._", ".DS_Store", ".nfs"].iter().any(|start| name.starts_with(start))
}

/// Joins items into a shortened list, such as "a, b, c, d, e and 7 more".
pub(super) fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(NAMED);
    let list = items.take(NAMED).collect::<Vec<_>>().join(", ");
    if more > 0 { format!("{list} and {more} more") } else { list }
}
