"""Screwed joints: the thread, the screw that suits it, their holes and their parts.

A screw is drawn at the tap drill's diameter where it is in its thread, and so are the bores of
nuts and inserts. A sound joint therefore overlaps nothing.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.core.claims import Joint
from cadgears.core.findings import Finding, Unfit, below
from cadgears.core.mechanism import Supply
from cadgears.core.parts import BLACK_COLOUR, BRASS_COLOUR, Leaf, Part, Pose
from cadgears.core.words import a_size
from cadgears.geometry.outline import Loop, circle, pattern, polygon
from cadgears.geometry.shapes import Feature, Stack, prism, tube, turned
from cadgears.hardware.kit import Kit

Fastening = Literal["insert", "nut", "tapped"]
ThreadKind = Literal[Fastening, "roomy tap"]
"""A roomy tap is a tapped hole with an insert's room round it, and an insert's screw.

So a printed design has the same bolt circles and heights in resin as in thermoplastic.
"""
_INSERT_SIZED = ("insert", "roomy tap")
_TAPPED = ("tapped", "roomy tap")

_INSERT_ADHESIVE = Supply("insert_adhesive", "Epoxy, for the inserts")
HEAD_SINK = 0.2
"""mm; how far a head lies below the face, at least."""
_GEARBOX_OVER_SCREW = 24
"""A gearbox's diameter over that of the largest screw that suits it. A judgement."""
_INSERT_ENGAGEMENT = 1.3
"""The least thread in an insert, in screw diameters. A rule of thumb."""
_HEAVY_METAL = 7
"""g/cm3; a metal this dense holds a thread as steel does, and a lighter one as aluminium does."""
_HEAD_PLAY = 0.3
"""mm; the least by which a counterbore is wider than the head. A judgement."""


def hexagon(across_flats: float, centre: complex = 0, angle: float = 0.0) -> Loop:
    """Return a hexagon with a corner toward `angle`."""
    corners = pattern(6, across_flats / math.cos(math.pi / 6), angle)
    return polygon([centre + corner for corner in corners])


def fastening_for(
    process: Process, wanted: ThreadKind | None = None, nuts: bool = False
) -> ThreadKind:
    """Return what a screw goes into: what the user `wanted`, or else what suits the material.

    Only printed thermoplastic takes inserts. `nuts` says that there is a way in for those.
    """
    if wanted == "nut" and process.cutter:
        message = "A cutter cannot reach the corners of a nut's pocket."
        raise Unfit("NUT_POCKETS", "fastening", None, message, {"fastening": "tapped"})
    if wanted and (nuts or wanted != "nut"):
        return wanted
    if not process.printed:
        return "tapped"
    return "insert" if material(process.material).thermoplastic else "roomy tap"


def threads_for(
    process: Process, kind: ThreadKind, diameter: float, size: str | None = None, key: str = "screw"
) -> list[Thread]:
    """Return the threads to try on a part of about this `diameter`, the largest first.

    `size` is the screw that the user asked for, under the name `key`.
    """
    sizes = [screw_sizes()[size]] if size else sizes_for(diameter, kind)
    if kind == "roomy tap" and not sizes[0].insert_hole:
        kind = "tapped"
    if kind == "insert" and not sizes[0].insert_hole:
        message = f"The catalogue has no heat-set insert for {sizes[0].name}."
        raise Unfit("NO_INSERT", key, 5, message, {key: "m5"})
    return [Thread(each, kind, process) for each in sizes]


def insert_findings(process: Process, wanted: Fastening | None) -> Iterator[Finding]:
    """Warn of inserts that were asked for in a material that does not melt round them."""
    body = material(process.material)
    if wanted == "insert" and not body.thermoplastic:
        yield Finding(
            code="INSERTS_DO_NOT_MELT",
            severity="warning",
            field="fastening",
            value=wanted,
            message=f"Heat-set inserts cannot be melted into {body.title}. They have to be bonded "
            "in, and then hold only as well as the adhesive.",
            fix="Leave fastening out, for tapped holes.",
            changes={"fastening": None},
        )


def sizes_for(diameter: float, kind: ThreadKind) -> list[ScrewSize]:
    """Return the screw sizes to try on a gearbox of about this diameter, the best first."""
    largest = max(3.0 if diameter >= 50 else 2.5, diameter / _GEARBOX_OVER_SCREW)
    return [
        size
        for size in reversed(screw_sizes().values())
        if size.diameter <= largest and (kind not in _INSERT_SIZED or size.insert_hole)
    ]


