"""The sizes of loose discs and their ring. There are no bearings or shafts to fit.

The *wheels* are what orbits and has the bore and holes: epi discs, or hypo pin wheels. The *ring*
stands round them.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.findings import Changes, Unfit, above, below
from cadgears.families.common.surfaces import folded
from cadgears.geometry.numeric import Floats, Points, columns
from cadgears.geometry.outline import Loop, pattern
from cadgears.geometry.pingear import PinGear
from cadgears.stages.pin.meshing import check_handover, check_mesh
from cadgears.stages.pin.motion import Motion
from cadgears.stages.pin.rims import PinSide, plan_ring

LEAST_WALL = 0.1
"""mm; a thinner wall counts as broken through."""
_RING_SHARE = 0.06
"""The ring's wall as a share of the pin circle's diameter, where that is over two usual walls."""
_SMALLEST_BORE = 0.1
"""mm; the smallest bore that a fix offers. Below it, the fix leaves the bore out."""
_LEAST_DRAWN_BORE = 0.01
"""mm; a negative allowance shrinks a bore no further."""
_CHORD = 1e-4
"""mm; how closely a wheel's edge is sampled to measure its walls."""
_LEAST_HOLE_CIRCLE = 1.2
"""The least diameter chosen for the holes' circle, over the wheel's solid radius. A judgement."""
_PIN_SHARE = 1 / 4
"""The thickest output pin that is chosen is this share of the pin circle's radius, plus one
`_PIN_STEP`. A judgement."""
_PIN_STEP = 0.5
"""mm; output pins are chosen in these steps."""
_BREAK_OUT_CODES = {
    "bore": "BORE_BREAKS_OUT",
    "ring_diameter": "RING_TOO_SMALL",
    "hole_diameter": "HOLES_BREAK_OUT",
}
"""The finding for a wall that is too thin, by the key that sets it."""


@dataclass(frozen=True)
class DiscSpec:
    """What the user asked for, in mm and radians. `None` leaves a size to the layout."""

    gear: PinGear
    discs: int
    thickness: float
    integral: bool
    process: Process
    bore: float
    holes: int
    hole_diameter: float | None
    hole_circle_diameter: float | None
    hole_angle: float
    ring_diameter: float | None


@dataclass(frozen=True)
class DiscWall:
    """The material between two cuts. `key` is the size that sets it, and `where` names it."""

    thickness: float
    key: str
    where: str
    remedies: tuple[Changes, ...] = ()


