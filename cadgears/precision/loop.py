"""The hysteresis loop, as makers publish it: output twist against torque, with the input held."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadgears.geometry.numeric import Floats
from cadgears.mechanics.sharing import TINY
from cadgears.precision.contacts import Contacts, RingMesh
from cadgears.precision.errors import Errors
from cadgears.precision.springs import Springs
from cadgears.rating.loading import Loading, rated_torque
from cadgears.rating.study import LOST_MOTION_LOAD, Study

_HALF = 0.5
"""The share of the rated torque above which makers take the loop's slope as the stiffness."""
READINGS = (LOST_MOTION_LOAD, _HALF, 1.0)
"""The shares of the rated torque at which a loop is solved for its figures."""
PLOTTED_LOADS = (
    0.002,
    0.01,
    LOST_MOTION_LOAD,
    0.06,
    0.1,
    0.2,
    0.3,
    0.4,
    _HALF,
    0.6,
    0.7,
    0.8,
    0.9,
    1.0,
)
"""The shares of the rated torque at which a loop is solved for a plot."""


@dataclass(frozen=True, eq=False)
class Rig:
    """The loadings of a test rig: the drive at its `duty`, and at each of the `READINGS`.

    The readings are shares of its rated torque, and the drive is as drawn. `input_play` is the
    output's free turn from the play between the input and its cams.
    """

    duty: Loading
    readings: Sequence[Loading]
    input_play: float

    @classmethod
    def of(cls, study: Study, input_play: float) -> "Rig":
        """Load the drive at each of the `READINGS`. If it has no rating, the duty stands in."""
        rated = rated_torque(study.rated) or study.duty.torque
        readings = [study.model(part * rated, study.duty.speed) for part in READINGS]
        return cls(study.duty, readings, input_play)

    @property
    def rated(self) -> Loading:
        return self.readings[-1]

    @property
    def other_play(self) -> float:
        """The play of the input and the bearings, as a turn of the output."""
        return self.input_play + sum(bearing.play for bearing in self.duty.bearings)

    def twist_beyond_mesh(self, parts: Floats) -> Floats:
        """Return the output's twist from all but the ring pins' contacts, in radians.

        `parts` are shares of the rated torque. The twist is interpolated between the `READINGS`.
        """
        twists = [
            each.whole_twist
            - sum(mesh.elastic_travel * mesh.load for mesh in each.meshes) / (1000 * each.torque)
            for each in self.readings
        ]
        # Contacts stiffen as a power of their load, and below the first reading that power holds.
        known, logs = np.log(READINGS), np.log(np.maximum(twists, TINY))
        wanted = np.log(np.maximum(parts, TINY))
        power = np.diff(logs)[0] / np.diff(known)[0]
        below = power * np.minimum(wanted - known[0], 0)
        return np.asarray(np.exp(np.interp(wanted, known, logs) + below) * (parts > 0))


@dataclass(frozen=True, eq=False)
class Hysteresis:
    """A hysteresis loop: the output's twist against its torque, with the input held.

    `twist` is in radians from the middle of the play, at each of the `parts`. Those are shares of
    the rated `torque`, and start with 0. The axes of `twist` are (anticlockwise and clockwise,
    growing and falling, parts, drives).
    """

    torque: float
    parts: Floats
    twist: Floats

    def _at(self, part: float) -> Floats:
        return self.twist[:, :, int(np.argmin(np.abs(self.parts - part)))]

    @property
    def lost_motion(self) -> Floats:
        """The twist between the loop's mid-points at 3 % of the torque, either way."""
        return np.asarray(self._at(LOST_MOTION_LOAD).mean(axis=1).sum(axis=0))

    @property
    def stiffness(self) -> Floats:
        """The slope from half to full torque while it grows, in N m for each radian."""
        further = (self._at(1) - self._at(_HALF))[:, 0].mean(axis=0)
        return np.asarray((1 - _HALF) * self.torque / further)

    def outline(self) -> tuple[Floats, Floats]:
        """Return the torques and twists once round the first drive's loop."""
        torques = self.torque * np.r_[self.parts, self.parts[::-1]]
        one, other = (np.r_[growing, falling[::-1]] for growing, falling in self.twist[..., 0])
        return np.r_[torques, -torques, 0], np.r_[one, -other, one[0]]


def loop_of(
    rig: Rig,
    held: Sequence[tuple[RingMesh, Contacts, np.ndarray]],
    errors: Errors,
    backlash: Floats,
    shares: Sequence[float],
) -> Hysteresis:
    """Return the hysteresis loops of some drives.

    `held` has, for each ring, its mesh, its contacts and the index of the angle at which each
    drive's input is held. `backlash` is that of the rigid parts, in radians. The loops are solved
    at these `shares` of the rated torque.
    """
    parts = np.array([0, *shares])
    twist = np.zeros((2, 2, len(parts), len(backlash)))
    for loaded, (mesh, contacts, angles) in zip(rig.rated.meshes, held, strict=True):
        springs = Springs.of(loaded, mesh.ring.gear, mesh.phase[angles])
        gaps = contacts.gaps_at(angles, errors) + mesh.ring.play
        levers = contacts.lever[angles].reshape(gaps.shape)
        for side, sign in enumerate((1, -1)):
            twist[side, :, 1:] += mesh.ring.gain * springs.wound(gaps, sign * levers, parts[1:])
    # While the torque starts to fall, friction holds the mesh where it is.
    twist = np.minimum(twist, twist[:, :1, -1:])
    twist += (backlash + rig.other_play) / 2 + rig.twist_beyond_mesh(parts)[:, None]
    return Hysteresis(rig.rated.torque, parts, twist)
