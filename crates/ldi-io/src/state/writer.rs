//! Writes a state file, a block of rows at a time.

use std::path::{Path, PathBuf};

use ldi_model::{Force, Heat, Plasma, Wind};
use ndarray::Array3;
use netcdf::{Extent, FileMut, NcTypeDescriptor};

use super::header::{Header, define_fields};
use super::heat_integrals::SNAPSHOT_SHELLS;
use super::layout::{self, FORCES, GAS, HEAT, Quantity};
use super::record::{self, Record};
use super::{integrals, marks, seal};
use crate::disk::partial::{Partial, clear_partials_of, keep_as};
use crate::hash::{StateHash, ValueHash};
use crate::hdf5::{prepare_hdf5, with_plain_name};
use crate::{Error, RunId};

/// Writes a whole state in f64, as `init.nc` is.
pub fn write_state(path: &Path, header: &Header, wind: &Wind) -> Result<(), Error> {
    let mut writer = StateWriter::exact(path, header)?;
    writer.append(wind, None)?;
    writer.finish()
}

/// A state file being written. [`finish`](Self::finish) renames it into place, and a drop deletes it.
#[derive(Debug)]
pub struct StateWriter {
    file: FileMut,
    partial: Partial,
    shape: [usize; 3],
    is_snapshot: bool,
    has_forces: bool,
    /// With `gas.energy`, the temperature of cold gas.
    floor_k: Option<f64>,
    rows_written: usize,
    hash: StateHash,
    run_id: Option<RunId>,
    /// A state that belongs to no run and has no integrals, such as `init.nc`, needs no marks.
    has_marks: bool,
    /// In a checkpoint, the hash of all but the state.
    record_hash: Option<ValueHash>,
    /// The name under which the file that this one replaces is kept.
    previous: Option<PathBuf>,
}

impl StateWriter {
    /// Begins a file in f64, such as `init.nc`.
    pub fn exact(path: &Path, header: &Header) -> Result<Self, Error> {
        clear_partials_of(path);
        Self::create(path, header, false)
    }

    /// Begins a file in compressed f32, with the line force if `output.forces` is set.
    pub fn snapshot(path: &Path, header: &Header) -> Result<Self, Error> {
        let mut header = header.clone();
        if let Some(heat) = header.time_integrals.as_mut().and_then(|sums| sums.heat.as_mut()) {
            *heat = heat.in_shells(SNAPSHOT_SHELLS);
        }
        Self::create(path, &header, true)
    }

    pub(crate) fn checkpoint(
        path: &Path,
        header: &Header,
        record: &Record,
        previous: Option<PathBuf>,
    ) -> Result<Self, Error> {
        let mut writer = Self::exact(path, header)?;
        record.write(&mut writer.file).map_err(|cause| writer.partial.explain(cause))?;
        writer.record_hash = Some(record.hash(&header.config.to_toml(), &header.smooth));
        writer.previous = previous;
        Ok(writer)
    }

    fn create(path: &Path, header: &Header, is_snapshot: bool) -> Result<Self, Error> {
        prepare_hdf5();
        let (partial, shape) = (Partial::new(path)?, header.config.grid.shape());
        let mut hash = StateHash::default();
        hash.rest.add_floats([header.time_s]);
        if let Some(sums) = &header.time_integrals {
            if sums.rows() != shape[0] || sums.heat.iter().any(|heat| heat.rows() != shape[0]) {
                return Err(partial.failed("the time integrals do not fit the grid"));
            }
            integrals::add_to_hash(&mut hash.rest, sums, shape);
        }
        let has_forces = is_snapshot && header.config.output.forces;
        let file = with_plain_name(partial.path(), |name| netcdf::create(name));
        let file = file.map_err(|cause| partial.failed(cause))?.and_then(|mut file| {
            header.write(&mut file)?;
            define_fields(&mut file, header, is_snapshot, has_forces)?;
            Ok(file)
        });
        Ok(Self {
            file: file.map_err(|cause| partial.explain(cause))?,
            partial,
            shape,
            is_snapshot,
            has_forces,
            floor_k: header.config.gas.energy.then(|| Plasma::new(&header.config).floor_k()),
            rows_written: 0,
            hash,
            run_id: header.run_id.clone(),
            has_marks: header.run_id.is_some() || header.time_integrals.is_some(),
            record_hash: None,
            previous: None,
        })
    }

    /// Adds the next rows, from the base outward. Values that no reader would accept are refused.
    pub fn append(&mut self, wind: &Wind, force: Option<&Force>) -> Result<(), Error> {
        self.append_hot(wind, None, force)
    }

