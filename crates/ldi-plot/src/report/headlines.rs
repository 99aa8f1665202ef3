//! The numbers that a user came for, each with how far it can be trusted.

use ldi_model::Recipe;

use super::health::has_concern;
use super::model::perturbation;
use super::rows::{twin_change, typeset, unit};
use crate::draw::text::escape;
use crate::input::Summary;
use crate::layout::numbers::{interval, significant, trimmed, with_error};

/// A key of the summary, its name, and sentences of markup on what it depends on.
type Headline = (&'static str, &'static str, fn(&Summary) -> String);

const HEADLINES: [Headline; 8] = [
    ("xray_luminosity_lbol", "X-rays, $L$_{X}/$L$_{bol}", xrays),
    ("shocks_per_parcel", "Shocks for each parcel", |_| {
        "Beyond 1 MK, counted as the gas cools. About one is observed.".into()
    }),
    ("mdot_msun_yr", "Mass-loss rate $Ṁ$", mass_loss),
    ("beta_law.v_inf_kms", "Terminal speed $v$_{∞}", terminal_speed),
    ("clumping_outer", "Clumping factor $f$_{cl}", clumping),
    ("clumping_onset_rstar", "Onset of clumping", onset),
    ("v_r_dispersion_kms", "Dispersion of $v$_{r}", dispersion),
    ("porosity_length_column_rstar", "Porosity length", porosity),
];

pub fn section(stats: &Summary) -> String {
    let shown =
        HEADLINES.iter().filter(|(key, ..)| stats.has(key.split('.').next().unwrap_or(key)));
    let cards: String = shown.map(|headline| card(stats, headline)).collect();
    let grid = match stats.text("twin.verdict") {
        None => "<b>The errors do not include the effect of the resolution.</b> To measure it, use \
                 <code>ldi run --converge</code>, or give <code>ldi-analyze --twin</code> a run with \
                 twice the <code>grid.refinement</code>."
            .into(),
        Some(verdict) => format!(
            "Two grids show how far a result moves, not that it has converged. The run at half the cell is {}.",
            escape(&verdict.replace('_', " "))
        ),
    };
    format!(
        "<div class=\"cards{}\">\n{cards}</div>\n<p class=\"aside\">Means over {} ks with their standard \
         errors; clumps are measured at {} <i>R</i><sub>∗</sub>. {grid}</p>\n{}",
        if stats.is_sick() { " sick" } else { "" },
        interval(stats.window_ks.0, stats.window_ks.1, 3),
        interval(stats.band().0, stats.band().1, 2),
        super::health::warnings(stats),
    )
}

fn card(stats: &Summary, &(key, name, trust): &Headline) -> String {
    let (number, mut notes) = match stats.number(key) {
        None => ("none".into(), escape(&stats.reason(key))),
        Some(value) => {
            let number = typeset(&with_error(value, stats.error(key), 3));
            (format!("{number} <small>{}</small>", typeset(unit(key))), typeset(&trust(stats)))
        }
    };
    if let Some(change) = twin_change(stats, key) {
        notes = format!("<b>Half the cell:</b> {change}.<br>{notes}");
    }
    if stats.is_sick() {
        notes = format!("<b>Not to be quoted.</b> {notes}");
    }
    format!(
        "<section title=\"{key}\"><h3>{}</h3><p class=\"number\">{number}</p><p>{notes}</p></section>\n",
        typeset(name)
    )
}

fn mass_loss(stats: &Summary) -> String {
    let (star, ours) = (&stats.config.star, stats.number("mdot_msun_yr").unwrap_or(f64::NAN));
    let ratios = Recipe::ALL.iter().filter_map(|recipe| {
        let theirs = recipe.mass_loss_rate_msun_yr(star).ok()?;
        Some(format!("{} × {}", significant(ours / theirs, 2), recipe.credit()))
    });
    let origin = asked_for(star.mdot_msun_yr, ours)
        .unwrap_or("It follows from the line-force parameters, which are assumed.".into());
    match ratios.collect::<Vec<_>>().join(", ") {
        ratios if ratios.is_empty() => format!("{origin} No mass-loss recipe covers this star."),
        ratios => format!("{origin} It is {ratios}."),
    }
}

