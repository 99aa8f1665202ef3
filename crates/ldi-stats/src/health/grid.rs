//! The caution about the grid that smears the gas.

use ldi_model::Config;

use super::check::Check;
use super::check::CheckStatus::{Caution, Pass};

/// On the fixed grid the paper's star has f_cl = 1.8, 2.2 and 3.6 in 2D at refinement 1, 2 and 4,
/// where the converged value is 4.
pub(super) fn fixed(config: &Config) -> Check {
    let outcome = if config.grid.riding {
        (Pass, "the rows ride with the mean wind".into())
    } else if config.grid.dimensions() == 1 {
        (Pass, "a 1D wind has no lateral modes for the fixed grid to favour".into())
    } else {
        let how_low = match config.grid.refinement {
            ..4 => "only about half of its converged value",
            _ => "still up to a tenth too low",
        };
        (Caution, format!("the fixed grid smears the gas that crosses it, so f_cl is {how_low}"))
    };
    let cure = "start from the preset `wind-2d`, `wind-3d` or `paper-converged`, which set \
                grid.riding = true";
    Check::new("fixed_grid", outcome, cure)
}
