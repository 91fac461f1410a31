"""What holds an outrunner's stator: a base with posts round the rotor, and a plate on their ends.

The windows between the posts let the wires out, and air and a key in.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadgears.catalog.fasteners import ScrewSize
from cadgears.core.intent import Group
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import Arc, Loop, circle, pattern
from cadgears.geometry.pockets import scalloped
from cadgears.hardware.flange import BoltPattern
from cadgears.hardware.rounding import up_to_half_mm
from cadgears.hardware.screws import Thread

POSTS = 4
"""The number of posts. They leave as many windows, for the wires and for a hex key."""
ROTOR_CLEAR = 1.5
"""mm; between a motor's rotor and whatever stands still. A judgement."""
_HEAD_CLEAR = 0.4
"""mm; between a post and a screw's head. A judgement."""
_POST_MARGIN = 0.3
"""mm; added to half a post's width, beyond what its thread or its screw's head needs. A
judgement."""
_PRINTED_SPAN = 0.3
"""The share of their circle that printed posts take up, less their round ends. A judgement."""
_METAL_SPAN = 0.1
"""The share of their circle that machined posts take up, less their round ends. A judgement."""
PLATE_MARGIN = 0.5
"""mm; how far the base and the stator's plate reach beyond a post or a screw's head. A
judgement."""
_BOLT_TIP = 1
"""mm; how far a ring's bolt is taken to stand out of its nut."""
_BOLT_GAP = 0.5
"""mm; between the cage and the ring's turning bolts. A judgement."""
_TURN_STEP = 2.5
"""Degrees between the angles at which the posts are tried."""
_RADIUS_STEP = 0.5
"""mm; by which the posts move outward, until they fit."""


@dataclass(frozen=True)
class Footing:
    """The threads in a drive's rear face, at the height `face`, that the cage is screwed to."""

    thread: Thread
    holes: tuple[complex, ...]
    face: float
    group: Group = "housing"
    """The group of the part with the threads. The cage is made of the same material."""
    passing: tuple[complex, ...] = ()
    """The centres of the user's own bolts, where those come through the face."""
    passing_screw: str = "m3"
    standoff: float = 0.0
    """mm; the space between the face and the cage, which clears a turning ring and its bolts."""
    blind: bool = False
    """Whether the threads end inside their part, so that they may lie under the ring pins."""


def carrier_footing(bolts: BoltPattern, face: float, ring_bolt: ScrewSize) -> Footing:
    """Return the footing on a fixed carrier's rear flange.

    The ring turns round it, with bolts of the size `ring_bolt`.
    """
    standoff = math.ceil(max(ring_bolt.nut_height + _BOLT_TIP, ring_bolt.head_height) + _BOLT_GAP)
    return Footing(bolts.thread, bolts.holes, face, group="carrier", standoff=standoff)


@dataclass(frozen=True)
class CagePosts:
    """The posts of an outrunner's cage.

    A post's section is an arc of that `radius` with round ends, `span` radians long and `half` mm
    wide to each side. The middle of the first is at `angle`.
    """

    thread: Thread
    radius: float
    half: float
    span: float
    angle: float

    @property
    def centres(self) -> tuple[complex, ...]:
        return pattern(POSTS, 2 * self.radius, self.angle)

    @property
    def window(self) -> float:
        """The angle of the middle of a window."""
        return self.angle + math.pi / POSTS

    def sections(self) -> list[Loop]:
        """Return the outline of each post."""
        if not self.span:
            return [circle(2 * self.half, at) for at in self.centres]
        first, last = cmath.rect(1, -self.span / 2), cmath.rect(1, self.span / 2)
        outer, inner = self.radius + self.half, self.radius - self.half
        post = Loop(
            (
                Arc(0j, outer * first, self.span),
                Arc(self.radius * last, outer * last, math.pi),
                Arc(0j, inner * last, -self.span),
                Arc(self.radius * first, inner * first, math.pi),
            )
        )
        return [post.placed(cmath.phase(at)) for at in self.centres]

    def outline(self, core: float) -> Loop:
        """Return the outline of a plate: a disc of radius `core`, with an ear under each post."""
        edge = self.radius + self.half + PLATE_MARGIN
        if core >= edge:
            return circle(2 * core)
        size = self.half + self.radius * self.span / 2 + PLATE_MARGIN
        core = max(core, self.radius - self.half)
        return scalloped(
            edge, core, [(at, size) for at in self.centres], self.thread.process.cutter
        )


def plan_posts(thread: Thread, rotor: float, heads: Sequence[tuple[complex, float]]) -> CagePosts:
    """Place the posts round a rotor of radius `rotor`, clear of the screws' `heads`.

    Each head is a centre and a radius. To clear them the posts are first turned, then narrowed, and
    at last moved outward.
    """
    process = thread.process
    half = max(thread.width / 2 + process.thin_wall, thread.size.head / 2) + _POST_MARGIN
    widest = math.tau / POSTS * (_PRINTED_SPAN if process.printed else _METAL_SPAN)
    centres, radii = (np.array(values) for values in zip(*heads, strict=True))
    angles = np.radians(np.arange(0, 360 / POSTS, _TURN_STEP))
    # Each head's angle from the nearest post's middle, for each way of turning the posts.
    pitch = math.tau / POSTS
    off = np.abs((np.angle(centres) - angles[:, None] + pitch / 2) % pitch - pitch / 2)
    radius = up_to_half_mm(rotor + ROTOR_CLEAR + half)
    while True:
        for span in (widest, widest / 2, 0.0):
            apart = np.abs(np.abs(centres) * cis(np.maximum(off - span / 2, 0)) - radius)
            room = (apart - radii - half).min(axis=1).round(6)
            if room.max() >= _HEAD_CLEAR:
                return CagePosts(thread, radius, half, span, angle=float(angles[room.argmax()]))
        radius += _RADIUS_STEP
