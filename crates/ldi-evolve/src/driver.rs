//! The time loop. Output only ever reads the state, and the only thing outside the solver that
//! shapes a step is the next snapshot's time.

use std::time::{Duration, Instant};

use ldi_cli::{Outcome, Progress, note, warn};
use ldi_io::Record;
use ldi_model::{Config, Force};
use ldi_solver::Simulation;

use crate::failure::{Failure, Result};
use crate::history::{History, STEPS_PER_ROW};
use crate::report::{self, counted, ks};
use crate::schedule::Schedule;
use crate::scribe::{Job, Scribe};
use crate::tally::Tally;
use crate::team::Team;
use crate::transfer;
use crate::watch::Watch;

pub struct Driver<'a> {
    pub team: &'a dyn Team,
    pub config: &'a Config,
    pub simulation: Simulation,
    pub tally: Tally,
    /// Empty except on the leader.
    pub history: History,
    /// On the leader only.
    pub scribe: Option<Scribe>,
    pub watch: Watch,
    pub max_wall: Option<Duration>,
}

enum Ending {
    Reached,
    Stopped(&'static str),
    WriteFailed,
}

impl Driver<'_> {
    /// Steps to `end_s`, or until something stops it, and leaves the run folder in order.
    pub fn run(mut self, end_s: f64, threads: usize) -> Result<Outcome> {
        let ending = self.advance(end_s);
        if matches!(ending, Ok(Ending::Reached | Ending::Stopped(_))) {
            self.checkpoint();
        }
        let mut tally = self.present_tally();
        let waiting = Instant::now();
        let folder = self.team.agree(self.scribe.take().map(Scribe::finish).transpose());
        let waited = waiting.elapsed().as_secs_f64();
        for seconds in
            [&mut tally.seconds.total, &mut tally.seconds.output, &mut tally.seconds.writing]
        {
            *seconds += waited;
        }
        let ending =
            ending.map_err(|failure| failure.followed_by("The last good checkpoint is kept."))?;
        let folder = folder.map_err(|failure| {
            failure.followed_by(
                "Earlier output is intact; the same command goes on from the last checkpoint.",
            )
        })?;
        let outcome = if let Ending::Stopped(cause) = ending {
            note!(
                "stopped by {cause} at {} ks, with a checkpoint; the same command resumes",
                ks(tally.time_s)
            );
            Outcome::Stopped
        } else {
            let summary = report::summary(self.config, &tally, threads, self.team.ranks());
            self.team.agree(
                folder
                    .map_or(Ok(()), |folder| folder.write_summary(&summary))
                    .map_err(Failure::from),
            )?;
            note!(
                "finished at {} ks, with {}",
                ks(tally.time_s),
                counted(tally.snapshots, "snapshot")
            );
            Outcome::Done
        };
        report::closing(self.config, &tally);
        Ok(outcome)
    }

    fn advance(&mut self, end_s: f64) -> Result<Ending> {
        let schedule = Schedule::new(&self.config.output);
        let mut snapshot_times = schedule.times().skip(self.tally.snapshots as usize);
        let mut next_snapshot = snapshot_times.next().unwrap_or(f64::INFINITY);
        let mut progress = Progress::new("evolving", self.simulation.time(), end_s);
        let first_step = self.simulation.steps();
        let mut base_was_supersonic = false;
        if self.tally.snapshots == 0 {
            // From its first file on, a run can be resumed.
            self.checkpoint();
        }
        let mut last_checkpoint = self.watch.elapsed();
        loop {
            let (time, step) = (self.simulation.time(), self.simulation.steps());
            // The state that a call resumes from is already in the history.
            let has_stepped = step > first_step;
            if time >= next_snapshot || (has_stepped && step.is_multiple_of(STEPS_PER_ROW)) {
                self.record(&mut base_was_supersonic);
            }
            if time >= next_snapshot {
                self.snapshot();
                next_snapshot = snapshot_times.next().unwrap_or(f64::INFINITY);
            }
            if time >= end_s {
                return Ok(Ending::Reached);
            }
            // Every call takes a step, so even the shortest --max-wall gets to the end.
            if has_stepped {
                match self.poll(last_checkpoint) {
                    (Some(ending), _) => return Ok(ending),
                    (None, true) => {
                        self.checkpoint();
                        last_checkpoint = self.watch.elapsed();
                    }
                    (None, false) => {}
                }
                progress.update(time, || format!("{} of {} ks, step {step}", ks(time), ks(end_s)));
            }
            let began = Instant::now();
            self.simulation.step(next_snapshot)?;
            self.tally.seconds.stepping += began.elapsed().as_secs_f64();
        }
    }

