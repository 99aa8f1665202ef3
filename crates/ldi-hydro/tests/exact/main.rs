//! The sweeps against exact solutions and conservation laws.

mod conservation;
mod flow;
mod riemann;
mod smooth;
mod stretched;
