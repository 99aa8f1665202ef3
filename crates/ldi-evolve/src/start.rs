//! One call of `ldi-evolve`, from its arguments to its outcome.

use std::rc::Rc;

use ldi_cli::{Outcome, note, warn};
use ldi_io::{Header, RunId, Schedule, Table};
use ldi_model::Config;
use ldi_solver::Simulation;

use crate::args::Args;
use crate::background_writer::BackgroundWriter;
use crate::communicator::{Communicator, LEADER};
use crate::counters::Counters;
use crate::driver::Driver;
use crate::failure::{Failure, Result};
use crate::history::History;
use crate::origin::{self, Origin};
use crate::stop_signals::StopSignals;
use crate::{input, report, resources, restore, transfer};

/// Sets up the simulation and runs it. Local values in an `Option` exist on rank 0 only.
pub fn evolve(
    args: &Args,
    shared_world: Rc<dyn Communicator>,
    signals: StopSignals,
) -> Result<Outcome> {
    let world = &*shared_world;
    let input = world.agree(world.is_leader().then(|| input::read(args)).transpose())?;
    let text = world.broadcast(LEADER, input.as_ref().map(|(_, config)| config.to_toml()));
    let config = Config::load("config", text.as_bytes(), &[]).map_err(Failure::bad_input)?;
    resources::check_memory(world, &config)?;

    let origin = input.map(|(input, _)| origin::find(args, input, &config));
    let origin = world.agree(origin.transpose())?;
    let mut counters: Counters =
        world.broadcast(LEADER, origin.as_ref().map(|origin| origin.counters.clone()));
    let (end_s, snapshots) = Schedule::new(&config.output).end(config.time.end_ks);
    let is_done = |origin: &Origin| {
        origin.record.is_some() && counters.time_s >= end_s && origin.folder.is_complete()
    };
    if world.broadcast(LEADER, origin.as_ref().map(is_done)) {
        note!(
            "{}: already finished, at {} ks; a later time.end_ks extends it",
            args.output.display(),
            report::ks(counters.time_s)
        );
        return Ok(Outcome::Done);
    }

    let threads = resources::start_threads(world, args.threads)?;
    for warning in config.warnings().into_iter().chain(ldi_solver::ray_warnings(&config)) {
        warn!("{warning}");
    }
    let snapshots_left = snapshots.saturating_sub(counters.snapshots);
    resources::announce(&config, world.ranks(), snapshots_left, &args.output);
    let mut simulation =
        world.agree(Simulation::new(&config, shared_world.clone()).map_err(Failure::from))?;
    let state = origin.as_ref().map(|origin| &origin.state);
    transfer::scatter(world, &config.grid, state, &mut simulation)?;
    simulation.set_clock(counters.clock());
    let record = origin.as_ref().and_then(|origin| origin.record.as_ref());
    restore::running_means(world, state.zip(record), &mut simulation)?;
    note_arithmetic(world, &simulation, &mut counters);
    report::opening(&config, &counters, threads, world.ranks());

    let history = History::after(&config, record.map_or(&Table::new(), |record| &record.history));
    let writer = origin.map(|origin| start_writing(args, &config, origin, &counters));
    let writer = world.agree(writer.transpose())?;
    let max_wall = args.max_wall;
    Driver { world, config: &config, simulation, counters, history, writer, signals, max_wall }
        .run(end_s, threads)
}

/// All checks have passed: from here on the folder may change.
fn start_writing(
    args: &Args,
    config: &Config,
    Origin { folder, state, record, .. }: Origin,
    counters: &Counters,
) -> Result<BackgroundWriter> {
    if args.force {
        folder.discard()?;
    }
    folder.remove_summary()?;
    folder.remove_progress()?;
    let provenance = ldi_cli::provenance().after(&state.provenance());
    let mut header = Header::new(config, state.smooth(), &provenance);
    header.run_id = record.and_then(|_| state.run_id()).or_else(|| {
        let arithmetic = format!("{}, {}", env!("CARGO_PKG_VERSION"), counters.arithmetic);
        Some(RunId::of_new_run(counters.input_fingerprint, config, &arithmetic))
    });
    drop(state);
    BackgroundWriter::start(folder, header)
}

/// Warns if this call's floating-point rounding differs from that of the earlier calls, or among ranks.
fn note_arithmetic(world: &dyn Communicator, simulation: &Simulation, counters: &mut Counters) {
    const CONSEQUENCE: &str = "the results are as accurate, but their bits may differ";
    let set = simulation.instruction_set();
    let (name, arithmetic, earlier) = (set.name(), set.arithmetic(), &counters.instruction_set);
    if !earlier.is_empty() && earlier != name {
        warn!(
            "the run so far used the instruction set {earlier}, and goes on with {name}; \
             {CONSEQUENCE} from an unbroken run's (LDI_SIMD={earlier} chooses the earlier one, if \
             this processor has it)"
        );
    } else if !earlier.is_empty() && counters.arithmetic != arithmetic {
        warn!(
            "the run so far was computed by another version of the kernel, and goes on with \
             {arithmetic}; {CONSEQUENCE} from an unbroken run's"
        );
    }
    if world.count_alike(&arithmetic) < world.ranks() {
        warn!(
            "the ranks use different instruction sets; {CONSEQUENCE} from one process's \
             (LDI_SIMD chooses one for all)"
        );
    }
    (counters.instruction_set, counters.arithmetic) = (name.into(), arithmetic);
}
