//! The paper's four panels of statistics.

use anyhow::Result;
use ldi_model::units::KS;

use super::frames::{self, ALL_RADII};
use super::{RADIUS, TIME};
use crate::args::Style;
use crate::draw::color::{BLACK, BLUE, GREEN, GREY, RED, Rgb};
use crate::draw::text::{Text, math};
use crate::draw::{Pen, Scene};
use crate::input::{Columns, Stats};
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::{self, Proportions};
use crate::layout::heading;
use crate::layout::numbers::{extent, interval, power_of_ten, significant};
use crate::layout::series::Series;

pub const CLUMPING: &str = "clumping factor $f$_{cl}";

/// The directions of the correlations: their names in the files and in legends, and their colours.
pub const DIRECTIONS: [(&str, &str, Rgb); 3] =
    [("lateral", "lateral, $y$", BLACK), ("z", "lateral, $z$", GREEN), ("radial", "radial", RED)];

pub fn draw(stats: &Stats, style: &Style) -> Result<Scene> {
    let profiles = stats.table("profiles")?;
    let radius = radius_axis(stats, style)?;
    let charts = vec![
        clumping(&profiles, radius.clone())?,
        mass_loss(stats)?,
        correlations(stats)?,
        dispersions(stats, &profiles, radius)?,
    ];
    let mut scene = Scene::new(style.width());
    heading(&mut scene, &scope(stats, Some("correlations")));
    grid::charts(&mut scene, charts, 2, Proportions::Wide(0.56))?;
    Ok(scene)
}

/// Such as "250–400 ks".
pub fn window((from, to): (f64, f64)) -> String {
    format!("{} ks", interval(from, to, 3))
}

/// The times that the statistics cover, and the band of radii for the things `in_band`.
pub fn scope(stats: &Stats, in_band: Option<&str>) -> Text {
    let radii = interval(stats.band.0, stats.band.1, 4);
    let band = in_band.map(|things| format!("{things} at {radii} $R$_{{∗}}"));
    let unsteady = (stats.summary["steady"] == false).then(|| "not yet steady".into());
    frames::remarks([Some(format!("$t$ = {}", window(stats.window_ks))), band, unsteady])
}

pub fn radius_axis(stats: &Stats, style: &Style) -> Result<Axis> {
    let grid = &stats.config.grid;
    let rows = frames::rows(grid, style, ALL_RADII)?;
    Ok(Axis::linear(RADIUS)
        .between((grid.r_rstar(rows.start) - grid.spacing_rstar, grid.r_rstar(rows.end - 1))))
}

/// The lags that are fitted, or all that are stored if a correlation is too wide for those.
pub fn lag_axis(runs: &[Stats]) -> Axis {
    let wide = |run: &Stats| {
        let width = |key| run.number(&format!("fwhm_{key}_rstar"));
        DIRECTIONS.iter().any(|(key, ..)| width(key).is_some_and(|width| width > 0.03))
    };
    let reach = if runs.iter().any(wide) { 0.1 } else { 0.05 };
    Axis::linear("lag Δ/$R$_{∗}").between((0.0, reach))
}

fn clumping(profiles: &Columns, radius: Axis) -> Result<Chart> {
    let (r, clumping) = (profiles.column("r_rstar")?, profiles.column("clumping")?);
    let error = profiles.column("clumping_error")?;
    Ok(Chart::new(radius, Axis::linear(CLUMPING).from(0.0))
        .with(Series::band(&r, &clumping, &error, BLACK).named("standard error"))
        .with(Series::line(&r, &clumping, Pen::solid(BLACK).width(0.6))))
}

fn mass_loss(stats: &Stats) -> Result<Chart> {
    let table = stats.table("mass_loss")?;
    let times: Vec<f64> = table.column("time_s")?.iter().map(|time| time / KS).collect();
    let (outer, volume) =
        (table.column("mdot_outer_msun_yr")?, table.column("mdot_volume_msun_yr")?);
    let mean = stats.number("mdot_msun_yr");
    let typical = mean.or(extent(volume.iter().copied()).map(|(_, most)| most));
    let exponent =
        typical.filter(|rate| *rate != 0.0).map_or(0.0, |rate| rate.abs().log10().floor());
    let scaled =
        |rates: &[f64]| rates.iter().map(|rate| rate / 10f64.powf(exponent)).collect::<Vec<_>>();

    let title = format!("$Ṁ$ ({} $M$_{{☉}} yr^{{−1}})", power_of_ten(exponent as i32));
    let inflow = outer.iter().chain(&volume).any(|rate| *rate < 0.0);
    // Shells leave a 1D wind in spikes that would flatten everything else on a linear axis.
    let spiky = typical.is_some_and(|mean| outer.iter().any(|rate| *rate > 10.0 * mean.abs()));
    let axis = match (inflow, spiky) {
        (true, _) => Axis::linear(&title),
        (false, true) => Axis::log(&title).from(0.01),
        (false, false) => Axis::linear(&title).from(0.0),
    };
    let mean = scaled(&[mean.unwrap_or(f64::NAN); 2]);
    let window = [stats.window_ks.0, stats.window_ks.1];
    Ok(Chart::new(Axis::linear(TIME), axis)
        .with(
            Series::line(&times, &scaled(&outer), Pen::solid(BLACK).width(0.5)).named("outer edge"),
        )
        .with(Series::line(&times, &scaled(&volume), Pen::solid(RED)).named("outer half"))
        .with(Series::line(&window, &mean, Pen::dashed(BLUE)).named("its mean")))
}

fn correlations(stats: &Stats) -> Result<Chart> {
    let table = stats.table("correlation")?;
    let lags = table.column("lag_rstar")?;
    let mut chart =
        Chart::new(lag_axis(std::slice::from_ref(stats)), Axis::linear("density correlation"))
            .or_say(stats.reason("fwhm_radial_rstar"));
    let mut fits = Vec::new();
    for (key, name, color) in DIRECTIONS {
        let mut name = math(name);
        if let Some(width) = stats.number(&format!("fwhm_{key}_rstar")) {
            name = name + math(&format!(": FWHM {} $R$_{{∗}}", significant(width, 2)));
            let fit = table.column(&format!("{key}_fit"))?;
            let entry = if fits.is_empty() { "Gaussian fits" } else { "" };
            fits.push(Series::line(&lags, &fit, Pen::dashed(BLUE).width(0.7)).named(entry));
        }
        chart
            .series
            .push(Series { name, ..Series::line(&lags, &table.column(key)?, Pen::solid(color)) });
    }
    chart.series.extend(fits);
    Ok(chart)
}

fn dispersions(stats: &Stats, profiles: &Columns, radius: Axis) -> Result<Chart> {
    let r = profiles.column("r_rstar")?;
    let sound = stats.config.star.sound_speed_kms;
    let mut chart = Chart::new(radius, dispersion_axis("velocity dispersion", sound));
    for (axis, color) in [('r', RED), ('y', BLACK), ('z', GREEN)] {
        let dispersion = profiles.column(&format!("v_{axis}_dispersion_kms"))?;
        chart.series.push(
            Series::line(&r, &dispersion, Pen::solid(color)).named(&format!("$v$_{{{axis}}}")),
        );
    }
    Ok(chart
        .with(Series::line(&r, &vec![sound; r.len()], Pen::dashed(GREY)).named("sound speed $a$")))
}

/// Logarithmic, to hold both the radial and the far smaller lateral dispersion.
pub fn dispersion_axis(name: &str, sound_speed_kms: f64) -> Axis {
    Axis::log(&format!("{name} (km s^{{−1}})")).from(sound_speed_kms / 40.0)
}
