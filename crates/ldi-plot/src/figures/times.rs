//! Chooses the snapshots that a figure shows. `times` is sorted and in ks; results are indices into
//! it.

use anyhow::Result;
use ldi_cli::bad_input;
use ldi_model::config::Burst;

use crate::draw::text::Text;
use crate::layout::numbers::trimmed;
use crate::options::FigureOptions;

pub fn nearest(times: &[f64], time: f64) -> usize {
    let later = times.partition_point(|t| *t < time).min(times.len() - 1);
    if later > 0 && time - times[later - 1] <= times[later] - time { later - 1 } else { later }
}

/// The snapshot nearest to each time, once.
fn nearest_each(times: &[f64], wanted: impl Iterator<Item = f64>) -> Vec<usize> {
    let mut chosen: Vec<usize> = wanted.map(|time| nearest(times, time)).collect();
    chosen.dedup();
    chosen
}

pub fn covers(times: &[f64], from: f64, to: f64) -> bool {
    let (first, last) = (times[0], times[times.len() - 1]);
    from >= first - 1e-6 * last && to <= last + 1e-6 * last
}

/// The rows that `--times` asks for, if it was given.
pub fn asked(times: &[f64], options: &FigureOptions) -> Result<Option<Vec<Vec<usize>>>> {
    let mut wanted = options.times.iter().flat_map(|row| &row.0);
    if let Some(&time) = wanted.find(|&&time| !covers(times, time, time)) {
        let [time, first, last] = [time, times[0], times[times.len() - 1]].map(|t| trimmed(t, 6));
        return Err(bad_input(format!(
            "--times asks for {time} ks, but the snapshots run from {first} to {last} ks"
        )));
    }
    let rows = options.times.iter().map(|row| nearest_each(times, row.0.iter().copied()));
    Ok((!options.times.is_empty()).then(|| rows.collect()))
}

/// The last of `--times`, or of the run.
pub fn single(times: &[f64], options: &FigureOptions) -> Result<usize> {
    let asked = asked(times, options)?.and_then(|rows| rows.concat().pop());
    Ok(asked.unwrap_or(times.len() - 1))
}

pub fn stepped(times: &[f64], from: f64, step: f64, count: usize) -> Vec<usize> {
    nearest_each(times, (0..count).map(|index| from + step * index as f64))
}

/// At most `most` snapshots in equal steps that are multiples of `cadence`, ending with the last.
pub fn spread(times: &[f64], cadence: f64, most: usize) -> Vec<usize> {
    if times.len() <= most || most < 2 {
        return (times.len().saturating_sub(most)..times.len()).collect();
    }
    // Thinning leaves a run coarser than it was written, and bursts make a part of it finer.
    let mut steps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    steps.retain(|step| *step > 0.999 * cadence);
    steps.sort_by(f64::total_cmp);
    let regular = steps.get(steps.len() / 2).copied().unwrap_or(cadence);
    let cadence = cadence * (regular / cadence).round();
    let (last, span) = (times[times.len() - 1], times[times.len() - 1] - times[0]);
    let (intervals, gaps) = ((span / cadence + 1e-6).floor(), (most - 1) as f64);
    if intervals < gaps / 2.0 {
        return stepped(times, times[0], span / gaps, most);
    }
    // A slightly longer step that divides the run shows its first snapshot too.
    let least = (intervals / gaps).ceil();
    let mut longer = (0..=20).map(|extra| least + f64::from(extra)).filter(|n| *n <= 1.5 * least);
    let stride = longer.find(|stride| intervals % stride == 0.0).unwrap_or(least);
    let count = (intervals / stride).floor();
    stepped(times, last - count * stride * cadence, stride * cadence, count as usize + 1)
}

/// The paper's two rows, 0–100 ks and the last 100 ks, or two rows spread over a shorter run.
pub fn early_and_late(times: &[f64], cadence: f64) -> Vec<Vec<usize>> {
    if covers(times, 0.0, 400.0) {
        let end = (times[times.len() - 1] / 10.0 + 1e-6).floor() * 10.0;
        let [early, mut late] = [0.0, end - 100.0].map(|from| stepped(times, from, 10.0, 11));
        late.retain(|snapshot| !early.contains(snapshot));
        return [early, late].into_iter().filter(|row| !row.is_empty()).collect();
    }
    let chosen = spread(times, cadence, 22);
    let length = chosen.len().div_ceil(chosen.len().div_ceil(11));
    chosen.chunks(length).map(<[usize]>::to_vec).collect()
}

/// Five neighbours: from the start of the latest burst that the run holds, or else its last five.
pub fn closely_spaced(times: &[f64], bursts: &[Burst]) -> Vec<usize> {
    let within = |burst: &Burst| -> Vec<usize> {
        let range = burst.from_ks * (1.0 - 1e-9)..=burst.to_ks * (1.0 + 1e-9);
        (0..times.len()).filter(|&index| range.contains(&times[index])).take(5).collect()
    };
    let latest = bursts.iter().map(within).filter(|chosen| chosen.len() > 2).max();
    latest.unwrap_or_else(|| (times.len().saturating_sub(5)..times.len()).collect())
}

/// A snapshot's own time, with the digits that tell it from its neighbours.
pub fn title(times: &[f64], index: usize) -> Text {
    let around = &times[index.saturating_sub(1)..times.len().min(index + 2)];
    let distinct = |&decimals: &usize| {
        around.windows(2).all(|pair| pair[1] - pair[0] > 2.0 * 0.1f64.powi(decimals as i32))
    };
    Text::plain(&format!("{} ks", trimmed(times[index], (2..9).find(distinct).unwrap_or(9))))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(end: u32) -> Vec<f64> {
        let mut times: Vec<f64> = (0..=end).step_by(2).map(f64::from).collect();
        times.extend([390.5, 391.0, 391.5].into_iter().filter(|time| *time < end.into()));
        times.sort_by(f64::total_cmp);
        times
    }

    fn at(times: &[f64], chosen: &[usize]) -> Vec<f64> {
        chosen.iter().map(|&index| times[index]).collect()
    }

    fn steps(from: u32, to: u32, step: usize) -> Vec<f64> {
        (from..=to).step_by(step).map(f64::from).collect()
    }

    #[test]
    fn the_papers_run_gets_the_times_of_its_captions() {
        let times = run(400);
        let rows = early_and_late(&times, 2.0);
        assert_eq!(at(&times, &rows[0]), steps(0, 100, 10));
        assert_eq!(at(&times, &rows[1]), steps(300, 400, 10));
        assert_eq!(at(&times, &spread(&times, 2.0, 9)), steps(0, 400, 50));
        let zoom = closely_spaced(&times, &ldi_model::Config::default().output.bursts);
        assert_eq!(at(&times, &zoom), [390.0, 390.5, 391.0, 391.5, 392.0]);
    }

    #[test]
    fn a_thinned_run_keeps_equal_steps() {
        let times = steps(0, 400, 20);
        assert_eq!(at(&times, &spread(&times, 2.0, 9)), steps(0, 400, 80));
    }

    #[test]
    fn any_shorter_run_is_spread_evenly_up_to_its_end() {
        for end in (0..390).step_by(2) {
            let times = run(end);
            let shown = at(&times, &early_and_late(&times, 2.0).concat());
            assert!((times.len().min(10)..=22).contains(&shown.len()), "{shown:?}");
            assert_eq!(shown.last(), times.last());
            assert!(shown.windows(3).all(|three| three[1] - three[0] == three[2] - three[1]));
        }
    }
}
