//! The figures show the right numbers in the right places.

use std::fs;

use ldi_tests::Sandbox;

use crate::svg::{BLUE, Drawing, NEUTRAL, Picture, RED};
use crate::synthetic::{clumpy, config, every, write_run};
use crate::{analyze, plot};

/// A smooth wind but for a dense cell at r = 1.06 R*, y = 0.002 R*, and a thin one.
fn two_spots(sets: &str, z: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    write_run(&sandbox, &config(sets), &[0.0], |_, cell| match cell {
        [59, 2, k] if k == z => 10.0,
        [9, 7, k] if k == z => 0.1,
        _ => 1.0,
    });
    sandbox
}

#[test]
fn cells_are_square_sharp_and_where_the_axes_say() {
    let sandbox = two_spots("grid.n_r=100 grid.n_y=10", 0);
    plot(&sandbox, "density --run run --format svg,png,pdf").succeeds();
    let drawing = Drawing::read(&sandbox, "density.svg");
    let ([left, top, right, bottom], cells) = &drawing.images[0];
    assert_eq!((cells.width, cells.height), (20, 100));
    assert_eq!(cells.find(RED), [(2, 40), (12, 40)]);
    assert_eq!(cells.find(BLUE), [(7, 90), (17, 90)]);
    assert_eq!(cells.find(NEUTRAL).len(), 2000 - 4);
    let side = (bottom - top) / 100.0;
    assert!(((right - left) / 20.0 - side).abs() < 1e-3);
    assert!((drawing.centre("1.06")[1] - (top + 40.5 * side)).abs() < 0.3);
    assert!((drawing.centre("0.01")[0] - (left + 10.5 * side)).abs() < 0.3);
    let (bar, colors) = &drawing.images[1];
    assert_eq!(colors.find(RED)[0], (0, 0));
    assert!((drawing.centre("1.0")[1] - bar[1]).abs() < 0.3);

    // In the PNG, both copies of the dense cell are full squares of whole pixels at that place.
    let page = Picture::decode(&fs::read(sandbox.path("out/density.png")).unwrap());
    let scale = page.height as f64 / drawing.size[1];
    let mut red = page.find(RED);
    red.retain(|&(x, _)| (x as f64) < right * scale);
    assert_eq!(red.len(), 2 * (side * scale).round().powi(2) as usize);
    assert!((red[0].0 as f64 - (left + 2.0 * side) * scale).abs() < 1.5);
    assert!((red[0].1 as f64 - (top + 40.0 * side) * scale).abs() < 1.5);

    let pdf =
        String::from_utf8_lossy(&fs::read(sandbox.path("out/density.pdf")).unwrap()).into_owned();
    for part in ["/FontFile2", "/ToUnicode", "/Width 20", "/Height 100"] {
        assert!(pdf.contains(part), "{part}");
    }
    assert!(!pdf.contains("/Interpolate true"));
}

#[test]
fn options_set_the_radii_colours_boxes_and_size() {
    let sandbox = two_spots("grid.n_r=100 grid.n_y=10", 0);
    let options = "--radii 1.05:1.07 --boxes 3 --density-range -2:0 --pixels 640";
    plot(&sandbox, &format!("density --run run --format svg,png {options}")).succeeds();
    let cells = &Drawing::read(&sandbox, "density.svg").images[0].1;
    assert_eq!((cells.width, cells.height, cells.find(RED).len()), (30, 20, 600));
    assert_eq!(Picture::decode(&fs::read(sandbox.path("out/density.png")).unwrap()).width, 640);
}

#[test]
fn slices_and_columns_tell_y_from_z() {
    let sandbox = two_spots("grid.n_r=100 grid.n_y=10 grid.n_z=12", 3);
    plot(&sandbox, "slices column --run run --format svg --y 0.002 --z 0.003").succeeds();
    let slices = Drawing::read(&sandbox, "slices.svg").images;
    assert_eq!(slices[0].1.find(RED), [(59, 9 - 2)]);
    assert_eq!(slices[2].1.find(RED), [(59, 11 - 3)]);
    assert_eq!(slices[6].1.find(RED), [(2, 11 - 3)]);

    // Along z the dense cell is one of twelve, so it raises its column by 1 + 9/12.
    let range = format!("--density-range -{0}:{0}", 1.75f64.log10());
    plot(&sandbox, &format!("column --run run --format svg {range}")).succeeds();
    let columns = Drawing::read(&sandbox, "column.svg").images;
    assert_eq!(columns[0].1.find(RED), [(59, 9 - 2)]);
    let above = &columns[2].1;
    assert_eq!(above.find(NEUTRAL).len(), 10 * 12 - 1);
    assert!(!above.find(NEUTRAL).contains(&(2, 11 - 3)));
}

#[test]
fn the_papers_times_are_the_defaults() {
    let sandbox = Sandbox::new();
    let mut times = every(10.0, 40);
    times.extend([390.5, 391.0, 391.5, 392.0, 400.0]);
    write_run(&sandbox, &config("grid.n_r=40 grid.n_y=4"), &times, |_, _| 1.0);
    plot(&sandbox, "density zoom velocity rotation --run run --format svg").succeeds();
    let shown = |file| Drawing::read(&sandbox, file).times();
    let late: Vec<f64> = every(10.0, 11).iter().map(|time| time + 300.0).collect();
    assert_eq!(shown("density.svg"), [every(10.0, 11), late].concat());
    assert_eq!(shown("zoom.svg"), [390.0, 390.5, 391.0, 391.5, 392.0]);
    assert_eq!(shown("velocity.svg"), every(50.0, 9));
    assert_eq!(shown("rotation.svg"), every(50.0, 8).repeat(3));
    assert!(Drawing::read(&sandbox, "velocity.svg").words().contains(&"2000"));

    plot(&sandbox, "density --run run --format svg --times 21ks,30ks --times 0:20ks:20ks")
        .succeeds();
    assert_eq!(shown("density.svg"), [20.0, 30.0, 0.0, 20.0]);
}

