//! One variable of a state file, however xarray, NCO or nccopy have stored it.

use std::ops::Range;

use ndarray::{Array3, ShapeBuilder};
use netcdf::types::NcVariableType;
use netcdf::{Extent, Variable};

use super::attributes::text_attribute;
use super::container::Container;
use super::layout::{AXES, Quantity, TIME};
use super::packing::Packing;
use super::{filters, units};
use crate::Error;

pub(super) struct Field<'a> {
    container: &'a Container,
    variable: Variable<'a>,
    quantity: Quantity,
    shape: [usize; 3],
    /// What each of the variable's dimensions is.
    axes: Vec<Axis>,
    /// The factor that converts the stored units to cgs.
    conversion: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Axis {
    /// A spatial dimension, with its index in (r, y, z).
    Space(usize),
    /// A dimension that is read at one index: the chosen time, or 0 if its length is 1.
    Fixed(usize),
}

impl<'a> Field<'a> {
    /// Finds a variable that should have `shape` on (r, y, z) at the file's time number `frame`,
    /// and checks its axes and units.
    pub(super) fn find(
        container: &'a Container,
        frame: usize,
        quantity: Quantity,
        shape: [usize; 3],
    ) -> Result<Self, Error> {
        Self::find_on(container, frame, quantity, &AXES, shape)
    }

    /// Like `find`, with other axes in the place of (r, y, z).
    pub(super) fn find_on(
        container: &'a Container,
        frame: usize,
        quantity: Quantity,
        names: &[Quantity],
        shape: [usize; 3],
    ) -> Result<Self, Error> {
        crate::hdf5::prepare_hdf5();
        let Quantity { name, units, long_name } = quantity;
        let fault = |fault: String| Error::input(&container.path, fault);
        let variable = (container.file.variable(name))
            .ok_or_else(|| fault(format!("the variable `{name}` ({long_name}) is missing")))?;
        if !matches!(variable.vartype(), NcVariableType::Float(_) | NcVariableType::Int(_)) {
            return Err(fault(format!("`{name}` does not hold numbers")));
        }
        // Arithmetic in xarray drops attributes, so absent units are no fault.
        let found = text_attribute(variable.attribute("units")).unwrap_or(units.into());
        let conversion = units::conversion(&found, units).ok_or_else(|| {
            fault(format!("`{name}` has the units \"{found}\"; convert it to \"{units}\""))
        })?;
        let mut axes = Vec::new();
        for dimension in variable.dimensions() {
            let (label, length) = (dimension.name(), dimension.len());
            axes.push(match names.iter().position(|axis| axis.name == label) {
                Some(axis) if length == shape[axis] && !axes.contains(&Axis::Space(axis)) => {
                    Axis::Space(axis)
                }
                _ if label == TIME.name => Axis::Fixed(frame),
                _ if length == 1 => Axis::Fixed(0),
                _ => {
                    return Err(fault(format!(
                        "`{name}` must not have the dimension `{label}` of length {length}"
                    )));
                }
            });
        }
        if let Some(axis) = (0..3).find(|&i| shape[i] > 1 && !axes.contains(&Axis::Space(i))) {
            let (label, length) = (names[axis].name, shape[axis]);
            return Err(fault(format!(
                "`{name}` lacks the dimension `{label}`, but the config has grid.n_{label} = {length}"
            )));
        }
        Ok(Self { container, variable, quantity, shape, axes, conversion })
    }

    /// The values in `rows`, unpacked and in cgs, on (r, y, z). All are finite, and densities and
    /// temperatures are positive.
    pub(super) fn read(&self, rows: Range<usize>) -> Result<Array3<f64>, Error> {
        let (mut values, packing) = (self.read_raw(rows.clone())?, Packing::of(&self.variable));
        let masked = ["has a fill value or is masked", "every cell needs data"];
        self.refuse(&values, rows.start, |value| packing.is_missing(value), masked)?;
        values.mapv_inplace(|value| packing.unpack(value) * self.conversion);
        let not_finite = ["is not finite", "every cell needs a number"];
        self.refuse(&values, rows.start, |value| !value.is_finite(), not_finite)?;
        if self.quantity.must_be_positive() {
            let not_positive = ["is not positive", "a density or a temperature must be above zero"];
            self.refuse(&values, rows.start, |value| value <= 0.0, not_positive)?;
        }
        Ok(values)
    }

    /// All values, in the order of (r, y, z).
    pub(super) fn read_whole(&self) -> Result<Vec<f64>, Error> {
        Ok(self.read(0..self.shape[0])?.into_iter().collect())
    }

    fn refuse(
        &self,
        values: &Array3<f64>,
        first_row: usize,
        is_bad: impl Fn(f64) -> bool,
        [fault, cure]: [&str; 2],
    ) -> Result<(), Error> {
        let cells = values.as_slice().unwrap_or_default();
        let Some(cell) = cells.iter().position(|&value| is_bad(value)) else { return Ok(()) };
        let ([_, n_y, n_z], name, value) = (self.shape, self.quantity.name, cells[cell]);
        let (i, j, k) = (first_row + cell / (n_y * n_z), cell / n_z % n_y, cell % n_z);
        let text =
            format!("`{name}` {fault} ({value:e}) at (r, y, z) index ({i}, {j}, {k}); {cure}");
        Err(Error::input(&self.container.path, text))
    }

    /// Reads the stored values of `rows` without converting them, in standard (row-major) layout.
    fn read_raw(&self, rows: Range<usize>) -> Result<Array3<f64>, Error> {
        let ranges = [rows, 0..self.shape[1], 0..self.shape[2]];
        let extent = |axis: &Axis| match *axis {
            Axis::Space(axis) => Extent::from(ranges[axis].clone()),
            Axis::Fixed(index) => Extent::from(index..index + 1),
        };
        let extents: Vec<_> = self.axes.iter().map(extent).collect();
        let values = self.variable.get_values::<f64, _>(extents);
        let values = values
            .map_err(|cause| filters::unreadable(self.container, self.quantity.name, cause))?;
        let (mut strides, mut stride) = ([1; 3], 1);
        for &axis in self.axes.iter().rev() {
            if let Axis::Space(axis) = axis {
                strides[axis] = stride;
                stride *= ranges[axis].len();
            }
        }
        let stored =
            Array3::from_shape_vec(ranges.map(|range| range.len()).strides(strides), values)
                .map_err(|cause| Error::damaged(&self.container.path, cause))?;
        Ok(if stored.is_standard_layout() {
            stored
        } else {
            stored.as_standard_layout().into_owned()
        })
    }
}
