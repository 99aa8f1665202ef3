//! An observation, as a table and named numbers.

use ldi_model::config::Choice;

use crate::estimate::{Estimate, Missing, Value};
use crate::settings::NamedLine;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observable {
    Uv,
    Halpha,
    Xray,
    Column,
}

impl Observable {
    pub const ALL: [Self; 4] = [Self::Uv, Self::Halpha, Self::Xray, Self::Column];

    /// The name of the observable's table, and of its object in the summary.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uv => "uv",
            Self::Halpha => "halpha",
            Self::Xray => "xray",
            Self::Column => "column",
        }
    }

    /// The observable's name as it is shown to the user.
    pub fn title(self) -> &'static str {
        match self {
            Self::Uv => "UV",
            Self::Halpha => "Hα",
            Self::Xray => "X-ray",
            Self::Column => "Neutron star",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: String,
    pub units: &'static str,
    pub description: String,
    pub values: Vec<Option<f64>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    /// The quantity's key in the observable's summary, such as `mdot_factor.smooth`.
    pub key: String,
    pub units: &'static str,
    pub description: &'static str,
    /// The wind that it belongs to, if any.
    pub wind: Option<&'static str>,
    pub value: Value,
    /// The error, with a key of its own.
    pub error: Option<(String, Value)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Observation {
    pub observable: Observable,
    /// The name of its table and of its object in the summary, such as `uv` or `halpha_series`.
    pub name: String,
    /// Its name for a reader.
    pub title: String,
    pub columns: Vec<Column>,
    pub quantities: Vec<Quantity>,
    /// Entries of the summary that are words, with their keys.
    pub texts: Vec<(&'static str, &'static str)>,
    /// Keys that other observables have, with the reason why this one has no value for them.
    pub unmeasured: Vec<(String, Missing)>,
    pub warnings: Vec<String>,
    /// For a spectral line, the broadened flux of each wind, beginning with the structured one.
    pub(crate) fluxes: Vec<(&'static str, Vec<f64>)>,
}

/// The key, units and description of a number in the summary.
#[derive(Clone, Copy)]
pub(crate) struct Measured {
    pub key: &'static str,
    pub units: &'static str,
    pub description: &'static str,
}

impl Measured {
    /// Makes a quantity that belongs to no wind in particular.
    pub fn of(self, value: Value) -> Quantity {
        let Self { key, units, description } = self;
        Quantity { key: key.into(), units, description, wind: None, value, error: None }
    }

    /// Like `of`, but adds an error, whose key ends in `_error`.
    pub fn with_error(self, value: Value, error: Value) -> Quantity {
        Quantity { error: Some((format!("{}_error", self.key), error)), ..self.of(value) }
    }
}

impl Observation {
    /// Every name that an observation can have.
    pub fn possible_names() -> impl Iterator<Item = String> {
        let main = Observable::ALL.map(|observable| observable.name().to_owned());
        let further = NamedLine::default().names().iter().map(|line| Self::further_uv_name(line));
        let names = main.into_iter().chain(further);
        names.flat_map(|name| [format!("{name}_comparison"), format!("{name}_series"), name])
    }

    /// The first UV line of a call is `uv`, and a further one is `uv_civ`, say.
    pub(crate) fn further_uv_name(line: &str) -> String {
        format!("uv_{}", line.replace(' ', "").to_lowercase())
    }

    pub(crate) fn new(observable: Observable) -> Self {
        Self {
            observable,
            name: observable.name().into(),
            title: observable.title().into(),
            columns: vec![],
            quantities: vec![],
            texts: vec![],
            unmeasured: vec![],
            warnings: vec![],
            fluxes: vec![],
        }
    }

    /// An empty observation that is derived from this one, and is named after it.
    pub(crate) fn companion(&self, suffix: &str, words: &str) -> Self {
        let (name, title) = (format!("{}_{suffix}", self.name), format!("{} {words}", self.title));
        Self { name, title, ..Self::new(self.observable) }
    }

    pub(crate) fn add_column(
        &mut self,
        name: &str,
        units: &'static str,
        description: &str,
        values: impl IntoIterator<Item = impl Into<Option<f64>>>,
    ) {
        let values = values.into_iter().map(Into::into).collect();
        self.columns.push(Column {
            name: name.into(),
            units,
            description: description.into(),
            values,
        });
    }

    /// Adds a quantity that was measured in the named `wind`.
    pub(crate) fn add(
        &mut self,
        measured: Measured,
        wind: &'static str,
        value: Value,
        error: Option<(String, Value)>,
    ) {
        let key = format!("{}.{wind}", measured.key);
        self.quantities.push(Quantity { key, wind: Some(wind), error, ..measured.of(value) });
    }

    pub(crate) fn add_mdot_factors(&mut self, smooth: Estimate, micro: Estimate) {
        let measured =
            Measured { key: "mdot_factor", units: "1", description: "inferred over true Ṁ" };
        for (wind, Estimate { value, error }) in [("smooth", smooth), ("micro", micro)] {
            self.add(measured, wind, value, Some((format!("mdot_factor_error.{wind}"), error)));
        }
    }
}
