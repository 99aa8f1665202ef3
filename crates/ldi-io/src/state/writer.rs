//! Writes a state file, a block of rows at a time.

use std::path::{Path, PathBuf};

use ldi_model::{Config, Force, SmoothWind, Wind};
use ndarray::Array3;
use netcdf::{Extent, FileMut, NcTypeDescriptor, VariableMut};

use super::layout::{self, AXES, FORCES, GAS, Quantity, SMOOTH, TIME};
use crate::atomic::{Partial, clear_partials_of};
use crate::{Error, FORMAT, Provenance, run_folder, seal};

/// All that a state file holds besides the gas.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Header {
    pub config: Config,
    pub smooth: SmoothWind,
    pub provenance: Provenance,
    /// 0 at first.
    pub time_s: f64,
}

impl Header {
    pub fn new(config: &Config, smooth: &SmoothWind, provenance: &Provenance) -> Self {
        Self {
            config: config.clone(),
            smooth: smooth.clone(),
            provenance: provenance.clone(),
            time_s: 0.0,
        }
    }
}

/// Writes a whole state in f64, as `init.nc` is.
pub fn write_state(path: &Path, header: &Header, wind: &Wind) -> Result<(), Error> {
    let mut writer = StateWriter::exact(path, header)?;
    writer.append(wind, None)?;
    writer.finish()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Exact,
    Snapshot,
    /// Exact too. The file that it replaces is kept under the name given.
    Checkpoint(Option<PathBuf>),
}

/// A state file in the making. It gets its name in [`finish`](Self::finish), and is removed if dropped.
#[derive(Debug)]
pub struct StateWriter {
    file: FileMut,
    partial: Partial,
    purpose: Purpose,
    shape: [usize; 3],
    has_forces: bool,
    rows_written: usize,
}

impl StateWriter {
    /// A file in f64, as `init.nc` is.
    pub fn exact(path: &Path, header: &Header) -> Result<Self, Error> {
        clear_partials_of(path);
        Self::create(path, header, Purpose::Exact, |_| Ok(()))
    }

    /// A file in compressed f32, with the line force if `output.forces` is set.
    pub fn snapshot(path: &Path, header: &Header) -> Result<Self, Error> {
        Self::create(path, header, Purpose::Snapshot, |_| Ok(()))
    }

    pub(crate) fn create(
        path: &Path,
        header: &Header,
        purpose: Purpose,
        add_more: impl FnOnce(&mut FileMut) -> netcdf::Result<()>,
    ) -> Result<Self, Error> {
        crate::prepare_hdf5();
        let partial = Partial::new(path)?;
        let is_snapshot = purpose == Purpose::Snapshot;
        let has_forces = is_snapshot && header.config.output.forces;
        let absolute =
            partial.path().canonicalize().map_err(|cause| Error::unwritable(path, cause))?;
        let file = netcdf::create(absolute).and_then(|mut file| {
            write_header(&mut file, header)?;
            define_fields(&mut file, &header.config, is_snapshot, has_forces)?;
            add_more(&mut file)?;
            Ok(file)
        });
        let file = file.map_err(|cause| partial.explain(cause))?;
        Ok(Self {
            file,
            partial,
            purpose,
            shape: header.config.grid.shape(),
            has_forces,
            rows_written: 0,
        })
    }

