//! Reads each file for an atmosphere code by that code's rules, and compares it with the run.

use std::f64::consts::PI;

use ldi_io::Table;
use ldi_tests::{Sandbox, file_names, with_sets};

use crate::waves::analyze;

/// f_cl against the speed in km/s.
type Law = Box<dyn Fn(f64) -> f64>;
type Reader = fn(&str) -> Law;

const FILES: [(&str, Reader); 4] = [
    ("fastwind10.txt", |text| fastwind(text, 10)),
    ("fastwind11.txt", |text| fastwind(text, 11)),
    ("cmfgen.txt", cmfgen),
    ("powr.txt", powr),
];

const WORST_MISSES: [&str; 4] = [
    "/fastwind/worst_miss",
    "/fastwind/worst_miss",
    "/cmfgen/delayed_worst_miss",
    "/powr/ramp_worst_miss",
];

/// Fortran's list-directed input, which ends at the first word that is no number.
fn leading_numbers(line: &str) -> Vec<f64> {
    line.split([' ', ',']).filter(|word| !word.is_empty()).map_while(|w| w.parse().ok()).collect()
}

fn number_after(text: &str, words: &str) -> f64 {
    leading_numbers(&text.split_once(words).unwrap().1.replace([';', '\n'], " "))[0]
}

fn fastwind(text: &str, version: u32) -> Law {
    let is_thick = text.lines().next().unwrap().trim() == "THICK";
    assert_eq!(is_thick, version == 10, "version 11 stops on thick clumps");
    let lines: Vec<_> = text.lines().skip(is_thick.into()).map(leading_numbers).collect();
    assert_eq!(lines.len(), if is_thick { 4 } else { 1 }, "another line would shift the input");
    for line in &lines {
        // The count of the numbers chooses the law.
        assert!(line.len() == 3 && 0.0 < line[1] && line[1] < line[2], "{text}");
    }
    if is_thick {
        let [f_ic, f_vel, h] = [1, 2, 3].map(|line| lines[line][0]);
        assert!((0.0..1.0).contains(&f_ic) && 0.0 < f_vel && f_vel < 1.0 && h > 0.0, "{text}");
    }
    let ([f_cl, start, full], v_inf) =
        ([0, 1, 2].map(|index| lines[0][index]), number_after(text, "VINF ="));
    Box::new(move |v| match v / v_inf {
        w if w < start => 1.0,
        w if w < full => 1.0 + (f_cl - 1.0) / (full - start) * (w - start),
        _ => f_cl,
    })
}

fn cmfgen(text: &str) -> Law {
    let value = |key: &str| {
        let line = text.lines().find(|line| line.contains(&format!("[{key}]"))).unwrap();
        line.split('[').next().unwrap().trim()
    };
    assert_eq!(["DO_CL", "CL_LAW", "N_CL_PAR"].map(value), ["T", "EXPO", "6"]);
    let [p1, p2, p3, p4, p5, p6]: [f64; 6] =
        [1, 2, 3, 4, 5, 6].map(|index| value(&format!("CL_PAR_{index}")).parse().unwrap());
    assert!((p6 * (4000.0 - p5)).exp().is_finite(), "it overflows within twice this wind's v∞");
    Box::new(move |v| {
        let u = (1.0 + (p6 * (v - p5)).exp()).ln() / p6;
        1.0 / (p1 + (1.0 - p1 - p3) * (-u / p2).exp() + p3 * (-u / p4).exp())
    })
}

fn powr(text: &str) -> Law {
    let cards: Vec<_> = text.lines().filter(|line| !line.starts_with('-')).collect();
    let words: Vec<_> = cards[0].split_whitespace().collect();
    assert_eq!((cards.len(), words.len(), words[0], words[2]), (1, 5, "DENSCON", "VELO"));
    assert!(words[1].len() <= 10, "D is read from ten columns");
    let [d, from, to]: [f64; 3] = [1, 3, 4].map(|index| words[index].parse().unwrap());
    Box::new(move |v| {
        let smooth_share = 0.5 + 0.5 * (PI * (v.clamp(from, to) - from) / (to - from)).cos();
        smooth_share + (1.0 - smooth_share) * d
    })
}

