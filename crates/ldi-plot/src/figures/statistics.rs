//! The paper's four panels of statistics.

use anyhow::Result;
use ldi_model::units::KS;

use super::axes::{dispersion_axis, lag_axis, profile, radius_axis, stirred_layer, with_errors};
use super::labels::{CLUMPING, DIRECTIONS, TIME, in_band, page_about};
use crate::draw::color::{BLACK, BLUE, GREEN, GREY, RED};
use crate::draw::page::Page;
use crate::input::{Columns, Inputs, Summary};
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::numbers::{extent, power_of_ten, significant};
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let stats = inputs.only_stats()?;
    let (profiles, radius) = (stats.table("profiles")?, radius_axis(stats, options)?);
    let [band, _] = with_errors(&profiles, "clumping", "", BLACK)?;
    let clumping = Chart::new(radius.clone(), Axis::linear(CLUMPING).from(0.0))
        .with(stirred_layer(stats, &profiles)?)
        .with(band.named("standard error"))
        .with(profile(&profiles, "clumping", BLACK)?.sized(0.6));
    let charts = vec![
        clumping,
        mass_loss(stats)?,
        correlations(stats)?,
        dispersions(stats, &profiles, radius)?,
    ];
    page_about(stats, in_band(stats, "correlations and their widths"), options).with_charts(
        charts,
        2,
        Proportions::Wide(0.56),
    )
}

fn mass_loss(stats: &Summary) -> Result<Chart> {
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
        .with(Series::line(&times, &scaled(&outer), BLACK).sized(0.5).named("outer edge"))
        .with(Series::line(&times, &scaled(&volume), RED).named("outer half"))
        .with(Series::line(&window, &mean, BLUE).shaped(Shape::Dashed).named("its mean")))
}

fn correlations(stats: &Summary) -> Result<Chart> {
    let table = stats.table("correlation")?;
    let lags = table.column("lag_rstar")?;
    let mut chart =
        Chart::new(lag_axis(std::slice::from_ref(stats)), Axis::linear("density correlation"))
            .or_say(stats.reason("fwhm_radial_rstar"));
    let length = |key: String| Some(format!("{} $R$_{{∗}}", significant(stats.number(&key)?, 2)));
    for (key, name, color) in DIRECTIONS {
        let width = length(format!("width_at_half_{key}_rstar"));
        let name = width.map_or(name.into(), |width| format!("{name}: {width}"));
        chart.series.push(Series::line(&lags, &table.column(key)?, color).named(&name));
        if let Some(width) = length(format!("width_without_shells_{key}_rstar")) {
            let clumps =
                Series::line(&lags, &table.column(&format!("{key}_without_shells"))?, color);
            chart.series.push(clumps.sized(0.35).named(&format!("without shells: {width}")));
        }
        if let Some(width) = length(format!("fwhm_{key}_rstar")).filter(|_| !stats.fit_is_bad(key))
        {
            let fit = Series::line(&lags, &table.column(&format!("{key}_fit"))?, color);
            chart.series.push(fit.shaped(Shape::Dotted).named(&format!("Gaussian fit: {width}")));
        }
    }
    Ok(chart)
}

fn dispersions(stats: &Summary, profiles: &Columns, radius: Axis) -> Result<Chart> {
    let sound = stats.config.star.sound_speed_kms;
    let mut chart = Chart::new(radius, dispersion_axis("dispersion by volume", sound));
    for (axis, color) in [('r', RED), ('y', BLACK), ('z', GREEN)] {
        let dispersion = profile(profiles, &format!("v_{axis}_dispersion_kms"), color)?;
        chart.series.push(dispersion.named(&format!("$v$_{{{axis}}}")));
    }
    let level = Series::through(stats.geometry.radii().iter().map(|r| (*r, sound)).collect(), GREY);
    Ok(chart.with(level.shaped(Shape::Dashed).named("sound speed $a$")))
}
