"""What parts are made of."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from cadgears.catalog.tables import table

MaterialName = Literal[
    "steel",
    "42crmo4",
    "c45",
    "stainless",
    "al7075",
    "al6061",
    "bronze",
    "pom",
    "acrylic",
    "pla",
    "petg",
    "abs",
    "abs_cf",
    "asa",
    "asa_cf",
    "nylon",
    "nylon_cf",
    "pc",
    "pc_cf",
    "pa12",
    "resin",
]


@dataclass(frozen=True)
class Material:
    """A material that parts are made of, with what the ratings need to know of it."""

    name: str
    title: str
    made_by: tuple[str, ...]
    """The processes that can make a part of it, the usual one first."""
    density: float
    """g/cm3."""
    metal: bool
    modulus: float
    """MPa."""
    poisson: float
    strength: float
    """MPa; the yield strength of a metal, the tensile strength of a plastic."""
    friction: float
    """The coefficient when it slides, greased, on steel or on itself; rough for a plastic."""
    hardness: float
    """MPa; ten times a metal's Brinell number, and 0 for a plastic."""
    contact: float = 0.0
    """MPa; the peak Hertz pressure that a metal bears for unlimited cycles in a line contact, by
    rule of thumb. A plastic has no such limit, and gets 0."""
    thermoplastic: bool = False
    """Whether it melts round a heat-set insert. Cured resin only chars."""
    light_alloy: bool = False
    """Whether it is a soft, light metal such as aluminium, which needs longer threads and tighter
    bearing seats than steel, and galls when it slides."""


@cache
def material(name: str) -> Material:
    row = table("materials")[name]
    return Material(name, **{**row, "made_by": tuple(row["made_by"])})


@dataclass(frozen=True)
class Substance:
    """What a parts list needs to know of a material. `density` is in g/cm3."""

    title: str
    density: float
    metal: bool


def substance(name: str) -> Substance:
    """Return the material of any part, made or bought, by its name."""
    row = table("materials").get(name) or table("bought_materials")[name]
    return Substance(row["title"], row["density"], row["metal"])
