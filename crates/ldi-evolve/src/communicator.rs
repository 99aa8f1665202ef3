//! Communication among the MPI ranks of one run.

use ldi_model::{Alone, Exchange};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::failure::Result;

pub const LEADER: usize = 0;

/// The solver's exchange, and messages from one rank to another.
pub trait Communicator: Exchange {
    /// Returns once the other rank is receiving, so that messages cannot pile up there.
    fn send(&self, to: usize, bytes: &[u8]);

    fn receive(&self, from: usize) -> Vec<u8>;
}

impl Communicator for Alone {
    fn send(&self, _: usize, _: &[u8]) {
        unreachable!("a lone rank has nobody to send to");
    }

    fn receive(&self, _: usize) -> Vec<u8> {
        unreachable!("a lone rank has nobody to hear from");
    }
}

impl dyn Communicator + '_ {
    pub fn is_leader(&self) -> bool {
        self.rank() == LEADER
    }

    /// Gives all ranks the value that rank `from` holds.
    pub fn broadcast<T: Serialize + DeserializeOwned>(&self, from: usize, value: Option<T>) -> T {
        if self.rank() != from {
            return serde_json::from_slice(&self.receive(from)).expect("all ranks run one program");
        }
        let value = value.expect("the rank that broadcasts has the value");
        let bytes = serde_json::to_vec(&value).expect("plain data have a JSON form");
        (0..self.ranks()).filter(|&to| to != from).for_each(|to| self.send(to, &bytes));
        value
    }

    /// Shares an error: if `result` is an error on any rank, every rank returns the same error.
    pub fn agree<T>(&self, result: Result<T>) -> Result<T> {
        let mut last_failed = [if result.is_err() { self.rank() as f64 } else { -1.0 }];
        self.max(&mut last_failed);
        match last_failed {
            [rank] if rank < 0.0 => result,
            [rank] => Err(self.broadcast(rank as usize, result.err())),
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
