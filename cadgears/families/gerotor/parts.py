"""The pump's body, cover and shaft."""

import cmath
from dataclasses import replace

from cadgears.core.parts import COVER_COLOUR, FIXED_COLOUR, INPUT_COLOUR, Part
from cadgears.families.gerotor.casing import SHAFT_END_ROOM, Pump
from cadgears.geometry.shapes import Feature, Stack, hole, prism, tube
from cadgears.hardware.input_end import flat_cut, flat_depth
from cadgears.hardware.keying import ROUND_OVER_CUTTER
from cadgears.hardware.outlines import stadium

_DRAIN_HALF_WIDTH = 0.6
"""mm; half the usual width of the groove that drains the seal to the inlet. A judgement."""
_DRAIN_DEPTH = 0.8
"""mm; the usual depth of the drain groove. A judgement."""
_DRAIN_OF_JOURNAL = 1 / 4
"""The greatest depth of the drain groove, as a share of the journal's length. A judgement."""
_SHAFT_CHAMFER = 0.25
"""mm; the largest chamfer on the shaft's ends. A judgement."""
_FLAT_ABOVE_SEAL = 2
"""mm; from the top of the boss to the coupling's flat, so that the seal runs on a fully round part
of the shaft."""


def _mounting_holes(pump: Pump, bottom: float, top: float) -> list[Feature]:
    diameter = pump.clamp.thread.size.clearance_hole
    return [tube(diameter, bottom, top, centre=at) for at in pump.mounting_centres]


def body(pump: Pump) -> Part:
    """Return the part that holds the rotors and the ports. The pocket's floor is z = 0."""
    rotors, ring, process = pump.rotors, pump.o_ring, pump.rotors.process
    top, bottom = pump.pocket_depth, -pump.floor_thickness
    thread = pump.pipe_thread
    pipe = hole(pump.pipe_diameter, bottom, -process.wall, lead_in=(process.chamfer, 0))
    shaft_hole = pump.shaft.closed_end_diameter + process.hole_allowance
    cuts = [
        tube(rotors.diameter + process.hole_allowance, 0, top, centre=-rotors.gear.eccentricity),
        tube(shaft_hole, -pump.journal_length - SHAFT_END_ROOM, 0),
        tube(ring.groove_outside, top - ring.groove_depth, top, ring.groove_inside),
        *(prism(port, -pump.port_depth, 0) for port in pump.inlet.outlines()),
        *(replace(pipe, centre=at, thread=thread) for at in pump.pipe_centres),
        *pump.clamp.lower_cuts(top, bottom),
        *_mounting_holes(pump, bottom, top),
    ]
    ports = f"to tap {thread}" if thread else f"of {pump.pipe_diameter:g} mm"
    return Part(
        "body",
        Stack((tube(pump.diameter, bottom, top, chamfer=process.chamfer),), tuple(cuts)),
        f"Two ports {ports}, the inlet on +Y, and {pump.clamp.thread.note}.",
        FIXED_COLOUR,
    )


def cover(pump: Pump) -> Part:
    """Return the part that closes the pocket and holds the lip seal. Its inner face is z = 0."""
    process, shaft = pump.rotors.process, pump.shaft
    thickness, top = pump.cover_thickness, pump.boss_top
    add = [tube(pump.diameter, 0, thickness, chamfer=process.chamfer)]
    if top > thickness:
        add.append(tube(pump.boss_diameter, thickness, top))
    cuts = [
        tube(shaft.diameter + process.hole_allowance, 0, top),
        *pump.clamp.upper_cuts(thickness),
        *_mounting_holes(pump, 0, thickness),
    ]
    text = "Its flat face seals the rotors."
    if shaft.stepped:
        cuts.append(tube(shaft.recess_diameter, 0, shaft.recess_depth))
        text += " The recess takes the shaft's thrust ring."
    if shaft.seal:
        seat = shaft.seal.diameter + process.press_allowance
        cuts += [
            hole(seat, top - shaft.seal.width, top, lead_in=(0, process.chamfer)),
            _drain(pump),
        ]
        text += " The groove in it drains the shaft seal to the inlet."
    return Part("cover", Stack(tuple(add), tuple(cuts)), text, COVER_COLOUR)


def _drain(pump: Pump) -> Feature:
    """Return a groove in the cover from the shaft to over the middle of the inlet."""
    inlet = pump.inlet
    half_width = min(
        max(_DRAIN_HALF_WIDTH, ROUND_OVER_CUTTER * pump.rotors.process.cutter), inlet.length / 2
    )
    end = (inlet.inner_radius + inlet.outer_edge(inlet.middle)) / 2
    groove = stadium(end / 2, half_width).placed(inlet.middle, cmath.rect(end / 2, inlet.middle))
    return prism(groove, 0, min(_DRAIN_DEPTH, _DRAIN_OF_JOURNAL * pump.journal_length))


def shaft(pump: Pump) -> Part:
    """Return the shaft as it lies in the pump."""
    sizes, process, diameter = pump.shaft, pump.rotors.process, pump.shaft.diameter
    bottom, top = pump.shaft_ends
    chamfer = min(process.chamfer, _SHAFT_CHAMFER)
    seat_ends = pump.end_float / 2, pump.pocket_depth - pump.end_float / 2
    seat = prism(sizes.bore.shaft_outline(), *seat_ends)
    add: tuple[Feature, ...]
    if sizes.stepped:
        ring_top = seat_ends[1] + sizes.recess_depth
        add = (
            tube(sizes.closed_end_diameter, bottom, seat_ends[1], chamfer=chamfer),
            seat,
            tube(sizes.ring_diameter, seat_ends[1], ring_top),
            tube(diameter, seat_ends[1], top, chamfer=chamfer),
        )
        journals, overhang = f"{sizes.closed_end_diameter:g} and {diameter:g}", "thrust ring"
    else:
        add = (tube(diameter, bottom, top, chamfer=chamfer), seat)
        journals, overhang = f"{diameter:g}", "collar"
    flat = diameter / 2 - flat_depth(diameter)
    flat_start = pump.pocket_depth + pump.boss_top + _FLAT_ABOVE_SEAL
    coupling_flat = flat_cut(diameter, flat, flat_start, top)
    text = f"Journals of {journals} mm, and flats for the inner rotor and for a coupling."
    if process.needs_support:
        text += f" Print it upright, with support under the {overhang}."
    shape = Stack(add, (coupling_flat,))
    return Part("shaft", shape, text, INPUT_COLOUR, sizes=sizes.bore.drawn_sizes(hole=False))
