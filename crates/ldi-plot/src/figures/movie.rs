//! The density as an animation: a map, or curves for a 1D run.

use anyhow::Result;

use super::frames::{self, ALL_RADII, Lateral};
use super::quantity::Quantity::{Density, RadialVelocity};
use super::{RADIUS, times, volume};
use crate::args::Style;
use crate::draw::color::{BLACK, RED};
use crate::draw::text::{Text, math};
use crate::draw::{Pen, Scene};
use crate::input::Run;
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::{self, Proportions};
use crate::layout::series::Series;
use crate::layout::{heading, maps};
use crate::output::gif;

pub fn encode(run: &Run, style: &Style) -> Result<Vec<u8>> {
    let snapshots = match times::asked(&run.times_ks, style)? {
        Some(asked) => asked.concat(),
        None => {
            times::spread(&run.times_ks, run.config.output.snapshot_every_ks, style.frames.into())
        }
    };
    let frame = if run.config.grid.n_y * run.config.grid.n_z > 1 { map } else { curves };
    let scenes = snapshots.into_iter().map(|snapshot| frame(run, snapshot, style));
    gif::animation(scenes, style.resolution(), style.fps)
}

fn map(run: &Run, snapshot: usize, style: &Style) -> Result<Scene> {
    let grid = &run.config.grid;
    let (rows, z) = (frames::rows(grid, style, ALL_RADII)?, Lateral::Z.cell(grid, style)?);
    let plane = frames::plane(run, snapshot, &rows, (Density, Lateral::Y), |line| line[z])?;
    let (title, scale) = (times::title(&run.times_ks, snapshot), Density.scale(run, style));
    let view =
        volume::from_the_side(run, style, &rows, Lateral::Y, &scale, title.to_string(), &plane);
    let slice = (grid.n_z > 1).then(|| format!("slice at {}", Lateral::Z.position(grid, z)));
    Ok(maps::page(style.width(), &frames::remarks([slice]), &[view]))
}

fn curves(run: &Run, snapshot: usize, style: &Style) -> Result<Scene> {
    let grid = &run.config.grid;
    let rows = frames::rows(grid, style, ALL_RADII)?;
    let means = frames::lateral_means(run, snapshot, &rows)?;
    let speeds = RadialVelocity.scale(run, style).ruler;
    let ranges = [style.density_range.unwrap_or((-3.0, 2.0)), (speeds.low, speeds.high)];
    let mut charts = Vec::new();
    for (index, quantity) in [Density, RadialVelocity].into_iter().enumerate() {
        let curve = |values: &dyn Fn(usize) -> f64, pen| {
            let point = |row| (grid.r_rstar(row), quantity.shown(values(row), run, row));
            Series::through(rows.clone().map(point).collect(), pen)
        };
        let smooth = [&run.smooth.rho, &run.smooth.v][index];
        let mut y = Axis::linear("").between(ranges[index]);
        y.title = quantity.scale(run, style).ruler.title;
        charts.push(
            Chart::new(Axis::linear(RADIUS).between(frames::faces(grid, &rows)), y)
                .with(curve(&|row| smooth[row], Pen::dashed(BLACK)))
                .with(curve(&|row| means[index][row - rows.start], Pen::solid(RED))),
        );
    }
    let mut scene = Scene::new(style.width());
    let time: Text = math("$t$ = ") + times::title(&run.times_ks, snapshot);
    heading(&mut scene, &time);
    grid::charts(&mut scene, charts, 1, Proportions::Wide(0.22))?;
    Ok(scene)
}
