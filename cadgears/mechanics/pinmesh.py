"""Forces, stresses and friction between pins and lobed wheels.

Source: A. N. Petrovskiy, "Increased efficiency of eccentric cycloidal engagement", corrected, and
extended to clearance, hypo wheels and a tooth difference of 2.
Frame: turns with the eccentric, with the pins' centre at the origin and the pole on +X. The two
pitch circles touch at the pole, and every contact force passes through it. So a load is a force
along the pitch line, and motion a speed along it, whichever member is held. A pin's phase is its
angle from +X. Pins at phases from 0 to the end of the flank carry load. The parts are rigid but for
their contacts and any `Backing`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from cadgears.geometry.numeric import Floats, Points, cis
from cadgears.geometry.pingear import PinGear
from cadgears.mechanics.friction import BOUNDARY, Lubrication, orlov
from cadgears.mechanics.hertz import MaterialPair
from cadgears.mechanics.sharing import Sharing, free_travel

_PASSES = 5
"""The iterations between forces and stiffness. Stiffness varies only with the logarithm of the
force, so each gains about a digit."""
_SHALLOWEST = 0.1
"""The least depth that is counted behind a contact, over the pin's radius. It is about the
contact's width on the sharpest flank."""
LEAST_FORCE_SHARE = 1e-6
"""A contact without force is given the stiffness that it has under this share of the load."""
_FEWEST_INSTANTS, _MOST_INSTANTS = 9, 65
"""The bounds on the number of evenly spaced instants at which one period is solved."""
_FLANK_SAMPLES = 400
"""About how many samples along a flank, from all pins together, are added to those that the fewest
instants give."""
_CLOSE_INSTANTS, _CLOSE_GROWTH = 24, 1.2
"""The number of extra instants where one pin carries the load alone, and the ratio of each one's
phase to the one before."""


def pitch_radius(gear: PinGear, teeth: int) -> float:
    """Return the radius in mm of the pitch circle of the member with so many lobes or pins."""
    return gear.eccentricity * teeth / gear.difference


def orbiting_radius(gear: PinGear) -> float:
    """Return the pitch radius of the inner member; the outer one's is an eccentricity more."""
    return pitch_radius(gear, min(gear.pins, gear.lobes))


@dataclass(frozen=True, eq=False)
class FlankContacts:
    """The geometry of a pin's contact with a lobe, at each of some phases. Lengths are in mm.

    `normal` points from the pole to the pin, and `reach` is the distance from the pole to the
    contact. `gap` is the clearance without load. `radius` is the contact's reduced radius. `depth`
    is the lobe's own radius of curvature, capped at the pin circle's radius.
    """

    gear: PinGear
    phase: Floats
    normal: Points
    reach: Floats
    gap: Floats
    radius: Floats
    depth: Floats

    @classmethod
    def at(cls, gear: PinGear, phase: Floats) -> FlankContacts:
        spoke = gear.radius * cis(phase) - pitch_radius(gear, gear.pins)
        path = gear.path_curvature(phase * gear.difference / gear.lobes)
        curvature = path / np.maximum(1 - path * (gear.pin_radius + gear.equidistant), 1e-9)
        return cls(
            gear,
            phase,
            gear.contact_normal(phase),
            reach=np.abs(spoke) - gear.side * gear.pin_radius,
            gap=gear.gap(phase),
            radius=1 / (1 / gear.pin_radius + curvature),
            depth=1 / np.maximum(np.abs(curvature), 1 / gear.radius),
        )

    @property
    def point(self) -> Points:
        """The contact points, which trace the line of action."""
        return np.asarray(pitch_radius(self.gear, self.gear.pins) + self.reach * self.normal)

    def speeds(self, pitch_speed: float) -> tuple[Floats, Floats]:
        """Return how fast the surfaces of lobe and pin move along their common tangent."""
        lobe, pin = (
            pitch_speed * (self.reach / pitch_radius(self.gear, teeth) + self.normal.real)
            for teeth in (self.gear.lobes, self.gear.pins)
        )
        return lobe, pin


