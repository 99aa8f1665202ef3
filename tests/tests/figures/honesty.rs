//! Figures do not mislead.

use ldi_tests::Sandbox;

use crate::plot;
use crate::svg::{Drawing, NEUTRAL, RED};
use crate::synthetic::{config, write_run};

#[test]
fn colour_bars_end_in_an_arrow_only_where_cells_lie_beyond() {
    let sandbox = Sandbox::new();
    let contrast = |_, cell: [usize; 3]| match cell {
        [30, 1, 0] => 10.0,
        [20, 2, 0] => 0.1,
        _ => 1.0,
    };
    write_run(&sandbox, &config("grid.n_r=40 grid.n_y=4"), &[0.0], contrast);
    for (range, arrows) in
        [("-1:1", ""), ("-1:0.9", "#67001f"), ("-0.9:1", "#042f60"), ("-0.5:0.5", "#67001f#042f60")]
    {
        plot(&sandbox, &format!("density --run run --format svg --density-range {range}"))
            .succeeds();
        let areas = Drawing::read(&sandbox, "density.svg").areas;
        assert_eq!(areas.into_iter().map(|area| area.0).collect::<String>(), arrows);
    }
}

#[test]
fn a_thin_wind_is_neutral_against_its_own_mean() {
    // The wind has a third of the smooth wind's density. The dense cell is over by the window.
    let contrast =
        |time, cell| if (time, cell) == (0.0, [30, 1, 0]) { 10.0 / 3.0 } else { 1.0 / 3.0 };
    for (sets, option, wind) in [
        ("", "", "smooth"),
        ("", " --density-reference mean", "mean"),
        ("init.settle_ks=50", "", "mean"),
        ("init.settle_ks=50", " --density-reference smooth", "smooth"),
    ] {
        let sandbox = Sandbox::new();
        write_run(
            &sandbox,
            &config(&format!("grid.n_r=40 grid.n_y=4 {sets}")),
            &[0.0, 2.0],
            contrast,
        );
        plot(
            &sandbox,
            &format!("density --run run --format svg --boxes 1 --radii 1:1.035{option}"),
        )
        .succeeds();
        let drawing = Drawing::read(&sandbox, "density.svg");
        assert!(drawing.says(&format!("ρ/ρ{wind}")));
        let cells = &drawing.images[0].1;
        let expected = if wind == "mean" { (4 * 35 - 1, 1) } else { (0, 0) };
        assert_eq!((cells.find(NEUTRAL).len(), cells.find(RED).len()), expected);
    }
}

#[test]
fn speeds_get_lighter_all_the_way_up() {
    let sandbox = Sandbox::new();
    write_run(&sandbox, &config("grid.n_r=40 grid.n_y=4"), &[0.0], |_, _| 1.0);
    plot(&sandbox, "velocity --run run --format svg").succeeds();
    let bar = &Drawing::read(&sandbox, "velocity.svg").images[1].1;
    let luma =
        |[r, g, b]: [u8; 3]| 0.2126 * f64::from(r) + 0.7152 * f64::from(g) + 0.0722 * f64::from(b);
    assert!(bar.pixels.iter().step_by(10).map(|color| luma(*color)).is_sorted_by(|a, b| a > b));
}
