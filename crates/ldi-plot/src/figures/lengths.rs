//! Sizes, porosity lengths, clump masses and speeds against radius.

use anyhow::Result;

use super::axes::{profile, radius_axis, with_errors};
use super::labels::{DIRECTIONS, SPEED, page_about};
use crate::draw::color::{BLACK, BLUE, GREEN, GREY, RED, Rgb};
use crate::draw::page::Page;
use crate::input::{Columns, Inputs};
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let stats = inputs.only_stats()?;
    let (zones, profiles) = (stats.wind_zones()?, stats.table("profiles")?);
    let radius = radius_axis(stats, options)?;
    let chart = |axis: Axis| Chart::new(radius.clone(), axis);
    let measured = |key: &str, name: &str, color| with_errors(&zones, key, name, color);

    // These grow without bound towards the base, where the wind is slow.
    let speeds = profile(&profiles, "v_r_mean_kms", BLACK)?;
    let slow = speeds.points.iter().rfind(|(_, v)| *v <= 5.0 * stats.config.star.sound_speed_kms);
    let sobolev = |table: &Columns, key: &str, name: &str| -> Result<Series> {
        let mut series = profile(table, key, BLUE)?.shaped(Shape::Dashed).named(name);
        series.points.retain(|point| slow.is_none_or(|base| point.0 > base.0));
        Ok(series)
    };

    let mut widths = chart(Axis::linear("correlation width/$R$_{∗}").from(0.0));
    for (key, name, color) in DIRECTIONS {
        // Shells keep a lateral correlation from ever falling to one half.
        let clumps = format!("width_without_shells_{key}_rstar");
        widths.series.extend(
            match stats.has(&clumps) && stats.config.grid.shape()[1..] != [1, 1] {
                true => measured(&clumps, &format!("{name}, without shells"), color)?,
                false => measured(&format!("width_at_half_{key}_rstar"), name, color)?,
            },
        );
        widths.series.extend(from_fits(
            &zones,
            &format!("fwhm_{key}_rstar"),
            &[key],
            "Gaussian fit",
            color,
        )?);
    }
    widths.series.push(sobolev(&profiles, "sobolev_length_rstar", "Sobolev length")?);

    let both = ["lateral", "radial"];
    let mut porosity = chart(Axis::linear("porosity length/$R$_{∗}").from(0.0))
        .or_say(stats.reason("porosity_length_rstar"));
    porosity.series.extend(measured("porosity_length_column_rstar", "from columns", BLACK)?);
    porosity.series.extend(measured(
        "porosity_length_column_without_shells_rstar",
        "without shells",
        GREEN,
    )?);
    porosity.series.extend(measured("porosity_length_without_fit_rstar", "from widths", RED)?);
    porosity.series.extend(from_fits(
        &zones,
        "porosity_length_rstar",
        &both,
        "from Gaussian fits",
        RED,
    )?);

    let mut masses = chart(Axis::log("clump mass (g)")).or_say(stats.reason("clump_mass_g"));
    masses.series.extend(measured("catalogue_mass_g", "catalogue", GREEN)?);
    masses.series.extend(measured("clump_mass_without_fit_g", "from widths", RED)?);
    masses.series.extend(from_fits(&zones, "clump_mass_g", &both, "from Gaussian fits", RED)?);
    masses.series.push(sobolev(&zones, "clump_mass_sobolev_g", "Sobolev estimate")?);

    let speeds = chart(Axis::linear(SPEED))
        .with(profile(&profiles, "v_smooth_kms", GREY)?.shaped(Shape::Dashed).named("smooth"))
        .with(speeds.clone().named("volume-weighted"))
        .with(profile(&profiles, "v_r_mass_weighted_kms", RED)?.named("mass-weighted"));
    let charts = vec![widths, porosity, masses, speeds];
    page_about(stats, None, options).with_charts(charts, 2, Proportions::Wide(0.56))
}

/// A column that rests on the Gaussians of some directions, with gaps where one of them fits badly.
fn from_fits(
    zones: &Columns,
    key: &str,
    directions: &[&str],
    name: &str,
    color: Rgb,
) -> Result<[Series; 2]> {
    let (radii, mut values) = (zones.column("r_rstar")?, zones.column(key)?);
    for direction in directions {
        let good = zones.column_or_gaps(&format!("fit_is_good_{direction}"))?;
        let bad = values.iter_mut().zip(good).filter(|(_, good)| *good == 0.0);
        bad.for_each(|(value, _)| *value = f64::NAN);
    }
    let band = Series::band(&radii, &values, &zones.column(&format!("{key}_error"))?, color);
    Ok([band, Series::line(&radii, &values, color).shaped(Shape::Dotted).named(name)])
}
