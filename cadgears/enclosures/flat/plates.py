"""The carrier's two plates and what joins them, as parts at their heights in the drive."""

from cadgears.core.parts import OUTPUT_COLOUR, Part
from cadgears.core.words import a_size
from cadgears.enclosures.common import joinery
from cadgears.enclosures.common.flange import Flange
from cadgears.enclosures.common.front_bore import hollow_radius, is_closed, open_bore
from cadgears.enclosures.common.rules import carrier_web, ring_round_bore
from cadgears.enclosures.flat.carrier import CarrierPlate
from cadgears.enclosures.flat.layout import FlatLayout
from cadgears.geometry.pockets import ring_pockets
from cadgears.geometry.shapes import Feature, Stack, prism, tube, turned
from cadgears.hardware.seals import TRACK_NOTE
from cadgears.hardware.through_bolts import ThroughBolts, head_recess
from cadgears.stages.pin.camshaft import printed_shaft

_MOST_POCKETS = 8
"""A metal plate has one pocket for each output pin, up to this many. A judgement."""


def post_centres(layout: FlatLayout) -> tuple[complex, ...]:
    return layout.carrier.joinery.post_centres(layout.stage.output)


def carrier_bolts(layout: FlatLayout) -> ThroughBolts | None:
    screws = layout.carrier.screws
    centres = layout.carrier.joinery.screw_centres(layout.stage.output)
    return screws.placed(layout.shaft, centres) if screws else None


def post_part(layout: FlatLayout) -> Part:
    """Return a sleeve or a dowel, from z = 0."""
    carrier, process = layout.carrier, layout.stage.process
    length = round(layout.shaft.top - layout.shaft.bottom + 2 * carrier.post_depth, 6)
    size = carrier.screws.thread.size if carrier.screws else None
    return joinery.post_part(carrier.joinery, carrier.dowel, size, length, process)


def _body(layout: FlatLayout, plate: CarrierPlate, side: int, closed: bool) -> Feature:
    """Return a plate's turned body. `side` is +1 for the front plate and -1 for the rear."""
    main, inner, process = layout.carrier.main, layout.shaft.input_mount, layout.stage.process
    shoulder, *journal = main.journal(plate.seat, plate.end)
    corners: list[tuple[float, ...]] = [(plate.radius, 0.0), (plate.radius, plate.flange)]
    if plate.seat != plate.flange:
        corners += [(main.shoulder_radius, plate.flange), shoulder]
    corners += journal
    seat, back = open_bore(layout.shaft, plate.end) if side > 0 else ([], plate.end)
    corners += seat
    if closed:
        back = inner.width + process.gap
        pilot = layout.flange_pilot.diameter / 2
        floor = plate.end + layout.flange_pilot.height
        corners += [(pilot, plate.end, process.chamfer), (pilot, floor), (0.0, floor), (0.0, back)]
    corners += reversed(inner.pocket(0.0, inner.width, back))
    face = layout.shaft.top if side > 0 else layout.shaft.bottom
    return turned([(radius, face + side * depth, *rest) for radius, depth, *rest in corners])


def _holes(
    layout: FlatLayout, plate: CarrierPlate, side: int, flange: Flange | None
) -> list[Feature]:
    """Return the holes for the posts and the load's screws, and in metal the pockets."""
    carrier = layout.carrier
    process = layout.stage.process.of("carrier")
    face = layout.shaft.top if side > 0 else layout.shaft.bottom
    cuts: list[Feature] = []
    if side > 0 or carrier.joinery.posts != "integral":
        cuts += joinery.post_holes(
            post_centres(layout),
            carrier.joinery.diameter,
            process,
            face=face,
            depth=side * carrier.post_depth,
            pressed=side < 0 and bool(carrier.dowel),
        )
    if flange:
        end = face + side * plate.end
        cuts += flange.pattern.cuts(end, end - side * flange.depth)
    if not printed_shaft(process) and not (side < 0 and layout.motor_plate):
        cuts += _pockets(layout, plate, side, flange)
    return cuts


