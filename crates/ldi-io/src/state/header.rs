//! All that a state file holds besides the gas.

use ldi_model::{Config, SmoothWind, TimeIntegrals};
use netcdf::FileMut;

use super::attributes::describe;
use super::integrals;
use super::layout::{self, AXES, FORCES, GAS, HEAT, SMOOTH, TIME, WIDTH};
use super::line::add_line;
use crate::{FORMAT, Provenance, RunId};

/// All that a state file holds besides the gas.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Header {
    /// The resolved configuration, which gives the grid.
    pub config: Config,
    /// The smooth CAK wind on that grid.
    pub smooth: SmoothWind,
    /// What made the file.
    pub provenance: Provenance,
    /// The model time, in s; 0 at first.
    pub time_s: f64,
    /// The run that the state belongs to; none at first, as in `init.nc`.
    pub run_id: Option<RunId>,
    /// The solver's running integrals up to `time_s`; none at first.
    pub time_integrals: Option<TimeIntegrals>,
    /// The keys whose values were found by trial runs, not given by the user. `init.nc` records them.
    #[doc(hidden)]
    pub found_keys: Option<Vec<&'static str>>,
}

impl Header {
    /// The header of a state at t = 0 that belongs to no run.
    pub fn new(config: &Config, smooth: &SmoothWind, provenance: &Provenance) -> Self {
        Self {
            config: config.clone(),
            smooth: smooth.clone(),
            provenance: provenance.clone(),
            time_s: 0.0,
            run_id: None,
            time_integrals: None,
            found_keys: None,
        }
    }

    pub(super) fn write(&self, file: &mut FileMut) -> netcdf::Result<()> {
        let (config, shape) = (&self.config, self.config.grid.shape());
        file.add_attribute("ldi_format", FORMAT)?;
        file.add_attribute("config", config.to_toml())?;
        file.add_attribute("source", self.provenance.source.as_str())?;
        file.add_attribute("history", self.provenance.history.as_str())?;
        if let Some(id) = &self.run_id {
            file.add_attribute("run_id", id.as_str())?;
        }
        if let Some(keys) = &self.found_keys {
            // Stored as TOML text, since an empty attribute does not survive every tool that rewrites
            // the file.
            file.add_attribute("found_keys", format!("{keys:?}"))?;
        }
        // NCO joins files along an unlimited dimension only.
        file.add_unlimited_dimension(TIME.name)?;
        add_line(file, TIME, TIME, &[self.time_s])?;
        for (axis, quantity) in AXES.into_iter().enumerate().take(layout::stored_axes(shape)) {
            file.add_dimension(quantity.name, shape[axis])?;
            add_line(file, quantity, quantity, &layout::coordinates(config, axis))?;
        }
        add_line(file, WIDTH, AXES[0], &layout::widths(config, 0))?;
        add_line(file, SMOOTH[0], AXES[0], &self.smooth.rho.to_vec())?;
        add_line(file, SMOOTH[1], AXES[0], &self.smooth.v.to_vec())?;
        self.time_integrals.as_ref().map_or(Ok(()), |sums| integrals::write(file, sums, config))
    }
}

/// Defines the variables on the grid, which are f32 and compressed in a snapshot.
pub(super) fn define_fields(
    file: &mut FileMut,
    header: &Header,
    is_snapshot: bool,
    has_forces: bool,
) -> netcdf::Result<()> {
    let shape @ [n_r, n_y, n_z] = header.config.grid.shape();
    let (axes, block) = (layout::stored_axes(shape), layout::block_rows(&header.config.grid));
    // A chunk that is not compressed takes its whole size, so the last must not be mostly empty.
    let rows = if is_snapshot { block } else { n_r.div_ceil(n_r.div_ceil(block)) };
    let dimensions = &[TIME, AXES[0], AXES[1], AXES[2]].map(|axis| axis.name)[..=axes];
    let forces = if has_forces { &FORCES[..axes] } else { &[] };
    let heat = if header.config.gas.energy { &HEAT[..] } else { &[] };
    for quantity in GAS[..=axes].iter().chain(heat).chain(forces) {
        let mut variable = match is_snapshot {
            true => file.add_variable::<f32>(quantity.name, dimensions)?,
            false => file.add_variable::<f64>(quantity.name, dimensions)?,
        };
        variable.set_chunking(&[1, rows, n_y, n_z][..=axes])?;
        if is_snapshot {
            // The low bytes of turbulent data are noise: higher levels only cost time.
            variable.set_compression(1, true)?;
        }
        describe(&mut variable, quantity.units, quantity.long_name)?;
    }
    Ok(())
}
