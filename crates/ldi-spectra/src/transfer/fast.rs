//! The formal integral in SIMD vectors of f32, whose lanes are neighbouring points of the velocity
//! grid. A segment affects about a dozen points, so one or two vectors cover it.

use ldi_simd::{Lanes, Simd, Vector, Vectorized};

use super::functions::{MOST_LANES, absorbed_share};
use super::line::{Doublet, Light, Line, Segment};
use super::resonance::Resonance;

/// The light accumulated so far, padded so that the last vector may extend past the velocity grid.
struct Sums {
    absorbed: Vec<f32>,
    emitted: Vec<f32>,
}

impl Sums {
    fn new(line: &Line) -> Self {
        let zeros = vec![0.0; line.rows + MOST_LANES];
        Self { absorbed: zeros.clone(), emitted: zeros }
    }

    /// Passes the light through one component of the line, or two that overlap. Their optical depths
    /// add, and the source function S is their mean weighted by optical depth.
    #[inline(always)]
    fn pass<V: Vector>(&mut self, line: &Line, blend: &[Resonance]) {
        for row in (blend[0].rows.start..blend[blend.len() - 1].rows.end).step_by(V::LANES) {
            let (mut depth, mut weighted) = (V::splat(0.0), V::splat(0.0));
            for component in blend {
                let part: V = component.depth(line, row);
                depth = depth + part;
                weighted = part.mul_add(V::splat(component.source), weighted);
            }
            let source = weighted / depth.max(V::splat(f32::MIN_POSITIVE));
            let (absorbed, emitted) = (&mut self.absorbed[row..], &mut self.emitted[row..]);
            let before = V::load(absorbed);
            let lost = (V::splat(1.0) - before) * absorbed_share(depth);
            (before + lost).store(absorbed);
            source.mul_add(lost, V::load(emitted)).store(emitted);
        }
    }

    fn light(&self, line: &Line) -> Light {
        let widen = |sums: &[f32]| sums[..line.rows].iter().copied().map(f64::from).collect();
        Light { absorbed: widen(&self.absorbed), emitted: widen(&self.emitted) }
    }
}

pub(super) struct AbsorbAndEmit<'a> {
    pub line: &'a Line,
    pub segments: &'a [Segment],
}

impl Vectorized for AbsorbAndEmit<'_> {
    type Output = Light;

    #[inline(always)]
    fn run<S: Simd>(self) -> Light {
        // A local copy, so that the compiler may keep values derived from it in registers.
        let line = &self.line.clone();
        let mut sums = Sums::new(line);
        for segment in self.segments {
            let blue = Resonance::new(line, segment, 0.0, 1.0, segment.source[0]);
            let (singlet, doublet);
            let components: &[Resonance] = match line.doublet {
                None => {
                    singlet = [blue];
                    &singlet
                }
                Some(Doublet { shift, ratio }) => {
                    doublet =
                        [blue, Resonance::new(line, segment, shift, ratio, segment.source[1])];
                    &doublet
                }
            };
            let overlap = matches!(components, [blue, red] if red.rows.start < blue.rows.end);
            for blend in components.chunks(if overlap { 2 } else { 1 }) {
                sums.pass::<S::Vector>(line, blend);
            }
        }
        sums.light(line)
    }
}

pub(super) struct Emit<'a> {
    pub line: &'a Line,
    pub segments: &'a [Segment],
}

impl Vectorized for Emit<'_> {
    type Output = Light;

    #[inline(always)]
    fn run<S: Simd>(self) -> Light {
        let line = &self.line.clone();
        let mut sums = Sums::new(line);
        for segment in self.segments {
            let one = Resonance::new(line, segment, 0.0, 1.0, 0.0);
            for row in one.rows.clone().step_by(S::Vector::LANES) {
                let emitted = &mut sums.emitted[row..];
                (S::Vector::load(emitted) + one.depth(line, row)).store(emitted);
            }
        }
        sums.light(line)
    }
}
