"""The working surfaces, stated from the motion alone, to measure the built parts against.

Nothing here uses the formulas of `profiles`. The bore is every point at the parallel shift
outside the path of an apex; the flank is where a point of the bore has its normal through the
pitch point, which is the law of gearing.
"""

import math

import numpy as np

from cadgears.core.parts import Surface
from cadgears.families.common.surfaces import between_faces, folded
from cadgears.families.wankel.layout import Layout
from cadgears.geometry.nearest import distance_to_curve
from cadgears.geometry.numeric import Floats, Mask, Points, bisect, cis, plane
from cadgears.geometry.teeth import Teeth

_MARGIN = 0.05
"""mm; how far round the edge of a hole or recess a surface is not measured."""


def _samples(layout: Layout) -> int:
    """Return how many points of a curve are searched. A longer curve needs more."""
    return 512 + round(8 * layout.bore.radius)


def bore_surface(layout: Layout) -> Surface:
    """Return the housing's bore, less the openings of the ports and plugs."""
    bore, n = layout.bore, layout.bore.apexes
    end = math.pi * n / (n - 1)

    def apex(shaft: Floats) -> Points:
        return bore.eccentricity * cis(shaft) + bore.radius * cis(shaft / n)

    def beyond_bore(points: Floats) -> Floats:
        """Return how far points lie outside the bore; negative for those inside it."""
        at = folded(points, n - 1)
        polar, ends = np.angle(at), np.full(len(at), end)
        abreast = bisect(lambda shaft: np.angle(apex(shaft)) - polar, 0.0, ends, 32)
        side = np.sign(np.abs(at) - np.abs(apex(abreast)))
        distance = distance_to_curve(apex, 0, end, at, _samples(layout))
        return np.asarray(side * distance - bore.shift)

    def covers(points: Floats) -> Mask:
        near = between_faces(points, 0, layout.width)
        for passage in layout.casing.passages:
            near &= ~passage.holds(points, _MARGIN)
        near[near] = beyond_bore(points[near]) < layout.process.wall / 2
        return near

    return Surface("bore", covers, lambda points: np.abs(beyond_bore(points)))


def flank_surface(layout: Layout) -> Surface:
    """Return the rotor's flanks and tips, less the seals' slots and the pockets."""
    radius, eccentricity, n = layout.bore.radius, layout.bore.eccentricity, layout.bore.apexes
    offset = layout.bore.shift - layout.process.clearance
    sine = n * eccentricity / radius

    def touching(t: Floats) -> Points:
        """Return the point of the flank that touches the bore at its parameter `t`.

        The normal at `t` meets the fixed pitch circle twice: once for an apex, and once for a
        flank.
        """
        on_path = radius * cis(t) + eccentricity * cis(n * t)
        lean = np.angle(1 + sine * cis((n - 1) * t))
        shaft = math.pi - (n - 2) * t + 2 * lean
        from_rotor = on_path + offset * cis(t + lean) - eccentricity * cis(shaft)
        return np.asarray(from_rotor * cis(-shaft / n))

    def error(points: Floats) -> Floats:
        at, ends = folded(points, n), (math.acos(-sine) / (n - 1), math.pi / (n - 1))
        flank = distance_to_curve(touching, *ends, at, _samples(layout))
        on_tip = (np.abs(np.angle(at - radius)) <= math.asin(sine)) & (offset > 0)
        return np.where(on_tip, np.abs(np.abs(at - radius) - offset), flank)

    def covers(points: Floats) -> Mask:
        at, core, z = folded(points, n), layout.core, points[:, 2]
        hub = np.where(
            z < layout.rotor_gear_width + _MARGIN, core.gear_outside.reach, core.hub_radius
        )
        whole = between_faces(points, 0, layout.rotor_width) & (np.abs(at) > hub + _MARGIN)
        if layout.seal:
            whole &= ~layout.seal.holds(at, _MARGIN)
        if layout.pocket:
            bottom, top = layout.pocket_ends
            level = (z > bottom - _MARGIN) & (z < top + _MARGIN)
            whole &= ~(level & layout.pocket.holds(at, _MARGIN))
        return whole

    return Surface("flanks", covers, error)


def eccentric_surface(layout: Layout) -> Surface:
    """Return the middle quarter of each eccentric. A second one is the first, end for end."""
    middle = (layout.rotor_gear_width + layout.width) / 2
    radius = layout.core.eccentric.diameter / 2

    def second(points: Floats) -> Mask:
        return np.asarray(points[:, 2] > layout.width)

    def covers(points: Floats) -> Mask:
        z = np.where(second(points), layout.top - points[:, 2], points[:, 2])
        return np.asarray(np.abs(z - middle) < (layout.width - layout.rotor_gear_width) / 8)

    def error(points: Floats) -> Floats:
        centre = np.where(second(points), -1, 1) * layout.bore.eccentricity
        return np.asarray(np.abs(np.abs(plane(points) - centre) - radius))

    return Surface("eccentric", covers, error)


def teeth_surface(teeth: Teeth, top: float) -> Surface:
    """Return the surface of teeth from z = 0 to `top`, with a lobe on -X."""

    def covers(points: Floats) -> Mask:
        return np.asarray(between_faces(points, 0, top) & teeth.covers(plane(points)))

    return Surface("teeth", covers, lambda points: teeth.error(-plane(points)))
