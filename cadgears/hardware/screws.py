"""Screwed joints: the thread, the screw that suits it, their holes and their parts.

A screw is drawn at the tap drill's diameter where it is in its thread, and so are the bores of
nuts and inserts. A sound joint therefore overlaps nothing.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.core.claims import Joint
from cadgears.core.findings import Finding, Unfit, below
from cadgears.core.mechanism import Supply
from cadgears.core.parts import Leaf, Pose
from cadgears.geometry.shapes import Feature, prism, tube, turned
from cadgears.hardware.fastener_parts import cap_screw_part, insert_part, nut_part
from cadgears.hardware.kit import Kit
from cadgears.hardware.outlines import hexagon
from cadgears.hardware.rounding import up_to_half_mm

Fastening = Literal["insert", "nut", "tapped"]
ThreadKind = Literal[Fastening, "roomy tap"]
"""What a screw goes into. A "roomy tap" is a tapped hole that keeps an insert's room round it and
takes an insert's screw, so that a printed design has the same bolt circles and heights in resin as
in thermoplastic."""
_INSERT_SIZED = ("insert", "roomy tap")
_TAPPED = ("tapped", "roomy tap")

_INSERT_ADHESIVE = Supply("insert_adhesive", "Epoxy, for the inserts")
HEAD_SINK = 0.2
"""mm; the least by which a screw's head lies below its face. A judgement."""
_GEARBOX_OVER_SCREW = 24
"""A gearbox's diameter over that of the largest screw that suits it. A judgement."""
_INSERT_ENGAGEMENT = 1.3
"""The least thread in an insert, in screw diameters. A rule of thumb."""
HEAD_PLAY = 0.3
"""mm, on the diameter; the least by which a recess is wider than its head. A judgement."""
_ENGAGEMENT_IN_STEEL = 1.0
"""The least length of tapped thread in steel or bronze, in screw diameters. A rule of thumb."""
_ENGAGEMENT_IN_LIGHT_ALLOY = 1.5
"""The least length of tapped thread in aluminium, in screw diameters. A rule of thumb."""
_ENGAGEMENT_IN_PLASTIC = 2.0
"""The least length of tapped thread in plastic, in screw diameters. A rule of thumb."""
_HOLE_BEYOND_TIP = 1.0
"""mm; how much deeper than its longest screw a hole for an insert or a nut is. A judgement."""
_M3_FROM = 50
"""mm; a gearbox of this diameter gets at least M3, and a smaller one M2.5. A judgement."""
_LARGEST_INSERT = 5
"""mm; the largest screw for which the catalogue has a heat-set insert."""


class ScrewReach(NamedTuple):
    """The least and the most by which a screw should enter a part, in mm."""

    least: float
    most: float


