//! The tables of observables in the report.

use super::health::warnings;
use super::rows::{cell, row, table, typeset, unit};
use crate::draw::text::escape;
use crate::figures::line_axis::{line_title, uv_lines};
use crate::input::Summary;
use crate::layout::numbers::interval;

const MEASURES: [(&str, &str, &str); 7] = [
    ("halpha", "emission_angstrom", "Hα: equivalent width of the emission"),
    ("halpha", "net_angstrom", "Hα: net equivalent width"),
    ("xray", "centroid_kms", "X-ray line: centroid"),
    ("xray", "transmission", "X-rays: transmission"),
    ("xray", "luminosity_lbol", "X-rays: emergent $L$_{X}/$L$_{bol}"),
    ("column", "n_h_cm2", "neutron star: median $N$_{H}"),
    ("column", "inflow_gs", "neutron star: mean inflow"),
];

pub fn section(obs: &Summary) -> String {
    let computed = |observable: &str| obs.get(observable).is_object();
    let uv = || uv_lines(obs).into_iter().map(|line| (line, line_title(obs, line)));
    let others = [("halpha", "Hα"), ("xray", "X-ray line"), ("column", "column density")];
    let mut factors = header(&["", "smooth", "micro-clumped", "share from beyond the box"]);
    for (key, name) in uv().chain(others).filter(|(key, _)| computed(key)) {
        let factor = |wind| {
            cell(
                obs,
                &format!("{key}.mdot_factor.{wind}"),
                obs.number(&format!("{key}.mdot_factor_error.{wind}")),
                "",
            )
        };
        let share = cell(obs, &format!("{key}.outer_share"), None, "");
        factors += &row(
            &format!("{key}.mdot_factor"),
            &escape(name),
            &(factor("smooth") + &factor("micro") + &share),
        );
    }
    let mut measures = header(&["", "structured", "smooth", "micro-clumped"]);
    let absorption = uv().map(|(line, name)| {
        (line, "absorption_kms", format!("{}: equivalent width of the absorption", escape(name)))
    });
    let others = MEASURES.map(|(observable, measure, name)| (observable, measure, typeset(name)));
    for (observable, measure, name) in absorption.chain(others) {
        let key = format!("{observable}.{measure}");
        if !computed(&key) {
            continue;
        }
        let cells = ["structured", "smooth", "micro"].map(|wind| {
            cell(
                obs,
                &format!("{key}.{wind}"),
                obs.number(&format!("{key}.{wind}_error")),
                unit(measure),
            )
        });
        measures += &row(&key, &name, &cells.concat());
    }
    format!(
        "<p>From the snapshots of {} ks, with standard errors that leave out the resolution.</p>\n{}\
         <h3>Inferred over true mass-loss rate</h3>\n<p>This is the factor by which an analysis that \
         assumes a smooth or a micro-clumped wind would misjudge <i>Ṁ</i>.</p>\n{}\
         <h3>What is measured</h3>\n{}{}",
        interval(obs.window_ks.0, obs.window_ks.1, 3),
        warnings(obs),
        table(&factors),
        table(&measures),
        halpha_clumping(obs).unwrap_or_default(),
    )
}

/// Release 0.3.0 did not give this number.
fn halpha_clumping(obs: &Summary) -> Option<String> {
    let key = "halpha.clumping_factor";
    obs.number(key)?;
    let value = cell(obs, key, obs.number(&format!("{key}_error")), "");
    Some(format!(
        "<h3>The clumping factor that Hα measures</h3>\n<p>An analysis that knows the true <i>Ṁ</i> \
         needs this constant clumping factor to match the Hα emission. Observers quote this number. \
         It depends on the radius at which the wind is taken to begin, <code>sphere.inner_rstar</code>.</p>\n{}",
        table(&row(key, &typeset("$f$_{cl}, weighted as Hα weights it"), &value))
    ))
}

fn header(names: &[&str]) -> String {
    format!("<tr><th>{}</th></tr>\n", names.join("</th><th>"))
}
