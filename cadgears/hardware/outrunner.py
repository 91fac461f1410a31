"""An outrunner behind any drive that has a plain input stub.

    drive | base and posts | hub, rotor, stator | plate | encoder

An enclosure offers a `Footing`, ends its shaft as `shaft_end` says, and calls `attach` last. The
input shaft centres the motor, and the stator's screws are tightened last, so no spigot fights it.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.materials import material
from cadgears.catalog.motors import Outrunner
from cadgears.catalog.processes import Process
from cadgears.core.claims import Joint, Opening
from cadgears.core.parts import FIXED_COLOUR, SPACER_COLOUR, Leaf, Part
from cadgears.core.words import a_size
from cadgears.geometry.outline import circle, pattern
from cadgears.geometry.shapes import Feature, Stack, prism
from cadgears.hardware.encoder_seat import EncoderSeat
from cadgears.hardware.input_end import HOLE_TO_HEADS, ShaftEnd, flat_cut
from cadgears.hardware.kit import UP, Kit
from cadgears.hardware.motor_cage import PLATE_MARGIN, CagePosts, Footing
from cadgears.hardware.outrunner_parts import add_outrunner
from cadgears.hardware.rotor_hub import RotorHub
from cadgears.hardware.screws import Screw
from cadgears.hardware.through_bolts import head_recess, stock_lengths

_CLOSE_PLAY = 0.1
"""mm; the least play of a screw in a hole that also locates its part. A judgement."""
_WIRE_HOLES = tuple(halves / 2 for halves in range(18, 7, -1))
"""mm; the holes to try for the wires: from 9, which is all that they need, down to 4."""
_CIRCLIP_ROOM = 2
"""mm; the plate's hole is rounded down to whole mm only if it is this much wider than the axle."""
_HOLE_BEYOND_TIP = 1
"""mm; how much deeper than its screw a post's hole is. A judgement."""


class WireHole(NamedTuple):
    """The hole in the stator's plate for the motor's wires."""

    centre: complex
    diameter: float