@dataclass(frozen=True)
class Thread:
    """The female side of a joint. Depths are from the face where the screw enters."""

    size: ScrewSize
    kind: ThreadKind
    process: Process

    @property
    def engagement(self) -> float:
        """The length of thread that makes the screw the weaker part, by rule of thumb."""
        if self.kind == "nut":
            return self.size.nut_height
        if self.kind in _INSERT_SIZED:
            return _INSERT_ENGAGEMENT * self.size.diameter
        body = material(self.process.material)
        return self.size.diameter * (
            2.0 if not body.metal else 1.0 if body.density > _HEAVY_METAL else 1.5
        )

    @property
    def reach(self) -> tuple[float, float]:
        """The least and the most that a screw should stand into the part."""
        if self.kind in _INSERT_SIZED:
            return self.engagement, self.size.insert_length
        least = self.engagement + (self.process.wall if self.kind == "nut" else 0)
        return least, least + self.size.diameter / 2

    @property
    def depth(self) -> float:
        """The depth of a blind hole, and the least thickness for a through one."""
        return self.reach[1] + (self.size.diameter / 2 if self.kind == "tapped" else 1.0)

    @property
    def width(self) -> float:
        """The diameter that is kept free for the hole or pocket."""
        if self.kind == "nut":
            return (self.size.nut + self.process.hole_allowance) / math.cos(math.pi / 6)
        return self.size.insert_hole if self.kind in _INSERT_SIZED else self.size.tap_drill

    @property
    def hole(self) -> float:
        """The diameter by which the part holds the screw, the insert or the nut."""
        return self.size.tap_drill if self.kind in _TAPPED else self.width

    @property
    def note(self) -> str:
        words = {"insert": "holes for {} inserts", "nut": "pockets for {} nuts"}
        return words.get(self.kind, "holes to tap {}").format(self.size.name)

    def cuts(self, centres: Sequence[complex], face: float, end: float) -> list[Feature]:
        """Return the holes from the height `face` to `end`. A nut's pocket must open at `end`."""
        low, high = sorted((face, end))
        if self.kind != "nut":
            thread = self.size.name if self.kind in _TAPPED else ""
            return [replace(tube(self.hole, low, high, centre=c), thread=thread) for c in centres]
        pocket = sorted((face + math.copysign(self.process.wall, end - face), end))
        flats = self.size.nut + self.process.hole_allowance
        return [
            *(tube(self.size.clearance_hole, low, high, centre=centre) for centre in centres),
            *(prism(hexagon(flats, centre), pocket[0], pocket[1]) for centre in centres),
        ]

    def fit(
        self,
        kit: Kit,
        host: Leaf,
        centres: Sequence[complex],
        face: float,
        direction: int,
        angles: Sequence[float] = (),
    ) -> list[Leaf]:
        """Put the nuts or inserts into `host`, and return what holds each screw.

        `centres` and `face` are in the frame of the host's member; screws go in along `direction`.
        The nuts' corners point to `angles`, or else along the host's X.
        """
        size = self.size
        if self.kind in _TAPPED:
            return [host] * len(centres)
        name = f"{self.kind}_{size.name.lower().replace('.', '_')}"
        way = direction if self.kind == "insert" else -direction
        side = "below" if way > 0 else "above"
        if self.kind == "insert":
            body = tube(size.insert_hole, -size.insert_length, 0, size.tap_drill)
            title = f"Heat-set insert {size.name} x {size.insert_length:g}"
            title += f", for {a_size(self.width)} hole"
            part = Part(name, Stack((body,)), title, BRASS_COLOUR, "buy", "brass")
            melts = material(host.part.material).thermoplastic
            text = f"{'Melt' if melts else 'Bond'} the {size.name} inserts into {host.part.name}"
            text += f" from {side}, until flush."
            if not melts:
                kit.supply(_INSERT_ADHESIVE)
        else:
            nut = prism(hexagon(size.nut), -size.nut_height, 0, [circle(size.tap_drill)])
            title = f"Hexagon nut ISO 4032 {size.name}"
            part = Part(name, Stack((nut,)), title, BLACK_COLOUR, "buy", "any_steel")
            face += direction * self.process.wall
            text = f"Push the {size.name} nuts into their pockets in {host.part.name}, from {side}."
        turns = zip(centres, angles or [host.place.angle] * len(centres), strict=True)
        places = [Pose(centre, angle, face, direction > 0) for centre, angle in turns]
        leaves = kit.many(part, host.member, places)
        if self.kind == "insert":
            kit.joints += [Joint("bond", leaf, host) for leaf in leaves]
        kit.slide(leaves, host, way, text)
        return leaves


