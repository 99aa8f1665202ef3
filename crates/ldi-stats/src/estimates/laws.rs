//! The parameters of the velocity law and of the clumping laws.

use std::f64::consts::SQRT_2;

use ldi_model::units::KMS;

use super::entry::{Entry, entry};
use super::estimate::Estimate;
use super::thick_clumps::ThickClumps;
use crate::laws::Laws;
use crate::mean_wind::BetaLaw;
use crate::value::{Missing, Value};

/// Each key is the law's name, a dot and the parameter's.
#[rustfmt::skip]
pub(crate) fn law_entries(estimate: &Estimate) -> Vec<Entry> {
    let Laws { beta, fastwind, cmfgen, delayed_cmfgen: delayed, powr, misses, .. } = estimate.laws;
    let thick = ThickClumps::fit(estimate);
    let ([f_ic, f_vel, h_inf], [f_ic_rms, f_vel_rms, h_rms]) = (thick.ramps, thick.rms());
    let f_cl = fastwind.map(|law| law.f_cl);
    let [fastwind_miss, cmfgen_miss, powr_miss] = misses.map(|miss| miss.map(|miss| miss.share.abs()));
    vec![
        entry("beta_law.beta", "1", "exponent of the velocity law", beta.map(|law| law.beta)),
        entry("beta_law.v_inf_kms", "km/s", "terminal speed of the velocity law", beta.map(|law| law.v_inf / KMS)),
        entry("beta_law.rms", "1", "rms of ln v about the velocity law", beta.map(|law| law.rms)),
        entry("beta_law.v_turb_over_v_inf", "1", "terminal turbulent speed over v_inf", turbulent_speed_ratio(estimate)),
        entry("fastwind.f_cl", "1", "FASTWIND's outer clumping factor", f_cl.map(|ramp| ramp.outer)),
        entry("fastwind.v_start", "1", "v over v_inf where clumping starts", f_cl.map(|ramp| ramp.v_start)),
        entry("fastwind.v_max", "1", "v over v_inf where clumping is full", f_cl.map(|ramp| ramp.v_max)),
        entry("fastwind.f_ic", "1", "FASTWIND's interclump density", f_ic.map(|ramp| ramp.outer)),
        entry("fastwind.f_ic_v_start", "1", "v over v_inf where the ramp of f_ic starts", f_ic.map(|ramp| ramp.v_start)),
        entry("fastwind.f_ic_v_max", "1", "v over v_inf where the ramp of f_ic ends", f_ic.map(|ramp| ramp.v_max)),
        entry("fastwind.f_ic_rms", "1", "rms of f_ic about its ramp", f_ic_rms),
        entry("fastwind.f_vel", "1", "FASTWIND's velocity filling factor", f_vel.map(|ramp| ramp.outer)),
        entry("fastwind.f_vel_v_start", "1", "v over v_inf where the ramp of f_vel starts", f_vel.map(|ramp| ramp.v_start)),
        entry("fastwind.f_vel_v_max", "1", "v over v_inf where the ramp of f_vel ends", f_vel.map(|ramp| ramp.v_max)),
        entry("fastwind.f_vel_rms", "1", "rms of f_vel about its ramp", f_vel_rms),
        entry("fastwind.h_inf_rstar", "R*", "FASTWIND's terminal porosity length", h_inf.map(|ramp| ramp.outer)),
        entry("fastwind.h_v_start", "1", "v over v_inf where the ramp of h starts", h_inf.map(|ramp| ramp.v_start)),
        entry("fastwind.h_v_max", "1", "v over v_inf where the ramp of h ends", h_inf.map(|ramp| ramp.v_max)),
        entry("fastwind.h_rms_rstar", "R*", "rms of h about its ramp", h_rms),
        entry("fastwind.worst_miss", "1", "largest relative miss of FASTWIND's law in a zone", fastwind_miss),
        entry("fastwind.rms", "1", "rms of the clumping factor about FASTWIND's law", fastwind.map(|law| law.rms)),
        entry("cmfgen.f_inf", "1", "CMFGEN's terminal filling factor", cmfgen.map(|law| law.f_inf)),
        entry("cmfgen.v_cl_kms", "km/s", "CMFGEN's clumping speed", cmfgen.map(|law| law.v_cl / KMS)),
        entry("cmfgen.rms", "1", "rms of the filling factor about CMFGEN's law", cmfgen.map(|law| law.rms)),
        entry("cmfgen.delayed_f_inf", "1", "terminal filling factor of CMFGEN's delayed law", delayed.map(|law| law.f_inf)),
        entry("cmfgen.delayed_v_cl_kms", "km/s", "clumping speed of CMFGEN's delayed law", delayed.map(|law| law.v_cl / KMS)),
        entry("cmfgen.delayed_v_start_kms", "km/s", "onset of CMFGEN's delayed law", delayed.map(|law| law.v_start / KMS)),
        entry("cmfgen.delayed_width_kms", "km/s", "width of that onset", delayed.map(|law| law.onset_width / KMS)),
        entry("cmfgen.delayed_rms", "1", "rms of the clumping factor about CMFGEN's delayed law", delayed.map(|law| law.rms)),
        entry("cmfgen.delayed_worst_miss", "1", "largest relative miss of CMFGEN's delayed law in a zone", cmfgen_miss),
        entry("powr.d", "1", "PoWR's density contrast", f_cl.map(|ramp| ramp.outer)),
        entry("powr.rms", "1", "rms of the clumping factor about a constant D", fastwind.map(|law| law.constant_rms)),
        entry("powr.ramp_d", "1", "outer density contrast of PoWR's ramp", powr.map(|law| law.d)),
        entry("powr.ramp_v1_kms", "km/s", "start of PoWR's ramp", powr.map(|law| law.speeds[0] / KMS)),
        entry("powr.ramp_v2_kms", "km/s", "end of PoWR's ramp", powr.map(|law| law.speeds[1] / KMS)),
        entry("powr.ramp_rms", "1", "rms of the clumping factor about PoWR's ramp", powr.map(|law| law.rms)),
        entry("powr.ramp_worst_miss", "1", "largest relative miss of PoWR's ramp in a zone", powr_miss),
    ]
}

/// The codes' microturbulence is a Doppler width, √2 σ, that grows in proportion to the speed. This
/// is the least-squares factor of proportion, over the fitted rows that follow the β law. σ is the
/// mass-weighted dispersion of v_r, since the voids hardly absorb.
fn turbulent_speed_ratio(estimate: &Estimate) -> Value {
    let wind = estimate.laws.beta.and(estimate.laws.mean.as_ref().ok_or(Missing::ShortGrid))?;
    let (mut overlap, mut norm) = (0.0, 0.0);
    let rows = estimate.selection.law_rows.clone();
    for row in rows.filter(|&row| wind.radii[row] >= BetaLaw::DEFAULT_FIT_FROM_RSTAR) {
        let doppler_width = SQRT_2 * estimate.sums.sampled_rows[row].v_r_by_mass.deviation();
        overlap += wind.fit_weight(row) * wind.v[row] * doppler_width;
        norm += wind.fit_weight(row) * wind.v[row].powi(2);
    }
    if norm > 0.0 { Ok(overlap / norm) } else { Err(Missing::ShortGrid) }
}
