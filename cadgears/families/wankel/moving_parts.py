"""The parts that move: the rotor with its gear and seals, the shaft and the crank."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from cadgears.core.parts import BLACK_COLOUR, INPUT_COLOUR, SPACER_COLOUR, WHEEL_COLOURS, Part, Size
from cadgears.families.common.layered_parts import flat_relief
from cadgears.families.wankel import surfaces
from cadgears.families.wankel.fixed_parts import fixed_gear_top
from cadgears.families.wankel.layout import Layout
from cadgears.families.wankel.recesses import SQUEEZE, ApexSeal
from cadgears.geometry.outline import pattern
from cadgears.geometry.shapes import Feature, Stack, hole, prism, tube, turned
from cadgears.hardware import keying
from cadgears.hardware.input_end import flat_cut
from cadgears.hardware.outlines import stadium
from cadgears.hardware.rounding import rounded_up
from cadgears.hardware.screws import Screw

_FLAT_RADIUS = 0.38
"""From the axis to the crank's flat, as a share of the shaft's diameter. A judgement."""
_ARM_SHARE = 0.85
"""The crank's arm, as a share of the radius that is clear of the mounting screws. A judgement."""
_LONGEST_ARM = 120
"""mm; the longest arm of the crank, enough to turn it by hand. A judgement."""
_HANDLE_DIAMETERS = 2.5
"""The length of the crank's handle, in its own diameters. A judgement."""
_ROTOR_LEAD_IN = 0.3
"""mm; the largest lead-in at the rotor's hole, which has little wall to spare. A judgement."""
_CRANK_GAP = 1
"""mm; between the front plate and the crank. A judgement."""
_SHORTEST_SEAT = 5
"""mm; the least length of the crank's seat on the shaft, which is otherwise half a diameter. A
judgement."""
_ECCENTRIC_CHAMFER = 0.15
"""mm; the largest chamfer on an eccentric, whose shoulder is narrow on its low side. A
judgement."""
_SHORTEST_CHAMFERED = 1
"""mm; a shorter step of an eccentric has no chamfer."""
_SHAFT_OVER_CHAMFER = 20
"""The shaft's diameter over the largest chamfer at its ends. A judgement."""
_HUB_WALLS = 3
"""The least by which the crank hub's diameter exceeds its socket's, as a multiple of the process's
wall. A judgement."""
_LEAST_ARM = 6
"""mm; the least distance from the outside of the crank's hub to its handle's axis. A judgement."""
_ARM_OVER_HANDLE = 4
"""The crank's arm over the usual diameter of its handle. A judgement."""
_THINNEST_HANDLE = 5
"""mm; the least diameter of the crank's handle, unless the hub leaves less room. A judgement."""
_HANDLE_ROOM = 2
"""mm; the handle's diameter stays this much below the hub's, and below the diameter at which it
would touch the hub."""
_ARM_BORDER = 0.5
"""mm; by which the arm stands out round the handle."""
_CRANK_STEP = 1
"""mm; by which the arm's top is below the socket's, and the handle's foot above the arm's, so that
no faces coincide."""
_HANDLE_OVER_CHAMFER = 10
"""The handle's diameter over the chamfer at its end. A judgement."""


def bearing_heights(layout: Layout) -> list[float]:
    """Return where the rotor's bearings start, in its frame: one behind the gear, one opposite."""
    eccentric = layout.core.eccentric
    if not eccentric.bearing:
        return []
    last = layout.rotor_width - layout.setback - eccentric.bearing.width
    return [layout.rotor_gear_width + layout.setback, last][: eccentric.rows]


