//! Writes a variable of one dimension.

use netcdf::FileMut;

use super::attributes::describe;
use super::layout::{Quantity, TIME};

pub(super) fn add_line(
    file: &mut FileMut,
    quantity: Quantity,
    axis: Quantity,
    values: &[f64],
) -> netcdf::Result<()> {
    let mut variable = file.add_variable::<f64>(quantity.name, &[axis.name])?;
    describe(&mut variable, quantity.units, quantity.long_name)?;
    if axis.name == TIME.name {
        variable.set_chunking(&[1])?;
        return variable.put_values(values, 0..1);
    }
    variable.put_values(values, ..)
}
