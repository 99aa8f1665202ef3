//! Every figure of every kind of run: no text is cut off, or lies on other text or on a map.

use ldi_tests::{Sandbox, file_names};

use crate::grids::STRETCHED;
use crate::svg::{Bounds, Drawing};
use crate::synthetic::{clumpy, config, every, write_run};
use crate::{analyze, plot};

fn overlap(a: &Bounds, b: &Bounds) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

pub fn assert_legible(sandbox: &Sandbox, file: &str) {
    let drawing = Drawing::read(sandbox, file);
    let [width, height] = drawing.size;
    for (index, (words, ink)) in drawing.texts.iter().enumerate() {
        let within = ink[0] > 0.0 && ink[1] > 0.0 && ink[2] < width && ink[3] < height;
        assert!(within, "{file}: {words:?} at {ink:?} leaves the page of {width} × {height}");
        let mut names = words.split(|character: char| !character.is_alphabetic());
        assert!(!names.any(|name| ["NaN", "inf"].contains(&name)), "{file}: {words:?}");
        for (other, place) in &drawing.texts[..index] {
            assert!(!overlap(ink, place), "{file}: {words:?} lies on {other:?} at {ink:?}");
        }
        let on_a_map = drawing.images.iter().any(|(place, _)| overlap(ink, place));
        assert!(!on_a_map, "{file}: {words:?} lies on a map");
    }
}

/// Draws all that applies, for a page and for one column. Gives the names of the figures.
fn check(sets: &str, times: &[f64], smooth: bool) -> String {
    let (sandbox, config) = (Sandbox::new(), config(sets));
    let clumps = clumpy(&config);
    write_run(&sandbox, &config, times, |time, cell| if smooth { 1.0 } else { clumps(time, cell) });
    analyze(&sandbox);
    let mut figures = Vec::new();
    for width in [180.0, 70.0] {
        let options = format!("--format svg --width-mm {width} --frames 2 --pixels 200");
        plot(&sandbox, &format!("all --run run --stats stats {options}")).succeeds();
        figures = file_names(&sandbox.path("out"));
        for file in figures.iter().filter(|file| file.ends_with(".svg")) {
            assert_legible(&sandbox, file);
            assert!(Drawing::read(&sandbox, file).size[0] < width / 25.4 * 72.0 + 0.01, "{file}");
        }
    }
    figures.join(" ").replace(".svg", "")
}

#[test]
fn a_rotating_wind() {
    assert_eq!(
        check("grid.n_r=200 grid.n_y=20 star.rotation_kms=300", &every(2.0, 24), false),
        "clumps correlation cut density lengths movie.gif rays report.html rotation shells \
         spacetime spectrum statistics velocity zoom"
    );
}

#[test]
fn a_1d_wind() {
    assert_eq!(
        check("grid.n_r=300 grid.n_y=1", &every(1.0 / 3.0, 9), false),
        "clumps cut density laws lengths movie.gif rays report.html spacetime statistics velocity"
    );
}

#[test]
fn a_3d_wind_with_many_rays() {
    assert_eq!(
        check("grid.n_r=120 grid.n_y=12 grid.n_z=8 radiation.rays=4", &every(2.0, 5), false),
        "clumps column correlation cut density lengths movie.gif rays report.html shells slices \
         spacetime spectrum statistics velocity zoom"
    );
}

#[test]
fn a_stretched_and_refined_grid() {
    assert_eq!(
        check(&format!("{STRETCHED} grid.n_y=8 grid.refinement=2"), &every(2.0, 4), false),
        "clumps correlation cut density laws lengths movie.gif rays report.html shells spacetime \
         spectrum statistics velocity zoom"
    );
}

#[test]
fn a_box_that_varies_only_along_z() {
    assert!(check("grid.n_r=60 grid.n_y=1 grid.n_z=6", &[0.0, 2.0], false).contains("slices"));
}

#[test]
fn one_snapshot_of_a_smooth_wind() {
    assert_eq!(
        check("grid.n_r=100 grid.n_y=10", &[0.0], true),
        "clumps cut density lengths rays report.html statistics velocity zoom"
    );
}

#[test]
fn long_and_wide_boxes_and_extreme_times() {
    for (sets, times) in [
        ("grid.n_r=4000 grid.n_y=2", [0.0, 500.0, 12_345.678]),
        ("grid.n_r=32 grid.n_y=300", [0.0, 1e-6, 2e-6]),
    ] {
        assert!(check(sets, &times, false).ends_with("statistics velocity zoom"));
    }
}
