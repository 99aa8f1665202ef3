from ldi.summaries import overview, results


def test_the_overview_has_xrays_only_if_the_run_has():
    cold = {"verdict": "healthy", "uncertainty": {}, "mdot_msun_yr": 1e-6}
    assert "L_X" not in overview(cold)
    hot = cold | {"xray_luminosity_lbol": 4e-6, "uncertainty": {"xray_luminosity_lbol": 2e-7}}
    emergent = {"luminosity_lbol": {"structured": 7e-7, "structured_error": 1e-7}}
    lines = overview(hot, {"xray": emergent}).splitlines()
    assert lines[-2].endswith("4e-06 ± 2e-07") and lines[-1].endswith("7e-07 ± 1e-07")


def test_the_parameter_of_a_law_has_its_error_too():
    errors = {"mdot_msun_yr": 1e-8, "beta_law.v_inf_kms": 60, "fastwind.f_cl": None}
    statistics = {"mdot_msun_yr": 1e-6, "beta_law": {"v_inf_kms": 1750}, "fastwind": None}
    statistics |= {"verdict": "healthy", "uncertainty": errors}
    assert results(statistics, None)["beta_law.v_inf_kms_error"] == 60
    assert "1750 ± 60" in overview(statistics)
