//! Three small integers that tie each time in a file to its gas and its run.
//!
//! They lie on the dimension `time`, so they follow their gas through `ncrcat` and xarray, which
//! keep the attributes of the first file only. Each has 24 bits, which an f32 holds exactly.

use netcdf::FileMut;

use super::attributes::describe;
use super::container::Container;
use super::field::Field;
use super::layout::{Quantity, TIME, quantity};
use super::packing::Packing;
use crate::RunId;
use crate::hash::ValueHash;

pub(super) const STATE: Quantity =
    quantity("state_hash", "1", "hash of the time, the gas and the time integrals as written");
/// A mean of several hashes is not the hash of their mean.
const CHECK: Quantity =
    quantity("state_hash_check", "1", "hash of state_hash, which a mean over time breaks");
pub(super) const RUN: Quantity = quantity("run_hash", "1", "hash of the attribute run_id");

pub(super) fn short(hash: u64) -> f64 {
    (hash >> 40) as f64
}

pub(super) fn of_run(id: &RunId) -> f64 {
    short(ValueHash::default().add_text(id.as_str()).finish())
}

fn check_of(state_mark: f64) -> f64 {
    short(ValueHash::default().add_floats([state_mark]).finish())
}

pub(super) fn write(
    file: &mut FileMut,
    state_hash: u64,
    run: Option<&RunId>,
) -> netcdf::Result<()> {
    let marks = [(STATE, short(state_hash)), (CHECK, check_of(short(state_hash)))];
    for (quantity, mark) in marks.into_iter().chain(run.map(|id| (RUN, of_run(id)))) {
        let mut variable = file.add_variable::<i32>(quantity.name, &[TIME.name])?;
        variable.set_chunking(&[1])?;
        describe(&mut variable, quantity.units, quantity.long_name)?;
        variable.put_value(mark as i32, [0])?;
    }
    Ok(())
}

/// Reads a mark. `None` if it is absent, or has lost digits to CF packing (`scale_factor`,
/// `add_offset`).
pub(super) fn read(container: &Container, frame: usize, mark: Quantity) -> Option<f64> {
    container.file.variable(mark.name).filter(|variable| !Packing::of(variable).is_packed())?;
    Field::find(container, frame, mark, [1; 3]).ok()?.read_whole().ok()?.pop()
}

/// Whether the marks have been combined with those of other times.
pub(super) fn are_blended(container: &Container, frame: usize) -> bool {
    let [state, check] = [STATE, CHECK].map(|mark| read(container, frame, mark));
    state.zip(check).is_some_and(|(state, check)| check != check_of(state))
}
