//! Draw the figures of a simulated wind.

fn main() {}
