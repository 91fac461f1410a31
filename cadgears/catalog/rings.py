"""Bushes, and inner rings for needle bearings."""

from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple

from cadgears.catalog.tables import table

RingKind = Literal["inner_ring", "wrapped_bush", "sintered_bush", "polymer_bush"]


class _Kind(NamedTuple):
    """What a shop calls a kind of ring, and the nearest material in the catalogue."""

    title: str
    material: str


_KINDS: dict[RingKind, _Kind] = {
    "inner_ring": _Kind("Hardened inner ring IR", "bearing_steel"),
    "wrapped_bush": _Kind("Wrapped PTFE-lined bush", "any_steel"),
    "sintered_bush": _Kind("Sintered bronze bush", "bronze"),
    "polymer_bush": _Kind("Polymer bush", "pom"),
}


@dataclass(frozen=True)
class PlainRing:
    """A bought ring with no rolling elements. Sizes in mm."""

    kind: RingKind
    bore: float
    diameter: float
    width: float

    @property
    def title(self) -> str:
        return f"{_KINDS[self.kind].title} {self.bore:g} x {self.diameter:g} x {self.width:g} mm"

    @property
    def material(self) -> str:
        return _KINDS[self.kind].material


@cache
def plain_rings(*kinds: RingKind) -> tuple[PlainRing, ...]:
    """Return all stock rings of these kinds."""
    return tuple(PlainRing(kind, *row) for kind in kinds for row in table("rings")[kind])
