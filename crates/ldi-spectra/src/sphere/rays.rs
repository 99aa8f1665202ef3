//! Parallel rays towards the observer. Vectors are in the star's frame, whose third axis is its pole.

use std::f64::consts::PI;

/// π(3 − √5). Points that are turned by successive multiples of this angle never line up.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

#[derive(Clone, Copy, Debug)]
pub struct Ray {
    /// The vector from the star's centre to the ray's closest approach. Its length is `impact`.
    pub offset: [f64; 3],
    pub impact: f64,
    /// Where the ray begins, counted from its closest approach towards the observer.
    pub start: f64,
    /// The projected area that the ray represents, in units of πR*².
    pub area: f64,
}

impl Ray {
    pub fn meets_star(&self) -> bool {
        self.impact < 1.0
    }
}

/// The direction n of the observer, who is at longitude 0.
#[derive(Clone, Copy, Debug)]
pub struct Sightline(pub [f64; 3]);

impl Sightline {
    pub fn new(inclination_deg: f64) -> Self {
        let (sin, cos) = inclination_deg.to_radians().sin_cos();
        Self([sin, 0.0, cos])
    }

    /// Lays out `count` parallel rays. A quarter of them cover the stellar disk in equal areas. The
    /// rest represent rings at the impact parameters `outer`^(s²), in equal steps of s, which
    /// concentrates the rays where the wind is dense.
    pub fn rays(self, count: usize, outer: f64) -> Vec<Ray> {
        let (on_disk, [sin, _, cos]) = (count / 4, self.0);
        let ring = |place: f64| outer.powf((place / (count - on_disk) as f64).powi(2));
        let ray = |index: usize| {
            let (impact, area, start) = if index < on_disk {
                let square = (index as f64 + 0.5) / on_disk as f64;
                (square.sqrt(), 1.0 / on_disk as f64, (1.0 - square).sqrt())
            } else {
                let inner = (index - on_disk) as f64;
                (ring(inner + 0.5), ring(inner + 1.0).powi(2) - ring(inner).powi(2), -outer)
            };
            let (north, east) = (index as f64 * GOLDEN_ANGLE % (2.0 * PI)).sin_cos();
            let offset = [-north * cos, east, north * sin].map(|part| impact * part);
            Ray { offset, impact, start, area }
        };
        (0..count).map(ray).collect()
    }

    /// The ray from a point outside the star, unless the star hides that point.
    pub fn ray_from(self, point: [f64; 3]) -> Option<Ray> {
        let start: f64 = (0..3).map(|axis| point[axis] * self.0[axis]).sum();
        let offset: [f64; 3] = std::array::from_fn(|axis| point[axis] - start * self.0[axis]);
        let impact = offset.iter().map(|part| part * part).sum::<f64>().sqrt();
        Some(Ray { offset, impact, start, area: 0.0 })
            .filter(|ray| start > 0.0 || !ray.meets_star())
    }
}
