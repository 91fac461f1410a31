"""Screws with their nuts and inserts, and dowel pins."""

import math
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Literal

from cadgears.catalog.tables import table

ScrewName = Literal["m2", "m2.5", "m3", "m4", "m5", "m6", "m8", "m10"]
_SHORTEST_SET_SCREW = 0.8
"""The shortest set screw that is used, in its own diameters. A judgement."""
_LONGEST_SOLD = 20
"""The longest screw that shops are taken to sell, in its own diameters. No source was found."""


@dataclass(frozen=True)
class ScrewSize:
    """One metric thread, with the sizes of its screw, nut and insert in mm.

    `head` is the head's diameter. `key` (the hex key) and `nut` are across flats. `shortest` and
    `longest` bound the standard's lengths. A size with no heat-set insert has an `insert_hole` of
    0.
    """

    diameter: float
    head: float
    head_height: float
    key: float
    clearance_hole: float
    tap_drill: float
    shortest: float
    longest: float
    nut: float
    nut_height: float
    insert_hole: float
    insert_length: float
    kind: str = "Socket head cap screw ISO 4762"

    @property
    def name(self) -> str:
        return f"M{self.diameter:g}"

    @property
    def nut_radius(self) -> float:
        """The radius of the circle through the nut's corners."""
        return self.nut / math.sqrt(3)

    @cached_property
    def lengths(self) -> list[float]:
        """The lengths that the standard lists for this size, the shortest first."""
        stock = table("fasteners")["screw_lengths"]
        return [length for length in stock if self.shortest <= length <= self.longest]

    @cached_property
    def long_lengths(self) -> list[float]:
        """The lengths that shops sell beyond the longest in the standard."""
        stock = table("fasteners")["screw_lengths"]
        return [
            length for length in stock if self.longest < length <= _LONGEST_SOLD * self.diameter
        ]

    @cached_property
    def set_screw_lengths(self) -> tuple[float, ...]:
        stock = table("fasteners")["set_screws"]["lengths"]
        return tuple(length for length in stock if length >= _SHORTEST_SET_SCREW * self.diameter)

    @property
    def set_screw_key(self) -> float:
        """The size across flats of a set screw's hex key."""
        return float(dict(table("fasteners")["set_screws"]["keys"])[self.diameter])


@cache
def screw_sizes() -> dict[str, ScrewSize]:
    """Return the sizes by their lower-case names, smallest first."""
    data = table("fasteners")["screws"]
    sizes = [ScrewSize(**dict(zip(data["columns"], row, strict=True))) for row in data["rows"]]
    return {size.name.lower(): size for size in sizes}


@dataclass(frozen=True)
class Dowel:
    """A dowel pin. Without a `standard`, it is a piece to be cut from rod."""

    diameter: float
    length: float
    standard: str = ""

    @property
    def material(self) -> str:
        """The material that it is rated as: hardened steel only if its standard says so."""
        return "steel" if self.standard in table("fasteners")["hardened_dowels"] else "c45"


@cache
def dowel_diameters() -> list[float]:
    """Return the stock diameters in mm, the smallest first."""
    return [row[0] for row in next(iter(table("fasteners")["dowels"].values()))]


@lru_cache(maxsize=1024)
def dowel(diameter: float, shortest: float, longest: float, prefer_long: bool = False) -> Dowel:
    """Return the shortest (or longest) stock pin between two lengths, or else one cut to size."""
    data = table("fasteners")
    for standard, rows in data["dowels"].items():
        for size, least, most in rows:
            if math.isclose(size, diameter):
                for length in sorted(data["dowel_lengths"], reverse=prefer_long):
                    if max(least, shortest - 1e-9) <= length <= min(most, longest + 1e-9):
                        return Dowel(diameter, length, standard)
    whole = math.floor(longest + 1e-9)
    return Dowel(diameter, whole if prefer_long and whole >= shortest else round(shortest, 6))
