//! Columns of numbers with their units.

/// One table of results. `ldi-analyze` stores it as `NAME.parquet`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StatisticsTable {
    /// The table's name, such as `profiles`.
    pub name: &'static str,
    /// Its columns, which are all equally long.
    pub columns: Vec<Column>,
}

/// One column of a [`StatisticsTable`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    /// The column's name, which ends in its unit if it has one.
    pub name: String,
    /// The unit, or `1` for a pure number.
    pub units: &'static str,
    /// What the column holds, in a few words.
    pub description: String,
    /// One value for each row: finite, or `None` where it does not exist.
    pub values: Vec<Option<f64>>,
    /// Whether the values are counts or flags, to be stored as integers.
    pub is_integer: bool,
}

impl Column {
    pub(crate) fn new(
        name: &str,
        units: &'static str,
        description: &str,
        values: impl IntoIterator<Item = impl Into<Option<f64>>>,
    ) -> Self {
        let values = values.into_iter().map(|value| value.into().filter(|value| value.is_finite()));
        Self {
            name: name.into(),
            units,
            description: description.into(),
            values: values.collect(),
            is_integer: false,
        }
    }

    /// The column of this one's standard errors.
    pub(crate) fn errors(&self, errors: impl IntoIterator<Item = Option<f64>>) -> Self {
        let description = format!("standard error: {}", self.description);
        Self::new(&format!("{}_error", self.name), self.units, &description, errors)
    }

    pub(crate) fn of_integers(self) -> Self {
        Self { is_integer: true, ..self }
    }
}

impl StatisticsTable {
    /// Joins parts with the same columns, one below the other.
    pub(crate) fn stack(name: &'static str, mut parts: impl Iterator<Item = Vec<Column>>) -> Self {
        let mut columns = parts.next().unwrap_or_default();
        for part in parts {
            columns.iter_mut().zip(part).for_each(|(all, more)| all.values.extend(more.values));
        }
        Self { name, columns }
    }
}
