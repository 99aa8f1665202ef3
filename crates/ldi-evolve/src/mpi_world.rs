//! The communicator of an MPI job.

use std::ops::Range;
use std::process::ExitCode;
use std::rc::Rc;

use ldi_model::Exchange;
use mpi::Threading;
use mpi::collective::SystemOperation;
use mpi::topology::{Process, SimpleCommunicator};
use mpi::traits::{Communicator as _, CommunicatorCollectives, Destination, Source};

use crate::communicator::{Communicator, LEADER};
use crate::failure::{Failure, Result};

/// MPI counts in i32, so longer messages go in pieces of this many elements.
const PIECE: usize = 1 << 28;
const SOLVER_TAG: i32 = 1;
const DRIVER_TAG: i32 = 2;

struct World(SimpleCommunicator);

pub fn run(work: impl FnOnce(Result<Rc<dyn Communicator>>) -> ExitCode) -> ExitCode {
    let started = mpi::initialize_with_threading(Threading::Funneled);
    let Some((universe, _)) = started.filter(|(_, level)| *level >= Threading::Funneled) else {
        return work(Err(Failure::other(
            "this MPI library does not allow threads (MPI_THREAD_FUNNELED)",
        )));
    };
    let world = Rc::new(World(universe.world()));
    ldi_cli::silence(world.rank() != LEADER);
    // If a panic unwound this rank, the others would deadlock. If it aborts, the launcher ends them.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        signal_hook::low_level::exit(1);
    }));
    let code = work(Ok(world.clone()));
    // The launcher kills all ranks when one exits with an error, so rank 0 must print first.
    world.0.barrier();
    code
}

impl World {
    fn process(&self, rank: usize) -> Process<'_> {
        self.0.process_at_rank(rank as i32)
    }

    fn reduce(&self, values: &mut [f64], operation: SystemOperation) {
        for piece in values.chunks_mut(PIECE) {
            let ours = piece.to_vec();
            self.0.all_reduce_into(&ours[..], piece, operation);
        }
    }
}

impl Exchange for World {
    fn rank(&self) -> usize {
        self.0.rank() as usize
    }

    fn ranks(&self) -> usize {
        self.0.size() as usize
    }

    fn all_to_all(
        &self,
        send: &[f32],
        send_parts: &[Range<usize>],
        receive: &mut [f32],
        receive_parts: &[Range<usize>],
    ) {
        self.all_to_all_during(send, send_parts, receive, receive_parts, &mut |_| {});
    }

    /// Pairwise, not `MPI_Alltoallv`: its offsets are i32 too, and a halo has only two partners.
    fn all_to_all_during(
        &self,
        send: &[f32],
        send_parts: &[Range<usize>],
        receive: &mut [f32],
        receive_parts: &[Range<usize>],
        work: &mut dyn FnMut(&mut dyn FnMut()),
    ) {
        let (me, ranks) = (self.rank(), self.ranks());
        receive[receive_parts[me].clone()].copy_from_slice(&send[send_parts[me].clone()]);
        let mut sources: Vec<_> =
            (0..ranks).filter(|&q| q != me && !receive_parts[q].is_empty()).collect();
        sources.sort_by_key(|&q| receive_parts[q].start);
        mpi::request::multiple_scope(2 * ranks, |scope, requests| {
            let (mut rest, mut offset) = (receive, 0);
            for source in sources {
                let part = &receive_parts[source];
                let (inbox, after) = rest[part.start - offset..].split_at_mut(part.len());
                (rest, offset) = (after, part.end);
                for piece in inbox.chunks_mut(PIECE) {
                    requests.add(
                        self.process(source)
                            .immediate_receive_into_with_tag(scope, piece, SOLVER_TAG),
                    );
                }
            }
            // Each rank begins with its neighbour, so that not all send to rank 0 at once.
            for target in (me + 1..ranks).chain(0..me) {
                for piece in send[send_parts[target].clone()].chunks(PIECE) {
                    requests.add(
                        self.process(target).immediate_send_with_tag(scope, piece, SOLVER_TAG),
                    );
                }
            }
            // Over TCP, a long message moves only while the library is being called.
            let mut done = Vec::new();
            work(&mut || {
                if requests.incomplete() > 0 {
                    requests.test_some(&mut done);
                }
            });
            while requests.incomplete() > 0 {
                requests.wait_some(&mut done);
            }
        });
    }

    fn max(&self, values: &mut [f64]) {
        self.reduce(values, SystemOperation::max());
    }

    fn sum(&self, values: &mut [f64]) {
        self.reduce(values, SystemOperation::sum());
    }
}

impl Communicator for World {
    fn send(&self, to: usize, bytes: &[u8]) {
        self.process(to).synchronous_send_with_tag(&(bytes.len() as u64), DRIVER_TAG);
        for piece in bytes.chunks(PIECE) {
            self.process(to).send_with_tag(piece, DRIVER_TAG);
        }
    }

    fn receive(&self, from: usize) -> Vec<u8> {
        let (length, _) = self.process(from).receive_with_tag::<u64>(DRIVER_TAG);
        let mut bytes = vec![0; length as usize];
        for piece in bytes.chunks_mut(PIECE) {
            self.process(from).receive_into_with_tag(piece, DRIVER_TAG);
        }
        bytes
    }
}
