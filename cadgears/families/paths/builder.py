"""The pieces that every working model has, and their heights.

From the table up: base, carrier, gears, tracing arm, tracer. The gears run from z = 0, and the arm
passes over all of them.
"""

import cmath
import math

import numpy as np

from cadgears.catalog.fasteners import dowel
from cadgears.core.claims import Joint
from cadgears.core.intent import RUNNING_FIT
from cadgears.core.parts import (
    INPUT_COLOUR,
    OUTPUT_COLOUR,
    SPACER_COLOUR,
    WHEEL_COLOURS,
    Colour,
    Leaf,
    Part,
    Pose,
    Surface,
)
from cadgears.families.common.surfaces import between_faces
from cadgears.families.paths.train import Train
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.numeric import Floats, Mask, plane
from cadgears.geometry.outline import Arc, Line, Loop, circle
from cadgears.geometry.shapes import Feature, Stack, hole, prism, tube
from cadgears.hardware import keying
from cadgears.hardware.bought import dowel_part
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.marks import with_pointing_dot
from cadgears.stages.teeth.roots import roots_note

_FLAT = 0.38
"""How far a shaft's flat is from its axis, over its diameter. A judgement."""
_JOURNAL = 0.72
"""The diameter of a shaft's round journal over that of its flatted part, so that the journal passes
through the flatted bore."""
_SHORTEST_LINK = 1e-3
"""mm; a bar whose ends are closer than this is drawn as a circle."""
_PLATE_SHARE = 0.8
"""The thickness of the arm and of a collar, as a share of the gears'. A judgement."""
_THINNEST_PLATE = 3
"""mm; the least thickness of the arm and of a collar. A judgement."""
_TRACER = 3.0
"""mm; the diameter of the pin that traces the path, a stock dowel."""
_SMALL_TRACER = 1.5
"""mm; the tracer's diameter in a model whose carrier is shorter than `_SMALL_CARRIER`."""
_SMALL_CARRIER = 15
"""mm; a model with a shorter carrier gets the small tracer. A judgement."""
_TRACER_LENGTHS = (3, 6)
"""The least and the greatest length of the tracer, in plate thicknesses. A judgement."""
_LEAD_IN_OF_WALL = 1 / 3
"""The largest lead-in, as a share of the wall. A judgement."""
_SURFACE_MARGIN = 1 / 50
"""Modules; how far beyond the tips and roots the teeth are measured."""
_SHOULDER_OVER_SPINDLE = 1.4
"""The diameter of the shoulder that holds the arm clear of the planet, over that of the planet's
shaft. A judgement."""
_SHOULDER_INSET = 0.2
"""mm, on the diameter; the least by which the shoulder under the arm is narrower than the arm."""


def link(start: complex, end: complex, radius: float) -> Loop:
    """Return a bar with round ends."""
    if abs(end - start) < _SHORTEST_LINK:
        return circle(2 * radius, start)
    side = 1j * radius * (end - start) / abs(end - start)
    far, near = Arc(end, end - side, math.pi), Arc(start, start + side, math.pi)
    return Loop((Line(start - side, end - side), far, Line(end + side, start + side), near))


def flatted(diameter: float, play: float = 0.0, angle: float = 0.0) -> Loop:
    """Return the section of a shaft with a flat toward `angle`, or with `play` that of its bore."""
    return keying.flatted(diameter + play, _FLAT * diameter + play / 2).placed(angle)


