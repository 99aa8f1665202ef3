//! The windowed kernel. docs/kernel.md derives it.

mod march;
mod nodes;
mod tables;
mod workspace;

use std::cell::RefCell;

use ldi_simd::{Hint, InstructionSet, Job, Lanes, Simd};

use self::march::March;
use self::tables::{THIN, Tables};
use self::workspace::Workspace;
use crate::kernel::{BINS_PER_WIDTH, Bundle, Kernel, Lines, MOST_RAYS, PADDING, profile};
use crate::reference::Reference;

/// The 24-bin window leaves out φ < 6e-8, so a ray with more total opacity than this gets 32 bins.
const NARROW_COLUMN: f32 = 1e5;
/// Γ_y is a small difference of terms as large as Γ_thin. Above this they need the finer tables too.
const NARROW_FORCE: f64 = 64.0;
/// No τ may pass the end of the power law's table. Only absurd lines do, and get the reference kernel.
const LARGEST_DEPTH: f64 = 2e9;
/// How far the photospheric line is followed, in bins: it is far deeper than any in the wind.
const PHOTOSPHERE_REACH: f64 = 21.0;

thread_local! {
    static WORKSPACE: RefCell<(Workspace, Copies)> = RefCell::default();
}

pub(crate) struct Fast {
    instructions: InstructionSet,
    lines: Lines,
    strong_lines: bool,
    narrow: Box<Tables<32, 5>>,
    wide: Box<Tables<256, 7>>,
}

/// Keeps a bundle whose rays need different methods.
#[derive(Default)]
struct Copies {
    opacity: Vec<f32>,
    velocity: Vec<f32>,
    lengths: Vec<f32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Narrow,
    Wide,
    Reference,
}

impl Fast {
    /// `thin_force` is the largest factor between an escape probability and Γ.
    pub fn new(lines: Lines, thin_force: f64, instructions: InstructionSet) -> Self {
        let narrow = Box::new(Tables::new(24, 0.15, lines.alpha));
        let wide = Box::new(Tables::new(32, 0.06, lines.alpha));
        Self { instructions, lines, strong_lines: thin_force > NARROW_FORCE, narrow, wide }
    }

    fn method(&self, column: f32) -> Method {
        match column {
            _ if f64::from(column) + self.lines.photosphere > LARGEST_DEPTH => Method::Reference,
            _ if self.strong_lines || column > NARROW_COLUMN => Method::Wide,
            _ => Method::Narrow,
        }
    }

    #[inline(always)]
    fn march<S: Simd, W: Lanes, const SUB_BINS: usize, const DEGREE: usize>(
        &self,
        tables: &Tables<SUB_BINS, DEGREE>,
        bundle: Bundle,
        workspace: &mut Workspace,
    ) {
        workspace.load(&bundle, W::LANES);
        for (ray, &centre) in bundle.surface_velocity.iter().enumerate() {
            let bins = (centre - PHOTOSPHERE_REACH) as i32..(centre + PHOTOSPHERE_REACH) as i32;
            let line = |bin: i32| profile((f64::from(bin) - centre) / BINS_PER_WIDTH);
            workspace
                .depths
                .add(ray, bins, |bin| THIN * (self.lines.photosphere * line(bin)) as f32);
        }
        let next = Hint::start_of(bundle.velocity).plus(bundle.velocity.len());
        let mut march = March { tables, workspace, next };
        march.outward::<S::Vector, W>(bundle.opacity, bundle.lengths);
        march.inward::<S::Vector, W>(bundle.velocity);
    }

    fn trace_with(&self, method: Method, bundle: Bundle, workspace: &mut Workspace) {
        match method {
            Method::Reference => Reference(self.lines).trace(bundle),
            _ => self.instructions.run(Trace {
                kernel: self,
                wide: method == Method::Wide,
                bundle,
                workspace,
            }),
        }
    }
}

impl Kernel for Fast {
    fn trace(&self, bundle: Bundle) {
        let surface_velocity = bundle.surface_velocity;
        let rays = surface_velocity.len();
        let methods = columns(&bundle).map(|column| self.method(column));
        WORKSPACE.with_borrow_mut(|(workspace, copies)| {
            if methods[..rays].iter().all(|&method| method == methods[0]) {
                return self.trace_with(methods[0], bundle, workspace);
            }
            // One at a time, since no ray's bits may depend on which bundle it fell in.
            for (ray, &method) in methods[..rays].iter().enumerate() {
                let Copies { opacity, velocity, lengths } = copies;
                for (copy, field) in
                    [(&mut *opacity, &*bundle.opacity), (&mut *velocity, &*bundle.velocity)]
                {
                    copy.clear();
                    copy.extend(field[ray..].iter().step_by(rays));
                }
                let lengths = bundle.lengths.map(|all| {
                    lengths.clear();
                    lengths.extend(all[ray..].iter().step_by(rays).take(opacity.len() + 1));
                    lengths.extend([1.0; PADDING]);
                    &lengths[..]
                });
                let surface_velocity = &surface_velocity[ray..=ray];
                let single = Bundle { opacity, velocity, surface_velocity, lengths };
                self.trace_with(method, single, workspace);
                for (node, place) in (ray..bundle.opacity.len()).step_by(rays).enumerate() {
                    (bundle.opacity[place], bundle.velocity[place]) =
                        (opacity[node], velocity[node]);
                }
            }
        });
    }
}

/// Each ray's total opacity. Lanes beyond the last ray gather sums that nobody reads.
fn columns(bundle: &Bundle) -> [f32; MOST_RAYS] {
    let (rays, nodes) = (bundle.surface_velocity.len(), bundle.opacity.len());
    // Twice the mean length of a node's two segments.
    let lengths = |place: usize| match bundle.lengths {
        Some(lengths) => {
            let (arriving, leaving) = (&lengths[place..], &lengths[place + rays..]);
            let (arriving, leaving) = (&arriving[..MOST_RAYS], &leaving[..MOST_RAYS]);
            std::array::from_fn(|ray| arriving[ray] + leaving[ray])
        }
        None => [2.0; MOST_RAYS],
    };
    let (mut columns, mut place) = ([0.0; MOST_RAYS], 0);
    while let Some(row) = bundle.opacity[place..].first_chunk::<MOST_RAYS>() {
        let lengths = lengths(place);
        columns = std::array::from_fn(|ray| columns[ray] + row[ray] * lengths[ray]);
        place += rays;
    }
    (place..nodes)
        .for_each(|place| columns[place % rays] += bundle.opacity[place] * lengths(place)[0]);
    columns.map(|twice| twice / 2.0)
}

struct Trace<'a> {
    kernel: &'a Fast,
    wide: bool,
    bundle: Bundle<'a>,
    workspace: &'a mut Workspace,
}

impl Job for Trace<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        match self.wide {
            true => self.kernel.march::<S, S::Lanes32, _, _>(
                &self.kernel.wide,
                self.bundle,
                self.workspace,
            ),
            false => self.kernel.march::<S, S::Lanes24, _, _>(
                &self.kernel.narrow,
                self.bundle,
                self.workspace,
            ),
        }
    }
}
