"""The discs, their ring and its pins, and the claims about them that a build verifies."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cadgears.catalog.fasteners import dowel
from cadgears.core.claims import Opening
from cadgears.core.intent import Member
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import FIXED_COLOUR, WHEEL_COLOURS, Leaf, Part, Pose, Surface
from cadgears.core.words import a_size
from cadgears.families.disc.layout import LEAST_WALL, DiscLayout
from cadgears.geometry.numeric import Floats, Mask, cis, plane
from cadgears.geometry.outline import circle, pattern
from cadgears.geometry.shapes import Feature, Stack, hole, prism
from cadgears.hardware.kit import DOWN, HOUSING, Kit
from cadgears.hardware.marks import dots, room_from
from cadgears.hardware.plies import pin_part
from cadgears.stages.pin.crank import SHAFT
from cadgears.stages.pin.mesh_claims import flank_surface, mesh_contact, pin_surface
from cadgears.stages.pin.motion import CARRIER, wheel_member

Circles = Sequence[tuple[complex, float]]
"""Centres and diameters."""
_FLANK_ZONE = 0.05
"""mm; the wall behind a disc's roots that is taken to be solid when its flank is measured."""
_MARK_ANGLES = np.linspace(0.15, 0.85, 29)
"""Where a wheel's dots may lie, as shares of the angle from one hole to the next."""
_MARK_RADII = 40
"""How many radii are tried for a wheel's dots."""


def _wheel(layout: DiscLayout, j: int) -> Part:
    """Return disc or pin wheel `j`."""
    spec, gear, thickness = layout.spec, layout.gear, layout.spec.thickness
    round_holes = [(at, layout.hole) for at in layout.hole_centres(j)]
    loops = [circle(size, at) for at, size in round_holes]
    notes = []
    cuts: list[Feature] = []
    if layout.bore:
        thinnest = min(wall.thickness for wall in layout.walls)
        lead_in = min(spec.process.chamfer, thinnest / 3, thickness / 4)
        if lead_in:
            cuts.append(hole(layout.bore, 0, thickness, lead_in=(lead_in, lead_in)))
        else:
            loops.append(circle(layout.bore))
        round_holes.append((0j, layout.bore + 2 * lead_in))
        notes.append(f"{a_size(layout.bore, 5)} bore")
    if spec.holes:
        notes.append(f"{spec.holes} hole{'s' * (spec.holes > 1)} of {layout.hole:.5g} mm")
    if gear.side > 0:
        text, surface = (
            f"Disc with {gear.lobes} lobes",
            flank_surface(gear, 0, thickness, _FLANK_ZONE),
        )
    else:
        text, surface = f"Wheel of {gear.pins} pins", pin_surface(gear, layout.pins, 0, thickness)
    text += f", {' and '.join(notes)}" if notes else ""
    marks = _marks(layout, j, round_holes)
    dots = f"marked with {j + 1} dot{'s' * bool(j)}" if marks else ""
    shape = Stack((prism(layout.wheel_outline, 0, thickness, loops),), (*cuts, *marks))
    surfaces = (_clear_of(surface, round_holes),)
    return Part(layout.wheel_name(j), shape, text, WHEEL_COLOURS[j], surfaces=surfaces).with_notes(
        dots
    )


def _clear_of(surface: Surface, holes: Circles) -> Surface:
    """Return the surface without the walls of holes, which may stand within a lobe."""

    def covers(points: Floats) -> Mask:
        return surface.covers(points) & (room_from(plane(points), holes) > LEAST_WALL / 3)

    return replace(surface, covers=covers) if holes else surface


def _marks(layout: DiscLayout, j: int, holes: Circles) -> list[Feature]:
    """Return the wheel's number in dots. On every wheel they lie between the same two holes."""
    spec = layout.spec
    if spec.discs == 1 or not spec.holes:
        return []
    start = spec.hole_angle + layout.motion.hole_angle(j)
    angles = start + _MARK_ANGLES * math.tau / max(spec.holes, 3)
    outer = layout.solid_radius - spec.process.thin_wall
    spots = (np.linspace(layout.bore / 2, outer, _MARK_RADII)[:, None] * cis(angles)).ravel()
    room = np.minimum(room_from(spots, holes), outer - np.abs(spots))
    return dots(j + 1, spots, room, spec.thickness, 0.0, spec.process)


