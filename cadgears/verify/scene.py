"""Where every leaf of a mechanism is at many input angles, as arrays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations_with_replacement
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Pose
from cadgears.geometry.numeric import Floats, Mask, Points, cis
from cadgears.verify.overlap import never_meet, overlap
from cadgears.verify.sections import slabs
from cadgears.verify.slab import Slab

FLUSH = 1e-6
"""mm; heights closer than this are the same."""


def leaf_slabs(leaf: Leaf) -> tuple[Slab, ...]:
    """Return the slabs of a leaf's part, turned over if the leaf is."""
    return slabs(leaf.part.shape, leaf.place.flipped)


@dataclass(frozen=True)
class Pairing:
    """Copies of one part, seen from copies of another. Arrays are (angles, firsts, seconds)."""

    firsts: Sequence[Leaf]
    seconds: Sequence[Leaf]
    shift: Points
    """Where each first's origin lies in each second's frame, in plan view."""
    turn: Points
    """How each first is turned in each second's frame, as a unit vector."""
    rise: Floats
    """How far each first's origin lies above each second's, in mm."""
    distinct: Mask
    """Which pairs are to be tested. A leaf is never tested against itself."""
    interference: Floats = field(default_factory=lambda: np.zeros((1, 1)))
    """The overlap in mm that the declared press fits allow, as (firsts, seconds)."""

    @cached_property
    def _apart(self) -> tuple[float, float]:
        """The least and the most distance between the axes of a first and a second."""
        apart = np.abs(self.shift)
        if not self.distinct.all():
            apart = apart[np.broadcast_to(self.distinct, apart.shape)]
        return float(apart.min(initial=np.inf)), float(apart.max(initial=0.0))

    def may_meet(self, first: Slab, second: Slab) -> bool:
        """Whether two slabs can overlap in plan view at any of the places; a quick look."""
        return not never_meet(first, second, *self._apart)

    def depths(self, first: Slab, second: Slab, where: Mask, measure_depth: bool = True) -> Floats:
        """Return the overlap of two slabs in plan view, at the places picked by `where`.

        With `measure_depth`, only what goes beyond a press fit's interference counts.
        """
        depth = np.zeros(self.shift.shape)
        where = where & self.distinct
        pressed = measure_depth and self.interference.any()
        for allowed in np.unique(self.interference) if pressed else [0]:
            at = where & (self.interference == allowed) if pressed else where
            if at.any():
                host = second.shrunk(float(allowed)) if allowed else second
                if not host.is_empty:
                    depth[at] = overlap(first, host, self.shift[at], self.turn[at], measure_depth)
        return depth

    def clashes(
        self, firsts: Iterable[Slab] | None = None, sweep: int = 0, measure_depth: bool = True
    ) -> Floats:
        """Return the depth of overlap in mm, of the firsts' own slabs or of those given.

        With a `sweep`, the slabs reach without end up (+1) or down (-1) the axis.
        Without `measure_depth`, it stops at one overlap for each of the firsts.
        """
        depth = np.zeros(self.shift.shape)
        low, high = float(self.rise.min()), float(self.rise.max())
        for first in leaf_slabs(self.firsts[0]) if firsts is None else firsts:
            bottom = -np.inf if sweep < 0 else first.bottom + FLUSH
            top = np.inf if sweep > 0 else first.top - FLUSH
            for second in leaf_slabs(self.seconds[0]):
                beside = bottom + low < second.top and top + high > second.bottom
                if beside and self.may_meet(first, second):
                    level = (bottom + self.rise < second.top) & (top + self.rise > second.bottom)
                    asked = level if measure_depth else level & ~depth.any(axis=2, keepdims=True)
                    depth = np.maximum(depth, self.depths(first, second, asked, measure_depth))
        return depth

    def pushed(self, pushes: Points) -> Pairing:
        """Return the pairing with the firsts pushed aside. Each push repeats all the angles.

        `pushes` are (pushes, firsts or 1), in mm in the firsts' own frames.
        """
        repeats = (len(pushes), 1, 1)
        return replace(
            self,
            shift=np.concatenate([self.shift + push[:, None] * self.turn for push in pushes]),
            turn=np.tile(self.turn, repeats),
            rise=np.tile(self.rise, repeats),
        )

    def centres(self) -> Floats:
        """Return the firsts' origins in the seconds' own frames, with x, y, z on a last axis."""
        side = -1 if self.seconds[0].place.flipped else 1
        return np.stack([self.shift.real, side * self.shift.imag, side * self.rise], axis=-1)


class _Envelope(NamedTuple):
    """A tube about the mechanism's axis that contains a group of leaves at every angle."""

    bottom: float
    top: float
    inner: float
    outer: float


