"""Ways to feel for a gap: a small push, a look at a part's roundness, a distance between meshes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from cadgears.cad.meshes import mesh
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import Mask, Points, cis, plane
from cadgears.geometry.shapes import Shape
from cadgears.verify.scene import Pairing, Scene
from cadgears.verify.sections import slabs
from cadgears.verify.slab import TOUCH

MESH = 0.01
"""mm; how far the meshes that are gauged may lie from their parts."""
ALL_ROUND = cis(np.arange(8) * np.pi / 4)[:, None]
"""Eight directions, as a column of pushes of 1 mm."""


def reach_of(play: float) -> float:
    """Return the push that surely closes a fit with this much play on its diameter.

    Half the play would do in a round hole. A flat or an open socket meets the push at a slant.
    """
    return 0.7 * play + 0.01


def fit_reach(mechanism: Mechanism) -> float:
    """Return the push that closes any fit of the mechanism."""
    return reach_of(mechanism.loosest_fit)


def stops(pairing: Pairing, pushes: Points) -> Mask:
    """Return whether each first meets each second, as (pushes, firsts, seconds).

    The pairing is at one angle. `pushes` are (pushes, firsts or 1), in the firsts' own frames.
    """
    repeats = (len(pushes), 1, 1)
    pushed = replace(
        pairing,
        shift=pairing.shift + pushes[..., None] * pairing.turn,
        turn=np.tile(pairing.turn, repeats),
        rise=np.tile(pairing.rise, repeats),
    )
    if len(pairing.seconds) == 1:
        return pushed.clashes(gauge=False) > 0
    # The quick search ends at the first thing that a leaf meets, so it is asked again without that.
    met = np.zeros(pushed.shift.shape, dtype=bool)
    while (more := replace(pushed, distinct=pushed.distinct & ~met).clashes(gauge=False) > 0).any():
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
    body = mesh(leaf.part.shape, MESH).rotate((180 * leaf.place.flipped, 0, turn))
    return body.translate((centre.real, centre.imag, start.z[at]))


def within(start: Scene, first: Leaf, second: Leaf, gap: float) -> bool:
    """Whether two leaves of any shape come within `gap` of each other."""
    limit = gap + 2 * MESH
    return bool(body_of(start, first).min_gap(body_of(start, second), 2 * limit) <= limit)
