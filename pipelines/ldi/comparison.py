"""Hands a user's spectrum to ldi-observe, and finds the comparison among its results."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ldi.model import as_path
from ldi.options import Words, as_words
from ldi.settings import setting
from ldi.stored import StoredResults
from ldi.summaries import flattened, health
from ldi.tools import BadInput

HALPHA = ("halpha", "hα", "ha")


def is_halpha(line: str) -> bool:
    return line.lower().replace(" ", "").replace("-", "") in HALPHA


def options_for(
    line: str, spectra: Mapping[str, Any], settings: Mapping[str, Any], more: Words, scratch: Path
) -> list[str]:
    """The options of ldi-observe. `spectra` has the values of --spectrum and --photosphere."""
    if "," in line:
        raise BadInput(f"line={line!r} names several lines; compare one at a time")
    options = ["--only=halpha"] if is_halpha(line) else ["--only=uv", f"--line={line}"]
    for name, spectrum in spectra.items():
        if isinstance(spectrum, str | os.PathLike):
            options.append(f"--{name}={as_path(spectrum)}")
        elif spectrum is not None:
            unit = write_spectrum(name, spectrum, scratch / f"{name}.txt")
            options.append(f"--{name}={scratch / name}.txt")
            if unit:
                settings = {**settings, f"{name}.unit": unit}
    options += [f"--set={setting(key, value)}" for key, value in settings.items()]
    return options + as_words(more, "options")


def columns_of(name: str, spectrum: Any) -> list[Any]:
    """The abscissa, the flux and perhaps its error."""
    if hasattr(spectrum, "spectral_axis"):
        return [spectrum.spectral_axis, spectrum.flux]
    if hasattr(spectrum, "columns"):
        names = [str(each) for each in spectrum.columns]
        beginnings = [("wav", "lam", "vel"), ("flux", "norm"), ("err", "sig", "unc", "e_flux")]
        beginnings[2] += ("flux_err", "fluxerr")
        errors = [each for each in names if each.lower().startswith(beginnings[2])]
        others = [each for each in names if each not in errors]
        found = [[each for each in others if each.lower().startswith(at)] for at in beginnings[:2]]
        if all(len(each) == 1 for each in found):
            return [spectrum[each] for each in (*found[0], *found[1], *errors[:1])]
        if len(names) == 2:
            return [spectrum[each] for each in spectrum.columns]
        raise BadInput(
            f"it is not clear which of the {name}'s columns {', '.join(names)} are meant; give them"
            " as (wavelength, flux) or (wavelength, flux, error)"
        )
    if hasattr(spectrum, "__len__") and len(spectrum) in (2, 3):
        return [*spectrum]
    raise BadInput(f"give the {name} as a file, a table, or (wavelength, flux[, error])")


def write_spectrum(name: str, spectrum: Any, path: Path) -> str:
    """Writes the pixels that are not masked, and returns the unit of the first column if known."""
    import numpy
    from astropy import units

    columns = columns_of(name, spectrum)
    given = [getattr(each, "unit", None) for each in columns]
    try:
        values = [numpy.array(getattr(each, "unmasked", each), float) for each in columns]
        if len({each.shape for each in values}) > 1 or values[0].ndim != 1:
            raise ValueError("its columns must be one-dimensional and equally long")
        unit = ""
        if given[0] is not None:
            unit = "km/s" if given[0].is_equivalent("km/s") else "angstrom"
            values[0] = given[0].to(unit, values[0], units.spectral())
        if len(given) == 3 and given[1] is not None and given[2] is not None:
            values[2] = given[2].to(given[1], values[2])
    except (ValueError, TypeError) as error:
        raise BadInput(f"cannot read the {name}: {error}") from None
    is_kept = numpy.isfinite(values[0]) & numpy.isfinite(values[1])
    for column in columns:
        if isinstance(mask := getattr(column, "mask", None), numpy.ndarray):
            is_kept &= ~mask
    rows = numpy.transpose(values)[is_kept]
    numpy.savetxt(path, rows[numpy.argsort(rows[:, 0])], "%.12g")
    return unit


def table_name(line: str, results: StoredResults) -> str:
    name = "halpha_comparison" if is_halpha(line) else "uv_comparison"
    if name not in results.tables:
        raise BadInput(f"the spectrum does not cover {line}; check the line and `spectrum.unit`")
    return name


def figures_of(name: str, results: StoredResults, statistics: Mapping[str, Any]) -> dict[str, Any]:
    """The numbers of the comparison, for the table's `meta`."""
    summary = results.summary
    values = flattened(summary[name], "").items()
    # A FITS header takes no dot in a keyword.
    figures = {key[1:].replace(".", "_"): value for key, value in values if value is not None}
    verdict = health(statistics, summary)["verdict"]
    return figures | {"verdict": verdict, "warnings": summary["warnings"]}