    /// Like `append`, with the temperatures of a model with `gas.energy`. If `heat` is `None`, the gas
    /// is cold.
    pub fn append_hot(
        &mut self,
        wind: &Wind,
        heat: Option<&Heat>,
        force: Option<&Force>,
    ) -> Result<(), Error> {
        let axes = layout::stored_axes(self.shape);
        let gas = [&wind.rho, &wind.v_r, &wind.v_y, &wind.v_z];
        for (index, values) in gas.into_iter().enumerate().take(axes + 1) {
            let stored = self.put_gas(GAS[index], values)?;
            self.hash.gas[index].add_floats(stored);
        }
        if let Some(floor_k) = self.floor_k {
            let cold = Array3::from_elem(wind.rho.dim(), floor_k);
            let fields = heat.map_or([&cold; 2], |heat| [&heat.temperature, &heat.temperature_hot]);
            for (index, values) in fields.into_iter().enumerate() {
                if values.dim() != wind.rho.dim() {
                    return Err(self.partial.failed("the temperatures do not fit the gas"));
                }
                let stored = self.put_gas(HEAT[index], values)?;
                self.hash.heat.get_or_insert_default()[index].add_floats(stored);
            }
        }
        if self.has_forces {
            let missing = || self.partial.failed("output.forces is set, but no force was given");
            let force = force.ok_or_else(missing)?;
            let components = [&force.gamma_r, &force.gamma_y, &force.gamma_z];
            for (quantity, values) in FORCES.into_iter().zip(components).take(axes) {
                self.put(quantity, values)?;
            }
        }
        self.rows_written += wind.rho.dim().0;
        Ok(())
    }

    /// Closes, seals, syncs and renames the file.
    pub fn finish(self) -> Result<(), Error> {
        let Self { mut file, partial, rows_written, shape: [n_r, ..], .. } = self;
        if rows_written != n_r {
            return Err(partial.failed(format!("it got {rows_written} of {n_r} rows")));
        }
        let (state_hash, explain) = (self.hash.finish(), |cause| partial.explain(cause));
        if self.has_marks {
            marks::write(&mut file, state_hash, self.run_id.as_ref()).map_err(explain)?;
        }
        if let Some(record_hash) = self.record_hash {
            let text = record::content_hash(record_hash, state_hash);
            file.add_attribute(record::CONTENT_HASH, text).map_err(explain)?;
        }
        file.close().map_err(explain)?;
        seal::apply(partial.path()).map_err(|cause| partial.failed(cause))?;
        partial.sync()?;
        if let Some(previous) = &self.previous {
            keep_as(partial.target(), previous)?;
        }
        partial.rename()
    }

    /// Writes the values, and returns them as a reader will get them, after any rounding.
    fn put_gas<'a>(
        &mut self,
        quantity: Quantity,
        values: &'a Array3<f64>,
    ) -> Result<impl Iterator<Item = f64> + use<'a>, Error> {
        let is_rounded = self.is_snapshot;
        match is_rounded {
            true => self.put(quantity, &values.mapv(|value| value as f32))?,
            false => self.put(quantity, values)?,
        }
        Ok(values.iter().map(move |&value| if is_rounded { (value as f32).into() } else { value }))
    }

    fn put<T>(&mut self, quantity: Quantity, values: &Array3<T>) -> Result<(), Error>
    where
        T: NcTypeDescriptor + Copy + Into<f64>,
    {
        let (rows, n_y, n_z) = values.dim();
        let (name, first) = (quantity.name, self.rows_written);
        if [n_y, n_z] != self.shape[1..] || first + rows > self.shape[0] {
            return Err(self.partial.failed(format!("`{name}` does not fit the grid")));
        }
        let values = values.as_standard_layout();
        let values = values.as_slice().unwrap_or_default();
        let least = if quantity.must_be_positive() { 0.0 } else { f64::NEG_INFINITY };
        if let Some(cell) = values.iter().position(|&x| !(x.into() > least && x.into().is_finite()))
        {
            let (i, j, k) = (first + cell / (n_y * n_z), cell / n_z % n_y, cell % n_z);
            let value: f64 = values[cell].into();
            let fault = format!("`{name}` is {value:e} at (r, y, z) index ({i}, {j}, {k})");
            return Err(self.partial.failed(fault));
        }
        let extents = [0..1, first..first + rows, 0..n_y, 0..n_z].map(Extent::from);
        let extents = &extents[..=layout::stored_axes(self.shape)];
        let variable = self.file.variable_mut(name).ok_or(netcdf::Error::NotFound(name.into()));
        variable
            .and_then(|mut variable| variable.put_values(values, extents))
            .map_err(|cause| self.partial.explain(cause))
    }
}
