"""Every piece of a compound drive in its place, in the order in which it is put together."""

from collections.abc import Sequence

from cadgears.core.claims import Drivetrain, Frame
from cadgears.core.intent import SPIGOT_FIT, Member
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import OUTPUT_COLOUR, SPACER_COLOUR, Leaf, Part, Pose
from cadgears.enclosures.casing.motor_plate import CoverPlate
from cadgears.enclosures.overhung import front
from cadgears.enclosures.overhung.base import MotorBase
from cadgears.enclosures.overhung.hub import OverhungHub
from cadgears.families.compound import wheels
from cadgears.families.compound.layout import CompoundLayout
from cadgears.families.compound.motion import DISCS, OUTPUT
from cadgears.families.compound.output_end import OutputEnd
from cadgears.geometry.shapes import Stack, tube
from cadgears.hardware.bought import bearing_part, dowel_part
from cadgears.hardware.input_end import plain_end
from cadgears.hardware.kit import DOWN, HOUSING, UP, Kit
from cadgears.stages.pin.coupon import fit_coupon
from cadgears.stages.pin.crank import SHAFT
from cadgears.stages.pin.crank_stacking import stack_crank


def mechanism(layout: CompoundLayout) -> Mechanism:
    """Return the drive, built upward from the input cover and closed with the output end."""
    kit = Kit(layout.process)
    casing, crank, plate = layout.casing, layout.crank, layout.plate
    face = casing.bottom - layout.cover_thickness

    # The fixed parts: the input cover with its bearing, and the housing.
    housing = kit.add(wheels.pin_wheel(layout), HOUSING, Pose(z=casing.bottom))
    lower_mates, upper_mates = casing.prepare(kit, housing)
    cover = kit.add(_input_cover(layout), HOUSING, Pose(z=face))
    kit.face(Frame("input", HOUSING, Pose(z=face, flipped=True)))
    plate_mates = plate.threads(kit, cover) if isinstance(plate, CoverPlate) else []
    cage_mates = layout.outrunner.add_threads(kit, cover) if layout.outrunner else []
    bearing = bearing_part("input_bearing", crank.shaft_bearing)
    (lower,) = kit.add_numbered(
        bearing, HOUSING, [Pose(z=crank.bottom - crank.shaft_bearing.width)]
    )
    kit.slide(lower, cover, DOWN, f"Press an input bearing into {cover.name}.")
    if isinstance(plate, MotorBase):
        plate.attach(kit, cover, SHAFT)
    kit.slide(housing, cover, DOWN, f"Put {housing.name} into the rim of {cover.name}.")
    casing.fasten(kit, cover, housing, layout.cover_thickness, lower_mates)

    # The fixed ring's pins, then the discs and washers on the eccentric shaft.
    discs = [kit.add(wheels.disc(layout, j), DISCS, Pose(z=j * crank.pitch)) for j in (0, 1)]
    if layout.fixed.roller:
        first = layout.fixed.add_rollers(kit, "ring_pin", cover, casing.bottom, discs[0], DOWN)
    else:
        first = layout.fixed.add_pins(kit, "ring_pin", housing, discs[0], DOWN)
    _link_discs(kit, layout, discs)
    shaft_end = plate.shaft_end(face) if plate else plain_end(crank.journal, face)
    shaft_end = layout.outrunner.shaft_end if layout.outrunner else shaft_end
    washers = _washers(kit, layout)
    aligned = ["", wheels.how_discs_line_up(layout)]
    shaft = stack_crank(kit, crank, housing, discs, washers, shaft_end, aligned)
    if isinstance(plate, MotorBase):
        plate.describe_coupling(kit, shaft)

    # The output end, which is put together first and then closes the housing.
    if isinstance(end := layout.output, OverhungHub):
        hub = cup = kit.add(wheels.output_wheel(layout), OUTPUT, Pose(z=wheels.cup_rim(layout)))
        main = front.fit_out(kit, end, casing, cup, housing)
    else:
        lid, hub, cup = _output_end(layout, end, kit)
    (upper,) = kit.add_numbered(bearing, OUTPUT, [Pose(z=crank.top)])
    kit.slide(upper, hub, UP, f"Press the other input bearing into {hub.name}.")
    layout.output.cover_mount.install(kit, [lower], cover, shaft)
    layout.output.input_mount.install(kit, [upper], hub, shaft)
    if layout.turning.roller:
        floor = cup.place.z + layout.turning.height
        second = layout.turning.add_rollers(kit, "output_pin", cup, floor, discs[1], UP)
    else:
        second = layout.turning.add_pins(kit, "output_pin", cup, discs[1], UP)
    if isinstance(end, OverhungHub):
        text = f"Grease both meshes. Press {cup.name} onto the shaft, turning it until it meshes."
        kit.slide(cup, housing, DOWN, text)
        lid = front.close(kit, end, casing, cup, housing, main, upper_mates)
    else:
        text = f"Grease both meshes. Press {lid.name} home, turning {hub.name} until it meshes."
        kit.slide(lid, housing, DOWN, text)
        casing.fasten(kit, lid, housing, end.cover_face - casing.top, upper_mates)
    # The moving members, the mounting faces, the motor and the supplies.
    kit.members += [
        Member(HOUSING, "ground"),
        Member(shaft.member, "input", HOUSING),
        Member(OUTPUT, "output", HOUSING),
        Member(DISCS, "idle", shaft.member),
    ]
    kit.face(casing.frame("mount", lid))
    kit.face(layout.output.frame("output", OUTPUT, layout.output.end))
    if isinstance(plate, CoverPlate):
        plate.attach(kit, cover, plate_mates, shaft.member)
    if layout.outrunner:
        layout.outrunner.attach(kit, cover, cage_mates, shaft)
    kit.through_bore(shaft, crank.bore)
    kit.supply_grease()
    kit.jigs = lambda: fit_coupon(
        layout.process,
        layout.links.dowel.diameter,
        crank.shaft_bearing,
        layout.fixed.gear,
        layout.fixed.pins,
    )

    drivetrain = Drivetrain(shaft, hub, housing, layout.backlash, (first, second))
    return kit.mechanism(
        layout.motion, layout.motion.cycle, [first, second], drivetrain, housing, layout.end_float
    )


