//! What figures and the report make of the verdict, the fits, the spectrum and the laws.

use std::f64::consts::TAU;
use std::fs;

use ldi_tests::{Sandbox, file_names};
use serde_json::json;

use crate::edit::{edit_summary, edit_table};
use crate::layout::assert_legible;
use crate::svg::Drawing;
use crate::synthetic::{clumpy, config, every, write_run};
use crate::{analysed, analyze, plot};

fn report(sandbox: &Sandbox) -> String {
    fs::read_to_string(sandbox.path("out/report.html")).unwrap()
}

/// What a reader sees of the page before its figures.
fn visible(page: &str) -> String {
    let body = &page[page.find("<body>").unwrap()..page.find("<h2 id=\"Figures\"").unwrap()];
    body.split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect()
}

#[test]
fn the_report_leads_with_the_picture_the_star_and_the_verdict_and_uses_words() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    plot(&sandbox, "report --run run --stats stats").succeeds();
    let (page, words) = (report(&sandbox), visible(&report(&sandbox)));
    let parts = [
        "<image",
        "log <i>g</i>",
        "Health of",
        "Mass-loss rate",
        "do not include the effect of the resolution",
        "<details>",
        "<table>",
    ];
    assert!(
        parts.map(|part| page.find(part).expect(part)).is_sorted()
            && !page.contains("<details open")
    );
    let summary = sandbox.json("stats/summary.json");
    // Warnings and cures name config keys, and those have a dot.
    for key in summary["uncertainty"].as_object().unwrap().keys().filter(|key| key.contains('_')) {
        assert!(!words.contains(&format!("\n{key}")), "{key}");
    }
    assert!(words.contains("share of the variance that is in shells") && words.contains(" cells"));

    edit_summary(&sandbox, "stats", |summary| {
        (summary["healthy"], summary["verdict"]) = (json!(false), json!("NOT healthy: <it rings>"));
        summary["clumping_outer"] = json!(2.0);
        let change = json!({"value": 3.0, "error": 0.4, "change": 1.0, "within_errors": false});
        summary["twin"] = json!({"verdict": "healthy", "changes": {"clumping_outer": change}});
        summary["checks"] = json!([
            {"name": "frozen_wind", "status": "pass", "finding": "it moves", "cure": "unneeded"},
            {"name": "base_ringing", "status": "fail", "finding": "Mach > 1", "cure": "refine <it>"},
        ]);
    });
    plot(&sandbox, "report statistics --stats stats --format svg").succeeds();
    let words = visible(&report(&sandbox));
    let parts = [
        "wind on 60",
        "NOT healthy: &lt;it rings&gt;",
        "refine &lt;it&gt;",
        "Not to be quoted",
        "Half the cell: 3.0 ± 0.4 (+50%), beyond the errors",
        "not that it has converged",
        "failedbase ringing",
        "it moves",
    ];
    assert!(
        parts.map(|part| words.find(part).expect(part)).is_sorted() && !words.contains("unneeded")
    );
    assert!(Drawing::read(&sandbox, "statistics.svg").says("NOT healthy"));
}

#[test]
fn the_report_has_one_verdict_which_is_the_worse() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    let check =
        |status| json!([{"name": "short_window", "status": status, "finding": status, "cure": ""}]);
    edit_summary(&sandbox, "stats", |summary| {
        (summary["healthy"], summary["verdict"]) = (json!(true), json!("healthy"));
        summary["checks"] = check("pass");
    });
    sandbox.copy_in(&sandbox.path("stats"), "obs");
    edit_summary(&sandbox, "obs", |summary| {
        (summary["healthy"], summary["verdict"]) =
            (json!(false), json!("NOT healthy: short_window"));
        (summary["checks"], summary["wind"]) = (check("fail"), json!({"v_inf_kms": 2000.0}));
    });
    plot(&sandbox, "report --stats stats --obs obs").succeeds();
    let words = visible(&report(&sandbox));
    assert_eq!(words.matches("Health of").count(), 1);
    assert!(
        words.contains("run: NOT healthy") && words.contains("for the spectra, fail"),
        "{words}"
    );
    assert!(!words.contains("passed") && !words.contains("Not to be quoted"), "{words}");
}

