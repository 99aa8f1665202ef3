//! The columns of the clump catalogue.

use super::clump::Clump;
use crate::table::{Column, StatisticsTable};

pub(crate) fn table(
    shape: [usize; 3],
    clumps: &[Clump],
    time_s: f64,
    weight: f64,
) -> StatisticsTable {
    let column = |name, units, description, value: &dyn Fn(&Clump) -> Option<f64>| {
        Column::new(name, units, description, clumps.iter().map(value))
    };
    let count = |name, description, value: fn(&Clump) -> usize| {
        column(name, "1", description, &|clump| Some(value(clump) as f64)).of_integers()
    };
    let in_y = |value: f64| (shape[1] > 1).then_some(value);
    let in_z = |value: f64| (shape[2] > 1).then_some(value);
    let columns = vec![
        column("time_s", "s", "time of the snapshot", &|_| Some(time_s)),
        column("weight", "1", "the snapshot's weight in time means", &|_| Some(weight)),
        column("r_rstar", "R*", "centre of mass in r", &|c| Some(c.centre_rstar[0])),
        column("y_rstar", "R*", "centre of mass in y", &|c| in_y(c.centre_rstar[1])),
        column("z_rstar", "R*", "centre of mass in z", &|c| in_z(c.centre_rstar[2])),
        count("cells", "number of cells", |c| c.cells),
        column(
            "size_rstar",
            "R*",
            "diameter of the sphere or circle of equal content; the thickness in 1D",
            &|c| Some(c.size_rstar),
        ),
        column("extent_r_rstar", "R*", "length along r", &|c| Some(c.extent_rstar[0])),
        column("extent_y_rstar", "R*", "length along y", &|c| in_y(c.extent_rstar[1])),
        column("extent_z_rstar", "R*", "length along z", &|c| in_z(c.extent_rstar[2])),
        column("aspect_ratio", "1", "longest over shortest principal axis", &|c| c.aspect_ratio),
        column("volume_cm3", "cm3", "volume; in 2D, of a sphere of this size", &|c| c.volume_cm3),
        column("mass_g", "g", "volume times mean density", &Clump::mass_g),
        column("rho_mean_gcm3", "g/cm3", "mean density", &|c| Some(c.rho_mean)),
        column("rho_peak_gcm3", "g/cm3", "largest density", &|c| Some(c.rho_peak)),
        column("v_r_kms", "km/s", "mass-weighted v_r", &|c| Some(c.velocity_kms[0])),
        column("v_y_kms", "km/s", "mass-weighted v_y", &|c| Some(c.velocity_kms[1])),
        column("v_z_kms", "km/s", "mass-weighted v_z", &|c| in_z(c.velocity_kms[2])),
        count("wraps", "1 if it closes on itself round the box", |c| c.wraps.into()),
        count("cut", "1 if it touches the first or last row", |c| c.cut.into()),
    ];
    StatisticsTable { name: "clumps", columns }
}