#[test]
fn each_code_finds_the_clumping_of_the_run_in_its_file() {
    let sandbox = Sandbox::new();
    let sets = [
        "boundary.amplitude=0.03",
        "output.snapshot_every_ks=4",
        "grid.spacing_rstar=0.003",
        "init.settle_ks=60",
        "time.end_ks=160",
    ];
    sandbox
        .run("ldi-init", &with_sets(&["--preset", "wind-1d", "-o", "init.nc"], &sets))
        .succeeds();
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    analyze(&sandbox, &[]).succeeds();
    let profiles = Table::read(&sandbox.path("stats/profiles.parquet")).unwrap();
    let [r, width, v, f_cl] =
        ["r_rstar", "cell_width_rstar", "v_mean_wind_kms", "clumping_mean_wind"].map(|name| {
            profiles.floats(name).unwrap().iter().map(|x| x.unwrap()).collect::<Vec<_>>()
        });
    let rms = |law: &dyn Fn(f64) -> f64| {
        let weights = || (0..r.len()).map(|row| (row, width[row] / r[row]));
        let squares: f64 = weights().map(|(row, w)| w * (law(v[row]) - f_cl[row]).powi(2)).sum();
        (squares / weights().map(|(_, weight)| weight).sum::<f64>()).sqrt()
    };
    let of_no_clumping = rms(&|_| 1.0);
    assert!(of_no_clumping > 1.0);
    for (name, read) in FILES {
        let text = std::fs::read_to_string(sandbox.path(&format!("stats/{name}"))).unwrap();
        let (found, stated) = (rms(&read(&text)), number_after(&text, "rms in f_cl"));
        assert!(found <= stated && stated < 1.1 * found, "{found} for\n{text}");
        assert!(found < 0.15 * of_no_clumping, "{found} of {of_no_clumping} for\n{text}");
    }

    let summary = crate::waves::summary(&sandbox);
    let zones = Table::read(&sandbox.path("stats/by_radius.parquet")).unwrap();
    let zone = |name: &str, zone: usize| zones.floats(name).unwrap()[zone].unwrap();
    for ((name, read), key) in FILES.into_iter().zip(WORST_MISSES) {
        let text = std::fs::read_to_string(sandbox.path(&format!("stats/{name}"))).unwrap();
        assert!(text.contains(summary["run_id"].as_str().unwrap()) && text.is_ascii(), "{text}");
        let law = read(&text);
        let miss = |index: usize| {
            let radii = zone("r_from_rstar", index)..=zone("r_to_rstar", index);
            let rows = || (0..r.len()).filter(|&row| radii.contains(&r[row]));
            let sum: f64 = rows().map(|row| width[row] * law(v[row])).sum();
            (sum / rows().map(|row| width[row]).sum::<f64>() / zone("clumping", index) - 1.0).abs()
        };
        let judged = (0..zones.rows()).filter(|&index| zone("r_rstar", index) >= 1.1);
        let worst = judged.map(miss).max_by(f64::total_cmp).unwrap();
        let stated = summary.pointer(key).unwrap().as_f64().unwrap();
        assert!((worst - stated).abs() < 0.01, "{worst} against {stated} for\n{text}");
    }

    // A smooth wind must not keep the files.
    sandbox.init("smooth.nc", &["grid.n_r=300", "time.end_ks=0"]);
    sandbox.evolve("smooth.nc", "smooth", &[]).succeeds();
    sandbox.run("ldi-analyze", &["smooth", "-o", "stats"]).succeeds();
    let left = file_names(&sandbox.path("stats"));
    assert!(FILES.iter().all(|(name, _)| !left.contains(&name.to_string())), "{left:?}");
}
