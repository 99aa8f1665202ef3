//! Starts the model that the tools would run, saves it to a file, and goes on from that file.

use std::path::Path;

use ldi_io::{read_checkpoint, write_checkpoint};
use ldi_model::config::Request;
use ldi_solver::Simulation;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A B supergiant with its observed mass-loss rate, and with hot gas. One short column is quick.
const MODEL: &str = "
star = { auto = true, teff_k = 23000, log_g = 2.8, radius_rsun = 29.5, mdot_msun_yr = 1.1e-6 }
gas = { energy = true }
grid = { n_y = 1, riding = true, spacing_rstar = 0.008 }
";

fn run_to(simulation: &mut Simulation, time_s: f64) -> Result<()> {
    while simulation.time() < time_s {
        simulation.step(time_s)?;
    }
    Ok(())
}

/// A simulation that ran without a break, and one that was restored halfway.
fn unbroken_and_restored(file: &Path) -> Result<[Simulation; 2]> {
    let mut request = Request::parse("the example", MODEL.as_bytes(), &[]);
    request.set(|config| &mut config.grid.outer_rstar, 1.5);

    let mut unbroken = Simulation::start(&request)?;
    run_to(&mut unbroken, 50e3)?;
    write_checkpoint(file, &unbroken.save()?)?;
    run_to(&mut unbroken, 100e3)?;

    let mut restored = Simulation::restore(&read_checkpoint(file)?)?;
    run_to(&mut restored, 100e3)?;
    Ok([unbroken, restored])
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    for mut simulation in unbroken_and_restored(&folder.path().join("halfway.nc"))? {
        let rate = simulation.diagnostics().mdot_volume_msun_yr;
        println!("Q̄ = {} gives {rate:e} M☉/yr after 100 ks", simulation.config().lines.q_bar);
    }
    Ok(())
}

#[test]
fn the_restored_simulation_has_the_same_bits() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let [unbroken, restored] = unbroken_and_restored(&folder.path().join("halfway.nc"))?;
    assert!(unbroken.save()? == restored.save()?);
    Ok(())
}