@dataclass(frozen=True)
class Backing:
    """The elasticity of the bodies behind a mesh's contacts, which Petrovskiy takes to be rigid.

    The lobed wheel has the `shear` modulus, and is held `depth` mm behind its flank. `seat` is the
    deflection of a pin's seat, in mm under 1 N/mm. If `shared`, this elasticity also affects how
    the pins share the load; otherwise it only adds twist.
    """

    shear: float
    depth: float
    seat: float
    shared: bool

    @lru_cache(maxsize=32)  # noqa: B019 (a rating asks about one flank at every torque)
    def compliance(self, flank: FlankContacts, pair: MaterialPair) -> Floats:
        """Return each contact's deflection in mm under 1 N/mm, on top of its Hertz approach.

        A tangential force deflects the rim more than a radial one (Flamant), and also shears the
        lobe.
        """
        gear = flank.gear
        counted = np.maximum(flank.depth, _SHALLOWEST * gear.pin_radius)
        deeper = 2 / math.pi * pair.first * np.log(np.maximum(self.depth / counted, 1))
        along = (flank.normal * cis(-flank.phase)).imag
        height = gear.eccentricity * (1 - np.cos(flank.phase))
        lobe = (1 + height * gear.lobes / gear.root_radius) / (math.tau * self.shear)
        return np.asarray(deeper + along**2 * lobe + self.seat)


class Sweep(NamedTuple):
    """A mesh's contacts at the instants of one period, and each instant's share of the time.

    `levers` are the shares of the contact forces that act along the pitch line.
    """

    flank: FlankContacts
    levers: Floats
    weights: Floats


@dataclass(frozen=True)
class PinMesh:
    """The mesh of pins and lobed wheels, as elastic bodies.

    There are `wheels` wheels of one `width`, evenly phased. `pair` holds the lobes' material, then
    the pins'. Pins that are `rotating` turn in their sockets. `axle` is a roller's axle diameter
    over its outside diameter; 1 for plain pins.
    """

    gear: PinGear
    width: float
    wheels: int
    pair: MaterialPair
    lubrication: Lubrication
    rotating: bool = False
    axle: float = 1.0
    backing: Backing | None = None

    @property
    def turns(self) -> int:
        """The number of different phases that the wheels mesh in."""
        return self.wheels // math.gcd(self.wheels, max(self.gear.pins, self.gear.lobes))

    @cached_property
    def sweep(self) -> Sweep:
        """The contacts at a series of instants through one period of the mesh.

        The forces jump when a pin runs off the end of a trimmed flank, so that instant is listed
        twice.
        """
        spacing = math.tau / (self.gear.pins * self.turns)
        end = self.gear.last_phase
        # The phases of the pins on the flank at the first instant. The last of them leaves the
        # flank once all have advanced by `leaving`.
        lattice = spacing * np.arange(math.ceil(end / spacing - 1e-9))
        leaving = end - lattice[-1]
        count = _FEWEST_INSTANTS + _FLANK_SAMPLES // (self.gear.pins * self.turns // 2)
        even = np.linspace(0, spacing, min(_MOST_INSTANTS, count))
        # Where one pin is left to bear, its force falls as its phase grows; follow that closely.
        closer = leaving * _CLOSE_GROWTH ** np.arange(_CLOSE_INSTANTS if len(lattice) == 2 else 1)
        later = np.array(sorted({*even, *closer}))  # `np.union1d` would import masked arrays
        spans = [np.append(even[even < leaving], leaving)]
        if leaving < spacing * (1 - 1e-6):
            spans.append(later[(later >= leaving) & (later <= spacing)])
        starts = np.concatenate(spans)
        weights = np.convolve(np.diff(starts), [0.5, 0.5]) / starts[-1]
        flank = FlankContacts.at(self.gear, np.minimum(starts[:, None] + lattice, end))
        levers = flank.normal.imag.copy()
        # From the second span on, the last pin has left the flank.
        levers[len(spans[0]) :, -1] = 0
        return Sweep(flank, levers, weights)

    def forces(self, flank: FlankContacts, levers: Floats, load: float) -> tuple[Floats, Floats]:
        """Return the contact forces in N, and the travel along the pitch line in mm.

        The forces together carry `load` N along the pitch line.
        """
        forces = load * np.maximum(levers, 0) / (levers**2).sum(axis=-1, keepdims=True)
        sharing = Sharing(levers, flank.gap)
        for _ in range(_PASSES):
            stiffness = self.stiffness(flank, np.maximum(forces, LEAST_FORCE_SHARE * load))
            forces, travel = sharing.forces(stiffness, load)
        return forces, travel

    def stiffness(self, flank: FlankContacts, forces: Floats) -> Floats:
        """Return each contact's force over its approach, in N/mm, under these `forces`."""
        line = forces / self.width
        give = self.pair.line_compliance(line, flank.radius, flank.depth, self.gear.pin_radius)
        if self.backing and self.backing.shared:
            give = give + self.backing.compliance(flank, self.pair)
        return np.asarray(self.width / give)

    def instant(self, phases: Floats, load: float) -> tuple[FlankContacts, Floats]:
        """Return the contacts of pins at any phases, on all wheels, and their forces."""
        phases = phases.ravel() % math.tau
        flank = FlankContacts.at(self.gear, np.minimum(phases, self.gear.last_phase))
        levers = np.where(phases <= self.gear.last_phase, flank.normal.imag, 0)
        return flank, self.forces(flank, levers, load)[0]

    def loaded(self, load: float, pitch_speed: float) -> LoadedMesh:
        """Return the mesh under a load.

        `load` is in N for all the wheels together, and `pitch_speed` in m/s.
        """
        flank, levers, _ = self.sweep
        forces, travel = self.forces(flank, levers, load * self.turns / self.wheels)
        return LoadedMesh(self, load, pitch_speed, forces, travel)