class Scene:
    """A mechanism at many input angles. Arrays of poses are (angles, leaves)."""

    def __init__(self, mechanism: Mechanism, angles: Sequence[float]) -> None:
        self.mechanism = mechanism
        self.angles = list(angles)
        moved = [mechanism.motion(angle) for angle in angles]
        members = {name: k for k, name in enumerate(moved[0])}
        member_of_leaf = [members[leaf.member] for leaf in mechanism.leaves]
        centre, turn, z = _arrays([[poses[name] for name in members] for poses in moved])
        own_centre, own_turn, own_z = _arrays([[leaf.place for leaf in mechanism.leaves]])
        self.centre = centre[:, member_of_leaf] + turn[:, member_of_leaf] * own_centre
        self.turn, self.z = turn[:, member_of_leaf] * own_turn, z[:, member_of_leaf] + own_z
        self.index = {leaf: k for k, leaf in enumerate(mechanism.leaves)}
        self._interference = np.zeros((len(self.index),) * 2)
        for joint in mechanism.joints:
            ends = [self.index[joint.first], self.index[joint.second]]
            self._interference[ends, ends[::-1]] = joint.interference
        self._envelopes: dict[tuple[Leaf, ...], _Envelope] = {}

    def pairing(self, firsts: Sequence[Leaf], seconds: Sequence[Leaf]) -> Pairing:
        """Return the `firsts` as seen from the `seconds`.

        Leaves that all belong to one member are paired at the first angle alone.
        """
        rigid = len({leaf.member for leaf in (*firsts, *seconds)}) == 1
        rows = 1 if rigid else len(self.angles)
        centre, turn, z = self.centre[:rows], self.turn[:rows], self.z[:rows]
        a = np.array([self.index[leaf] for leaf in firsts])[:, None]
        b = np.array([self.index[leaf] for leaf in seconds])[None, :]
        back = turn.take(b, axis=1).conj()
        return Pairing(
            firsts,
            seconds,
            shift=(centre.take(a, axis=1) - centre.take(b, axis=1)) * back,
            turn=turn.take(a, axis=1) * back,
            rise=z.take(a, axis=1) - z.take(b, axis=1),
            distinct=(a != b)[None],
            interference=self._interference[a, b],
        )

    def pairings(self, reach: float = 0.0) -> Iterator[Pairing]:
        """Pair every leaf with every other that it could meet by moving `reach` along the axis."""
        for firsts, seconds in combinations_with_replacement(alike(self.mechanism.leaves), 2):
            several = firsts is not seconds or len(firsts) > 1
            if several and self.near(firsts, seconds, reach) and self.in_line(firsts, seconds):
                yield self.pairing(firsts, seconds)

    def near(self, firsts: Sequence[Leaf], seconds: Sequence[Leaf], reach: float) -> bool:
        """Whether the heights of two groups of `alike` leaves come within `reach`."""
        first, second = self._envelope(firsts), self._envelope(seconds)
        return first.bottom < second.top + reach and second.bottom < first.top + reach

    def in_line(self, firsts: Sequence[Leaf], seconds: Sequence[Leaf], reach: float = 0.0) -> bool:
        """Whether the radii at which two groups of `alike` leaves run come within `reach`."""
        first, second = self._envelope(firsts), self._envelope(seconds)
        return first.inner < second.outer + reach and second.inner < first.outer + reach

    def _envelope(self, leaves: Sequence[Leaf]) -> _Envelope:
        if (key := tuple(leaves)) not in self._envelopes:
            columns = [self.index[leaf] for leaf in leaves]
            z, apart = self.z[:, columns], np.abs(self.centre[:, columns])
            least, most = float(apart.min()), float(apart.max())
            slabs = leaf_slabs(leaves[0])
            rings = [slab.annulus for slab in slabs]
            reach = max(abs(ring.centre) + ring.outer for ring in rings)
            bore = min(ring.inner - abs(ring.centre) for ring in rings)
            self._envelopes[key] = _Envelope(
                bottom=float(z.min()) + slabs[0].bottom,
                top=float(z.max()) + slabs[-1].top,
                inner=max(least - reach, bore - most),
                outer=most + reach,
            )
        return self._envelopes[key]


def _arrays(poses: Sequence[Sequence[Pose]]) -> tuple[Points, Points, Floats]:
    """Return the centres, the turns and the heights of a table of poses."""
    centre, angle, z = (
        np.array([list(map(attrgetter(name), row)) for row in poses])
        for name in ("centre", "angle", "z")
    )
    return centre.astype(complex), cis(angle), z.astype(float)


def alike(leaves: Iterable[Leaf]) -> list[list[Leaf]]:
    """Group the leaves that are copies of one part and lie the same way up."""
    groups: dict[object, list[Leaf]] = {}
    for leaf in leaves:
        groups.setdefault((leaf.part, leaf.place.flipped), []).append(leaf)
    return list(groups.values())
