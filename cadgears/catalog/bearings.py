"""Rolling bearings, by their catalogue names or by their sizes."""

import difflib
import math
import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from cadgears.catalog.tables import table

BearingKind = Literal["ball", "cup", "cage", "cross_roller", "four_point"]

_TITLES: dict[BearingKind, str] = {
    "ball": "Deep-groove ball bearing",
    "cup": "Drawn-cup needle bearing",
    "cage": "Needle cage",
    "cross_roller": "Cross-roller bearing",
    "four_point": "Four-point ball bearing",
}
_SIZE = re.compile(r"(K?)" + "X".join([r"(\d+(?:\.\d+)?)"] * 3))
"""Bore x outside x width; a K in front makes it a needle cage."""
_ESTIMATE_MARGIN = 0.8
"""The share of a rating scaled from another size that is trusted."""
_SHOULDER_SHARE = 0.15
"""A shoulder's reach over a ring, as a share of the bearing's outside less its bore. A
judgement."""
_THINNEST_RINGS = 1.5
"""mm; the least outside diameter less bore that a typed size may have. The limits on a typed size
are chosen to catch typing mistakes."""
_SMALLEST_SIZE = 1
"""mm; the least bore and width of a typed size."""
_LARGEST_OUTSIDE = 2000
"""mm; the largest outside diameter of a typed size."""
_LARGEST_WIDTH = 200
"""mm; the largest width of a typed size."""


@dataclass(frozen=True)
class Bearing:
    """A rolling bearing, with sizes in mm and load ratings in N.

    One that the catalogue lacks has `estimated` ratings.
    """

    name: str
    kind: BearingKind
    bore: float
    diameter: float
    width: float
    dynamic_rating: float
    static_rating: float
    estimated: bool = False

    @property
    def needle(self) -> bool:
        """Whether it is a needle bearing, which has no inner ring and takes no axial load."""
        return self.kind in ("cup", "cage")

    @property
    def rollers(self) -> bool:
        """Whether it has rollers or needles, which make line contact, instead of balls."""
        return self.needle or self.kind == "cross_roller"

    @property
    def takes_moments(self) -> bool:
        """Whether one alone holds a shaft against tilting."""
        return self.kind in ("cross_roller", "four_point")

    @property
    def kind_title(self) -> str:
        return _TITLES[self.kind]

    @property
    def shoulder(self) -> float:
        """How far, in mm, a shoulder may reach over a ring's face and clear the shield."""
        return round(_SHOULDER_SHARE * (self.diameter - self.bore), 2)

    @property
    def ranking(self) -> float:
        """The dynamic rating by which layouts choose between bearings, in N.

        It stays as it is when a rating is corrected, so that saved designs keep their bearings.
        """
        return float(table("bearings")["ranked_as"].get(self.name, self.dynamic_rating))

    def title(self, sealed: bool = False) -> str:
        """Return its name in a shop: with shields, or if `sealed` with rubber seals."""
        size = f"{self.bore:g} x {self.diameter:g} x {self.width:g} mm"
        if self.estimated:
            closure = "" if self.needle else ", sealed" if sealed else ", shielded"
            return f"{_TITLES[self.kind]}{closure}, {size}"
        suffix = "" if self.kind != "ball" else "-2RS" if sealed else "-ZZ"
        return f"{_TITLES[self.kind]} {self.name}{suffix}, {size}"


def _bearings_in(tables: dict[str, Any]) -> dict[str, Bearing]:
    return {
        name: Bearing(name, kind, *row)
        for kind in _TITLES
        for name, row in tables.get(kind, {}).items()
    }


@cache
def bearings() -> dict[str, Bearing]:
    """Return the fixed set that layouts pick from, so that saved designs keep their bearings."""
    return _bearings_in(table("bearings"))


@cache
def all_bearings() -> dict[str, Bearing]:
    """Return the whole catalogue by name."""
    return bearings() | _bearings_in(table("bearings")["more"])