def rotor(layout: Layout) -> Part:
    """Return the rotor, with the socket for its gear open on z = 0."""
    width, face, eccentric = layout.rotor_width, layout.rotor_gear_width, layout.core.eccentric
    lead_in = min(layout.process.chamfer, _ROTOR_LEAD_IN)
    cuts: list[Feature] = [prism(layout.core.gear_outside.outline(socket=True), 0, face)]
    if bearing := eccentric.bearing:
        first, *second = bearing_heights(layout)
        cuts += [
            tube(eccentric.shoulder_hole, face, width),
            hole(eccentric.seat, face, first + bearing.width, lead_in=(lead_in, 0)),
            *(hole(eccentric.seat, z, width, lead_in=(0, lead_in)) for z in second),
        ]
        text = f"It runs on {eccentric.rows} of the bearing {bearing.name}."
    else:
        cuts.append(hole(eccentric.seat, face, width, lead_in=(lead_in, lead_in)))
        text = f"Its {eccentric.seat:g} mm hole runs on the eccentric."
    slots = _slots(layout.seal) if layout.seal else ()
    cuts += [prism(slot.loop, 0, width) for slot in slots]
    if layout.pocket:
        cuts += [prism(cutter, *layout.pocket_ends) for cutter in layout.pocket.outlines()]
        text += f" Each pocket is {layout.pocket.depth:.2f} mm deep."
    shape = Stack((prism(layout.rotor.outline(), 0, width),), tuple(cuts))
    measured = (surfaces.flank_surface(layout),)
    return Part(
        "rotor", shape, text, WHEEL_COLOURS[0], surfaces=measured, print_flipped=True, sizes=slots
    )


def _slots(seal: ApexSeal) -> tuple[Size, ...]:
    loops = seal.slots()
    where = f"Round bottom {seal.floor:.2f} from the axis\nOne at each apex, the first on +X"
    spots = pattern(len(loops), 2 * seal.floor)
    return tuple(
        Size("Slot {} wide", seal.slot_width, "H7", loop, spot, where)
        for loop, spot in zip(loops, spots, strict=True)
    )


def rotor_gear(layout: Layout) -> Part:
    teeth, top = layout.gears.ring, layout.rotor_gear_width
    body = prism(layout.core.gear_outside.outline(), 0, top, [teeth.outline.placed(math.pi)])
    text = f"{teeth.count} cycloidal teeth of module {teeth.module:.4g}. Its lug sets their phase."
    measured = (surfaces.teeth_surface(teeth, top),)
    return Part("rotor_gear", Stack((body,)), text, WHEEL_COLOURS[1], surfaces=measured)


def apex_seal(layout: Layout, seal: ApexSeal) -> Part:
    tip = f"a radius of {seal.tip:g} mm" if seal.tip else "a sharp edge"
    text = f"A blade {seal.thickness:g} mm thick that must slide freely. Its tip has {tip}."
    outline, side = seal.outline(), complex(seal.back + seal.thickness / 2, seal.thickness / 2)
    shape = Stack((prism(outline, 0, layout.rotor_width),))
    blade = Size("Blade {} thick", seal.thickness, "h7", outline, side)
    return Part("apex_seal", shape, text, SPACER_COLOUR, sizes=(blade,))


def seal_spring(layout: Layout, seal: ApexSeal) -> Part:
    """Return the cord behind a seal, as it is when squeezed."""
    shape = Stack((tube(SQUEEZE * seal.thickness, 0, layout.rotor_width),))
    title = f"Silicone sponge cord, {seal.thickness:g} mm, cut to {layout.rotor_width:g} mm"
    return Part("seal_spring", shape, title, BLACK_COLOUR, "buy", "silicone")


@dataclass(frozen=True)
class CrankSeat:
    """The end of the shaft that takes the crank: from `bottom` to `top`, with a flat on +X.

    A shaft that is thick enough has a thread there, for one more of the front plate's screws.
    """

    bottom: float
    top: float
    flat: float
    screw: Screw | None


def crank_seat(layout: Layout) -> CrankSeat:
    diameter, clamp = layout.core.main.diameter, layout.casing.clamps.upper
    bottom = layout.top + layout.end_plate_thickness + _CRANK_GAP
    flat = round(_FLAT_RADIUS * diameter, 2)
    threaded = clamp.thread.width / 2 + layout.process.thin_wall <= flat
    length = rounded_up(max(diameter / 2, _SHORTEST_SEAT))
    return CrankSeat(
        bottom=bottom,
        top=bottom + length,
        flat=flat,
        screw=clamp.cover(layout.end_plate_thickness).screw if threaded else None,
    )


class _Step(NamedTuple):
    """A length of an eccentric that has one diameter."""

    diameter: float
    bottom: float
    top: float


