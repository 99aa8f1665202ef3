//! The parameters of the velocity law and of the clumping laws.

use ldi_model::units::KMS;

use super::entry::{Entry, entry};
use super::estimate::Estimate;
use super::two_component::TwoComponents;
use crate::laws::{Fastwind, Laws};
use crate::moments::mean;
use crate::value::{Missing, Value};

/// Each key is the law's name, a dot and the parameter's.
#[rustfmt::skip]
pub(crate) fn law_entries(estimate: &Estimate) -> Vec<Entry> {
    let Laws { beta, fastwind, cmfgen, .. } = estimate.laws;
    let [f_ic, f_vel, h_inf] = outer_components(estimate);
    vec![
        entry("beta_law.beta", "1", "exponent of the velocity law", beta.map(|law| law.beta)),
        entry("beta_law.v_inf_kms", "km/s", "terminal speed of the velocity law", beta.map(|law| law.v_inf / KMS)),
        entry("beta_law.rms", "1", "rms of ln v about the velocity law", beta.map(|law| law.rms)),
        entry("fastwind.f_cl", "1", "FASTWIND's outer clumping factor", fastwind.map(|law| law.f_cl)),
        entry("fastwind.v_start", "1", "v over v_inf where clumping starts", fastwind.map(|law| law.v_start)),
        entry("fastwind.v_max", "1", "v over v_inf where clumping is full", fastwind.map(|law| law.v_max)),
        entry("fastwind.f_ic", "1", "FASTWIND's interclump density", f_ic),
        entry("fastwind.f_vel", "1", "FASTWIND's velocity filling factor", f_vel),
        entry("fastwind.h_inf_rstar", "R*", "FASTWIND's terminal porosity length", h_inf),
        entry("fastwind.rms", "1", "rms of the clumping factor about FASTWIND's law", fastwind.map(|law| law.rms)),
        entry("cmfgen.f_inf", "1", "CMFGEN's terminal filling factor", cmfgen.map(|law| law.f_inf)),
        entry("cmfgen.v_cl_kms", "km/s", "CMFGEN's clumping speed", cmfgen.map(|law| law.v_cl / KMS)),
        entry("cmfgen.rms", "1", "rms of the filling factor about CMFGEN's law", cmfgen.map(|law| law.rms)),
        entry("powr.d", "1", "PoWR's density contrast", fastwind.map(|law| law.f_cl)),
        entry("powr.rms", "1", "rms of the clumping factor about D, beyond v_max", fastwind.map(|law| law.plateau_rms)),
    ]
}

/// The clumping block of FASTWIND's input file.
pub(crate) fn fastwind_input(estimate: &Estimate) -> Result<String, Missing> {
    let Fastwind { f_cl, v_start, v_max, .. } = estimate.laws.fastwind?;
    let mut lines = vec!["THICK".to_owned()];
    for value in [Ok(f_cl)].into_iter().chain(outer_components(estimate)) {
        let value = value?;
        // Four significant digits, without an exponent.
        let decimals = (3.0 - value.abs().log10().floor()).clamp(1.0, 12.0) as usize;
        lines.push(format!("{value:.decimals$} {v_start:.2} {v_max:.2}"));
    }
    Ok(lines.join("\n"))
}

/// The means of f_ic, f_vel and h·v∞/v̄ over the zones beyond `v_max` that have them, or else the
/// last zone's.
fn outer_components(estimate: &Estimate) -> [Value; 3] {
    let (selection, Laws { mean: wind, fastwind, .. }) = (estimate.selection, &estimate.laws);
    let (Ok(law), Some(wind)) = (fastwind, wind) else {
        return [fastwind.and(Err(Missing::ShortGrid)); 3];
    };
    let speed = |zone: usize| {
        selection.mesh.mean(selection.regions[zone].clone(), |row| wind.v[row]) / law.v_inf
    };
    let components = |zone: usize| {
        let found = TwoComponents::new(estimate, zone, &estimate.gaussian_fits(zone));
        [found.f_ic, found.f_vel, found.h_rstar.map(|h| h / speed(zone))]
    };
    let beyond: Vec<_> =
        selection.zones().filter(|&zone| speed(zone) >= law.v_max).map(components).collect();
    let last = components(selection.zones().end - 1);
    [0, 1, 2].map(|index| {
        let values: Vec<f64> = beyond.iter().filter_map(|zone| zone[index].ok()).collect();
        if values.is_empty() { last[index] } else { Ok(mean(values.into_iter())) }
    })
}
