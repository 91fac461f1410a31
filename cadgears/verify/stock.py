"""What a round tool leaves uncut, and whether the parts that run there would meet it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Part
from cadgears.geometry.arcs import Chain, heading
from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.geometry.offset import bends
from cadgears.verify.scene import Scene, leaf_slabs
from cadgears.verify.slab import TOUCH, Slab

_PHASES = 48
"""The positions of a mate that are tested, within a tooth's pitch or a cycle."""
_LEAST_LIMIT = 2 * TOUCH
"""mm; this much stock is allowed even without clearance, since less cannot be measured."""
_CORNER_STEPS = 16
"""The steps into which the tool's edge in a corner is divided."""


@dataclass(frozen=True)
class Stock:
    """Material that a round tool leaves uncut, where a mating part has to pass.

    It reaches `depth` mm into the space that `mate` needs, and `limit` is the depth allowed. That
    space is all that the mate sweeps, plus its play toward the part.
    """

    depth: float = 0.0
    limit: float = _LEAST_LIMIT
    mate: str = ""

    @property
    def share(self) -> float:
        return self.depth / self.limit

    @property
    def is_harmless(self) -> bool:
        return self.depth <= self.limit


@dataclass(frozen=True)
class _Meeting:
    """A `leaf`, and the `mates` that run against it at these input `angles`."""

    leaf: Leaf
    mates: tuple[Leaf, ...]
    angles: tuple[float, ...]
    clearance: float
    play: float


def stock_left(
    mechanism: Mechanism,
    part: Part,
    points: Points,
    thickness: Floats,
    heights: tuple[float, float],
) -> Stock:
    """Return the worst intrusion of uncut stock into the space that any mating part needs.

    The uncut `points` lie `thickness` off the part, between two of its `heights`. They may take
    half of a contact's clearance.
    """
    found = []
    thick = thickness > TOUCH
    for meeting in _meetings(mechanism, part):
        depths = _intrusion(_scene(mechanism, meeting.angles), meeting, points[thick], heights)
        depth = float(np.minimum(depths, thickness[thick]).max(initial=0))
        limit = max(meeting.clearance / 2, _LEAST_LIMIT)
        found.append(Stock(depth, limit, meeting.mates[0].part.name))
    return max(found, key=lambda stock: stock.share, default=Stock())


def left_in_corners(paths: Sequence[Chain], radius: float) -> Points:
    """Return points of the stock that a round tool leaves in inside corners.

    Where a path turns sharply away from the work, the tool's own round edge is what remains.
    """
    across = np.linspace(0, 1, _CORNER_STEPS + 1)[1:-1]
    edges = [
        piece.start + 1j * radius * heading(piece, 0) * cis(-bend * across)
        for path in paths
        for piece, bend in zip(path, bends(path), strict=True)
        if -bend * radius > TOUCH
    ]
    return np.ravel(edges).astype(complex)


def _meetings(mechanism: Mechanism, part: Part) -> Iterator[_Meeting]:
    """Yield each leaf of the part with the mates that run against it.

    Every tooth gets the same stock, so the phases of one tooth do for a pair of gears.
    """
    for meeting in _claimed_meetings(mechanism):
        if meeting.leaf.part is part:
            yield meeting
        elif mate := next((mate for mate in meeting.mates if mate.part is part), None):
            yield replace(meeting, leaf=mate, mates=(meeting.leaf,))


def _claimed_meetings(mechanism: Mechanism) -> Iterator[_Meeting]:
    for mesh in mechanism.meshes:
        angles = tuple((mesh.period * np.arange(_PHASES) / _PHASES).tolist())
        yield _Meeting(mesh.held, mesh.turning, angles, clearance=mesh.clearance, play=mesh.gap)
    for contact in mechanism.contacts:
        angles = tuple(mechanism.angles(_PHASES))
        gap = contact.clearance
        yield _Meeting(contact.track, contact.followers, angles, clearance=gap, play=gap)


@lru_cache(maxsize=8)
def _scene(mechanism: Mechanism, angles: tuple[float, ...]) -> Scene:
    return Scene(mechanism, angles)


def _intrusion(
    scene: Scene, meeting: _Meeting, points: Points, heights: tuple[float, float]
) -> Floats:
    """Return how deep each point, in the part's frame, lies in any mate grown by its play."""
    depths = np.zeros(len(points))
    bottom, top = heights
    if meeting.leaf.place.flipped:
        points, bottom, top = points.conj(), -top, -bottom
    for mate in meeting.mates if len(points) else ():
        seen = scene.pairing([meeting.leaf], [mate])
        moved = points * seen.turn[:, 0] + seen.shift[:, 0]
        rise = seen.rise[:, 0]
        for slab in leaf_slabs(mate):
            level = (bottom + rise < slab.top - TOUCH) & (top + rise > slab.bottom + TOUCH)
            if level.any():
                reach = _reach_into(slab, moved[level[:, 0]], meeting.play)
                depths = np.maximum(depths, reach.max(axis=0))
    return depths


def _reach_into(slab: Slab, points: Points, play: float) -> Floats:
    """Return how far each point lies inside the slab, once that is grown by `play` mm."""
    reach = np.zeros(points.shape)
    near = slab.annulus.comes_within(points, play)
    near[near] = slab.reaches(points[near], play)
    if near.any():
        reach[near] = play - slab.nearest(points[near])[0]
    return reach