def _add_ring(kit: Kit, layout: DiscLayout) -> list[Leaf]:
    """Add the ring, and return it once for each wheel. In sheet, each wheel has its own ply."""
    spec = layout.spec
    if not spec.process.sheet:
        return [kit.add(_ring(layout, layout.height), HOUSING)] * spec.discs
    places = [Pose(z=layout.bottom(j)) for j in range(spec.discs)]
    plies = kit.add_copies(_ring(layout, spec.thickness), HOUSING, places)
    kit.slide(plies[1:], plies[0], DOWN, f"Stack each {plies[0].part.name} in line with the first.")
    return plies


def _ring(layout: DiscLayout, height: float) -> Part:
    gear = layout.gear
    shape = Stack((prism(circle(layout.ring_diameter), 0, height, [layout.ring_outline]),))
    if gear.side < 0:
        flank = flank_surface(gear, 0, height, LEAST_WALL)
        return Part("ring", shape, f"Ring with {gear.lobes} lobes", FIXED_COLOUR, surfaces=(flank,))
    text = f"Ring {'of' if layout.spec.integral else 'with sockets for'} {gear.pins} pins"
    pins = pin_surface(gear, layout.pins, 0, height)
    inside = layout.ring_diameter / 2 - LEAST_WALL / 3
    within = replace(pins, covers=lambda at: pins.covers(at) & (np.abs(plane(at)) < inside))
    return Part("pin_wheel", shape, text, FIXED_COLOUR, surfaces=(within,))


def _pins_of(kit: Kit, layout: DiscLayout, holder: Leaf, length: float) -> list[Leaf]:
    """Add a pin wheel's dowels and return them; with integral pins, return the wheel itself."""
    if layout.spec.integral:
        return [holder]
    gear = layout.gear
    part = pin_part("ring_pin", dowel(layout.pins.held, length, length))
    places = [Pose(at, z=holder.place.z) for at in pattern(gear.pins, 2 * gear.radius)]
    pins = kit.add_numbered(part, holder.member, places)
    kit.slide(pins, holder, DOWN, f"Stand a ring_pin in each socket of {holder.part.name}.")
    return pins


def mechanism(layout: DiscLayout) -> Mechanism:
    """Return the parts, moved as the user's eccentric and output pins would move them."""
    spec, gear, motion = layout.spec, layout.gear, layout.motion
    kit = Kit(spec.process)
    wheels = [
        kit.add(_wheel(layout, j), wheel_member(j), Pose(z=layout.bottom(j)))
        for j in range(spec.discs)
    ]
    rings = _add_ring(kit, layout)
    shared = gear.side > 0 and not spec.integral
    dowels = _pins_of(kit, layout, rings[0], layout.height) if shared else []
    contacts = []
    for j, (wheel, ring) in enumerate(zip(wheels, rings, strict=True)):
        lobed, holder = (wheel, ring) if gear.side > 0 else (ring, wheel)
        pins = dowels or _pins_of(kit, layout, holder, spec.thickness)
        text = f"Lower {wheel.name} into {ring.part.name}, {gear.eccentricity:g} mm off its centre"
        if j:
            text += f" and {360 * j // spec.discs} degrees round from {wheels[0].name}"
            text += ", with their dots between the same two holes" * bool(spec.holes)
        kit.slide(wheel, ring, DOWN, f"{text}.")
        contacts.append(mesh_contact(gear, f"mesh of {wheel.name}", lobed, pins, spec.integral))
        cuts = [("hole", layout.hole, at) for at in layout.hole_centres(j)]
        kit.openings += [
            Opening(name, wheel, circle(size), (at, 0), (at, spec.thickness))
            for name, size, at in [("bore", layout.bore, 0j), *cuts]
            if size
        ]
    return Mechanism(
        leaves=tuple(kit.leaves),
        motion=motion,
        cycle=motion.cycle,
        contacts=tuple(contacts),
        steps=tuple(kit.steps),
        openings=tuple(kit.openings),
        sheet=spec.process.sheet,
        members=(
            Member(HOUSING, "ground"),
            Member(SHAFT, "input", HOUSING),
            Member(CARRIER, "output", HOUSING),
            *(Member(wheel.member, "idle", SHAFT) for wheel in wheels),
        ),
    )
