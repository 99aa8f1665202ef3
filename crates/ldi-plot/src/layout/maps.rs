//! Pages of cell maps: rows of like panels, each set with its axes and colour bar.

use super::axis::widest;
use super::chart::{FOOT, LABEL_GAP};
use super::colorbar::ColorScale;
use super::edges::{Foot, TICK, ticks_beside};
use super::panel::{Panel, Side};
use super::{SMALL_SIZE, TITLE_SIZE, heading, line_height};
use crate::draw::text::{DESCENT, Text};
use crate::draw::{Item, Rect, Scene};

const GAP: f64 = 3.0;
/// Above a row of panels, for their titles.
const HEAD: f64 = line_height(SMALL_SIZE) + 4.0;
/// Rows wrap rather than let their panels get lower than this.
const LOWEST: f64 = 62.0;
const SHORTEST_BAR: f64 = 36.0;
/// Cells are thinned out beyond 720 dpi, or beyond the number that makes a file of a few MB.
const MAX_CELLS_PER_POINT: f64 = 10.0;
const MAX_CELLS_PER_PAGE: f64 = 3.5e6;

/// Panels that share their axes and colours.
pub struct Maps {
    pub across: Side,
    pub up: Side,
    pub scale: ColorScale,
    pub rows: Vec<Vec<Panel>>,
    /// A panel's height over its width, if its sides are not both lengths. Otherwise cells are square.
    pub stretch: Option<f64>,
}

struct Plan {
    columns: usize,
    width: f64,
    height: f64,
    /// From one panel's left edge to the next one's.
    pitch: f64,
    foot: Foot,
}

/// A page of at most `width`. It is narrower if the panels would otherwise be too tall.
pub fn page(width: f64, title: &Text, sets: &[Maps]) -> Scene {
    let most = |size: &dyn Fn(&Maps) -> f64| sets.iter().map(size).fold(0.0, f64::max);
    let left = Scene::MARGIN + most(&Maps::left_margin);
    let right = Scene::MARGIN + most(&|maps| maps.scale.breadth());
    let rows: usize = sets.iter().map(|maps| maps.rows.len()).sum();
    let tallest = (width * 1.05 / rows.max(2) as f64).max(1.5 * LOWEST);
    let plans: Vec<Plan> = sets.iter().map(|m| m.plan(width - left - right, tallest)).collect();
    let inner =
        plans.iter().map(|p| p.span().max(p.foot.title.width(TITLE_SIZE))).fold(0.0, f64::max);

    let cells: usize = sets.iter().flat_map(Maps::panels).map(|panel| panel.levels.len()).sum();
    let stride = (cells as f64 / MAX_CELLS_PER_PAGE).sqrt().ceil();
    let mut scene = Scene::new(left + inner + right);
    heading(&mut scene, title);
    for (maps, plan) in sets.iter().zip(&plans) {
        maps.draw(&mut scene, plan, left + (inner - plan.span()) / 2.0, stride);
    }
    scene
}

impl Plan {
    fn span(&self) -> f64 {
        self.columns as f64 * self.pitch - GAP
    }
}

impl Maps {
    fn panels(&self) -> impl Iterator<Item = &Panel> {
        self.rows.iter().flatten()
    }

    fn left_margin(&self) -> f64 {
        let labels = self.up.ruler.as_ref().map_or(0.0, |ruler| widest(&ruler.ticks(1e3, true)));
        line_height(TITLE_SIZE) + 2.0 * LABEL_GAP + TICK + labels
    }

    fn plan(&self, room: f64, tallest: f64) -> Plan {
        let aspect = self.stretch.unwrap_or(self.up.shown_cells() / self.across.shown_cells());
        let titles = self.panels().map(|panel| panel.title.width(SMALL_SIZE)).fold(0.0, f64::max);
        let longest = self.rows.iter().map(Vec::len).max().unwrap_or(1).max(1);
        let share = |columns: usize| (room + GAP) / columns as f64 - GAP;
        let columns = (1..=longest)
            .map(|lines| longest.div_ceil(lines))
            .find(|&columns| share(columns) >= titles.max(LOWEST / aspect))
            .unwrap_or(1);
        let width = share(columns).min(tallest / aspect);
        let pitch = width.max(titles.min(room)) + GAP;
        let next = if columns == 1 { f64::INFINITY } else { pitch };
        let foot = self.across.ruler.as_ref().map(|ruler| Foot::new(ruler, width, next));
        Plan { columns, width, height: width * aspect, pitch, foot: foot.unwrap_or_default() }
    }

    fn draw(&self, scene: &mut Scene, plan: &Plan, left: f64, stride: f64) {
        let lines: Vec<&[Panel]> = self.rows.iter().flat_map(|r| r.chunks(plan.columns)).collect();
        let first = left + (plan.pitch - GAP - plan.width) / 2.0;
        let step = plan.height + TICK + HEAD;
        let stack = step * lines.len() as f64 - TICK - HEAD;
        let side_title = self.up.ruler.as_ref().map_or(0.0, |r| r.title.width(TITLE_SIZE));
        let height =
            stack.max(self.scale.ruler.title.width(TITLE_SIZE)).max(side_title).max(SHORTEST_BAR);
        let top = scene.height + HEAD;
        let strides =
            [(&self.across, plan.width), (&self.up, plan.height)].map(|(side, length)| {
                (side.shown_cells() / length / MAX_CELLS_PER_POINT).ceil().max(stride)
            });
        let up = self.up.ruler.as_ref().map_or(Vec::new(), |ruler| ruler.ticks(plan.height, true));
        let lowest = top + (height + stack) / 2.0;
        for (line, panels) in lines.iter().enumerate() {
            for (column, panel) in panels.iter().enumerate() {
                let area = Rect {
                    left: first + column as f64 * plan.pitch,
                    top: lowest - stack + line as f64 * step,
                    width: plan.width,
                    height: plan.height,
                };
                let bitmap = panel.bitmap([&self.across, &self.up], strides, self.scale.colormap);
                let cell = area.height / bitmap.height as f64;
                scene.cell = Some(scene.cell.map_or(cell, |smallest| smallest.min(cell)));
                scene.items.push(Item::Image(area, bitmap));
                scene.frame(area);
                scene.write(&panel.title, SMALL_SIZE, (area.centre().0, area.top - 4.0), 0.5);
                plan.foot.draw(scene, area, line + 1 == lines.len());
                if column == 0 {
                    ticks_beside(scene, &up, area, -1.0);
                }
            }
        }
        if let Some(ruler) = &self.up.ruler {
            // Panel titles may reach further left than the tick labels.
            let clear = left.min(first - TICK - LABEL_GAP - widest(&up));
            let baseline = clear - LABEL_GAP - DESCENT * TITLE_SIZE;
            scene.write_upward(&ruler.title, TITLE_SIZE, (baseline, top + height / 2.0));
        }
        let bar = stack.max(SHORTEST_BAR);
        self.scale.draw(scene, (left + plan.span(), top + (height - bar) / 2.0), bar);
        scene.height = top + height + line_height(SMALL_SIZE) / 2.0 + Scene::MARGIN;
        if !plan.foot.title.is_empty() {
            let foot = lowest + TICK + FOOT;
            let at = (left + plan.span() / 2.0, foot - DESCENT * TITLE_SIZE);
            scene.write(&plan.foot.title, TITLE_SIZE, at, 0.5);
            scene.height = scene.height.max(foot + Scene::MARGIN);
        }
    }
}
