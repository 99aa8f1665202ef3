//! The laws that atmosphere codes use, over the curves that they were fitted to.

use anyhow::Result;

use super::axes::{profile, radius_axis, stirred_layer, with_errors};
use super::labels::{CLUMPING, SPEED, page_about};
use super::needs::{self, Obstacle};
use crate::draw::color::{BLACK, BLUE, GREEN, RED};
use crate::draw::page::Page;
use crate::input::Inputs;
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::numbers::significant;
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;

pub fn fitted(inputs: &Inputs) -> Option<Obstacle> {
    needs::measured(inputs, "beta_law", Obstacle::Pointless("no β law fits this wind"))
}

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let stats = inputs.only_stats()?;
    let (profiles, zones) = (stats.table("profiles")?, stats.wind_zones()?);
    let radius = radius_axis(stats, options)?;
    let chart = |title: &str| Chart::new(radius.clone(), Axis::linear(title).from(0.0));
    let number = |key: &str, digits| {
        stats.number(key).map_or("?".into(), |value| significant(value, digits))
    };
    let law = |key: &str, name: String, color| -> Result<Series> {
        Ok(profile(&profiles, key, color)?.shaped(Shape::Dotted).sized(1.3).named(&name))
    };

    let mut clumping = chart(CLUMPING)
        .with(stirred_layer(stats, &profiles)?)
        .with(profile(&profiles, "clumping", [190; 3])?.sized(0.5).named("measured"))
        .with(profile(&profiles, "clumping_mean_wind", BLACK)?.named("smoothed"));
    let fitted = |code: &str, column: &str, rms: &str, color| {
        law(column, format!("{code}, rms {}", number(rms, 2)), color)
    };
    clumping.series.push(fitted("FASTWIND", "clumping_fastwind", "fastwind.rms", RED)?);
    if stats.number("powr.ramp_rms").is_some() {
        clumping.series.extend([
            fitted("CMFGEN", "clumping_cmfgen_delayed", "cmfgen.delayed_rms", BLUE)?,
            fitted("PoWR", "clumping_powr", "powr.ramp_rms", GREEN)?,
        ]);
    } else {
        // The statistics of release 0.2 have only this law.
        clumping.series.push(law("clumping_cmfgen", "CMFGEN".into(), BLUE)?);
    }

    let [beta, limit, rms] = [("beta", 2), ("v_inf_kms", 4), ("rms", 2)]
        .map(|(key, digits)| number(&format!("beta_law.{key}"), digits));
    let name = format!("$β$ = {beta}, $v$_{{∞}} = {limit} km s^{{−1}}, rms {rms} in ln $v$");
    let speed = chart(SPEED)
        .with(profile(&profiles, "v_mean_wind_kms", BLACK)?.named("measured, mass-weighted"))
        .with(law("v_beta_law_kms", name, RED)?);

    let smooth = "the wind has no clumped zone";
    let mut fractions = chart("fraction").or_say(smooth);
    for (key, name, color) in [
        ("f_ic", "interclump density $f$_{ic}", BLACK),
        ("f_vol", "volume $f$_{vol}", GREEN),
        ("f_vel", "velocity $f$_{vel}", RED),
    ] {
        fractions.series.extend(with_errors(&zones, key, name, color)?);
    }
    let ramp = |key: &str, name: &str, color| -> Result<Series> {
        let series = Series::line(&zones.column("r_rstar")?, &zones.column_or_gaps(key)?, color);
        Ok(series.shaped(Shape::Dotted).sized(1.3).named(name))
    };
    fractions.series.push(ramp("f_ic_fastwind", "FASTWIND's $f$_{ic}", BLACK)?);
    fractions.series.push(ramp("f_vel_fastwind", "FASTWIND's $f$_{vel}", RED)?);
    let mut porosity = chart("porosity length $h$/$R$_{∗}").or_say(smooth);
    porosity.series.extend(with_errors(&zones, "h_rstar", "measured", BLACK)?);
    porosity.series.push(ramp("h_fastwind_rstar", "FASTWIND", RED)?);
    let charts = vec![clumping, speed, fractions, porosity];
    page_about(stats, None, options).with_charts(charts, 2, Proportions::Wide(0.56))
}
