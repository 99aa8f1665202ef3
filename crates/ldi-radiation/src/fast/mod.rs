//! The fast kernel, which visits only a window of frequencies near each node's velocity.
//!
//! docs/kernel.md derives it, and defines the terms used here: window, share, ramp, gentle segment,
//! counts, bundle and wings.

mod batch;
mod columns;
mod depths;
mod march;
mod nodes;
mod packed;
mod power;
mod ramp;
mod sums;
mod tables;
mod weigh;
mod workspace;

use std::cell::RefCell;
use std::ops::RangeInclusive;

use ldi_simd::{InstructionSet, Simd, Vectorized};

use self::AllTables::{Coarse, Fine};
use self::columns::Columns;
use self::packed::PackedTables;
use self::sums::{COUNTS, largest_counted_column};
use self::tables::{Layout, Tables};
use self::workspace::Workspace;
use crate::kernel::{Bundle, Frequencies, Kernel, Lines};
use crate::reference::Reference;

/// The 24-bin window leaves out φ < 6e-8, so a ray with more total opacity than this gets 32 bins.
const NARROW_COLUMN: f32 = 1e5;
/// The Γ_thin above which the wide tables are used. The lateral force Γ_y is a small difference of
/// terms as large as Γ_thin, so strong lines need the extra accuracy.
const NARROW_FORCE: f64 = 64.0;
/// The same limit with coarse frequencies, whose own sampling error hides more rounding.
const COARSE_NARROW_FORCE: f64 = 160.0;
/// The largest τ that the power law's table covers. Only unphysically strong lines exceed it, and their
/// rays use the reference kernel.
const LARGEST_DEPTH: f64 = 2e9;
/// The range of α for which the power law is fitted. Nearer to 0 or 1 the power law is itself almost a
/// ratio of polynomials, and the fit is singular.
const FITTED_ALPHA: RangeInclusive<f64> = 0.001..=0.999;
/// `Tables::gentle` for the narrow and the wide tables, in Doppler widths.
const GENTLE: [f32; 2] = [0.15, 0.06];

thread_local! {
    static WORKSPACE: RefCell<(Workspace, Copies)> = RefCell::default();
}

pub(crate) struct Fast {
    instructions: InstructionSet,
    lines: Lines,
    thin_force: f64,
    tables: AllTables,
}

/// The narrow and the wide tables, for one grid of frequencies.
enum AllTables {
    Fine(Box<Tables<32, 2>>, Box<Tables<256, 3>>),
    Coarse(Box<PackedTables>, Box<Tables<256, 3>>),
}

/// Scratch copies of the opacity and the velocity, for a bundle whose rays take different paths.
#[derive(Default)]
struct Copies {
    original: [Vec<f32>; 2],
    traced: [Vec<f32>; 2],
}

/// How a ray is traced: the bins in a window, and whether τ is summed in fixed-point counts, which
/// takes one march, or in floats, which takes two.
#[derive(Clone, Copy, PartialEq)]
enum Path {
    /// Coarse frequencies, narrow tables. A register holds the windows of one or two nodes.
    Counts8,
    /// Coarse frequencies, wide tables.
    Floats16,
    /// Fine frequencies, narrow tables.
    Counts24,
    /// The same, for a ray whose τ would overflow the counts.
    Floats24,
    /// Fine frequencies, wide tables.
    Floats32,
    Reference,
}

impl Fast {
    /// `thin_force` is the largest factor between an escape probability and Γ.
    pub fn new(lines: Lines, thin_force: f64, instructions: InstructionSet) -> Self {
        let tables = instructions.run(Tabulate(lines));
        Self { instructions, lines, thin_force, tables }
    }

    /// The path for a ray with this total opacity.
    fn path(&self, column: f32) -> Path {
        let Lines { frequencies, alpha, photosphere } = self.lines;
        if f64::from(column) + photosphere > LARGEST_DEPTH || !FITTED_ALPHA.contains(&alpha) {
            return Path::Reference;
        }
        let is_weak = match frequencies {
            Frequencies::Fine => self.thin_force <= NARROW_FORCE,
            Frequencies::Coarse => self.thin_force <= COARSE_NARROW_FORCE,
        };
        match frequencies {
            Frequencies::Coarse
                if is_weak && column <= largest_counted_column(packed::FEWEST_COUNTS) =>
            {
                Path::Counts8
            }
            Frequencies::Coarse => Path::Floats16,
            Frequencies::Fine if is_weak && column <= largest_counted_column(COUNTS) => {
                Path::Counts24
            }
            Frequencies::Fine if is_weak && column <= NARROW_COLUMN => Path::Floats24,
            Frequencies::Fine => Path::Floats32,
        }
    }

