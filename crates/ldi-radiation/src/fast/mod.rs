//! The windowed kernel. docs/kernel.md derives it.

mod batch;
mod columns;
mod depths;
mod march;
mod nodes;
mod power;
mod ramp;
mod sums;
mod tables;
mod weigh;
mod workspace;

use std::cell::RefCell;
use std::ops::RangeInclusive;

use ldi_simd::{InstructionSet, Simd, Vectorized};

use self::columns::columns;
use self::sums::COUNTED_COLUMN;
use self::tables::Tables;
use self::workspace::Workspace;
use crate::kernel::{Bundle, Frequencies, Kernel, Lines, PADDING};
use crate::reference::Reference;

/// The 24-bin window leaves out φ < 6e-8, so a ray with more total opacity than this gets 32 bins.
const NARROW_COLUMN: f32 = 1e5;
/// Γ_y is a small difference of terms as large as Γ_thin. Above this they need the finer tables too.
const NARROW_FORCE: f64 = 64.0;
/// No τ may pass the end of the power law's table. Only absurd lines do, and get the reference kernel.
const LARGEST_DEPTH: f64 = 2e9;
/// Nearer to 0 or 1 the power law is itself almost a ratio of polynomials, and its fit is singular.
const FITTED_ALPHA: RangeInclusive<f64> = 0.001..=0.999;

thread_local! {
    static WORKSPACE: RefCell<(Workspace, Copies)> = RefCell::default();
}

pub(crate) struct Fast {
    instructions: InstructionSet,
    lines: Lines,
    thin_force: f64,
    tables: Box<BothTables>,
}

struct BothTables {
    narrow: Tables<32, 2>,
    wide: Tables<256, 3>,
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
    /// Narrow, in one march.
    Counted,
    Narrow,
    Wide,
    Reference,
}

impl Fast {
    /// `thin_force` is the largest factor between an escape probability and Γ.
    pub fn new(lines: Lines, thin_force: f64, instructions: InstructionSet) -> Self {
        let tables = instructions.run(Tabulate(lines));
        Self { instructions, lines, thin_force, tables }
    }

    fn method(&self, column: f32) -> Method {
        match column {
            _ if f64::from(column) + self.lines.photosphere > LARGEST_DEPTH => Method::Reference,
            _ if !FITTED_ALPHA.contains(&self.lines.alpha) => Method::Reference,
            _ if self.thin_force > NARROW_FORCE || column > NARROW_COLUMN => Method::Wide,
            _ if column > COUNTED_COLUMN && self.lines.frequencies == Frequencies::Fine => {
                Method::Narrow
            }
            _ => Method::Counted,
        }
    }

    fn trace_with(&self, column: f32, bundle: Bundle, workspace: &mut Workspace) {
        let method = self.method(column);
        match method {
            Method::Reference => Reference(self.lines).trace(bundle),
            Method::Counted | Method::Narrow | Method::Wide => {
                self.instructions.run(Trace { kernel: self, method, bundle, column, workspace })
            }
        }
    }
}

impl Kernel for Fast {
    fn trace(&self, bundle: Bundle) {
        let surface_velocity = bundle.surface_velocity;
        let rays = surface_velocity.len();
        let columns = &columns(&bundle)[..rays];
        let largest = columns.iter().copied().fold(0.0, f32::max);
        WORKSPACE.with_borrow_mut(|(workspace, copies)| {
            if columns.iter().all(|&column| self.method(column) == self.method(largest)) {
                return self.trace_with(largest, bundle, workspace);
            }
            // One at a time, since no ray's bits may depend on which bundle it fell in.
            for (ray, &column) in columns.iter().enumerate() {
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
                self.trace_with(column, single, workspace);
                for (node, place) in (ray..bundle.opacity.len()).step_by(rays).enumerate() {
                    (bundle.opacity[place], bundle.velocity[place]) =
                        (opacity[node], velocity[node]);
                }
            }
        });
    }
}

struct Trace<'a> {
    kernel: &'a Fast,
    method: Method,
    bundle: Bundle<'a>,
    column: f32,
    workspace: &'a mut Workspace,
}

impl Vectorized for Trace<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { kernel, method, bundle, column, workspace } = self;
        let (BothTables { narrow, wide }, line) = (&*kernel.tables, kernel.lines);
        let is_coarse = line.frequencies == Frequencies::Coarse;
        match method {
            Method::Counted if is_coarse => {
                workspace.trace::<S, S::Lanes8, _, _, true>(narrow, bundle, column, line)
            }
            Method::Wide if is_coarse => {
                workspace.trace::<S, S::Lanes16, _, _, false>(wide, bundle, column, line)
            }
            Method::Counted => {
                workspace.trace::<S, S::Lanes24, _, _, true>(narrow, bundle, column, line)
            }
            Method::Narrow => {
                workspace.trace::<S, S::Lanes24, _, _, false>(narrow, bundle, column, line)
            }
            Method::Wide | Method::Reference => {
                workspace.trace::<S, S::Lanes32, _, _, false>(wide, bundle, column, line)
            }
        }
    }
}

/// The order of a table's lanes depends on the instruction set.
struct Tabulate(Lines);

impl Vectorized for Tabulate {
    type Output = Box<BothTables>;

    fn run<S: Simd>(self) -> Self::Output {
        Box::new(match self.0.frequencies {
            Frequencies::Fine => BothTables {
                narrow: Tables::new::<S::Lanes24>(0.15, self.0),
                wide: Tables::new::<S::Lanes32>(0.06, self.0),
            },
            Frequencies::Coarse => BothTables {
                narrow: Tables::new::<S::Lanes8>(0.15, self.0),
                wide: Tables::new::<S::Lanes16>(0.06, self.0),
            },
        })
    }
}
