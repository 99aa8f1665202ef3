//! A background thread on MPI rank 0, which compresses and writes files while the time steps go on.
//!
//! It handles requests in order and stops at its first failure. So if a checkpoint is on disk, every
//! earlier snapshot is too.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use ldi_io::{Header, Record, RunFolder, RunId, RunProgress, StateWriter, Table};
use ldi_model::TimeIntegrals;

use crate::failure::{Failure, Result};
use crate::transfer::Block;

/// The queue holds a whole snapshot of the standard grid, so the steps go on while it is written. With
/// a larger grid they wait for the disk.
const QUEUE_LENGTH: usize = 6;

pub enum WriteRequest {
    Snapshot {
        index: u64,
        time_s: f64,
        integrals: TimeIntegrals,
    },
    /// A checkpoint, which also updates `history.parquet`.
    Checkpoint {
        record: Record,
        time_s: f64,
        integrals: TimeIntegrals,
    },
    /// The next rows of the file that was begun last. The outermost row completes the file.
    Rows(Box<Block>),
    /// A progress report for `ldi-analyze --status`: `.status.json`, and the history so far.
    Status(RunProgress, Table),
}

pub struct BackgroundWriter {
    pub run_id: Option<RunId>,
    queue: SyncSender<WriteRequest>,
    thread: JoinHandle<Result<RunFolder>>,
    busy: Arc<Mutex<Duration>>,
}

impl BackgroundWriter {
    pub fn start(folder: RunFolder, header: Header) -> Result<Self> {
        let (queue, requests) = sync_channel(QUEUE_LENGTH);
        let busy = Arc::<Mutex<Duration>>::default();
        let (their_busy, run_id) = (busy.clone(), header.run_id.clone());
        let thread = thread::Builder::new()
            .name("writer".into())
            .spawn(move || work(folder, header, requests, &their_busy))
            .map_err(|cause| {
                Failure::other(format!("cannot start a thread for writing: {cause}"))
            })?;
        Ok(Self { run_id, queue, thread, busy })
    }

    /// Queues a request. After a failure, requests are dropped, and `finish` reports the failure.
    pub fn give(&self, request: WriteRequest) {
        let _ = self.queue.send(request);
    }

    pub fn has_failed(&self) -> bool {
        self.thread.is_finished()
    }

    pub fn busy_seconds(&self) -> f64 {
        self.busy.lock().map_or(0.0, |busy| busy.as_secs_f64())
    }

    /// Waits until all is on disk, and returns the folder.
    pub fn finish(self) -> Result<RunFolder> {
        drop(self.queue);
        self.thread
            .join()
            .unwrap_or_else(|_| Err(Failure::other("the thread that writes files has crashed")))
    }
}

fn work(
    mut folder: RunFolder,
    mut header: Header,
    requests: Receiver<WriteRequest>,
    busy: &Mutex<Duration>,
) -> Result<RunFolder> {
    let mut open: Option<(StateWriter, usize)> = None;
    let mut history = None;
    for request in requests {
        let began = Instant::now();
        match request {
            WriteRequest::Snapshot { index, time_s, integrals } => {
                (header.time_s, header.time_integrals) = (time_s, Some(integrals));
                open = Some((folder.begin_snapshot(index, &header)?, 0));
            }
            WriteRequest::Checkpoint { record, time_s, integrals } => {
                (header.time_s, header.time_integrals) = (time_s, Some(integrals));
                open = Some((folder.begin_checkpoint(&header, &record)?, 0));
                // Written later, because a folder with a history but no checkpoint cannot be resumed.
                history = Some(record.history);
            }
            WriteRequest::Status(progress, history) => {
                // Errors are ignored: these files are not essential, and the next snapshot reports a
                // full disk.
                let _ = folder.write_history(&history, &header.provenance);
                let _ = folder.write_progress(&progress);
            }
            WriteRequest::Rows(block) => {
                let (mut file, rows) = open.take().expect("a file is begun before its rows come");
                file.append_hot(&block.wind, block.heat.as_ref(), block.force.as_ref())?;
                let rows = rows + block.wind.rho.dim().0;
                if rows < header.config.grid.shape()[0] {
                    open = Some((file, rows));
                } else {
                    file.finish()?;
                    if let Some(history) = history.take() {
                        folder.write_history(&history, &header.provenance)?;
                    }
                }
            }
        }
        if let Ok(mut busy) = busy.lock() {
            *busy += began.elapsed();
        }
    }
    Ok(folder)
}
