"""The proof that no press fit, spigot, bond or clamp has more play than is declared for it."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import shapely

from cadgears.core.claims import Joint
from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import Floats, Mask, bisect
from cadgears.verify.gauges import ALL_ROUND, come_within, reach_of, stops, surrounds
from cadgears.verify.result import Measurement, tally
from cadgears.verify.scene import FLUSH, Scene, leaf_slabs
from cadgears.verify.slab import moved

TIP_GAP = 0.05
"""mm; a screw this near to a part bears on it."""
_WIDEST = 5.0
"""mm; a gap is not measured beyond this."""
_HALVINGS = 12
"""The bisection steps in the search for a gap; they find it to about 0.001 mm."""
_NO_HOLD = 0.99 * _WIDEST
"""mm; a search that ends beyond this has found no wall at all."""
_SHORTEST_PEG = 0.5
"""mm; a shorter stretch may be a chamfer or a lead-in."""
_NOUNS = {"press": "press fit", "slide": "fit", "clamp": "clamp", "set screw": "hub"}


def measure_fits(start: Scene) -> list[Measurement]:
    """Measure that each joint fits. `start` is the scene at angle 0."""
    groups: dict[object, list[Joint]] = {}
    for joint in start.mechanism.joints:
        if joint.kind != "thread":
            key = joint.kind, joint.first.part, joint.first.place.flipped, joint.second, joint.play
            groups.setdefault(key, []).append(joint)
    problems = [problem for joints in groups.values() for problem in _too_loose(start, joints)]
    for joint in start.mechanism.joints:
        problems += _screw_faults(start, joint)
        if joint.kind in ("press", "bond") and joint.first.part.source == "make":
            problems += _loose_pegs(start, joint.first, joint.second, _play(start, joint))
            problems += _loose_pegs(start, joint.second, joint.first, _play(start, joint))
    count = sum(map(len, groups.values()))
    text = f"None of the {count} pressed, sliding, bonded or clamped fits has more than its play."
    return tally("fit", problems, text) if count else []


def _play(start: Scene, joint: Joint) -> float:
    """Return the play in mm that a joint may have on its diameter."""
    return start.mechanism.loosest_fit if joint.play is None else joint.play


def _too_loose(start: Scene, joints: Sequence[Joint]) -> Iterator[tuple[str, str]]:
    """Yield a (name, message) if one of these joints is too loose.

    The joints must differ only in which copy of a part is their `first`.
    """
    kind, host = joints[0].kind, joints[0].second
    leaves = [joint.first for joint in joints]
    play = _play(start, joints[0])
    holds = _meets if kind == "bond" else surrounds
    loose = np.flatnonzero(~holds(start, leaves, host, reach_of(play)))
    if not len(loose):
        return
    leaf = leaves[loose[0]]
    if kind == "bond":
        yield leaf.name, f"{leaf.name} is too far from {host.name} to be bonded to it."
        return

    def is_loose(push: Floats) -> bool:
        return not surrounds(start, [leaf], host, float(push))[0]

    gap = bisect(is_loose, 0.0, _WIDEST, _HALVINGS)
    found = f"{2 * gap:.2f} mm of play" if gap < _NO_HOLD else "no hold"
    names = f"{leaf.name} and {host.name}"
    yield names, f"The {_NOUNS[kind]} of {names} has {found}; {play:.2f} mm is allowed."


def _loose_pegs(start: Scene, leaf: Leaf, host: Leaf, play: float) -> Iterator[tuple[str, str]]:
    """Yield a (name, message) if one of a leaf's several pegs is loose in a hole of its own.

    A push does not show this, since any one peg that fits stops it.
    """
    pairing = start.pairing([leaf], [host])
    shift, turn, rise = (at[0, 0, 0] for at in (pairing.shift, pairing.turn, pairing.rise))
    for own, other in product(leaf_slabs(leaf), leaf_slabs(host)):
        shared = min(own.top + rise, other.top) - max(own.bottom + rise, other.bottom)
        if shared < _SHORTEST_PEG or shapely.get_num_geometries(own.area) < 2:
            continue
        area = moved(own.area, turn, shift)
        pegs = shapely.get_parts(area)
        for ring in (ring for piece in shapely.get_parts(other.area) for ring in piece.interiors):
            inside = pegs[shapely.within(pegs, shapely.Polygon(ring))]
            if len(inside) == 1 and ring.distance(inside[0]) > reach_of(play):
                yield leaf.name, f"A peg of {leaf.name} is loose in its hole in {host.name}."
                return


def _meets(start: Scene, leaves: Sequence[Leaf], host: Leaf, reach: float) -> Mask:
    """Whether each leaf is within `reach` of the host: sideways if they share a height."""
    pairing = start.pairing(leaves, [host])
    if start.near(leaves, [host], -FLUSH):
        return np.asarray(stops(pairing, reach * ALL_ROUND).any(axis=(0, 2)))
    longer = [s.between(s.bottom - reach, s.top + reach) for s in leaf_slabs(leaves[0])]
    return np.asarray(pairing.clashes(longer, measure_depth=False).any(axis=(0, 2)))


def nuts_of(start: Scene, joint: Joint) -> list[Leaf]:
    """Return the bought pieces on the screw of a clamp or a set screw, such as its nut."""
    screw = joint.screw
    assert screw
    return [
        leaf
        for leaf in start.mechanism.leaves
        if leaf.member == screw.member
        and leaf.part.source == "buy"
        and leaf not in (screw, joint.first, joint.second)
        and start.near([leaf], [screw], TIP_GAP)
        and come_within(start, leaf, screw, TIP_GAP)
    ]


def _screw_faults(start: Scene, joint: Joint) -> Iterator[tuple[str, str]]:
    """Yield what is wrong with the screw of a clamp or a set screw.

    It must have a hold in the hub, and a set screw's tip must be on the shaft.
    """
    if joint.kind not in ("clamp", "set screw"):
        return
    screw, shaft, hub = joint.screw, joint.first, joint.second
    if screw is None:
        yield hub.name, f"No screw holds {hub.name} on {shaft.name}."
        return
    if joint.kind == "set screw" and not come_within(start, screw, shaft, TIP_GAP):
        yield screw.name, f"The tip of {screw.name} does not reach {shaft.name}."
    reach = reach_of(start.mechanism.loosest_fit)
    in_nut = (come_within(start, nut, hub, reach) for nut in nuts_of(start, joint))
    if not come_within(start, screw, hub, TIP_GAP) and not any(in_nut):
        yield screw.name, f"{screw.name} has no hold in {hub.name}."