@dataclass(frozen=True, eq=False)
class LoadedMesh:
    """A pin mesh under a load, with the force at each contact.

    Arrays have a row for each instant of the mesh's sweep, and a column for each contact.
    """

    mesh: PinMesh
    load: float
    pitch_speed: float
    forces: Floats
    travel: Floats

    @property
    def flank(self) -> FlankContacts:
        return self.mesh.sweep.flank

    def mean(self, values: Floats) -> float:
        """Return the time average of `values`, which has one entry for each instant."""
        return float(self.mesh.sweep.weights @ values)

    @cached_property
    def stresses(self) -> Floats:
        """The peak Hertz pressure of each contact, in MPa."""
        return self.mesh.pair.line_stress(self.forces / self.mesh.width, self.flank.radius)

    @cached_property
    def losses(self) -> tuple[Floats, Floats]:
        """The friction power of each contact, in W: on the lobe or axle, and in the socket.

        A rotating pin is charged the whole sliding speed in both pairs, which is an upper bound.
        """
        mesh = self.mesh
        lobe, pin = self.flank.speeds(self.pitch_speed)
        rolling = np.maximum(np.abs(lobe), np.abs(pin)) if mesh.rotating else np.abs(lobe + pin)
        sliding = np.abs(lobe - pin)
        work = self.forces * sliding
        rubbing = mesh.lubrication.coefficient(
            mesh.pair, self.stresses, self.flank.radius, rolling, sliding
        )
        if not (mesh.rotating and mesh.lubrication.oiled):
            return mesh.axle * rubbing * work, 0 * work
        diameter_over_length = 2 * mesh.gear.pin_radius / mesh.width
        # A film's drag outgrows a light load. The lobe cannot turn a pin against that, and slides.
        in_socket = np.minimum(
            orlov(self.forces / mesh.width, rolling, diameter_over_length), BOUNDARY
        )
        return rubbing * work, in_socket * work

    def total(self, values: Floats) -> float:
        """Return the time average of `values`, summed over the contacts of all the wheels."""
        return self.mean(values.sum(axis=-1)) * self.mesh.wheels / self.mesh.turns

    @cached_property
    def friction_power(self) -> float:
        """The mean power that friction takes in the whole mesh, in W."""
        return self.total(self.losses[0] + self.losses[1])

    @property
    def drags(self) -> tuple[float, float]:
        """The friction torque about the lobed member's centre, and about the pin member's.

        Each is a share of the load's torque about the same centre.
        """
        lobe, pin = self.flank.speeds(self.pitch_speed)
        sliding = np.where(lobe == pin, np.inf, lobe - pin)
        friction = np.add(*self.losses) / sliding / (self.load * self.pitch_speed)
        return self.total(friction * lobe), self.total(friction * pin)

    @property
    def elastic_travel(self) -> float:
        """The mean elastic travel along the pitch line after the first pin touches, in mm."""
        return self.mean(self.travel - free_travel(self.mesh.sweep.levers, self.flank.gap))

    @property
    def backing_travel(self) -> float:
        """The travel in mm that the backing adds to `elastic_travel`; 0 if that includes it."""
        mesh = self.mesh
        if mesh.backing is None or mesh.backing.shared:
            return 0.0
        work = self.forces**2 * mesh.backing.compliance(self.flank, mesh.pair) / mesh.width
        return self.total(work) / self.load

    @cached_property
    def on_wheel(self) -> tuple[Points, Floats]:
        """The resultant force on one orbiting wheel at each instant, and the instants' time shares.

        The instants span one pin's pitch. +X is the direction of the wheel's throw, and the
        component along -Y is the wheel's part of the load.
        """
        turns = self.mesh.turns
        vectors = -self.forces * self.flank.normal
        sums = [vectors[:, turn::turns].sum(axis=-1) for turn in range(turns)]
        return np.concatenate(sums), np.tile(self.mesh.sweep.weights, turns) / turns

    def along_flank(self, values: Floats) -> tuple[Floats, Floats]:
        """Return phases in order from root to tip, and the contacts' `values` there."""
        bearing = (self.mesh.sweep.levers > 0).T | (self.flank.phase == 0).T
        return self.flank.phase.T[bearing], values.T[bearing]
