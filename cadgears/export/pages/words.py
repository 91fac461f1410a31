"""Formats keys, numbers and units for display."""

import math
import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

from cadgears.core.results import Quantity

_SIGNS = {
    "deg": "\u00b0",
    "degrees": "\u00b0",
    "um": "\u00b5m",
    "mm2": "mm\u00b2",
    "mm3": "mm\u00b3",
    "g\u00b7cm2": "g\u00b7cm\u00b2",
    "cm3": "cm\u00b3",
}
_RAISED = str.maketrans(
    "-0123456789", "\u207b\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
)


def label(key: str) -> str:
    """Return a key as a heading: "Rated torque" for rated_torque."""
    text = key.replace("_", " ")
    return text[:1].upper() + text[1:]


def unit(name: str) -> str:
    """Return a unit with its proper signs."""
    return _SIGNS.get(name, name)


def number(value: Any, digits: int = 5) -> str:
    """Return a number to `digits` significant places, and anything else as text."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None or (isinstance(value, Real) and math.isnan(value)):
        return "\u2013"
    if not isinstance(value, Real):
        return str(value)
    size = float(value) + 0.0
    text = f"{size:,.0f}" if 10**digits <= abs(size) < 1e9 else f"{size:.{digits}g}"
    if found := re.fullmatch(r"(.*)e(.*)", text):
        text = f"{found[1]}\u00d710{str(int(found[2])).translate(_RAISED)}"
    return re.sub("^-", "\u2212", text).replace(",", "\u202f").replace("inf", "\u221e")


def figure_rows(ratio: float, figures: Mapping[str, Quantity]) -> list[dict[str, Any]]:
    """Return the ratio and every figure that has a value."""
    return [
        {
            "key": key,
            "value": float(figure.value),
            "label": label(key),
            "text": number(figure.value),
            "unit": unit(figure.unit),
        }
        for key, figure in {"ratio": Quantity(ratio), **figures}.items()
        if math.isfinite(figure.value)
    ]
