"""The shapes of the cams, and of the slots.

Each builder takes further features to `add` and `cut`, in the part's own frame. A hub must reach
into a cam's wall and not just meet its bore, because the two are meshed with different polygons.
"""

import cmath
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from cadgears.families.ball.development import developed_height, form_cut_height
from cadgears.families.ball.profiles import Race
from cadgears.families.ball.sleeves import SPLIT, Sleeves
from cadgears.geometry.numeric import Floats
from cadgears.geometry.outline import Arc, Line, Loop, repeated
from cadgears.geometry.relief import Band, CamRelief, between
from cadgears.geometry.shapes import Feature, Sculpted, Stack, prism, tube

Features = Sequence[Feature]

COARSEST = 1 / 8
"""The coarsest tolerance of a cam's mesh, as a share of its flank's width."""
_STAIR_HEIGHT, _STAIR_DROP = 1.8, 0.05
"""The greatest height of a step in a cam's blank, and how far all steps are lowered. Both are
multiples of `SPLIT` times the race's radius, and keep the blank within the split."""
_TOP_SAMPLES, _TOP_SPARE = 33, 1e-3
"""A cam's highest point is sought at so many radii, and this many mm are added."""
_INSIDE_BORE = 0.999
"""A cut that faces a tube starts at this share of its bore, so that no two faces coincide."""


def flank_radii(race: Race, rim: float) -> tuple[float, float]:
    """Return the radii, least first, between which half a groove follows the race."""
    depth = math.copysign(race.sphere_radius * math.sqrt(1 - SPLIT**2), rim - race.track.radius)
    return min(rim, race.track.radius + depth), max(rim, race.track.radius + depth)


def _flank(race: Race, inner: float, outer: float) -> Band:
    """Return a flank's band, spaced evenly round the ball so that it is smooth where upright."""
    centre = race.track.radius
    angle = between(
        *(math.asin((radius - centre) / race.sphere_radius) for radius in (inner, outer))
    )
    return Band(lambda across: centre + race.sphere_radius * np.sin(angle(across)), race.height)


@lru_cache(maxsize=16)
def _half_groove(race: Race, sleeve: tuple[float, float], base: float) -> CamRelief:
    """Return the lower half of a grooved sleeve: the flank, and a land behind it."""
    inside = sleeve[1] < race.track.radius
    radii = flank_radii(race, sleeve[1] if inside else sleeve[0])
    split = radii[0] if inside else radii[1]

    def height(radius: Floats, climb: Floats) -> Floats:
        return race.height(np.full_like(radius, split), climb)

    flank = _flank(race, *radii)
    if inside:
        bands = (Band(between(sleeve[0], split), height, ruled=True), flank)
    else:
        bands = (flank, Band(between(split, sleeve[1]), height, ruled=True))
    return CamRelief(race.track.periods, race.track.valley, bands, base)


def _stairs(race: Race, sleeve: tuple[float, float], base: float, upper: bool) -> list[Feature]:
    """Return a stepped blank for half a groove. It ends within the split, so no two halves meet."""
    track = race.track
    inner, outer = sleeve
    sign = -1 if upper else 1
    count = math.ceil(2 * track.amplitude / (_STAIR_HEIGHT * SPLIT * race.sphere_radius))
    step = 2 * track.amplitude / count
    levels = sign * (
        step * np.arange(count + 1) - track.amplitude - _STAIR_DROP * SPLIT * race.sphere_radius
    )
    bottom, top = sorted([sign * base, levels[0]])
    stairs: list[Feature] = [tube(2 * outer, bottom, top, 2 * inner)]
    for k in range(count):
        half = math.acos((2 * k + 1) / count - 1) / track.periods
        low, high = sorted(levels[k : k + 2].tolist())
        for period in range(track.periods):
            peak = sign * (track.valley + (2 * period + 1) * track.half_pitch)
            start, end = cmath.rect(1, peak - half), cmath.rect(1, peak + half)
            sector = Loop(
                (
                    Arc(0j, outer * start, 2 * half),
                    Line(outer * end, inner * end),
                    Arc(0j, inner * end, -2 * half),
                    Line(inner * start, outer * start),
                )
            )
            stairs.append(prism(sector, low, high))
    return stairs


