"""The parts of a single stage's mesh, and the claims about them that a build verifies."""

import math
from collections.abc import Sequence

import numpy as np

from cadgears.catalog.fasteners import dowel
from cadgears.core.claims import Contact, Drivetrain, Joint
from cadgears.core.intent import Member
from cadgears.core.mechanism import Mechanism, Supply
from cadgears.core.parts import FIXED_COLOUR, WHEEL_COLOURS, Leaf, Part, Pose, Surface
from cadgears.core.words import a_size
from cadgears.geometry.arcs import as_circle
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import Loop, circle, pattern
from cadgears.geometry.pockets import ring_pockets
from cadgears.geometry.shapes import Feature, Prism, Stack, hole, prism, tube
from cadgears.hardware.bought import dowel_part, seat_diameter
from cadgears.hardware.kit import DOWN, HOUSING, Kit
from cadgears.hardware.marks import dots, room_from
from cadgears.stages.pin.coupon import fit_coupon
from cadgears.stages.pin.crank import SHAFT
from cadgears.stages.pin.mesh_claims import flank_surface, mesh_contact, pin_surface
from cadgears.stages.pin.motion import CARRIER, wheel_member
from cadgears.stages.pin.ring_pins import solid_radius
from cadgears.stages.pin.stage import Stage

_WALL_OVER_LEAD_IN = 3
"""The wall round a disc's bore over the largest chamfer on it. A judgement."""
_DOT_PITCH_SHARES = np.linspace(0.15, 0.85, 29)
"""The angles at which places for a disc's dots are tried, as shares of the way between two
holes."""
_DOT_RADII = 40
"""How many radii are tried for a dot at each of the angles in `_DOT_PITCH_SHARES`."""
_LEAST_COVER = 0.5
"""mm; how far a washer must reach over the end of a dowel, to keep it in. A judgement."""
_COVER_SHARE = 1 / 4
"""How far a washer must reach over the end of a dowel, as a share of the dowel's radius. The larger
of this and `_LEAST_COVER` applies."""


def _pin_surfaces(stage: Stage, height: float) -> tuple[Surface, ...]:
    return () if stage.ring_roller else (pin_surface(stage.gear, stage.pins, 0, height),)


def orbiting_wheel(stage: Stage, j: int) -> Part:
    """Return disc j of an epi drive, or pin wheel j of a hypo drive."""
    gear, output, thickness = stage.gear, stage.output, stage.choices.thickness
    bore = seat_diameter(stage.crank.bearing, stage.process.of("discs"))
    angle = stage.motion.hole_angle(j)
    round_holes = [(at, output.hole) for at in output.centres(angle)]
    if output.ties:
        round_holes += [(at, output.ties.hole) for at in output.tie_centres(angle)]
    holes = [circle(diameter, at) for at, diameter in round_holes]
    if stage.windows:
        rib = max(2 * stage.process.wall, output.hole / 2)
        holes += [loop.placed(angle) for loop in ring_pockets(*stage.windows, output.count, rib)]
    bottom, top = (-stage.hub.below, thickness + stage.hub.above) if stage.hub else (0.0, thickness)
    hubs = (tube(2 * stage.hub.radius, bottom, top),) if stage.hub else ()
    cuts = _marks(stage, j, round_holes)
    if (lead_in := min(stage.process.chamfer, output.wall / _WALL_OVER_LEAD_IN)) or hubs:
        cuts.insert(0, hole(bore, bottom, top, lead_in=(lead_in, lead_in)))
    else:
        holes.append(circle(bore))
    if gear.side > 0:
        outline, what = gear.outline, f"Disc with {gear.lobes} lobes"
        wall = min(output.wall, stage.process.thin_wall) if output.ties else output.wall
        surfaces: tuple[Surface, ...] = (flank_surface(gear, 0, thickness, wall),)
    else:
        outline, what = stage.pins.rim.outline, f"Wheel of {gear.pins} pins"
        surfaces = _pin_surfaces(stage, thickness)
    text = f"{what}, {a_size(bore)} bore and {output.count} holes of {output.hole:.5g} mm"
    note = f"marked with {j + 1} dot{'s' if j else ''}" if stage.choices.discs > 1 else ""
    if j and _all_wheels_alike(stage):
        note += f", and otherwise the same as {stage.wheel_name(0)}"
    shape = Stack((prism(outline, 0, thickness, holes), *hubs), tuple(cuts))
    return Part(
        stage.wheel_name(j), shape, text, WHEEL_COLOURS[j], surfaces=surfaces, group="discs"
    ).with_notes(note)


