"""What each screw clamps: the piece under its head, and all that lie face to face from there on."""

from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from cadgears.core.claims import Joint
from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import Mask
from cadgears.verify import balls
from cadgears.verify.result import Measurement, tally
from cadgears.verify.retention import axial_gaps
from cadgears.verify.scene import Scene, alike, leaf_slabs
from cadgears.verify.sections import slabs

_SEATED = 0.02
"""mm; faces this close are drawn together by a screw."""
_LEDGE = 0.05
"""mm; the least width of a face on which a head bears."""


class _Layer(NamedTuple):
    """Material of a leaf round a screw, between two depths from the underside of its head."""

    start: float
    end: float
    leaf: Leaf


def clamped(start: Scene) -> dict[Leaf, list[Leaf]]:
    """Return the leaves that each screw clamps. The list is empty if its head bears on nothing."""
    mates = {j.first: j.second for j in start.mechanism.joints if j.kind == "thread"}
    result: dict[Leaf, list[Leaf]] = {}
    for screw, layers in _layers(start).items():
        chain = [layer for layer in layers if abs(layer.start) <= _SEATED]
        if chain:
            chain += [layer for layer in layers if layer.leaf is mates[screw]]
        result[screw] = _stack(chain, layers)
    return result


def measure_heads(clamps: dict[Leaf, list[Leaf]]) -> list[Measurement]:
    """Measure that the head of each screw lies on a face."""
    idle = dict.fromkeys(screw.part.name for screw, leaves in clamps.items() if not leaves)
    problems = [(name, f"The head of {name} bears on nothing.") for name in idle]
    return tally("screw heads", problems, "Each screw's head lies on a face.") if clamps else []


def measure_grips(start: Scene, clamps: dict[Leaf, list[Leaf]]) -> list[Measurement]:
    """Measure that each screw pulls the piece under its head tight against the threaded piece.

    The faces that meet may lie anywhere: a cover can bear on a bearing, and clear its housing.
    """
    joints = start.mechanism.joints
    layers = _layers(start)
    loose = {}
    mates = {j.first: j.second for j in joints if j.kind == "thread"}
    # An insert is too small to bear on: the piece that it is set in has to.
    hosts = {j.first: j.second for j in joints if _sets_insert(j, mates.values())}
    above: Mask | None = None
    for screw in (screw for screw, leaves in clamps.items() if leaves):
        around = [layer for layer in layers[screw] if layer.leaf not in hosts]
        under = _stack([layer for layer in around if abs(layer.start) <= _SEATED], around)
        holder = hosts.get(mates[screw], mates[screw])
        if not under or holder in under:
            continue
        # Follow the head's push from face to face. It must reach the threaded piece.
        above = _stops_above(start, {*mates, *hosts}) if above is None else above
        way = above if screw.place.flipped else above.T
        pushed = breadth_first_order(way, start.index[under[0]], return_predecessors=False)
        if start.index[holder] not in pushed:
            name = screw.part.name
            loose[name] = f"{name} leaves a gap between {under[0].name} and {holder.name}."
    text = "Each screw draws the pieces under its head tight."
    return tally("screw grips", list(loose.items()), text) if clamps else []


def _sets_insert(joint: Joint, threaded: Container[Leaf]) -> bool:
    """Whether a joint bonds a bought, threaded insert into a piece."""
    first, second = joint.first, joint.second
    bought = first.part.source == "buy" and first.member == second.member
    return joint.kind == "bond" and bought and first in threaded


def _stops_above(start: Scene, ignored: Container[Leaf]) -> Mask:
    """Return a matrix that is true at [a, b] if lifting leaf a lifts leaf b, without screws."""
    stops = np.zeros((len(start.index),) * 2, dtype=bool)
    for pairing in start.pairings(_SEATED):
        if pairing.firsts[0] in ignored or pairing.seconds[0] in ignored or balls.involved(pairing):
            continue
        up, down = axial_gaps(pairing, _SEATED)
        a, b = ([start.index[leaf] for leaf in at] for at in (pairing.firsts, pairing.seconds))
        stops[np.ix_(a, b)] |= up[0] <= _SEATED
        stops[np.ix_(b, a)] |= down[0].T <= _SEATED
    for joint in start.mechanism.joints:
        if joint.holds and joint.kind != "thread":
            ends = [start.index[joint.first], start.index[joint.second]]
            stops[ends, ends[::-1]] = True
    return stops


def _stack(first: list[_Layer], layers: list[_Layer]) -> list[Leaf]:
    """Return the leaves of the `first` layers, and of all that lie face to face from there on."""
    chain = list(first)
    for layer in chain:  # it grows on the way
        chain += [other for other in layers if _face_to_face(layer, other) and other not in chain]
    return list(dict.fromkeys(layer.leaf for layer in chain))


def _face_to_face(first: _Layer, second: _Layer) -> bool:
    return min(abs(first.end - second.start), abs(first.start - second.end)) <= _SEATED


@lru_cache(maxsize=1)
def _layers(start: Scene) -> dict[Leaf, list[_Layer]]:
    """Return what lies in line with each screw's head, from there to its tip."""
    all_screws = [joint.first for joint in start.mechanism.joints if joint.kind == "thread"]
    layers: dict[Leaf, list[_Layer]] = {screw: [] for screw in all_screws}
    groups = alike(leaf for leaf in start.mechanism.leaves if leaf not in layers)
    for screws in alike(all_screws):
        own = slabs(screws[0].part.shape)
        radius = max(slab.annulus.outer for slab in own) - _LEDGE
        length = -own[0].bottom
        down = 1 if screws[0].place.flipped else -1
        for others in (group for group in groups if start.near(screws, group, _SEATED)):
            pairing = start.pairing(screws, others)
            axes, rise = pairing.shift[0], pairing.rise[0]
            for slab in leaf_slabs(others[0]):
                first, last = np.sort([down * (slab.bottom - rise), down * (slab.top - rise)], 0)
                near = slab.annulus.comes_within(axes, radius)
                near &= (last > _SEATED) & (first < length)
                if not near.any():
                    continue
                near[near] = slab.nearest(axes[near])[0] < radius
                for a, b in zip(*np.nonzero(near), strict=True):
                    if others[b].member == screws[a].member:
                        layers[screws[a]].append(_Layer(first[a, b], last[a, b], others[b]))
    return layers
