//! The grid, and the rays of the line force through one node.

use std::f64::consts::TAU;

use anyhow::Result;
use ldi_model::rays::{self, Direction};

use super::frames;
use super::labels::{RADIUS, remarks};
use crate::draw::color::{BLACK, BLUE, GREY, RED, Rgb};
use crate::draw::page::{Page, Point};
use crate::input::Inputs;
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::numbers::{extent, significant, trimmed};
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;

/// The number of nodes shown to each side of the central one.
const REACH: i32 = 3;

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let (config, geometry) = (inputs.config(), inputs.config().grid.geometry());
    let (at_surface, (from, to)) = (rays::directions(config), options.radii.unwrap_or((1.0, 2.0)));
    let top = frames::outer_radius(&geometry);
    let radius = (from.clamp(1.0, top) + to.clamp(1.0, top)) / 2.0;
    let rays: Vec<_> =
        at_surface.iter().map(|ray| Direction { mu: ray.mu_at(radius), ..*ray }).collect();
    let mut charts = match config.grid.n_z {
        1 => vec![projection(&rays, 1), weights(&rays)],
        _ => vec![projection(&rays, 1), projection(&rays, 2), sky(&rays), weights(&rays)],
    };
    let count = if rays.len() == 1 { "1 ray".into() } else { format!("{} rays", rays.len()) };
    let mut heading =
        vec![count, format!("cell size Δ = {} $R$_{{∗}}", trimmed(geometry.lateral_spacing(), 9))];
    if rays.iter().any(|ray| ray.from_disk) {
        heading[0] += &format!(" from the disk, at $r$ = {} $R$_{{∗}}", trimmed(radius, 2));
        charts.push(turning(&at_surface, geometry.radii()));
    }
    if let Some(widths) =
        extent(geometry.widths().iter().copied()).filter(|_| !geometry.is_uniform())
    {
        let [least, most] =
            <[f64; 2]>::from(widths).map(|w| significant(w / geometry.lateral_spacing(), 2));
        heading.push(format!("drawn for square cells, but the rows are {least} to {most} Δ high"));
    }
    let columns = if charts.len() % 2 == 0 { 2 } else { 3 };
    Page::new(options.width(), &remarks(heading.into_iter().map(Some))).with_charts(
        charts,
        columns,
        Proportions::Square,
    )
}

/// Rays from the disk turn radial with height.
fn turning(rays: &[Direction], radii: &[f64]) -> Chart {
    let cosine = Axis::linear("direction cosine $μ$_{r}").between((0.5, 1.02));
    rays.iter().fold(Chart::new(Axis::linear(RADIUS).from(1.0), cosine), |chart, ray| {
        chart.with(Series::through(
            radii.iter().map(|&r| (r, ray.mu_at(r)[0])).collect(),
            family(ray).0,
        ))
    })
}

fn dots(points: Vec<Point>, color: Rgb, radius: f64) -> Series {
    Series::through(points, color).shaped(Shape::Dots).sized(radius)
}

/// The paper's colours and names, by the sense of a ray along y.
fn family(ray: &Direction) -> (Rgb, &'static str) {
    match ray.mu {
        [_, y, _] if y > 1e-12 => (BLUE, "prograde"),
        [_, y, _] if y < -1e-12 => (RED, "retrograde"),
        [_, _, z] if z.abs() > 1e-12 => (GREY, "polar"),
        [r, _, _] if ray.from_disk && r < 1.0 - 1e-9 => (GREY, "for a ring of the disk"),
        _ => (BLACK, "radial"),
    }
}

/// The rays as seen in the plane of r and the lateral `axis`, with a dot where each crosses a row.
fn projection(rays: &[Direction], axis: usize) -> Chart {
    let edge = f64::from(REACH) + 0.5;
    let side =
        |name: &str| Axis::linear(&format!("(${name}$ − ${name}$_{{0}})/Δ")).between((-edge, edge));
    let mut chart = Chart::new(side(["r", "y", "z"][axis]), side("r"));
    let steps = || (-REACH..=REACH).map(f64::from);
    for step in steps() {
        chart.series.push(Series::line(&[step; 2], &[-edge, edge], [215; 3]).sized(0.4));
        chart.series.push(Series::line(&[-edge, edge], &[step; 2], [215; 3]).sized(0.4));
    }
    let nodes = steps().flat_map(|x| steps().map(move |y| (x, y)));
    chart.series.push(dots(nodes.collect(), GREY, 1.3).named("nodes"));
    // Rays that overlap in this projection are drawn one within the other.
    let slope = |ray: &Direction| ray.mu[axis] / ray.mu[0];
    for (index, ray) in rays.iter().enumerate() {
        let (color, name) = family(ray);
        let earlier = &rays[..index];
        let hides = earlier
            .iter()
            .any(|other| (slope(other) - slope(ray)).abs() < 1e-9 && family(other).0 != color);
        let name = if earlier.iter().any(|other| family(other).0 == color) { "" } else { name };
        let shape = if hides { Shape::Dashed } else { Shape::Line };
        let line = Series::line(&[-edge * slope(ray), edge * slope(ray)], &[-edge, edge], color);
        chart.series.push(line.shaped(shape).named(name));
        let crossings = steps().map(|row| (row * slope(ray), row)).collect();
        chart.series.push(dots(crossings, color, if hides { 1.2 } else { 1.9 }));
    }
    chart.with(dots(vec![(0.0, 0.0)], BLACK, 3.0))
}

fn cosine_axis(name: char) -> Axis {
    Axis::linear(&format!("direction cosine $μ$_{{{name}}}")).between((-1.08, 1.08))
}

/// Rays of equal μ_y are stacked, so that the lengths add up to 1.
fn weights(rays: &[Direction]) -> Chart {
    let mut chart = Chart::new(cosine_axis('y'), Axis::linear("flux weight $w$").from(0.0));
    for (index, ray) in rays.iter().enumerate() {
        let alike = rays[..index].iter().filter(|other| (other.mu[1] - ray.mu[1]).abs() < 1e-9);
        let (below, color) = (alike.map(|other| other.weight).sum::<f64>(), family(ray).0);
        let tip = (ray.mu[1], below + ray.weight);
        chart.series.push(Series::through(vec![(tip.0, below), tip], color));
        chart.series.push(dots(vec![tip], color, 2.2));
    }
    chart
}

/// The directions as seen from above, within the horizon. A dot's area is its ray's weight.
fn sky(rays: &[Direction]) -> Chart {
    let horizon = (0..=120).map(|step| (TAU * f64::from(step) / 120.0).sin_cos()).collect();
    let mut chart = Chart::new(cosine_axis('y'), cosine_axis('z'))
        .with(Series::through(horizon, GREY).shaped(Shape::Dashed).sized(0.5).named("horizon"));
    for ray in rays {
        let radius = (12.0 * ray.weight.sqrt()).max(0.6);
        chart.series.push(dots(vec![(ray.mu[1], ray.mu[2])], family(ray).0, radius));
    }
    chart
}
