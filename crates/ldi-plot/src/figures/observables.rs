//! What a telescope would see of the structured, the smooth and the micro-clumped wind.

use anyhow::Result;

use super::labels::{remarks, scope};
use super::line_axis::{FLUX, abscissa, line_title, uv_lines};
use crate::draw::color::{BLACK, BLUE, GREEN, RED, Rgb};
use crate::draw::page::Page;
use crate::draw::text::Text;
use crate::input::{Columns, Inputs, Summary};
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::numbers::{fixed, significant, trimmed, with_error};
use crate::layout::series::{Series, Shape};
use crate::options::{FigureOptions, ProfileAxis};

/// Each wind's name in the files and in legends, and its line. The smooth and the micro-clumped
/// wind differ in Hα alone, so one is dashed over the other.
pub const WINDS: [(&str, &str, Rgb, Shape); 4] = [
    ("structured", "structured", BLACK, Shape::Line),
    ("smooth", "smooth", RED, Shape::Line),
    ("micro", "micro-clumped", BLUE, Shape::Dashed),
    ("porous", "porous", GREEN, Shape::Dashed),
];

pub fn uv(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let (obs, mut page) = (inputs.obs()?, None::<Page>);
    for line in uv_lines(obs) {
        let profiles = Profiles::new(obs, line, options)?;
        let charts = vec![
            profiles.with_scatter(profiles.chart("flux", Axis::linear(FLUX).from(0.0), 3)?)?,
            profiles.chart("transmitted", Axis::linear("transmitted starlight").from(0.0), 3)?,
        ];
        let heading = heading(obs, line_title(obs, line), strength(obs, line));
        let headed = match page {
            Some(page) => page.with_paragraph(&heading),
            None => Page::new(options.width(), &heading),
        };
        page = Some(with_factors(headed, obs, line, charts)?);
    }
    Ok(page.unwrap_or_default())
}

pub fn halpha(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let obs = inputs.obs()?;
    let charts = Profiles::new(obs, "halpha", options)?.flux_and_excess(Axis::linear(FLUX), 3)?;
    with_factors(Page::new(options.width(), &heading(obs, "Hα", None)), obs, "halpha", charts)
}

pub fn xray(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let (obs, axis) = (inputs.obs()?, Axis::linear("flux per $V$/$v$_{∞}").from(0.0));
    let charts = Profiles::new(obs, "xray", options)?.flux_and_excess(axis, 4)?;
    let depth =
        obs.number("xray.tau_star").map(|tau| format!("$τ$_{{∗}} = {}", significant(tau, 2)));
    with_factors(
        Page::new(options.width(), &heading(obs, "X-ray line", depth)),
        obs,
        "xray",
        charts,
    )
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
            // Clumps pass between one sample and the next, so a line would join unrelated values.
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
    let heading = Text::plain("Neutron star;  ") + scope(obs, radius);
    with_factors(Page::new(options.width(), &heading), obs, "column", charts)
}

fn heading(obs: &Summary, line: &str, remark: Option<String>) -> Text {
    Text::plain(&format!("{line};  ")) + scope(obs, listed([remark, broadening(obs)]))
}

fn listed(parts: impl IntoIterator<Item = Option<String>>) -> Option<String> {
    parts.into_iter().flatten().reduce(|list, part| format!("{list}, {part}"))
}

fn setting(obs: &Summary, key: &str, symbol: &str, unit: &str) -> Option<String> {
    obs.number(&format!("settings.{key}"))
        .map(|value| format!("{symbol} = {}{unit}", significant(value, 3)))
}

/// κ0 of a UV line, and the ion fraction of a named one. Release 0.3.0 has κ0 among the settings.
pub fn strength(obs: &Summary, line: &str) -> Option<String> {
    let own = |key: &str| obs.number(&format!("{line}.{key}"));
    let kappa0 = own("kappa0").or(obs.number("settings.uv.kappa0")).filter(|_| line != "halpha");
    listed([
        kappa0.map(|kappa0| format!("$κ$_{{0}} = {}", significant(kappa0, 3))),
        own("ion_fraction").map(|fraction| format!("ion fraction {}", significant(fraction, 2))),
    ])
}

/// The settings of the broadening that are in use.
pub fn broadening(obs: &Summary) -> Option<String> {
    let speed = "\u{a0}km\u{a0}s^{−1}";
    let keys = [
        ("vsini_kms", "$v$\u{a0}sin\u{a0}$i$", speed),
        ("v_macro_kms", "$v$_{macro}", speed),
        ("resolving_power", "$R$", ""),
        ("radial_velocity_kms", "$v$_{rad}", speed),
    ];
    listed(keys.map(|(key, symbol, unit)| {
        let value =
            obs.number(&format!("settings.broadening.{key}")).filter(|&value| value != 0.0)?;
        Some(format!("{symbol} = {}{unit}", trimmed(value, 1)))
    }))
}

/// The table of one line, with its abscissa.
struct Profiles {
    table: Columns,
    title: String,
    x: Vec<f64>,
}

impl Profiles {
    fn new(obs: &Summary, line: &str, options: &FigureOptions) -> Result<Self> {
        let table = obs.table(line)?;
        let (title, x) = abscissa(&table, options, ProfileAxis::Velocity)?;
        Ok(Self { table, title, x })
    }

    /// The columns `<prefix>_<wind>` of the first so many `winds`.
    fn chart(&self, prefix: &str, axis: Axis, winds: usize) -> Result<Chart> {
        let mut chart = Chart::new(Axis::linear(&self.title), axis);
        for (wind, name, color, shape) in &WINDS[..winds] {
            let values = self.table.column(&format!("{prefix}_{wind}"))?;
            chart.series.push(Series::line(&self.x, &values, *color).shaped(*shape).named(name));
        }
        Ok(chart)
    }

    /// The winds may differ by less than the width of a curve, so a second chart shows the difference.
    fn flux_and_excess(&self, axis: Axis, winds: usize) -> Result<Vec<Chart>> {
        let mut excess = self.chart("flux", Axis::linear("flux − smooth wind's"), winds)?;
        let smooth = self.table.column("flux_smooth")?;
        for series in &mut excess.series {
            series.points.iter_mut().zip(&smooth).for_each(|(point, smooth)| point.1 -= smooth);
        }
        Ok(vec![self.with_scatter(self.chart("flux", axis, winds)?)?, self.with_scatter(excess)?])
    }

    /// Adds a band around the first curve, which is the structured wind's.
    fn with_scatter(&self, chart: Chart) -> Result<Chart> {
        let (x, y): (Vec<f64>, Vec<f64>) = chart.series[0].points.iter().copied().unzip();
        let band = Series::band(&x, &y, &self.table.column("flux_scatter")?, BLACK);
        Ok(chart.with(band.named("scatter of views")))
    }
}

/// Adds the Ṁ factors and the share from beyond the box, and then the charts.
fn with_factors(page: Page, obs: &Summary, key: &str, charts: Vec<Chart>) -> Result<Page> {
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
    page.with_paragraph(&remarks([Some(factors), share])).with_charts(
        charts,
        2,
        Proportions::Wide(0.62),
    )
}
