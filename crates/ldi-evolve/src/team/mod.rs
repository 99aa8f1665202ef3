//! The processes of one run, and how they come to one mind.

#[cfg(feature = "mpi")]
mod world;

use std::process::ExitCode;
use std::rc::Rc;

use ldi_model::{Alone, Exchange};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::failure::{Failure, Result};

pub const LEADER: usize = 0;

/// Set by Open MPI's mpirun, and by the launchers of MPICH and its kin.
const SIZE_VARIABLES: [&str; 2] = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE"];

/// The solver's exchange, and messages from one rank to another.
pub trait Team: Exchange {
    /// Returns once the other rank is receiving, so that messages cannot pile up there.
    fn send(&self, to: usize, bytes: &[u8]);

    fn receive(&self, from: usize) -> Vec<u8>;
}

impl Team for Alone {
    fn send(&self, _: usize, _: &[u8]) {
        unreachable!("a lone rank has nobody to send to");
    }

    fn receive(&self, _: usize) -> Vec<u8> {
        unreachable!("a lone rank has nobody to hear from");
    }
}

impl dyn Team + '_ {
    pub fn is_leader(&self) -> bool {
        self.rank() == LEADER
    }

    /// Gives all ranks the value that rank `from` holds.
    pub fn announce<T: Serialize + DeserializeOwned>(&self, from: usize, value: Option<T>) -> T {
        if self.rank() != from {
            return serde_json::from_slice(&self.receive(from)).expect("all ranks run one program");
        }
        let value = value.expect("the rank that announces has the value");
        let bytes = serde_json::to_vec(&value).expect("plain data have a JSON form");
        (0..self.ranks()).filter(|&to| to != from).for_each(|to| self.send(to, &bytes));
        value
    }

    /// If any rank has failed, all fail alike.
    pub fn agree<T>(&self, result: Result<T>) -> Result<T> {
        let mut last_failed = [if result.is_err() { self.rank() as f64 } else { -1.0 }];
        self.max(&mut last_failed);
        match last_failed {
            [rank] if rank < 0.0 => result,
            [rank] => Err(self.announce(rank as usize, result.err())),
        }
    }

    /// How many ranks, this one included, give the same `key`.
    pub fn count_alike(&self, key: &str) -> usize {
        use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(key);
        let mut hashes = vec![0.0; self.ranks()];
        // An f64 holds 53 bits exactly.
        hashes[self.rank()] = (hash >> 11) as f64;
        self.sum(&mut hashes);
        hashes.iter().filter(|&&hash| hash == hashes[self.rank()]).count()
    }
}

/// Runs `work` as one of the processes that a launcher has started, or alone.
pub fn assemble(work: impl FnOnce(Result<Rc<dyn Team>>) -> ExitCode) -> ExitCode {
    let count = |name| std::env::var(name).ok()?.parse::<usize>().ok();
    let copies = SIZE_VARIABLES.into_iter().find_map(count).unwrap_or(1);
    // Without a launcher MPI is not started: that is slow, and login nodes may forbid it.
    #[cfg(feature = "mpi")]
    if copies > 1 || std::env::var_os("PMIX_RANK").is_some() {
        return world::run(work);
    }
    if copies > 1 {
        return work(Err(Failure::bad_input(format!(
            "mpirun started {copies} copies of an ldi-evolve that was built without MPI; build it \
             with `--features mpi`, or run one copy with --threads"
        ))));
    }
    work(Ok(Rc::new(Alone)))
}
