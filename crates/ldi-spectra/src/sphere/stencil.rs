//! Interpolates the gas between the cells of a snapshot.

use ldi_simd::Hint;

use super::continuation::Mapping;
use super::nodes::Place;
use super::patches::floor;
use super::snapshots::Snapshots;

/// The cells around one point. Finding them and reading them are separate steps, so that the cells
/// can be prefetched: a ray jumps between snapshots, and nearly every jump is a cache miss.
#[derive(Clone, Copy)]
pub struct Stencil {
    snapshot: usize,
    place: Place,
    /// Along y and along z.
    neighbours: [Neighbours; 2],
}

/// The two cells around a position on a periodic axis, and the weight of the second.
#[derive(Clone, Copy, Default)]
struct Neighbours {
    cells: [u32; 2],
    fraction: f64,
}

#[derive(Default)]
pub struct Reading {
    pub rho: f64,
    /// The density of the gas that is not hot.
    pub cold_rho: f64,
    /// In a run with hot gas, the X-ray emissivity in erg/(cm³ s).
    pub emission: f64,
    /// The cold ρ² of the node below and of the node above, each times its interpolation weight.
    pub rho_squared: [f64; 2],
    /// v_r, v_ψ = v_y − ⟨v_y⟩ and v_θ = v_z.
    pub velocity: [f64; 3],
}

impl Neighbours {
    #[inline(always)]
    fn new(position: f64, cells: usize) -> Self {
        if cells == 1 {
            return Self::default();
        }
        let whole = floor(position);
        let below = (whole as i32).rem_euclid(cells as i32) as u32;
        let above = if below + 1 == cells as u32 { 0 } else { below + 1 };
        Self { cells: [below, above], fraction: position - whole as f64 }
    }

    #[inline(always)]
    fn side(self, side: usize) -> (usize, f64) {
        (self.cells[side] as usize, [1.0 - self.fraction, self.fraction][side])
    }
}

impl Stencil {
    /// Finds the cells around a point. `y` and `z` are in cells, and may lie outside the periodic box.
    #[inline(always)]
    pub fn new(snapshots: &Snapshots, snapshot: usize, place: Place, [y, z]: [f64; 2]) -> Self {
        let [_, n_y, n_z] = snapshots.shape;
        Self { snapshot, place, neighbours: [Neighbours::new(y, n_y), Neighbours::new(z, n_z)] }
    }

    /// One of the two or four radial lines of cells around the point, and its weight.
    #[inline(always)]
    fn line(&self, corner: usize, n_y: usize) -> (usize, f64) {
        let [(y, y_weight), (z, z_weight)] =
            [self.neighbours[0].side(corner % 2), self.neighbours[1].side(corner / 2)];
        (z * n_y + y, y_weight * z_weight)
    }

    #[inline(always)]
    pub fn prefetch(&self, snapshots: &Snapshots, mappings: &[Mapping]) {
        let ([n_r, n_y, n_z], row) = (snapshots.shape, mappings[self.place.node].row);
        let start = Hint::start_of(&snapshots.cells[self.snapshot]);
        for corner in 0..if n_z > 1 { 4 } else { 2 } {
            let cell = start.plus((self.line(corner, n_y).0 * n_r + row) * snapshots.fields);
            cell.fetch();
            // The row above may be in the next cache line.
            cell.plus(2 * snapshots.fields - 1).fetch();
        }
    }

    /// Reads the gas at the point, interpolating linearly between the cells' centres.
    #[inline(always)]
    pub fn read(&self, snapshots: &Snapshots, mappings: &[Mapping]) -> Reading {
        match snapshots.shape {
            [_, 1, 1] => self.blend::<1>(snapshots, mappings),
            [_, _, 1] => self.blend::<2>(snapshots, mappings),
            _ => self.blend::<4>(snapshots, mappings),
        }
    }

    /// The weighted sum of `LINES` radial lines of cells.
    #[inline(always)]
    fn blend<const LINES: usize>(&self, snapshots: &Snapshots, mappings: &[Mapping]) -> Reading {
        let &Snapshots { shape: [n_r, n_y, _], fields, ref v_y, .. } = snapshots;
        let (cells, Place { node, fraction }) = (&snapshots.cells[self.snapshot], self.place);
        let (mut reading, is_hot) = (Reading::default(), snapshots.hot.is_some());
        for (side, share) in [1.0 - fraction, fraction].into_iter().enumerate() {
            // Most points lie on a node.
            if share == 0.0 {
                continue;
            }
            let Mapping { row, density, density_squared, speed } = mappings[node + side];
            for corner in 0..LINES {
                let (line, weight) = self.line(corner, n_y);
                let (cell, weight) =
                    (&cells[(line * n_r + row) * fields..][..fields], share * weight);
                let rho = f64::from(cell[0]);
                reading.rho += weight * density * rho;
                let cold = if is_hot { f64::from(cell[fields - 2]) } else { rho };
                if is_hot {
                    reading.emission += weight * density * f64::from(cell[fields - 1]);
                }
                reading.cold_rho += weight * density * cold;
                reading.rho_squared[side] += weight * density_squared * cold * cold;
                reading.velocity[0] += weight * f64::from(cell[1]);
                reading.velocity[1] += weight * f64::from(cell[2]);
                // Only a 3D box stores v_z.
                if LINES == 4 {
                    reading.velocity[2] += weight * f64::from(cell[3]);
                }
            }
            reading.velocity[0] += share * speed;
            reading.velocity[1] -= share * v_y[row];
        }
        reading
    }
}
