//! Lateral means against radius and time.

use anyhow::Result;
use ndarray::Array2;

use super::field::Field;
use super::field::Quantity::{Density, RadialVelocity};
use super::frames::{self, ALL_RADII};
use super::labels::{TIME, remarks};
use super::times;
use crate::draw::page::Page;
use crate::draw::text::Text;
use crate::input::Inputs;
use crate::layout::maps::{self, Maps};
use crate::layout::numbers::extent;
use crate::layout::panel::{Panel, Side};
use crate::options::FigureOptions;

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let run = inputs.run()?;
    let lateral = run.shape()[1..] != [1, 1];
    let rows = frames::rows(&run.geometry, options, if lateral { (1.0, 1.5) } else { ALL_RADII })?;
    let asked = times::asked(&run.times_ks, options)?.unwrap_or_default().concat();
    let first = asked.iter().copied().min().unwrap_or(0);
    let last = asked.iter().copied().max().unwrap_or(run.times_ks.len() - 1);
    let times = &run.times_ks[first..=last];
    run.warn_of_gaps(first, last);

    let fields =
        [Field::new(Density, inputs, options)?, Field::new(RadialVelocity, inputs, options)?];
    let mut maps = [0, 1].map(|_| Array2::zeros((rows.len(), times.len())));
    for column in 0..times.len() {
        let means = run.lateral_means(first + column, &rows, |rho, v_r| [rho, v_r])?;
        for (row, means) in rows.clone().zip(means) {
            for ((levels, field), mean) in maps.iter_mut().zip(&fields).zip(means) {
                levels[[row - rows.start, column]] = field.scale.level(field.shown(mean, row));
            }
        }
    }

    // Each time shows the nearest snapshot, so bursts and gaps keep their true widths.
    let half =
        extent(times.windows(2).map(|pair| pair[1] - pair[0])).map_or(0.5, |gaps| gaps.0 / 2.0);
    let between = times.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0);
    let faces = [times[0] - half].into_iter().chain(between).chain([times[times.len() - 1] + half]);
    let across = Side::new(TIME, faces.collect(), 1);
    let sets = fields.into_iter().zip(maps).map(|(field, levels)| Maps {
        across: across.clone(),
        up: frames::radial_side(run, &rows),
        scale: field.scale,
        rows: vec![vec![Panel { title: Text::default(), levels }]],
        stretch: Some(0.45),
    });
    let heading = remarks([lateral.then(|| "lateral means".into())]);
    maps::page(options.width(), &heading, &sets.collect::<Vec<_>>())
}
