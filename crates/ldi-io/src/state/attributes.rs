//! NetCDF attributes, whatever type another program has given them.

use netcdf::{Attribute, AttributeValue, VariableMut};

pub(super) fn text_attribute(attribute: Option<Attribute>) -> Option<String> {
    match attribute?.value().ok()? {
        AttributeValue::Str(text) => Some(text),
        AttributeValue::Strs(lines) => Some(lines.join("\n")),
        _ => None,
    }
}

/// The numbers in an attribute; none if it is absent or text.
pub(super) fn number_attribute(attribute: Option<Attribute>) -> Vec<f64> {
    fn widen<T: Into<f64>>(values: Vec<T>) -> Vec<f64> {
        values.into_iter().map(Into::into).collect()
    }
    match attribute.and_then(|attribute| attribute.value().ok()) {
        Some(AttributeValue::Doubles(values)) => values,
        Some(AttributeValue::Floats(values)) => widen(values),
        Some(AttributeValue::Ints(values)) => widen(values),
        Some(AttributeValue::Uints(values)) => widen(values),
        Some(AttributeValue::Shorts(values)) => widen(values),
        Some(AttributeValue::Ushorts(values)) => widen(values),
        Some(AttributeValue::Schars(values)) => widen(values),
        Some(AttributeValue::Uchars(values)) => widen(values),
        Some(AttributeValue::Longlongs(values)) => values.into_iter().map(|n| n as f64).collect(),
        Some(value) => f64::try_from(value).into_iter().collect(),
        None => Vec::new(),
    }
}

pub(super) fn describe(
    variable: &mut VariableMut,
    units: &str,
    long_name: &str,
) -> netcdf::Result<()> {
    variable.put_attribute("units", units)?;
    variable.put_attribute("long_name", long_name)?;
    Ok(())
}
