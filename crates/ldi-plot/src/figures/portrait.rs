//! The picture that opens the report.

use anyhow::Result;

use super::field::Field;
use super::field::Quantity::Density;
use super::frames::{self, ALL_RADII, Lateral};
use super::labels::remarks;
use super::{cut, times};
use crate::draw::page::Page;
use crate::draw::text::Text;
use crate::input::Inputs;
use crate::layout::maps::{self, Maps};
use crate::layout::panel::Panel;
use crate::options::FigureOptions;

/// The box is repeated until the picture is about this high, in points.
const HEIGHT: f64 = 85.0;
/// About what the axes and the colour bar take of the width.
const MARGINS: f64 = 85.0;

/// Draws one snapshot's density, with the wind blowing to the right. A 1D run gets curves instead of a
/// map.
pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let (run, density) = (inputs.run()?, Field::new(Density, inputs, options)?);
    if Lateral::Y.cells(run) == 1 {
        return cut::draw(inputs, options);
    }
    let (snapshot, z) = (times::single(&run.times_ks, options)?, Lateral::Z.cell(run, options)?);
    let rows = frames::rows(&run.geometry, options, ALL_RADII)?;
    let plane = frames::plane(run, snapshot, &rows, (&density, Lateral::Y), |line| line[z])?;
    let across = frames::radial_side(run, &rows);
    let boxes = across.span() * HEIGHT / (options.width() - MARGINS) / run.geometry.box_width(1);
    let up = Lateral::Y.side(run, (boxes.round() as usize).clamp(1, 100));
    let time = Some(times::title(&run.times_ks, snapshot).to_string());
    let title = remarks([time, Lateral::Z.position(run, z), frames::repeats(&up)]);
    let rows = vec![vec![Panel { title, levels: density.scale.levels(plane.t()) }]];
    let maps = Maps { across, up, scale: density.scale, rows, stretch: None };
    maps::page(options.width(), &Text::default(), &[maps])
}
