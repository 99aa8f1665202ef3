//! The remarks by which a file for an atmosphere code names its model.

use crate::estimates::{Estimate, ThickClumps};
use crate::health::Health;
use crate::laws::Pasteable;

pub(super) fn pasteable<'a>(whole: &'a Estimate<'a>, health: &Health) -> Pasteable<'a> {
    let (selection, config) = (whole.selection, &whole.selection.config);
    let (star, version) = (&config.star, env!("CARGO_PKG_VERSION"));
    // The identity comes from a file, and must not be able to add a line to another code's input.
    let id = selection.run_id.iter().flat_map(|id| id.chars()).filter(char::is_ascii_alphanumeric);
    let id = Some(id.take(16).collect::<String>()).filter(|id| !id.is_empty());
    let doubt = if health.is_healthy() { "" } else { ", NOT healthy" };
    let mut remarks = vec![
        format!(
            "ldi {version}, {}D run{}{doubt}",
            selection.mesh.dimensions(),
            id.map(|id| format!(" {id}")).unwrap_or_default()
        ),
        format!(
            "Teff {:.0} K, log g {:.2}, R {:.1} Rsun, Z {:.2} Zsun",
            star.effective_temperature(),
            star.log_gravity(),
            star.radius_rsun,
            star.metallicity
        ),
    ];
    if config.has_stirred_box() {
        remarks.push(format!("v_macro {:.0} km/s, f_cl is not converged", star.v_macro_kms));
    }
    let thick = ThickClumps::fit(whole);
    let [f_ic, f_vel, _] = thick.rms();
    let (components, component_rms, zones) = (thick.ramps, [f_ic, f_vel], thick.zones());
    Pasteable { laws: &whole.laws, components, component_rms, zones, remarks }
}
