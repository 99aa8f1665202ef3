//! What the Lagrangian step and the equation of state tell each other.

/// The parameters of one sweep.
#[derive(Clone, Copy)]
pub(crate) struct Motion {
    pub dt: f32,
    /// GM, so that the gravity is this over r².
    pub gravity: f32,
    pub radial: bool,
    /// The speed of the grid along the sweep.
    pub grid_speed: f32,
}

/// A cell that has been through the Lagrangian step.
#[derive(Clone, Copy)]
pub(crate) struct Moved<V> {
    pub mass: V,
    pub density: V,
    pub width_before: V,
    pub width: V,
    /// Halfway through the step.
    pub velocity: V,
}
