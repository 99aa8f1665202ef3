//! The table with one row for each radial cell.

use ldi_model::SmoothWind;
use ldi_model::units::{KMS, MSUN_PER_YEAR};

use crate::estimates::{Estimate, Jackknife};
use crate::moments::mass_loss_rate;
use crate::table::{Column, StatisticsTable};

#[rustfmt::skip]
pub(super) fn table(jackknife: &Jackknife, smooth: &SmoothWind) -> StatisticsTable {
    let Estimate { selection, sums, laws, .. } = &jackknife.whole;
    let (geometry, rows) = (&selection.mesh.geometry, sums.rows());
    let errors = jackknife.errors(|part| part.sums.rows().iter().map(|row| Ok(row.rho.clumping())).collect());
    let xrays = sums.hot.xrays_inside().ok();
    let columns = |row: usize| {
        let r_rstar = geometry.radii()[row];
        let v_bar = laws.mean.as_ref().map(|mean| mean.v[row]);
        let mut columns = vec![Column::new("r_rstar", "R*", "radius", [r_rstar])];
        for entry in jackknife.whole.row(row).entries() {
            columns.push(Column::new(entry.key, entry.units, entry.description, [entry.value.ok()]));
        }
        columns.extend([
            Column::new("clumping_error", "1", "standard error: clumping factor", [errors[row].ok()]),
            Column::new("v_y_mean_kms", "km/s", "volume-weighted mean v_y", [rows[row].v_y.mean / KMS]),
            Column::new("mdot_msun_yr", "Msun/yr", "mass-loss rate through this row", [mass_loss_rate(selection, rows, row) / MSUN_PER_YEAR]),
            Column::new("rho_smooth_gcm3", "g/cm3", "density of the CAK wind", [smooth.rho[row]]),
            Column::new("v_smooth_kms", "km/s", "speed of the CAK wind", [smooth.v[row] / KMS]),
            Column::new("cell_width_rstar", "R*", "radial width of the cell", [geometry.widths()[row]]),
            Column::new("v_mean_wind_kms", "km/s", "mass-weighted speed of the mean wind", [v_bar.map(|v| v / KMS)]),
            Column::new("clumping_mean_wind", "1", "clumping factor of the mean wind", [laws.mean.as_ref().map(|mean| mean.clumping[row])]),
            Column::new("v_beta_law_kms", "km/s", "speed of the fitted beta law", [laws.beta.ok().map(|law| law.speed(r_rstar) / KMS)]),
            Column::new("clumping_fastwind", "1", "clumping factor of FASTWIND's law", [laws.fastwind.ok().zip(v_bar).map(|(law, v)| law.clumping(v))]),
            Column::new("clumping_cmfgen", "1", "clumping factor of CMFGEN's law", [laws.cmfgen.ok().zip(v_bar).map(|(law, v)| law.clumping(v))]),
            Column::new("clumping_cmfgen_delayed", "1", "clumping factor of CMFGEN's delayed law", [laws.delayed_cmfgen.ok().zip(v_bar).map(|(law, v)| law.clumping(v))]),
            Column::new("clumping_powr", "1", "clumping factor of PoWR's ramp", [laws.powr.ok().zip(v_bar).map(|(law, v)| law.clumping(v))]),
        ]);
        if selection.config.gas.energy {
            columns.push(Column::new("xray_share_inside", "1", "share of the X-rays from this row and below", [xrays.as_ref().map(|inside| inside[row])]));
        }
        columns
    };
    StatisticsTable::stack("profiles", (0..rows.len()).map(columns))
}