    /// Whether to end, and whether a checkpoint is due. One collective gives all ranks one answer.
    fn poll(&self, last_checkpoint: Duration) -> (Option<Ending>, bool) {
        let now = self.watch.elapsed();
        let mut news = [
            u8::from(self.scribe.as_ref().is_some_and(Scribe::has_failed)).into(),
            self.watch.signal().into(),
            u8::from(self.max_wall.is_some_and(|limit| now >= limit)).into(),
            (now - last_checkpoint).as_secs_f64(),
        ];
        self.team.max(&mut news);
        let [write_failed, signal, out_of_time, unsaved_s] = news;
        let ending = if write_failed > 0.0 {
            Some(Ending::WriteFailed)
        } else if signal > 0.0 {
            Some(Ending::Stopped(
                signal_hook::low_level::signal_name(signal as i32).unwrap_or("a signal"),
            ))
        } else {
            (out_of_time > 0.0).then_some(Ending::Stopped("--max-wall"))
        };
        (ending, unsaved_s >= 60.0 * self.config.output.checkpoint_every_min)
    }

    fn record(&mut self, base_was_supersonic: &mut bool) {
        let began = Instant::now();
        let (clock, diagnostics) = (self.simulation.clock(), self.simulation.diagnostics());
        if self.team.is_leader() {
            self.history.push(&clock, &diagnostics);
        }
        if diagnostics.base_mach >= 1.0 && !std::mem::replace(base_was_supersonic, true) {
            warn!(
                "the first cell is supersonic at {} ks (Mach {:.2}), so the boundary sets the mass-loss rate, \
                 and not the wind; if base_mach stays so high in history.parquet, raise \
                 boundary.base_density_gcm3 (now {:.3e}) and start again",
                ks(clock.time_s),
                diagnostics.base_mach,
                self.config.boundary.base_density_gcm3
            );
        }
        self.tally.seconds.output += began.elapsed().as_secs_f64();
    }

    fn snapshot(&mut self) {
        let began = Instant::now();
        let force = self.config.output.forces.then(|| self.simulation.force());
        let job = Job::Snapshot { index: self.tally.snapshots, time_s: self.simulation.time() };
        self.hand_over(job, force.as_ref());
        self.tally.snapshots += 1;
        self.tally.seconds.output += began.elapsed().as_secs_f64();
    }

    fn checkpoint(&mut self) {
        let began = Instant::now();
        let tally = self.present_tally();
        let progress = serde_json::to_string(&tally).expect("plain data have a JSON form");
        let record = Record::new(progress, self.history.to_table());
        self.hand_over(Job::Checkpoint { record, time_s: tally.time_s }, None);
        self.tally.seconds.output += began.elapsed().as_secs_f64();
    }

    /// Has the scribe begin a file, and feeds it the rows of all ranks.
    fn hand_over(&self, begin: Job, force: Option<&Force>) {
        let give = |job| {
            if let Some(scribe) = &self.scribe {
                scribe.give(job);
            }
        };
        give(begin);
        transfer::gather(self.team, &self.config.grid, &self.simulation, force, |block| {
            give(Job::Rows(Box::new(block)))
        });
    }

    /// The tally, with what the solver, the scribe and the watch have counted in this call. Collective.
    fn present_tally(&mut self) -> Tally {
        let (mut tally, timings) = (self.tally.clone(), self.simulation.timings());
        tally.set_clock(&self.simulation.clock());
        tally.seconds.total += self.watch.elapsed().as_secs_f64();
        tally.seconds.force += timings.force_s;
        tally.seconds.sweeps += timings.sweeps_s;
        tally.seconds.writing += self.scribe.as_ref().map_or(0.0, Scribe::busy_seconds);
        tally
    }
}
