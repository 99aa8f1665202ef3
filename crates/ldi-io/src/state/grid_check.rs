//! Checks a file's dimensions and coordinates against its configuration.

use ldi_model::Config;

use super::container::Container;
use super::field::Field;
use super::layout::{self, AXES};
use crate::Error;

pub(super) fn check_grid(container: &Container, config: &Config) -> Result<(), Error> {
    let contradiction = |fault: String| {
        Error::input(&container.path, format!("its grid contradicts its config: {fault}"))
    };
    for (axis, (quantity, length)) in AXES.into_iter().zip(config.grid.shape()).enumerate() {
        let name = quantity.name;
        let Some(found) = container.file.dimension_len(name) else { continue };
        if found != length {
            let rule = match length == [config.grid.n_r, config.grid.n_y, config.grid.n_z][axis] {
                true => format!("grid.n_{name} = {length}"),
                false => format!("the keys of [grid] give {length}"),
            };
            return Err(contradiction(format!("`{name}` has {found} cells, but {rule}")));
        }
        // One lateral cell may lie anywhere.
        if container.file.variable(name).is_none() || length == 1 {
            continue;
        }
        let mut shape = [1; 3];
        shape[axis] = length;
        let stored = Field::find(container, 0, quantity, shape)?.read_whole()?;
        let cells = layout::coordinates(config, axis).into_iter().zip(layout::widths(config, axis));
        for (index, (found, (due, width))) in stored.iter().zip(cells).enumerate() {
            // Leave room for coordinates that were rounded to f32.
            if (found - due).abs() > 1e-3 * width + 1.2e-7 * due {
                return Err(contradiction(format!(
                    "{name}[{index}] is {found:.7e} cm, but grid.spacing_rstar, the other keys of \
                     [grid] and star.radius_rsun put it at {due:.7e} cm"
                )));
            }
        }
    }
    Ok(())
}
