//! `--twin`, on waves whose clumping factors are known.

use std::fs;

use ldi_tests::Sandbox;

use crate::waves::*;

/// `run` holds [`WAVE`], and `finer` this one.
fn with_twin(twin: Wave) -> Sandbox {
    let sandbox = twin.run(0..=16);
    fs::rename(sandbox.path("run"), sandbox.path("finer")).unwrap();
    WAVE.write(&sandbox, 0..=16);
    sandbox
}

#[test]
fn each_figure_gets_its_change_and_whether_the_errors_cover_it() {
    let sandbox = with_twin(Wave { refinement: 2, amplitude: 0.9, ..WAVE });
    let alone = analyze(&sandbox, &["--from", "0"]).succeeds().stdout;
    assert!(
        alone.contains("the errors do not include the effect of the resolution")
            && summary(&sandbox)["twin"].is_null()
    );
    assert!(alone.contains("caution: fixed_grid") && alone.contains("f_cl is too low"), "{alone}");

    let stdout = analyze(&sandbox, &["--from", "0", "--twin", "finer"]).succeeds().stdout;
    let line = stdout.lines().find(|line| line.contains("clumping_outer")).unwrap();
    assert!(line.contains("1.405 (+6.4%, BEYOND the errors)"), "{line}");
    assert!(
        stdout.contains("not that it has converged")
            && !stdout.contains("do not include the effect of the resolution")
    );
    let changes = summary(&sandbox)["twin"]["changes"].clone();
    let change = changes["clumping_outer"]["change"].as_f64().unwrap();
    assert!((change - (0.81 - 0.64) / 2.0).abs() < 1e-6, "{change}");
    assert_eq!(changes["clumping_outer"]["within_errors"], false);
    assert_eq!(changes["v_outer_kms"]["within_errors"], true);
    let text = |name| fs::read_to_string(sandbox.path(name)).unwrap();
    assert!(
        text("stats/summary.csv").contains(&format!(",twin.changes.clumping_outer,{change:?},"))
    );
    assert!(text("stats/summary.tex").contains("change at half the cell"));

    // Too few snapshots for errors.
    analyze(&sandbox, &["--twin", "finer"]).succeeds().says(&["the twin finer: it is NOT healthy"]);
    let summary = summary(&sandbox);
    assert!(summary["null_reasons"]["twin.changes.clumping_outer.within_errors"].is_string());
}

#[test]
fn any_other_run_is_refused_as_a_twin() {
    for (twin, words) in [
        (Wave { refinement: 2, seed: 2, ..WAVE }, "another model (init.seed: 2 against 1)"),
        (Wave { refinement: 4, ..WAVE }, "its grid.refinement is 4"),
        (WAVE, "its grid.refinement is 1"),
    ] {
        let sandbox = with_twin(twin);
        analyze(&sandbox, &["--twin", "finer"])
            .fails(2, &["--twin finer", words, "refinement = 2"]);
        assert!(!sandbox.path("stats").exists());
    }
    let sandbox = with_twin(Wave { refinement: 2, ..WAVE });
    sandbox.run("ldi-analyze", &["finer", "-o", "stats", "--twin", "run"]).fails(2, &["swap"]);
    analyze(&sandbox, &["--twin", "absent"]).fails(2, &["absent"]);
}
