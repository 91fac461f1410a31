"""Every piece of a reducer in `covers` in its place, in the order in which it is put together."""

from dataclasses import replace
from typing import NamedTuple

from cadgears.core.claims import Frame
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import OUTPUT_COLOUR, SPACER_COLOUR, Leaf, Part, Pose
from cadgears.enclosures.casing.housing import bearing_pocket
from cadgears.enclosures.casing.motor_plate import CoverPlate
from cadgears.enclosures.covers.hub_plate import HubPlate
from cadgears.enclosures.covers.layout import CoversLayout, spacer_radius
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Feature, Stack, hole, prism, tube
from cadgears.hardware.bought import bearing_part, dowel_part
from cadgears.hardware.input_end import ShaftEnd, plain_end
from cadgears.hardware.kit import DOWN, HOUSING, UP, Kit
from cadgears.stages.pin import wheels
from cadgears.stages.pin.crank_stacking import stack_crank
from cadgears.stages.pin.motion import CARRIER

_WALL_OVER_LEAD_IN = 3
"""The least ratio of the wall beside an axle's hole to the hole's chamfer. A judgement."""


class Covers(CoversLayout):
    """A reducer whose carrier runs between two deep covers."""

    def mechanism(self) -> Mechanism:
        return _assembled(self)


class _CarrierLeaves(NamedTuple):
    """The carrier's pieces in the assembly. In each pair of bearings the lower comes first."""

    lower: Leaf
    upper: Leaf
    output_pins: list[Leaf]
    main_bearings: list[Leaf]
    input_bearings: list[Leaf]


def _assembled(layout: CoversLayout) -> Mechanism:
    """Return the mechanism, put together upward from the input cover."""
    stage, casing = layout.stage, layout.casing
    thickness = layout.carrier.cover_thickness
    kit = Kit(stage.process)

    shape = casing.wheel(wheels.ring_outline(stage))
    height = casing.top - casing.bottom
    part = wheels.ring_wheel(stage, shape, height, casing.wheel_note)
    housing = kit.add(part, HOUSING, Pose(z=casing.bottom))
    lower_mates, upper_mates = casing.prepare(kit, housing)
    lower_cover, upper_cover = _covers(layout, kit)
    plate = layout.plate if isinstance(layout.plate, CoverPlate) else None
    plate_mates = plate.threads(kit, lower_cover) if plate else []

    outrunner, by_ring = layout.outrunner, stage.choices.ring_output
    if outrunner and not by_ring:
        plate_mates = outrunner.add_threads(kit, lower_cover)

    # Put the carrier's lower plate and the middle wheel on the input cover.
    lower, upper, output_pins, main_bearings, input_bearings = _carrier(layout, kit)
    if outrunner and by_ring:
        plate_mates = outrunner.add_threads(kit, lower)
    for bearing, cover, hub in zip(
        main_bearings, (lower_cover, upper_cover), (lower, upper), strict=True
    ):
        layout.carrier.main_mount.install(kit, [bearing], cover, hub)
    kit.slide(main_bearings[0], lower_cover, DOWN, f"Press a main bearing into {lower_cover.name}.")
    kit.slide(lower, lower_cover, DOWN, f"Press the hub of {lower.name} into that bearing.")
    kit.slide(housing, lower_cover, DOWN, f"Put {housing.name} into the rim of {lower_cover.name}.")
    casing.fasten(kit, lower_cover, housing, thickness, lower_mates)
    if isinstance(layout.plate, HubPlate):
        layout.plate.attach(kit, lower)

    # Add the ring pins, the discs and the shaft.
    discs = wheels.add_orbiting_wheels(kit, stage)
    if stage.gear.side > 0:
        ring_pins = [_ring_pins(layout, kit, housing)] * len(discs)
    else:
        ring_pins = [wheels.orbiting_pins(kit, stage, wheel) for wheel in discs]
    shaft = _add_shaft(layout, kit, housing, discs)
    for bearing, hub in zip(input_bearings, (lower, upper), strict=True):
        layout.carrier.input_mount.install(kit, [bearing], hub, shaft)

    # Close the carrier and the casing, then add any motor that sits on the outside.
    kit.slide(upper, housing, DOWN, f"Grease the mesh. Press {upper.name} onto the output pins.")
    kit.slide(main_bearings[1], housing, DOWN, f"Press the other main bearing onto {upper.name}.")
    kit.slide(upper_cover, housing, DOWN, f"Push {upper_cover.name} over that bearing.")
    casing.fasten(kit, upper_cover, housing, thickness, upper_mates)
    if plate:
        plate.attach(kit, lower_cover, plate_mates, shaft.member)
    if outrunner:
        outrunner.attach(kit, lower if by_ring else lower_cover, plate_mates, shaft)
    _declare_faces(layout, kit, upper_cover)
    return wheels.reducer_mechanism(
        kit,
        stage,
        shaft=shaft,
        carrier=upper,
        ring=housing,
        discs=discs,
        ring_pins=ring_pins,
        output_pins=[output_pins] * len(discs),
        backlash=layout.backlash,
        end_float=layout.end_float,
    )


