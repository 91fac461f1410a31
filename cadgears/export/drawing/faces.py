"""The flat faces that a part's section shows, and what lies against them in the mechanism."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Part, Pose
from cadgears.core.poses import into_frame, out_of_frame
from cadgears.export.drawing.views import View
from cadgears.export.drawing.walls import SAME_ON_MESH, walls
from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.geometry.plan import plan_of

_NARROWEST = 0.11
"""mm; a narrower face is only a trace of a chamfer, or the side of a relief."""
_PROBE = 0.02
"""mm; how far beyond a face another part is looked for."""
_PROBES_ACROSS = 5
"""The number of radii, on each stretch of a face, at which another part is looked for."""
_PROBE_DIRECTIONS = cis(np.arange(7) + 0.1)
"""The directions of those probes: one radian apart, so that they do not all land in holes."""
_CORNER = 0.5
"""mm; a chamfer or a relief may keep a shoulder this far from its wall."""
_HOLE_SLACK = 0.01
"""mm; how far the floor of a hole may seem to reach past its wall, on a mesh."""


@dataclass(frozen=True)
class Face:
    """A level face that looks up or down. `spans` are where the section cuts it, along its X."""

    z: float
    up: bool
    spans: tuple[tuple[float, float], ...]

    @property
    def radius(self) -> float:
        return float(np.abs(self.spans).max())

    def spot(self, side: int) -> complex:
        """Return a point for a leader: the middle of the face's longest stretch on one side.

        `side` is +1 for right of the axis and -1 for left. If the face has no stretch there, the
        point is toward that end of another.
        """
        own = [span for span in self.spans if side * sum(span) > 0]
        low, high = max(own or self.spans, key=lambda span: round(span[1] - span[0], 3))
        return complex((low + high) / 2 + side * (high - low) / 3 * (not own), self.z)

    def meets(self, radius: float, z: float) -> bool:
        """Whether it is the shoulder of a wall of this radius that ends at `z`."""
        nearest = float(np.abs(np.abs(self.spans) - radius).min())
        return abs(self.z - z) < SAME_ON_MESH and nearest < _CORNER


def faces(section: View, part: Part) -> list[Face]:
    """Return the level faces in a section, from the lowest up.

    The floors of holes and the sides of reliefs are left out.
    """
    spans: dict[tuple[float, bool], list[tuple[float, float]]] = {}
    for ring in section.cuts[0]:
        corners = ring[:-1][np.abs(np.diff(ring)) > 1e-9]
        level = np.abs(np.roll(corners, -1).imag - corners.imag) < 1e-6
        # The mesh's triangles cut a level edge into many, so keep only where a run starts or ends.
        kept = ~(level & np.roll(level, 1))
        corners, level = corners[kept], level[kept]
        for start, end in zip(corners[level], np.roll(corners, -1)[level], strict=True):
            if abs(end - start) > _NARROWEST and not _is_floor(part, start, end):
                low, high = sorted((float(start.real), float(end.real)))
                key = round(float(start.imag), 4), bool(end.real < start.real)
                spans.setdefault(key, []).append((low, high))
    return [Face(z, up, tuple(found)) for (z, up), found in sorted(spans.items())]


def _is_floor(part: Part, start: complex, end: complex) -> bool:
    """Whether a level edge of the section lies in a hole beside the axis, at one of its ends."""
    return any(
        wall.internal
        and not wall.axial
        and min(abs(start.imag - wall.bottom), abs(start.imag - wall.top)) < SAME_ON_MESH
        and all(
            abs(abs(at.real) - abs(wall.centre)) < wall.diameter / 2 + _HOLE_SLACK
            for at in (start, end)
        )
        for wall in walls(part)
    )


def leaves_against(
    mechanism: Mechanism, leaf: Leaf, face: Face, others: Iterable[Leaf]
) -> list[Leaf]:
    """Return those of the `others` that lie flush on a face of the leaf."""
    radii = np.abs([np.linspace(*span, _PROBES_ACROSS + 2)[1:-1] for span in face.spans]).ravel()
    points = (np.unique(radii.round(1))[:, None] * _PROBE_DIRECTIONS).ravel()
    beyond = face.z + (_PROBE if face.up else -_PROBE)
    return leaves_at(mechanism, leaf, points, (beyond, beyond), others)


def leaves_at(
    mechanism: Mechanism,
    leaf: Leaf,
    points: Points,
    span: tuple[float, float],
    others: Iterable[Leaf],
) -> list[Leaf]:
    """Return the `others` with material at any of the points, within a `span` of heights.

    The points and the heights are in the frame of `leaf`.
    """
    members = mechanism.motion(0.0)
    own = members[leaf.member].carrying(leaf.place)
    there = out_of_frame(own, points)
    heights = own.z + np.array(span) * (-1 if own.flipped else 1)
    return [
        other
        for other in others
        if other is not leaf
        and _fills(other, members[other.member].carrying(other.place), there, heights)
    ]


def _fills(leaf: Leaf, pose: Pose, points: Points, heights: Floats) -> bool:
    plan, z = plan_of(leaf.part.shape), (heights - pose.z) * (-1 if pose.flipped else 1)
    layers = [
        k for k, layer in enumerate(plan.layers) if layer.bottom < z.max() and z.min() < layer.top
    ]
    return bool(layers) and bool(plan.filled(into_frame(pose, points))[layers].any())
