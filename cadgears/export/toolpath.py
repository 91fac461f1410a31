"""The path of a cutter's centre round a working profile."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from cadgears.catalog.processes import STOCK_CUTTERS
from cadgears.core.findings import DesignError, Finding, below
from cadgears.export.dxf import TOLERANCE, DxfContour
from cadgears.export.profiles import Profile
from cadgears.geometry.arcs import FINE, Chain, backwards, heading, polyline
from cadgears.geometry.numeric import Mask, Points, columns
from cadgears.geometry.offset import SHARP, bends, gaps, offset
from cadgears.geometry.outline import Arc
from cadgears.geometry.polylines import spaced
from cadgears.verify.result import Measurement

_MOST_LEFT, _MOST_LEFT_SHARE = 0.1, 0.04
"""What a cutter that is chosen here may leave in a corner: so many mm, or this share of the teeth's
depth if that is more. A rule of thumb, meant to be less than a gear's tips clear its roots by."""
_DEPTH_CHORD = 0.01
"""mm; the chord error of the polygon on which that depth is measured."""
_PROBES_PER_WIDTH, _FINEST_PROBE_STEP = 4, 0.02
"""An outline is measured at so many points to a tool's width, but no closer than this, in mm."""
_QUICK_REACH, _QUICK_ROOM = 0.6, 0.09
"""The limits of the quick search for the tool's path, in tool widths.

It looks `_QUICK_REACH` from each point. A point with more room than `_QUICK_ROOM`, which is just
under what that search can see, is measured again without a limit.
"""
_DEEP_GOUGE_SHARE, _DEEP_GOUGE = 1 / 20, 20 * TOLERANCE
"""A gouge is beyond doubt if deeper than both this share of the cutter's radius and these mm."""
_LIMIT_STEPS = 12
"""The bisection steps in the search for the largest cutter that would fit."""


@dataclass(frozen=True)
class ToolPath:
    """The path of a cutter's centre round a working profile."""

    profile: Profile
    diameter: float
    along: Chain
    """The path with the work on its left, seen from +Z."""

    @property
    def chain(self) -> Chain:
        """The path in the sense of climb milling."""
        return self.along if self.profile.from_below else backwards(self.along)

    @property
    def contour(self) -> DxfContour:
        return DxfContour(f"TOOLPATH_D{self.diameter:g}", self.chain)

    def measured(self, name: str) -> Measurement:
        exact = polyline(self.profile.loop.segments, FINE)
        found = gouging("toolpath", name, [self.contour], [exact], self.diameter)
        side = " The tool comes from -Z: turn the part over." * self.profile.from_below
        return replace(found, message=found.message + side)


Accepts = Callable[[ToolPath], bool]
"""Whether what a path leaves in the corners may stay."""


def _any_path(path: ToolPath) -> bool:
    return True


def tool_path(profile: Profile, diameter: float | None, accepts: Accepts = _any_path) -> ToolPath:
    """Return the path for climb milling, or raise `DesignError` if the cutter is too large.

    Without a `diameter`, the largest stock cutter that leaves little in the corners is chosen.
    """
    if diameter:
        if path := path_if_it_fits(profile, diameter, accepts):
            return path
        best = largest_stock_cutter(profile, diameter, accepts)
        raise DesignError([_too_large(profile, diameter, best, accepts)])
    depth = np.ptp(np.abs(profile.loop.points(_DEPTH_CHORD))) if profile.repeats > 2 else 0.0
    most_left = max(_MOST_LEFT, _MOST_LEFT_SHARE * float(depth))
    best = largest_stock_cutter(profile, np.inf, accepts, most_left)
    if best := best or path_if_it_fits(profile, STOCK_CUTTERS[0], accepts):
        return best
    raise DesignError([_too_large(profile, STOCK_CUTTERS[0], None, accepts)])


def largest_stock_cutter(
    profile: Profile, under: float, accepts: Accepts, most_left: float = np.inf
) -> ToolPath | None:
    """Return the path of the largest stock cutter that fits, of those `under` a diameter."""
    sizes = [size for size in STOCK_CUTTERS if size < under]
    best = None
    while sizes:
        middle = len(sizes) // 2
        path = path_if_it_fits(profile, sizes[middle], accepts, most_left)
        best, sizes = (path, sizes[middle + 1 :]) if path else (best, sizes[:middle])
    return best


@lru_cache(maxsize=512)
def kerf_paths(outline: Chain, kerf: float) -> list[Chain]:
    """Return the paths of the cut's middle; none if it does not fit into a hole."""
    return offset(outline, kerf / 2)


