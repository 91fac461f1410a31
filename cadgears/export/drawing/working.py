"""The features of a part that the tolerance budget governs, found from the mechanism's contacts."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from cadgears.core.budget import Budget
from cadgears.core.claims import Contact
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Part
from cadgears.core.poses import into_frame, out_of_frame
from cadgears.export.drawing.fits import Tolerance, deviating
from cadgears.export.drawing.walls import SAME, Wall, walls
from cadgears.export.profiles import Profile, profiles
from cadgears.geometry.arcs import point_at
from cadgears.geometry.numeric import Points
from cadgears.geometry.outline import Arc

_SOCKET_PLAY = 0.2
"""mm; an arc of a profile whose radius is this near to the pins' is a pin or a socket."""
_GROOVE = 0.05
"""mm; a groove that guides a ring of pins is no further than this from them."""


@dataclass(frozen=True)
class PinRing:
    """A profile that is a ring of pins, or of `sockets` for them.

    `size` is the tolerance of their `diameter`, and `spots` has a point on each one's surface.
    """

    sockets: bool
    diameter: float
    size: Tolerance
    centres: tuple[complex, ...]
    spots: tuple[complex, ...]


@dataclass
class WorkingFeatures:
    """The features of a part that carry the motion, with their tolerances from the budget.

    `lobes` are the profiles that pins run on. `zones` has the diameter of the position zone of each
    wall that is a pin, holds one or runs on one, and `sizes` the tolerance of its diameter.
    """

    lobes: list[Profile] = field(default_factory=list)
    rings: dict[Profile, PinRing] = field(default_factory=dict)
    holes: list[Wall] = field(default_factory=list)
    """The holes that the output pins run in."""
    zones: dict[Wall, float] = field(default_factory=dict)
    sizes: dict[Wall, Tolerance] = field(default_factory=dict)
    sums: set[str] = field(default_factory=set)
    """The budget's tolerance stacks that these features are in: "lobes", "output holes"."""


def budget_for(mechanism: Mechanism) -> Budget | None:
    """Return the budget, unless the parts are taken to be exact."""
    budget = mechanism.budget
    return budget if budget and (budget.limits.stock or budget.limits.position) else None


def working_features(
    mechanism: Mechanism, part: Part, fitted: Mapping[Wall, Tolerance]
) -> WorkingFeatures:
    """Return the part's working features. `fitted` are the walls that other parts meet."""
    found = WorkingFeatures()
    budget = budget_for(mechanism)
    leaf = next((leaf for leaf in mechanism.leaves if leaf.part is part), None)
    if not (budget and leaf):
        return found
    for contact in mechanism.contacts:
        if contact.budgeted:
            pins = _pin_axes(mechanism, contact, leaf)
            if contact.track is leaf:
                _add_track(found, budget, contact, pins)
            elif not _add_pins(found, budget, contact, pins, leaf, fitted):
                continue
            found.sums.add(contact.budgeted)
    return found


def _add_track(found: WorkingFeatures, budget: Budget, contact: Contact, pins: Points) -> None:
    """Add the lobes or the holes that the pins run on."""
    part = contact.track.part
    if contact.budgeted == "lobes":
        found.lobes += profiles(part)
        return
    size = deviating(0, 2 * budget.tolerances.stock, f"Runs with {contact.followers[0].part.name}")
    for wall in walls(part):
        play = wall.diameter / 2 - contact.radius - np.abs(pins - wall.centre).min()
        if wall.internal and not wall.axial and play > -SAME:
            found.holes.append(wall)
            found.zones[wall], found.sizes[wall] = 2 * budget.limits.output_position, size


def _add_pins(
    found: WorkingFeatures,
    budget: Budget,
    contact: Contact,
    pins: Points,
    leaf: Leaf,
    fitted: Mapping[Wall, Tolerance],
) -> bool:
    """Add the leaf's pin surfaces, and the holes, grooves or sockets in it that hold the pins.

    Return whether it has any.
    """
    part, follower = leaf.part, contact.followers[0]
    of_ring = contact.budgeted == "lobes"
    is_pin = follower.part is part
    size = _pin_size(budget, contact)
    surfaces = [
        wall
        for wall in walls(part)
        if is_pin and not wall.internal and abs(wall.diameter - 2 * contact.radius) < SAME
    ]
    # A washer only rides on the pins, and belongs to no group.
    held = [wall for wall in fitted if part.group and follower.member == leaf.member]
    placed = [x for x in (*surfaces, *held) if not x.axial and np.abs(pins - x.centre).min() < SAME]
    circle = float(np.abs(pins).mean())
    grooves = (x for x in held if x.axial and of_ring)
    placed += [x for x in grooves if abs(abs(x.diameter / 2 - circle) - contact.radius) < _GROOVE]
    rings = {
        profile: ring
        for profile in profiles(part)
        if of_ring and (ring := _ring(profile, pins, budget, contact, sockets=not is_pin))
    }
    zone = 2 * (budget.limits.position if of_ring else budget.limits.output_position)
    found.sizes |= dict.fromkeys(surfaces, size)
    found.zones |= dict.fromkeys(placed, zone)
    found.rings |= rings
    return bool(surfaces or placed or rings)


def _pin_axes(mechanism: Mechanism, contact: Contact, leaf: Leaf) -> Points:
    """Return where the contact's pins stand, in the frame of the leaf."""
    members = mechanism.motion(0.0)
    own, *poses = (members[x.member].carrying(x.place) for x in (leaf, *contact.followers))
    spots = np.array(contact.spots)
    return into_frame(own, np.concatenate([out_of_frame(pose, spots) for pose in poses]))


def _pin_size(budget: Budget, contact: Contact) -> Tolerance:
    over, limit = budget.pin_size(contact.budgeted == "lobes")
    purpose = f"Runs with {contact.track.part.name}"
    if over:
        return Tolerance("m6", purpose)
    return deviating(-limit, limit, purpose)


def _ring(
    profile: Profile, pins: Points, budget: Budget, contact: Contact, *, sockets: bool
) -> PinRing | None:
    """Return the profile as a ring of pins or sockets, if it has an arc round every pin.

    A socket must take the thickest pin right to its bottom, or that pin would stand proud.
    """
    arcs = [
        x
        for x in profile.chain
        if isinstance(x, Arc) and abs(x.radius - contact.radius) < _SOCKET_PLAY
    ]
    around = [next((x for x in arcs if abs(x.centre - pin) < SAME), None) for pin in pins]
    own = [arc for arc in around if arc]
    if len(own) < len(pins):
        return None
    diameter = 2 * own[0].radius
    size = _pin_size(budget, contact)
    if sockets:
        thickest = (size.span(2 * contact.radius) or (diameter,))[-1]
        least = max(thickest - diameter, 0.0)
        purpose = f"Socket for {contact.followers[0].part.name}"
        size = deviating(least, least + 2 * budget.limits.stock, purpose)
    spots = tuple(point_at(arc, 0.5) for arc in own)
    return PinRing(sockets, diameter, size, tuple(map(complex, pins)), spots)
