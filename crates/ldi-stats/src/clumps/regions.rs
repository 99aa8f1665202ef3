//! Connected regions on a grid that is periodic in y and z.

use ndarray::{Array3, indices};

/// A cell's position with the box repeated laterally, so that a region over the edge is in one piece.
pub(super) type Place = [isize; 3];

#[derive(Default)]
pub(super) struct Region {
    pub places: Vec<Place>,
    /// Whether it meets its own periodic image.
    pub wraps: bool,
}

const UNSEEN: u32 = u32::MAX;

pub(super) fn cell_at(place: Place, shape: [usize; 3]) -> [usize; 3] {
    [0, 1, 2].map(|axis| match place[axis] as usize {
        // Most places are inside the box, and a division is slow.
        index if index < shape[axis] => index,
        _ => place[axis].rem_euclid(shape[axis] as isize) as usize,
    })
}

/// Visits each connected region: a set of cells for which `inside` is true, joined by their faces.
pub(super) fn for_each(
    shape: [usize; 3],
    inside: impl Fn([usize; 3]) -> bool,
    mut visit: impl FnMut(&Region),
) {
    // For each cell, its index among the places of its region.
    let mut seen = Array3::from_elem(shape, UNSEEN);
    let mut region = Region::default();
    for start in indices(shape).into_iter().map(<[usize; 3]>::from) {
        if seen[start] != UNSEEN || !inside(start) {
            continue;
        }
        region.places.clear();
        region.places.push(start.map(|index| index as isize));
        region.wraps = false;
        seen[start] = 0;
        let mut next = 0;
        while let Some(&place) = region.places.get(next) {
            next += 1;
            for neighbour in neighbours(place, shape) {
                let cell = cell_at(neighbour, shape);
                if seen[cell] != UNSEEN {
                    region.wraps |= region.places[seen[cell] as usize] != neighbour;
                } else if inside(cell) {
                    seen[cell] = region.places.len() as u32;
                    region.places.push(neighbour);
                }
            }
        }
        visit(&region);
    }
}

fn neighbours(place: Place, shape: [usize; 3]) -> impl Iterator<Item = Place> {
    [(0, -1), (0, 1), (1, -1), (1, 1), (2, -1), (2, 1)]
        .into_iter()
        .filter(move |&(axis, _)| shape[axis] > 1)
        .map(move |(axis, step)| {
            let mut neighbour = place;
            neighbour[axis] += step;
            neighbour
        })
        .filter(move |neighbour| (0..shape[0] as isize).contains(&neighbour[0]))
}
