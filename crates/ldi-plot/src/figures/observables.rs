//! What a telescope would see of the structured, the smooth and the micro-clumped wind.

use anyhow::Result;

use super::labels::{remarks, scope};
use crate::draw::color::{BLACK, BLUE, GREEN, RED, Rgb};
use crate::draw::page::Page;
use crate::draw::text::Text;
use crate::input::{Columns, Inputs, Summary};
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::numbers::{fixed, significant, with_error};
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;

/// Each wind's name in the files and in legends, and its line. The smooth and the micro-clumped
/// wind differ in Hα alone, so one is dashed over the other.
const WINDS: [(&str, &str, Rgb, Shape); 4] = [
    ("structured", "structured", BLACK, Shape::Line),
    ("smooth", "smooth", RED, Shape::Line),
    ("micro", "micro-clumped", BLUE, Shape::Dashed),
    ("porous", "porous", GREEN, Shape::Dashed),
];
const FLUX: &str = "flux/continuum";

pub fn uv(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let (obs, table) = (inputs.obs()?, inputs.obs()?.table("uv")?);
    let charts = vec![
        with_scatter(&table, profiles(&table, "flux", Axis::linear(FLUX).from(0.0), 3)?)?,
        profiles(&table, "transmitted", Axis::linear("transmitted starlight").from(0.0), 3)?,
    ];
    let name = obs.text("settings.uv.line").unwrap_or("UV resonance line");
    let strength = setting(obs, "uv.kappa0", "$κ$_{0}", "");
    page(obs, "uv", Text::plain(&format!("{name};  ")) + scope(obs, strength), charts, options)
}

pub fn halpha(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let obs = inputs.obs()?;
    let charts = flux_and_excess(&obs.table("halpha")?, Axis::linear(FLUX), 3)?;
    page(obs, "halpha", Text::plain("Hα;  ") + scope(obs, None), charts, options)
}

pub fn xray(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let (obs, axis) = (inputs.obs()?, Axis::linear("flux per $V$/$v$_{∞}").from(0.0));
    let charts = flux_and_excess(&obs.table("xray")?, axis, 4)?;
    let depth =
        obs.number("xray.tau_star").map(|tau| format!("$τ$_{{∗}} = {}", significant(tau, 2)));
    page(obs, "xray", Text::plain("X-ray line;  ") + scope(obs, depth), charts, options)
}

pub fn orbit(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let (obs, table) = (inputs.obs()?, inputs.obs()?.table("column")?);
    let (phases, mut charts) = (table.column("phase")?, Vec::new());
    for (key, unit, title) in
        [("n_h", "cm2", "$N$_{H} (cm^{−2})"), ("inflow", "gs", "inflow (g s^{−1})")]
    {
        let phase = Axis::linear("orbital phase (0: behind the star)").between((0.0, 1.0));
        let mut chart = Chart::new(phase, Axis::log(title));
        for (wind, name, color, shape) in &WINDS[..3] {
            let series =
                Series::line(&phases, &table.column(&format!("{key}_{wind}_{unit}"))?, *color)
                    .named(name);
            // Clumps pass faster than the samples follow each other, so a line would join strangers.
            let samples = *wind == "structured";
            chart.series.push(if samples {
                series.shaped(Shape::Dots)
            } else {
                series.shaped(*shape)
            });
        }
        charts.push(chart);
    }
    let radius = setting(obs, "orbit.radius_rstar", "$d$", " $R$_{∗}");
    page(obs, "column", Text::plain("Neutron star;  ") + scope(obs, radius), charts, options)
}

fn setting(obs: &Summary, key: &str, symbol: &str, unit: &str) -> Option<String> {
    obs.number(&format!("settings.{key}"))
        .map(|value| format!("{symbol} = {}{unit}", significant(value, 3)))
}

/// The columns `<prefix>_<wind>` of the first so many winds, against velocity.
fn profiles(table: &Columns, prefix: &str, axis: Axis, winds: usize) -> Result<Chart> {
    let velocities = table.column("velocity_kms")?;
    let mut chart = Chart::new(Axis::linear("$V$ (km s^{−1})"), axis);
    for (wind, name, color, shape) in &WINDS[..winds] {
        let values = table.column(&format!("{prefix}_{wind}"))?;
        chart.series.push(Series::line(&velocities, &values, *color).shaped(*shape).named(name));
    }
    Ok(chart)
}

/// The winds may differ by less than the width of a line, so a second chart shows by how much.
fn flux_and_excess(table: &Columns, axis: Axis, winds: usize) -> Result<Vec<Chart>> {
    let mut excess = profiles(table, "flux", Axis::linear("flux − smooth wind's"), winds)?;
    let smooth = table.column("flux_smooth")?;
    for series in &mut excess.series {
        series.points.iter_mut().zip(&smooth).for_each(|(point, smooth)| point.1 -= smooth);
    }
    Ok(vec![
        with_scatter(table, profiles(table, "flux", axis, winds)?)?,
        with_scatter(table, excess)?,
    ])
}

/// Adds a band round the first curve, which is the structured wind's.
fn with_scatter(table: &Columns, chart: Chart) -> Result<Chart> {
    let (x, y): (Vec<f64>, Vec<f64>) = chart.series[0].points.iter().copied().unzip();
    Ok(chart.with(
        Series::band(&x, &y, &table.column("flux_scatter")?, BLACK).named("scatter of views"),
    ))
}

/// Puts the Ṁ factors under the heading, and how much of the result is not the box's own.
fn page(
    obs: &Summary,
    key: &str,
    heading: Text,
    charts: Vec<Chart>,
    options: &FigureOptions,
) -> Result<Page> {
    let factors = WINDS[1..3].iter().map(|(wind, name, ..)| {
        let error = obs.number(&format!("{key}.mdot_factor_error.{wind}"));
        let factor = obs.number(&format!("{key}.mdot_factor.{wind}"));
        format!(
            "{} if {name}",
            factor.map_or("undetermined".into(), |factor| with_error(factor, error, 3))
        )
    });
    let factors = format!("apparent/true $Ṁ$: {}", factors.collect::<Vec<_>>().join(", "));
    let share = obs.number(&format!("{key}.outer_share"));
    let share = share.map(|share| format!("{}% from beyond the box", fixed(100.0 * share, 0)));
    Page::new(options.width(), &heading)
        .with_paragraph(&remarks([Some(factors), share]))
        .with_charts(charts, 2, Proportions::Wide(0.62))
}