def _add_shaft(layout: CoversLayout, kit: Kit, housing: Leaf, discs: list[Leaf]) -> Leaf:
    """Stack the `discs` and their spacers on the eccentric shaft, and return the shaft."""
    stage, crank = layout.stage, layout.crank
    play = stage.process.end_float / 2
    heights = [crank.bottom, *(top for _, top in stage.spans)]
    spacers = kit.add_numbered(_spacer(layout), CARRIER, [Pose(z=z + play) for z in heights])
    dotted = f"Its dots face up, between the same two pins as the dot of {discs[0].name}."
    aligned = ["Its dot faces up." if len(discs) > 1 else "", *[dotted] * (len(discs) - 1)]
    return stack_crank(
        kit,
        crank,
        base=housing,
        discs=discs,
        spacers=spacers,
        shaft_end=_shaft_end(layout),
        aligned=aligned,
    )


def _declare_faces(layout: CoversLayout, kit: Kit, upper_cover: Leaf) -> None:
    """State the faces that the user bolts to: the output, the mount and any bare input."""
    by_ring, carrier = layout.stage.choices.ring_output, layout.carrier
    flange = layout.crank.top + carrier.bolted_end
    kit.face(carrier.frame("mount" if by_ring else "output", CARRIER, flange))
    kit.face(layout.casing.frame("output" if by_ring else "mount", upper_cover))
    if layout.plate is None:
        face = Pose(z=layout.crank.bottom - layout.input_depth, flipped=True)
        kit.face(Frame("input", CARRIER if by_ring else HOUSING, face))


def _covers(layout: CoversLayout, kit: Kit) -> tuple[Leaf, Leaf]:
    """Add the input cover and the output cover, and return them."""
    carrier, casing, thickness = layout.carrier, layout.casing, layout.carrier.cover_thickness
    inside = bearing_pocket(
        carrier.bearing, layout.stage.process, carrier.cavity, thickness, carrier.lip
    )
    seats = _pin_seats(layout)
    on_cover = layout.outrunner is not None and not layout.stage.choices.ring_output
    plated = on_cover or isinstance(layout.plate, CoverPlate)
    lower = casing.cover("input_cover", thickness, inside, seats, plated)
    upper = casing.cover("output_cover", thickness, inside, seats, plated=False, front=True)
    return (
        kit.add(lower, HOUSING, Pose(z=casing.bottom - thickness)),
        kit.add(upper, HOUSING, Pose(z=casing.top + thickness, flipped=True)),
    )


def _carrier(layout: CoversLayout, kit: Kit) -> _CarrierLeaves:
    """Add the carrier's two plates, with their threads, pins and bearings."""
    carrier, crank, bolts = layout.carrier, layout.crank, layout.carrier.pattern
    end = carrier.bolted_end
    bolted = carrier.plate(end, carrier.threads(end, DOWN))
    role = "Output flange" if not layout.stage.choices.ring_output else "Mounting flange"
    flange = f"{role}: {carrier.flange_note}"
    two_flanges = layout.stage.choices.ring_output and layout.plate is None
    shape = carrier.plate(carrier.bearing_end)
    text = "The carrier's plate on the input side"
    if isinstance(layout.plate, HubPlate):
        shape = carrier.plate(layout.plate.hub_end, layout.plate.hub_cuts())
    elif two_flanges:
        shape, text = bolted, flange
    lower = kit.add(
        Part("input_carrier", shape, text, OUTPUT_COLOUR, group="carrier"),
        CARRIER,
        Pose(z=crank.bottom, flipped=True),
    )
    upper = kit.add(
        Part("output_carrier", bolted, flange, OUTPUT_COLOUR, group="carrier"),
        CARRIER,
        Pose(z=crank.top),
    )
    bolts.thread.fit(kit, upper, bolts.holes, crank.top + end, DOWN)
    if two_flanges and not layout.outrunner:
        bolts.thread.fit(kit, lower, bolts.holes, crank.bottom - end, UP)
        face = carrier.frame("mount", CARRIER, 0.0)
        kit.spare_faces.append(replace(face, place=Pose(z=crank.bottom - end, flipped=True)))

    places = [Pose(z=crank.bottom - carrier.shaft_bearing.width), Pose(z=crank.top)]
    inner = kit.add_numbered(bearing_part("input_bearing", carrier.shaft_bearing), CARRIER, places)
    for bearing, plate, way in zip(inner, (lower, upper), (DOWN, UP), strict=True):
        kit.slide(bearing, plate, way, f"Press an input bearing into {plate.name}.")
    places = [Pose(at, z=crank.bottom - carrier.pin_depth) for at in layout.stage.output.centres()]
    pins = kit.add_numbered(dowel_part("output_pin", carrier.pin), CARRIER, places)
    text = f"Press each output_pin to the bottom of {lower.name}'s holes."
    if not layout.stage.process.of("carrier").printed:
        text += " First stone a fine flat along both ends of each, to let the air out."
    kit.slide(pins, lower, DOWN, text)
    for plate in (lower, upper):
        kit.press(pins, plate, layout.stage.process.press_allowance)
    places = [Pose(z=crank.bottom - carrier.bearing_end), Pose(z=crank.top + carrier.seat)]
    main = kit.add_numbered(bearing_part("main_bearing", carrier.bearing), HOUSING, places)
    return _CarrierLeaves(lower, upper, output_pins=pins, main_bearings=main, input_bearings=inner)


