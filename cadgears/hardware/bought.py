"""Bearings and pins as parts, each from z = 0 upward."""

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.fasteners import Dowel
from cadgears.catalog.processes import Process
from cadgears.catalog.rings import PlainRing
from cadgears.core.parts import BRASS_COLOUR, STEEL_COLOUR, Part
from cadgears.geometry.shapes import Stack, tube, turned

BEARING_DENSITY = 5.2
"""g/cm3; about two thirds of a bearing's envelope is steel."""
_SHIELD_DEPTH = 0.06
"""How far a bearing's shield is drawn below its rings, as a share of its width. Chosen; any small
depth does."""


def seat_diameter(bearing: Bearing, process: Process) -> float:
    """Return the diameter at which a bearing's seat is drawn."""
    return bearing.diameter + process.seat_allowance


def journal_diameter(bearing: Bearing, process: Process) -> float:
    """Return the diameter at which a bearing's journal is drawn.

    A printed shaft comes out closer to size than a printed hole, so it is drawn undersize by only
    half of the seat allowance.
    """
    return bearing.bore - process.seat_allowance / 2


def bearing_part(name: str, bearing: Bearing, sealed: bool = False) -> Part:
    """Return a bearing as a part.

    The shields are drawn below the rings' faces, so that only the rings can touch a shoulder.
    """
    inner, outer, width = bearing.bore / 2, bearing.diameter / 2, bearing.width
    shield_inner, shield_outer = inner + bearing.shoulder, outer - bearing.shoulder
    depth = 0.0 if bearing.needle else _SHIELD_DEPTH * width
    face = [
        (inner, 0.0),
        (shield_inner, 0.0),
        (shield_inner, depth),
        (shield_outer, depth),
        (shield_outer, 0.0),
        (outer, 0.0),
    ]
    body = turned([*face, *((radius, width - z) for radius, z in reversed(face))])
    return Part(
        name,
        Stack((body,)),
        bearing.title(sealed),
        STEEL_COLOUR,
        source="buy",
        material="bearing_steel",
        density=BEARING_DENSITY,
    )


def ring_part(name: str, ring: PlainRing, play: float = 0.0) -> Part:
    """Return a bush or an inner ring, with `play` added to its bore."""
    shape = Stack((tube(ring.diameter, 0, ring.width, ring.bore + play),))
    colour = STEEL_COLOUR if ring.kind == "inner_ring" else BRASS_COLOUR
    return Part(name, shape, ring.title, colour, source="buy", material=ring.material)


def dowel_part(name: str, dowel: Dowel) -> Part:
    """Return a dowel as a part: bought if a standard lists it, and else cut from rod."""
    size = f"{dowel.diameter:g} x {dowel.length:g} mm"
    shape = Stack((tube(dowel.diameter, 0, dowel.length),))
    if dowel.standard:
        title = f"Dowel pin {dowel.standard}, {size}"
        return Part(
            name, shape, title, STEEL_COLOUR, source="buy", material="any_steel", role="dowel"
        )
    description = f"Pin {size}: not a stock dowel, so cut it from ground rod and deburr it"
    return Part(name, shape, description, STEEL_COLOUR, source="make", material="any_steel")
