//! The quantities that maps show, and their colours.

use ldi_model::units::KMS;
use ldi_model::{Config, Wind};
use ndarray::Array3;

use crate::args::Style;
use crate::draw::color::Colormap;
use crate::input::Run;
use crate::layout::colorbar::ColorScale;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Density,
    RadialVelocity,
    LateralVelocity,
}

impl Quantity {
    pub fn field(self, wind: &Wind) -> &Array3<f64> {
        match self {
            Self::Density => &wind.rho,
            Self::RadialVelocity => &wind.v_r,
            Self::LateralVelocity => &wind.v_y,
        }
    }

    /// The number on the colour bar for a cgs value in a row of the grid.
    pub fn shown(self, value: f64, run: &Run, row: usize) -> f64 {
        match self {
            Self::Density => (value / run.smooth.rho[row]).log10(),
            _ => value / KMS,
        }
    }

    pub fn scale(self, run: &Run, style: &Style) -> ColorScale {
        let (title, range, colormap) = match self {
            Self::Density => (
                "log_{10}($ρ$/$ρ$_{smooth})",
                style.density_range.unwrap_or((-1.0, 1.0)),
                Colormap::BlueRed,
            ),
            Self::RadialVelocity => (
                "$v$_{r} (km s^{−1})",
                style.velocity_range.unwrap_or((0.0, top_speed(run))),
                Colormap::BlueRed,
            ),
            Self::LateralVelocity => (
                "$v$_{y} (km s^{−1})",
                style.lateral_range.unwrap_or(lateral_range(&run.config)),
                Colormap::Viridis,
            ),
        };
        ColorScale::new(title, range, style.colormap.unwrap_or(colormap))
    }
}

/// The paper's 2000 km/s, scaled by the escape speed, and raised for a smooth wind that nears it.
pub fn top_speed(run: &Run) -> f64 {
    let scaled = 2000.0 * run.config.star.escape_speed() / Config::default().star.escape_speed();
    let smooth = run.smooth.v.fold(0.0, |most: f64, v| most.max(*v)) / KMS;
    (scaled.max(1.15 * smooth) / 250.0).ceil() * 250.0
}

/// The speeds v_rot R*/r that conserve angular momentum, and two sound speeds to either side.
fn lateral_range(config: &Config) -> (f64, f64) {
    let (surface, spread) = (config.star.rotation_kms, 2.0 * config.star.sound_speed_kms);
    let outer = surface / config.grid.r_rstar(config.grid.n_r - 1);
    let (low, high) = (surface.min(outer) - spread, surface.max(outer) + spread);
    ((low / 10.0).floor() * 10.0, (high / 10.0).ceil() * 10.0)
}
