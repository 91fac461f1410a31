"""Bought seals as parts, and which gearboxes can take them."""

from collections.abc import Sequence

from cadgears.catalog.materials import material
from cadgears.catalog.processes import Process
from cadgears.catalog.seals import LipSeal, ORing
from cadgears.core.findings import Changes, Unfit
from cadgears.core.intent import Group
from cadgears.core.parts import BLACK_COLOUR, Part
from cadgears.geometry.shapes import Stack, turned

TRACK_NOTE = "harden the lip seal's track to 45 HRC or hard-anodise it, and plunge-grind to Ra 0.4"
"""The note for a part on which a lip seal runs."""
_SEAL_WALL = 1 / 4
"""The thickness at which a lip seal's walls are drawn, as a share of its section. For looks
only."""
_LIP_SETBACK = 0.15
"""How far the lip is drawn behind the seal's open side, as a share of its width. For looks only."""
_SQUEEZED_WIDTH = 1.15
"""The width of a squeezed O-ring, in cord diameters; with its bevels it about keeps its area."""
_BEVELS_PER_CORD = 5
"""An O-ring's cord diameter over the bevel that is drawn in place of its rounded corners."""


def check_sealable(process: Process, enclosure: str, sealed: Sequence[str]) -> None:
    """Raise `Unfit` unless the gearbox is machined in metal, and `enclosure` is among `sealed`."""
    remedies: list[Changes] = [{"seals": False}]
    if enclosure not in sealed:
        message = "Only a cycloidal drive in the enclosure flat or cantilever has seats for seals."
        raise Unfit(
            "NO_SEALS", "seals", None, message, *({"enclosure": e} for e in sealed), *remedies
        )
    groups: tuple[Group, ...] = ("housing", "carrier", "shaft")
    if process.printed or not all(material(process.of(group).material).metal for group in groups):
        message = (
            "Seals need a machined drive, with a housing, a carrier and a shaft of metal: a print "
            "is porous, and a lip wears a groove into plastic."
        )
        raise Unfit("NO_SEALS", "seals", None, message, *remedies)


def lip_seal_part(seal: LipSeal) -> Part:
    """Return the seal with its lip on the shaft, and its open side on z = 0."""
    inner, outer, width = seal.shaft / 2, seal.diameter / 2, seal.width
    wall = (outer - inner) * _SEAL_WALL
    lip = _LIP_SETBACK * width
    section = [
        (inner, lip),
        (inner + wall, lip),
        (inner + wall, width - wall),
        (outer - wall, width - wall),
        (outer - wall, 0),
        (outer, 0),
        (outer, width),
        (inner, width),
    ]
    title = f"Radial shaft seal, NBR, {seal.shaft:g} x {seal.diameter:g} x {width:g} mm"
    return Part(
        "shaft_seal",
        Stack((turned(section),)),
        title,
        BLACK_COLOUR,
        source="buy",
        material="rubber",
    )


def o_ring_part(ring: ORing) -> Part:
    """Return the ring as it is when squeezed, with the floor of its groove on z = 0."""
    outer, top = ring.groove_outside / 2, ring.groove_depth
    bevel = ring.cord / _BEVELS_PER_CORD
    inner = outer - _SQUEEZED_WIDTH * ring.cord
    corners = [(inner, 0), (outer, 0), (outer, top), (inner, top)]
    shape = Stack((turned([(*corner, bevel) for corner in corners]),))
    title = f"O-ring, NBR 70, {ring.bore:g} x {ring.cord:g} mm"
    title += f" (ISO 3601-1 size {ring.code:03})" if ring.code else ""
    return Part("o_ring", shape, title, BLACK_COLOUR, source="buy", material="rubber")
