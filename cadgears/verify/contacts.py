"""Measures that pins, rollers and balls stay in touch with their track, and its free turn."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cadgears.core.claims import Contact
from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.shapes import Sphere
from cadgears.verify.clashes import distance_from
from cadgears.verify.free_turn import free_turn
from cadgears.verify.gauges import ALL_ROUND
from cadgears.verify.result import UNBOUNDED, Measurement
from cadgears.verify.scene import FLUSH, Scene, alike, leaf_slabs
from cadgears.verify.slab import CHORD, TOUCH, Slab


class _Facing(NamedTuple):
    """The slabs of a track and of its followers that run against each other."""

    track: Slab
    follower: Slab


class _Circles(NamedTuple):
    """The `centres` of the followers' circles in the track's frame, and the followers' places."""

    centres: Points
    shift: Points
    turn: Points


def measure_contact(scene: Scene, contact: Contact) -> Measurement:
    """Measure that enough followers stay near their track, and that none comes too near."""
    gaps, error = _gaps(scene, contact)
    held = np.sort(gaps, axis=1)[:, contact.least - 1]
    widest, tightest = float(held.max()), float(gaps.min())
    if widest > contact.gap + error:
        angle = math.degrees(scene.angles[int(held.argmax())])
        message = (
            f"{contact.name}: contact is lost with the input at {angle:.1f} degrees, where fewer "
            f"than {contact.least} are within {contact.gap:.4f} mm."
        )
    elif tightest < contact.clearance - error:
        message = (
            f"{contact.name}: the gap closes to {tightest:.4f} mm, "
            f"under the clearance of {contact.clearance:.4f} mm."
        )
    else:
        message = (
            f"{contact.name}: at least {contact.least} stay within {max(widest, 0):.4f} mm "
            f"at every angle, and the least gap is {max(tightest, 0):.4f} mm."
        )
    passed = widest <= contact.gap + error and tightest >= contact.clearance - error
    value = min(widest, UNBOUNDED)
    return Measurement("contact", contact.name, value, contact.gap + error, "mm", passed, message)


def contact_play(scene: Scene, contact: Contact) -> Floats:
    """Return how far the track turns about its own axis before a follower stops it, in radians.

    The result has the axes (lower and upper bound, direction, angles).
    """
    facing = _facing(scene, contact)
    if facing is None:
        return np.full((2, 2, len(scene.angles)), math.pi)
    centres = _circles(scene, contact).centres.reshape(len(scene.angles), -1)
    radius = contact.radius - _roller_play(scene, contact, facing.follower)
    return free_turn(facing.track, centres, radius)


def _roller_play(scene: Scene, contact: Contact, slab: Slab) -> float:
    """Return how far a follower that is a loose roller gives way before it meets its axle."""
    roller = contact.followers[0]
    centre, bore, _ = slab.annulus
    pressed = any(
        roller in (j.first, j.second) and j.kind != "slide" for j in scene.mechanism.joints
    )
    if pressed or len(contact.spots) > 1 or not 0 < bore < contact.radius:
        return 0.0
    wall = centre + bore * ALL_ROUND.ravel()
    level = (slab.bottom + slab.top) / 2
    gaps = [bore]
    for others in alike(leaf for leaf in scene.index if leaf.member == roller.member):
        pairing = scene.pairing([roller], others)
        shift, turn, rise = pairing.shift[0, 0], pairing.turn[0, 0], pairing.rise[0, 0]
        for other in leaf_slabs(others[0]):
            beside = (other.bottom <= level + rise) & (level + rise < other.top)
            if (beside := beside & pairing.distinct[0, 0]).any():
                apart = other.nearest(shift[beside, None] + turn[beside, None] * wall)[0]
                gaps.append(float(apart.mean(axis=1).min()))
    return max(min(gaps) - CHORD, 0.0)


def _facing(scene: Scene, contact: Contact) -> _Facing | None:
    """Return the slabs of track and follower halfway up their common height, if they have one."""
    rise = scene.pairing(contact.followers, [contact.track]).rise
    nearest = float(np.abs(_circles(scene, contact).centres).min()) - contact.radius - contact.gap
    track = _without_hubs(leaf_slabs(contact.track), nearest)
    follower = _without_hubs(leaf_slabs(contact.followers[0]), max(map(abs, contact.spots)))
    bottom = max(track[0].bottom, follower[0].bottom + rise.max())
    top = min(track[-1].top, follower[-1].top + rise.min())
    if top - bottom < FLUSH:
        return None
    middle = (bottom + top) / 2
    return _Facing(
        track=next(slab for slab in track if slab.top >= middle),
        follower=next(slab for slab in follower if slab.top + rise.min() >= middle),
    )


def _without_hubs(slabs: Sequence[Slab], radius: float) -> Sequence[Slab]:
    """Leave out the slabs that end inside this `radius`. A hub may be longer than its disc."""
    wide = [slab for slab in slabs if abs(slab.annulus.centre) + slab.annulus.outer >= radius]
    return wide or slabs


def _circles(scene: Scene, contact: Contact) -> _Circles:
    pairing = scene.pairing(contact.followers, [contact.track])
    spots = np.array(contact.spots)
    if contact.followers[0].place.flipped:
        spots = spots.conj()
    centres = np.asarray(pairing.shift + pairing.turn * spots, dtype=complex)
    return _Circles(centres, pairing.shift, pairing.turn)


def _gaps(scene: Scene, contact: Contact) -> tuple[Floats, float]:
    """Return (angles, circles) gaps between the parts as built, and their error."""
    shape = contact.followers[0].part.shape
    if isinstance(shape, Sphere):
        balls = scene.pairing(contact.followers, [contact.track]).centres()[:, :, 0]
        found, error = distance_from(contact.track.part.shape, balls)
        return found - shape.diameter / 2, error
    centres, shift, turn = _circles(scene, contact)
    facing = _facing(scene, contact)
    if facing is None:
        return np.full((len(centres), centres[0].size), math.inf), TOUCH
    track, follower = facing
    apart, feet = track.nearest(centres)
    gaps = apart - contact.radius
    # The circle is only a claim: where it touches, the follower itself must be there too.
    close = (gaps > -TOUCH) & (gaps <= contact.gap + TOUCH)
    gaps[close] = np.maximum(gaps[close], follower.nearest(((feet - shift) / turn)[close])[0])
    return gaps.reshape(len(gaps), -1), TOUCH
