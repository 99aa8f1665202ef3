//! Writing that survives kills, symbolic links and shared file systems.

pub(crate) mod atomic;
pub(crate) mod links;
pub(crate) mod lock;
pub(crate) mod partial;
pub(crate) mod sync;
