//! A force of your own: a companion overhead, whose gravity puffs up a hot, static atmosphere.

use std::rc::Rc;

use ldi_model::units::SOLAR_GM;
use ldi_model::{Alone, Config, Wind};
use ldi_solver::{Cell, Simulation};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const COMPANION_GM: f64 = 20.0 * SOLAR_GM;
/// From the star's centre, in cm.
const DISTANCE: f64 = 3.5e12;

/// The fastest gas in the middle of an atmosphere that starts in the exact balance with the companion.
fn drift_kms(with_companion: bool) -> Result<f64> {
    let mut config = Config::default();
    (config.grid.n_r, config.grid.n_y) = (400, 1);
    (config.star.sound_speed_kms, config.radiation.force_scale) = (200.0, 0.0);
    let config = config.resolve()?;

    // Hydrostatic balance: ρ ∝ exp(−Φ/a²).
    let star = &config.star;
    let potential = |r: f64| -star.effective_gm() / r - COMPANION_GM / (DISTANCE - r);
    let mut wind = Wind::zeros(config.grid.shape());
    for (rho, r) in wind.rho.iter_mut().zip(config.grid.geometry().radii()) {
        let depth = potential(star.radius()) - potential(r * star.radius());
        *rho = config.boundary.base_density_gcm3 * (depth / star.sound_speed().powi(2)).exp();
    }

    let mut simulation = Simulation::new(&config, Rc::new(Alone))?;
    simulation.load(0, &wind);
    if with_companion {
        simulation.add_acceleration(|cell: &Cell| {
            [COMPANION_GM / (DISTANCE - cell.position[0]).powi(2), 0.0, 0.0]
        });
    }
    while simulation.time() < 2000.0 {
        simulation.step(2000.0)?;
    }
    let speeds = simulation.export(100..300).v_r.into_iter().map(f64::abs);
    Ok(speeds.max_by(f64::total_cmp).ok_or("no rows")? / 1e5)
}

fn main() -> Result<()> {
    println!("{:.4} km/s with the companion", drift_kms(true)?);
    println!("{:.4} km/s without it", drift_kms(false)?);
    Ok(())
}

#[test]
fn only_with_the_companion_does_the_atmosphere_stay_at_rest() {
    let [with, without] = [true, false].map(|companion| drift_kms(companion).unwrap());
    assert!(with < 0.01 && without > 10.0, "{with} and {without}");
}
