//! A table in memory.

/// Named columns of equal length.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub(super) columns: Vec<Column>,
}

/// One column of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// Its name, which ends in its unit by convention, as in `mass_g`.
    pub name: String,
    /// Its `units`: "1" for a pure number, and empty for text.
    pub unit: String,
    /// Its `long_name`.
    pub description: String,
    /// One value for each row.
    pub values: Values,
}

/// The values of a column. `None` is a null.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Values {
    /// Finite numbers.
    Float(Vec<Option<f64>>),
    /// Counts and indices.
    Integer(Vec<Option<i64>>),
    /// Names and labels.
    Text(Vec<Option<String>>),
}

impl Table {
    /// A table without columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column of `f64` or `Option<f64>`. NaN and infinities become nulls.
    pub fn with_floats<T: Into<Option<f64>>>(
        self,
        name: &str,
        unit: &str,
        description: &str,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        let values = values.into_iter().map(|value| value.into().filter(|value| value.is_finite()));
        self.with(name, unit, description, Values::Float(values.collect()))
    }

    /// Adds a column of `i64` or `Option<i64>`.
    pub fn with_integers<T: Into<Option<i64>>>(
        self,
        name: &str,
        unit: &str,
        description: &str,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        let values = values.into_iter().map(Into::into).collect();
        self.with(name, unit, description, Values::Integer(values))
    }

    /// Adds a column of `String` or `Option<String>`.
    pub fn with_texts<T: Into<Option<String>>>(
        self,
        name: &str,
        description: &str,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        self.with(name, "", description, Values::Text(values.into_iter().map(Into::into).collect()))
    }

    fn with(mut self, name: &str, unit: &str, description: &str, values: Values) -> Self {
        let (name, unit, description) = (name.into(), unit.into(), description.into());
        self.columns.push(Column { name, unit, description, values });
        self
    }

    /// The columns, in the order in which they were added.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The column of this name, if there is one.
    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name == name)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| match &column.values {
            Values::Float(values) => values.len(),
            Values::Integer(values) => values.len(),
            Values::Text(values) => values.len(),
        })
    }

    /// The column of this name, if there is one and it holds floats.
    pub fn floats(&self, name: &str) -> Option<&[Option<f64>]> {
        let Values::Float(values) = &self.column(name)?.values else { return None };
        Some(values)
    }

    /// The column of this name, if there is one and it holds integers.
    pub fn integers(&self, name: &str) -> Option<&[Option<i64>]> {
        let Values::Integer(values) = &self.column(name)?.values else { return None };
        Some(values)
    }

    /// The column of this name, if there is one and it holds text.
    pub fn texts(&self, name: &str) -> Option<&[Option<String>]> {
        let Values::Text(values) = &self.column(name)?.values else { return None };
        Some(values)
    }
}
