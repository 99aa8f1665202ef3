//! What the time loop records and saves. None of it changes the state.

use std::time::Instant;

use ldi_io::{Record, RunProgress};
use ldi_model::Force;

use super::Driver;
use crate::background_writer::{BackgroundWriter, WriteRequest};
use crate::counters::Counters;
use crate::transfer;

impl Driver<'_> {
    pub(super) fn record(&mut self) {
        let began = Instant::now();
        let (clock, diagnostics) = (self.simulation.clock(), self.simulation.diagnostics());
        if self.world.is_leader() {
            self.history.push(&clock, &diagnostics);
        }
        self.counters.seconds.output += began.elapsed().as_secs_f64();
    }

    pub(super) fn snapshot(&mut self) {
        let began = Instant::now();
        let force = self.config.output.forces.then(|| self.simulation.force());
        let (time_s, integrals) = (self.simulation.time(), self.simulation.time_integrals());
        let request = WriteRequest::Snapshot { index: self.counters.snapshots, time_s, integrals };
        self.hand_over(request, force.as_ref());
        self.counters.snapshots += 1;
        self.counters.seconds.output += began.elapsed().as_secs_f64();
    }

    pub(super) fn checkpoint(&mut self) {
        let began = Instant::now();
        let counters = self.present_counters();
        let progress = serde_json::to_string(&counters).expect("plain data have a JSON form");
        let mut record = Record::new(progress, self.history.to_table());
        record.absorber_mean = self.simulation.absorber_mean();
        let integrals = self.simulation.time_integrals();
        self.hand_over(
            WriteRequest::Checkpoint { record, time_s: counters.time_s, integrals },
            None,
        );
        self.counters.seconds.output += began.elapsed().as_secs_f64();
    }

    /// Tells `ldi-analyze --status` how far the run has come. Collective.
    pub(super) fn publish_status(&mut self, seconds_left: f64) {
        let counters = self.present_counters();
        let Some(writer) = &self.writer else { return };
        let mut progress = RunProgress::default();
        (progress.time_s, progress.step) = (counters.time_s, counters.step);
        (progress.seconds_total, progress.seconds_left) =
            (counters.seconds.total, Some(seconds_left));
        progress.config = self.config.to_toml();
        writer.give(WriteRequest::Status(progress, self.history.to_table()));
    }

    /// Asks the background writer to begin a file, and sends it the rows of all ranks.
    fn hand_over(&self, begin: WriteRequest, force: Option<&Force>) {
        let give = |request| {
            if let Some(writer) = &self.writer {
                writer.give(request);
            }
        };
        give(begin);
        transfer::gather(self.world, &self.config.grid, &self.simulation, force, |block| {
            give(WriteRequest::Rows(Box::new(block)))
        });
    }

    /// The counters, with what the solver, the writer and the wall clock have counted in this call. Collective.
    pub(super) fn present_counters(&mut self) -> Counters {
        let (mut counters, timings) = (self.counters.clone(), self.simulation.timings());
        counters.set_clock(&self.simulation.clock());
        counters.seconds.total += self.signals.elapsed().as_secs_f64();
        counters.seconds.force += timings.force_s;
        counters.seconds.sweeps += timings.sweeps_s;
        counters.seconds.integrals += timings.integrals_s;
        counters.seconds.writing +=
            self.writer.as_ref().map_or(0.0, BackgroundWriter::busy_seconds);
        counters
    }
}
