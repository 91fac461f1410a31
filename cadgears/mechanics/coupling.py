"""The output coupling: pins in oversize holes, which pass on a disc's rotation but not its orbit.

Every contact force is parallel to the throw, and only the pins on one side of the throw carry load.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from cadgears.geometry.numeric import Floats
from cadgears.mechanics.elastic import RootStiffness
from cadgears.mechanics.hertz import MaterialPair
from cadgears.mechanics.sharing import Sharing, free_travel

FarEnds = Literal["built in", "tied", "free"]
"""How the pins' far ends are held. "built in": by a second plate that has its own bearing. "tied":
by a ring that only the pins carry, modelled as a hinge on each. "free": by nothing."""

_RIGID = RootStiffness(tilt=math.inf, shift=math.inf)
_INSTANTS = 12
"""How many angles are tried from one pin to the next."""


@dataclass(frozen=True)
class Coupling:
    """The output pins of a cycloidal drive, as elastic beams in the wheels' holes.

    `radius` is that of the pins' circle; `hole` is a diameter, and `gap` the radial play.

    Each pin is a beam of `modulus`, built into the plate that the torque leaves by, with its far
    end `span` away. The wheels, of one `width`, bear on it at `stations` from that plate. `pair` is
    of wheel and pin. A plate holds each pin with the stiffness `root`.
    """

    count: int
    radius: float
    diameter: float
    hole: float
    gap: float
    width: float
    span: float
    stations: tuple[float, ...]
    pair: MaterialPair
    modulus: float
    far_ends: FarEnds = "built in"
    root: RootStiffness = _RIGID

    @property
    def contact_radius(self) -> float:
        """The reduced radius of a pin in its hole, in mm."""
        return self.diameter * self.hole / (2 * (self.hole - self.diameter))

    @property
    def rigidity(self) -> float:
        """A pin's bending stiffness E I, in N mm2."""
        return self.modulus * math.pi * self.diameter**4 / 64

    @property
    def _fixity(self) -> float:
        """The end moment with which a plate holds a pin, as a share of a rigid plate's."""
        return 1 / (1 + 2 * self.rigidity / (self.span * self.root.tilt))

    @cached_property
    def _places(self) -> Floats:
        """The stations, as shares of the span."""
        return np.asarray(np.divide(self.stations, self.span))

    @cached_property
    def _far_shares(self) -> Floats:
        """How much of each wheel's force on a pin goes to its far end."""
        at = self._places
        if self.far_ends == "free":
            return np.zeros_like(at)
        return at**2 * (3 - at) / 2 if self.far_ends == "tied" else at**2 * (3 - 2 * at)

    def stiffness(self, torque: float) -> float:
        """Return the stiffness of one pin and its hole, in N/mm, at about the largest force."""
        line = 4 * torque / (self.count * self.radius * self.width)
        contact = self.pair.line_compliance(line, self.contact_radius, self.hole, self.diameter / 2)
        return float(1 / (contact / self.width + self._bending))

    @cached_property
    def _bending(self) -> float:
        """The deflection of a pin and its seats under 1 N from each wheel, in mm."""
        at = self._places
        loose = 1 - self._fixity if self.far_ends == "built in" else 0.0
        shape = {
            "built in": (1 - loose) * (at * (1 - at)) ** 3 + loose * (at * (1 - at)) ** 2,
            "tied": at**3 * (1 - at) ** 2 * (4 - at) / 4,
            "free": at**3,
        }[self.far_ends]
        beam = shape.mean() * self.span**3 / (3 * self.rigidity)
        far = self._far_shares
        beam += ((1 - far) ** 2 + far**2).mean() / self.root.shift
        if self.far_ends != "built in":
            beam += ((at - far) ** 2).mean() * self.span**2 / self.root.tilt
        return float(beam)

    def levers(self, first: Floats | None = None) -> Floats:
        """Return each pin's lever arm about the wheel's centre in mm, with a row for each instant.

        `first` holds the first pin's angle from the throw at each instant. By default the instants
        are spread evenly over one pitch.
        """
        pitch = math.tau / self.count
        if first is None:
            first = math.pi / 2 + pitch * np.arange(_INSTANTS) / _INSTANTS
        return np.asarray(self.radius * np.sin(first[:, None] + pitch * np.arange(self.count)))

    @cached_property
    def _swept(self) -> Sharing:
        return self._sharing(None)

    def _sharing(self, first: Floats | None) -> Sharing:
        levers = self.levers(first)
        return Sharing(levers, np.full_like(levers, self.gap))

    def forces(self, torque: float, first: Floats | None = None) -> tuple[Floats, Floats]:
        """Return the pins' forces in N, and the wheel's elastic twist in radians.

        `torque` is that on one wheel, in N mm. `first` gives the instants, as for `levers`.
        """
        sharing = self._swept if first is None else self._sharing(first)
        forces, turn = sharing.forces(self.stiffness(torque), torque)
        return forces, turn - free_travel(sharing.levers, sharing.gaps)

    def _sway(self, torque: float) -> float:
        """Return the tangential force in N that the far plate or tie ring puts on each pin.

        The far end has no torque reaction of its own, so the load that reaches it returns through
        the pins.
        """
        return float(torque * self._far_shares.sum() / (self.count * self.radius))

    def sway_twist(self, torque: float) -> float:
        """Return the wheels' mean twist in radians, caused by the far plate lagging behind."""
        sway = self._sway(torque)
        carried = sway * self.count * self.radius / (torque * len(self.stations))
        built_in = self.far_ends == "built in"
        span = self.span
        give = span**3 / ((12 if built_in else 3) * self.rigidity) + 2 / self.root.shift
        give += span**2 / ((2 if built_in else 1) * self.root.tilt)
        return carried * sway * give / self.radius

    def at_root(self, force: float, torque: float) -> tuple[float, float]:
        """Return the largest shear and bending moment where a pin enters a plate.

        `force` is the largest on a pin, and `torque` the mean on a wheel.
        """
        places = self._places
        sway = self._sway(torque)
        if self.far_ends == "free":
            return force, force * max(self.stations)
        if self.far_ends == "tied":
            # No bearing holds the ring, so the pins also share the wheels' sideways push on it.
            # That is 4 / pi of the torque over the radius, and the wheels are evenly phased.
            shares = self._far_shares
            phases = np.exp(1j * math.tau * np.arange(len(shares)) / len(shares))
            sway *= 1 + 4 / math.pi * abs((shares * phases).sum()) / shares.sum()
            lever = (places - shares).max() * self.span
            return float(force * (1 - shares.min()) + sway), float(force * lever + sway * self.span)
        lever = (places * (1 - places) * np.maximum(places, 1 - places)).max() * self.span
        near = np.minimum(places, 1 - places)
        shear = force * ((1 - near) ** 2 * (1 + 2 * near)).max() + sway
        return float(shear), float(self._fixity * force * lever + sway * self.span / 2)

    def in_span(self, force: float, torque: float) -> float:
        """Return the largest bending moment in a pin at a wheel, in N mm.

        It is worked out only for pins that are built in at both ends, and is 0 for others. `force`
        is the largest on a pin, and `torque` the mean on a wheel.
        """
        if self.far_ends != "built in":
            return 0.0
        at = self._places
        sway = self._sway(torque)
        own = at * (1 - at) * (1 - self._fixity * (1 - 2 * at * (1 - at)))
        return float((force * own + sway * np.abs(at - 0.5)).max() * self.span)
