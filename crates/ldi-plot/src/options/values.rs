//! Parsers for the values of options.

use ldi_cli::parse_model_time;
use ldi_model::units::KS;

const MAX_TIMES: usize = 10_000;

/// One row of times, in ks.
#[derive(Clone, Debug, PartialEq)]
pub struct Times(pub Vec<f64>);

pub fn parse_times(text: &str) -> Result<Times, String> {
    let mut times = Vec::new();
    for item in text.split(',') {
        let parts = item.split(':').map(|part| Ok(parse_model_time(part)? / KS));
        match parts.collect::<Result<Vec<f64>, String>>()?[..] {
            [time] => times.push(time),
            [from, to, step] if from <= to && step > 0.0 => {
                let steps = ((to - from) / step + 1e-9).min(MAX_TIMES as f64) as usize;
                times.extend((0..=steps).map(|index| from + index as f64 * step));
            }
            [_, _, _] => return Err("FROM:TO:STEP needs FROM ≤ TO and a step above 0".into()),
            _ => return Err("expected times such as 250ks,400ks or 0:100ks:10ks".into()),
        }
        if times.len() > MAX_TIMES {
            return Err(format!("that is more than {MAX_TIMES} times; take a longer step"));
        }
    }
    Ok(Times(times))
}

/// The two ends of a colour bar.
pub fn parse_range(text: &str) -> Result<(f64, f64), String> {
    let number = |text: &str| text.trim().replace('−', "-").parse::<f64>().ok();
    match text.split_once(':').and_then(|(low, high)| number(low).zip(number(high))) {
        None => Err("expected two numbers, such as -1:1".into()),
        Some((low, high)) if !(low.abs() <= 1e6 && high.abs() <= 1e6) => {
            Err("both ends must lie between -1e6 and 1e6; speeds are in km/s".into())
        }
        Some((low, high)) if low >= high => {
            Err("the range is empty: give the low end first".into())
        }
        Some((low, high)) if high - low < (1e-4 * low.abs().max(high.abs())).max(1e-7) => {
            Err("the range is too narrow: it must span 1e-7, and 1e-4 of its larger end".into())
        }
        Some(range) => Ok(range),
    }
}

pub fn number_within(least: f64, most: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.trim().parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| format!("expected a number from {least} to {most}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_include_their_end_and_refuse_what_has_none() {
        assert_eq!(parse_times("0:0.3ks:0.1ks").unwrap().0.len(), 4);
        assert_eq!(parse_times("500s,2ks:4ks:2ks"), Ok(Times(vec![0.5, 2.0, 4.0])));
        for text in ["", "10", "0:1ks", "2ks:1ks:1ks", "0:1ks:0", "0:1e300s:1e-300s", "nanks"] {
            assert!(parse_times(text).is_err(), "{text}");
        }
    }

    #[test]
    fn ranges_are_finite_and_not_empty() {
        assert_eq!(parse_range("−0.5:2e3"), Ok((-0.5, 2000.0)));
        for text in ["1", "1:1", "1:-1", "nan:1", "0:inf", "0:1e-300", "1000:1000.00001", "0,5:1"] {
            assert!(parse_range(text).is_err(), "{text}");
        }
    }
}
