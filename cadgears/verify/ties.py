"""What makes the pieces of one member turn together: fasteners, pins in their seats, and keys.

Belonging to the same member does not count as a tie. Fasteners and seated pins count as tight, and
a key has the play that is measured. A round fit on the member's axis passes no torque.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import cis
from cadgears.verify.fits import nuts_of
from cadgears.verify.gauges import fit_reach, is_round, stops
from cadgears.verify.keys import Stop, key_stops
from cadgears.verify.result import Measurement, tally
from cadgears.verify.scene import FLUSH, Scene, alike
from cadgears.verify.slab import TOUCH


@dataclass(frozen=True)
class Key:
    """A loose tie, such as a flat or key: `first` turns by its two `stops` against `second`."""

    first: Leaf
    second: Leaf
    stops: Sequence[Stop]


@dataclass(frozen=True)
class Ties:
    """All that ties one member together: `tight` sets of leaves, and the `keys` between them."""

    tight: DisjointSet
    keys: Sequence[Key]


def ties_of(start: Scene, clamps: Mapping[Leaf, Sequence[Leaf]]) -> Ties:
    """Find what ties the leaves of each member together.

    `start` holds the one angle 0, and `clamps` what each screw clamps.
    """
    mechanism = start.mechanism
    tight = DisjointSet(mechanism.leaves)
    reach = fit_reach(mechanism)
    for first, second in _fastened(start, clamps):
        if first.member == second.member:
            tight.merge(first, second)
    keys = []
    for leaves in _by_member(mechanism.leaves):
        _seat_pins(start, leaves, tight, reach)
        shaped = [leaf for leaf in leaves if not is_round(leaf.part.shape) and leaf not in clamps]
        for first, second in combinations(shaped, 2):
            if tight.connected(first, second) or not start.near([first], [second], -FLUSH):
                continue
            if found := key_stops(start, first, second, reach):
                keys.append(Key(first, second, found))
    return Ties(tight, keys)


def measure_ties(start: Scene, ties: Ties, working: Iterable[Leaf]) -> list[Measurement]:
    """Measure that the pieces of each member turn as one.

    Each piece that is not round must turn with its member, and so must all `working` ones.
    """
    mechanism = start.mechanism
    needed = dict.fromkeys(working)
    joined = DisjointSet(mechanism.leaves)
    for leaf in mechanism.leaves:
        joined.merge(leaf, ties.tight[leaf])
    for key in ties.keys:
        joined.merge(key.first, key.second)
    # Where nothing is claimed to be held, what stands still may be several separate things.
    ground = {m.name for m in mechanism.members if m.role == "ground" and not mechanism.retention}
    problems = []
    for leaves in _by_member(mechanism.leaves):
        driven = [leaf for leaf in needed if leaf in leaves]
        if leaves[0].member not in ground:
            driven += [leaf for leaf in leaves if not is_round(leaf.part.shape)]
        loose = {leaf.part: leaf for leaf in driven if not joined.connected(leaf, driven[0])}
        problems += [
            (leaf.name, f"Nothing makes {leaf.name} turn as one with {driven[0].name}.")
            for leaf in loose.values()
        ]
    text = "A fastener, a seated pin or a key ties each piece that must turn with another."
    return tally("ties", problems, text)


def _by_member(leaves: Iterable[Leaf]) -> Iterable[list[Leaf]]:
    members: dict[str, list[Leaf]] = {}
    for leaf in leaves:
        members.setdefault(leaf.member, []).append(leaf)
    return members.values()


def _is_pin(leaf: Leaf) -> bool:
    """Whether it is round and off its member's axis, as a dowel, a roller or a cam's bearing is."""
    return abs(leaf.place.centre) > TOUCH and is_round(leaf.part.shape)


def _fastened(start: Scene, clamps: Mapping[Leaf, Sequence[Leaf]]) -> Iterator[tuple[Leaf, Leaf]]:
    """Yield the pairs that a joint holds together. Other proofs show that each joint is sound."""
    for screw, leaves in clamps.items():
        yield from ((screw, leaf) for leaf in leaves)
    for joint in start.mechanism.joints:
        if joint.holds or (joint.kind == "press" and _is_pin(joint.first)):
            yield joint.first, joint.second
        if joint.screw:
            yield from ((leaf, joint.second) for leaf in (joint.screw, *nuts_of(start, joint)))


def _seat_pins(start: Scene, leaves: Sequence[Leaf], tight: DisjointSet, reach: float) -> None:
    """Tie each pin to whatever stops it, both ways round the member's axis, within `reach`."""
    for pins, hosts in product(alike(filter(_is_pin, leaves)), alike(leaves)):
        if pins[0].part is hosts[0].part:
            continue
        if not (start.near(pins, hosts, -FLUSH) and start.in_line(pins, hosts, reach)):
            continue
        own, other = (np.array([id(tight[leaf]) for leaf in group]) for group in (pins, hosts))
        untied = own[None, :, None] != other
        if not untied.any():
            continue
        outward = np.array([np.angle(pin.place.centre) - pin.place.angle for pin in pins])
        pushes = reach * np.array([[1j], [-1j]]) * cis(outward)
        met = stops(replace(start.pairing(pins, hosts), distinct=untied), pushes).all(axis=0)
        for a, b in zip(*np.nonzero(met), strict=True):
            tight.merge(pins[a], hosts[b])