def _ring_pins(layout: CoversLayout, kit: Kit, housing: Leaf) -> list[Leaf]:
    """Add an epi drive's ring pins, and return what the discs touch."""
    stage, casing = layout.stage, layout.casing
    centres = wheels.pin_centres(layout.stage)
    if stage.choices.pin_style == "integral":
        return [housing]
    dowel = layout.ring_dowel
    places = [Pose(at, z=(casing.bottom + casing.top - dowel.length) / 2) for at in centres]
    if stage.ring_roller is None:
        pins = kit.add_numbered(dowel_part("ring_pin", dowel), HOUSING, places)
        text = "Stand a ring_pin in each socket, down in the cover's groove."
        kit.slide(pins, housing, DOWN, text)
        return pins
    axles = kit.add_numbered(dowel_part("roller_axle", dowel), HOUSING, places)
    kit.slide(axles, housing, DOWN, "Stand a roller_axle in each of the cover's holes.")
    places = [Pose(at, z=casing.bottom + stage.process.end_float / 2) for at in centres]
    rollers = kit.add_numbered(stage.ring_roller.part("ring_pin", stage.process), HOUSING, places)
    kit.slide(rollers, housing, DOWN, "Put a ring_pin, as a roller, on each axle.")
    return rollers


def _pin_seats(layout: CoversLayout) -> list[Feature]:
    """Return the cutters for the ring pins' ends in a cover: a groove, or holes for axles."""
    stage, process = layout.stage, layout.stage.process
    if stage.gear.side < 0 or stage.choices.pin_style == "integral":
        return []
    face = layout.carrier.cover_thickness
    height = layout.casing.top - layout.casing.bottom
    floor = face - (layout.ring_dowel.length + process.end_float - height) / 2
    diameter = stage.choices.size
    width = stage.pins.held + stage.pins.allowance
    if stage.ring_roller is None:
        return [tube(diameter + width, floor, face, diameter - width)]
    lead_in = (0.0, min(process.chamfer, process.thin_wall / _WALL_OVER_LEAD_IN))
    return [hole(width, floor, face, at, lead_in) for at in wheels.pin_centres(stage)]


def _spacer(layout: CoversLayout) -> Part:
    process, output = layout.stage.process, layout.stage.output
    holes = [circle(output.diameter + process.hole_allowance, at) for at in output.centres()]
    thickness = layout.crank.end_gap - process.end_float
    bore = circle(2 * output.spacer_bore(process))
    body = prism(circle(2 * spacer_radius(layout.stage)), 0, thickness, [bore, *holes])
    text = f"Thrust washer, {thickness:.3g} mm thick"
    note = "on the output pins, on each side of a disc"
    return Part("disc_spacer", Stack((body,)), text, SPACER_COLOUR, hardened=False).with_notes(note)


def _shaft_end(layout: CoversLayout) -> ShaftEnd:
    if layout.outrunner:
        return layout.outrunner.shaft_end
    face = layout.crank.bottom - layout.input_depth
    return (
        layout.plate.face.shaft_end(face) if layout.plate else plain_end(layout.crank.journal, face)
    )
