//! The verdict and the short table on standard output.

use ldi_cli::tables::rounded;
use ldi_cli::{Notation, with_error};
use ldi_model::units::KS;
use ldi_stats::{CheckStatus, Health, Missing, Report, Statistic};

use crate::twin::{CAVEAT, Change, NO_TWIN, Twin};

const HEADLINES: &[&str] = &[
    "mdot_msun_yr",
    "v_outer_kms",
    "xray_luminosity_lbol",
    "xray_onset_rstar",
    "xray_temperature_k",
    "shocks_per_parcel",
    "energy_balance",
    "layer_requested_dispersion_kms",
    "layer_radial_dispersion_kms",
    "layer_lateral_dispersion_kms",
    "seed_amplitude",
    "clumping_at_1_1_rstar",
    "clumping_onset_rstar",
    "clumping_outer",
    "shell_variance_share",
    "v_r_dispersion_kms",
    "v_r_dispersion_mass_weighted_kms",
    "v_y_dispersion_kms",
    "width_at_half_radial_rstar",
    "width_without_shells_lateral_rstar",
    "width_without_shells_lateral_cells",
    "fwhm_lateral_rstar",
    "fwhm_radial_rstar",
    "fwhm_z_rstar",
    "sobolev_length_rstar",
    "clump_mass_g",
    "clump_mass_without_fit_g",
    "clump_mass_sobolev_g",
    "porosity_length_rstar",
    "porosity_length_column_rstar",
    "lateral_contrast_base",
    "pattern_speed_base_kms",
];

pub fn text(report: &Report, twin: Option<&Twin>) -> String {
    let averages = if report.has_exact_averages { "every step" } else { "the snapshots" };
    let mut lines = vec![health_text(&report.health)];
    lines.push(format!("{}; averages over {averages}", window_text(report)));
    lines.extend(twin.map(|Twin { run, report }| {
        let (name, verdict) = (run.path().display(), report.health.verdict());
        format!("twin {name}: {}; {verdict}", window_text(report))
    }));
    lines.extend(headlines(report).map(|statistic| {
        let remark =
            if has_bad_fit(report, statistic) { "  (a Gaussian does not fit)" } else { "" };
        let change = twin.and_then(|twin| twin.change(statistic));
        let change = change.map(|change| change_text(&change)).unwrap_or_default();
        let line = format!("  {:<36}{:<24}{change}", statistic.key, measurement(statistic));
        format!("{}{remark}", line.trim_end())
    }));
    if let Some(Err(reason)) = report.figures.first().map(|statistic| statistic.error) {
        lines.push(format!("no uncertainties: {reason}"));
    }
    lines.push("speeds are weighted by volume, unless their name says mass".into());
    lines.push(if twin.is_some() { CAVEAT } else { NO_TWIN }.into());
    lines.join("\n")
}

/// The verdict, and each concern with its cure.
pub fn health_text(health: &Health) -> String {
    let mut lines = vec![health.verdict()];
    lines.extend(health.concerns().map(|check| {
        let kind = if check.status == CheckStatus::Fail { "failed" } else { "caution" };
        format!("  {kind}: {}: {}.\n    Cure: {}.", check.name, check.finding, check.cure)
    }));
    lines.join("\n")
}

pub fn window_text(report: &Report) -> String {
    let [from, to] = report.window_s.map(|time| (time / KS) as f32);
    let [inner, outer] = report.band_rstar.map(|radius| radius.unwrap_or_default());
    let (dimensions, count) = (report.dimensions, report.snapshots);
    let plural = if count == 1 { "" } else { "s" };
    format!(
        "{dimensions}D, {count} snapshot{plural}, {from} to {to} ks, band {inner:.3} to {outer:.3} R*"
    )
}

/// The main statistics, less those of an axis that the run lacks.
pub fn headlines(report: &Report) -> impl Iterator<Item = &Statistic> {
    let all = HEADLINES.iter().filter_map(|key| report.statistic(key));
    all.filter(|found| !matches!(found.value, Err(Missing::NoZAxis | Missing::NoLateralAxis)))
}

/// Whether the statistic rests on a Gaussian that does not describe its correlation.
pub fn has_bad_fit(report: &Report, statistic: &Statistic) -> bool {
    let [radial, lateral, z] = report.fit_is_good.map(|is_good| is_good == Ok(false));
    match statistic.key {
        "fwhm_radial_rstar" => radial,
        "fwhm_lateral_rstar" => lateral,
        "fwhm_z_rstar" => z,
        "clump_mass_g" | "porosity_length_rstar" => radial || lateral,
        _ => false,
    }
}

fn measurement(statistic: &Statistic) -> String {
    match statistic.value {
        Ok(value) => with_error(value, statistic.error.ok(), Notation::Terminal),
        Err(reason) => format!("none: {reason}"),
    }
}

fn change_text(change: &Change) -> String {
    let judgement = match change.is_within_errors() {
        Some(true) => "within the errors",
        Some(false) => "BEYOND the errors",
        None => "no errors to judge by",
    };
    let share = 100.0 * change.change / (change.value - change.change).abs();
    let share = if share.is_finite() { format!("{share:+.1}%, ") } else { String::new() };
    format!(" at half the cell {} ({share}{judgement})", rounded(change.value, 4))
}
