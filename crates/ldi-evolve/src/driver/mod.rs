//! The time loop. Output only ever reads the state, and the only thing outside the solver that
//! shapes a step is the next snapshot's time.

mod saving;

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::{Duration, Instant};

use ldi_cli::{Outcome, Progress, note};
use ldi_io::{RunFolder, Schedule};
use ldi_model::Config;
use ldi_solver::Simulation;

use crate::background_writer::BackgroundWriter;
use crate::communicator::Communicator;
use crate::counters::Counters;
use crate::failure::{Failure, Result};
use crate::history::{History, STEPS_PER_ROW};
use crate::report::{self, counted, ks};
use crate::stop_signals::StopSignals;

/// A running job first reports its status after this long.
const FIRST_STATUS: Duration = Duration::from_secs(2);
const STATUS_INTERVAL: Duration = Duration::from_secs(10);
/// The history is written whole each time, so the interval grows by a second for this many rows.
const HISTORY_ROWS_PER_SECOND: u64 = 10_000;

pub struct Driver<'a> {
    pub world: &'a dyn Communicator,
    pub config: &'a Config,
    pub simulation: Simulation,
    pub counters: Counters,
    /// Empty except on rank 0.
    pub history: History,
    /// On rank 0 only.
    pub writer: Option<BackgroundWriter>,
    pub signals: StopSignals,
    pub max_wall: Option<Duration>,
}

/// Which outputs are due by the wall clock.
struct Due {
    checkpoint: bool,
    status: bool,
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
        let mut counters = self.present_counters();
        let run_id = self.writer.as_ref().and_then(|writer| writer.run_id.clone());
        let waiting = Instant::now();
        let folder = self.world.agree(self.writer.take().map(BackgroundWriter::finish).transpose());
        let waited = waiting.elapsed().as_secs_f64();
        for seconds in [
            &mut counters.seconds.total,
            &mut counters.seconds.output,
            &mut counters.seconds.writing,
        ] {
            *seconds += waited;
        }
        let ending =
            ending.map_err(|failure| failure.followed_by("The last good checkpoint is kept."))?;
        let folder = folder.map_err(|failure| {
            failure.followed_by(
                "Earlier output is intact; the same command goes on from the last checkpoint.",
            )
        })?;
        self.world.agree(
            folder.as_ref().map_or(Ok(()), RunFolder::remove_progress).map_err(Failure::from),
        )?;
        let outcome = if let Ending::Stopped(cause) = ending {
            note!(
                "stopped by {cause} at {} ks, with a checkpoint; the same command resumes",
                ks(counters.time_s)
            );
            Outcome::Stopped
        } else {
            let summary = report::summary(
                self.config,
                run_id.as_ref(),
                &counters,
                threads,
                self.world.ranks(),
            );
            self.world.agree(
                folder
                    .map_or(Ok(()), |folder| folder.write_summary(&summary))
                    .map_err(Failure::from),
            )?;
            note!(
                "finished at {} ks, with {}",
                ks(counters.time_s),
                counted(counters.snapshots, "snapshot")
            );
            Outcome::Done
        };
        report::closing(self.config, &counters);
        Ok(outcome)
    }

    fn advance(&mut self, end_s: f64) -> Result<Ending> {
        let schedule = Schedule::new(&self.config.output);
        let mut snapshot_times = schedule.times().skip(self.counters.snapshots as usize);
        let mut next_snapshot = snapshot_times.next().unwrap_or(f64::INFINITY);
        let mut progress = Progress::new("evolving", self.simulation.time(), end_s);
        let first_step = self.simulation.steps();
        if self.counters.snapshots == 0 {
            // From its first file on, a run can be resumed.
            self.checkpoint();
        }
        let mut last_checkpoint = self.signals.elapsed();
        let (began, first_time) = (Instant::now(), self.simulation.time());
        let mut next_status = last_checkpoint + FIRST_STATUS;
        loop {
            let (time, step) = (self.simulation.time(), self.simulation.steps());
            // The state that a call resumes from is already in the history.
            let has_stepped = step > first_step;
            if time >= next_snapshot || (has_stepped && step.is_multiple_of(STEPS_PER_ROW)) {
                self.record();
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
                let due = match self.poll(last_checkpoint, next_status) {
                    Break(ending) => return Ok(ending),
                    Continue(due) => due,
                };
                if due.checkpoint {
                    self.checkpoint();
                    last_checkpoint = self.signals.elapsed();
                }
                if due.status {
                    let pace = began.elapsed().as_secs_f64() / (time - first_time);
                    self.publish_status(pace * (end_s - time));
                    let delay = Duration::from_secs(step / STEPS_PER_ROW / HISTORY_ROWS_PER_SECOND);
                    next_status = self.signals.elapsed() + STATUS_INTERVAL + delay;
                }
                progress.update(time, || format!("{} of {} ks, step {step}", ks(time), ks(end_s)));
            }
            let began = Instant::now();
            self.simulation.step(next_snapshot)?;
            self.counters.seconds.stepping += began.elapsed().as_secs_f64();
        }
    }

    /// Whether to stop, and otherwise which output is due. A single collective call gives all ranks
    /// the same answer.
    fn poll(&self, last_checkpoint: Duration, next_status: Duration) -> ControlFlow<Ending, Due> {
        let now = self.signals.elapsed();
        let mut news = [
            u8::from(self.writer.as_ref().is_some_and(BackgroundWriter::has_failed)).into(),
            self.signals.signal().into(),
            u8::from(self.max_wall.is_some_and(|limit| now >= limit)).into(),
            (now - last_checkpoint).as_secs_f64(),
            u8::from(now >= next_status).into(),
        ];
        self.world.max(&mut news);
        let [write_failed, signal, out_of_time, unsaved_s, status] = news;
        if write_failed > 0.0 {
            Break(Ending::WriteFailed)
        } else if signal > 0.0 {
            let name = signal_hook::low_level::signal_name(signal as i32);
            Break(Ending::Stopped(name.unwrap_or("a signal")))
        } else if out_of_time > 0.0 {
            Break(Ending::Stopped("--max-wall"))
        } else {
            let checkpoint = unsaved_s >= 60.0 * self.config.output.checkpoint_every_min;
            Continue(Due { checkpoint, status: status > 0.0 })
        }
    }
}
