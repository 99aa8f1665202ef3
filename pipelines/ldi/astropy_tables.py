"""The tools' Parquet files as astropy tables, which can be stacked, pickled and written to FITS."""

import functools
from collections.abc import Mapping
from typing import Any

import numpy
import pyarrow.parquet
from astropy import table, units
from astropy.table import column as astropy_column

from ldi.summaries import unit_of

NAMES = {1: "Rstar", -1: "1/Rstar"}


class BlankInStandards:
    """FITS and VOTable have no such unit. The column's name says R*, and the header its length."""

    def to_string(self, format: Any = None, **options: Any) -> str:
        if getattr(format, "name", format) in ("fits", "cds", "vounit", "ogip"):
            return ""
        return str(super().to_string(format, **options))  # type: ignore[misc]


class UnitOfAnyStar(BlankInStandards, units.IrreducibleUnit):  # type: ignore[misc]
    """R* or 1/R* of each row's own star, in a stack of several. It has no length in cm."""


class StellarUnit(BlankInStandards, units.NamedUnit):  # type: ignore[misc]
    """R* or 1/R* of one star."""

    def __init__(self, radius_rsun: float, power: int) -> None:
        super().__init__(NAMES[power], doc="The radius of this run's star")
        self.radius_rsun, self.power = radius_rsun, power
        self.represents = units.Unit(radius_rsun * units.R_sun) ** power

    def decompose(self, bases: Any = ()) -> Any:
        return self.represents.decompose(bases)

    def __reduce__(self) -> tuple[Any, ...]:
        return stellar_unit, (self.radius_rsun, self.power)

    def __hash__(self) -> int:
        return hash((self.radius_rsun, self.power))


@functools.cache
def stellar_unit(radius_rsun: float, power: int) -> Any:
    return StellarUnit(radius_rsun, power)


OF_ANY_STAR = {power: UnitOfAnyStar(name) for power, name in NAMES.items()}


class StacksAcrossStars:
    """Left to itself, `vstack` would measure the radii of all stars in the last one's R*."""

    def new_like(self, cols: list[Any], *arguments: Any, **options: Any) -> Any:
        found = {each.unit for each in cols}
        if len(found) > 1 and len({str(unit) for unit in found}) == 1:
            [shared] = [unit for unit in OF_ANY_STAR.values() if str(unit) == str(cols[0].unit)]
            cols = [each.view() for each in cols]
            for each in cols:
                each.unit = shared
        return super().new_like(cols, *arguments, **options)  # type: ignore[misc]


class RadiusInfo(StacksAcrossStars, astropy_column.ColumnInfo):  # type: ignore[misc]
    pass


class MaskedRadiusInfo(StacksAcrossStars, astropy_column.MaskedColumnInfo):  # type: ignore[misc]
    def _represent_as_dict(self) -> dict[str, Any]:
        # astropy reads back only its own classes, so a file gets the NaN that lies under the mask.
        return {}


class RadiusColumn(table.Column):  # type: ignore[misc]
    """A column in R* or 1/R*."""

    info = RadiusInfo()


class MaskedRadiusColumn(table.MaskedColumn, RadiusColumn):  # type: ignore[misc]
    info = MaskedRadiusInfo()


def read_table(parquet: bytes, config: Mapping[str, Any]) -> Any:
    """The units come from Arrow's metadata, which every release has written. Nulls are masked."""
    radius_rsun = config["star"]["radius_rsun"]
    stellar = {"R*": stellar_unit(radius_rsun, 1), "1/R*": stellar_unit(radius_rsun, -1)}
    # Arrow gets a copy that it owns. One of its threads might release a Python object while the
    # interpreter exits, which aborts the process.
    copy = pyarrow.BufferOutputStream()
    copy.write(parquet)
    stored = pyarrow.parquet.ParquetFile(copy.getvalue()).read(use_threads=False)
    result = table.Table()
    for field, values in zip(stored.schema, stored.columns, strict=True):
        notes = {key.decode(): text.decode() for key, text in (field.metadata or {}).items()}
        unit = notes.get("units", unit_of(field.name))
        plain, masked = table.Column, table.MaskedColumn
        if unit in stellar:
            plain, masked = RadiusColumn, MaskedRadiusColumn
        mask = numpy.array(values.is_null())
        data = numpy.array(values)
        column = masked(data, mask=mask) if mask.any() else plain(data)
        column.unit, column.description = stellar.get(unit, unit or None), notes.get("long_name")
        result[field.name] = column
    # A list, so that a stack lists the radius of each of its stars.
    result.meta["RSTAR"] = [radius_rsun]
    return result
