//! Compute the statistics of a simulated wind.

fn main() {}
