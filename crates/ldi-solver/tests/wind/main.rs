//! The smooth wind against another code and an exact result, and the promises of the time step.

mod smooth;
mod stepping;
