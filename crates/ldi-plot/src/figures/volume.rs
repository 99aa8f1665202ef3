//! Views of a 3D box: `slices` and `column`.

use std::ops::Range;

use anyhow::Result;
use ndarray::{Array2, s};

use super::frames::{self, ALL_RADII, Lateral};
use super::quantity::Quantity::Density;
use super::times;
use crate::args::Style;
use crate::draw::Scene;
use crate::draw::color::Colormap;
use crate::draw::text::{Text, math};
use crate::input::Run;
use crate::layout::colorbar::ColorScale;
use crate::layout::maps::{self, Maps};
use crate::layout::numbers::{extent, interval, round_up, significant, trimmed};
use crate::layout::panel::Panel;

/// The number of views from above, at different radii or times.
const FACES: usize = 5;

pub fn slices(run: &Run, style: &Style) -> Result<Scene> {
    let grid = &run.config.grid;
    let snapshot = times::single(&run.times_ks, style)?;
    let rows = frames::rows(grid, style, ALL_RADII)?;
    let scale = Density.scale(run, style);
    let mut sets = Vec::new();
    for (kept, fixed) in [(Lateral::Y, Lateral::Z), (Lateral::Z, Lateral::Y)] {
        let cell = fixed.cell(grid, style)?;
        let plane = frames::plane(run, snapshot, &rows, (Density, kept), |line| line[cell])?;
        let title = fixed.position(grid, cell);
        sets.push(from_the_side(run, style, &rows, kept, &scale, title, &plane));
    }
    let mut heights: Vec<usize> =
        (1..=FACES).map(|part| rows.start + (rows.len() * part).div_ceil(FACES) - 1).collect();
    heights.dedup();
    let mut faces = Vec::new();
    for row in heights {
        frames::each_row(run, snapshot, &(row..row + 1), Density, |_, cells| {
            let title = math(&format!("$r$ = {} $R$_{{∗}}", trimmed(grid.r_rstar(row), 4)));
            faces.push((title, cells.mapv(|rho| Density.shown(rho, run, row))));
        })?;
    }
    sets.push(from_above(run, style, scale, faces));
    Ok(maps::page(style.width(), &(math("$t$ = ") + times::title(&run.times_ks, snapshot)), &sets))
}

pub fn column(run: &Run, style: &Style) -> Result<Scene> {
    let grid = &run.config.grid;
    let colormap = style.colormap.unwrap_or(Colormap::BlueRed);
    let scale = |axis: char, reach: f64| {
        let title = format!("log_{{10}}($Σ$_{{{axis}}}/$Σ$_{{smooth}})");
        ColorScale::new(&title, style.density_range.unwrap_or((-reach, reach)), colormap)
    };

    let snapshot = times::single(&run.times_ks, style)?;
    let rows = frames::rows(grid, style, ALL_RADII)?;
    let mean = |line: ndarray::ArrayView1<f64>| line.sum() / line.len() as f64;
    let plane = frames::plane(run, snapshot, &rows, (Density, Lateral::Y), mean)?;
    let title = times::title(&run.times_ks, snapshot).to_string();
    let side = from_the_side(run, style, &rows, Lateral::Y, &scale('z', 1.0), title, &plane);

    // The dense, smooth base would hide the clumps above it.
    let top = frames::outer_radius(grid);
    let rows = frames::rows(grid, style, ((1.0 + top) / 2.0, top))?;
    let smooth = run.smooth.rho.slice(s![rows.clone()]).sum();
    let late = run.times_ks.len() / 2;
    let snapshots = match times::asked(&run.times_ks, style)? {
        Some(asked) => asked.concat(),
        None => times::spread(&run.times_ks[late..], run.config.output.snapshot_every_ks, FACES)
            .iter()
            .map(|index| late + index)
            .collect(),
    };
    let mut faces = Vec::new();
    for snapshot in snapshots {
        let mut sum = Array2::zeros((grid.n_y, grid.n_z));
        frames::each_row(run, snapshot, &rows, Density, |_, cells| sum += &cells)?;
        faces.push((times::title(&run.times_ks, snapshot), sum.mapv(|s| (s / smooth).log10())));
    }
    let reach = extent(faces.iter().flat_map(|face| &face.1).map(|value| value.abs()));
    let reach = round_up(reach.map_or(1.0, |(_, most)| most.clamp(0.01, 1.0)));
    let above = from_above(run, style, scale('r', reach), faces);

    let remark = format!(
        "$Σ$_{{z}} = ∫$ρ$ d$z$ across the box;  $Σ$_{{r}} = ∫$ρ$ d$r$ over {} $R$_{{∗}}, \
         which is {} g cm^{{−2}} in the smooth wind",
        interval(grid.r_rstar(rows.start), grid.r_rstar(rows.end - 1), 4),
        significant(smooth * run.config.spacing(), 3),
    );
    Ok(maps::page(style.width(), &math(&remark), &[side, above]))
}

/// One long panel of values on (r, `kept`), with the radius running to the right.
pub fn from_the_side(
    run: &Run,
    style: &Style,
    rows: &Range<usize>,
    kept: Lateral,
    scale: &ColorScale,
    title: String,
    plane: &Array2<f64>,
) -> Maps {
    let grid = &run.config.grid;
    let up = kept.side(grid, kept.tiles(grid, rows, style, 1));
    let title = frames::remarks([Some(title), frames::repeats(&up)]);
    Maps {
        across: frames::radial_side(grid, rows),
        up,
        scale: scale.clone(),
        rows: vec![vec![Panel { title, levels: scale.levels(plane.t()) }]],
        stretch: None,
    }
}

/// A row of panels of values on (y, z).
fn from_above(
    run: &Run,
    style: &Style,
    scale: ColorScale,
    faces: Vec<(Text, Array2<f64>)>,
) -> Maps {
    let (grid, tiles) = (&run.config.grid, style.boxes.map_or(1, usize::from));
    let panels =
        faces.into_iter().map(|(title, face)| Panel { title, levels: scale.levels(face.t()) });
    Maps {
        across: Lateral::Y.side(grid, tiles),
        up: Lateral::Z.side(grid, tiles),
        rows: vec![panels.collect()],
        scale,
        stretch: None,
    }
}
