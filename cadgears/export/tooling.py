"""Whether a design's kerf and cutter can make its parts. No kernel is needed to tell.

A round tool leaves material, called *stock*, in sharp inside corners. That is a fault if a mating
part runs there. `check` warns of each fault, and a build refuses the formats that it affects.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

from cadgears.core.findings import DesignError, Finding, Severity, below
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.export.dxf import TOLERANCE
from cadgears.export.profiles import Profile, profiles
from cadgears.export.toolpath import (
    ToolPath,
    kerf_paths,
    largest_stock_cutter,
    path_if_it_fits,
    tool_path,
)
from cadgears.geometry.offset import gaps
from cadgears.geometry.plan import plan_of
from cadgears.verify.result import Measurement
from cadgears.verify.stock import Stock, left_in_corners, stock_left

_FINEST_KERF = 0.01
"""mm; the search for a kerf that works ends here, below that of any laser or wire."""
_HALVINGS = 3
"""How often that search halves its range, once it has found a kerf that works."""


@dataclass(frozen=True)
class _KerfResult:
    """What a kerf does to a part: it may find a hole too small, or leave stock."""

    fits_holes: bool
    stock: Stock

    @property
    def works(self) -> bool:
        return self.fits_holes and self.stock.is_harmless


@lru_cache(maxsize=16)
def tooling_warnings(
    mechanism: Mechanism, kerf: float, cutter_diameter: float | None
) -> tuple[Finding, ...]:
    """Return a warning for a kerf, and one for a cutter, that any part to make cannot take."""
    parts = [part for part in mechanism.parts if part.source == "make"]
    found = (
        _kerf_fault(mechanism, parts, kerf, "warning") if kerf else None,
        _cutter_fault(mechanism, parts, cutter_diameter) if cutter_diameter else None,
    )
    return tuple(finding for finding in found if finding)


def kerf_stock(mechanism: Mechanism, part: Part, kerf: float) -> list[Measurement]:
    """Measure what the kerf leaves where a mate runs, or raise `DesignError` if it is too wide."""
    if not kerf:
        return []
    if fault := _kerf_fault(mechanism, [part], kerf, "error"):
        raise DesignError([fault])
    return _measured("kerf", f"{part.name}.dxf", _kerf_result(mechanism, part, kerf).stock)


def clear_tool_path(
    mechanism: Mechanism, part: Part, profile: Profile, diameter: float | None
) -> tuple[ToolPath, list[Measurement]]:
    """Return a path that leaves nothing in a mate's way, or raise `DesignError`."""
    path = tool_path(profile, diameter, partial(_clears_mates, mechanism, part))
    stock = _stock_of(mechanism, part, path)
    return path, _measured("toolpath", f"{profile.stem}_toolpath.dxf", stock)


def _measured(kind: str, name: str, stock: Stock) -> list[Measurement]:
    if not stock.mate:
        return []
    message = (
        f"What the path of {name} leaves uncut reaches {stock.depth * 1e3:.1f} um into the room "
        f"of {stock.mate}; {stock.limit * 1e3:g} um is allowed."
    )
    check = f"{kind}_stock"
    return [Measurement(check, name, stock.depth, stock.limit, "mm", stock.is_harmless, message)]


@lru_cache(maxsize=256)
def _kerf_result(mechanism: Mechanism, part: Part, kerf: float) -> _KerfResult:
    outlines = plan_of(part.shape).shadow()
    paths = [kerf_paths(outline, kerf) for outline in outlines]
    if not all(paths):
        return _KerfResult(fits_holes=False, stock=Stock())
    every = [path for each in paths for path in each]
    points = left_in_corners(every, kerf / 2)
    worst = Stock()
    if not len(points):
        return _KerfResult(fits_holes=True, stock=worst)
    thickness = gaps(outlines, points, kerf)
    for profile in profiles(part):
        # A profile that stands within the part's outline is not cut through.
        own = gaps([profile.chain], points, kerf) < thickness + TOLERANCE
        heights = profile.bottom, profile.top
        stock = stock_left(mechanism, part, points[own], thickness[own], heights)
        worst = max(stock, worst, key=lambda each: each.share)
    return _KerfResult(fits_holes=True, stock=worst)


