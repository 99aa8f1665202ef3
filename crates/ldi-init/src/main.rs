//! Relax a smooth line-driven wind and write it as an initial state.

fn main() {}
