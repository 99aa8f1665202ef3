//! The formal integral along one ray, without the Sobolev approximation.
//!
//! With the Doppler width v_D and φ(x) = exp(−x²)/√π, gas that moves at u absorbs at the velocity V
//! with the opacity K φ((V − u)/v_D)/v_D. K and u are linear along a segment. One segment can span
//! fifty Doppler widths, so φ is integrated along it in closed form, and not sampled at its ends.

mod fast;
mod functions;
mod line;
mod reference;
mod resonance;

use ldi_simd::InstructionSet;

pub use line::{Doublet, Light, Line, Segment};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// SIMD vectors of f32.
    Fast(InstructionSet),
    /// The reference implementation in f64, which checks the fast kernel.
    Reference,
}

impl Kernel {
    /// Solves the transfer along one ray. The segments are ordered away from the observer, and each
    /// adds S(1 − e^−Δτ)e^−τ to the emitted light.
    pub fn absorb_and_emit(self, line: &Line, segments: &[Segment]) -> Light {
        match self {
            Self::Fast(set) => set.run(fast::AbsorbAndEmit { line, segments }),
            Self::Reference => reference::absorb_and_emit(line, segments),
        }
    }

    /// For a line that does not absorb itself: the emitted light is ∫K φ/v_D dl.
    pub fn emit(self, line: &Line, segments: &[Segment]) -> Light {
        match self {
            Self::Fast(set) => set.run(fast::Emit { line, segments }),
            Self::Reference => reference::emit(line, segments),
        }
    }
}
