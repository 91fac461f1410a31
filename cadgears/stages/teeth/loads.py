"""The forces between the teeth of a pair, without friction.

The pinion turns against the held wheel until the teeth that touch carry the torque, each pair as
a linear spring behind its own gap. So with clearance, or a light load, fewer pairs carry.
"""

import cmath

import numpy as np

from cadgears.catalog.materials import Material
from cadgears.core.parts import Pose
from cadgears.geometry.numeric import Points
from cadgears.mechanics.sharing import share
from cadgears.mechanics.statics import moment
from cadgears.stages.teeth.pair import Pair

_STIFFNESS = 1 / 15
"""The stiffness of one pair of teeth per mm of width, over the elastic modulus. In steel that gives
the usual 14 N/mm per um."""


def tooth_forces(
    pair: Pair, body: Material, width: float, poses: tuple[Pose, Pose], torque: float
) -> tuple[Points, Points]:
    """Return the points of contact and the forces on the wheel, for `torque` N mm on the pinion.

    `poses` are those of the pinion and the wheel; the result is in their frame.
    """
    pinion, wheel = poses
    line = (wheel.centre - pinion.centre) / pair.centre
    frame = 1.0 if pair.wheel.straight else line / abs(line)
    angle = pinion.angle - cmath.phase(frame)
    # Both profiles are their own mirror images, so the other way round is the same, mirrored.
    points, normals, turns = pair.first_contacts(angle if torque > 0 else -angle)
    levers = moment(points, normals)
    stiffness = np.full(len(points), _STIFFNESS * body.modulus * width)
    sizes = share(levers, (turns - turns.min()) * levers, stiffness, abs(torque))[0]
    points, vectors = points[sizes > 0], (sizes * normals)[sizes > 0]
    if torque < 0:
        points, vectors = points.conj(), vectors.conj()
    return pinion.centre + frame * points, frame * vectors
