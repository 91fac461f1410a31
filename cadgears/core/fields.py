"""The kinds of value that a design takes, and how they are read from text."""

import re
from fractions import Fraction
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer

LONGEST = 5000.0
"""mm; the upper limit of every length."""

MILLIMETRES = {
    "": 1.0,
    "mm": 1.0,
    "cm": 10.0,
    "m": 1000.0,
    "um": 0.001,
    "\u00b5m": 0.001,  # the micro sign
    "\u03bcm": 0.001,  # the Greek letter mu
    "in": 25.4,
    "inch": 25.4,
    "inches": 25.4,
    '"': 25.4,
    "thou": 0.0254,
}
"""The millimetres in each unit that a length may carry."""
_LENGTH = re.compile(
    r"(?:(?:(?P<whole>\d{1,9})[ -]+)?(?P<fraction>\d{1,9}/0*[1-9]\d{0,8})"
    r"|(?P<decimal>[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?))\s*(?P<unit>[^\d\s,.]*)"
)
"""Matches a length as it is typed: "8", "0.5 cm", "3/8 in" or "1 1/4 in"."""


def _number(value: Any) -> Any:
    """Refuse what pydantic would misread as a number: true, false, or digits with a comma."""
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    if isinstance(value, str) and re.search(r"\d,\d", value):
        raise ValueError("has a comma; write decimals with a point, and no thousands separator")
    return value


def _length(value: Any) -> Any:
    """Convert a length that is given as text to mm."""
    if not isinstance(_number(value), str):
        return value
    match = _LENGTH.fullmatch(value.strip().lower())
    if not match or match["unit"] not in MILLIMETRES:
        raise ValueError(
            'must be a length in mm, or carry one of the units mm, cm, m, um, in or thou: "3/8 in"'
        )
    if match["decimal"]:
        size = float(match["decimal"])
    else:
        size = int(match["whole"] or 0) + float(Fraction(match["fraction"]))
    return round(size * MILLIMETRES[match["unit"]], 12)


def _numbers(value: Any) -> Any:
    """Split text such as "0, 90, 180" or "(0 90 180)" into its items."""
    if isinstance(value, str):
        text = value.strip().strip("[]()").strip()
        if re.search(r"\d,\d", text) and re.search(r"[\s;]", text):
            raise ValueError("may have a decimal comma; write a list as 0, 22.5, 45")
        return re.split(r"\s*[,;]\s*|\s+", text.removesuffix(","))
    return value


def _word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


Count = Annotated[int, BeforeValidator(_number)]
Number = Annotated[float, BeforeValidator(_number)]
Numbers = Annotated[tuple[Number, ...], BeforeValidator(_numbers)]
CountOrPart = Annotated[
    Number, AfterValidator(lambda n: int(n) if n.is_integer() else n), PlainSerializer(lambda n: n)
]
"""A number that is usually whole, and is then held as an `int`."""
Length = Annotated[float, BeforeValidator(_length)]
Reliefs = Annotated[tuple[Annotated[Length, Field(ge=0, le=5)], ...], BeforeValidator(_numbers)]
"""A list of gaps along a flank, in mm."""
AnyCase = BeforeValidator(_word)
"""An annotation that lets a `Literal` of lower-case words be typed in any case."""


def quantity(
    description: str, unit: str = "", default: Any = ..., *, topic: str = "", **limits: Any
) -> Any:
    """Declare a parameter. The constructor, design files, flags and docs all read this.

    A `topic`, such as "Lantern", names the kind of design that alone uses the key. It opens the
    description, and heads the key's section in the studio's form.
    """
    extra: dict[str, Any] = {"unit": unit}
    if topic:
        description, extra["topic"] = f"{topic}: {description}", topic
    return Field(default, description=description, json_schema_extra=extra, **limits)


def length(description: str, default: Any = ..., **limits: Any) -> Any:
    """Declare a length: at least 0.01 mm, unless `limits` has its own `ge`."""
    return quantity(description, "mm", default, **{"ge": 0.01, "le": LONGEST, **limits})
