"""The parts of a pair, and how they move and go together. Teeth run from z = 0 upward."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.claims import Drivetrain, GearContact, Joint, Opening
from cadgears.core.intent import DOWEL_FIT, PRESS_FIT, Member
from cadgears.core.mechanism import Mechanism, Supply
from cadgears.core.parts import (
    BRASS_COLOUR,
    INPUT_COLOUR,
    OUTPUT_COLOUR,
    STEEL_COLOUR,
    Colour,
    Datum,
    Leaf,
    Part,
    Pose,
    Surface,
)
from cadgears.families.common.surfaces import between_faces
from cadgears.families.gears.casing import enclose
from cadgears.families.gears.hubs import Hub
from cadgears.families.gears.layout import Layout, Shrouds
from cadgears.families.gears.outlines import first_lobe_angle, first_tooth, rack_outline
from cadgears.families.gears.rack_figures import rack_figures
from cadgears.geometry.lantern import LanternPinion
from cadgears.geometry.lobes import Lobes
from cadgears.geometry.numeric import Floats, Mask, Points, cis, plane
from cadgears.geometry.ogive import Ogival
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Feature, Stack, countersink, prism
from cadgears.geometry.teeth import Teeth
from cadgears.hardware.bought import dowel_part
from cadgears.hardware.end_faces import top_face
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.hardware.marks import with_pointing_dot
from cadgears.stages.teeth.pair import Pair
from cadgears.stages.teeth.roots import roots_note

_RACK_END = 1e-3
"""mm; a rack's teeth are measured up to this far from its ends, to leave the end faces out."""
_PIN_LEAD_IN_OF_WALL = 1 / 3
"""The largest lead-in for a lantern's pin, as a share of the wall beside it. A judgement."""
_PIN_LEAD_IN_OF_SHROUD = 1 / 4
"""The largest lead-in for a lantern's pin, as a share of the shroud's thickness. A judgement."""
_COUNTERSINK_OVERRUN = 1 / 10
"""How far a countersink runs on inside a pin's hole, as a share of its radius, to leave no
sliver."""
_SHAFT_END = 2
"""The free end of a rotor's shaft, in its own diameters. A judgement."""
_SHORT_SET_SCREWS = (3, 4)
"""mm; set screws come in these lengths too, which are shorter than any cap screw's."""


def _surface(
    covers: Callable[[Points], Mask],
    error: Callable[[Points], Floats],
    top: float,
    figures: Callable[[], Sequence[Datum]] = tuple,
) -> tuple[Surface]:
    """Return the surface of teeth from z = 0 to `top`, from functions of points in the plane."""

    def zone(points: Floats) -> Mask:
        return np.asarray(covers(plane(points)) & between_faces(points, 0, top))

    return (Surface("teeth", zone, lambda points: error(plane(points)), figures),)


def _gear(name: str, teeth: Lobes, hub: Hub, thickness: float, colour: Colour) -> Part:
    turn = first_lobe_angle(teeth)
    shape = hub.added_to([prism(teeth.outline.placed(turn), 0, thickness, hub.holes)], thickness)
    surface = _surface(teeth.covers, lambda at: teeth.error(at * cis(-turn)), thickness)
    noun = "lobes" if isinstance(teeth, Teeth) and teeth.above is None else "teeth"
    text = "Clock gear in the form of BS 978-2" if isinstance(teeth, Ogival) else "Cycloidal gear"
    text += f", {teeth.count} {noun} of module {teeth.module:.4g}{roots_note(teeth)}"
    part = Part(name, shape, f"{text}, {hub.bore_note}", colour, surfaces=surface, bore=hub.bore)
    return part.with_notes(hub.screw_note)


