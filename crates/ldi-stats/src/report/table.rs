//! Columns of numbers with their units.

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    pub name: &'static str,
    pub columns: Vec<Column>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    pub name: String,
    pub units: &'static str,
    pub description: String,
    /// Finite where present.
    pub values: Vec<Option<f64>>,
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
}

impl Table {
    /// Joins parts with the same columns, one below the other.
    pub(crate) fn stack(name: &'static str, mut parts: impl Iterator<Item = Vec<Column>>) -> Self {
        let mut columns = parts.next().unwrap_or_default();
        for part in parts {
            columns.iter_mut().zip(part).for_each(|(all, more)| all.values.extend(more.values));
        }
        Self { name, columns }
    }
}
