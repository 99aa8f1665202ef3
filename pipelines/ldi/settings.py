"""Python values, astropy quantities among them, as the tools' KEY=VALUE settings."""

import math
from collections.abc import Mapping
from typing import Any

from ldi.model import toml_value
from ldi.summaries import unit_of
from ldi.tools import BadInput


def setting(key: str, value: Any) -> str:
    value = plain_value(key, value)
    return f"{key}={value if isinstance(value, str) else toml_value(value)}"


def plain_value(key: str, value: Any) -> Any:
    """In the key's own unit, and made of Python's own types."""
    if isinstance(value, Mapping):
        return {name: plain_value(f"{key}.{name}", each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain_value(key, each) for each in value]
    mask = getattr(value, "mask", None)
    if value is None or (hasattr(mask, "any") and mask.any()):  # type: ignore[union-attr]
        found = "None" if value is None else "masked"
        raise BadInput(f"{key} is {found}, so it has no value; give one, or leave the key out")
    value = getattr(value, "unmasked", value)
    if getattr(value, "unit", None) is not None:
        value = in_unit_of(key, getattr(value, "quantity", value))
    return value.tolist() if hasattr(value, "tolist") else value


def in_unit_of(key: str, quantity: Any) -> Any:
    from astropy import units

    unit, wanted = quantity.unit, unit_of(key)
    is_gravity = key.endswith("log_g")
    try:
        if is_gravity and getattr(unit, "physical_unit", unit) in (units.one, units.dex):
            return quantity.value
        if is_gravity:
            # Rounded, so that 3.4 in dex is the same model as the plain number 3.4.
            return round(math.log10(quantity.to_value("cm/s2")), 12)
        if wanted == "R*" and getattr(unit, "name", "") == "Rstar":
            return quantity.value
        own = "" if wanted == "R*" else wanted
        is_logarithm = isinstance(unit, units.FunctionUnitBase) or unit == units.dex
        physical = 10**quantity.value * units.one if unit == units.dex else quantity
        value = physical.to_value(own, units.temperature())
        return float(f"{value:.12g}") if is_logarithm else value
    except (units.UnitsError, TypeError, ValueError):
        takes = {"R*": "a number of stellar radii", "": "a pure number"}.get(wanted, wanted)
        takes = "an acceleration, or its logarithm in cgs" if is_gravity else takes
        raise BadInput(f"{key} = {quantity} cannot be converted; this key takes {takes}") from None
