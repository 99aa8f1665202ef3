//! The quantities that maps show, and their colours.

use std::ops::Range;

use anyhow::Result;
use ldi_model::Config;
use ldi_model::units::KMS;
use ndarray::ArrayView3;

use super::labels::SPEED;
use crate::draw::color::Colormap;
use crate::input::{Inputs, Run};
use crate::layout::colorbar::ColorScale;
use crate::options::{DensityReference, FigureOptions};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Density,
    RadialVelocity,
    LateralVelocity,
    Temperature,
}

/// A quantity as a map shows it.
pub struct Field {
    quantity: Quantity,
    pub scale: ColorScale,
    /// The density that each row is divided by, and that wind's name. Speeds have none.
    pub reference: Vec<f64>,
    pub reference_name: &'static str,
}

impl Field {
    pub fn new(quantity: Quantity, inputs: &Inputs, options: &FigureOptions) -> Result<Self> {
        let run = inputs.run()?;
        // An unstirred run that starts from the Sobolev wind is shown leaving it, as in the paper.
        let settled = run.config().init.settle_ks > 0.0 || run.config().boundary.stirring;
        let usual = if settled { DensityReference::Mean } else { DensityReference::Smooth };
        let (reference, reference_name) = match options.density_reference.unwrap_or(usual) {
            _ if quantity != Quantity::Density => (Vec::new(), ""),
            DensityReference::Mean => (inputs.means()?.smoothed_rho.clone(), "mean"),
            DensityReference::Smooth => (run.files.smooth().rho.to_vec(), "smooth"),
        };
        // Only a ratio has a neutral middle for a diverging map to mark.
        let (title, range, colormap) = match quantity {
            Quantity::Density => (
                &*format!("log_{{10}}($ρ$/$ρ$_{{{reference_name}}})"),
                options.density_range.unwrap_or((-1.0, 1.0)),
                Colormap::BlueRed,
            ),
            Quantity::RadialVelocity => {
                (SPEED, options.velocity_range.unwrap_or((0.0, top_speed(run))), Colormap::Viridis)
            }
            Quantity::LateralVelocity => (
                "$v$_{y} (km s^{−1})",
                options.lateral_range.unwrap_or(lateral_range(run)),
                Colormap::Viridis,
            ),
            Quantity::Temperature => ("log_{10}($T$/K)", (4.5, 7.5), Colormap::Inferno),
        };
        let scale = ColorScale::new(title, range, options.colormap.unwrap_or(colormap));
        Ok(Self { quantity, scale, reference, reference_name })
    }

    /// Visits its cgs values in some rows of a snapshot, in blocks as [`Run::read`] does.
    pub fn read(
        &self,
        run: &Run,
        snapshot: usize,
        rows: &Range<usize>,
        mut visit: impl FnMut(usize, ArrayView3<f64>),
    ) -> Result<()> {
        match self.quantity {
            Quantity::Density => run.read(snapshot, rows, |row, [rho, ..]| visit(row, rho)),
            Quantity::RadialVelocity => {
                run.read(snapshot, rows, |row, [_, v_r, _]| visit(row, v_r))
            }
            Quantity::LateralVelocity => run.read(snapshot, rows, |row, [.., v_y]| visit(row, v_y)),
            Quantity::Temperature => run.read_temperature(snapshot, rows, visit),
        }
    }

    /// The number on the colour bar for a cgs value in a row of the grid.
    pub fn shown(&self, value: f64, row: usize) -> f64 {
        match self.quantity {
            Quantity::Density => (value / self.reference[row]).log10(),
            Quantity::RadialVelocity | Quantity::LateralVelocity => value / KMS,
            Quantity::Temperature => value.log10(),
        }
    }
}

/// The paper's 2000 km/s, scaled by the escape speed, and raised for a smooth wind that nears it.
fn top_speed(run: &Run) -> f64 {
    let scaled = 2000.0 * run.config().star.escape_speed() / Config::default().star.escape_speed();
    let smooth = run.files.smooth().v.fold(0.0, |most: f64, v| most.max(*v)) / KMS;
    (scaled.max(1.15 * smooth) / 250.0).ceil() * 250.0
}

/// The speeds v_rot R*/r that conserve angular momentum, and twice the speed of sound or of the
/// stirring to either side.
fn lateral_range(run: &Run) -> (f64, f64) {
    let star = &run.config().star;
    let stirring_kms =
        run.config().stirred_layer_rstar().map_or(0.0, |_| run.config().stirring_speed() / KMS);
    let (surface, spread) = (star.rotation_kms, 2.0 * star.sound_speed_kms.max(stirring_kms));
    let outer = surface / run.geometry.radii()[run.shape()[0] - 1];
    let (low, high) = (surface.min(outer) - spread, surface.max(outer) + spread);
    ((low / 10.0).floor() * 10.0, (high / 10.0).ceil() * 10.0)
}