class ModelBuilder:
    """Collects the parts of a working model, and holds the sizes in mm that every kind shares.

    `input` is the carrier, and `output` the arm.
    """

    input: Leaf
    output: Leaf

    def __init__(self, train: Train) -> None:
        process = train.process
        self.train = train
        self.process = process
        self.kit = Kit(process)
        self.arrangement = train.planet.arrangement
        self.height = train.thickness
        self.wall = train.wall
        self.rim = train.ring_rim
        self.plate = max(round(_PLATE_SHARE * self.height), _THINNEST_PLATE)
        self.journal = round(_JOURNAL * train.spindle, 2)
        self.collar = self.journal + 2 * min(self.wall, self.journal / 2)
        # A planet that is a ring has a floor under its teeth.
        ring_floor = self.plate + process.gap if self.arrangement == "peri" else 0
        self.carrier_top = -process.end_float - ring_floor
        self.carrier_bottom = self.carrier_top - self.height
        self.base_top = self.carrier_bottom - self.plate - 2 * process.gap
        self.tracer = _TRACER if train.carrier >= _SMALL_CARRIER else _SMALL_TRACER
        self.arm_radius = max(train.spindle, self.tracer) / 2 + self.wall
        self.lead_in = min(process.chamfer, _LEAD_IN_OF_WALL * self.wall)
        self.heading = cmath.phase(train.arm)

    def bond(self, leaf: Leaf, host: Leaf, direction: int, text: str) -> None:
        self.kit.joints.append(Joint("bond", leaf, host, max(-self.process.seat_allowance / 2, 0)))
        self.kit.slide(leaf, host, direction, text)

    def gear(
        self, name: str, teeth: Lobes, body: Stack, colour: Colour, flipped: bool = False
    ) -> Part:
        def covers(points: Floats) -> Mask:
            on_teeth = teeth.covers(plane(points), _SURFACE_MARGIN * teeth.module)
            return np.asarray(between_faces(points, 0, self.height) & on_teeth)

        surface = Surface("teeth", covers, lambda points: teeth.error(plane(points)))
        text = f"{teeth.count} cycloidal teeth of module {teeth.module:.4g}{roots_note(teeth)}"
        return Part(name, body, text, colour, surfaces=(surface,), print_flipped=flipped)

    def marked_gear(
        self, name: str, teeth: Lobes, body: Stack, colour: Colour, toward: float
    ) -> Part:
        """Return a gear whose phase sets the path, with a dot `toward` its mesh at the start."""
        gear = self.gear(name, teeth, body, colour)
        return with_pointing_dot(gear, cmath.rect(teeth.pitch_radius, toward), self.process)

    @property
    def timing_note(self) -> str:
        """How the dots line up when the path lies as it is drawn."""
        if self.train.idler:
            return "The dots of the planet and fixed_wheel both point at the idler's axis."
        return "The dots of the planet and fixed_wheel meet at the mesh."

    def carrier(
        self, add: list[Feature], cut: list[Feature], text: str, knob_from: float | None = None
    ) -> Leaf:
        """Add the carrier, made of the features `add` less `cut`, and return it."""
        shape = Stack(tuple(add), tuple(cut))
        flipped = self.arrangement == "hypo"
        part = Part(
            "carrier", shape, text, INPUT_COLOUR, print_flipped=flipped, knob_from=knob_from
        )
        self.input = self.kit.add(part, "carrier")
        return self.input

    def spindle_hole(self, at: float) -> Feature:
        size = self.journal + self.process.hole_allowance
        return hole(size, self.carrier_bottom, self.carrier_top, at, (0, self.lead_in))

    def mount_shaft(self, shaft: Leaf, carrier: Leaf, note: str = "") -> None:
        """Put a shaft through the carrier, and a collar on its end."""
        bore = self.journal + self.process.seat_allowance
        part = Part(
            "collar", Stack((tube(self.collar, 0, self.plate, bore),)), "Collar", SPACER_COLOUR
        )
        place = [Pose(z=self.collar_bottom)]
        add = self.kit.add_numbered if self.train.idler else self.kit.add_copies
        (collar,) = add(part, shaft.member, place)
        text = f"Put the shaft of the {shaft.name} through the carrier. {note}"
        self.kit.slide(shaft, carrier, DOWN, text.strip())
        self.kit.mate([shaft], carrier, RUNNING_FIT)
        self.bond(collar, shaft, UP, "Bond a collar flush with the shaft's end.")

    @property
    def collar_bottom(self) -> float:
        return self.carrier_bottom - self.process.end_float - self.plate

    def arm(self, start: complex, end: complex, under: list[Feature]) -> Leaf:
        """Add the arm, with the features `under` it and with its tracer, on its own +X."""
        length = abs(self.train.arm)
        bottom = self.height + self.process.gap
        top = bottom + self.plate + self.wall
        shortest, longest = (plates * self.plate for plates in _TRACER_LENGTHS)
        pin = dowel(self.tracer, shortest, longest)
        socket = hole(
            self.tracer + self.process.seat_allowance,
            top - self.plate,
            top,
            length,
            (0, self.lead_in),
        )
        shape = Stack((prism(link(start, end, self.arm_radius), bottom, top), *under), (socket,))
        text = f"Carries the tracer {length:.6g} mm from the planet's axis"
        part = Part("tracing_arm", shape, text, OUTPUT_COLOUR, print_flipped=True)
        arm = self.output = self.kit.add(part, "planet", Pose(angle=self.heading))
        place = Pose(self.train.arm, z=top - self.plate)
        tracer = self.kit.add(dowel_part("tracer", pin), "planet", place)
        self.bond(tracer, arm, DOWN, "Bond the tracer into the arm.")
        return arm

    def solid_planet(self, carrier: Leaf, angle: float) -> Leaf:
        """Add a planet with external teeth, and the tracing arm. Return the planet.

        The arm's shaft passes through the planet, and a flat keeps the two in phase.
        """
        train, size = self.train, self.train.spindle
        bore = flatted(size, self.process.seat_allowance, self.heading - angle)
        body = Stack((prism(train.moving.outline, 0, self.height, [bore]),))
        toward = (0 if self.arrangement == "hypo" else math.pi) - angle
        part = self.marked_gear("planet", train.moving, body, WHEEL_COLOURS[0], toward)
        planet = self.kit.add(part, "planet", Pose(angle=angle))
        shoulder = min(_SHOULDER_OVER_SPINDLE * size, 2 * self.arm_radius - _SHOULDER_INSET)
        under: list[Feature] = [
            prism(circle(shoulder), self.height, self.height + self.process.gap),
            prism(flatted(size), 0, self.height),
            tube(self.journal, self.collar_bottom, 0),
        ]
        arm = self.arm(0j, abs(train.arm) + 0j, under)
        self.bond(planet, arm, UP, "Bond the planet to the shaft of the arm, its dot up.")
        self.mount_shaft(arm, carrier, self.timing_note)
        return planet