#[test]
fn a_figure_for_a_paper_has_letters_and_no_heading() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    let draw = |options: &str| {
        let words = format!("statistics density --run run --stats stats --format svg{options}");
        (plot(&sandbox, &words).succeeds(), Drawing::read(&sandbox, "statistics.svg"))
    };
    let ((_, usual), (finished, bare)) = (draw(""), draw(" --letters --no-heading"));
    finished.says(&["NOT healthy"]);
    assert!(usual.says("NOT healthy") && !usual.says("(a)"));
    assert!(!bare.says("NOT healthy") && bare.size[1] < usual.size[1] - 10.0);
    let [a, b, c] = ["(a)", "(b)", "(c)"].map(|letter| bare.centre(letter));
    assert!(a[0] < b[0] && a[1] < c[1] && bare.says("(d)") && !bare.says("(e)"));
    let maps = Drawing::read(&sandbox, "density.svg");
    assert!(maps.says("(e)") && !maps.says("(f)"));
}

#[test]
fn the_report_of_a_stirred_wind_calls_its_clumping_a_lower_limit() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6 boundary.stirring=true");
    plot(&sandbox, "report --stats stats").succeeds();
    let words = visible(&report(&sandbox));
    for part in ["that is stirred at", "below the finest", "stirred layer has dispersions"] {
        assert!(words.contains(part), "{part} in {words}");
    }
}

#[test]
fn fits_are_dotted_and_left_out_where_bad() {
    let sandbox = Sandbox::new();
    let config = config("grid.n_r=200 grid.n_y=30");
    write_run(&sandbox, &config, &every(2.0, 3), clumpy(&config));
    analyze(&sandbox);
    for good in [true, false] {
        edit_summary(&sandbox, "stats", |summary| {
            (summary["fit_is_good_lateral"], summary["fit_is_good_radial"]) =
                (json!(good), json!(good));
        });
        edit_table(&sandbox, "stats/by_radius.parquet", |name, values| {
            if name.starts_with("fit_is_good") {
                values.fill(Some(f64::from(u8::from(good))));
            }
            true
        });
        plot(&sandbox, "statistics lengths clumps report --stats stats --format svg").succeeds();
        for file in ["statistics.svg", "lengths.svg"] {
            let source = fs::read_to_string(sandbox.path(&format!("out/{file}"))).unwrap();
            assert_eq!(source.contains("stroke-dasharray=\"0.9 "), good, "{file}");
            assert_eq!(Drawing::read(&sandbox, file).says("Gaussian"), good, "{file}");
        }
        assert_eq!(
            visible(&report(&sandbox)).matches("do not quote").count(),
            if good { 0 } else { 4 }
        );
    }
}

#[test]
fn error_bands_hide_nothing() {
    let sandbox = analysed("grid.n_r=120 grid.n_y=12");
    edit_table(&sandbox, "stats/by_radius.parquet", |name, values| {
        if name.ends_with("_rstar_error") {
            values.fill(Some(0.001));
        }
        true
    });
    plot(&sandbox, "lengths --stats stats --format svg").succeeds();
    let areas = Drawing::read(&sandbox, "lengths.svg").areas;
    assert!(areas.len() > 2 && areas.iter().all(|(_, opacity)| *opacity < 0.5));
}

#[test]
fn one_wave_peaks_at_one_place_on_two_grids() {
    let sandbox = Sandbox::new();
    for (name, refinement) in [("coarse", 1), ("fine", 2)] {
        let config = config(&format!("grid.n_r=32 grid.n_y=50 grid.refinement={refinement}"));
        // Waves of 0.01 R*, over a little power at all wavelengths.
        let contrast = |_, [_, j, _]: [usize; 3]| {
            1.0 + 0.5 * (TAU * j as f64 / f64::from(10 * refinement)).sin()
                + if j == 0 { 0.1 } else { 0.0 }
        };
        write_run(&sandbox, &config, &[0.0], contrast);
        sandbox.run("ldi-analyze", &["run", "-o", name]).succeeds();
    }
    plot(&sandbox, "compare --stats coarse --stats fine --format svg").succeeds();
    let drawing = Drawing::read(&sandbox, "compare.svg");
    let peak = |color: &str| {
        let curve =
            &drawing.lines.iter().rfind(|(c, points)| c == color && points.len() > 10).unwrap().1;
        *curve.iter().min_by(|a, b| a[1].total_cmp(&b[1])).unwrap()
    };
    let (coarse, fine) = (peak("#000000"), peak("#cc3311"));
    assert!((coarse[0] - fine[0]).abs() < 0.05 && (coarse[1] - fine[1]).abs() < 0.5);
    let label = drawing.texts.iter().rfind(|(words, _)| words == "100").unwrap().1;
    assert!((coarse[0] - (label[0] + label[2]) / 2.0).abs() < 0.5);
}

