"""Points in the plan, carried between a part's own frame and the assembly's."""

import cmath
from typing import TypeVar

from cadgears.core.parts import Pose
from cadgears.geometry.numeric import Points

_Where = TypeVar("_Where", complex, Points)


def out_of_frame(pose: Pose, points: _Where) -> _Where:
    """Return where points of a part lie once it has this pose."""
    turned = (points.conjugate() if pose.flipped else points) * cmath.rect(1, pose.angle)
    return pose.centre + turned


def into_frame(pose: Pose, points: Points) -> Points:
    """Return where points of the assembly lie in the frame of a part that has this pose."""
    local = (points - pose.centre) * cmath.rect(1, -pose.angle)
    return local.conj() if pose.flipped else local
