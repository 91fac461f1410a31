"""The bore of a short drive's front plate: the input bearing, any seal, and the load's pilot."""

from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.camshaft_plan import bore_seal

PILOT_DEPTH = 1.0
"""mm; the least depth of the recess that centres the load on a closed plate. A judgement."""
DEEPEST_PILOT = 3.0
"""mm; the depth of the recess that centres the load, where the plate has room. A judgement."""


def is_closed(shaft: Camshaft) -> bool:
    """Whether the front plate covers the input bearing, to keep dirt out."""
    return not shaft.process.of("carrier").printed and not shaft.passage


def pilot_diameter(shaft: Camshaft) -> float:
    """Return the diameter of the bore in the output's face, which centres the load."""
    if sealed := bore_seal(shaft):
        seal, _ = sealed
        return seal.diameter
    opening = 2 * shaft.input_mount.lip_radius
    return float(int(opening)) if is_closed(shaft) else round(opening, 6)


def hollow_radius(shaft: Camshaft) -> float:
    """Return the radius of the front plate's widest bore: for the input bearing, or a seal."""
    return max(shaft.input_mount.seat_radius, pilot_diameter(shaft) / 2)


def seal_note(shaft: Camshaft) -> str:
    """Return the end of a sentence about the input bearing's size, if a seal lies beside it."""
    seal = shaft.choices.hardware.shaft_seal(shaft.shaft_bearing.bore)
    return f", beside a lip seal of {seal.diameter:g}" if seal else ""


def hollow_depth(shaft: Camshaft) -> float:
    """Return how far into the front plate its input bearing reaches, with any seal."""
    if not (sealed := bore_seal(shaft)):
        return shaft.input_mount.width
    seal, bottom = sealed
    return bottom + seal.width - shaft.top


def open_bore(shaft: Camshaft, end: float) -> tuple[list[tuple[float, ...]], float]:
    """Return the profile of a seal's seat in the front plate, and the depth of the seat's floor.

    Depths are from the disc stack, and the profile runs inward from the plate's `end`. Without a
    seal it is empty, and the depth is `end`.
    """
    if not (sealed := bore_seal(shaft)):
        return [], end
    seal, bottom = sealed
    radius = seal.diameter / 2
    floor = bottom - shaft.top
    return [(radius, end, shaft.process.chamfer), (radius, floor)], floor
