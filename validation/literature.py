"""The tables that set our models beside observations and beside other codes."""

import math

from cells import NONE, measured, table
from comparisons import CLUMPING, DISPERSION, INNER, POROSITY, RATE, V_INF, seed_mean, side_by_side
from models import RUNACRES_OWOCKI
from summaries import Result, Results

ULLYSES = "ullyses-"
OBSERVED = [
    ("clumping factor f_cl at 2 R*", CLUMPING, "14 ± 8 and 33 ± 14, in two samples of O stars"),
    ("f_cl, averaged over the gas that emits Hα", "halpha_clumping", "about 20"),
    ("interclump density divided by the mean density, f_ic", "f_ic", "0.1 to 0.3"),
    ("velocity filling factor of the clumps, f_vel", "f_vel", "0.46 ± 0.24"),
]
TYPES = {"wind-O7-V": "O7 V", "wind-coarse": "the paper's O supergiant", "wind-B1-I": "B1 I"}
METALLICITIES = {"wind-coarse": "1", "wind-Z-0.5": "0.5", "wind-Z-0.2": "0.2"}


def observed(results: Results) -> str:
    rows = [[name, seed_mean(results, key), seen] for name, key, seen in OBSERVED]
    return table(["quantity", "ldi predicts", "observed"], rows)


def miss(result: Result, key: str, target: str) -> str:
    wanted = result.config()["star"][target]
    text = (
        f"{100 * (result.value(key) / wanted - 1):+.0f} ± {100 * result.error(key) / wanted:.0f}%"
    )
    return text.replace("-", "−")


def ullyses(results: Results) -> str:
    def row(name: str, result: Result) -> list[str]:
        star = result.config()["star"]
        return [
            name.removeprefix(ULLYSES).replace("_", " "),
            f"{star['teff_k'] / 1e3:.1f}",
            f"{star['mdot_msun_yr']:.1e}",
            miss(result, RATE, "mdot_msun_yr"),
            f"{star['v_inf_kms']:.0f}",
            miss(result, V_INF, "v_inf_kms"),
            result.text(CLUMPING),
            result.health(),
        ]

    header = ["star", "T_eff (kK)", "observed Ṁ (M☉/yr)", "ldi's miss"]
    header += ["observed v∞ (km/s)", "ldi's miss", "f_cl at 2 R*", "concerns"]
    return table(header, (row(*each) for each in results.items() if each[0].startswith(ULLYSES)))


def metallicity(results: Results) -> str:
    """The table, and the exponent of a power law through its two ends."""
    solar, poor = results["wind-coarse"], results["wind-Z-0.2"]
    exponent = math.log(solar.value(CLUMPING) / poor.value(CLUMPING)) / math.log(5)
    errors = (run.error(CLUMPING) / run.value(CLUMPING) for run in (solar, poor))
    slope = measured(exponent, math.hypot(*errors) / math.log(5)).replace("-", "−")
    rows = side_by_side(results, "Z/Z☉", METALLICITIES, [RATE, V_INF, CLUMPING, DISPERSION])
    return f"{rows}\nFrom the first row to the last, f_cl goes as Z to the power {slope}.\n"


def runacres_owocki(results: Results) -> str:
    def row(label: str, name: str, their_share: str) -> list[str]:
        run = results[name]
        ours = [run.text(RATE), f"{run.value('v_at_10_kms'):.0f}", run.text(CLUMPING)]
        return [label, *ours, f"{run.value('hot_mass_share'):.1%}", their_share, run.health()]

    header = ["model", "Ṁ (M☉/yr)", "v at 10 R* (km/s)", "f_cl at 10 R*"]
    header += ["mass above 1 MK", "theirs", "concerns"]
    rows = [
        ["Runacres & Owocki", "3.5e-6", "1840", NONE, NONE, NONE, NONE],
        row("ldi, the same model", RUNACRES_OWOCKI, "0.02%"),
        row("ten times the cut-off", f"{RUNACRES_OWOCKI}-q-max-100", "0.12%"),
        row("a tenth of the cut-off", f"{RUNACRES_OWOCKI}-q-max-1", "little structure"),
    ]
    return table(header, rows)


def tables(results: Results) -> dict[str, str]:
    by_type = [INNER, CLUMPING, DISPERSION, POROSITY, "f_ic", "f_vel"]
    return {
        "observed": observed(results),
        "ullyses": ullyses(results),
        "spectral-type": side_by_side(results, "star", TYPES, by_type),
        "metallicity": metallicity(results),
        "runacres-owocki": runacres_owocki(results),
    }
