//! An observation, as a table and named numbers.

use crate::estimate::{Estimate, Missing, Value};

/// Above this share from beyond the box, a result says more about the β law than about the run.
const LARGEST_QUIET_OUTER_SHARE: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observable {
    Uv,
    Halpha,
    Xray,
    Column,
}

impl Observable {
    pub const ALL: [Self; 4] = [Self::Uv, Self::Halpha, Self::Xray, Self::Column];

    /// The name of its table, and of its object in the summary.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uv => "uv",
            Self::Halpha => "halpha",
            Self::Xray => "xray",
            Self::Column => "column",
        }
    }

    /// Its name for a reader.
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
    /// Its place in the observable's summary, such as `mdot_factor.smooth`.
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
    pub columns: Vec<Column>,
    pub quantities: Vec<Quantity>,
    /// Keys that other observables have, with the reason why this one has no value for them.
    pub unmeasured: Vec<(String, Missing)>,
    pub warnings: Vec<String>,
}

/// What is read from a table, once for each wind.
#[derive(Clone, Copy)]
pub(crate) struct Figure {
    pub key: &'static str,
    pub units: &'static str,
    pub description: &'static str,
}

impl Figure {
    /// A number that belongs to no wind in particular.
    pub fn of(self, value: Value) -> Quantity {
        let Self { key, units, description } = self;
        Quantity { key: key.into(), units, description, wind: None, value, error: None }
    }
}

impl Observation {
    pub(crate) fn new(observable: Observable) -> Self {
        Self {
            observable,
            columns: vec![],
            quantities: vec![],
            unmeasured: vec![],
            warnings: vec![],
        }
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

    /// A figure of one wind.
    pub(crate) fn add(
        &mut self,
        figure: Figure,
        wind: &'static str,
        value: Value,
        error: Option<(String, Value)>,
    ) {
        let key = format!("{}.{wind}", figure.key);
        self.quantities.push(Quantity { key, wind: Some(wind), error, ..figure.of(value) });
    }

    pub(crate) fn add_mdot_factors(&mut self, smooth: Estimate, micro: Estimate) {
        let figure =
            Figure { key: "mdot_factor", units: "1", description: "inferred over true Ṁ" };
        for (wind, Estimate { value, error }) in [("smooth", smooth), ("micro", micro)] {
            self.add(figure, wind, value, Some((format!("mdot_factor_error.{wind}"), error)));
        }
    }

    pub(crate) fn add_outer_share(&mut self, share: Value, edge_rstar: f64) {
        let description = "share from beyond the box";
        self.quantities.push(Figure { key: "outer_share", units: "1", description }.of(share));
        if let Some(share) = share.ok().filter(|&share| share > LARGEST_QUIET_OUTER_SHARE) {
            self.warnings.push(format!(
                "{}.outer_share is {share:.2}: that much comes from beyond {edge_rstar:.2} R*, so it is \
                 the β law's result and not the run's; run a longer box (grid.outer_rstar)",
                self.observable.name()
            ));
        }
    }
}