def _wheel(layout: Layout) -> Part:
    """Return the pinion's mate: a gear, a rack or a ring."""
    teeth, rim, thickness = layout.pair.wheel, layout.rim, layout.thickness
    if not rim:
        return _gear("wheel", teeth, layout.wheel_hub, thickness, OUTPUT_COLOUR)
    holes = [circle(rim.screw.clearance_hole, at) for at in rim.holes]
    if teeth.straight:
        body = prism(rack_outline(teeth, rim.width), 0, thickness, holes)
        half = teeth.count * teeth.pitch / 2
        surface = _surface(
            lambda at: teeth.covers(at) & (np.abs(at.imag) < half - _RACK_END),
            lambda at: teeth.error(at - first_tooth(teeth)),
            thickness,
            partial(rack_figures, teeth, rim.width),
        )
    else:
        body = prism(
            circle(2 * (teeth.radii[1] + rim.width)), 0, thickness, [teeth.outline, *holes]
        )
        surface = _surface(teeth.covers, teeth.error, thickness)
    text = f"Cycloidal {'rack' if teeth.straight else 'ring'}, {teeth.count} teeth"
    text += f" of module {teeth.module:g}{roots_note(teeth)}"
    text += f", with {len(holes)} holes for {rim.screw.name} screws" if holes else ""
    return Part(
        "wheel",
        Stack((body,)),
        text,
        OUTPUT_COLOUR,
        surfaces=surface,
        role="rack" if teeth.straight else None,
    )


def _wheel_openings(layout: Layout, wheel: Leaf) -> list[Opening]:
    rim, top = layout.rim, layout.thickness
    if not rim:
        return layout.wheel_hub.openings(wheel, 0, top)
    return [
        Opening("mounting hole", wheel, circle(rim.screw.clearance_hole), (at, 0), (at, top))
        for at in rim.holes
    ]


def _pin_lead_ins(
    pins: LanternPinion, process: Process, shrouds: Shrouds, face: float, inward: int
) -> list[Feature]:
    """Return countersinks for the pins' holes, too small to run into each other or an edge."""
    radius = pins.radius + process.press_allowance / 2
    between = 2 * (pins.pitch_radius * math.sin(math.pi / pins.count) - radius)
    size = min(
        process.chamfer,
        _PIN_LEAD_IN_OF_WALL * min(process.thin_wall, between),
        _PIN_LEAD_IN_OF_SHROUD * shrouds.thickness,
    )
    if not size:
        return []
    depth = size + _COUNTERSINK_OVERRUN * radius
    return [countersink(radius + size, depth, face, inward, at) for at in pins.centres]


def _lantern(
    kit: Kit, layout: Layout, pins: LanternPinion, shrouds: Shrouds, wheel: Leaf
) -> list[Leaf]:
    """Build a lantern pinion round its wheel. Return its lower shroud, then any loose pins."""
    process, hub = layout.process, layout.pinion_hub
    disc = circle(2 * shrouds.radius)
    bottom = -process.gap - shrouds.thickness
    cover_bottom = layout.thickness + process.gap
    seats = [circle(2 * pins.radius + process.press_allowance, at) for at in pins.centres]
    text = f"Lantern pinion of {pins.count} pins, {hub.bore_note}"
    if shrouds.dowel:
        cuts = (
            *hub.lead_ins(bottom, -process.gap),
            *_pin_lead_ins(pins, process, shrouds, -process.gap, DOWN),
        )
        base = Stack((prism(disc, bottom, -process.gap, [*hub.holes, *seats]),), cuts)
        pinion = kit.add(Part("pinion", base, text, INPUT_COLOUR, bore=hub.bore), "pinion")
        places = [Pose(at, z=bottom) for at in pins.centres]
        loose = kit.add_numbered(dowel_part("pinion_pin", shrouds.dowel), "pinion", places)
        kit.press(loose, pinion, process.press_allowance)
        kit.slide(loose, pinion, DOWN, "Press the pins into the pinion, flush with its underside.")
    else:
        top = cover_bottom + shrouds.thickness
        rods = [prism(circle(2 * pins.radius, at), -process.gap, top) for at in pins.centres]
        base = Stack(
            (prism(disc, bottom, -process.gap, hub.holes), *rods),
            hub.lead_ins(bottom, -process.gap)[:1],
        )
        surface = _surface(lambda at: np.ones(len(at), bool), pins.error, top)
        part = Part("pinion", base, text, INPUT_COLOUR, surfaces=surface, bore=hub.bore)
        pinion = kit.add(part, "pinion")
        loose = []
    kit.slide(wheel, pinion, DOWN, "Lay the wheel's teeth between the pinion's pins.")
    plate = prism(disc, 0, shrouds.thickness, [*hub.holes, *seats])
    lid = hub.added_to([plate], shrouds.thickness, _pin_lead_ins(pins, process, shrouds, 0, UP))
    text = f"Holds the ends of the pins, {hub.bore_note}"
    part = Part("pinion_cover", lid, text, INPUT_COLOUR, bore=hub.bore).with_notes(hub.screw_note)
    cover = kit.add(part, "pinion", Pose(z=cover_bottom))
    kit.press(loose or [pinion], cover, process.press_allowance, DOWEL_FIT if loose else PRESS_FIT)
    kit.slide(cover, pinion, DOWN, "Press pinion_cover onto the pins.")
    kit.openings += hub.openings(pinion, bottom, -process.gap, hubbed=False)
    kit.openings += hub.openings(cover, 0, shrouds.thickness)
    return [pinion, *loose]


