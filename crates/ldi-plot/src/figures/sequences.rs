//! Rows of snapshots in the r–y plane: `density`, `zoom`, `velocity` and `rotation`.

use anyhow::Result;

use super::frames::{self, ALL_RADII, Lateral};
use super::quantity::Quantity::{self, Density, LateralVelocity, RadialVelocity};
use super::times;
use crate::args::Style;
use crate::draw::Scene;
use crate::input::Run;
use crate::layout::maps::{self, Maps};
use crate::layout::panel::Panel;

/// What a figure shows unless options say otherwise.
struct Sequence {
    quantities: &'static [Quantity],
    snapshots: Vec<Vec<usize>>,
    radii: (f64, f64),
    boxes: usize,
}

pub fn density(run: &Run, style: &Style) -> Result<Scene> {
    let snapshots = times::early_and_late(&run.times_ks, run.config.output.snapshot_every_ks);
    Sequence { quantities: &[Density], snapshots, radii: ALL_RADII, boxes: 2 }.draw(run, style)
}

pub fn zoom(run: &Run, style: &Style) -> Result<Scene> {
    let snapshots = vec![times::closely_spaced(&run.times_ks, &run.config.output.bursts)];
    let top = frames::outer_radius(&run.config.grid).min(2.0);
    let radii = (top - 0.1, top);
    Sequence { quantities: &[Density], snapshots, radii, boxes: 1 }.draw(run, style)
}

pub fn velocity(run: &Run, style: &Style) -> Result<Scene> {
    let snapshots = vec![times::spread(&run.times_ks, run.config.output.snapshot_every_ks, 9)];
    Sequence { quantities: &[RadialVelocity], snapshots, radii: ALL_RADII, boxes: 2 }
        .draw(run, style)
}

pub fn rotation(run: &Run, style: &Style) -> Result<Scene> {
    let times = &run.times_ks;
    let snapshots =
        vec![match times::covers(times, 0.0, 350.0) && times[times.len() - 1] < 401.0 {
            true => times::stepped(times, 0.0, 50.0, 8),
            false => times::spread(times, run.config.output.snapshot_every_ks, 8),
        }];
    let quantities = &[Density, RadialVelocity, LateralVelocity];
    Sequence { quantities, snapshots, radii: (1.0, 1.5), boxes: 2 }.draw(run, style)
}

impl Sequence {
    fn draw(self, run: &Run, style: &Style) -> Result<Scene> {
        let grid = &run.config.grid;
        let snapshots = times::asked(&run.times_ks, style)?.unwrap_or(self.snapshots);
        let rows = frames::rows(grid, style, self.radii)?;
        let across = Lateral::Y.side(grid, Lateral::Y.tiles(grid, &rows, style, self.boxes));
        let z = Lateral::Z.cell(grid, style)?;
        let mut sets = Vec::new();
        for &quantity in self.quantities {
            let scale = quantity.scale(run, style);
            let panel = |&snapshot: &usize| -> Result<Panel> {
                let plane = frames::plane(run, snapshot, &rows, (quantity, Lateral::Y), |l| l[z])?;
                let title = times::title(&run.times_ks, snapshot);
                Ok(Panel { title, levels: scale.levels(plane.view()) })
            };
            let panels = snapshots.iter().map(|row| row.iter().map(panel).collect());
            sets.push(Maps {
                rows: panels.collect::<Result<_>>()?,
                across: across.clone(),
                up: frames::radial_side(grid, &rows),
                scale,
                stretch: None,
            });
        }
        let slice = (grid.n_z > 1).then(|| format!("slice at {}", Lateral::Z.position(grid, z)));
        let repeats = frames::repeats(&across).filter(|_| across.tiles != self.boxes);
        Ok(maps::page(style.width(), &frames::remarks([slice, repeats]), &sets))
    }
}
