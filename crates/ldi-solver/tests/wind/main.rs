//! The smooth wind against another code and an exact result, and the promises of the time step.

mod hot;
mod pinned;
mod resolved;
mod riding;
mod smooth;
mod stepping;
mod stirred;
