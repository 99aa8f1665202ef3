//! A whole simulation in one file, for a program of your own.

use std::path::Path;

use ldi_model::Checkpoint;
use serde::{Deserialize, Serialize};

use super::header::Header;
use super::reader::StateReader;
use super::record::Record;
use super::writer::StateWriter;
use crate::{Error, Provenance, Table};

/// The part of a checkpoint's `progress` attribute that the solver needs. `ldi-evolve` stores more.
#[derive(Serialize, Deserialize)]
struct Progress {
    step: u64,
    dt_s: f64,
    mass_in_g: f64,
    mass_out_g: f64,
}

/// Writes what `ldi_solver::Simulation::save` gave, exactly and atomically, in the layout of a run's
/// `checkpoint.nc`.
pub fn write_checkpoint(path: &Path, saved: &Checkpoint) -> Result<(), Error> {
    let provenance = Provenance::new(concat!("ldi-io ", env!("CARGO_PKG_VERSION")), "");
    let mut header = Header::new(&saved.config, &saved.smooth, &provenance);
    (header.time_s, header.time_integrals) = (saved.time_s, saved.time_integrals.clone());
    let Checkpoint { step, dt_s, mass_in_g, mass_out_g, .. } = *saved;
    let progress = serde_json::to_string(&Progress { step, dt_s, mass_in_g, mass_out_g });
    let mut record = Record::new(progress.expect("plain numbers have a JSON form"), Table::new());
    record.absorber_mean.clone_from(&saved.absorber_mean);
    let mut writer = StateWriter::checkpoint(path, &header, &record, None)?;
    writer.append_hot(&saved.wind, saved.heat.as_ref(), None)?;
    writer.finish()
}

/// Reads a file for `ldi_solver::Simulation::restore`.
///
/// A run continues bit for bit from a file of [`write_checkpoint`], a run's `checkpoint.nc` or an
/// `init.nc`. A snapshot gives only its time and its gas, which is rounded.
pub fn read_checkpoint(path: &Path) -> Result<Checkpoint, Error> {
    let state = StateReader::open(path)?;
    let (config, smooth) = (state.config().clone(), state.smooth().clone());
    let mut saved = Checkpoint::new(config, smooth, state.read_all()?);
    saved.heat = state.read_heat(0..saved.config.grid.shape()[0])?;
    saved.time_s = state.time_s();
    if state.attribute("progress").is_some() {
        let (record, _) = state.checkpoint_record()?;
        let progress: Progress = serde_json::from_str(&record.progress)
            .map_err(|cause| Error::input(path, format!("its `progress` is not valid: {cause}")))?;
        (saved.step, saved.dt_s) = (progress.step, progress.dt_s);
        (saved.mass_in_g, saved.mass_out_g) = (progress.mass_in_g, progress.mass_out_g);
        (saved.time_integrals, saved.absorber_mean) =
            (state.time_integrals()?, record.absorber_mean);
    }
    Ok(saved)
}
