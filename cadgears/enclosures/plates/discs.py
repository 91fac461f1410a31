"""A disc of plies, with its bearing and the plies of its cam bonded in."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cadgears.catalog.fasteners import Dowel
from cadgears.core.parts import Leaf, Part, Pose
from cadgears.enclosures.plates.carrier import THINNEST_DOWEL, stack_dowel
from cadgears.enclosures.plates.layout import PlatesLayout
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Prism, Stack, Turned, prism
from cadgears.hardware.kit import DOWN, Kit
from cadgears.hardware.marks import room_from
from cadgears.hardware.plies import (
    add_plies,
    bond,
    close_hole,
    declare_sliding,
    dowel_pair,
    laminate,
    lay,
    pin_part,
)
from cadgears.stages.pin import wheels
from cadgears.stages.pin.crank import SHAFT
from cadgears.stages.pin.motion import wheel_member
from cadgears.stages.pin.ring_pins import solid_radius

_RADII_TRIED = 40
"""The number of radii at which a disc's dowels are tried."""


class PlyDisc(NamedTuple):
    """A bonded disc. It has `ring_pins` only in a hypocycloid mesh, where the wheel holds them."""

    first_ply: Leaf
    cam_plies: list[Leaf]
    ring_pins: list[Leaf]


def _dowels(layout: PlatesLayout, j: int) -> tuple[Dowel | None, tuple[complex, ...]]:
    """Return the size and places of two dowels, which stand between the output holes.

    The gap after the first hole is left to the dots that mark the disc. Where there is no room
    for dowels, the bearing and the output pins align the plies.
    """
    stage, shaft, output = layout.stage, layout.shaft, layout.stage.output
    inner = shaft.sections.cam_bearing.mount.seat_radius
    outer = solid_radius(stage.choices, stage.pins) - output.wall / 2
    first = stage.motion.hole_angle(j)
    angles = first + (np.arange(1, output.count) + 0.5) * math.tau / output.count
    spots = (np.linspace(inner, outer, _RADII_TRIED)[:, None] * cis(angles)).ravel()
    room = room_from(spots, [(0j, 2 * inner), *((at, output.hole) for at in output.centres(first))])
    room = np.minimum(room, outer - np.abs(spots))
    pin = stack_dowel(
        shaft.disc_plies, layout.stackup.sheet, max(output.diameter / 2, THINNEST_DOWEL)
    )
    found = dowel_pair(spots, room, pin.diameter / 2 + output.wall) if pin else ()
    return (pin if found else None), found


def _ply(layout: PlatesLayout, j: int, holes: list[tuple[complex, float]]) -> Part:
    """Return the stage's own wheel, one ply thick, with its dots and these `holes` cut through."""
    stage, sheet = layout.stage, layout.stackup.sheet
    part = wheels.orbiting_wheel(replace(stage, choices=replace(stage.choices, thickness=sheet)), j)
    assert isinstance(part.shape, Stack)
    (body,), dots = part.shape.add, part.shape.cut
    assert isinstance(body, Prism)
    holes = holes + [
        (dot.centre, 2 * max(dot.corners)[0]) for dot in dots if isinstance(dot, Turned)
    ]
    loops = [*body.region.holes, *(circle(diameter, at) for at, diameter in holes)]
    return replace(part, shape=Stack((prism(body.region.outer, 0, sheet, loops),)))


def _add_bearing_and_cam(kit: Kit, layout: PlatesLayout, j: int, plies: list[Leaf]) -> list[Leaf]:
    """Bond the bearing into the `plies` of disc j, and the cam into it. Return the cam's plies."""
    stage, shaft, sheet = layout.stage, layout.shaft, layout.stackup.sheet
    bottom, _ = stage.spans[j]
    middle = bottom + shaft.thickness / 2
    first = plies[0]
    cam_bearing = shaft.sections.cam_bearing
    start = max(middle - cam_bearing.width / 2, bottom)
    places = [
        Pose(shaft.sections.throw(j), z=start + row * shaft.bearing.width)
        for row in range(cam_bearing.rows)
    ]
    add = kit.add_copies if stage.choices.discs == 1 else kit.add_numbered
    bearings = add(cam_bearing.mount.part("disc_bearing"), SHAFT, places)
    where = "the middle of" if start > bottom else "the bore of"
    flush = "" if start > bottom else ", flush with its underside"
    kit.slide(bearings, first, DOWN, f"Bond disc_bearing into {where} {first.part.name}{flush}.")
    parts = [shaft.ply(j, bottom + k * sheet) for k in range(shaft.disc_plies)]
    cam = add_plies(kit, parts, SHAFT, bottom)
    lay(
        kit,
        cam,
        first,
        "Bond {} into that bearing, flush with the disc and with the holes in line.",
    )
    laminate(kit, cam)
    for bearing in bearings:
        k = min(int((bearing.place.z + shaft.bearing.width / 2 - bottom) / sheet), len(plies) - 1)
        for ply in (plies[k], cam[k]):
            bond(kit, [bearing], ply)
            declare_sliding(kit, [bearing], [ply])
    return cam


def add_disc(kit: Kit, layout: PlatesLayout, j: int) -> PlyDisc:
    """Bond disc j together: its plies, its dowels, its bearing, its cam and any ring pins."""
    stage, shaft = layout.stage, layout.shaft
    pin, centres = _dowels(layout, j)
    bottom, _ = stage.spans[j]
    member = wheel_member(j)
    width = close_hole(pin.diameter, kit.process) if pin else 0.0
    part = _ply(layout, j, [(at, width) for at in centres])
    plies = add_plies(kit, [part] * shaft.disc_plies, member, bottom)
    first = plies[0]
    middle = bottom + shaft.thickness / 2
    if pin:
        places = [Pose(at, z=middle - pin.length / 2) for at in centres]
        dowels = kit.add_numbered(pin_part("disc_dowel", pin), member, places)
        kit.slide(dowels, first, DOWN, f"Bond each disc_dowel into a ply of {part.name}.")
        bond(kit, dowels, first)
        declare_sliding(kit, dowels, plies[1:])
    lay(kit, plies[1:], first, "Bond the plies of {} together, with every hole in line.")
    laminate(kit, plies)

    cam = _add_bearing_and_cam(kit, layout, j, plies)

    ring_pin = layout.ring_pin
    pins = []
    if ring_pin and stage.gear.side < 0:
        places = [Pose(at, z=middle - ring_pin.length / 2) for at in wheels.pin_centres(stage)]
        pins = kit.add_numbered(pin_part("ring_pin", ring_pin), member, places)
        kit.slide(pins, first, DOWN, f"Bond a ring_pin into each socket of {part.name}.")
        bond(kit, pins, plies[len(plies) // 2])
    return PlyDisc(first, cam, pins)
