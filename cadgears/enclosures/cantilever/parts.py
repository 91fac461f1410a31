"""The carrier, the tie ring and the main bearing's clamps, as parts at their heights."""

from dataclasses import replace

from cadgears.catalog.materials import material
from cadgears.core.parts import COVER_COLOUR, OUTPUT_COLOUR, Part
from cadgears.core.words import a_size
from cadgears.enclosures.cantilever.clamping import clamp_material
from cadgears.enclosures.cantilever.layout import CantileverLayout
from cadgears.enclosures.common import housing_parts
from cadgears.enclosures.common.front_bore import (
    DEEPEST_PILOT,
    hollow_radius,
    is_closed,
    open_bore,
    pilot_diameter,
)
from cadgears.enclosures.common.joinery import post_holes
from cadgears.enclosures.common.rules import carrier_web, ring_round_bore
from cadgears.geometry.outline import circle
from cadgears.geometry.pockets import ring_pockets
from cadgears.geometry.shapes import Feature, Stack, prism, tube, turned
from cadgears.hardware.seals import TRACK_NOTE
from cadgears.stages.pin import wheels

_SCREW_MARGIN = 1.0
"""mm; the pockets keep this much further from posts that have screws. A judgement."""


def _body(layout: CantileverLayout) -> Feature:
    """Return the turned body of the carrier's plate.

    The boss that centres the inner clamp ends just short of the output's face.
    """
    carrier, inner, main = layout.carrier, layout.shaft.input_mount, layout.carrier.main
    process, boss, face = carrier.process, layout.inner_clamp.boss, layout.shaft.top
    end = layout.housing.envelope.output_face - face - process.gap / 2
    profile: list[tuple[float, ...]] = [(carrier.radius, 0.0), (carrier.radius, carrier.flange)]
    if carrier.seat > carrier.flange:
        profile += [(main.shoulder_radius, carrier.flange), (main.shoulder_radius, carrier.seat)]
    # The journal's end centres the shim, so its lead-in is short.
    lead_in = min(process.chamfer, layout.shim / 2)
    profile += [(main.journal_radius, carrier.seat), (main.journal_radius, carrier.end, lead_in)]
    profile += [(boss, carrier.end), (boss, end, process.chamfer)]
    seat, back = open_bore(layout.shaft, end)
    profile += seat
    if is_closed(layout.shaft):
        back = inner.width + process.gap
        pilot = pilot_diameter(layout.shaft) / 2
        floor = max(back + process.thin_wall, end - DEEPEST_PILOT)
        profile += [(pilot, end, process.chamfer), (pilot, floor), (0.0, floor), (0.0, back)]
    profile += reversed(inner.pocket(0.0, inner.width, back))
    return turned([(radius, face + depth, *rest) for radius, depth, *rest in profile])


def _pockets(layout: CantileverLayout) -> list[Feature]:
    """Return the pockets that lighten a metal carrier, between its bore and all that is drilled."""
    carrier, process, clamp = layout.carrier, layout.carrier.process, layout.inner_clamp
    if not material(process.material).metal:
        return []
    pattern = layout.flange.pattern
    seat = hollow_radius(layout.shaft)
    drilled = min(
        carrier.circle - carrier.joinery.half_width - (_SCREW_MARGIN if carrier.screws else 0.0),
        pattern.diameter / 2 - max(pattern.thread.size.diameter, pattern.dowel) / 2,
        abs(clamp.centres[0]) - clamp.thread.size.diameter / 2,
        carrier.main.journal_radius - process.wall,
    )
    face = layout.shaft.top
    web = carrier_web(carrier.end, process)
    inner = max(ring_round_bore(seat, process), clamp.boss)
    loops = ring_pockets(inner, drilled - 2 * process.wall, layout.stage.output.count, 2 * web)
    return [prism(loop, face, face + carrier.end - web) for loop in loops]


