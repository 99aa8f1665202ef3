//! Restores a checkpoint's time integrals and the absorber's running mean on every rank.

use ldi_io::{Record, StateReader};
use ldi_model::{HeatIntegrals, HeatSum, Moment, TimeIntegrals};
use ldi_solver::Simulation;
use ndarray::Array3;

use crate::communicator::{Communicator, LEADER};
use crate::failure::{Failure, Result};

/// Restores the time integrals and the absorber's mean. Call it on all ranks, after the gas and the
/// clock are set. `checkpoint` is given on rank 0 only, and only if the run is resumed. Format 1 has
/// no integrals, so they then begin at the checkpoint's time.
pub fn running_means(
    world: &dyn Communicator,
    checkpoint: Option<(&StateReader, &Record)>,
    simulation: &mut Simulation,
) -> Result<()> {
    let stored = checkpoint.map_or(Ok(None), |(state, _)| state.time_integrals());
    let stored = world.agree(stored.map_err(Failure::from))?.map(|sums| {
        let moments: Vec<_> = Moment::ALL.iter().map(|&moment| sums.of(moment).to_vec()).collect();
        let each =
            |heat: HeatIntegrals| HeatSum::ALL.iter().map(|&sum| heat.of(sum).to_vec()).collect();
        let heat: Option<Vec<_>> = sums.heat.map(each);
        (sums.since_s, moments, heat)
    });
    if let Some((since_s, moments, heat)) = world.broadcast(LEADER, Some(stored)) {
        let mut sums = TimeIntegrals::zeros(moments[0].len(), since_s);
        for (&moment, values) in Moment::ALL.iter().zip(&moments) {
            sums.of_mut(moment).copy_from_slice(values);
        }
        sums.heat = heat.map(|stored| {
            let mut heat = HeatIntegrals::zeros(sums.rows(), sums.rows());
            for (&sum, values) in HeatSum::ALL.iter().zip(&stored) {
                heat.of_mut(sum).copy_from_slice(values);
            }
            heat
        });
        simulation.set_time_integrals(&sums);
    }

    let stored = checkpoint.and_then(|(_, record)| record.absorber_mean.as_ref());
    let stored = stored.map(|mean| (mean.dim(), mean.iter().copied().collect::<Vec<_>>()));
    if let Some((shape, values)) = world.broadcast(LEADER, Some(stored)) {
        let mean = Array3::from_shape_vec(shape, values).expect("the values had this shape");
        simulation.set_absorber_mean(&mean);
    }
    Ok(())
}
