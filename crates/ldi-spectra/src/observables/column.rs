//! The table and the summary of the neutron star's orbit.

use super::orbit::{Medium, Orbit, Row};
use super::outer_share::add_outer_share;
use crate::estimate::{Estimate, Missing, Value, finite, scatter};
use crate::mdot_factor::mdot_factor;
use crate::results::{Measured, Observable, Observation};
use crate::scene::Scene;

const COLUMN: Measured =
    Measured { key: "n_h_cm2", units: "1/cm2", description: "median hydrogen column" };
const INFLOW: Measured = Measured { key: "inflow_gs", units: "g/s", description: "mean inflow" };
const PERIOD: Measured = Measured { key: "period_s", units: "s", description: "orbital period" };

impl Orbit {
    pub fn observe(&self, scene: &Scene) -> Observation {
        let (winds, edge) = (&scene.winds, scene.winds.nodes.edge_radius());
        let structured = self.rows(scene, Medium::View(0));
        // Both measures are linear in ρ, so thin clumps change neither.
        let smooth = self.rows(scene, Medium::Spherical(&winds.smooth));
        let all = [("structured", &structured), ("smooth", &smooth), ("micro", &smooth)];

        let mut observation = Observation::new(Observable::Column);
        let times = self.phases.iter().map(|phase| phase * self.period_s);
        observation.add_column("time_s", "s", "time since phase 0", times);
        observation.add_column(
            "phase",
            "1",
            "orbital phase; 0 is behind the star",
            self.phases.clone(),
        );
        for (wind, rows) in all {
            let about = format!("hydrogen column through the {wind} wind; null in eclipse");
            observation.add_column(
                &format!("n_h_{wind}_cm2"),
                COLUMN.units,
                &about,
                rows.iter().map(|row| row.column),
            );
        }
        for (wind, rows) in all {
            let about = format!("Bondi-Hoyle-Lyttleton rate in the {wind} wind");
            observation.add_column(
                &format!("inflow_{wind}_gs"),
                INFLOW.units,
                &about,
                rows.iter().map(|row| row.inflow),
            );
        }

        let measures = |rows: &[Row]| [median_column(rows), mean_inflow(rows)];
        let later = (1..scene.settings.sphere.views as u64)
            .map(|view| measures(&self.rows(scene, Medium::View(view))));
        let views: Vec<_> = [measures(&structured)].into_iter().chain(later).collect();
        let spread = |index: usize| {
            scatter(&views.iter().map(|view| view[index]).collect::<Result<Vec<_>, _>>()?)
        };
        for (index, measured) in [COLUMN, INFLOW].into_iter().enumerate() {
            let mut error = Some((format!("{}.structured_scatter", measured.key), spread(index)));
            all.iter().for_each(|(wind, rows)| {
                observation.add(measured, wind, measures(rows)[index], error.take())
            });
            observation
                .unmeasured
                .push((format!("{}.structured_error", measured.key), Missing::FirstViewOnly));
        }
        observation.quantities.push(PERIOD.of(Ok(self.period_s)));

        let (measure, of_smooth) =
            (Estimate { value: views[0][0], error: spread(0) }, median_column(&smooth));
        let factor =
            of_smooth.map_or_else(Estimate::missing, |column| mdot_factor(measure, |m| m * column));
        observation.add_mdot_factors(factor, factor);
        let in_box = median_column(
            &self.rows(scene, Medium::Spherical(&winds.smooth.within_box(&winds.nodes))),
        );
        let outer_share = of_smooth.and_then(|whole| finite(1.0 - in_box? / whole));
        add_outer_share(&mut observation, scene, outer_share);
        if self.radius > edge * (1.0 + 1e-9) {
            observation.warnings.push(format!(
                "the orbit lies beyond the box, which ends at {edge:.3} R*, so the neutron star sits \
                 in extrapolated gas; lower orbit.radius_rstar, or run a longer box"
            ));
        }
        observation
    }
}

fn median_column(rows: &[Row]) -> Value {
    let mut columns: Vec<f64> = rows.iter().filter_map(|row| row.column).collect();
    columns.sort_by(f64::total_cmp);
    let last = columns.len().checked_sub(1).ok_or(Missing::Eclipsed)?;
    Ok(0.5 * (columns[last / 2] + columns[last.div_ceil(2)]))
}

fn mean_inflow(rows: &[Row]) -> Value {
    finite(rows.iter().map(|row| row.inflow).sum::<f64>() / rows.len() as f64)
}
