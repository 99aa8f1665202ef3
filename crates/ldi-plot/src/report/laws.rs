//! The clumping laws, with the files that atmosphere codes read.

use std::fs;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::results::rows;
use super::rows::table;
use crate::draw::text::escape;
use crate::input::Summary;

const FILES: [&str; 5] =
    ["fastwind10.txt", "fastwind10-steps.txt", "fastwind11.txt", "cmfgen.txt", "powr.txt"];

#[rustfmt::skip]
const PARAMETERS: &[(&str, &str)] = &[
    ("beta_law.beta", "velocity law: exponent $β$"),
    ("beta_law.v_inf_kms", "velocity law: terminal speed $v$_{∞}"),
    ("beta_law.rms", "velocity law: rms misfit in ln $v$"),
    ("beta_law.v_turb_over_v_inf", "terminal turbulent speed over $v$_{∞}"),
    ("fastwind.f_cl", "FASTWIND: clumping factor $f$_{cl}"),
    ("fastwind.v_start", "FASTWIND: $v$/$v$_{∞} where clumping starts"),
    ("fastwind.v_max", "FASTWIND: $v$/$v$_{∞} where it is full"),
    ("fastwind.f_ic", "FASTWIND: interclump density $f$_{ic}"),
    ("fastwind.f_vel", "FASTWIND: velocity filling factor $f$_{vel}"),
    ("fastwind.h_inf_rstar", "FASTWIND: terminal porosity length $h$_{∞}"),
    ("fastwind.rms", "FASTWIND: rms misfit in $f$_{cl}"),
    ("fastwind.worst_miss", "FASTWIND: largest relative miss of $f$_{cl} in a zone"),
    ("fastwind.f_ic_rms", "FASTWIND: rms misfit in $f$_{ic}"),
    ("fastwind.f_vel_rms", "FASTWIND: rms misfit in $f$_{vel}"),
    ("cmfgen.delayed_f_inf", "CMFGEN: filling factor $f$_{∞}"),
    ("cmfgen.delayed_v_start_kms", "CMFGEN: speed where clumping starts"),
    ("cmfgen.delayed_v_cl_kms", "CMFGEN: speed scale $v$_{cl}"),
    ("cmfgen.delayed_rms", "CMFGEN: rms misfit in $f$_{cl}"),
    ("cmfgen.delayed_worst_miss", "CMFGEN: largest relative miss in a zone"),
    ("powr.ramp_d", "PoWR: density contrast $D$"),
    ("powr.ramp_v1_kms", "PoWR: speed where clumping starts"),
    ("powr.ramp_v2_kms", "PoWR: speed where it is full"),
    ("powr.ramp_rms", "PoWR: rms misfit in $f$_{cl}"),
    ("powr.ramp_worst_miss", "PoWR: largest relative miss in a zone"),
];

/// The report's section on the laws. It embeds their files, since the page may be shared without its
/// folder.
pub fn section(stats: &Summary) -> Option<String> {
    let rows = Some(rows(stats, PARAMETERS)).filter(|rows| !rows.is_empty())?;
    let files = FILES.iter().filter_map(|name| {
        let text = fs::read_to_string(stats.folder.join(name)).ok()?;
        let (data, text) = (STANDARD.encode(&text), escape(&text));
        let link =
            format!("<a download=\"{name}\" href=\"data:text/plain;base64,{data}\">{name}</a>");
        Some(format!("<h3>{link}</h3>\n<pre>{text}</pre>\n"))
    });
    // Statistics of release 0.2 have no files, but these lines.
    let lines = stats.text("fastwind.indat").map(|lines| {
        format!("<p>The lines for FASTWIND's input:</p>\n<pre>{}</pre>\n", escape(lines))
    });
    let files = Some(files.collect::<String>()).filter(|files| !files.is_empty());
    Some(format!(
        "<div class=\"list\">{}</div>\n{}",
        table(&rows),
        files.or(lines).unwrap_or_default()
    ))
}
