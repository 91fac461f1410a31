"""Washers, shim rings, and screws with low heads."""

from dataclasses import dataclass, replace

from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.tables import table

_SHIM_PLAY = 0.05
"""mm; a shim ring's bore over its nominal size."""


@dataclass(frozen=True)
class Washer:
    """A bought washer or shim ring, with sizes in mm.

    `name` is its name in the assembly, and `title` the description to order it by.
    """

    name: str
    title: str
    bore: float
    diameter: float
    thickness: float


def washer(size: ScrewSize, wide: bool = False) -> Washer:
    """Return the washer for a screw. If `wide` is asked for and none is made, the plain one."""
    rows = {row[0]: row[1:] for row in table("washers")["wide" if wide else "plain"]}
    if size.diameter not in rows:
        return washer(size)
    name, kind = ("wide_washer", "Wide washer DIN 9021") if wide else ("washer", "Washer ISO 7089")
    bore, diameter, thickness = rows[size.diameter]
    title = f"{kind} {size.name}, {bore:g} x {diameter:g} x {thickness:g} mm"
    return Washer(f"{name}_{size.name.lower()}".replace(".", "_"), title, bore, diameter, thickness)


def shim_diameters() -> dict[float, float]:
    """Return the outside diameter of the shim ring for each bore."""
    return dict(table("washers")["shims"])


def shims(bore: float, space: float) -> tuple[Washer, ...]:
    """Return the shim rings that fill as much of a `space` as they can, the thickest first."""
    diameter, found = shim_diameters()[bore], []
    for thickness in table("washers")["shim_thicknesses"]:
        while thickness <= space + 1e-6:
            title = f"Shim ring DIN 988, {bore:g} x {diameter:g} x {thickness:g} mm"
            name = f"shim_{thickness:g}mm".replace(".", "_")
            found.append(Washer(name, title, bore + _SHIM_PLAY, diameter, thickness))
            space -= thickness
    return tuple(found)


def low_headed(size: ScrewSize) -> ScrewSize:
    """Return the button head screw of this size. Under M3 there is none, so a cap screw serves."""
    for diameter, head, height, key in table("washers")["button_heads"]:
        if diameter == size.diameter:
            kind = "Button head screw ISO 7380"
            return replace(size, head=head, head_height=height, key=key, kind=kind)
    return size
