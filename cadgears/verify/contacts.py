"""The working surfaces stay in touch, and how far they can turn against each other."""

import math
from collections.abc import Sequence

import numpy as np

from cadgears.core.claims import Contact
from cadgears.geometry.numeric import Floats, Points
from cadgears.geometry.shapes import Sphere
from cadgears.verify.clashes import distance_from
from cadgears.verify.free_turn import free_turn
from cadgears.verify.gauges import ALL_ROUND
from cadgears.verify.result import Measurement
from cadgears.verify.scene import FLUSH, Scene, alike, leaf_slabs
from cadgears.verify.slab import CHORD, TOUCH, Slab


def measure_contact(scene: Scene, contact: Contact) -> Measurement:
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
    value = min(widest, 1e3)
    return Measurement("contact", contact.name, value, contact.gap + error, "mm", passed, message)


def contact_play(scene: Scene, contact: Contact) -> Floats:
    """Return how far the track turns about its own axis before a follower stops it, in radians.

    The result is (least and most, on and back, angles).
    """
    facing = _facing(scene, contact)
    if facing is None:
        return np.full((2, 2, len(scene.angles)), math.pi)
    centres = _spots(scene, contact)[0].reshape(len(scene.angles), -1)
    radius = contact.radius - _give(scene, contact, facing[1])
    return free_turn(facing[0], centres, radius)


def _give(scene: Scene, contact: Contact, slab: Slab) -> float:
    """Return how far a follower that is a loose roller gives way before it meets its axle."""
    roller, (centre, bore, _) = contact.followers[0], slab.annulus
    pressed = any(
        roller in (j.first, j.second) and j.kind != "slide" for j in scene.mechanism.joints
    )
    if pressed or len(contact.spots) > 1 or not 0 < bore < contact.radius:
        return 0.0
    wall, level, gaps = centre + bore * ALL_ROUND.ravel(), (slab.bottom + slab.top) / 2, [bore]
    for others in alike(leaf for leaf in scene.index if leaf.member == roller.member):
        pairing = scene.pairing([roller], others)
        shift, turn, rise = pairing.shift[0, 0], pairing.turn[0, 0], pairing.rise[0, 0]
        for other in leaf_slabs(others[0]):
            beside = (other.bottom <= level + rise) & (level + rise < other.top)
            if (beside := beside & pairing.distinct[0, 0]).any():
                apart = other.nearest(shift[beside, None] + turn[beside, None] * wall)[0]
                gaps.append(float(apart.mean(axis=1).min()))
    return max(min(gaps) - CHORD, 0.0)


def _facing(scene: Scene, contact: Contact) -> tuple[Slab, Slab] | None:
    """Return the slabs of track and follower halfway up their common height, if they have one."""
    rise = scene.pairing(contact.followers, [contact.track]).rise
    nearest = float(np.abs(_spots(scene, contact)[0]).min()) - contact.radius - contact.gap
    track = _without_hubs(leaf_slabs(contact.track), nearest)
    follower = _without_hubs(leaf_slabs(contact.followers[0]), max(map(abs, contact.spots)))
    bottom = max(track[0].bottom, follower[0].bottom + rise.max())
    top = min(track[-1].top, follower[-1].top + rise.min())
    if top - bottom < FLUSH:
        return None
    middle = (bottom + top) / 2
    return (
        next(slab for slab in track if slab.top >= middle),
        next(slab for slab in follower if slab.top + rise.min() >= middle),
    )


def _without_hubs(slabs: Sequence[Slab], radius: float) -> Sequence[Slab]:
    """Leave out the slabs that end inside this `radius`. A hub may be longer than its disc."""
    return [slab for slab in slabs if abs(slab.annulus[0]) + slab.annulus[2] >= radius] or slabs


def _spots(scene: Scene, contact: Contact) -> tuple[Points, Points, Points]:
    """Return the followers' circles in the track's frame, and the followers' shifts and turns."""
    pairing = scene.pairing(contact.followers, [contact.track])
    spots = np.array(contact.spots)
    if contact.followers[0].place.flipped:
        spots = spots.conj()
    return (
        np.asarray(pairing.shift + pairing.turn * spots, dtype=complex),
        pairing.shift,
        pairing.turn,
    )


def _gaps(scene: Scene, contact: Contact) -> tuple[Floats, float]:
    """Return (angles, circles) gaps between the parts as built, and their error."""
    shape = contact.followers[0].part.shape
    if isinstance(shape, Sphere):
        balls = scene.pairing(contact.followers, [contact.track]).centres()[:, :, 0]
        found, error = distance_from(contact.track.part.shape, balls)
        return found - shape.diameter / 2, error
    centres, shift, turn = _spots(scene, contact)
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
