//! Views of a 3D box: `slices` and `column`.

use std::ops::Range;

use anyhow::Result;
use ndarray::Array2;

use super::field::Field;
use super::field::Quantity::Density;
use super::frames::{self, ALL_RADII, Lateral};
use super::labels::remarks;
use super::times;
use crate::draw::page::Page;
use crate::draw::text::{Text, math};
use crate::input::{Inputs, Run};
use crate::layout::colorbar::ColorScale;
use crate::layout::maps::{self, Maps};
use crate::layout::numbers::{extent, interval, round_up, significant, trimmed};
use crate::layout::panel::Panel;
use crate::options::FigureOptions;

/// The number of views from above, at different radii or times.
const VIEWS: usize = 5;

pub fn slices(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let (run, density) = (inputs.run()?, Field::new(Density, inputs, options)?);
    let snapshot = times::single(&run.times_ks, options)?;
    let rows = frames::rows(&run.geometry, options, ALL_RADII)?;
    let mut sets = Vec::new();
    for (kept, fixed) in [(Lateral::Y, Lateral::Z), (Lateral::Z, Lateral::Y)] {
        let cell = fixed.cell(run, options)?;
        let plane = frames::plane(run, snapshot, &rows, (&density, kept), |line| line[cell])?;
        let title = fixed.position(run, cell);
        sets.push(from_the_side(run, options, &rows, kept, &density.scale, title, &plane));
    }
    let (radii, (from, to)) = (run.geometry.radii(), frames::faces(run, &rows));
    let height = |part: usize| from + (to - from) * (part as f64 - 1e-6) / VIEWS as f64;
    let mut heights: Vec<usize> =
        (1..=VIEWS).map(|part| run.geometry.nearest_row(height(part))).collect();
    heights.dedup();
    let mut views = Vec::new();
    for row in heights {
        frames::each_row(run, snapshot, &(row..row + 1), &density, |_, cells| {
            let title = math(&format!("$r$ = {} $R$_{{∗}}", trimmed(radii[row], 4)));
            views.push((title, cells.mapv(|rho| density.shown(rho, row))));
        })?;
    }
    sets.push(from_above(run, options, density.scale, views));
    maps::page(options.width(), &(math("$t$ = ") + times::title(&run.times_ks, snapshot)), &sets)
}

pub fn column(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let (run, density) = (inputs.run()?, Field::new(Density, inputs, options)?);
    let wind = density.reference_name;
    let scale = |axis: char, reach: f64| {
        let title = format!("log_{{10}}($Σ$_{{{axis}}}/$Σ$_{{{wind}}})");
        ColorScale::new(
            &title,
            options.density_range.unwrap_or((-reach, reach)),
            density.scale.colormap,
        )
    };

    let snapshot = times::single(&run.times_ks, options)?;
    let rows = frames::rows(&run.geometry, options, ALL_RADII)?;
    let mean = |line: ndarray::ArrayView1<f64>| line.sum() / line.len() as f64;
    let plane = frames::plane(run, snapshot, &rows, (&density, Lateral::Y), mean)?;
    let title = Some(times::title(&run.times_ks, snapshot).to_string());
    let side = from_the_side(run, options, &rows, Lateral::Y, &scale('z', 1.0), title, &plane);

    // The dense, smooth base would hide the clumps above it.
    let (radii, widths) = (run.geometry.radii(), run.geometry.widths());
    let rows = if options.radii.is_some() { rows } else { run.geometry.outer_half() };
    let reference: f64 = rows.clone().map(|row| density.reference[row] * widths[row]).sum();
    let late = run.times_ks.len() / 2;
    let snapshots = match times::asked(&run.times_ks, options)? {
        Some(asked) => asked.concat(),
        None => times::spread(&run.times_ks[late..], run.config().output.snapshot_every_ks, VIEWS)
            .iter()
            .map(|index| late + index)
            .collect(),
    };
    let mut views = Vec::new();
    for snapshot in snapshots {
        let mut sum = Array2::<f64>::zeros((run.shape()[1], run.shape()[2]));
        frames::each_row(run, snapshot, &rows, &density, |row, cells| {
            sum.scaled_add(widths[row], &cells)
        })?;
        views.push((times::title(&run.times_ks, snapshot), sum.mapv(|s| (s / reference).log10())));
    }
    let reach = extent(views.iter().flat_map(|view| &view.1).map(|value| value.abs()));
    let reach = round_up(reach.map_or(1.0, |(_, most)| most.clamp(0.01, 1.0)));
    let above = from_above(run, options, scale('r', reach), views);

    let remark = format!(
        "$Σ$_{{z}} = ∫$ρ$ d$z$ across the box;  $Σ$_{{r}} = ∫$ρ$ d$r$ over {} $R$_{{∗}}, \
         which is {} g cm^{{−2}} in the {wind} wind",
        interval(radii[rows.start], radii[rows.end - 1], 4),
        significant(reference * run.config().star.radius(), 3),
    );
    maps::page(options.width(), &math(&remark), &[side, above])
}

/// One long panel of values on (r, `kept`), with the radius running to the right.
pub fn from_the_side(
    run: &Run,
    options: &FigureOptions,
    rows: &Range<usize>,
    kept: Lateral,
    scale: &ColorScale,
    title: Option<String>,
    plane: &Array2<f64>,
) -> Maps {
    let up = kept.side(run, kept.tiles(run, rows, options, 1));
    let title = remarks([title, frames::repeats(&up)]);
    Maps {
        across: frames::radial_side(run, rows),
        up,
        scale: scale.clone(),
        rows: vec![vec![Panel { title, levels: scale.levels(plane.t()) }]],
        stretch: None,
    }
}

/// A row of panels of values on (y, z).
fn from_above(
    run: &Run,
    options: &FigureOptions,
    scale: ColorScale,
    views: Vec<(Text, Array2<f64>)>,
) -> Maps {
    let tiles = options.boxes.map_or(1, usize::from);
    let panels =
        views.into_iter().map(|(title, view)| Panel { title, levels: scale.levels(view.t()) });
    Maps {
        across: Lateral::Y.side(run, tiles),
        up: Lateral::Z.side(run, tiles),
        rows: vec![panels.collect()],
        scale,
        stretch: None,
    }
}
