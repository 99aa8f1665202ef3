//! Pages of cell maps: rows of like panels, each set with its axes and colour bar.

use anyhow::Result;

use super::colorbar::{BAR, ColorScale};
use super::frame::{self, Edge, FOOT, TICK};
use super::numbers::{significant, trimmed};
use super::panel::{Panel, Side};
use super::ticks::{Tick, ticks};
use crate::draw::page::{MARGIN, Page, PanelFrame, Rect};
use crate::draw::text::{ASCENT, LEADING, SMALL_SIZE, TITLE_SIZE, Text, math};

const GAP: f64 = 3.0;
/// Above a row of panels, for their titles.
const HEAD: f64 = LEADING * SMALL_SIZE + 4.0;
/// Rows wrap rather than let their panels get lower than this.
const LOWEST: f64 = 62.0;
const SHORTEST_BAR: f64 = 36.0;
/// Cells are thinned out beyond 720 dpi, or beyond the number that makes a file of a few MB.
const MAX_PIXELS_PER_POINT: f64 = 10.0;
const MAX_PIXELS_PER_PAGE: f64 = 3.5e6;

/// Panels that share their axes and colours.
pub struct Maps {
    pub across: Side,
    pub up: Side,
    pub scale: ColorScale,
    pub rows: Vec<Vec<Panel>>,
    /// A panel's height over its width, if its sides are not both lengths. Otherwise it is to scale.
    pub stretch: Option<f64>,
}

struct Plan {
    columns: usize,
    width: f64,
    height: f64,
    /// From one panel's left edge to the next one's.
    pitch: f64,
    foot_ticks: Vec<Tick>,
    foot_title: Text,
}

/// A page of at most `width`. It is narrower if the panels would otherwise be too tall.
pub fn page(width: f64, heading: &Text, sets: &[Maps]) -> Result<Page> {
    let most = |size: &dyn Fn(&Maps) -> f64| sets.iter().map(size).fold(0.0, f64::max);
    let left = MARGIN + most(&|maps| frame::margin(&maps.side_ticks(1e3)));
    let right = MARGIN + most(&|maps| maps.scale.breadth());
    let rows: usize = sets.iter().map(|maps| maps.rows.len()).sum();
    let tallest = (width * 1.05 / rows.max(2) as f64).max(1.5 * LOWEST);
    let plans: Vec<Plan> = sets.iter().map(|m| m.plan(width - left - right, tallest)).collect();
    let span = |plan: &Plan| plan.columns as f64 * plan.pitch - GAP;
    let inner =
        plans.iter().map(|p| span(p).max(p.foot_title.width(TITLE_SIZE))).fold(0.0, f64::max);

    let mut page = Page::new(left + inner + right, heading);
    let panels = sets.iter().flat_map(|maps| maps.rows.iter().flatten()).count();
    for (maps, plan) in sets.iter().zip(&plans) {
        let area = plan.width * plan.height * panels as f64 / maps.across.tiles as f64;
        let resolution = (MAX_PIXELS_PER_PAGE / area).sqrt().min(MAX_PIXELS_PER_POINT);
        maps.draw(&mut page, plan, (left + (inner - span(plan)) / 2.0, span(plan)), resolution)?;
    }
    Ok(page)
}

impl Maps {
    fn side_ticks(&self, height: f64) -> Vec<Tick> {
        self.up.ruler.as_ref().map_or(Vec::new(), |ruler| ticks(ruler, height, true))
    }

    fn plan(&self, room: f64, tallest: f64) -> Plan {
        let aspect = self.stretch.unwrap_or(self.up.span() / self.across.span());
        let titles =
            self.rows.iter().flatten().map(|p| p.title.width(SMALL_SIZE)).fold(0.0, f64::max);
        let longest = self.rows.iter().map(Vec::len).max().unwrap_or(1).max(1);
        let share = |columns: usize| (room + GAP) / columns as f64 - GAP;
        let columns = (1..=longest)
            .map(|lines| longest.div_ceil(lines))
            .find(|&columns| share(columns) >= titles.max(LOWEST / aspect))
            .unwrap_or(1);
        let width = share(columns).min(tallest / aspect);
        let pitch = width.max(titles.min(room)) + GAP;
        let (foot_ticks, foot_title) =
            self.foot(width, if columns == 1 { f64::MAX } else { pitch });
        Plan { columns, width, height: width * aspect, pitch, foot_ticks, foot_title }
    }