@dataclass(frozen=True)
class OutrunnerMount:
    """An outrunner behind a drive, with its hub, its cage and their screws.

    `rotor` is the height of the rotor's face. The cage's base has a centre hole of the diameter
    `throat`, and `foot_screw` holds it to the footing.
    """

    motor: Outrunner
    footing: Footing
    hub: RotorHub
    posts: CagePosts
    foot_screw: Screw
    stator_screw: Screw
    throat: float
    rotor: float
    encoder: EncoderSeat | None = None

    @property
    def process(self) -> Process:
        return self.posts.thread.process

    @property
    def stator(self) -> float:
        """The height of the stator's face, and of the posts' ends."""
        return self.rotor - self.motor.length

    @property
    def back(self) -> float:
        """The height of the back of the stator's plate."""
        return self.stator - self.stator_screw.grip

    @property
    def shaft_end(self) -> ShaftEnd:
        """The stub of the input shaft that the hub grips.

        A stub that would be printed is machined instead, since the hub bends and twists it.
        """
        hub, bottom = self.hub, self.rotor + self.hub.floor
        cut = flat_cut(hub.shaft, hub.set_screw.flat, bottom, self.rotor + hub.height)
        metal = "" if material(hub.process.material).metal else "c45"
        return ShaftEnd(bottom, (cut,), "a stub with a flat, for the motor's hub", metal)

    @property
    def stator_holes(self) -> tuple[complex, ...]:
        stator = self.motor.stator
        return pattern(stator.count, stator.diameter, self.posts.window + math.pi / stator.count)

    @property
    def opening(self) -> float:
        """The diameter of the centre hole of the stator's plate, for a circlip or a magnet."""
        if self.encoder:
            return self.encoder.opening
        widest = self.motor.stator.diameter - self.stator_screw.size.head - HOLE_TO_HEADS
        return math.floor(widest) if widest > self.motor.axle + _CIRCLIP_ROOM else widest

    @property
    def post_screw(self) -> Screw:
        """The screw that holds the stator's plate to a post."""
        thread, grip = self.posts.thread, self.stator_screw.grip
        need = grip + thread.reach.least
        length = next((n for n in stock_lengths(thread.size) if n >= need), math.ceil(need))
        return Screw(thread.size, length, grip, thread.engagement)

    @property
    def heads(self) -> list[tuple[complex, float]]:
        """The centre and radius of each screw head on the back of the stator's plate."""
        return [
            *((at, head_recess(self.stator_screw.size) / 2) for at in self.stator_holes),
            *((at, head_recess(self.posts.thread.size) / 2) for at in self.posts.centres),
        ]

    @property
    def wire_hole(self) -> WireHole | None:
        """The widest hole that fits, for wires that leave backward; None if there is no room."""
        wall, encoder = self.process.wall, self.encoder
        taken = [*self.heads, (0j, self.opening / 2)]
        taken += [(at, encoder.post_radius) for at in encoder.holes] if encoder else []
        for size in _WIRE_HOLES:
            centre = cmath.rect(self.motor.diameter / 2 - size / 2 - wall, self.posts.window)
            if all(abs(centre - at) >= size / 2 + radius + wall / 2 for at, radius in taken):
                return WireHole(centre, size)
        return None

    def _close_hole(self, screw: Screw) -> float:
        """Return the diameter of a close-fitting hole, for a screw that also locates its part."""
        return min(
            screw.size.diameter + max(self.process.hole_allowance, _CLOSE_PLAY),
            screw.size.clearance_hole,
        )

    def _foot_holes(self) -> list[tuple[float, complex]]:
        """Return the diameter and the centre of each hole that the base and the spacer share."""
        width = self._close_hole(self.foot_screw)
        return [(self.throat, 0j), *((width, at) for at in self.footing.holes)]

    @property
    def _foot_radius(self) -> float:
        """The radius that encloses the foot screws' heads, rounded up to a quarter of a mm."""
        screw = self.foot_screw.size
        reach = max(map(abs, self.footing.holes)) + screw.head / 2 + self.process.thin_wall / 2
        return math.ceil(4 * reach) / 4

    def _cage(self) -> Part:
        """Return the base with its posts. It prints with the drive's side on the bed."""
        footing, posts, screw = self.footing, self.posts, self.post_screw
        bolt = screw_sizes()[footing.passing_screw]
        top = footing.face - footing.standoff
        edge = max(self._foot_radius, posts.radius + posts.half + PLATE_MARGIN)
        passing = [at for at in footing.passing if abs(at) - bolt.nut_radius < edge]
        core = max([self._foot_radius, *(abs(at) + bolt.head / 2 + PLATE_MARGIN for at in passing)])
        holes = [*self._foot_holes(), *((bolt.clearance_hole, at) for at in passing)]
        under = footing.face - self.foot_screw.grip
        base = prism(posts.outline(core), under, top, [circle(*hole) for hole in holes])
        add = (base, *(prism(section, self.stator, under) for section in posts.sections()))
        depth = max(posts.thread.depth, screw.length - screw.grip + _HOLE_BEYOND_TIP)
        cuts = posts.thread.cuts(posts.centres, self.stator, self.stator + depth)
        text = "Stands round the motor's rotor"
        note = (
            f"{len(posts.centres)} {posts.thread.note} in its posts. The wires leave between those"
        )
        return self._fixed_part("motor_cage", Stack(add, tuple(cuts)), text).with_notes(note)

    def _fixed_part(self, name: str, shape: Stack, text: str) -> Part:
        group = self.footing.group
        return Part(
            name, shape, text, FIXED_COLOUR, print_flipped=True, hardened=False, group=group
        )

    def _spacer(self) -> Part:
        """Return the spacer that holds the cage off the drive by the footing's `standoff`."""
        face, holes = self.footing.face, [circle(*hole) for hole in self._foot_holes()]
        body = prism(circle(2 * self._foot_radius), face - self.footing.standoff, face, holes)
        text = f"Spacer, {self.footing.standoff:.4g} mm thick"
        note = "keeps the motor's cage clear of the turning housing and its bolts"
        part = self._fixed_part("motor_spacer", Stack((body,)), text)
        return replace(part, colour=SPACER_COLOUR).with_notes(note)

    def _plate(self) -> Part:
        """Return the plate that carries the stator, with the posts for any encoder board."""
        stator, encoder, size = self.motor.stator, self.encoder, self.stator_screw.size
        holes = [
            circle(self.opening),
            *(circle(size.clearance_hole, at) for at in self.stator_holes),
        ]
        holes += [circle(self._close_hole(self.post_screw), at) for at in self.posts.centres]
        notes = [f"{stator.count} holes for {size.name} on {a_size(stator.diameter)} circle"]
        if wires := self.wire_hole:
            holes.append(circle(wires.diameter, wires.centre))
            notes.append(f"{a_size(wires.diameter)} hole for wires")
        core = max(abs(self.stator_holes[0]) + size.head / 2, encoder.reach if encoder else 0.0)
        add: list[Feature] = [
            prism(self.posts.outline(core + PLATE_MARGIN), self.back, self.stator, holes)
        ]
        if encoder:
            add += encoder.posts()
            notes.append(encoder.note)
        shape = Stack(tuple(add), tuple(encoder.cuts() if encoder else ()))
        return self._fixed_part("motor_plate", shape, "Carries the stator").with_notes(*notes)

    def add_threads(self, kit: Kit, host: Leaf) -> list[Leaf]:
        """Put the footing's nuts or inserts into `host`, and return what holds each screw."""
        footing = self.footing
        return footing.thread.fit(kit, host, footing.holes, footing.face, UP)

    def attach(self, kit: Kit, host: Leaf, mates: Sequence[Leaf], shaft: Leaf) -> None:
        """Put the cage, the motor and any encoder on the finished drive.

        `host` is the part with the footing, and `mates` are what `add_threads` returned for it.
        """
        footing, posts = self.footing, self.posts
        with kit.behind_the_drive():
            cage, plate = (kit.add(part, host.member) for part in (self._cage(), self._plate()))
            post_mates = posts.thread.fit(kit, cage, posts.centres, self.stator, UP)
            if self.encoder:
                self.encoder.add_threads(kit, plate)
            if footing.standoff:
                spacer = kit.add(self._spacer(), host.member)
                kit.slide(spacer, host, UP, f"Lay {spacer.part.name} on {host.part.name}.")
            kit.slide(cage, host, UP, f"Put {cage.part.name} on the back of the drive.")
            text = f"Screw {cage.part.name} to {host.part.name}."
            self.foot_screw.fit(kit, "cage_screw", mates, footing.holes, footing.face, UP, text)

            stator, rotor = add_outrunner(
                kit,
                self.motor,
                stator_face=self.stator,
                stator_holes=self.stator_holes,
                flat_angle=self.hub.set_screw.angle,
                passage=self.hub.passage,
                members=(host.member, shaft.member),
            )
            hub, set_screw = self.hub.add(kit, rotor, self.rotor)
            if self.encoder:
                self.encoder.add_magnet(kit, rotor)
            text = (
                f"Push {hub.part.name}, with the motor, onto the input shaft, with "
                f"{set_screw.part.name} over the flat. Turn the stator's wires to a window."
            )
            kit.slide(hub, host, UP, text)
            kit.slide(plate, host, UP, f"Lay {plate.part.name} on the posts.")
            text = f"Screw {plate.part.name} to the posts."
            self.post_screw.fit(kit, "post_screw", post_mates, posts.centres, self.stator, UP, text)
            text = (
                f"Screw the stator to {plate.part.name}, with thread locker; turn the rotor as you "
                f"tighten, to let it settle. Last, tighten {set_screw.part.name} through a window."
            )
            holes = self.stator_holes
            self.stator_screw.fit(
                kit, "stator_screw", [stator] * len(holes), holes, self.stator, UP, text
            )
        kit.joints.append(Joint("set screw", shaft, hub, screw=set_screw, play=self.hub.play))
        if wires := self.wire_hole:
            ends = (wires.centre, self.back), (wires.centre, self.stator)
            kit.openings.append(Opening("way for the wires", plate, circle(wires.diameter), *ends))
