//! One variable of a state file, however xarray or nccopy have stored it.

use std::ops::Range;
use std::path::Path;

use ndarray::{Array3, ShapeBuilder};
use netcdf::types::{FloatType, IntType, NcVariableType};
use netcdf::{Extent, Variable};

use super::container::{number_attribute, text_attribute};
use super::layout::{AXES, DENSITY_UNITS, Quantity, SPEED_UNITS, TIME};
use crate::Error;

pub(super) struct Field<'a> {
    path: &'a Path,
    variable: Variable<'a>,
    quantity: Quantity,
    shape: [usize; 3],
    /// For each of the variable's dimensions, its place in (r, y, z); none for one of length 1.
    axes: Vec<Option<usize>>,
}

impl<'a> Field<'a> {
    /// Finds a variable that should have `shape` on (r, y, z), and checks its axes and units.
    pub(super) fn find(
        path: &'a Path,
        file: &'a netcdf::File,
        quantity: Quantity,
        shape: [usize; 3],
    ) -> Result<Self, Error> {
        crate::prepare_hdf5();
        let Quantity { name, units, long_name } = quantity;
        let fault = |fault: String| Error::input(path, fault);
        let variable = file
            .variable(name)
            .ok_or_else(|| fault(format!("the variable `{name}` ({long_name}) is missing")))?;
        if !matches!(variable.vartype(), NcVariableType::Float(_) | NcVariableType::Int(_)) {
            return Err(fault(format!("`{name}` does not hold numbers")));
        }
        // Arithmetic in xarray drops attributes, so absent units are no fault.
        if let Some(found) = text_attribute(variable.attribute("units"))
            && !same_units(&found, units)
        {
            return Err(fault(format!(
                "`{name}` has the units \"{found}\"; convert it to \"{units}\""
            )));
        }
        let mut axes = Vec::new();
        for dimension in variable.dimensions() {
            let (label, length) = (dimension.name(), dimension.len());
            match AXES.iter().position(|axis| axis.name == label) {
                Some(axis) if length == shape[axis] && !axes.contains(&Some(axis)) => {
                    axes.push(Some(axis))
                }
                _ if length == 1 => axes.push(None),
                _ if label == TIME.name => {
                    return Err(fault(format!(
                        "it holds {length} times; pick one, as with `isel(time=-1)`"
                    )));
                }
                _ => {
                    return Err(fault(format!(
                        "`{name}` must not have the dimension `{label}` of length {length}"
                    )));
                }
            }
        }
        if let Some(axis) = (0..3).find(|&axis| shape[axis] > 1 && !axes.contains(&Some(axis))) {
            let (label, length) = (AXES[axis].name, shape[axis]);
            return Err(fault(format!(
                "`{name}` lacks the dimension `{label}`, but the config has grid.n_{label} = {length}"
            )));
        }
        Ok(Self { path, variable, quantity, shape, axes })
    }

    /// The values in `rows`, unpacked, on (r, y, z). All are finite, and densities are positive.
    pub(super) fn read(&self, rows: Range<usize>) -> Result<Array3<f64>, Error> {
        let name = self.quantity.name;
        let mut values = self.read_raw(rows.clone())?;
        let number = |key| number_attribute(self.variable.attribute(key));
        let mut fills = number("_FillValue");
        if fills.is_empty() {
            fills.extend(default_fill(&self.variable.vartype()));
        }
        fills.extend(number("missing_value"));
        let refuse = |values: &Array3<f64>,
                      is_bad: &dyn Fn(f64) -> bool,
                      fault: &str,
                      cure: &str| {
            match values.indexed_iter().find(|(_, value)| is_bad(**value)) {
                None => Ok(()),
                Some(((i, j, k), value)) => {
                    let i = i + rows.start;
                    let text = format!(
                        "`{name}` {fault} ({value:e}) at (r, y, z) index ({i}, {j}, {k}); {cure}"
                    );
                    Err(Error::input(self.path, text))
                }
            }
        };
        if fills.iter().any(|fill| values.iter().any(|value| value == fill)) {
            refuse(
                &values,
                &|value| fills.contains(&value),
                "has a fill value",
                "every cell needs data",
            )?;
        }
        if text_attribute(self.variable.attribute("_Unsigned")).is_some_and(|flag| flag == "true") {
            let span = 256f64.powi(self.variable.vartype().size() as i32);
            values.mapv_inplace(|value| if value < 0.0 { value + span } else { value });
        }
        if let Some(&scale) = number("scale_factor").first() {
            values *= scale;
        }
        if let Some(&offset) = number("add_offset").first() {
            values += offset;
        }
        if !values.iter().all(|value| value.is_finite()) {
            refuse(
                &values,
                &|value| !value.is_finite(),
                "is not finite",
                "every cell needs a number",
            )?;
        }
        if self.quantity.units == DENSITY_UNITS && values.iter().any(|&value| value <= 0.0) {
            refuse(
                &values,
                &|value| value <= 0.0,
                "is not positive",
                "a density must be above zero",
            )?;
        }
        Ok(values)
    }

    fn read_raw(&self, rows: Range<usize>) -> Result<Array3<f64>, Error> {
        let ranges = [rows, 0..self.shape[1], 0..self.shape[2]];
        let range = |axis: &Option<usize>| axis.map_or(0..1, |axis| ranges[axis].clone());
        let extents: Vec<Extent> = self.axes.iter().map(|axis| range(axis).into()).collect();
        let damaged = |cause: &dyn std::fmt::Display| {
            let name = self.quantity.name;
            Error::damaged(
                self.path,
                format!(
                    "the data of `{name}` are damaged, or compressed in a way that this NetCDF library lacks ({cause})"
                ),
            )
        };
        let values =
            self.variable.get_values::<f64, _>(extents).map_err(|cause| damaged(&cause))?;
        let (mut strides, mut stride) = ([1; 3], 1);
        for &axis in self.axes.iter().rev().flatten() {
            strides[axis] = stride;
            stride *= ranges[axis].len();
        }
        let shape = ranges.map(|range| range.len());
        let stored = Array3::from_shape_vec(shape.strides(strides), values)
            .map_err(|cause| damaged(&cause))?;
        Ok(if stored.is_standard_layout() {
            stored
        } else {
            stored.as_standard_layout().into_owned()
        })
    }
}

/// What NetCDF returns for cells that were never written. Packed integers may use their whole range.
fn default_fill(kind: &NcVariableType) -> Option<f64> {
    match kind {
        NcVariableType::Float(FloatType::F32 | FloatType::F64) => Some(9.969_209_968_386_869e36),
        NcVariableType::Int(IntType::I64) => Some(-9_223_372_036_854_775_806.0),
        _ => None,
    }
}

/// Whether `found` is one of the usual spellings of `units`.
fn same_units(found: &str, units: &str) -> bool {
    let bare = |text: &str| text.replace([' ', '^', '*', '.', '{', '}'], "");
    let others: &[&str] = match units {
        DENSITY_UNITS => &["g/cm3", "g/cm³", "gcm⁻³"],
        SPEED_UNITS => &["cm/s", "cms⁻¹"],
        "s" => &["second", "seconds"],
        "1" => &[""],
        _ => &[],
    };
    bare(found) == bare(units) || others.contains(&bare(found).as_str())
}