@dataclass(frozen=True)
class Screw:
    """A stock screw that clamps `grip` mm and needs `engagement` mm of thread."""

    size: ScrewSize
    length: float
    grip: float
    engagement: float

    def cuts(self, centres: Sequence[complex], face: float, back: float) -> list[Feature]:
        """Return counterbored holes in the clamped part, which meets the thread at `face`."""
        floor = face + math.copysign(self.grip, back - face)
        shank, head = self.size.clearance_hole / 2, counterbore(self.size) / 2
        corners = [(0, face), (shank, face), (shank, floor), (head, floor), (head, back), (0, back)]
        return [turned(corners, centre) for centre in centres]

    def fit(
        self,
        kit: Kit,
        name: str,
        mates: Sequence[Leaf],
        centres: Sequence[complex],
        face: float,
        direction: int,
        text: str,
    ) -> list[Leaf]:
        """Drive a screw along `direction` into each mate, through the joint's plane at `face`."""
        places = [
            Pose(centre, 0, face - direction * self.grip, direction > 0) for centre in centres
        ]
        screws = kit.some(self._part(name), mates[0].member, places)
        kit.joints += [
            Joint("thread", screw, mate, engagement=self.engagement, tool=self.size.head)
            for screw, mate in zip(screws, mates, strict=True)
        ]
        kit.slide(screws, mates[0], direction, text)
        return screws

    def _part(self, name: str) -> Part:
        size, step = self.size, min(0.5, self.grip / 2) - self.grip
        core, shank, head = size.tap_drill / 2, size.diameter / 2, size.head / 2
        body = turned(
            [
                *[(0, -self.length), (core, -self.length), (core, step), (shank, step), (shank, 0)],
                *[(head, 0), (head, size.head_height, size.diameter / 10), (0, size.head_height)],
            ]
        )
        socket = prism(hexagon(size.key), 0.45 * size.head_height, size.head_height)
        title = f"{size.kind} {size.name} x {self.length:g}"
        if self.length > size.longest:
            title += "; longer than the standard lists, so ask for it by its size"
        return Part(
            name,
            Stack((body,), (socket,)),
            title,
            BLACK_COLOUR,
            "buy",
            "any_steel",
            thread=size.name,
        )


def counterbore(size: ScrewSize) -> float:
    return math.ceil(2 * (size.head + _HEAD_PLAY)) / 2


def least_thickness(
    size: ScrewSize, reach: tuple[float, float], wall: float, shim: float = 0.0
) -> float:
    """Return the thinnest part in which a stock screw with this `reach` can be sunk.

    The screw clamps a `wall` and any `shim`. Raises `Unfit` if none is long enough for that.
    """
    grip = wall + shim
    length = next((n for n in size.lengths if n >= grip + reach[0]), size.longest)
    if length < grip + reach[0] - 1e-9:
        limit = size.longest - reach[0] - shim
        message = (
            f"The longest {size.name} screw, of {size.longest:g} mm, does not reach its thread "
            f"through a wall over {limit:.4g} mm."
        )
        raise Unfit("SCREW_TOO_SHORT", "wall", limit, message, {"wall": below(limit)})
    return max(grip, length - reach[1]) + size.head_height + HEAD_SINK


def sunk_screw(
    size: ScrewSize, reach: tuple[float, float], engagement: float, thickness: float, wall: float
) -> Screw | None:
    """Return the longest stock screw whose head sinks into a part of this `thickness`."""
    for length in reversed(size.lengths):
        grip = max(wall, length - reach[1])
        if (
            grip + size.head_height + HEAD_SINK <= thickness + 1e-9
            and length - grip >= reach[0] - 1e-9
        ):
            return Screw(size, length, grip, engagement)
    return None