def _eccentric_steps(layout: Layout) -> list[_Step]:
    """Return the steps of the first eccentric.

    It reaches into the rotor's gear as far as the fixed gear, on which the shaft stands.
    """
    play, diameter = layout.end_float / 2, layout.core.eccentric.diameter
    bottom, top = fixed_gear_top(layout) + play, layout.width - play
    inside = 2 * layout.gears.ring.radii[0] - layout.process.gap
    if diameter <= inside:
        return [_Step(diameter, bottom, top)]
    step = layout.rotor_gear_width + layout.end_float + layout.setback / 2
    return [_Step(inside, bottom, step), _Step(diameter, step, top)]


def shaft(layout: Layout) -> Part:
    """Return the shaft as it lies in the engine, with its first eccentric toward +X."""
    process, main, throw = layout.process, layout.core.main.diameter, layout.bore.eccentricity
    end = crank_seat(layout)
    tail = process.wall / 2 - layout.end_plate_thickness
    add = [tube(main, tail, end.top, chamfer=min(process.chamfer, main / _SHAFT_OVER_CHAMFER))]
    for diameter, bottom, top in _eccentric_steps(layout):
        is_long = top > bottom + _SHORTEST_CHAMFERED
        chamfer = min(process.chamfer, _ECCENTRIC_CHAMFER) if is_long else 0.0
        add.append(tube(diameter, bottom, top, centre=throw, chamfer=chamfer))
        if layout.rotors > 1:
            ends = layout.top - top, layout.top - bottom
            add.append(tube(diameter, *ends, centre=-throw, chamfer=chamfer))
    cuts = [flat_cut(main, end.flat, end.bottom, end.top)]
    thread = layout.casing.thread
    if end.screw:
        cuts += thread.cuts([0j], end.top, end.top - thread.depth)
    eccentrics = "two eccentrics" if layout.rotors > 1 else "an eccentric"
    text = (
        f"Journals of {main:g} mm, and {eccentrics} of "
        f"{layout.core.eccentric.diameter:g} mm set {throw:g} mm off their axis."
    )
    if layout.process.needs_support:
        text += " Print it upright, with support under the overhangs."
    measured = (surfaces.eccentric_surface(layout),)
    shape = Stack(tuple(add), tuple(cuts))
    return Part("eccentric_shaft", shape, text, INPUT_COLOUR, surfaces=measured)


def crank(layout: Layout) -> Part:
    """Return the crank, with its socket open on z = 0 and its handle opposite the eccentric."""
    process, main = layout.process, layout.core.main.diameter
    end = crank_seat(layout)
    depth = end.top - end.bottom
    play = max(process.seat_allowance, 0)
    relief = flat_relief(main, process)
    socket = keying.flatted(main + play, end.flat + play / 2, relief)
    hub = rounded_up(2 * keying.outer_radius(socket) + max(_HUB_WALLS * process.wall, main / 2), 1)
    # The arm stays inside the heads of the mounting screws, where the hub allows that.
    clear = min(map(abs, layout.casing.mounting_centres)) - layout.casing.thread.size.head
    arm = rounded_up(max(min(_ARM_SHARE * clear, _LONGEST_ARM), hub / 2 + _LEAST_ARM), 1)
    usual = rounded_up(max(arm / _ARM_OVER_HANDLE, _THINNEST_HANDLE), 1)
    grip = min(usual, min(hub, 2 * arm - hub) - _HANDLE_ROOM)
    top = depth + (layout.end_plate_thickness if end.screw else process.wall)
    end_of_grip = max(depth + _HANDLE_DIAMETERS * grip, top)
    bar = stadium(arm / 2, grip / 2 + _ARM_BORDER).placed(shift=-arm / 2)
    handle = [
        (0, _CRANK_STEP),
        (grip / 2, _CRANK_STEP),
        (grip / 2, end_of_grip, grip / _HANDLE_OVER_CHAMFER),
        (0, end_of_grip),
    ]
    add = tube(hub, 0, top), prism(bar, 0, depth - _CRANK_STEP), turned(handle, -arm)
    cuts = [prism(socket, 0, depth), *(end.screw.cuts([0j], depth, top) if end.screw else ())]
    text = f"Turns the shaft by hand, at a radius of {arm:g} mm."
    return Part("crank", Stack(add, tuple(cuts)), text, INPUT_COLOUR)
