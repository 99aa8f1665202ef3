//! How the processes of one run share the grid and talk to each other.

use std::ops::Range;

/// Collective operations: every rank must make the same calls in the same order, from one thread.
pub trait Exchange {
    /// The number of this process, from 0.
    fn rank(&self) -> usize;

    /// The number of processes.
    fn ranks(&self) -> usize;

    /// Sends `send[send_parts[q]]` to rank q, and fills `receive[receive_parts[q]]` from it.
    fn all_to_all(
        &self,
        send: &[f32],
        send_parts: &[Range<usize>],
        receive: &mut [f32],
        receive_parts: &[Range<usize>],
    );

    /// Like [`all_to_all`](Self::all_to_all), and calls `work` once while the values are on their way.
    ///
    /// `work` should call its argument often, since some networks move data only then. It may start
    /// other exchanges. Unless this method is overridden, the values arrive first.
    fn all_to_all_during(
        &self,
        send: &[f32],
        send_parts: &[Range<usize>],
        receive: &mut [f32],
        receive_parts: &[Range<usize>],
        work: &mut dyn FnMut(&mut dyn FnMut()),
    ) {
        self.all_to_all(send, send_parts, receive, receive_parts);
        work(&mut || {});
    }

    /// Replaces each value by its largest over all ranks.
    fn max(&self, values: &mut [f64]);

    /// Replaces each value by its sum over all ranks. Callers let only one rank's be non-zero,
    /// so that the order of the sum cannot matter.
    fn sum(&self, values: &mut [f64]);
}

/// The exchange of a run that has one process.
#[derive(Clone, Copy, Debug)]
pub struct Alone;

impl Exchange for Alone {
    fn rank(&self) -> usize {
        0
    }

    fn ranks(&self) -> usize {
        1
    }

    fn all_to_all(
        &self,
        send: &[f32],
        send_parts: &[Range<usize>],
        receive: &mut [f32],
        receive_parts: &[Range<usize>],
    ) {
        receive[receive_parts[0].clone()].copy_from_slice(&send[send_parts[0].clone()]);
    }

    fn max(&self, _: &mut [f64]) {}

    fn sum(&self, _: &mut [f64]) {}
}

/// Splits `0..count` into `parts` ranges whose lengths differ by one at most, and returns range
/// `index`.
pub fn share(count: usize, parts: usize, index: usize) -> Range<usize> {
    count * index / parts..count * (index + 1) / parts
}
