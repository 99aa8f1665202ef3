//! Evolve a wind under the line-deshadowing instability.

fn main() {}