@lru_cache(maxsize=256)
def bearing_named(name: str) -> Bearing:
    """Return the bearing for a valid `BearingName`."""
    if name in all_bearings():
        return all_bearings()[name]
    size = _SIZE.fullmatch(name.upper())
    assert size, "the name was not validated"
    kind: BearingKind = "cage" if size[1] else "ball"
    bore, diameter, width = map(float, size.groups()[1:])
    like = [bearing for bearing in all_bearings().values() if bearing.kind == kind]
    unrated = Bearing(name, kind, bore, diameter, width, dynamic_rating=0, static_rating=0)
    same = (b for b in like if (b.bore, b.diameter, b.width) == (bore, diameter, width))
    return next(same, None) or _estimated(unrated, like)


def moment_bearings() -> list[Bearing]:
    """Return the bearings of which one alone holds a shaft against tilting."""
    return [bearing for bearing in all_bearings().values() if bearing.takes_moments]


def moment_bearing_named(name: str) -> Bearing:
    """Return the bearing for a valid `BearingName`, where it has to take tilting moments.

    A bare size is taken to be a four-point bearing, the weaker of the two kinds that take moments,
    and its ratings are estimated.
    """
    bearing = bearing_named(name)
    if name in all_bearings() or bearing.needle:
        return bearing
    like = [other for other in moment_bearings() if other.kind == "four_point"]
    return _estimated(replace(bearing, name=name, kind="four_point"), like)


def _estimated(new: Bearing, like: list[Bearing]) -> Bearing:
    """Return `new` with load ratings scaled from the most similar of the bearings in `like`.

    The exponents are those of ISO 76 and ISO 281. The rolling elements are taken to grow with the
    bearing's section, and to fill their pitch circle.
    """

    def ratios(old: Bearing) -> tuple[float, float]:
        """Return the new bearing's element size and pitch circle, each over the `old` one's."""
        sections = [(b.diameter - b.bore) / 2 for b in (new, old)]
        if not new.needle:
            sections = [min(sections[0], new.width), min(sections[1], old.width)]
        return sections[0] / sections[1], (new.diameter + new.bore) / (old.diameter + old.bore)

    old = min(like, key=lambda b: math.hypot(*map(math.log, (*ratios(b), new.width / b.width))))
    element, circle = ratios(old)
    count, length = circle / element, new.width / old.width
    if new.needle:
        dynamic = length ** (7 / 9) * count**0.75 * element ** (29 / 27)
        static = length * circle
    else:
        dynamic = count ** (2 / 3) * element**1.8
        static = count * element**2
    return replace(
        new,
        dynamic_rating=round(_ESTIMATE_MARGIN * old.dynamic_rating * dynamic),
        static_rating=round(_ESTIMATE_MARGIN * old.static_rating * static),
        estimated=True,
    )


def _parse_name(value: Any) -> str:
    """Read 6804, "6804-2RS", "61804 ZZ" and "mr105" as names, and "60 x 76 x 8" as a size."""
    name = re.sub(r"[\s-]", "", str(value).upper()).replace("\u00d7", "X").replace("*", "X")
    name = re.sub(r"(MM)?(ZZ|2Z|2RS1?|RS)?$", "", name)  # the unit, and the shields or seals
    name = re.sub(r"^61([789]\d\d)$", r"6\1", name)  # 61804 is another name for 6804
    if name in all_bearings():
        return name
    if size := _SIZE.fullmatch(name.replace(",", ".")):
        bore, diameter, width = map(float, size.groups()[1:])
        if not (
            bore >= _SMALLEST_SIZE
            and bore + _THINNEST_RINGS <= diameter <= _LARGEST_OUTSIDE
            and _SMALLEST_SIZE <= width <= _LARGEST_WIDTH
        ):
            raise ValueError(
                f"is no bearing's bore x outside x width: the bore must be {_SMALLEST_SIZE} mm or "
                f"more, the outside at least {_THINNEST_RINGS} mm over it and up to "
                f"{_LARGEST_OUTSIDE}, and the width {_SMALLEST_SIZE} to {_LARGEST_WIDTH}"
            )
        return f"{size[1]}{bore:g}x{diameter:g}x{width:g}"
    near = difflib.get_close_matches(name, all_bearings(), n=4, cutoff=0.3)
    near = near or ["608", "6804", "MR105"]
    raise ValueError(
        f"is not a bearing in the catalogue, which has {', '.join(near)} and more; any other can "
        'be given as bore x outside x width, such as "60x76x8"'
    )


BearingName = Annotated[str, BeforeValidator(_parse_name)]