def _all_wheels_alike(stage: Stage) -> bool:
    """Whether each wheel is the first one, turned by whole pitches of its lobes and its holes."""
    count = stage.output.count
    steps = stage.gear.difference * count // math.gcd(stage.motion.teeth, count)
    return steps % stage.choices.discs == 0 and not stage.output.ties


def _marks(stage: Stage, j: int, holes: Sequence[tuple[complex, float]]) -> list[Feature]:
    """Return the wheel's number in dots. On every wheel they lie between the same two pins."""
    if stage.choices.discs == 1:
        return []
    output = stage.output
    seat = seat_diameter(stage.crank.bearing, stage.process.of("discs")) / 2
    inner = max(
        stage.hub.radius if stage.hub else seat + stage.process.chamfer,
        stage.windows[1] if stage.windows else 0.0,
    )
    outer = solid_radius(stage.choices, stage.pins) - output.wall / 2
    angles = stage.motion.hole_angle(j) + _DOT_PITCH_SHARES * math.tau / output.count
    spots = (np.linspace(inner, outer, _DOT_RADII)[:, None] * cis(angles)).ravel()
    room = np.minimum(
        room_from(spots, holes), np.minimum(np.abs(spots) - inner, outer - np.abs(spots))
    )
    return dots(j + 1, spots, room, face=stage.choices.thickness, back=0.0, process=stage.process)


def add_orbiting_wheels(kit: Kit, stage: Stage) -> list[Leaf]:
    return [
        kit.add(orbiting_wheel(stage, j), wheel_member(j), Pose(z=bottom))
        for j, (bottom, _) in enumerate(stage.spans)
    ]


def ring_outline(stage: Stage) -> Loop:
    """Return the inner outline of the wheel that does not orbit."""
    return stage.pins.rim.outline if stage.gear.side > 0 else stage.gear.outline


def ring_wheel(stage: Stage, shape: Stack, height: float, holes: str) -> Part:
    """Return an epi drive's pin wheel or a hypo drive's ring, with a note on its `holes`."""
    gear = stage.gear
    if gear.side < 0:
        # In a short drive the screws and dowels pass through the lobes.
        loops = (loop for x in shape.add if isinstance(x, Prism) for loop in x.region.holes)
        drilled = [ring for loop in loops if (ring := as_circle(loop.segments))]
        flank = flank_surface(gear, 0, height, stage.process.thin_wall, drilled)
        text = f"Housing with {gear.lobes} lobes"
        return Part(
            "ring", shape, text, FIXED_COLOUR, surfaces=(flank,), group="housing"
        ).with_notes(holes)
    text = f"Housing for {gear.pins} pins"
    # Nothing runs on a wheel that only stands round rollers, so it may be as light as the covers.
    has_working_face = not (stage.ring_roller and stage.process.light_material)
    surfaces = _pin_surfaces(stage, height)
    return Part(
        "pin_wheel",
        shape,
        text,
        FIXED_COLOUR,
        surfaces=surfaces,
        hardened=has_working_face,
        group="housing",
    ).with_notes(holes)


def pin_centres(stage: Stage) -> tuple[complex, ...]:
    return pattern(stage.gear.pins, stage.choices.size)


def orbiting_pins(kit: Kit, stage: Stage, wheel: Leaf) -> list[Leaf]:
    """Add and return a hypo wheel's dowels. If its pins are integral, return the wheel itself."""
    if stage.choices.pin_style == "integral":
        return [wheel]
    thickness = stage.choices.thickness
    part = dowel_part("ring_pin", dowel(stage.pins.held, thickness, thickness))
    pins = kit.add_numbered(
        part, wheel.member, [Pose(at, z=wheel.place.z) for at in pin_centres(stage)]
    )
    seat_pins(kit, stage, pins, wheel)
    return pins


