//! Reads and checks a state file.

use std::hash::Hasher;
use std::ops::Range;
use std::path::{Path, PathBuf};

use ldi_model::{Config, Force, SmoothWind, Wind};
use ndarray::{Array1, Array3};
use twox_hash::XxHash64;

use super::container::{self, number_attribute, text_attribute};
use super::field::Field;
use super::layout::{self, AXES, FORCES, GAS, Quantity, SMOOTH, TIME};
use crate::{Error, FORMAT, Provenance};

/// An open `init.nc`, snapshot or checkpoint. Opening checks all but the values on the grid,
/// which are checked as they are read.
#[derive(Debug)]
pub struct StateReader {
    path: PathBuf,
    pub(crate) file: netcdf::File,
    config: Config,
    time_s: Option<f64>,
    smooth: SmoothWind,
}

impl StateReader {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::open_with(path, false)
    }

    pub(crate) fn open_with(path: &Path, needs_seal: bool) -> Result<Self, Error> {
        let file = container::open(path, needs_seal)?;
        let config = read_config(path, &file)?;
        check_grid(path, &file, &config)?;
        let shape = config.grid.shape();
        for &quantity in &GAS[..=layout::stored_axes(shape)] {
            Field::find(path, &file, quantity, shape)?;
        }
        let along = |quantity, length| read_line(path, &file, quantity, [length, 1, 1]);
        let smooth =
            SmoothWind { rho: along(SMOOTH[0], shape[0])?, v: along(SMOOTH[1], shape[0])? };
        let time_s =
            file.variable(TIME.name).map(|_| along(TIME, 1)).transpose()?.map(|time| time[0]);
        Ok(Self { path: path.into(), file, config, time_s, smooth })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The model time; 0 if the file has none.
    pub fn time_s(&self) -> f64 {
        self.time_s.unwrap_or(0.0)
    }

    pub(crate) fn stored_time_s(&self) -> Option<f64> {
        self.time_s
    }

    pub fn smooth(&self) -> &SmoothWind {
        &self.smooth
    }

    /// A global attribute that holds text.
    pub fn attribute(&self, name: &str) -> Option<String> {
        text_attribute(self.file.attribute(name))
    }

    pub fn provenance(&self) -> Provenance {
        let text = |name| self.attribute(name).unwrap_or_default();
        Provenance::new(text("source"), text("history"))
    }

    pub fn read_all(&self) -> Result<Wind, Error> {
        self.read_rows(0..self.config.grid.n_r)
    }

    /// The gas in a range of radial rows, in standard layout.
    pub fn read_rows(&self, rows: Range<usize>) -> Result<Wind, Error> {
        let read = |index: usize| self.read(GAS[index], rows.clone());
        Ok(Wind { rho: read(0)?, v_r: read(1)?, v_y: read(2)?, v_z: read(3)? })
    }

    /// The line force in a range of radial rows, if the file holds it.
    pub fn read_force(&self, rows: Range<usize>) -> Result<Option<Force>, Error> {
        if self.file.variable(FORCES[0].name).is_none() {
            return Ok(None);
        }
        let read = |index: usize| Ok(self.read(FORCES[index], rows.clone())?.mapv(|x| x as f32));
        Ok(Some(Force { gamma_r: read(0)?, gamma_y: read(1)?, gamma_z: read(2)? }))
    }

    /// A hash of the gas and the smooth wind that does not depend on how they are stored.
    /// Checkpoints hold it, so its definition belongs to the format.
    pub fn fingerprint(&self) -> Result<u64, Error> {
        let mut hasher = XxHash64::with_seed(0);
        let mut add = |value: &f64| hasher.write(&value.to_le_bytes());
        self.smooth.rho.iter().chain(&self.smooth.v).for_each(&mut add);
        let grid = &self.config.grid;
        for &quantity in &GAS[..=layout::stored_axes(grid.shape())] {
            for rows in layout::row_blocks(grid, 0..grid.n_r) {
                self.read(quantity, rows)?.iter().for_each(&mut add);
            }
        }
        Ok(hasher.finish())
    }

    fn read(&self, quantity: Quantity, rows: Range<usize>) -> Result<Array3<f64>, Error> {
        let shape @ [n_r, n_y, n_z] = self.config.grid.shape();
        if rows.end > n_r {
            return Err(Error::other(&self.path, format!("it has {n_r} rows, not {}", rows.end)));
        }
        if rows.is_empty() || (n_z == 1 && quantity.name.ends_with("_z")) {
            return Ok(Array3::zeros([rows.len(), n_y, n_z]));
        }
        Field::find(&self.path, &self.file, quantity, shape)?.read(rows)
    }
}

pub(crate) fn check_format(path: &Path, format: f64) -> Result<(), Error> {
    if format > FORMAT.into() {
        let fault =
            format!("its ldi_format {format} is newer than this version's {FORMAT}; update ldi");
        Err(Error::input(path, fault))
    } else if format >= 1.0 && format.fract() == 0.0 {
        Ok(())
    } else {
        Err(Error::input(path, format!("its ldi_format {format} is no version of the format")))
    }
}

fn read_config(path: &Path, file: &netcdf::File) -> Result<Config, Error> {
    let missing = |name: &str, kind: &str| {
        let cure = "start from a file of ldi-init, and keep its `attrs` in xarray";
        Error::input(
            path,
            format!("the global attribute `{name}` is missing or is not {kind}; {cure}"),
        )
    };
    let format = number_attribute(file.attribute("ldi_format"));
    check_format(path, *format.first().ok_or_else(|| missing("ldi_format", "a number"))?)?;
    let text = text_attribute(file.attribute("config")).ok_or_else(|| missing("config", "text"))?;
    Config::load("config", text.as_bytes(), &[]).map_err(|faults| {
        Error::input(path, format!("its `config` attribute is not valid:\n{faults}"))
    })
}

fn check_grid(path: &Path, file: &netcdf::File, config: &Config) -> Result<(), Error> {
    let contradiction =
        |fault: String| Error::input(path, format!("its grid contradicts its config: {fault}"));
    for (axis, (quantity, length)) in AXES.into_iter().zip(config.grid.shape()).enumerate() {
        let name = quantity.name;
        let Some(found) = file.dimension_len(name) else { continue };
        if found != length {
            return Err(contradiction(format!(
                "`{name}` has {found} cells, but grid.n_{name} = {length}"
            )));
        }
        // One lateral cell may lie anywhere.
        if file.variable(name).is_none() || length == 1 {
            continue;
        }
        let mut shape = [1; 3];
        shape[axis] = length;
        let stored = read_line(path, file, quantity, shape)?;
        for (index, (found, due)) in
            stored.iter().zip(layout::coordinates(config, axis)).enumerate()
        {
            // Leave room for coordinates that were rounded to f32.
            if (found - due).abs() > 1e-3 * config.spacing() + 1.2e-7 * due {
                return Err(contradiction(format!(
                    "{name}[{index}] is {found:.7e} cm, but grid.spacing_rstar and star.radius_rsun put it at {due:.7e} cm"
                )));
            }
        }
    }
    Ok(())
}

fn read_line(
    path: &Path,
    file: &netcdf::File,
    quantity: Quantity,
    shape: [usize; 3],
) -> Result<Array1<f64>, Error> {
    Ok(Field::find(path, file, quantity, shape)?.read(0..shape[0])?.into_iter().collect())
}
