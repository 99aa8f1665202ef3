//! One call of `ldi-evolve`, from its arguments to its outcome.

use std::rc::Rc;

use ldi_cli::{Outcome, note, warn};
use ldi_io::Header;
use ldi_model::Config;
use ldi_solver::Simulation;

use crate::args::Args;
use crate::driver::Driver;
use crate::failure::{Failure, Result};
use crate::history::History;
use crate::prepare::{self, Origin};
use crate::schedule::Schedule;
use crate::scribe::Scribe;
use crate::tally::Tally;
use crate::team::{LEADER, Team};
use crate::watch::Watch;
use crate::{report, resources, transfer};

/// Values in an `Option` exist on the leader only.
pub fn evolve(args: &Args, shared_team: Rc<dyn Team>, watch: Watch) -> Result<Outcome> {
    let team = &*shared_team;
    let input = team.agree(team.is_leader().then(|| prepare::read_input(args)).transpose())?;
    let text = team.announce(LEADER, input.as_ref().map(|(_, config)| config.to_toml()));
    let config = Config::load("config", text.as_bytes(), &[]).map_err(Failure::bad_input)?;
    resources::check_memory(team, &config)?;

    let origin = input.map(|(input, _)| prepare::find_origin(args, input, &config));
    let origin = team.agree(origin.transpose())?;
    let mut tally: Tally =
        team.announce(LEADER, origin.as_ref().map(|origin| origin.tally.clone()));
    let (end_s, snapshots) = Schedule::new(&config.output).end(config.time.end_ks);
    let is_done =
        |origin: &Origin| origin.is_resumed && tally.time_s >= end_s && origin.folder.is_complete();
    if team.announce(LEADER, origin.as_ref().map(is_done)) {
        note!(
            "{}: already finished, at {} ks; a later time.end_ks extends it",
            args.output.display(),
            report::ks(tally.time_s)
        );
        return Ok(Outcome::Done);
    }

    let threads = resources::start_threads(team, args.threads)?;
    for warning in config.warnings().into_iter().chain(ldi_solver::ray_warnings(&config)) {
        warn!("{warning}");
    }
    resources::announce(
        &config,
        team.ranks(),
        snapshots.saturating_sub(tally.snapshots),
        &args.output,
    );
    let mut simulation =
        team.agree(Simulation::new(&config, shared_team.clone()).map_err(Failure::from))?;
    transfer::scatter(
        team,
        &config.grid,
        origin.as_ref().map(|origin| &origin.state),
        &mut simulation,
    )?;
    simulation.set_clock(tally.clock());
    note_instruction_set(team, simulation.instruction_set().name(), &mut tally);
    report::opening(&config, &tally, threads, team.ranks());

    let desk = team.agree(origin.map(|origin| open_desk(args, &config, origin)).transpose())?;
    let (scribe, history) = desk.map_or((None, History::default()), |(s, h)| (Some(s), h));
    let driver = Driver {
        team,
        config: &config,
        simulation,
        tally,
        history,
        scribe,
        watch,
        max_wall: args.max_wall,
    };
    driver.run(end_s, threads)
}

/// All checks have passed: from here on the folder may change.
fn open_desk(args: &Args, config: &Config, origin: Origin) -> Result<(Scribe, History)> {
    if args.force {
        origin.folder.discard()?;
    }
    origin.folder.remove_summary()?;
    let provenance = ldi_cli::provenance().after(&origin.state.provenance());
    let header = Header::new(config, origin.state.smooth(), &provenance);
    drop(origin.state);
    Ok((Scribe::start(origin.folder, header)?, origin.history))
}

fn note_instruction_set(team: &dyn Team, name: &str, tally: &mut Tally) {
    const CONSEQUENCE: &str = "the results are as good, but their bits may differ";
    if !tally.instruction_set.is_empty() && tally.instruction_set != name {
        let earlier = &tally.instruction_set;
        warn!(
            "the run so far used the instruction set {earlier}, and goes on with {name}; {CONSEQUENCE} from an unbroken run's (LDI_SIMD={earlier} keeps them, if this processor has it)"
        );
    }
    if team.count_alike(name) < team.ranks() {
        warn!(
            "the ranks use different instruction sets; {CONSEQUENCE} from one process's (LDI_SIMD chooses one for all)"
        );
    }
    tally.instruction_set = name.into();
}
