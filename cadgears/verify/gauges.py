"""Simple gauges that several proofs share: a push aside, a test of roundness, and a distance."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from cadgears.cad.meshes import mesh
from cadgears.core.claims import Frame
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Pose
from cadgears.geometry.numeric import Mask, Points, cis, plane
from cadgears.geometry.shapes import Shape
from cadgears.verify.scene import Pairing, Scene
from cadgears.verify.sections import slabs
from cadgears.verify.slab import TOUCH

MESH_TOLERANCE = 0.01
"""mm; how far the meshes that are gauged may lie from their parts."""
ALL_ROUND = cis(np.arange(8) * np.pi / 4)[:, None]
"""Eight evenly spaced unit vectors, as a column."""
GAUGE_STEP = 0.03
"""mm; a wall must lie within this of its place, between a go and a no-go gauge."""
_PUSH_OVER_PLAY = 0.7
"""A test push as a share of a fit's play on the diameter.

Half would close a round fit, but a flat or an open socket meets a push at a slant.
"""
_LEAST_PUSH = 0.01
"""mm; added to each push, so that a fit with no play is pressed well past `TOUCH`."""


def reach_of(play: float) -> float:
    """Return the push in mm that surely closes a fit with this much play on its diameter."""
    return _PUSH_OVER_PLAY * play + _LEAST_PUSH


def fit_reach(mechanism: Mechanism) -> float:
    """Return the push that closes any fit of the mechanism."""
    return reach_of(mechanism.loosest_fit)


def stops(pairing: Pairing, pushes: Points) -> Mask:
    """Return whether each first meets each second, as (pushes, firsts, seconds).

    The pairing is at one angle. `pushes` are (pushes, firsts or 1), in the firsts' own frames.
    """
    pushed = pairing.pushed(pushes)
    if len(pairing.seconds) == 1:
        return pushed.clashes(measure_depth=False) > 0
    # The quick search ends at the first thing that a leaf meets, so it is asked again without that.
    met = np.zeros(pushed.shift.shape, dtype=bool)
    while (
        more := replace(pushed, distinct=pushed.distinct & ~met).clashes(measure_depth=False) > 0
    ).any():
        met |= more
    return met


def surrounds(start: Scene, leaves: Sequence[Leaf], host: Leaf, reach: float) -> Mask:
    """Return, for each of some alike leaves, whether `host` stops it within `reach` all round."""
    return np.asarray(stops(start.pairing(leaves, [host]), reach * ALL_ROUND).all(axis=(0, 2)))


@lru_cache(maxsize=512)
def is_round(shape: Shape) -> bool:
    """Whether every section of the shape is made of circles about its own axis."""
    for slab in slabs(shape):
        if any(2 * abs(circle.centre) > TOUCH for circle in slab.circles):
            return False
        for ring in shapely.get_rings(shapely.get_parts(slab.outline.area)) if slab.outline else ():
            corners = plane(shapely.get_coordinates(ring))
            if np.ptp(np.abs(np.r_[corners, (corners[1:] + corners[:-1]) / 2])) > TOUCH:
                return False
    return True


def body_of(start: Scene, leaf: Leaf) -> Any:
    """Return the leaf as a `Manifold`, where it stands at the scene's first angle."""
    at = 0, start.index[leaf]
    centre, turn = start.centre[at], float(np.degrees(np.angle(start.turn[at])))
    body = mesh(leaf.part.shape, MESH_TOLERANCE).rotate((180 * leaf.place.flipped, 0, turn))
    return body.translate((centre.real, centre.imag, start.z[at]))


def come_within(start: Scene, first: Leaf, second: Leaf, gap: float) -> bool:
    """Whether two leaves of any shape come within `gap` of each other."""
    limit = gap + 2 * MESH_TOLERANCE
    return bool(body_of(start, first).min_gap(body_of(start, second), 2 * limit) <= limit)


def frame_pose(mechanism: Mechanism, frame: Frame) -> Pose:
    """Return where a mounting face lies with the input at angle 0."""
    return mechanism.motion(0.0)[frame.member].carrying(frame.place)
