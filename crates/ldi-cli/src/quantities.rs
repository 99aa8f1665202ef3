//! Quantities on the command line, as clap value parsers.

use std::time::Duration;

use ldi_model::units::KS;

const TIME_UNITS: [(&str, f64); 6] =
    [("ks", KS), ("Ms", 1e6), ("s", 1.0), ("min", 60.0), ("h", 3600.0), ("d", 86_400.0)];

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|x: &f64| x.is_finite() && *x >= 0.0)
}

fn comma_hint(text: &str) -> &'static str {
    if text.contains(',') { ", with a decimal point and no comma" } else { "" }
}

/// A model time such as `250ks` or `2.5e5s`, in seconds. Only 0 may go without a unit.
pub fn parse_model_time(text: &str) -> Result<f64, String> {
    let text = text.trim();
    match number(text) {
        Some(0.0) => return Ok(0.0),
        Some(_) => return Err(format!("give the unit: {text}ks or {text}s")),
        None => {}
    }
    let (amount, typed) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    // Letter case is free, except that ms must not pass for Ms.
    let is_unit = |unit: &str| typed == unit || (unit != "Ms" && typed.eq_ignore_ascii_case(unit));
    let unit = TIME_UNITS.iter().find(|(unit, _)| is_unit(unit));
    let seconds = number(amount).zip(unit).map(|(amount, (_, seconds))| amount * seconds);
    seconds.filter(|seconds| seconds.is_finite()).ok_or_else(|| {
        let hint = comma_hint(text);
        format!("expected a time from 0 on, such as 250ks{hint} (units: s, ks, Ms, min, h, d)")
    })
}

/// A wall-clock span such as `30m`, `1.5h`, `1h 30m`, or Slurm's `[days-]hours:minutes:seconds`.
pub fn parse_wall_time(text: &str) -> Result<Duration, String> {
    // In lower case, or humantime would take 30M for thirty months.
    let text = text.trim().to_lowercase();
    let span =
        if text.contains(':') { clock_span(&text) } else { humantime::parse_duration(&text).ok() };
    span.ok_or_else(|| {
        format!(
            "expected a span with its unit, such as 90s, 30m, 1.5h or 12:00:00{}",
            comma_hint(&text)
        )
    })
}

fn clock_span(text: &str) -> Option<Duration> {
    let (days, clock) = text.split_once('-').unwrap_or(("0", text));
    // Two fields could be hours and minutes, or minutes and seconds.
    let [hours, minutes, seconds] = clock.split(':').collect::<Vec<_>>()[..] else { return None };
    let parts = [(days, 86_400), (hours, 3600), (minutes, 60), (seconds, 1)];
    let seconds = parts.map(|(count, unit)| Some(u64::from(count.parse::<u32>().ok()?) * unit));
    seconds.into_iter().sum::<Option<u64>>().map(Duration::from_secs)
}

/// A range of radii such as `1.9:2.0`, in R*: the inner and the outer.
pub fn parse_band(text: &str) -> Result<(f64, f64), String> {
    match text.split_once(':').and_then(|(inner, outer)| number(inner).zip(number(outer))) {
        Some((inner, outer)) if inner < outer => Ok((inner, outer)),
        Some(_) => Err("the band is empty: give the inner radius first, as in 1.9:2.0".to_owned()),
        None => Err(format!("expected two radii in R*, such as 1.9:2.0{}", comma_hint(text))),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    #[test]
    fn ambiguous_and_impossible_quantities_name_the_cure() {
        for (text, cure) in
            [("250", "250ks"), ("2,5ks", "point"), ("5ms", "units"), ("-1ks", "from 0")]
        {
            assert!(parse_model_time(text).unwrap_err().contains(cure), "{text}");
        }
        for text in ["", "nanks", "infs", "1e308Ms", "ks", "5m"] {
            assert!(parse_model_time(text).is_err(), "{text}");
        }
        for text in ["30", "1:30", "-5m", "1,5h", ""] {
            assert!(parse_wall_time(text).is_err(), "{text}");
        }
        for (text, cure) in
            [("2:1.9", "empty"), ("2:2", "empty"), ("1,9:2", "point"), ("1:inf", "two")]
        {
            assert!(parse_band(text).unwrap_err().contains(cure), "{text}");
        }
    }

    #[test]
    fn wall_times_mean_what_a_job_script_means() {
        for (text, seconds) in
            [("30m", 1800), ("30M", 1800), ("1.5h", 5400), ("1-02:03:04", 93_784)]
        {
            assert_eq!(parse_wall_time(text), Ok(Duration::from_secs(seconds)), "{text}");
        }
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn written_quantities_read_back(x in 0.0..1e9f64, width in 1e-3..1e3f64, minutes in 1..100_000u64) {
            prop_assert_eq!(parse_model_time(&format!("{x}ks")), Ok(x * 1000.0));
            prop_assert_eq!(parse_model_time(&format!(" {x:e} S")), Ok(x));
            prop_assert_eq!(parse_band(&format!("{x}:{}", x + width)), Ok((x, x + width)));
            let span = Ok(Duration::from_secs(60 * minutes));
            prop_assert_eq!(&parse_wall_time(&format!("{minutes}m")), &span);
            prop_assert_eq!(&parse_wall_time(&format!("{}:{:02}:00", minutes / 60, minutes % 60)), &span);
        }

        #[test]
        fn any_text_gives_a_sane_value_or_an_error(text in "[-+0-9.,:eEksMhdinfa µ]{0,10}|\\PC{0,8}") {
            prop_assert!(parse_model_time(&text).into_iter().all(|t| t.is_finite() && t >= 0.0));
            prop_assert!(parse_band(&text).into_iter().all(|(a, b)| 0.0 <= a && a < b && b.is_finite()));
            prop_assert!(parse_wall_time(&text).is_err() || text.contains(|c: char| c.is_ascii_digit()));
        }
    }
}
