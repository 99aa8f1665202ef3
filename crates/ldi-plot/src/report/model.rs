//! The star and the simulation, in words.

use ldi_model::Config;
use ldi_model::config::Perturbation;

use super::rows::typeset;
use crate::input::Inputs;
use crate::layout::numbers::{fixed, interval, significant, trimmed};

pub fn description(inputs: &Inputs) -> String {
    let config = inputs.config();
    let (star, grid) = (&config.star, &config.grid);
    let mut facts = vec![
        format!("$T$_{{eff}} = {} kK", fixed(star.effective_temperature() / 1e3, 1)),
        format!("log $g$ = {}", fixed(star.log_gravity(), 2)),
        format!("$R$_{{∗}} = {} $R$_{{☉}}", significant(star.radius_rsun, 3)),
        format!("$M$ = {} $M$_{{☉}}", significant(star.mass_msun, 3)),
        format!("log $L$/$L$_{{☉}} = {}", fixed(star.luminosity_lsun.log10(), 2)),
        format!("$Z$ = {} $Z$_{{☉}}", trimmed(star.metallicity, 4)),
    ];
    if star.rotation_kms != 0.0 {
        facts.push(format!("$v$_{{rot}} = {} km s^{{−1}}", trimmed(star.rotation_kms, 1)));
    }
    let facts: String =
        facts.iter().map(|fact| format!("<span>{}</span> ", typeset(fact))).collect();

    let dimensions = grid.dimensions();
    let cells: Vec<String> = grid.shape()[..dimensions].iter().map(usize::to_string).collect();
    let mut text = format!(
        "A {dimensions}D line-driven wind on {} cells of the {} grid, out to {} $R$_{{∗}}, with {}.",
        cells.join(" × "),
        if grid.riding { "riding" } else { "fixed" },
        trimmed(grid.r_rstar(grid.shape()[0] - 1), 2),
        perturbation(config).unwrap_or("an unperturbed base".into()),
    );
    if let Some(times) = inputs.run.as_ref().map(|run| &run.times_ks) {
        let (span, end) = (interval(times[0], times[times.len() - 1], 1), config.time.end_ks);
        let plural = if times.len() == 1 { "" } else { "s" };
        text +=
            &format!(" The run to {end} ks has {} snapshot{plural}, at {span} ks.", times.len());
    }
    format!("<p class=\"star\">{facts}</p>\n<p class=\"aside\">{}</p>\n", typeset(&text))
}

/// What sets the instability off, such as "a base density that is perturbed by 30%".
pub fn perturbation(config: &Config) -> Option<String> {
    let (star, boundary) = (&config.star, &config.boundary);
    let stirring = boundary.stirring.then(|| {
        format!(
            "a photosphere that is stirred at $v$_{{macro}} = {} km s^{{−1}} and $ν$_{{char}} = {} per day",
            trimmed(star.v_macro_kms, 0),
            significant(star.nu_char_per_day, 2)
        )
    });
    let is_perturbed = boundary.perturbation != Perturbation::None && boundary.amplitude > 0.0;
    let base = is_perturbed.then(|| {
        format!("a base density that is perturbed by {}%", trimmed(100.0 * boundary.amplitude, 4))
    });
    stirring.into_iter().chain(base).reduce(|first, second| format!("{first}, and {second}"))
}
