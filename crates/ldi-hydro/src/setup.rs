//! What stays the same through a run.

use ldi_simd::InstructionSet;

use crate::rows::Rows;
use crate::slab::Slab;
use crate::speeds::{FindMaxSpeeds, MaxSpeeds};

#[derive(Clone, Debug)]
pub struct Setup {
    pub slab: Slab,
    pub rows: Rows,
    /// GM, so that the gravity is this over r².
    pub gravity: f64,
    pub density_floor: f64,
    /// The speed at which the grid moves along y.
    pub box_speed: f64,
    pub instructions: InstructionSet,
}

impl Setup {
    pub(crate) fn find_max_speeds(
        &self,
        fields: [&[f32]; 4],
        widths: &[f32],
        first_axis: usize,
    ) -> MaxSpeeds {
        let (riding, box_speed) = (self.slab.riding, self.box_speed as f32);
        self.instructions.run(FindMaxSpeeds { fields, widths, first_axis, riding, box_speed })
    }
}
