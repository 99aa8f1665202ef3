//! Finds the checkpoint from which a run can go on.

use std::path::Path;

use super::contents::{self, CHECKPOINT, PREVIOUS};
use crate::disk::links;
use crate::{Error, Record, RunSnapshots, StateReader, row_blocks};

pub(super) struct Checkpoint {
    pub state: StateReader,
    pub record: Record,
    /// Whether it is the older of the two, because the latest is damaged.
    pub is_fallback: bool,
}

/// The newest intact checkpoint; none if there is none at all.
pub(super) fn newest(
    run: &Path,
    warn: &mut dyn FnMut(String),
) -> Result<Option<Checkpoint>, Error> {
    let (latest, previous) = (run.join(CHECKPOINT), run.join(PREVIOUS));
    links::refuse_dangling(&latest)?;
    links::refuse_dangling(&previous)?;
    if !latest.exists() {
        refuse_packed(run, CHECKPOINT)?;
        if !previous.exists() {
            return refuse_packed(run, PREVIOUS).map(|()| None);
        }
    }
    let fault = match open(run, &latest, warn) {
        Err(fault) if fault.is_damage() || !latest.exists() => fault,
        result => return result.map(Some),
    };
    let older = open(run, &previous, warn).map_err(|older_fault| {
        let cure = "start again with --force, or start a new run from the last snapshot";
        Error::damaged(run, format!("no checkpoint is usable; {cure}\n  {fault}\n  {older_fault}"))
    })?;
    warn(format!("{fault}. The run goes on from the older checkpoint, {}", previous.display()));
    Ok(Some(Checkpoint { is_fallback: true, ..older }))
}

fn refuse_packed(run: &Path, name: &str) -> Result<(), Error> {
    for path in contents::run_files(run) {
        if let (unpacked, Some(command)) = contents::unpacked_name(&path)
            && unpacked == name
        {
            let fault = format!("the run is packed; unpack its checkpoint with {command} to go on");
            return Err(Error::input(&path, fault));
        }
    }
    Ok(())
}

fn open(run: &Path, path: &Path, warn: &mut dyn FnMut(String)) -> Result<Checkpoint, Error> {
    let state = StateReader::open(path)?;
    let (record, is_proven) = state.checkpoint_record()?;
    refuse_foreign(run, &state)?;
    if !is_proven {
        if differs_from_its_snapshot(run, &state) == Some(true) {
            let fault = "the file is damaged or edited: it differs from the snapshot of its time";
            return Err(Error::damaged(path, fault));
        }
        warn(format!(
            "{}: another program has rewritten it, and format 1 has no checksum that survives that; \
             the run is exact only if no value was changed",
            path.display()
        ));
    }
    Ok(Checkpoint { state, record, is_fallback: false })
}

/// A checkpoint from another folder would overwrite this one's snapshots. One stray snapshot is no
/// reason to hold up a run, so the checkpoint is refused only if the first and the last
/// snapshot are both from another run.
fn refuse_foreign(run: &Path, state: &StateReader) -> Result<(), Error> {
    let mut snapshots = contents::run_files(run);
    snapshots.retain(|path| contents::is_numbered(path));
    let Some((first, last)) = snapshots.first().zip(snapshots.last()) else { return Ok(()) };
    let is_foreign =
        |path| StateReader::open(path).is_ok_and(|s| s.lineage().contradicts(&state.lineage()));
    if is_foreign(first) && is_foreign(last) {
        let fault = format!(
            "it is from another run than {}; move one of the two runs away",
            first.display()
        );
        return Err(Error::input(state.path(), fault));
    }
    Ok(())
}

/// Whether the checkpoint differs from the snapshot of the same time. `None` if there is no such
/// snapshot.
fn differs_from_its_snapshot(run: &Path, state: &StateReader) -> Option<bool> {
    let snapshots = RunSnapshots::open(run).ok()?;
    let index = snapshots.times_s().iter().position(|&time| time == state.time_s())?;
    let (snapshot, grid) = (snapshots.reader(index).ok()?, &state.config().grid);
    for rows in row_blocks(grid, 0..grid.shape()[0]) {
        let [ours, theirs] = [state, &snapshot].map(|file| {
            let wind = file.read_rows(rows.clone()).ok()?;
            Some([wind.rho, wind.v_r, wind.v_y, wind.v_z].map(|field| field.mapv(|x| x as f32)))
        });
        if ours? != theirs? {
            return Some(true);
        }
    }
    Some(false)
}