def fastening_for(
    process: Process, wanted: ThreadKind | None = None, nuts: bool = False
) -> ThreadKind:
    """Return what a screw goes into: what the user `wanted`, or else what suits the material.

    By default only printed thermoplastic gets inserts. `nuts` says whether the part has access for
    nuts; without it, a request for nuts gets the default.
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
        raise Unfit("NO_INSERT", key, _LARGEST_INSERT, message, {key: f"m{_LARGEST_INSERT}"})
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
    largest = max(3.0 if diameter >= _M3_FROM else 2.5, diameter / _GEARBOX_OVER_SCREW)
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
        if not body.metal:
            return self.size.diameter * _ENGAGEMENT_IN_PLASTIC
        if body.light_alloy:
            return self.size.diameter * _ENGAGEMENT_IN_LIGHT_ALLOY
        return self.size.diameter * _ENGAGEMENT_IN_STEEL

    @property
    def reach(self) -> ScrewReach:
        """How far a screw should enter the part. A nut lies one wall behind the face."""
        if self.kind in _INSERT_SIZED:
            return ScrewReach(self.engagement, self.size.insert_length)
        least = self.engagement + (self.process.wall if self.kind == "nut" else 0)
        return ScrewReach(least, least + self.size.diameter / 2)

    @property
    def depth(self) -> float:
        """The depth of a blind hole, and the least thickness for a through one."""
        beyond = self.size.diameter / 2 if self.kind == "tapped" else _HOLE_BEYOND_TIP
        return self.reach.most + beyond

    @property
    def width(self) -> float:
        """The diameter that is kept free for the hole or pocket."""
        if self.kind == "nut":
            return (self.size.nut + self.process.hole_allowance) / math.cos(math.pi / 6)
        return self.size.insert_hole if self.kind in _INSERT_SIZED else self.size.tap_drill

    @property
    def hole(self) -> float:
        """The diameter of the hole: the tap drill, or what an insert or a nut's pocket needs."""
        return self.size.tap_drill if self.kind in _TAPPED else self.width

    @property
    def note(self) -> str:
        """What the holes are, for a part's description: "holes to tap M3"."""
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
        way = direction if self.kind == "insert" else -direction
        side = "below" if way > 0 else "above"
        if self.kind == "insert":
            part = insert_part(size)
            melts = material(host.part.material).thermoplastic
            text = f"{'Melt' if melts else 'Bond'} the {size.name} inserts into {host.part.name}"
            text += f" from {side}, until flush."
            if not melts:
                kit.supply(_INSERT_ADHESIVE)
        else:
            part = nut_part(size)
            face += direction * self.process.wall
            text = f"Push the {size.name} nuts into their pockets in {host.part.name}, from {side}."
        turns = zip(centres, angles or [host.place.angle] * len(centres), strict=True)
        places = [Pose(centre, angle, z=face, flipped=direction > 0) for centre, angle in turns]
        leaves = kit.add_numbered(part, host.member, places)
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
        """Add a screw at each centre, with its joint and the step of assembly `text`.

        It moves along `direction`, through the joint's plane at the height `face`, into its mate:
        the part that holds its thread.
        """
        head = face - direction * self.grip
        places = [Pose(centre, z=head, flipped=direction > 0) for centre in centres]
        screws = kit.add_copies(
            cap_screw_part(name, self.size, self.length, self.grip), mates[0].member, places
        )
        kit.joints += [
            Joint("thread", screw, mate, engagement=self.engagement, tool=self.size.head)
            for screw, mate in zip(screws, mates, strict=True)
        ]
        kit.slide(screws, mates[0], direction, text)
        return screws


def counterbore(size: ScrewSize) -> float:
    """Return the diameter of the counterbore for a screw's head, rounded up to half a mm."""
    return up_to_half_mm(size.head + HEAD_PLAY)


def least_thickness(
    size: ScrewSize, reach: tuple[float, float], wall: float, shim: float = 0.0
) -> float:
    """Return the thinnest part in which a stock screw with this `reach` can be sunk.

    The screw clamps a `wall` and any `shim`. Raises `Unfit` if none is long enough for that.
    """
    least, most = reach
    grip = wall + shim
    length = next((n for n in size.lengths if n >= grip + least), size.longest)
    if length < grip + least - 1e-9:
        limit = size.longest - least - shim
        message = (
            f"The longest {size.name} screw, of {size.longest:g} mm, does not reach its thread "
            f"through a wall over {limit:.4g} mm."
        )
        raise Unfit("SCREW_TOO_SHORT", "wall", limit, message, {"wall": below(limit)})
    return max(grip, length - most) + size.head_height + HEAD_SINK


def sunk_screw(
    size: ScrewSize, reach: tuple[float, float], engagement: float, thickness: float, wall: float
) -> Screw | None:
    """Return the longest stock screw whose head sinks into a part of this `thickness`, or None.

    It clamps at least a `wall`, and enters its thread by between the two lengths of `reach`.
    """
    least, most = reach
    for length in reversed(size.lengths):
        grip = max(wall, length - most)
        if (
            grip + size.head_height + HEAD_SINK <= thickness + 1e-9
            and length - grip >= least - 1e-9
        ):
            return Screw(size, length, grip, engagement)
    return None