    /// Keeps the labels that stay clear of the next panel's, `pitch` further on. One label gives no
    /// scale, so where two do not fit, the title gives the panels' width instead.
    fn foot(&self, width: f64, pitch: f64) -> (Vec<Tick>, Text) {
        let Some(ruler) = &self.across.ruler else { return Default::default() };
        let (mut ticks, mut start) = (ticks(ruler, width, false), None);
        ticks.retain(|tick| {
            let (x, half) = (tick.fraction * width, tick.label_width() / 2.0);
            half > 0.0 && x + half + 4.0 < *start.get_or_insert(x - half) + pitch
        });
        if ticks.len() > 1 {
            return (ticks, math(&ruler.title));
        }
        let span = self.across.span();
        let span = if span < 1e-3 { significant(span, 3) } else { trimmed(span, 5) };
        (Vec::new(), math(&format!("{} ({span} per frame)", ruler.title)))
    }

    fn draw(
        &self,
        page: &mut Page,
        plan: &Plan,
        (left, span): (f64, f64),
        resolution: f64,
    ) -> Result<()> {
        let Plan { width, height, pitch, .. } = *plan;
        let lines: Vec<&[Panel]> = self.rows.iter().flat_map(|r| r.chunks(plan.columns)).collect();
        let (first, step) = (left + (pitch - GAP - width) / 2.0, height + TICK + HEAD);
        let stack = step * lines.len() as f64 - TICK - HEAD;
        let side_title = math(self.up.ruler.as_ref().map_or("", |ruler| &ruler.title));
        let titles =
            side_title.width(TITLE_SIZE).max(math(&self.scale.ruler.title).width(TITLE_SIZE));
        let (bar, whole) = (stack.max(SHORTEST_BAR), stack.max(SHORTEST_BAR).max(titles));
        let middle = page.height + HEAD + whole / 2.0;

        let (columns, rows) =
            (self.across.picks(resolution * width), self.up.picks(resolution * height));
        let cell = height * (self.up.widths().1 / self.up.span()).max(1.0 / rows.len() as f64);
        page.cell = Some(page.cell.map_or(cell, |smallest| smallest.min(cell)));
        let side = Edge { ticks: self.side_ticks(height), title: "" };
        for (line, panels) in lines.iter().enumerate() {
            let mut foot = Edge { ticks: plan.foot_ticks.clone(), title: "" };
            foot.ticks.iter_mut().filter(|_| line + 1 < lines.len()).for_each(|t| t.label.clear());
            for (column, Panel { title, levels }) in panels.iter().enumerate() {
                let (left, top) =
                    (first + column as f64 * pitch, middle - stack / 2.0 + line as f64 * step);
                let pixels =
                    rows.iter().rev().flat_map(|&r| columns.iter().map(move |&c| levels[[r, c]]));
                let area = Rect { left, top, width, height };
                page.panels.push(PanelFrame::Map(area));
                self.scale.paint(page, area, &pixels.collect::<Vec<u8>>(), columns.len())?;
                page.write(title, SMALL_SIZE, (left + width / 2.0, top - 4.0), 0.5);
                let side = if column == 0 { &side } else { &Edge::default() };
                frame::draw(page, area, [&foot, side], frame::margin(&side.ticks))?;
            }
        }
        // Panel titles may reach further left than the tick labels.
        let edge = (first - frame::margin(&side.ticks)).min(left - TICK - LEADING * TITLE_SIZE);
        page.write_upward(&side_title, TITLE_SIZE, (edge + ASCENT * TITLE_SIZE, middle));
        let shown = self.rows.iter().flatten().flat_map(|panel| panel.levels.iter().copied());
        self.scale.draw(page, (left + span, middle - bar / 2.0), bar, shown)?;
        let foot = middle + stack / 2.0 + if plan.foot_title.0.is_empty() { 0.0 } else { FOOT };
        let baseline = foot + (ASCENT - LEADING) * TITLE_SIZE;
        page.write(&plan.foot_title, TITLE_SIZE, (left + span / 2.0, baseline), 0.5);
        page.height = foot.max(middle + whole / 2.0 + BAR) + MARGIN;
        Ok(())
    }
}
