"""The kidney-shaped ports. The inlet lies on +Y, and the outlet is its mirror image."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.families.gerotor.profiles import chambers
from cadgears.geometry.numeric import Mask, Points, cis
from cadgears.geometry.outline import Arc, Line, Loop
from cadgears.geometry.pingear import PinGear
from cadgears.hardware.keying import ROUND_OVER_CUTTER
from cadgears.stages.pin.rims import Rim

_OVERLAP_SHARE = 0.01
"""The usual overlap beyond the rotors' play, as a share of the root radius. A judgement."""
_USUAL_CORNER = 0.5
"""The radius of a port's corners, in eccentricities, unless the cutter needs more. A judgement."""
_LARGEST_CORNER = 0.8
"""The largest radius of a port's corners, in eccentricities, so that two fit across the port's
narrow end. A judgement."""
_LEAST_OVERLAP = 0.02
"""mm; if the ports fit only with less overlap than this, the error names `teeth` instead of
`port_overlap`. A judgement."""


class _PortEnd(NamedTuple):
    """One end of a port: a radial line between two rounded corners, from the inner edge outward."""

    on_inner_edge: complex
    inner_centre: complex
    line_start: complex
    line_end: complex
    outer_centre: complex
    on_outer_edge: complex


@dataclass(frozen=True)
class Kidney:
    """The outline of a port: the space between two circles, from the angle `start` to `end`.

    The inner circle is about the shaft, and the outer one about `centre` on X. The four corners
    have the radius `corner`.
    """

    inner_radius: float
    outer_radius: float
    centre: float
    start: float
    end: float
    corner: float

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def length(self) -> float:
        """The length of the inner edge, between the corners."""
        turn = math.asin(self.corner / (self.inner_radius + self.corner))
        return self.inner_radius * (self.end - self.start - 2 * turn)

    def outer_edge(self, angle: float) -> float:
        """Return how far the outer edge is from the shaft's axis, at an angle."""
        centre = self.centre * cmath.rect(1, -angle)
        return centre.real + math.sqrt(self.outer_radius**2 - centre.imag**2)

    def holds(self, points: Points) -> Mask:
        """Say which points lie inside the port.

        The edges are taken to meet at right angles, as they nearly do.
        """
        across = np.minimum(
            np.abs(points) - self.inner_radius, self.outer_radius - np.abs(points - self.centre)
        )
        turn = (self.end - self.start) / 2 - np.abs(np.angle(points / cmath.rect(1, self.middle)))
        short = np.maximum(self.corner - np.array([across, turn * np.abs(points)]), 0)
        return np.asarray(np.hypot(*short) < self.corner)

    def _end(self, angle: float, side: int) -> _PortEnd:
        """Return the end at `angle`. The port lies anticlockwise of it if `side` is +1."""
        direction, r = cmath.rect(1, angle), self.corner
        centre = self.centre / direction
        near = math.sqrt((self.inner_radius + r) ** 2 - r**2)
        far = centre.real + math.sqrt((self.outer_radius - r) ** 2 - (side * r - centre.imag) ** 2)
        first, second = complex(near, side * r), complex(far, side * r)
        on_inner = first * self.inner_radius / abs(first)
        on_outer = centre + (second - centre) * self.outer_radius / (self.outer_radius - r)
        return _PortEnd(
            *(point * direction for point in (on_inner, first, near, far, second, on_outer))
        )

    def outline(self) -> Loop:
        start, end = self._end(self.start, 1), self._end(self.end, -1)
        return Loop(
            (
                Arc.between(start.on_inner_edge, start.line_start, start.inner_centre),
                Line(start.line_start, start.line_end),
                Arc.between(start.line_end, start.on_outer_edge, start.outer_centre),
                Arc.between(start.on_outer_edge, end.on_outer_edge, complex(self.centre)),
                Arc.between(end.on_outer_edge, end.line_end, end.outer_centre),
                Line(end.line_end, end.line_start),
                Arc.between(end.line_start, end.on_inner_edge, end.inner_centre),
                Arc.between(end.on_inner_edge, start.on_inner_edge, 0j, clockwise=True),
            )
        )

    def outlines(self) -> tuple[Loop, Loop]:
        """Return the inlet and the outlet."""
        inlet = self.outline()
        return inlet, Loop(tuple(segment.reflected() for segment in reversed(inlet.segments)))


def _largest_inlet(gear: PinGear, rim: Rim, overlap: float, cutter: float) -> Kidney:
    """Return the largest inlet that stays `overlap` mm clear of every chamber that shrinks."""
    angles = np.linspace(-math.pi, 0, 181)
    polar = angles[:, None] + np.angle(chambers(gear, rim, angles) * cis(-angles)[:, None])
    eccentricity = gear.eccentricity
    overlap_angle = overlap / gear.root_radius
    corner = max(ROUND_OVER_CUTTER * cutter, _USUAL_CORNER * eccentricity)
    return Kidney(
        inner_radius=gear.root_radius,
        outer_radius=rim.back,
        centre=-eccentricity,
        start=max(float(polar.max()), 0) + overlap_angle,
        end=min(float(polar.min()) + math.tau, math.pi) - overlap_angle,
        corner=min(corner, _LARGEST_CORNER * eccentricity),
    )


def plan_inlet(gear: PinGear, rim: Rim, process: Process, overlap: float | None) -> Kidney:
    """Return the inlet, or raise `Unfit`. The usual overlap just exceeds the rotors' play."""
    usual = _OVERLAP_SHARE * gear.root_radius + process.clearance + process.hole_allowance / 2
    inlet = _largest_inlet(gear, rim, overlap or usual, process.cutter)
    if inlet.length >= process.thin_wall:
        return inlet
    message = "The lands that part the inlet from the outlet leave no room for the ports."
    if overlap and (most := overlap + (inlet.length - process.thin_wall) / 2) > _LEAST_OVERLAP:
        raise Unfit("NO_ROOM_FOR_PORTS", "port_overlap", most, message, {"port_overlap": None})
    raise Unfit("NO_ROOM_FOR_PORTS", "teeth", None, message, {"teeth": gear.lobes + 1})


def timing(gear: PinGear, rim: Rim, inlet: Kidney) -> tuple[float, float]:
    """Return the angles of a chamber at which the inlet opens and closes it."""
    angles = np.linspace(0, math.pi, 1441)
    open_ = angles[inlet.holds(chambers(gear, rim, angles)).any(axis=1)]
    return float(open_[0]), float(open_[-1])