def grooved_cam(
    race: Race, sleeve: tuple[float, float], end: float, upper: bool, add: Features, cut: Features
) -> Sculpted:
    """Return one half of a grooved cam, whose flat end is `end` from the mid-plane."""
    blank = _stairs(race, sleeve, -end, upper)
    return _cam(_half_groove(race, sleeve, -end), blank, upper, add, cut)


def working_band(sleeves: Sleeves, race: Race, radii: tuple[float, float], surface: str) -> Band:
    """Return a lower cam's flank between two radii. Only a face cam's `surface` may be inexact."""
    flat = sleeves.development
    if surface == "exact":
        return _flank(race, *radii)
    if surface == "developed":
        return Band(between(*radii), lambda _, climb: developed_height(flat, climb), ruled=True)
    return Band(between(*radii), lambda radius, climb: form_cut_height(flat, radius, climb))


def face_cam(sleeves: Sleeves, end: float, add: Features) -> Sculpted:
    """Return the face cam, whose flat end is `end` under the mid-plane."""
    cut: Features = ()
    flat, track = sleeves.development, sleeves.crossings.outer
    band = working_band(sleeves, sleeves.outer_race, sleeves.middle, sleeves.surface)
    relief = CamRelief(track.periods, track.valley, (band,), -end)
    if sleeves.surface == "form_cut" and flat.loops:
        # Outside the ball circle the cuts do not meet, and the tube's own end face remains.
        inner, outer = (2 * radius for radius in sleeves.middle)
        top = _top(relief) + 1
        cut = (tube(outer + sleeves.process.gap, flat.ridge[1], top, inner * _INSIDE_BORE),)
    blank = tube(2 * sleeves.middle.outside, -end, _top(relief), 2 * sleeves.middle.inside)
    return _cam(relief, [blank], upper=False, add=add, cut=cut)


def _top(relief: CamRelief) -> float:
    """Return a height just over a cam's highest point."""
    across, peak = np.linspace(0, 1, _TOP_SAMPLES), np.array([relief.half_pitch])
    return max(float(band.points(across, peak)[..., 2].max()) for band in relief.bands) + _TOP_SPARE


def _cam(relief: CamRelief, blank: Features, upper: bool, add: Features, cut: Features) -> Sculpted:
    """Return `relief` joined to `add`, less `cut`.

    An `upper` cam is turned over about X first, which leaves a track z = A sin(Zθ) where it was.
    """

    def solid() -> Any:
        from cadgears.cad.relief_solid import relief_solid

        return relief_solid(relief, upper, add, cut)

    @lru_cache(maxsize=4)
    def mesh(tolerance: float) -> Any:
        from cadgears.cad.relief_mesh import relief_mesh

        narrowest = min(float(np.ptp(band.radius(np.arange(2.0)))) for band in relief.bands)
        return relief_mesh(relief, min(tolerance, COARSEST * narrowest), upper, add, cut)

    return Sculpted(Stack((*blank, *add), tuple(cut)), solid, mesh)


def slots(sleeves: Sleeves, top: float) -> list[Feature]:
    """Return what hollows the slotted shaft below `top`. The slots are open underneath."""
    angles, bore, bottom = sleeves.crossings.slots, sleeves.slotted.inside, -sleeves.reach - 1
    if sleeves.caged:
        centres = [cmath.rect(sleeves.radius, angle) for angle in angles]
        bores = [tube(2 * sleeves.race_radius, bottom, sleeves.reach, centre=at) for at in centres]
        return [tube(2 * bore, bottom, top), *bores]
    corner = cmath.rect(bore, sleeves.slot_corner(bore))
    groove = Arc.between(corner.conjugate(), corner, sleeves.radius)
    land = Arc(0j, corner, math.tau / len(angles) - 2 * cmath.phase(corner))
    return [prism(repeated([groove, land], len(angles)).placed(angles[0]), bottom, top)]