@dataclass(frozen=True)
class DiscLayout:
    """Every solved size of a disc and its ring, in mm.

    Diameters are as drawn, with the process's allowances; 0 where there is no such hole.
    """

    spec: DiscSpec
    pins: PinSide
    bore: float
    hole: float
    hole_circle: float
    ring_diameter: float

    @property
    def gear(self) -> PinGear:
        return self.spec.gear

    @property
    def motion(self) -> Motion:
        return Motion(self.gear, self.spec.discs, ring_output=False)

    @property
    def wheel_outline(self) -> Loop:
        return self.gear.outline if self.gear.side > 0 else self.pins.rim.outline

    @property
    def ring_outline(self) -> Loop:
        return self.pins.rim.outline if self.gear.side > 0 else self.gear.outline

    @property
    def solid_radius(self) -> float:
        """The radius within which a wheel has no lobes or sockets."""
        return _radii(self.gear, self.pins)[0]

    @property
    def height(self) -> float:
        """The height of the ring, or of its plies together, which spans all the wheels."""
        return self.bottom(self.spec.discs - 1) + self.spec.thickness

    def bottom(self, j: int) -> float:
        """Return the height at which wheel `j` starts."""
        return round(j * (self.spec.thickness + self.spec.process.end_float), 9)

    def wheel_name(self, j: int) -> str:
        return f"{'disc' if self.gear.side > 0 else 'pin_wheel'}_{j + 1}"

    def hole_centres(self, j: int) -> tuple[complex, ...]:
        """Return the centres of the holes in wheel `j`, in its own frame."""
        angle = self.spec.hole_angle + self.motion.hole_angle(j)
        return pattern(self.spec.holes, self.hole_circle, angle) if self.spec.holes else ()

    @cached_property
    def walls(self) -> list[DiscWall]:
        """The thinnest wall of each kind."""
        spec, usual = self.spec, self.spec.process.thin_wall
        inner, outer = _radii(self.gear, self.pins)
        wider = {"ring_diameter": None}, {"ring_diameter": above(2 * (outer + usual))}
        found = [DiscWall(self.ring_diameter / 2 - outer, "ring_diameter", "round the ring", wider)]
        if self.bore:
            smaller = (
                ({"bore": below(room)},)
                if (room := 2 * (inner - 2 * usual)) > _SMALLEST_BORE
                else ()
            )
            where = "between the bore and the rim"
            found.append(DiscWall(inner - self.bore / 2, "bore", where, (*smaller, {"bore": 0})))
        if not spec.holes:
            return found
        centres = np.concatenate([self.hole_centres(j) for j in range(spec.discs)])
        to_centres = {"the rim": float(self._inside_rim(centres).min())}
        if self.bore:
            to_centres["the bore"] = (self.hole_circle - self.bore) / 2
        if spec.holes > 1:
            apart = self.hole_circle * math.sin(math.pi / spec.holes)
            to_centres["each other"] = apart - self.hole / 2
        freed: Changes = {"hole_diameter": None, "hole_circle_diameter": None}
        remedies = (*({key: None} for key in freed), freed, freed | {"holes": 0})
        return found + [
            DiscWall(
                room - self.hole / 2, "hole_diameter", f"between the holes and {what}", remedies
            )
            for what, room in to_centres.items()
        ]

    def _inside_rim(self, spots: Points) -> Floats:
        """Return how far inside a wheel's edge each spot lies. A hole may stand within a lobe."""
        count = min(self.gear.pins, self.gear.lobes)
        segments = self.wheel_outline.segments
        pitch = [piece.points(_CHORD) for piece in segments[: len(segments) // count]]
        edge = folded(columns(np.concatenate(pitch)), count)
        apart = folded(columns(spots), count)[:, None] - edge
        nearest = np.abs(apart).argmin(axis=1)
        inside = np.where(np.abs(spots) < np.abs(edge[nearest]), 1, -1)
        return np.asarray(inside * np.abs(apart).min(axis=1))


def _radii(gear: PinGear, pins: PinSide) -> tuple[float, float]:
    """Return the radii of the deepest cuts into a wheel and into the ring."""
    return (gear.root_radius, pins.rim.back) if gear.side > 0 else (pins.rim.back, gear.root_radius)


@lru_cache(maxsize=64)
def lay_out(spec: DiscSpec) -> DiscLayout:
    """Size the parts, or raise `Unfit`."""
    gear, process = spec.gear, spec.process
    check_mesh(gear)
    check_handover(gear, spec.discs, Motion(gear, spec.discs, ring_output=False).backlash)
    pins = plan_ring(gear, process, spec.integral)
    inner, outer = _radii(gear, pins)
    if inner < LEAST_WALL:
        message = "The pins leave nothing of the wheel's middle."
        raise Unfit("NO_WHEEL", "pin_diameter", None, message)
    bore = spec.bore and round(max(spec.bore + process.seat_allowance, _LEAST_DRAWN_BORE), 9)
    ring_wall = max(2 * process.wall, 2 * _RING_SHARE * gear.radius)
    ring = spec.ring_diameter or float(math.ceil(2 * (outer + ring_wall)))
    hole, hole_circle = _holes(spec, bore, inner)
    layout = DiscLayout(spec, pins, bore, hole, hole_circle, ring_diameter=ring)
    for wall in layout.walls:
        if wall.thickness < LEAST_WALL:
            message = (
                f"The wall {wall.where} would be {wall.thickness:.3g} mm, "
                f"and under {LEAST_WALL:g} mm it breaks through."
            )
            raise Unfit(_BREAK_OUT_CODES[wall.key], wall.key, None, message, *wall.remedies)
    return layout


def _holes(spec: DiscSpec, bore: float, solid_radius: float) -> tuple[float, float]:
    """Return the diameters of the holes and of their circle.

    Left to itself, the circle lies midway between bore and rim, and the holes take the largest
    whole or half millimetre of output pin that leaves the usual walls.
    """
    if not spec.holes:
        return 0.0, 0.0
    process, orbit = spec.process, 2 * spec.gear.eccentricity
    circle = spec.hole_circle_diameter or round(
        max(solid_radius + bore / 2, _LEAST_HOLE_CIRCLE * solid_radius), 1
    )
    if spec.hole_diameter:
        return round(spec.hole_diameter + process.hole_allowance, 9), circle
    rooms = [2 * (solid_radius - process.wall) - circle, circle - bore - 2 * process.wall]
    if spec.holes > 1:
        rooms.append(circle * math.sin(math.pi / spec.holes) - process.wall)
    room = min(rooms) - process.hole_allowance
    thickest = min(room - orbit, _PIN_SHARE * spec.gear.radius + _PIN_STEP)
    pin = _PIN_STEP * math.floor(thickest / _PIN_STEP)
    if pin < _PIN_STEP:
        message = (
            f"Holes must be over {orbit:g} mm for the wheel to orbit round a pin, and the walls "
            f"leave room for {max(room, 0):.3g} mm."
        )
        remedies = {"hole_circle_diameter": None}, {"holes": max(spec.holes - 2, 0)}, {"holes": 0}
        raise Unfit("HOLES_BREAK_OUT", "holes", None, message, *remedies)
    return round(pin + orbit + process.hole_allowance, 9), circle
