//! Reads and checks a state file.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use ldi_model::{Config, Force, Heat, SmoothWind, Wind};
use ndarray::Array3;

use super::attributes::{number_attribute, text_attribute};
use super::container::Container;
use super::field::Field;
use super::grid_check::check_grid;
use super::layout::{self, FORCES, GAS, HEAT, Quantity, SMOOTH, TIME};
use crate::{Error, Provenance, check_format};

/// An open `init.nc`, snapshot or checkpoint. Opening checks all but the values on the grid,
/// which are checked as they are read. Values are in cgs, whatever units the file has.
#[derive(Debug)]
pub struct StateReader {
    pub(super) container: Arc<Container>,
    /// Which of the file's times this reads.
    pub(super) frame: usize,
    config: Config,
    time_s: Option<f64>,
    smooth: SmoothWind,
}

impl StateReader {
    /// Opens a file of one time, which may be gzipped. [`RunSnapshots`](crate::RunSnapshots)
    /// reads files of many.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let container = Container::open(path)?;
        match frames(&container) {
            1 => Self::first_in(container),
            count => Err(Error::input(
                path,
                format!("it holds {count} times; pick one, as with `isel(time=-1)`"),
            )),
        }
    }

    /// Opens the first time of a file that may hold many.
    pub(crate) fn open_first(path: &Path) -> Result<Self, Error> {
        Self::first_in(Container::open(path)?)
    }

    fn first_in(container: Container) -> Result<Self, Error> {
        let config = read_config(&container)?;
        check_grid(&container, &config)?;
        let shape = config.grid.shape();
        for &quantity in &GAS[..=layout::stored_axes(shape)] {
            Field::find(&container, 0, quantity, shape)?;
        }
        Self::new(Arc::new(container), 0, config)
    }

    /// Another time of the same open file.
    pub(crate) fn at(&self, frame: usize) -> Result<Self, Error> {
        Self::new(self.container.clone(), frame, self.config.clone())
    }

    fn new(container: Arc<Container>, frame: usize, config: Config) -> Result<Self, Error> {
        if frame >= frames(&container) {
            let fault = "it holds too few times; copy it or make it again";
            return Err(Error::input(&container.path, fault));
        }
        let line =
            |quantity, rows| Field::find(&container, frame, quantity, [rows, 1, 1])?.read_whole();
        let rows = config.grid.shape()[0];
        let smooth =
            SmoothWind { rho: line(SMOOTH[0], rows)?.into(), v: line(SMOOTH[1], rows)?.into() };
        let time = container.file.variable(TIME.name).map(|_| line(TIME, 1)).transpose()?;
        Ok(Self { container, frame, config, time_s: time.map(|time| time[0]), smooth })
    }

    /// How many times the file holds.
    pub(crate) fn frames(&self) -> usize {
        frames(&self.container)
    }

    /// The name by which the file was opened.
    pub fn path(&self) -> &Path {
        &self.container.path
    }

    /// The resolved configuration. A key that the file lacks has its default.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The model time, in s; 0 if the file has none.
    pub fn time_s(&self) -> f64 {
        self.time_s.unwrap_or(0.0)
    }

    pub(crate) fn stored_time_s(&self) -> Option<f64> {
        self.time_s
    }

    /// The smooth CAK wind that is stored beside the gas.
    pub fn smooth(&self) -> &SmoothWind {
        &self.smooth
    }

    /// A global attribute that holds text.
    pub fn attribute(&self, name: &str) -> Option<String> {
        text_attribute(self.container.file.attribute(name))
    }

    /// The keys whose values trial runs found. Only an `init.nc` since release 0.3.0 records them.
    #[doc(hidden)]
    pub fn found_keys(&self) -> Option<Vec<&'static str>> {
        let list = self.attribute("found_keys")?;
        let names = Config::KEYS.iter().map(|key| key.name);
        Some(names.filter(|name| list.split('"').any(|quoted| quoted == *name)).collect())
    }

    /// What made the file. A missing attribute is empty.
    pub fn provenance(&self) -> Provenance {
        let text = |name| self.attribute(name).unwrap_or_default();
        Provenance::new(text("source"), text("history"))
    }

    /// The gas on the whole grid.
    pub fn read_all(&self) -> Result<Wind, Error> {
        self.read_rows(0..self.config.grid.shape()[0])
    }

    /// The gas in a range of radial rows, in standard layout.
    pub fn read_rows(&self, rows: Range<usize>) -> Result<Wind, Error> {
        let read = |index: usize| self.read(GAS[index], rows.clone());
        Ok(Wind { rho: read(0)?, v_r: read(1)?, v_y: read(2)?, v_z: read(3)? })
    }

    /// The temperatures in a range of radial rows, if the model has `gas.energy` and the file holds
    /// them. Without `temperature_hot`, no cell is mixed.
    pub fn read_heat(&self, rows: Range<usize>) -> Result<Option<Heat>, Error> {
        let Some([mean, hot]) = self.heat_fields() else { return Ok(None) };
        Ok(Some(Heat::new(self.read(mean, rows.clone())?, self.read(hot, rows)?)))
    }

    pub(super) fn heat_fields(&self) -> Option<[Quantity; 2]> {
        let has = |quantity: Quantity| self.container.file.variable(quantity.name).is_some();
        (self.config.gas.energy && has(HEAT[0]))
            .then(|| [HEAT[0], if has(HEAT[1]) { HEAT[1] } else { HEAT[0] }])
    }

    /// The line force in a range of radial rows, if the file holds it.
    pub fn read_force(&self, rows: Range<usize>) -> Result<Option<Force>, Error> {
        if self.container.file.variable(FORCES[0].name).is_none() {
            return Ok(None);
        }
        let read = |index: usize| Ok(self.read(FORCES[index], rows.clone())?.mapv(|x| x as f32));
        Ok(Some(Force { gamma_r: read(0)?, gamma_y: read(1)?, gamma_z: read(2)? }))
    }

    pub(super) fn read(
        &self,
        quantity: Quantity,
        rows: Range<usize>,
    ) -> Result<Array3<f64>, Error> {
        let shape @ [n_r, n_y, n_z] = self.config.grid.shape();
        if rows.end > n_r {
            return Err(Error::other(self.path(), format!("it has {n_r} rows, not {}", rows.end)));
        }
        if rows.is_empty() || (n_z == 1 && quantity.name.ends_with("_z")) {
            return Ok(Array3::zeros([rows.len(), n_y, n_z]));
        }
        Field::find(&self.container, self.frame, quantity, shape)?.read(rows)
    }
}

fn frames(container: &Container) -> usize {
    container.file.dimension_len(TIME.name).unwrap_or(1)
}

fn read_config(Container { path, file, .. }: &Container) -> Result<Config, Error> {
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
