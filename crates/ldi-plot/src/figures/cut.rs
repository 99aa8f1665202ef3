//! Density and velocity along one radial line, over their means.

use anyhow::Result;
use ldi_model::units::KMS;
use ndarray::s;

use super::frames::{self, ALL_RADII, Lateral};
use super::labels::{RADIUS, SPEED, remarks, window};
use super::times;
use crate::draw::color::{BLACK, RED};
use crate::draw::page::Page;
use crate::input::Inputs;
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::series::Series;
use crate::options::FigureOptions;

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let run = inputs.run()?;
    let snapshot = times::single(&run.times_ks, options)?;
    let rows = frames::rows(&run.geometry, options, ALL_RADII)?;
    let (y, z) = (Lateral::Y.cell(run, options)?, Lateral::Z.cell(run, options)?);
    let (mut rho, mut v_r) = (Vec::new(), Vec::new());
    run.read(snapshot, &rows, |_, [density, speed, _]| {
        rho.extend(density.slice(s![.., y, z]));
        v_r.extend(speed.slice(s![.., y, z]));
    })?;

    let means = inputs.means()?;
    let (time, span) = (times::title(&run.times_ks, snapshot), window(means.window_ks));
    let chart = |axis: Axis, cut: &[f64], mean: &[f64], unit: f64| {
        let curve = |values: &[f64], color| {
            let points = run.geometry.radii()[rows.clone()].iter().zip(values);
            Series::through(points.map(|(r, value)| (*r, value / unit)).collect(), color)
        };
        Chart::new(Axis::linear(RADIUS).between(frames::faces(run, &rows)), axis)
            .with(curve(cut, RED).sized(0.6).named(&time.to_string()))
            .with(curve(&mean[rows.clone()], BLACK).named(&format!("mean, {span}")))
    };
    let speed = options.velocity_range.into_iter().fold(Axis::linear(SPEED), Axis::between);
    let charts = vec![
        chart(Axis::log("$ρ$ (g cm^{−3})"), &rho, &means.rho, 1.0),
        chart(speed, &v_r, &means.v_r, KMS),
    ];
    let place = remarks([Lateral::Y.position(run, y), Lateral::Z.position(run, z)]);
    Page::new(options.width(), &place).with_charts(charts, 2, Proportions::Wide(0.62))
}
