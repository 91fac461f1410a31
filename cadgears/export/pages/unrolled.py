"""Balls that rise and fall round the axis, shown on their cylinder laid flat."""

import math

import numpy as np
from markupsafe import Markup
from pydantic_core import to_json

from cadgears.core.claims import Contact
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf
from cadgears.export.pages.markup import hex_colour, polyline, render
from cadgears.export.pages.motion import FittedMotion
from cadgears.geometry.numeric import Floats, Points, cis, columns
from cadgears.geometry.shapes import Sphere

_PER_WAVE, _MOST_SAMPLES = 64, 6000
"""The points of a groove in each wave, and in all."""
_PER_PERIOD = 120
"""The steps in a period at which the points of contact are tabulated."""
_STILL = 1e-6
"""mm; a ball that moves less than this in some direction stands still in it."""
_WHOLE_TURN = 0.9999
"""The share of the girth after which a groove has gone once round."""
_MARGIN = 1.3
"""The space above and below the balls' centres, in ball radii."""


def unrolled(mechanism: Mechanism, motion: FittedMotion) -> Markup:
    """Return an SVG of the balls in their grooves, or nothing if no ball moves along the axis.

    A groove is the path of a ball's centre, seen from the member that guides it.
    """
    contacts = [c for c in mechanism.contacts if isinstance(c.followers[0].part.shape, Sphere)]
    if not (contacts and (first := contacts[0]).flanks):
        return Markup()
    ends = np.array([0, mechanism.cycle])
    travel = motion.at(first.followers[0].member, ends)[1] - motion.at(first.track.member, ends)[1]
    count = min(_MOST_SAMPLES, _PER_WAVE * round(np.ptp(travel) / first.flanks.period))
    angles = np.linspace(0, mechanism.cycle, count + 1)
    followers = dict.fromkeys(ball for contact in contacts for ball in contact.followers)
    starts = {ball: _centres(ball, motion, angles[:1]) for ball in followers}
    centres, z = _centres(first.followers[0], motion, angles)
    if np.ptp(z) < _STILL:
        return Markup()
    radius = float(abs(centres[0]))
    ball_radius = first.radius
    girth = math.tau * radius

    grooves: dict[str, dict[str, object]] = {}
    for contact in contacts:
        member = contact.track.member
        if member in grooves:
            continue
        turned = motion.at(member, angles)[1]
        along = radius * np.unwrap(np.angle(centres * cis(-turned)))
        if np.ptp(along) < _STILL:  # a straight slot for each ball
            places = (np.angle(centre[0] * cis(-turned[0])) for centre, _ in starts.values())
            lines = [radius * at % girth + 1j * np.array([z.min(), z.max()]) for at in places]
        else:  # each ball travels the whole of one groove
            line = (along + 1j * z)[: np.argmax(np.abs(along - along[0]) > _WHOLE_TURN * girth) + 1]
            lines = [line - girth * math.floor(line.real.min() / girth)]
        grooves[member] = {
            "member": member,
            "name": contact.track.name,
            "colour": hex_colour(contact.track.part.colour),
            "shift": round(float(turned[0]) * radius % girth, 3),
            "d": "".join(polyline(line, 2) for line in lines),
        }
    return render(
        "unrolled.svg",
        radius=radius,
        girth=girth,
        ball_radius=ball_radius,
        top=float(z.max()) + _MARGIN * ball_radius,
        height=float(np.ptp(z)) + 2 * _MARGIN * ball_radius,
        touches=to_json([_touches(c) for c in contacts if c.flanks], inf_nan_mode="null").decode(),
        grooves=list(grooves.values()),
        balls=[
            {
                "leaf": ball,
                "colour": hex_colour(ball.part.colour),
                "along": round(float(np.angle(centre[0])) * radius % girth, 3),
                "z": round(float(height[0]), 3),
            }
            for ball, (centre, height) in starts.items()
        ],
    )


def _touches(contact: Contact) -> dict[str, object]:
    """Return the directions from a ball's centre to its track, at even steps through one period."""
    assert contact.flanks
    period = contact.flanks.period
    rows = contact.flanks.toward(period * np.arange(_PER_PERIOD + 1) / _PER_PERIOD)
    ways = columns(rows.T).round(3).tolist()
    return {"member": contact.track.member, "period": period, "ways": ways}


def _centres(ball: Leaf, motion: FittedMotion, angles: Floats) -> tuple[Points, Floats]:
    centre, angle, z = motion.at(ball.member, angles)
    return centre + cis(angle) * ball.place.centre, z + ball.place.z
