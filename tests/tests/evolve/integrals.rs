//! The time integrals in snapshots.

use ldi_io::{RunSnapshots, StateReader};
use ldi_model::Moment;
use ldi_tests::{Sandbox, keep_all, rewrite_states};

use crate::{prepared, snapshots};

#[test]
fn two_distant_snapshots_give_the_mean_of_all_between() {
    let sandbox = Sandbox::new();
    sandbox.init("init.nc", &["time.end_ks=0.2", "output.snapshot_every_ks=0.01"]);
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    let run = RunSnapshots::open(&sandbox.path("run")).unwrap();
    let sums = |index| run.reader(index).unwrap().time_integrals().unwrap().unwrap();
    let (row, first, last) = (40, 4, 20);
    let flux = |index| {
        let wind = run.reader(index).unwrap().read_rows(row..row + 1).unwrap();
        (wind.rho * wind.v_r).mean().unwrap()
    };
    let trapezoids: f64 = (first..last).map(|index| 5.0 * (flux(index) + flux(index + 1))).sum();
    let integral = sums(last).of(Moment::MassFlux)[row] - sums(first).of(Moment::MassFlux)[row];
    assert!((integral / trapezoids - 1.0).abs() < 2e-3, "{integral} against {trapezoids}");
}

#[test]
fn the_integrals_outlive_a_rewrite_but_not_an_edit() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "run", &["time.end_ks=0.25"]).succeeds();
    let (source, copy) = (snapshots(&sandbox, "run", 1..2), sandbox.path("copy.nc"));
    let sums = |path| StateReader::open(path).unwrap().time_integrals().unwrap();
    rewrite_states(&source, &copy, &keep_all);
    assert_eq!(sums(&copy).unwrap(), sums(&source[0]).unwrap());
    for edited in ["rho", "v_y", "time", "integral_v_r2", "integral_since"] {
        rewrite_states(&source, &copy, &|name, mut times| {
            if name == edited {
                times[0][0] += 1.0 + times[0][0].abs();
            }
            times
        });
        assert!(sums(&copy).is_none(), "{edited}");
        assert!(StateReader::open(&copy).unwrap().has_time_integrals());
    }
}