def carrier_part(layout: CantileverLayout) -> Part:
    """Return the carrier's plate, with the load's threads and its posts or their holes."""
    carrier, shaft, flange, clamp = layout.carrier, layout.shaft, layout.flange, layout.inner_clamp
    joinery, face = carrier.joinery, layout.carrier_face
    integral = carrier.joinery.posts == "integral"
    add = [_body(layout)]
    cuts = [
        *flange.pattern.cuts(face, face - flange.depth),
        *clamp.thread.cuts(clamp.centres, face, face - clamp.depth),
        *_pockets(layout),
    ]
    if integral:
        tip = shaft.bottom - carrier.posts.overhang
        add += [tube(joinery.diameter, tip, shaft.top, centre=at) for at in layout.post_centres]
    else:
        depth = carrier.end if carrier.drilled_through else carrier.posts.depth
        cuts += post_holes(
            layout.post_centres,
            joinery.diameter,
            carrier.process,
            face=shaft.top,
            depth=depth,
            pressed=bool(carrier.posts.dowel),
        )
    if bolts := layout.tie_bolts:
        mouth = shaft.top + carrier.posts.depth * (joinery.screw_place == "inside")
        cuts += bolts.shank_cuts(mouth, bolts.head, joinery.shank(bolts.size, carrier.process))
        cuts += bolts.head_cuts(face)
    role = "Mounting flange" if layout.stage.choices.ring_output else "Output flange"
    pilot = pilot_diameter(shaft)
    text = (
        f"{role}{', with the output pins' if integral else ''}: {flange.pattern.note}, "
        f"{flange.depth:.3g} mm deep, under {layout.housing.envelope.output_face - face:.3g} mm of "
        "inner_clamp"
    )
    note = f"and {a_size(pilot, 4)} pilot bore"
    return Part(
        "output_carrier",
        Stack(tuple(add), tuple(cuts)),
        text,
        OUTPUT_COLOUR,
        print_flipped=integral,
        hardened=integral,
        bore=pilot,
        group="carrier",
    ).with_notes(note)


def tie_ring(layout: CantileverLayout) -> Part:
    """Return the ring that joins the far ends of the output pins."""
    carrier, ring, face = layout.carrier, layout.carrier.ring, layout.shaft.bottom
    assert ring
    joinery = carrier.joinery
    back = face - ring.thickness
    cuts = post_holes(
        layout.post_centres,
        joinery.diameter,
        carrier.process,
        face=face,
        depth=-carrier.posts.overhang,
        pressed=not carrier.screws,
    )
    if bolts := layout.tie_bolts:
        mouth = face - carrier.posts.overhang * (joinery.screw_place == "inside")
        cuts += bolts.shank_cuts(bolts.start, mouth, joinery.shank(bolts.size, carrier.process))
        cuts += bolts.thread_cuts(back)
    outer, inner = (2 * (carrier.circle + side * ring.half_width) for side in (1, -1))
    shape = Stack((tube(outer, back, face, inner),), tuple(cuts))
    text = "Ties the output pins' far ends together"
    return Part("tie_ring", shape, text, OUTPUT_COLOUR, hardened=False, group="carrier")


def inner_clamp(layout: CantileverLayout) -> Part:
    """Return the clamp of the main bearing's inner ring, with a track for any output seal."""
    play = max(layout.carrier.process.seat_allowance, 0.0)
    part = layout.clamping.inner_clamp(2 * layout.inner_clamp.boss + play)
    if not (seals := layout.seals):
        return part
    # Above the cover's lip, its rim is turned down to the seal's track.
    process, top = layout.carrier.process, layout.housing.envelope.output_face
    beyond = seals.output.diameter
    track = seals.output.shaft / 2
    step = seals.output_bottom - process.gap
    lead_in = [(track, top - process.chamfer), (track - process.chamfer, top)]
    cut = turned([(beyond, step), (track, step), *lead_in, (beyond, top)])
    assert isinstance(part.shape, Stack)
    shape = replace(part.shape, cut=(*part.shape.cut, cut))
    return replace(part, shape=shape).with_notes(TRACK_NOTE)


def outer_clamp(layout: CantileverLayout) -> Part:
    """Return the layer between the wheel and the front cover, which also stops the ring pins."""
    stage, carrier, envelope = layout.stage, layout.carrier, layout.housing.envelope
    bottom = envelope.hold.top
    process = stage.process.of("housing")
    centres = wheels.pin_centres(stage)
    holes = [circle(2 * carrier.main.lip_radius), *housing_parts.through_holes(layout)]
    pin = stage.pins.held + stage.pins.allowance
    cuts = list[Feature]()
    if stage.choices.pin_style == "screw":
        holes += [circle(pin, at) for at in centres]
    if envelope.hold.recess:
        cuts += [tube(pin, bottom, bottom + envelope.hold.recess, centre=at) for at in centres]
    if carrier.under_clamp:
        roof = layout.shaft.top + carrier.flange + process.gap
        cuts.append(tube(2 * (carrier.radius + process.gap), bottom, roof))
    text = "Clamps the main bearing's outer ring against the lip of output_cover"
    if envelope.seals:
        cuts.append(envelope.seals.groove(bottom, 1))
    return Part(
        "outer_clamp",
        Stack((prism(housing_parts.outline(layout), bottom, envelope.front, holes),), tuple(cuts)),
        text,
        COVER_COLOUR,
        material=clamp_material(process),
        print_flipped=bool(cuts),
        hardened=False,
        group="housing",
    ).with_notes(envelope.seals.groove_note if envelope.seals else "")