#[test]
fn statistics_without_the_newer_keys_are_drawn() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    sandbox.copy_in(&sandbox.path("stats"), "new");
    let newer = |key: &str| {
        let parts = "healthy verdict checks run_id fit shell _cells median_wavelength _column_ seed base_mach law \
                     fastwind cmfgen powr mean_wind cell_width f_ic f_vol f_vel h_rstar";
        !key.ends_with("_fit")
            && !key.starts_with("porosity_length_rstar")
            && !key.starts_with("sobolev")
            && parts.split_whitespace().any(|part| key.contains(part))
    };
    edit_summary(&sandbox, "stats", |summary| {
        summary["uncertainty"].as_object_mut().unwrap().retain(|key, _| !newer(key));
        summary.as_object_mut().unwrap().retain(|key, _| !newer(key));
    });
    for file in file_names(&sandbox.path("stats")).iter().map(|file| format!("stats/{file}")) {
        if file.contains("power_spectrum") {
            fs::remove_file(sandbox.path(&file)).unwrap();
        } else if file.ends_with(".parquet") {
            edit_table(&sandbox, &file, |name, _| !newer(name));
        }
    }
    plot(&sandbox, "all --run run --stats stats --format svg --frames 1")
        .succeeds()
        .says(&["left out spectrum: these statistics are from an older"]);
    assert!(report(&sandbox).contains("not known; run ldi-analyze again"));
    assert!(Drawing::read(&sandbox, "lengths.svg").says("Gaussian fit"));
    plot(&sandbox, "shells --stats stats").fails(2, &["run it again"]);
    plot(&sandbox, "compare --stats stats --stats new --format svg").succeeds();
    assert!(Drawing::read(&sandbox, "compare.svg").says("lateral power"));
}

#[test]
fn stars_stand_where_they_belong_and_sick_ones_are_marked() {
    let sandbox = Sandbox::new();
    // With R = 20 R☉, these luminosities give 30.0, 40.0 and 20.0 kK.
    let stars = [("B0", 2.919e5, 3.0), ("O<5>", 9.226e5, 11.0), ("sick", 5.766e4, 50.0)];
    for (name, luminosity, clumping) in stars {
        let sets =
            format!("grid.n_r=32 grid.n_y=1 star.radius_rsun=20 star.luminosity_lsun={luminosity}");
        write_run(&sandbox, &config(&sets), &[0.0], |_, _| 1.0);
        sandbox.run("ldi-analyze", &["run", "-o", name]).succeeds();
        edit_summary(&sandbox, name, |summary| {
            (summary["clumping_outer"], summary["healthy"]) =
                (json!(clumping), json!(name != "sick"));
        });
    }
    plot(&sandbox, "hr --stats B0 --stats O<5> --stats sick --format svg").succeeds();
    assert_legible(&sandbox, "hr.svg");
    let drawing = Drawing::read(&sandbox, "hr.svg");
    assert!(drawing.centre("40")[0] < drawing.centre("20")[0] && drawing.says("NOT healthy"));
    let (temperature, luminosity) =
        (drawing.scale(0, ["20", "40"]), drawing.scale(1, ["5.0", "6.0"]));
    // The first ring is the legend's.
    let rings = drawing.circles.iter().filter(|circle| !circle.2).skip(1);
    for ((color, [x, y], _), ((name, light, _), kilokelvin)) in
        rings.zip(stars.iter().zip([30.0, 40.0, 20.0]))
    {
        assert!(
            (temperature(*x) - kilokelvin).abs() < 0.05
                && (luminosity(*y) - f64::log10(*light)).abs() < 0.005
        );
        assert_eq!(color == "#cc3311", *name == "sick");
        assert!((drawing.centre(name)[1] - y).abs() < 2.0);
    }
    // The most clumped of the healthy stars has the top colour of viridis, and the sick one has none.
    let colors: Vec<&str> =
        drawing.circles.iter().filter(|circle| circle.2).map(|circle| &*circle.0).collect();
    assert_eq!((colors.len(), colors[1]), (4, "#fde725"));
}