def _link_discs(kit: Kit, layout: CompoundLayout, discs: Sequence[Leaf]) -> None:
    """Add the dowels that join the two discs."""
    bottom = layout.crank.thickness - layout.links.depth
    places = [Pose(at, z=bottom) for at in layout.links.centres]
    links = kit.add_numbered(dowel_part("disc_pin", layout.links.dowel), DISCS, places)
    text = f"Press each disc_pin to the bottom of {discs[0].name}'s holes."
    kit.slide(links, discs[0], DOWN, text)
    for disc in discs:
        kit.press(links, disc, layout.process.press_allowance)


def _washers(kit: Kit, layout: CompoundLayout) -> list[Leaf]:
    """Add and return the washers under, between and over the discs."""
    crank, play = layout.crank, layout.process.end_float / 2
    below, above = (
        kit.add(wheels.thrust_ring(layout, j), HOUSING, Pose(z=z + play))
        for j, z in enumerate((crank.bottom, crank.pitch + crank.thickness))
    )
    between = kit.add(wheels.middle_washer(layout), HOUSING, Pose(z=crank.thickness + play))
    return [below, between, above]


def _input_cover(layout: CompoundLayout) -> Part:
    mount, thickness = layout.output.cover_mount, layout.cover_thickness
    floor = thickness - (layout.casing.bottom - layout.crank.bottom)
    recess = layout.fixed.recess / 2
    inside = [(recess, thickness), (recess, floor), *mount.pocket(floor, floor - mount.width, 0)]
    holes = layout.fixed.axle_holes(thickness, DOWN)
    if isinstance(layout.plate, MotorBase):
        return layout.plate.cover(layout.casing, thickness, inside, holes)
    return layout.casing.cover(
        "input_cover", thickness, inside, holes, plated=bool(layout.plate or layout.outrunner)
    )


def _output_end(layout: CompoundLayout, end: OutputEnd, kit: Kit) -> tuple[Leaf, Leaf, Leaf]:
    """Return the output cover, the hub and the cup, joined through the main bearings."""
    casing, bolts = layout.casing, end.joint_pattern
    thickness = end.cover_face - casing.top
    part = casing.cover(
        "output_cover", thickness, end.cover_inside(casing.top), (), plated=False, front=True
    )
    lid = kit.add(part, HOUSING, Pose(z=end.cover_face, flipped=True))
    places = [Pose(z=z) for z in end.seats]
    bearings = kit.add_numbered(bearing_part("main_bearing", end.bearing), HOUSING, places)
    for bearing, way, side in zip(bearings, (UP, DOWN), ("inside", "outside"), strict=True):
        kit.slide(bearing, lid, way, f"Press a main bearing into {lid.name}, from {side}.")

    other = "the same holes" if bolts is end.pattern else bolts.note
    text = f"Output flange: {end.flange_note}"
    note = f"{other} at its other end"
    part = Part(
        "output_hub", end.hub(), text, OUTPUT_COLOUR, print_flipped=True, group="carrier"
    ).with_notes(note)
    hub = kit.add(part, OUTPUT, Pose(z=layout.crank.top))
    mates = bolts.thread.fit(kit, hub, bolts.holes, end.joint, UP)
    end.pattern.thread.fit(kit, hub, end.pattern.holes, end.end, DOWN)
    kit.slide(hub, lid, DOWN, f"Press {hub.name} through both bearings, from outside.")
    end.main_mount.install(kit, bearings, lid, hub)

    bore = max(end.bearing.bore, 2 * end.main_mount.journal_radius)
    outside = end.bearing.bore + 2 * end.bearing.shoulder
    ring = tube(outside, 0, end.washer, bore + kit.process.hole_allowance)
    text = f"Washer, {end.washer:.3g} mm thick"
    note = "keeps the output wheel off its bearing's outer ring"
    part = Part("bearing_washer", Stack((ring,)), text, SPACER_COLOUR, hardened=False).with_notes(
        note
    )
    washer = kit.add(part, OUTPUT, Pose(z=end.joint))
    kit.slide(washer, lid, UP, f"Put {washer.name} on {hub.name}.")
    cup = kit.add(wheels.output_wheel(layout), OUTPUT, Pose(z=wheels.cup_rim(layout)))
    kit.slide(cup, lid, UP, f"Put {cup.name} on the spigot of {hub.name}.")
    kit.supply_thread_locker()
    text = f"Screw {cup.name} to {hub.name}, with thread locker."
    kit.mate([hub], cup, SPIGOT_FIT)
    end.screw.fit(kit, "hub_screw", mates, bolts.holes, end.joint, UP, text)
    return lid, hub, cup