#[test]
fn uneven_snapshots_keep_their_true_widths_in_time() {
    let sandbox = Sandbox::new();
    let contrast = |time: f64, _| if time == 9.0 { 10.0 } else { 1.0 };
    write_run(&sandbox, &config("grid.n_r=40 grid.n_y=1"), &[0.0, 1.0, 2.0, 9.0], contrast);
    plot(&sandbox, "spacetime --run run --format svg").succeeds();
    let cells = &Drawing::read(&sandbox, "spacetime.svg").images[0].1;
    assert_eq!((cells.width, cells.find(NEUTRAL).len()), (10, 6 * 40));
    assert_eq!(cells.find(RED)[..5], [(6, 0), (7, 0), (8, 0), (9, 0), (6, 1)]);
}

#[test]
fn the_clumping_factor_is_drawn_at_its_value() {
    let sandbox = Sandbox::new();
    // Nearly all the mass is in a quarter of the cells, so f_cl = 4.
    let contrast = |_, cell: [usize; 3]| if cell[1] == 0 { 4.0 } else { 1e-6 };
    write_run(&sandbox, &config("grid.n_r=50 grid.n_y=4"), &[0.0], contrast);
    analyze(&sandbox);
    plot(&sandbox, "statistics --stats stats --format svg").succeeds();
    let drawing = Drawing::read(&sandbox, "statistics.svg");
    let curve = &drawing.lines.iter().find(|(_, points)| points.len() == 50).unwrap().1;
    let tick = if drawing.words().contains(&"4.0") { "4.0" } else { "4" };
    assert!(curve.iter().all(|[_, y]| (y - drawing.centre(tick)[1]).abs() < 0.3));
    assert!((curve[19][0] - drawing.centre("1.02")[0]).abs() < 0.3);
}

#[test]
fn the_cut_finds_the_same_means_as_the_statistics() {
    let (sandbox, config) = (Sandbox::new(), config("grid.n_r=60 grid.n_y=3"));
    write_run(&sandbox, &config, &[0.0, 4.0, 5.0, 5.1, 5.2, 7.0, 8.0], clumpy(&config));
    analyze(&sandbox);
    let [own, stored] = ["", " --stats stats"].map(|stats| {
        plot(&sandbox, &format!("cut --run run --format svg{stats}")).succeeds();
        let lines = Drawing::read(&sandbox, "cut.svg").lines.into_iter();
        lines
            .filter(|line| line.1.len() == 60)
            .flat_map(|line| line.1)
            .flatten()
            .collect::<Vec<_>>()
    });
    assert_eq!((own.len(), stored.len()), (4 * 60 * 2, 4 * 60 * 2));
    assert!(own.iter().zip(&stored).all(|(a, b)| (a - b).abs() < 0.03));
}

#[test]
fn the_triad_passes_through_the_diagonal_nodes() {
    let sandbox = two_spots("grid.n_r=100 grid.n_y=10", 0);
    plot(&sandbox, "rays --run run --format svg").succeeds();
    let lines = Drawing::read(&sandbox, "rays.svg").lines;
    for (color, slope) in [("#0066bb", 1.0), ("#cc3311", -1.0)] {
        let long = lines.iter().find(|(c, p)| c == color && p[0][1] - p[1][1] > 100.0).unwrap();
        let [[x0, y0], [x1, y1]] = long.1[..] else { panic!("a ray is straight") };
        assert!(((x1 - x0) / (y0 - y1) - slope).abs() < 1e-3);
    }
}

#[test]
fn rays_from_the_disk_are_drawn_at_their_angle_at_that_height() {
    let sandbox = two_spots("grid.n_y=10 radiation.rays=disk-triad", 0);
    plot(&sandbox, "rays --run run --format svg --radii 1.7:1.9").succeeds();
    let lines = Drawing::read(&sandbox, "rays.svg").lines;
    let long = lines.iter().find(|(c, p)| c == "#0066bb" && p[0][1] - p[1][1] > 50.0).unwrap();
    let [[x0, y0], [x1, y1]] = long.1[..] else { panic!("a ray is straight") };
    // A straight line of impact parameter √(2/3) R*, half of whose tilt is along y.
    let sine_squared = 2.0 / 3.0 / 1.8f64.powi(2);
    assert!(
        ((x1 - x0) / (y0 - y1) - (sine_squared / 2.0 / (1.0 - sine_squared)).sqrt()).abs() < 1e-3
    );
}

#[test]
fn the_movie_has_a_different_frame_for_each_time() {
    for sets in ["grid.n_r=60 grid.n_y=6", "grid.n_r=60 grid.n_y=1"] {
        let (sandbox, config) = (Sandbox::new(), config(sets));
        write_run(&sandbox, &config, &every(2.0, 7), clumpy(&config));
        plot(&sandbox, "movie --run run --frames 4 --fps 5 --pixels 300").succeeds();
        let decoder = gif::Decoder::new(fs::File::open(sandbox.path("out/movie.gif")).unwrap());
        let frames: Vec<_> = decoder.unwrap().into_iter().map(Result::unwrap).collect();
        assert_eq!(frames.len(), 4);
        assert!(frames.iter().all(|frame| (frame.width, frame.delay) == (300, 20)));
        assert!(frames.windows(2).all(|pair| pair[0].buffer != pair[1].buffer));
    }
}