    /// Adds the next rows, from the base outward. Values that no reader would accept are refused.
    pub fn append(&mut self, wind: &Wind, force: Option<&Force>) -> Result<(), Error> {
        let axes = layout::stored_axes(self.shape);
        let gas = [&wind.rho, &wind.v_r, &wind.v_y, &wind.v_z];
        for (quantity, values) in GAS.into_iter().zip(gas).take(axes + 1) {
            match self.purpose {
                Purpose::Snapshot => self.put(quantity, &values.mapv(|value| value as f32))?,
                _ => self.put(quantity, values)?,
            }
        }
        if self.has_forces {
            let force =
                force.ok_or_else(|| self.refuse("output.forces is set, but no force was given"))?;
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
        if self.rows_written != self.shape[0] {
            return Err(
                self.refuse(&format!("it got {} of {} rows", self.rows_written, self.shape[0]))
            );
        }
        let Self { file, partial, purpose, .. } = self;
        file.close().map_err(|cause| partial.explain(cause))?;
        let target = partial.target().to_owned();
        seal::apply(partial.path()).map_err(|cause| Error::unwritable(&target, cause))?;
        match purpose {
            Purpose::Checkpoint(Some(previous)) => {
                partial.commit_after(|| run_folder::keep_as(&target, &previous))
            }
            _ => partial.commit(),
        }
    }

    fn put<T>(&mut self, quantity: Quantity, values: &Array3<T>) -> Result<(), Error>
    where
        T: NcTypeDescriptor + Copy + Into<f64>,
    {
        let (rows, n_y, n_z) = values.dim();
        let (name, first) = (quantity.name, self.rows_written);
        if [n_y, n_z] != self.shape[1..] || first + rows > self.shape[0] {
            return Err(self.refuse(&format!("`{name}` does not fit the grid")));
        }
        let values = values.as_standard_layout();
        let values = values.as_slice().unwrap_or_default();
        let least = if quantity.units == layout::DENSITY_UNITS { 0.0 } else { f64::NEG_INFINITY };
        if let Some(cell) = values.iter().position(|&x| !(x.into() > least && x.into().is_finite()))
        {
            let (i, j, k) = (first + cell / (n_y * n_z), cell / n_z % n_y, cell % n_z);
            let value: f64 = values[cell].into();
            return Err(
                self.refuse(&format!("`{name}` is {value:e} at (r, y, z) index ({i}, {j}, {k})"))
            );
        }
        let extents = [0..1, first..first + rows, 0..n_y, 0..n_z].map(Extent::from);
        let extents = &extents[..=layout::stored_axes(self.shape)];
        let variable = self.file.variable_mut(name).ok_or(netcdf::Error::NotFound(name.into()));
        variable
            .and_then(|mut variable| variable.put_values(values, extents))
            .map_err(|cause| self.partial.explain(cause))
    }

    fn refuse(&self, fault: &str) -> Error {
        Error::unwritable(self.partial.target(), fault)
    }
}

fn write_header(file: &mut FileMut, header: &Header) -> netcdf::Result<()> {
    let config = &header.config;
    file.add_attribute("ldi_format", FORMAT)?;
    file.add_attribute("config", config.to_toml())?;
    file.add_attribute("source", header.provenance.source.as_str())?;
    file.add_attribute("history", header.provenance.history.as_str())?;
    let mut add_line = |quantity: Quantity, axis: &str, values: &[f64]| {
        if axis == quantity.name {
            file.add_dimension(axis, values.len())?;
        }
        let mut variable = file.add_variable::<f64>(quantity.name, &[axis])?;
        describe(&mut variable, quantity.units, quantity.long_name)?;
        variable.put_values(values, ..)
    };
    add_line(TIME, TIME.name, &[header.time_s])?;
    for (axis, quantity) in
        AXES.into_iter().enumerate().take(layout::stored_axes(config.grid.shape()))
    {
        add_line(quantity, quantity.name, &layout::coordinates(config, axis))?;
    }
    add_line(SMOOTH[0], AXES[0].name, &header.smooth.rho.to_vec())?;
    add_line(SMOOTH[1], AXES[0].name, &header.smooth.v.to_vec())
}

fn define_fields(
    file: &mut FileMut,
    config: &Config,
    is_snapshot: bool,
    has_forces: bool,
) -> netcdf::Result<()> {
    let grid = &config.grid;
    let axes = layout::stored_axes(grid.shape());
    let dimensions = &[TIME, AXES[0], AXES[1], AXES[2]].map(|axis| axis.name)[..=axes];
    let forces = if has_forces { &FORCES[..axes] } else { &[] };
    for quantity in GAS[..=axes].iter().chain(forces) {
        let mut variable = if is_snapshot {
            let mut variable = file.add_variable::<f32>(quantity.name, dimensions)?;
            variable.set_chunking(&[1, layout::block_rows(grid), grid.n_y, grid.n_z][..=axes])?;
            // The low bytes of turbulent data are noise: higher levels only cost time.
            variable.set_compression(1, true)?;
            variable
        } else {
            file.add_variable::<f64>(quantity.name, dimensions)?
        };
        describe(&mut variable, quantity.units, quantity.long_name)?;
    }
    Ok(())
}

pub(crate) fn describe(
    variable: &mut VariableMut,
    units: &str,
    long_name: &str,
) -> netcdf::Result<()> {
    variable.put_attribute("units", units)?;
    variable.put_attribute("long_name", long_name)?;
    Ok(())
}