def _kerf_fault(
    mechanism: Mechanism, parts: Sequence[Part], kerf: float, severity: Severity
) -> Finding | None:
    """Return a finding, with a kerf that works, if this kerf cannot cut one of the parts."""
    unmakeable = [part for part in parts if not _kerf_result(mechanism, part, kerf).works]
    if not unmakeable:
        return None
    cut, name = _kerf_result(mechanism, unmakeable[0], kerf), unmakeable[0].name
    if cut.fits_holes:
        message = (
            f"A cut {kerf:g} mm wide leaves stock on {name} that reaches {cut.stock.depth:.3f} mm "
            f"into the room of {cut.stock.mate}; {cut.stock.limit:g} mm is allowed."
        )
    else:
        message = f"A cut {kerf:g} mm wide does not fit into a hole of {name}."
    if severity == "warning":
        message += f" The dxf and svg formats will be refused for {_names(unmakeable)}."
    widest = _widest_that_works(
        kerf, lambda size: all(_kerf_result(mechanism, p, size).works for p in unmakeable)
    )
    return Finding(
        code="KERF_TOO_WIDE",
        severity=severity,
        field="kerf",
        value=kerf,
        limit=widest or None,
        message=message,
        fix=f"Set kerf to {widest:g}, or cut these parts another way.",
        changes={"kerf": widest},
    )


def _widest_that_works(failing: float, works: Callable[[float], bool]) -> float:
    """Return a width that works, within an eighth of the widest; 0 if there is none."""
    low, high = below(failing / 2), failing
    while not works(low):
        if low < _FINEST_KERF:
            return 0.0
        low, high = below(low / 2), low
    for _ in range(_HALVINGS):
        middle = below((low + high) / 2)
        low, high = (middle, high) if works(middle) else (low, middle)
    return low


def _stock_of(mechanism: Mechanism, part: Part, path: ToolPath) -> Stock:
    profile, points = path.profile, left_in_corners([path.along], path.diameter / 2)
    if not len(points):
        return Stock()
    thickness = gaps([profile.chain], points, path.diameter)
    return stock_left(mechanism, part, points, thickness, (profile.bottom, profile.top))


def _clears_mates(mechanism: Mechanism, part: Part, path: ToolPath) -> bool:
    return _stock_of(mechanism, part, path).is_harmless


def _cutter_fault(mechanism: Mechanism, parts: Sequence[Part], diameter: float) -> Finding | None:
    """Return a warning, with a stock size that works, if this cutter cannot follow a profile."""
    unmakeable: list[Part] = []
    size: float | None = diameter
    for part in parts:
        accepts = partial(_clears_mates, mechanism, part)
        for profile in profiles(part):
            if path_if_it_fits(profile, diameter, accepts):
                continue
            unmakeable += [part] * (part not in unmakeable)
            if size and not (size < diameter and path_if_it_fits(profile, size, accepts)):
                smaller = largest_stock_cutter(profile, size, accepts)
                size = smaller.diameter if smaller else None
    if not unmakeable:
        return None
    return Finding(
        code="CUTTER_GOUGES",
        severity="warning",
        field="cutter_diameter",
        value=diameter,
        limit=size,
        message=f"A cutter of {diameter:g} mm cannot follow the profile of {_names(unmakeable)} "
        "without gouging or leaving some uncut. The toolpath format will be refused there.",
        fix=f"Set cutter_diameter to {size:g}." if size else "Leave it out, and cut by wire.",
        changes={"cutter_diameter": size},
    )


def _names(parts: Sequence[Part]) -> str:
    return ", ".join(part.name for part in parts)