fn terminal_speed(stats: &Summary) -> String {
    let number = |key| stats.number(key).unwrap_or(f64::NAN);
    let (radii, beta) = (stats.geometry.radii(), number("beta_law.beta"));
    let (edge, v_inf) = (radii[radii.len() - 1], number("beta_law.v_inf_kms"));
    format!(
        "Extrapolated with $β$ = {} from {} $R$_{{∗}}, where the grid ends and the mass-weighted speed is {} km s^{{−1}}. {}",
        significant(beta, 2),
        trimmed(edge, 2),
        significant(v_inf * (1.0 - 1.0 / edge).powf(beta), 3),
        asked_for(stats.config.star.v_inf_kms, v_inf).unwrap_or_default(),
    )
}

/// Says how the value `found` compares with its target. A target of 0 means that none was set.
fn asked_for(target: f64, found: f64) -> Option<String> {
    (target > 0.0).then(|| {
        let ratio = significant(found / target, 3);
        format!("You asked for {}, and this is {ratio} times that. The lines were calibrated to it, so the agreement is no prediction.", significant(target, 3))
    })
}

fn clumping(stats: &Summary) -> String {
    let concern = |name| has_concern(stats, name);
    let bias = match stats.config.grid.dimensions() {
        1 => "A 1D wind has only shells, and overestimates it. ",
        _ if concern("fixed_grid") || concern("grid_not_riding") => {
            "The grid smears the gas, so it is too low: see the caution. "
        }
        _ if concern("clumping_lower_limit") => {
            "It rises with the resolution, and is about half as large in 3D as in 2D: see the caution. "
        }
        _ if concern("mostly_shells") => "Shells make most of it, as in 1D: see the caution. ",
        _ => "",
    };
    format!("{bias}Fits to the spectra of O stars give 14 to 33. {}", on_the_base(stats))
}

fn on_the_base(stats: &Summary) -> String {
    let layer = ["radial", "lateral", "requested"]
        .map(|key| stats.number(&format!("layer_{key}_dispersion_kms")));
    match (layer, perturbation(&stats.config)) {
        ([Some(radial), Some(lateral), Some(requested)], _) => format!(
            "The stirred layer has dispersions of {radial:.0} km s^{{−1}} radially and {lateral:.0} \
             laterally. The latter is {:.0}% of the {requested:.0} km s^{{−1}} that $v$_{{macro}} implies.",
            100.0 * lateral / requested
        ),
        (_, Some(cause)) => format!("It holds for {cause}; no observation fixes that choice."),
        (_, None) => "The base is unperturbed, so it depends on numerical noise.".into(),
    }
}

fn dispersion(stats: &Summary) -> String {
    let by_mass = stats.number("v_r_dispersion_mass_weighted_kms");
    let by_mass =
        by_mass.map(|speed| format!(" By mass it is {} km s^{{−1}}.", significant(speed, 3)));
    format!("Weighted by volume, so the fast voids dominate it.{}", by_mass.unwrap_or_default())
}

fn onset(stats: &Summary) -> String {
    let radius = stats.number("clumping_onset_rstar").unwrap_or(f64::NAN);
    let first_row_above = |top: f64| stats.geometry.radii().iter().copied().find(|&r| r > top);
    let words = match stats.config.stirred_layer_rstar().and_then(|[_, top]| first_row_above(top)) {
        // The tolerance covers the rounding of the summary's text.
        Some(first) if radius <= first + 1e-9 => {
            "The wind is clumped from its start, at the top of the stirred layer."
        }
        None if radius <= stats.config.absorber_top_rstar() => {
            "The perturbation itself clumps the wind from its base on."
        }
        _ => "Where $f$_{cl} passes 1.1. A stronger perturbation moves it inward.",
    };
    words.into()
}

fn xrays(_: &Summary) -> String {
    "Above 0.5 keV, before the wind absorbs most of them. What emerges is under Observables.".into()
}

fn porosity(stats: &Summary) -> String {
    let doubt = match has_concern(stats, "aliased_snapshots") {
        true => " It rests on too few snapshots: see the caution.",
        false => "",
    };
    format!(
        "From the scatter of radial column densities. It depends on the columns' depth, and on the \
         motions at the base of the wind.{doubt}"
    )
}
