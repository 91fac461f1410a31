"""The gap and the lever of every pin through a cycle: exactly, and to first order in the errors.

Arrays have the axes (angles, wheels, pins). Each wheel is seen with its throw along +X. A *lever*
is a contact's moment arm. A *turn* is the small angle by which a wheel, or the carrier in the
wheels, leaves its ideal pose; it closes a gap by the turn times the lever.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.mechanics.statics import moment
from cadgears.precision.drive import Drive, Holes, Toothing
from cadgears.precision.errors import RING_KEYS, Errors, RingKeys
from cadgears.precision.nearest import away_from_flank

PER_PITCH = 12
"""How many angles are tried from one pin to the next. They include those at which a pin is in a
root or on a tip."""
_MOST_CONTACTS = 130_000
"""The most contacts over all the angles of a cycle. A drive with more is tried at fewer angles."""
_HOLE_ANGLES = 48
"""How many angles in a turn the output pins of many drives are solved at."""
_ROUNDING = 1e-9
"""mm; added to every gap, so that parts with no clearance do not jam by a rounding error."""
_BLOCK = 300_000
"""How many gaps are worked on at a time, so that they stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class Contacts:
    """The gaps and levers of a set of pins, linearised in the manufacturing errors.

    `effects` has what 1 mm of each error adds to the gaps. The effect of a position is complex: the
    direction in which moving the pin opens the gap.
    """

    gap: Floats
    lever: Floats
    effects: Mapping[str, np.ndarray]

    @cached_property
    def coefficients(self) -> Floats:
        """The matrices that turn `terms` into gaps, with the axes (wheels, pins, angles, terms).

        They are in single precision, which halves the time.
        """
        columns = [self.gap, np.ones(1)]
        for effect in self.effects.values():
            columns += [effect.real, effect.imag] if np.iscomplexobj(effect) else [effect]
        angles, wheels, pins = self.gap.shape
        matrices = np.empty((wheels, pins, angles, len(columns)), dtype=np.float32)
        for k, column in enumerate(columns):
            np.moveaxis(matrices[..., k], -1, 0)[...] = column
        return matrices

    def terms(self, errors: Errors, give: float = 0.0) -> Floats:
        """Return the drives' errors as matrices, with the axes (wheels, pins, terms, drives).

        The first term is 1, for the gap as drawn. The second is `give`, which widens every gap.
        """
        rows: list[Floats | float] = [1.0, give]
        for key, effect in self.effects.items():
            error = errors.get(key, np.zeros(1))
            rows += [error.real, error.imag] if np.iscomplexobj(effect) else [error]
        drives = max(error.shape[-1] for error in errors.values())
        matrices = np.empty((*self.gap.shape[1:], len(rows), drives), dtype=np.float32)
        for k, row in enumerate(rows):
            matrices[:, :, k] = row
        return matrices

    def blocks(self, errors: Errors, give: float = 0.0) -> Iterator[tuple[slice, Floats]]:
        """Yield runs of angles, and their gaps with the axes (angles, wheels, pins, drives)."""
        terms = self.terms(errors, give)
        step = max(1, _BLOCK // terms[:, :, 0].size)
        for start in range(0, len(self.gap), step):
            run = slice(start, start + step)
            gaps = np.empty((*self.gap[run].shape, terms.shape[-1]), dtype=np.float32)
            np.matmul(self.coefficients[:, :, run], terms, out=np.moveaxis(gaps, 0, 2))
            yield run, gaps

    def gaps_at(self, angles: np.ndarray, errors: Errors) -> Floats:
        """Return a row of gaps for each drive. `angles` has the index of each drive's angle."""
        gaps = self.gap[angles]
        for key in [key for key in self.effects if key in errors]:
            gaps = gaps + (self.effects[key][angles].conj() * np.moveaxis(errors[key], -1, 0)).real
        return np.asarray(gaps.reshape(len(angles), -1))


def _of_one(errors: Errors, key: str) -> np.ndarray:
    """Return the error named `key` of a single drive, or zero if it has none."""
    return errors[key][..., 0] if key in errors else np.zeros((1, 1))


@dataclass(frozen=True, eq=False)
class RingMesh:
    """A ring's pins against the lobes, with the throw at `angles` from the first pin."""

    ring: Toothing
    keys: RingKeys
    angles: Floats

    @property
    def reach(self) -> float:
        """The largest turn that is tried, in radians. It cannot carry a pin into the lobes."""
        return self.ring.gear.pin_radius / (2 * self.ring.gear.radius)

    @cached_property
    def _throws(self) -> Floats:
        """The angle of each wheel's throw from the first pin.

        In a hypo drive the pins turn with their wheel, which scales the spacing of the throws by
        lobes / pins.
        """
        gear, wheels = self.ring.gear, self.ring.wheels
        spacing = math.tau / wheels * (1 if gear.side > 0 else gear.lobes / gear.pins)
        return np.asarray(self.angles[:, None, None] + spacing * np.arange(wheels)[:, None])

    @cached_property
    def _spokes(self) -> Points:
        """The unit vectors from the pins' centre to each pin."""
        pins = self.ring.gear.pins
        return cis(math.tau * np.arange(pins) / pins - self._throws)

    @cached_property
    def phase(self) -> Floats:
        """The phase of each pin, from 0 in a root to where the flank ends."""
        return np.asarray(np.minimum(np.abs(np.angle(self._spokes)), self.ring.gear.last_phase))

    def exactly(self, turn: Floats, errors: Errors) -> tuple[Floats, Floats]:
        """Return the gaps and levers of one drive. `turn` has the axes (angles, wheels, 1)."""
        return self._touch(turn, errors)[:2]

    def _touch(self, turn: Floats, errors: Errors) -> tuple[Floats, Floats, Points]:
        """Return the gaps, the levers, and the unit vectors from the flank to the pins."""
        gear, sense = self.ring.gear, self.ring.sense
        diameter, circle, position = (_of_one(errors, key) for key in self.keys)
        pins = (gear.radius + circle / 2) * self._spokes + position * cis(-self._throws)
        centre = gear.side * (gear.eccentricity + _of_one(errors, "eccentricity"))
        onto_lobes = cis(self._throws * gear.pins / gear.lobes)
        if gear.side > 0:
            onto_lobes = onto_lobes * cis(-sense * turn)
            arm = centre - pins
        else:
            arm = pins = pins * cis(sense * turn)
        distance, away = away_from_flank(gear, (pins - centre) * onto_lobes)
        away = away / onto_lobes
        gap = distance - gear.pin_radius - diameter / 2 - _of_one(errors, "stock") + _ROUNDING
        return gap, sense * moment(away, arm), away

    def contacts(self, filled: float = 0.0) -> Contacts:
        """Return the linearised contacts, with every gap narrowed by `filled` mm."""
        gap, lever, away = self._touch(np.zeros(1), {})
        diameter, circle, position = self.keys
        even = np.ones((len(gap), 1, 1))
        effects = {
            "stock": -even,
            diameter: -even / 2,
            circle: (away / self._spokes).real / 2,
            "eccentricity": -self.ring.gear.side * away.real,
            position: away * cis(self._throws),
        }
        return Contacts(gap - filled, lever, effects)


@dataclass(frozen=True, eq=False)
class OutputHoles:
    """The output pins in their holes, with the throw at `angles` from the first pin."""

    holes: Holes
    ring: Toothing
    angles: Floats

    @property
    def reach(self) -> float:
        """The largest turn that is tried, in radians. It moves a pin by half the throw."""
        return self.ring.gear.eccentricity / (2 * self.holes.radius)

    @cached_property
    def _throws(self) -> Floats:
        wheels = self.ring.wheels
        return np.asarray(self.angles[:, None, None] + math.tau / wheels * np.c_[:wheels])

    @cached_property
    def _spokes(self) -> Points:
        return cis(math.tau * np.arange(self.holes.count) / self.holes.count - self._throws)

    def exactly(self, turn: Floats, errors: Errors) -> tuple[Floats, Floats]:
        """Return the gaps and levers of one drive, with the carrier turned by `turn`."""
        holes, throw = self.holes, self.ring.gear.eccentricity
        radius = holes.radius + _of_one(errors, "output_circle_diameter") / 2
        pins = radius * self._spokes + _of_one(errors, "output_position") * cis(-self._throws)
        pins = pins * cis(turn)
        apart = throw + _of_one(errors, "eccentricity") + holes.radius * self._spokes - pins
        wider = _of_one(errors, "output_hole_diameter") - _of_one(errors, "output_pin_diameter")
        gap = throw + holes.gap + holes.play + wider / 2 - np.abs(apart) + _ROUNDING
        return gap, moment(apart, pins) / np.abs(apart)

    def contacts(self, filled: float = 0.0) -> Contacts:
        """Return the linearised contacts, with every gap narrowed by `filled` mm."""
        gap, lever = self.exactly(np.zeros(1), {})
        even = np.ones((len(gap), 1, 1))
        effects = {
            "eccentricity": -even,
            "output_pin_diameter": -even / 2,
            "output_hole_diameter": even / 2,
            "output_position": cis(self._throws),
        }
        return Contacts(gap - filled, lever, effects)


def ring_meshes(drive: Drive, per_pitch: int = PER_PITCH) -> list[RingMesh]:
    """Return each ring's mesh at angles through a whole turn of the throw.

    Once the pins have errors of their own, the mesh repeats only after a whole turn.
    """
    meshes = []
    for ring, keys in zip(drive.rings, RING_KEYS, strict=False):
        pins = ring.gear.pins
        stride = math.ceil(per_pitch * pins**2 * ring.wheels / _MOST_CONTACTS)
        while math.gcd(stride, per_pitch) > 1:  # so that every phase is still met
            stride += 1
        steps = np.arange(0, per_pitch * pins, stride)
        meshes.append(RingMesh(ring, keys, math.tau * steps / (per_pitch * pins)))
    return meshes


def one_pitch(mesh: RingMesh, count: int) -> RingMesh:
    """Return the mesh at `count` angles through one pitch: its cycle if all pins are alike."""
    return replace(mesh, angles=math.tau / mesh.ring.gear.pins * np.arange(count) / count)


def output_holes(drive: Drive, angles: int = _HOLE_ANGLES) -> OutputHoles | None:
    """Return the output pins at `angles` or a few more angles; None for a compound drive.

    Among the angles are those at which each pin has its longest lever.
    """
    if drive.holes is None:
        return None
    count = drive.holes.count * 4 * math.ceil(angles / (4 * drive.holes.count))
    return OutputHoles(drive.holes, drive.rings[0], math.tau * np.arange(count) / count)


def mean_contacts(drive: Drive, part: RingMesh | OutputHoles) -> Contacts:
    """Return the contacts of the average drive, whose dowels and holes differ from the drawing.

    That counts the dowels' mean oversize, the holes' mean size and a printer's bias.
    """
    if isinstance(part, RingMesh):
        return part.contacts(drive.bias + part.ring.pins.oversize / 2)
    return part.contacts((part.holes.pins.oversize - drive.hole_oversize) / 2)
