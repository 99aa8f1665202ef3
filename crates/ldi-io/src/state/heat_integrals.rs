//! The running integrals of hot gas, on `time`, (time, r) and (time, shell, log_t).

use ldi_model::{Config, HeatIntegrals, HeatSum, Spread};
use netcdf::{Extent, FileMut};

use super::attributes::describe;
use super::container::Container;
use super::field::Field;
use super::layout::{AXES, Quantity, TIME, quantity};
use super::line::add_line;
use crate::Error;

/// The radial shells of a snapshot. A checkpoint has one for each row, which would make a 1D snapshot ten times as large.
pub(super) const SNAPSHOT_SHELLS: usize = 64;

const SHELL: Quantity = quantity("shell", "cm", "outer radius of a shell of rows");
const BIN: Quantity =
    quantity("log_t", "1", "logarithm of the temperature in K, at a bin's centre");

/// The axes besides the time, with their lengths.
fn axes(sum: HeatSum, sums: &HeatIntegrals) -> (Vec<Quantity>, [usize; 3]) {
    match sum.spread() {
        Spread::Whole => (Vec::new(), [1; 3]),
        Spread::Rows => (vec![AXES[0]], [sums.rows(), 1, 1]),
        Spread::Bins => (vec![SHELL, BIN], [sums.shells(), HeatIntegrals::BINS, 1]),
    }
}

pub(super) fn write(
    file: &mut FileMut,
    sums: &HeatIntegrals,
    config: &Config,
) -> netcdf::Result<()> {
    let geometry = config.grid.geometry();
    let outer = |shell| geometry.faces()[sums.rows_of(shell).end] * config.star.radius();
    let centres = (0..HeatIntegrals::BINS).map(HeatIntegrals::log_temperature).collect();
    let shells: Vec<_> = (0..sums.shells()).map(outer).collect();
    for (axis, values) in [(SHELL, shells), (BIN, centres)] {
        file.add_dimension(axis.name, values.len())?;
        add_line(file, axis, axis, &values)?;
    }
    for &sum in HeatSum::ALL {
        let ([name, units, long_name], (axes, shape)) = (sum.words(), axes(sum, sums));
        let names: Vec<_> = [&TIME].into_iter().chain(&axes).map(|axis| axis.name).collect();
        let lengths = &[1, shape[0], shape[1]][..names.len()];
        let mut variable = file.add_variable::<f64>(name, &names)?;
        variable.set_chunking(lengths)?;
        if !axes.is_empty() {
            variable.set_compression(1, true)?;
        }
        describe(&mut variable, units, long_name)?;
        let extents: Vec<_> = lengths.iter().map(|&length| Extent::from(0..length)).collect();
        variable.put_values(sums.of(sum), extents)?;
    }
    Ok(())
}

/// Reads the hot gas's integrals. `None` if the file has none.
pub(super) fn read(
    container: &Container,
    frame: usize,
    rows: usize,
) -> Result<Option<HeatIntegrals>, Error> {
    let shells = container.file.dimension_len(SHELL.name);
    let Some(shells) = shells.filter(|shells| (1..=rows).contains(shells)) else { return Ok(None) };
    let mut sums = HeatIntegrals::zeros(rows, shells);
    for &sum in HeatSum::ALL {
        let ([name, units, long_name], (axes, shape)) = (sum.words(), axes(sum, &sums));
        let field =
            Field::find_on(container, frame, quantity(name, units, long_name), &axes, shape)?;
        sums.of_mut(sum).copy_from_slice(&field.read_whole()?);
    }
    Ok(Some(sums))
}