def _pockets(
    layout: FlatLayout, plate: CarrierPlate, side: int, flange: Flange | None
) -> list[Feature]:
    """Return the pockets that lighten a metal plate, between its bore and all that is drilled."""
    carrier, output = layout.carrier, layout.stage.output
    process = layout.stage.process.of("carrier")
    drilled = output.radius - carrier.joinery.half_width
    if carrier.screws:
        drilled = min(drilled, output.radius - carrier.screws.thread.size.head / 2)
    if flange:
        pattern = flange.pattern
        widest = max(pattern.thread.size.diameter, pattern.dowel)
        drilled = min(drilled, (pattern.diameter - widest) / 2)
    outer = min(drilled - process.wall, carrier.main.journal_radius - 2 * process.wall)
    inner = ring_round_bore(hollow_radius(layout.shaft), process)
    web = carrier_web(plate.end, process)
    face = layout.shaft.top if side > 0 else layout.shaft.bottom
    bottom, top = sorted((face, face + side * plate.end - side * web))
    loops = ring_pockets(inner, outer, min(output.count, _MOST_POCKETS), 2 * web)
    return [prism(loop, bottom, top) for loop in loops]


def _shank(layout: FlatLayout, bolts: ThroughBolts) -> float:
    """Return the diameter of the holes for the carrier's screws."""
    return layout.carrier.joinery.shank(bolts.size, layout.stage.process.of("carrier"))


def _recess_depth(layout: FlatLayout, plate: CarrierPlate, width: float) -> float:
    """Return the depth to which a screw's recess is cut in a `plate`.

    It runs through the whole plate if it cuts into the hub, and otherwise only through the flange.
    """
    inside = layout.stage.output.radius - width / 2 < layout.carrier.main.shoulder_radius
    return plate.end if inside else plate.flange


def _flange_note(role: str, flange: Flange) -> str:
    return f"{role}: {flange.pattern.note}, {flange.depth:.3g} mm deep"


def rear_plate(layout: FlatLayout) -> Part:
    """Return the carrier's plate on the input side, with any integral posts."""
    carrier, shaft, plate = layout.carrier, layout.shaft, layout.carrier.rear
    add = [_body(layout, plate, -1, closed=False)]
    cuts = _holes(layout, plate, -1, layout.rear_flange)
    integral = carrier.joinery.posts == "integral"
    top = shaft.top + carrier.post_depth
    if integral:
        add += [
            tube(carrier.joinery.diameter, shaft.bottom, top, centre=at)
            for at in post_centres(layout)
        ]
    if bolts := carrier_bolts(layout):
        in_posts = carrier.joinery.screw_place == "inside"
        mouth = (
            (top if integral else shaft.bottom - carrier.post_depth) if in_posts else shaft.bottom
        )
        cuts += bolts.shank_cuts(bolts.start, mouth, _shank(layout, bolts))
        depth = _recess_depth(layout, plate, bolts.thread.width)
        if bolts.thread.kind != "nut" and not carrier.fits_inside_bearing(
            layout.stage.output.radius, bolts.size.diameter
        ):
            depth = plate.flange
        cuts += bolts.thread_cuts(shaft.bottom - depth)
    if motor := layout.motor_plate:
        cuts += [
            *motor.bolts.shank_cuts(motor.joint, motor.bolts.head),
            *motor.bolts.head_cuts(shaft.bottom),
        ]
    text = "The carrier's plate on the input side" + (", with the output pins" if integral else "")
    if layout.rear_flange:
        text = _flange_note("Mounting flange", layout.rear_flange)
    shape = Stack(tuple(add), tuple(cuts))
    return Part(
        "input_carrier",
        shape,
        text,
        OUTPUT_COLOUR,
        print_flipped=not integral,
        hardened=integral,
        group="carrier",
    )


def front_plate(layout: FlatLayout) -> Part:
    """Return the carrier's plate on the output side, with the bolt pattern in its face."""
    carrier, shaft, plate = layout.carrier, layout.shaft, layout.carrier.front
    cuts = _holes(layout, plate, 1, layout.flange)
    if bolts := carrier_bolts(layout):
        mouth = shaft.top + (carrier.post_depth if carrier.joinery.screw_place == "inside" else 0.0)
        cuts += bolts.shank_cuts(mouth, bolts.head, _shank(layout, bolts))
        cuts += bolts.head_cuts(shaft.top + _recess_depth(layout, plate, head_recess(bolts.size)))
    role = "Mounting flange" if layout.stage.choices.ring_output else "Output flange"
    pilot = layout.flange_pilot.diameter
    text = f"{_flange_note(role, layout.flange)}, and {a_size(pilot, 4)} pilot bore"
    notes = [TRACK_NOTE] if layout.seals else []
    if not bolts:
        notes.append("no screws fit, so only its bearing and cover keep it on its posts")
    shape = Stack((_body(layout, plate, 1, is_closed(shaft)),), tuple(cuts))
    return Part(
        "output_carrier", shape, text, OUTPUT_COLOUR, hardened=False, bore=pilot, group="carrier"
    ).with_notes(*notes)
