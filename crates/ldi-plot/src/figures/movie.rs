//! The density as an animation: a map, or curves for a 1D run.

use anyhow::Result;
use rayon::prelude::*;

use super::field::Field;
use super::field::Quantity::{Density, RadialVelocity};
use super::frames::{self, ALL_RADII, Lateral};
use super::labels::{RADIUS, remarks};
use super::{times, volume};
use crate::draw::color::{BLACK, RED};
use crate::draw::page::Page;
use crate::draw::text::math;
use crate::input::{Inputs, Run};
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::maps;
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;
use crate::output::gif;

pub fn encode(inputs: &Inputs, options: &FigureOptions) -> Result<Vec<u8>> {
    let run = inputs.run()?;
    let snapshots = match times::asked(&run.times_ks, options)? {
        Some(asked) => asked.concat(),
        None => times::spread(
            &run.times_ks,
            run.config().output.snapshot_every_ks,
            options.frames.into(),
        ),
    };
    let (mut density, speed) =
        (Field::new(Density, inputs, options)?, Field::new(RadialVelocity, inputs, options)?);
    density.scale.is_transient = true;
    let pages = snapshots.into_par_iter().map(|snapshot| match run.shape() {
        [_, 1, 1] => curves(run, snapshot, [&density, &speed], options),
        _ => map(run, snapshot, &density, options),
    });
    gif::animation(pages, options.resolution(), options.fps)
}

fn map(run: &Run, snapshot: usize, density: &Field, options: &FigureOptions) -> Result<Page> {
    let (rows, z) =
        (frames::rows(&run.geometry, options, ALL_RADII)?, Lateral::Z.cell(run, options)?);
    let plane = frames::plane(run, snapshot, &rows, (density, Lateral::Y), |line| line[z])?;
    let title = Some(times::title(&run.times_ks, snapshot).to_string());
    let view =
        volume::from_the_side(run, options, &rows, Lateral::Y, &density.scale, title, &plane);
    let slice = Lateral::Z.position(run, z).map(|place| format!("slice at {place}"));
    maps::page(options.width(), &remarks([slice]), &[view])
}

fn curves(
    run: &Run,
    snapshot: usize,
    fields @ [density, speed]: [&Field; 2],
    options: &FigureOptions,
) -> Result<Page> {
    let rows = frames::rows(&run.geometry, options, ALL_RADII)?;
    let gas = run.lateral_means(snapshot, &rows, |rho, v_r| [rho, v_r])?;
    let ranges = [
        options.density_range.unwrap_or((-3.0, 2.0)),
        (speed.scale.ruler.low, speed.scale.ruler.high),
    ];
    let references = [density.reference.clone(), run.files.smooth().v.to_vec()];
    let charts = fields.into_iter().enumerate().map(|(index, field)| {
        let curve = |values: &dyn Fn(usize) -> f64, color| {
            let point = |row| (run.geometry.radii()[row], field.shown(values(row), row));
            Series::through(rows.clone().map(point).collect(), color)
        };
        let y = Axis::linear(&field.scale.ruler.title).between(ranges[index]);
        Chart::new(Axis::linear(RADIUS).between(frames::faces(run, &rows)), y)
            .with(curve(&|row| references[index][row], BLACK).shaped(Shape::Dashed))
            .with(curve(&|row| gas[row - rows.start][index], RED))
    });
    let time = math("$t$ = ") + times::title(&run.times_ks, snapshot);
    Page::new(options.width(), &time).with_charts(charts.collect(), 1, Proportions::Wide(0.22))
}
