"""A mesh under load: each contact is a spring that starts to carry once its gap has closed.

Only the flanks that the load presses are solved. In a drive that does not jam, the others are free.
"""

from dataclasses import dataclass

import numpy as np

from cadgears.geometry.numeric import Floats
from cadgears.geometry.pingear import PinGear
from cadgears.mechanics.pinmesh import FlankContacts, LoadedMesh, orbiting_radius
from cadgears.mechanics.sharing import Sharing, free_travel

_MOST_STEPS = 12
_LAST_STEP = 0.03
"""Newton's method takes one last step once the torque is wrong by less than this share. The error
left is about the square of it."""
_FLANK_POINTS = 181
"""How many phases a contact's stiffness is worked out at; the others are interpolated."""
_IDLE_LEVER = 1e-6
"""mm; a contact with a shorter lever, such as a pin in a root, bears nothing."""
_NEGLIGIBLE = 1e-9
"""Stands in for zero in a divisor, or in a factor of infinity. It is large enough for single
precision."""
_LEAST_LEVER = 1e-3
"""The least share of a contact's lever that is left once friction is taken off."""


@dataclass(frozen=True, eq=False)
class Springs:
    """The contacts of one ring as springs, under a `torque` in N mm.

    The axes are (angles, contacts). A contact's Hertz stress is `pressure` times the square root of
    its force. Friction adds `drag` to a lever while the load grows, and takes as much from it while
    the load falls.
    """

    torque: float
    stiffness: Floats
    pressure: Floats
    drag: Floats

    @classmethod
    def of(cls, loaded: LoadedMesh, gear: PinGear, phase: Floats) -> "Springs":
        """Return the springs of a mesh.

        `loaded` is the mesh as drawn, which gives the materials, the load and the friction.
        """
        mesh = loaded.mesh
        phase = phase.reshape(len(phase), -1)
        flank = FlankContacts.at(gear, gear.last_phase * np.linspace(0, 1, _FLANK_POINTS))
        sliding = np.abs(np.subtract(*loaded.flank.speeds(loaded.pitch_speed)))
        friction = loaded.friction_power / loaded.total(loaded.forces * sliding)
        centre = gear.eccentricity if gear.side > 0 else 0.0
        along_flank = (
            mesh.stiffness(flank, np.full_like(flank.phase, loaded.forces.max())),
            mesh.pair.line_stress(1 / mesh.width, flank.radius),
            friction * np.abs(((flank.point - centre) / flank.normal).real),
        )
        values = (np.interp(phase, flank.phase, each) for each in along_flank)
        return cls(loaded.load * orbiting_radius(gear), *values)

    def pressed(
        self, run: slice, gaps: Floats, levers: Floats, guess: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Return the wheels' wind-up beyond first contact in radians, and the peak stress in MPa.

        `run` selects the angles. `gaps` have the axes (angles, wheels, pins, drives), and the
        results (angles, drives). A `guess` at each drive's wind-up saves steps.
        """
        levers = levers.reshape(len(levers), -1)
        # Keep only the contacts that the torque can press, with the longest lever first.
        bearing = np.argsort(-levers, axis=-1)[:, : (levers > 0).sum(axis=-1).max()]
        rows = np.arange(len(levers))[:, None]
        lever, stiffness, pressure = (
            each[rows, bearing, None].astype(gaps.dtype)
            for each in (levers, self.stiffness[run], self.pressure[run])
        )
        idle = lever <= _IDLE_LEVER
        lever[idle] = 1
        stiffness[idle] = 0
        # The turn, from the first touch, at which each contact closes.
        closes = gaps.reshape(*levers.shape, -1)[rows, bearing]
        closes *= 1 / lever
        closes[idle[..., 0]] = np.inf
        closes -= closes.min(axis=1, keepdims=True)

        rate = stiffness * lever**2
        # The turn is less than if the first contact, whose lever is longest, bore alone.
        most = closes[:, :1] + self.torque / np.maximum(rate[:, :1], _NEGLIGIBLE)
        turn = most if guess is None else np.minimum(most, guess)
        # The torque is convex in the turn, so Newton's method converges from any start.
        rates = rate.transpose(0, 2, 1)
        whole_rate = rate.sum(axis=1, keepdims=True)
        work = np.empty_like(closes)
        for _ in range(_MOST_STEPS):
            excess = whole_rate * turn - rates @ np.minimum(closes, turn, out=work) - self.torque
            slope = rates @ np.less_equal(closes, turn, out=work)
            turn = (turn - excess / np.maximum(slope, _NEGLIGIBLE)).clip(0, most)
            if np.abs(excess).max() < _LAST_STEP * self.torque:
                break
        np.subtract(turn, closes, out=work)
        work *= np.maximum(stiffness * lever * pressure**2, _NEGLIGIBLE)
        return turn[:, 0], np.sqrt(work.max(axis=1))

    def wound(self, gaps: Floats, levers: Floats, parts: Floats) -> Floats:
        """Return each drive's wind-up beyond first contact, at the shares `parts` of the torque.

        The springs, `gaps` and `levers` have a row for each drive. The result has the axes (growing
        and falling load, parts, drives).
        """
        sharing = Sharing(levers, gaps)
        drag = self.drag / np.maximum(levers, _NEGLIGIBLE)
        torques = self.torque * parts[:, None, None]
        turns = [
            sharing.travel(self.stiffness * np.maximum(gain, _LEAST_LEVER), torques)
            for gain in (1 + drag, 1 - drag)
        ]
        return np.asarray(np.array(turns) - free_travel(levers, gaps))
