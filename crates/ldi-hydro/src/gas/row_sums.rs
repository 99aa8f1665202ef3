//! Sums over the cells of each row, in an order that is independent of the number of threads and ranks.

/// Adds each row's sum, times its weight, to its total.
#[inline(always)]
pub(super) fn add_rows(totals: &mut [f64], weights: &[f64], cells: &[f32]) {
    let row_len = cells.len() / totals.len();
    let totals = totals.iter_mut().zip(weights);
    if row_len == 1 {
        for ((total, weight), &cell) in totals.zip(cells) {
            *total += weight * f64::from(cell);
        }
    } else {
        for ((total, weight), row) in totals.zip(cells.chunks(row_len)) {
            *total += weight * f64::from(ordered_sum(row));
        }
    }
}

/// Sums sixteen lanes side by side, always in the same order.
#[inline(always)]
fn ordered_sum(values: &[f32]) -> f32 {
    let (whole, rest) = values.as_chunks::<16>();
    let mut lanes = [0.0; 16];
    for values in whole {
        lanes = std::array::from_fn(|lane| lanes[lane] + values[lane]);
    }
    let quarters: [f32; 4] =
        std::array::from_fn(|k| (lanes[k] + lanes[k + 8]) + (lanes[k + 4] + lanes[k + 12]));
    quarters.iter().chain(rest).sum()
}