def _with_timing_mark(part: Part, member: str, layout: Layout) -> Part:
    """Return the part with a timing dot, as near as possible to the pitch point at angle 0."""
    pose = layout.pair.wheel_pose(0) if member == "wheel" else Pose()
    pitch_point = (layout.pair.pinion.pitch_radius - pose.centre) * complex(cis(-pose.angle))
    return with_pointing_dot(part, pitch_point, layout.process)


def _rotor_shaft(kit: Kit, rotor: Leaf, hub: Hub, bottom: float, top: float) -> Leaf:
    """Add a flatted shaft between two heights, bonded into its rotor."""
    rod = Stack((prism(hub.section(bore=False), 0, top - bottom),))
    text = f"Shaft {hub.shaft:g} x {top - bottom:.1f} mm, with a flat from end to end"
    part = Part(f"{rotor.name}_shaft", rod, text, STEEL_COLOUR, material="any_steel")
    shaft = kit.add(part, rotor.member, Pose(z=bottom))
    _bond(kit, shaft, rotor)
    text = f"Bond {part.name} into the {rotor.name}, with {-bottom:.1f} mm of it left below."
    kit.slide(shaft, rotor, UP, text)
    return shaft


def _bond(kit: Kit, leaf: Leaf, host: Leaf) -> None:
    kit.joints.append(Joint("bond", leaf, host, max(-kit.process.seat_allowance / 2, 0)))


def _time_rotors(kit: Kit, layout: Layout, timing: Pair, rotors: tuple[Leaf, Leaf]) -> GearContact:
    """Add the rotors' shafts, any casing and the timing gears. Return the timing gears' mesh."""
    casing, thickness = layout.casing, layout.timing_thickness
    hubs = layout.pinion_hub, layout.wheel_hub
    level = (casing.top if casing else layout.thickness) + 2 * layout.process.gap
    shafts = []
    for rotor, hub in zip(rotors, hubs, strict=True):
        free_end = _SHAFT_END * hub.shaft
        bottom = casing.bottom if casing else -free_end
        top = level + thickness + (free_end if rotor is rotors[0] or not casing else 0)
        shafts.append(_rotor_shaft(kit, rotor, hub, bottom, top))
    kit.face(top_face("input", shafts[0]))
    kit.face(top_face("output", shafts[1]))
    flat = round(math.degrees(layout.pair.wheel_pose(0).angle)) % 360
    timing_note = (
        "Their dots face each other: the pinion's flat is toward the wheel, "
        f"and the wheel's is turned {flat} degrees anticlockwise from it."
    )
    if casing:
        enclose(kit, casing, rotors, shafts, timing_note)
    else:
        kit.slide(
            rotors[1], rotors[0], DOWN, f"Set the two rotors side by side, in mesh. {timing_note}"
        )
    gears = []
    for teeth, hub, shaft in zip((timing.pinion, timing.wheel), hubs, shafts, strict=True):
        assert isinstance(teeth, Teeth)
        part = _gear(f"{shaft.member}_timing_gear", teeth, hub, thickness, BRASS_COLOUR)
        gears.append(
            kit.add(_with_timing_mark(part, shaft.member, layout), shaft.member, Pose(z=level))
        )
        _bond(kit, gears[-1], shaft)
        text = f"Bond {part.name} to {shaft.part.name}, its dot up and toward the other shaft."
        kit.slide(gears[-1], shaft, DOWN, text)
    kit.supplies.append(Supply("adhesive", "Retaining compound or epoxy, for the shafts"))
    return timing.claim("timing gears", gears[:1], gears[1], level + thickness / 2)


