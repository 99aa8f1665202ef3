//! The figures of line profiles, the orbit and the clumping laws.

use std::fs;

use ldi_tests::{Sandbox, file_names, with_sets};
use serde_json::json;

use crate::edit::{edit_summary, edit_table};
use crate::layout::assert_legible;
use crate::svg::Drawing;
use crate::{analysed, plot};

fn observed(sets: &str, options: &[&str]) -> Sandbox {
    let sandbox = analysed(&format!("grid.n_r=100 grid.n_y=1 grid.spacing_rstar=0.01 {sets}"));
    let quick = [
        "sphere.rays=100",
        "sphere.views=2",
        "uv.step_kms=100",
        "halpha.step_kms=100",
        "orbit.samples=20",
    ];
    sandbox
        .run("ldi-observe", &with_sets(&[&["run", "-o", "obs"], options].concat(), &quick))
        .succeeds();
    sandbox
}

#[test]
fn each_wind_is_drawn_at_its_flux_with_its_factor() {
    let sandbox = observed("", &[]);
    for width in [180, 70] {
        plot(&sandbox, &format!("all --obs obs --format svg --width-mm {width}")).succeeds();
        let files = file_names(&sandbox.path("out"));
        assert_eq!(files.join(" "), "halpha.svg orbit.svg rays.svg report.html uv.svg xray.svg");
        files
            .iter()
            .filter(|file| file.ends_with(".svg"))
            .for_each(|file| assert_legible(&sandbox, file));
    }

    let winds =
        [("structured", "#000000", 2.0), ("smooth", "#cc3311", 1.0), ("micro", "#0066bb", 1.6)];
    edit_table(&sandbox, "obs/halpha.parquet", |name, values| {
        if let Some((.., flux)) = winds.iter().find(|(wind, ..)| name == format!("flux_{wind}")) {
            values.fill(Some(*flux));
        }
        true
    });
    edit_summary(&sandbox, "obs", |summary| {
        summary["halpha"]["mdot_factor"] = json!({"smooth": 2.345, "micro": null});
        summary["halpha"]["mdot_factor_error"] = json!({"smooth": 0.12, "micro": null});
    });
    plot(&sandbox, "halpha report --obs obs --format svg").succeeds();
    let drawing = Drawing::read(&sandbox, "halpha.svg");
    for (_, color, flux) in winds {
        let curve =
            &drawing.lines.iter().find(|(c, points)| c == color && points.len() > 10).unwrap().1;
        assert!((drawing.scale(1, ["1.0", "2.0"])(curve[3][1]) - flux).abs() < 0.005, "{color}");
    }
    assert!(drawing.says("2.35 ± 0.12 if smooth, undetermined if micro-clumped"));
    let report = fs::read_to_string(sandbox.path("out/report.html")).unwrap();
    assert!(report.contains("<td>Hα</td><td class=\"number\">2.35 ± 0.12"));
}

#[test]
fn observables_that_are_absent_or_of_another_run_are_named() {
    let sandbox = observed("", &["--only", "uv"]);
    plot(&sandbox, "all --stats stats --obs obs --format svg")
        .succeeds()
        .says(&["left out xray", "uv.svg"]);
    sandbox.copy_in(&observed("init.seed=2", &["--only", "uv"]).path("obs"), "other");
    for (words, message) in [
        ("xray --obs obs", "without --only"),
        ("uv --stats stats", "needs --obs"),
        ("uv --obs stats", "--obs takes the output folder of ldi-observe"),
        ("statistics --stats obs", "--stats takes the output folder of ldi-analyze"),
        ("uv --run run --obs other", "the observables in other are of another run"),
        ("uv --stats stats --obs other", "init.seed"),
    ] {
        plot(&sandbox, words).fails(2, &[message]);
    }
}

#[test]
fn each_law_is_drawn_from_its_own_column() {
    let sandbox = analysed("grid.n_r=100 grid.n_y=1 grid.spacing_rstar=0.01");
    let curves = [
        ("clumping_mean_wind", "#000000", 8.0),
        ("clumping_fastwind", "#cc3311", 6.0),
        ("clumping_cmfgen_delayed", "#0066bb", 3.0),
    ];
    edit_table(&sandbox, "stats/profiles.parquet", |name, values| {
        if let Some((.., value)) = curves.iter().find(|curve| curve.0 == name) {
            values.fill(Some(*value));
        }
        true
    });
    plot(&sandbox, "laws --stats stats --format svg").succeeds();
    let drawing = Drawing::read(&sandbox, "laws.svg");
    for (_, color, value) in curves {
        let curve =
            &drawing.lines.iter().find(|(c, points)| c == color && points.len() == 100).unwrap().1;
        assert!((drawing.scale(1, ["2", "8"])(curve[50][1]) - value).abs() < 0.03, "{color}");
    }
    let beta = sandbox.json("stats/summary.json")["beta_law"]["beta"].as_f64().unwrap();
    assert!(drawing.says(&format!("β = {beta:.1}")));
}

#[test]
fn the_data_and_the_model_are_drawn_at_their_wavelengths() {
    let sandbox = observed("", &["--only", "uv"]);
    let pixels = (0..=400).map(|pixel| format!("{} 0.8\n", 1110.0 + 0.05 * f64::from(pixel)));
    fs::write(sandbox.path("data.txt"), pixels.collect::<String>()).unwrap();
    let options =
        "run -o obs --only uv --line pv=0.5,civ=0.01 --spectrum data.txt --series --from 0";
    let sets = ["sphere.rays=40", "series.rays=8", "uv.step_kms=100", "broadening.vsini_kms=210"];
    let options: Vec<_> = options.split(' ').collect();
    sandbox.run("ldi-observe", &with_sets(&options, &sets)).succeeds();
    for width in [70, 180] {
        let figures = "uv overlay series --profile-axis wavelength";
        plot(&sandbox, &format!("{figures} --obs obs --format svg --width-mm {width}")).succeeds();
        ["uv.svg", "overlay.svg", "series.svg"]
            .iter()
            .for_each(|file| assert_legible(&sandbox, file));
    }
    let drawing = Drawing::read(&sandbox, "overlay.svg");
    let data =
        &drawing.lines.iter().find(|(color, points)| color == "#a5a5a5" && points.len() > 10);
    let (data, wavelength) = (&data.unwrap().1, drawing.scale(0, ["1115", "1125"]));
    assert!((wavelength(data[0][0]) - 1110.0).abs() < 0.05);
    assert!(drawing.says("wavelength in vacuum") && drawing.says("4.00 Å observed"));
    for file in ["uv.svg", "series.svg"] {
        let drawing = Drawing::read(&sandbox, file);
        assert!(drawing.says("P V") && drawing.says("C IV") && drawing.says("1550"), "{file}");
    }
}