    /// Traces every ray on one path. `columns` are their total opacities.
    fn trace_on(&self, path: Path, columns: &[f32], bundle: Bundle, workspace: &mut Workspace) {
        self.instructions.run(Trace { kernel: self, path, columns, bundle, workspace });
    }

    /// Traces the whole bundle once for each path that any ray needs, and keeps each ray's result from
    /// its own path. So a ray's result is bit for bit the same in any bundle.
    fn trace_mixed(&self, columns: &[f32], bundle: Bundle, room: &mut (Workspace, Copies)) {
        let (workspace, Copies { original, traced }) = room;
        let Bundle { opacity, velocity, surface_velocity, lengths } = bundle;
        let mut results = [opacity, velocity];
        original.iter_mut().zip(&results).for_each(|(copy, field)| (**field).clone_into(copy));
        for (first, &column) in columns.iter().enumerate() {
            let is_alike = |ray: &usize| self.path(columns[*ray]) == self.path(column);
            if (0..first).any(|ray| is_alike(&ray)) {
                continue;
            }
            traced.iter_mut().zip(&*original).for_each(|(copy, field)| copy.clone_from(field));
            let [opacity, velocity] = traced;
            self.trace_on(
                self.path(column),
                columns,
                Bundle { opacity, velocity, surface_velocity, lengths },
                workspace,
            );
            for ray in (0..columns.len()).filter(is_alike) {
                for (result, traced) in results.iter_mut().zip(&*traced) {
                    (ray..result.len())
                        .step_by(columns.len())
                        .for_each(|at| result[at] = traced[at]);
                }
            }
        }
    }
}

impl Kernel for Fast {
    fn trace(&self, bundle: Bundle) {
        let columns = &self.instructions.run(Columns(&bundle))[..bundle.surface_velocity.len()];
        let path = self.path(columns[0]);
        WORKSPACE.with_borrow_mut(|room| {
            match columns.iter().all(|&column| self.path(column) == path) {
                true => self.trace_on(path, columns, bundle, &mut room.0),
                false => self.trace_mixed(columns, bundle, room),
            }
        });
    }
}

struct Trace<'a> {
    kernel: &'a Fast,
    bundle: Bundle<'a>,
    path: Path,
    columns: &'a [f32],
    workspace: &'a mut Workspace,
}

impl Vectorized for Trace<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { kernel, bundle, path, columns, workspace: work } = self;
        let column = columns.iter().copied().fold(0.0, f32::max);
        let lines = kernel.lines;
        match (path, &kernel.tables) {
            (Path::Counts8, Coarse(packed, _)) => {
                work.trace_packed::<S>(packed, bundle, columns, lines)
            }
            (Path::Floats16, Coarse(_, wide)) => {
                work.trace::<S, S::Lanes16, _, _, false>(wide, bundle, column, lines)
            }
            (Path::Counts24, Fine(narrow, _)) => {
                work.trace::<S, S::Lanes24, _, _, true>(narrow, bundle, column, lines)
            }
            (Path::Floats24, Fine(narrow, _)) => {
                work.trace::<S, S::Lanes24, _, _, false>(narrow, bundle, column, lines)
            }
            (Path::Floats32, Fine(_, wide)) => {
                work.trace::<S, S::Lanes32, _, _, false>(wide, bundle, column, lines)
            }
            (Path::Reference, _) => Reference(lines).trace(bundle),
            _ => unreachable!("a path and the tables are chosen for the same frequencies"),
        }
    }
}

/// Builds the tables. This is `Vectorized` because the order of their lanes depends on the instruction
/// set.
struct Tabulate(Lines);

impl Vectorized for Tabulate {
    type Output = AllTables;

    fn run<S: Simd>(self) -> Self::Output {
        let (lines, [narrow, wide]) = (self.0, GENTLE);
        match lines.frequencies {
            Frequencies::Fine => Fine(
                Box::new(Tables::new(Layout::of::<S::Lanes24>(), narrow, lines)),
                Box::new(Tables::new(Layout::of::<S::Lanes32>(), wide, lines)),
            ),
            Frequencies::Coarse => Coarse(
                Box::new(PackedTables::new(narrow, lines)),
                Box::new(Tables::new(Layout::of::<S::Lanes16>(), wide, lines)),
            ),
        }
    }
}
