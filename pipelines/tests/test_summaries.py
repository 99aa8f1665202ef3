from ldi.summaries import health, misses, overview, results


def test_the_overview_has_xrays_only_if_the_run_has():
    cold = {"verdict": "healthy", "uncertainty": {}, "mdot_msun_yr": 1e-6}
    assert "L_X" not in overview(cold)
    hot = cold | {"xray_luminosity_lbol": 4e-6, "uncertainty": {"xray_luminosity_lbol": 2e-7}}
    emergent = {"luminosity_lbol": {"structured": 7e-7, "structured_error": 1e-7}}
    lines = overview(hot, {"xray": emergent}).splitlines()
    assert lines[-2].endswith("4.00e-06 ± 0.20e-06") and lines[-1].endswith("7.0e-07 ± 1.0e-07")


def test_the_parameter_of_a_law_has_its_error_too():
    errors = {"mdot_msun_yr": 1e-8, "beta_law.v_inf_kms": 60, "fastwind.f_cl": None}
    statistics = {"mdot_msun_yr": 1e-6, "beta_law": {"v_inf_kms": 1750}, "fastwind": None}
    statistics |= {"verdict": "healthy", "uncertainty": errors}
    assert results(statistics, None)["beta_law.v_inf_kms_error"] == 60
    assert "1750 ± 60" in overview(statistics)


def summary_with(**statuses):
    checks = [{"name": k, "status": v, "finding": v, "cure": "c"} for k, v in statuses.items()]
    healthy = "fail" not in statuses.values()
    return {"checks": checks, "healthy": healthy, "verdict": "its own", "uncertainty": {}}


def test_each_check_has_the_worse_of_its_two_results():
    statistics = summary_with(a="caution", b="caution", c="pass")
    both = health(statistics, summary_with(a="fail", b="pass", c="skipped"))
    assert (both["healthy"], both["verdict"]) == (False, "NOT healthy: a (caution: b)")
    assert "a: fail. Cure: c." in overview(statistics, summary_with(a="fail"))
    assert health(statistics, summary_with(a="pass"))["verdict"] == "its own"
    assert not health(summary_with(a="fail"), summary_with(a="pass"))["healthy"]


def test_only_a_target_can_be_missed():
    statistics = summary_with() | {"mdot_msun_yr": 1.5e-6, "beta_law": {"v_inf_kms": 2000}}
    statistics["config"] = "[star]\nmdot_msun_yr = 2e-6\nv_inf_kms = 0"
    assert misses(statistics) == {"mdot_miss": -0.25, "v_inf_miss": None}
    assert overview(statistics).count("from the target") == 1 and "-25%" in overview(statistics)