def _set_screws(layout: Layout) -> Iterator[Supply]:
    """Yield a set screw for each hub that has one: the longest that does not stand proud."""
    for gear, hub in (("pinion", layout.pinion_hub), ("wheel", layout.wheel_hub)):
        if hub.screw:
            wall = (hub.diameter - hub.shaft) / 2
            lengths = (*_SHORT_SET_SCREWS, *hub.screw.lengths)
            length = max((each for each in lengths if each <= wall), default=lengths[0])
            yield Supply(f"{gear}_set_screw", f"Set screw ISO 4029 {hub.screw.name} x {length:g}")


def _poses(layout: Layout, angle: float) -> dict[str, Pose]:
    """Return the pose of each member with the pinion at `angle` radians."""
    pair, teeth = layout.pair, layout.pair.wheel
    pose = pair.wheel_pose(angle)
    if teeth.straight:
        # At the end of its stroke the rack jumps back by whole teeth, so it stays in mesh.
        travel = angle / pair.period + (0 if teeth.count % 2 == 0 else 0.5)
        travel = (travel + layout.stroke / 2) % layout.stroke - layout.stroke / 2
        pose = Pose(complex(pair.centre, travel * teeth.pitch), math.pi)
    return {"fixed": Pose(), "pinion": Pose(angle=angle), "wheel": pose}


def mechanism(layout: Layout) -> Mechanism:
    """Return the parts in their places, with their motion and the claims about them."""
    pair, pinion, teeth = layout.pair, layout.pair.pinion, layout.pair.wheel
    kit = Kit(layout.process)
    meshes = []
    if isinstance(pinion, LanternPinion):
        assert layout.shrouds
        wheel = kit.add(_wheel(layout), "wheel", Pose(angle=-first_lobe_angle(teeth)))
        turning = _lantern(kit, layout, pinion, layout.shrouds, wheel)
    else:
        part = _gear("pinion", pinion, layout.pinion_hub, layout.thickness, INPUT_COLOUR)
        mate = _wheel(layout)
        if layout.timing:
            part = _with_timing_mark(part, "pinion", layout)
            mate = _with_timing_mark(mate, "wheel", layout)
        turning, wheel = [kit.add(part, "pinion")], kit.add(mate, "wheel")
        if layout.timing:
            meshes.append(_time_rotors(kit, layout, layout.timing, (turning[0], wheel)))
        else:
            kit.slide(turning[0], wheel, DOWN, "Slide the pinion into mesh with the wheel.")
            kit.openings += layout.pinion_hub.openings(turning[0], 0, layout.thickness)
    if not layout.timing:
        kit.openings += _wheel_openings(layout, wheel)
        kit.face(max((top_face("input", x) for x in turning), key=lambda face: face.place.z))
        kit.face(top_face("output", wheel))
    meshes.append(
        pair.claim("teeth" if pair.drives else "rotors", turning, wheel, layout.thickness / 2)
    )
    kit.supplies += _set_screws(layout)
    backlash = None if teeth.straight else layout.driving.backlash * pinion.count / teeth.count
    return Mechanism(
        leaves=tuple(kit.leaves),
        motion=partial(_poses, layout),
        cycle=pair.period * math.lcm(pinion.count, layout.stroke or teeth.count),
        contacts=(),
        drivetrain=Drivetrain(turning[0], wheel, ground=None, backlash=backlash),
        openings=tuple(kit.openings),
        joints=tuple(kit.joints),
        steps=tuple(kit.steps),
        supplies=tuple(kit.supplies),
        meshes=tuple(meshes),
        frames=tuple(kit.frames.values()),
        members=(
            Member("fixed", "ground"),
            Member("pinion", "input", "fixed"),
            Member("wheel", "output", "fixed"),
        ),
    )