def seat_pins(kit: Kit, stage: Stage, pins: Sequence[Leaf], wheel: Leaf) -> None:
    """Put dowels into the wheel's sockets, with retaining compound or with grease."""
    how = "Bond" if stage.bonded else "With grease, stick"
    kit.slide(pins, wheel, DOWN, f"{how} a ring_pin into each socket of {wheel.part.name}.")
    if stage.bonded:
        kit.joints += [Joint("bond", pin, wheel) for pin in pins]
        supply_retainer(kit)


def supply_retainer(kit: Kit) -> None:
    """List the retaining compound."""
    kit.supply(Supply("retaining_compound", "Retaining compound, for the parts that are bonded"))


def reducer_mechanism(
    kit: Kit,
    stage: Stage,
    shaft: Leaf,
    carrier: Leaf,
    ring: Leaf,
    discs: Sequence[Leaf],
    ring_pins: Sequence[Sequence[Leaf]],
    output_pins: Sequence[Sequence[Leaf]],
    backlash: float,
    end_float: float,
    rings: Sequence[Leaf] = (),
) -> Mechanism:
    """Return the whole reducer, with the stage's claims.

    `shaft` is the piece that takes the input, and `carrier` the plate with the bolt pattern.
    `ring_pins` and `output_pins` have the pins that touch each disc; integral pins are given as the
    part that they belong to. If the `ring` is built up of plies, `rings` has the ply beside each
    disc.
    """
    gear, motion, output = stage.gear, stage.motion, stage.output
    ground, driven = (CARRIER, HOUSING) if motion.ring_output else (HOUSING, CARRIER)
    kit.members += [
        Member(ground, "ground"),
        Member(SHAFT, "input", ground),
        Member(driven, "output", ground),
        *(Member(disc.member, "idle", SHAFT) for disc in discs),
    ]
    kit.supply_grease()
    kit.jigs = lambda: fit_coupon(
        stage.process, output.axle, stage.crank.shaft_bearing, gear, stage.pins
    )

    integral = stage.choices.pin_style == "integral"
    gap = stage.process.hole_allowance / 2
    spots = output.centres() if stage.choices.output_pin_style == "integral" else (0j,)
    meshes, holes = [], []
    beside = rings or [ring] * len(discs)
    for disc, own_ring, pins, followers in zip(discs, beside, ring_pins, output_pins, strict=True):
        name = f"ring pins on {disc.name}" if gear.side > 0 else f"pins of {disc.name} on ring"
        meshes.append(mesh_contact(gear, name, disc if gear.side > 0 else own_ring, pins, integral))
        holes.append(
            Contact(
                f"output pins in {disc.name}",
                disc,
                tuple(followers),
                radius=output.diameter / 2,
                gap=gap,
                least=output.count,
                clearance=gap,
                spots=spots,
                budgeted="output holes",
            )
        )
    turning, held = (ring, carrier) if motion.ring_output else (carrier, ring)
    drivetrain = Drivetrain(shaft, turning, held, backlash, (*meshes, *holes), stage.slack)
    kit.through_bore(shaft, stage.choices.hardware.through_bore)
    return kit.mechanism(
        motion, motion.cycle, [*meshes, *holes], drivetrain, ground=ring, end_float=end_float
    )


def dowels_fall_out(stage: Stage, covered_to: float) -> bool:
    """Whether a hypo drive's dowels could leave their sockets, or get past the washers.

    The washers cover the wheels out to the radius `covered_to`.
    """
    gear = stage.gear
    if gear.side > 0 or stage.choices.pin_style != "dowel":
        return False
    covered = covered_to - (gear.radius + gear.eccentricity - gear.pin_radius)
    caged = gear.difference == 1 and not gear.trimmed and stage.pins.rim.deep
    return not caged or covered < max(_LEAST_COVER, gear.pin_radius * _COVER_SHARE)
