"""The working surfaces by their equations, against which the built parts are measured."""

import math

import numpy as np

from cadgears.core.parts import Datum, Surface
from cadgears.families.ball import solids
from cadgears.families.ball.development import cutter_angle
from cadgears.families.ball.profiles import Race
from cadgears.families.ball.sleeves import Sleeves
from cadgears.geometry.numeric import Floats, Mask, Points, cis, plane

_MADE = {
    "exact": "of a sphere swept along that path",
    "developed": "on the ball circle laid flat",
    "form_cut": "of a cutter that stays radial",
}
_SAMPLES = 65
"""How many points each way a valley is sampled at, to rest a ball on it."""


def race_surface(
    sleeves: Sleeves,
    race: Race,
    radii: tuple[float, float],
    upper: bool,
    margin: float,
    end: float,
    surface: str,
) -> Surface:
    """Return a cam's flank between two radii, less a `margin` for the chords of its walls.

    The cam's flat end is `end` from the mid-plane, and `surface` says how its flank is made.
    """
    track, sign = race.track, -1 if upper else 1
    margin = min(margin, solids.COARSEST * (radii[1] - radii[0]))

    def covers(points: Floats) -> Mask:
        radius, _, z = track.polar(points)
        within = (radius > radii[0] + margin) & (radius < radii[1] - margin)
        return within & (sign * z > -(sleeves.reach + sleeves.end) / 2) & (sign * z < sleeves.reach)

    def error(points: Floats) -> Floats:
        radius, climb, z = track.polar(points)
        if surface == "exact":
            return np.asarray(np.abs(track.distance(radius, climb, z) - race.sphere_radius))
        flat = sleeves.development
        if surface == "form_cut":
            climb = cutter_angle(flat, radius, climb)
        return np.asarray(np.abs(track.unrolled_distance(climb, z) - flat.ball_radius))

    def figures() -> list[Datum]:
        circle, size = f"\u00d8{2 * track.radius:g}", f"\u00d8{2 * sleeves.ball_radius:g}"
        angle = "a" if track.periods == 1 else f"{track.periods} a"
        path = (
            f"z = {track.amplitude:g} sin({angle}) above the mid-plane, at the angle a on {circle}"
        )
        radius = race.sphere_radius if surface == "exact" else sleeves.development.ball_radius
        face, valley = "top" if upper else "bottom", math.degrees(sign * track.valley) % 360
        centre, wedging = _resting(sleeves, race, radii, surface)
        over = (
            f"Over a ball of {size} in a valley, its centre held on {circle}, from the {face} face"
        )
        return [
            Datum("Periods of this track", track.periods),
            Datum("Path of the ball's centre", path),
            Datum(f"Mid-plane, from the {face} face", end),
            Datum(f"Groove radius, {_MADE[surface]}", radius),
            Datum("A valley lies at", f"{valley:.5g}\u00b0"),
            Datum(over, end + centre + sleeves.ball_radius, wedging),
        ]

    return Surface("race", covers, error, figures)


def _resting(
    sleeves: Sleeves, race: Race, radii: tuple[float, float], surface: str
) -> tuple[float, float]:
    """Return the z of a ball's centre in a valley, and how far it sinks per mm of stock lost."""
    angles = np.linspace(0, min(race.track.half_pitch, sleeves.ball_radius / radii[0]), _SAMPLES)
    grid = solids.working_band(sleeves, race, radii, surface).points(
        np.linspace(0, 1, _SAMPLES), angles
    )
    points = grid.reshape(-1, 3)
    left = sleeves.ball_radius**2 - np.abs(plane(points) - sleeves.radius) ** 2
    rise = np.sqrt(left[left > 0])
    centres = points[left > 0, 2] + rise
    return float(centres.max()), sleeves.ball_radius / float(rise[centres.argmax()])


def slot_surface(sleeves: Sleeves, margin: float) -> Surface:
    """Return the walls of the slots along the balls' stroke, less a `margin` at their edges."""
    slots = sleeves.crossings.slots
    pitch = math.tau / len(slots)
    inner, outer = sleeves.slotted
    outer = outer - margin if sleeves.caged else outer - sleeves.process.wall / 2

    stroke = sleeves.reach - sleeves.ball_radius / 2

    def in_slot(points: Floats) -> Points:
        """Return the points as if each one's nearest slot lay on +X."""
        flat = plane(points) * cis(-slots[0])
        return flat * cis(-pitch * np.round(np.angle(flat) / pitch))

    def covers(points: Floats) -> Mask:
        radius = np.abs(plane(points))
        return (radius > inner + margin) & (radius < outer) & (np.abs(points[:, 2]) < stroke)

    def error(points: Floats) -> Floats:
        return np.asarray(np.abs(np.abs(in_slot(points) - sleeves.radius) - sleeves.race_radius))

    return Surface("slot wall", covers, error)