def gouging(
    kind: str, name: str, paths: Sequence[DxfContour], exact: Sequence[Points], width: float
) -> Measurement:
    """Measure how deeply a round tool on the paths, as written, cuts into the exact outlines."""
    step = max(width / _PROBES_PER_WIDTH, _FINEST_PROBE_STEP)
    points = np.concatenate([spaced(line, step) for line in exact])
    chains = [path.as_written() for path in paths]
    room = gaps(chains, points, _QUICK_REACH * width) - width / 2
    if (far := room > _QUICK_ROOM * width).any():
        room[far] = gaps(chains, points[far], np.inf) - width / 2
    depth, left = -float(room.min()), float(room.max())
    message = f"A tool of {width:g} mm on the path of {name} "
    if depth < -TOLERANCE:
        message += "never touches the outline."
    else:
        message += f"gouges the exact outline by {abs(depth) * 1e3:.3f} um at most;"
        message += f" {TOLERANCE * 1e3:g} um is allowed."
        message += f" It leaves up to {left:.3f} mm where it cannot reach." * (left > 2 * TOLERANCE)
    passed = abs(depth) <= TOLERANCE
    return Measurement(f"{kind}_gouge", name, abs(depth), TOLERANCE, "mm", passed, message)


def path_if_it_fits(
    profile: Profile, diameter: float, accepts: Accepts, most_left: float = np.inf
) -> ToolPath | None:
    """Return the path of a cutter of this diameter, or None if it does not fit the profile.

    A cutter fits if it leaves material only in sharp inside corners, no patch of which reaches from
    one corner to the next or is thicker than `most_left` mm.
    """
    chain, radius = profile.chain, diameter / 2
    lines = [spaced(piece.points(TOLERANCE), radius)[:-1] for piece in chain]
    points = np.concatenate(lines)
    corners = np.zeros(len(points), int)
    corners[np.cumsum([0, *map(len, lines[:-1])])] = np.array(bends(chain)) < -SHARP
    # A cutter that is far too large makes a path that is slow to untangle, so try it first.
    if not _only_in_corners(_plainly_blocked(chain, lines, radius), corners):
        return None
    paths = offset(chain, radius)
    if len(paths) != 1:
        return None
    left = gaps(paths, points, radius + 2 * min(most_left, radius)) - radius
    if left.max() > most_left or not _only_in_corners(left > TOLERANCE, corners):
        return None
    path = ToolPath(profile, diameter, paths[0])
    return path if accepts(path) else None


def _plainly_blocked(chain: Chain, lines: Sequence[Points], radius: float) -> Mask:
    """Pick out the points at which a cutter that touched them would gouge deeply elsewhere."""
    from scipy.spatial import KDTree

    centres: list[Points] = []
    for piece, line in zip(chain, lines, strict=True):
        ahead = heading(piece, 0)
        if isinstance(piece, Arc):
            centres.append(
                line - 1j * radius * ahead * (line - piece.centre) / (piece.start - piece.centre)
            )
        else:
            centres.append(line - 1j * radius * ahead)
    within = radius - max(_DEEP_GOUGE_SHARE * radius, _DEEP_GOUGE)
    tree = KDTree(columns(np.concatenate(lines)))
    found = tree.query(columns(np.concatenate(centres)), distance_upper_bound=max(within, 0))[0]
    return np.asarray(np.isfinite(found))


def _only_in_corners(missed: Mask, corners: NDArray[np.int_]) -> bool:
    """Whether each stretch of missed points, round a closed outline, holds just one corner."""
    if missed.all():
        return False
    start = int(missed.argmin())
    missed, corners = np.roll(missed, -start), np.roll(corners, -start)
    stretch = np.cumsum(~missed)[missed]
    return bool((np.bincount(stretch, corners[missed])[np.unique(stretch)] == 1).all())


def _too_large(
    profile: Profile, diameter: float, best: ToolPath | None, accepts: Accepts
) -> Finding:
    """Return the error for too large a cutter. `best` is the path of a stock size that fits."""
    low, high = best.diameter if best else 0.0, diameter
    for _ in range(_LIMIT_STEPS if best else 0):
        middle = min((low + high) / 2, 2 * low)
        low, high = (middle, high) if path_if_it_fits(profile, middle, accepts) else (low, middle)
    message = (
        f"A cutter of {diameter:g} mm cannot follow the {profile.surface} of {profile.stem}"
        " without gouging or leaving some uncut."
    )
    fix = "Leave out the toolpath format, and cut this part by wire."
    if best:
        fix = f"Keep it under {below(low):g} mm; {best.diameter:g} mm is a stock size."
    return Finding(
        code="CUTTER_GOUGES",
        severity="error",
        field="cutter_diameter",
        value=diameter,
        limit=low or None,
        message=message,
        fix=fix,
        changes={"cutter_diameter": best.diameter} if best else {},
    )
