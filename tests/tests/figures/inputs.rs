//! Missing, damaged and awkward input.

use std::fs;

use ldi_tests::{Finished, after_shell, file_names};

use crate::layout::assert_legible;
use crate::svg::Drawing;
use crate::{analysed, plot};

#[test]
fn all_draws_what_either_folder_allows_and_names_the_rest() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    plot(&sandbox, "all --stats stats --format pdf")
        .succeeds()
        .says(&["left out zoom: it needs --run"]);
    assert_eq!(
        file_names(&sandbox.path("out")).join(" "),
        "clumps.pdf correlation.pdf lengths.pdf rays.pdf report.html shells.pdf spectrum.pdf \
         statistics.pdf"
    );
    plot(&sandbox, "all --run run --format pdf --pixels 200").succeeds().says(&[
        "left out statistics: it needs --stats",
        "left out rotation: the star does not rotate",
        "left out slices: the run is not 3D",
    ]);
    assert!(sandbox.path("out/cut.pdf").exists());
}

#[test]
fn a_failed_write_is_named_and_leaves_no_file() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    let command = sandbox.command("ldi-plot", &["statistics", "--stats", "stats", "-o", "out"]);
    let limited = after_shell("ulimit -f 8", &command).output().unwrap();
    Finished::from(limited).fails(1, &["statistics.png", "File too large"]);
    assert!(file_names(&sandbox.path("out")).is_empty());
}

#[test]
fn bad_requests_name_their_cure_and_write_nothing() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    let other = analysed("grid.n_r=60 grid.n_y=6 init.seed=2");
    sandbox.copy_in(&other.path("stats"), "other");
    for (words, message) in [
        ("density", "--run"),
        ("density --stats stats", "needs --run"),
        ("statistics --run run", "needs --stats"),
        ("statistics --stats stats --stats other", "single --stats"),
        ("statistics --stats run", "summary.json"),
        ("density --run absent", "absent"),
        ("slices --run run", "not 3D"),
        ("densty --run run", "density"),
        ("density --run run --times 9ks", "from 0 to 8 ks"),
        ("density --run run --times 4", "4ks"),
        ("density --run run --radii 3:4", "1.001 to 1.06"),
        ("density --run run --density-range 1:1", "empty"),
        ("density --run run --width-mm nan", "from 70"),
        ("density --run run --width-mm 1000 --dpi 2400", "--dpi"),
        ("density cut --run run --y 0.5", "outside the box"),
        ("cut --run run --stats other", "init.seed"),
        ("compare --stats stats --stats other --label one", "--label"),
    ] {
        plot(&sandbox, words).fails(2, &[message]);
        assert!(!sandbox.path("out").exists(), "{words}");
    }
}

#[test]
fn a_thinned_run_in_progress_is_drawn_and_left_alone() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    fs::remove_file(sandbox.path("run/snapshots/000000.nc")).unwrap();
    fs::remove_file(sandbox.path("run/snapshots/000002.nc")).unwrap();
    sandbox.write("run/snapshots/.000005.nc.partial", "half a file");
    let _open_elsewhere = netcdf::open(sandbox.path("run/snapshots/000003.nc")).unwrap();
    let before = ["run", "run/snapshots"].map(|folder| file_names(&sandbox.path(folder)));
    plot(&sandbox, "density spacetime --run run --format svg").succeeds();
    assert_eq!(Drawing::read(&sandbox, "density.svg").times(), [2.0, 6.0, 8.0]);
    assert_eq!(before, ["run", "run/snapshots"].map(|folder| file_names(&sandbox.path(folder))));
}

#[test]
fn damaged_files_are_named_and_earlier_figures_kept() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    let both = "density statistics --run run --stats stats --format svg";
    plot(&sandbox, both).succeeds();
    let figure = fs::read(sandbox.path("out/density.svg")).unwrap();
    for file in ["run/snapshots/000001.nc", "stats/profiles.parquet", "stats/summary.json"] {
        let whole = fs::read(sandbox.path(file)).unwrap();
        sandbox.write(file, &whole[..whole.len() / 2]);
        plot(&sandbox, &format!("{both} --boxes 3")).fails(2, &[file]);
        assert!(figure == fs::read(sandbox.path("out/density.svg")).unwrap());
        sandbox.write(file, whole);
    }
}

#[test]
fn a_figure_that_cannot_be_written_is_an_error_and_leaves_no_part() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    fs::create_dir_all(sandbox.path("out/rays.svg/occupied")).unwrap();
    plot(&sandbox, "rays --run run --format svg").fails(2, &["rays.svg"]);
    assert_eq!(file_names(&sandbox.path("out")), ["rays.svg"]);
}

#[test]
fn run_names_stay_text() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    sandbox.copy_in(&analysed("grid.n_r=90 grid.n_y=1").path("stats"), "second/stats");
    let (name, long) = ("<b>&\"v_{rot}\"$α$</text>", "wind".repeat(60));
    let runs = "compare --stats stats --stats second/stats --format svg,pdf";
    plot(&sandbox, &format!("{runs} --label {name} --label {long}\u{7}星"))
        .succeeds()
        .says(&["font"]);
    let drawing = Drawing::read(&sandbox, "compare.svg");
    assert!(drawing.says(name) && drawing.words().concat().contains(&long));
    assert_legible(&sandbox, "compare.svg");
    plot(&sandbox, runs).succeeds();
    assert!(Drawing::read(&sandbox, "compare.svg").words().contains(&"second (NOT healthy)"));

    plot(&sandbox, &format!("report --run run --stats stats --label {name}")).succeeds();
    let page = fs::read_to_string(sandbox.path("out/report.html")).unwrap();
    assert!(page.contains("<h1>&lt;b&gt;&amp;&quot;v_{rot}&quot;$α$&lt;/text&gt;</h1>"));
    assert!(page.contains("&lt;made &amp; up&gt;") && !page.contains(name));
    assert!(page.contains("n_r = 60") && page.contains("mdot_msun_yr") && page.contains("<svg"));
    for link in page.split("href=\"").skip(1).chain(page.split("url(").skip(1)) {
        assert!(link.starts_with('#') || link.starts_with("data:"), "{}", &link[..20]);
    }
}
