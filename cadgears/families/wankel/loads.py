"""The forces on the rotors, without friction, inertia or any model of the gas.

The mean effective pressure acts through the whole of each working stroke: the expansion after
the plugs in an engine, and each delivery in a pump.
"""

import math
from collections.abc import Iterator

import numpy as np

from cadgears.core.results import Force
from cadgears.families.wankel import chambers, motion
from cadgears.families.wankel.layout import Layout
from cadgears.families.wankel.profiles import envelope
from cadgears.geometry.numeric import cis
from cadgears.mechanics.statics import moment, pressed


def mean_pressure(layout: Layout, torque: float) -> float:
    """Return the mean effective pressure, in MPa, that gives `torque` in N m on the shaft."""
    least, most = chambers.extremes(layout.bore)
    working_strokes = chambers.cycles(layout.bore) * layout.rotors
    return math.tau * 1000 * torque / working_strokes / ((most - least) * layout.width)


def forces(layout: Layout, torque: float, angle: float) -> Iterator[Force]:
    """Yield the forces of the gas, of the timing gear and of the eccentric on each rotor."""
    bore, apexes = layout.bore, layout.bore.apexes
    poses = motion.poses(bore, angle)
    load = mean_pressure(layout, torque) * layout.width
    strokes = chambers.strokes(bore)
    working_stroke = 0 if strokes == 4 else 1  # counted from top dead centre
    points, normals = envelope(bore, np.linspace(0, math.tau / apexes, 17))
    flank = points + bore.shift * normals
    for k, member in enumerate(motion.ROTORS[: layout.rotors]):
        pose, acting = poses[member], []
        for apex in pose.angle + math.tau * np.arange(apexes) / apexes:
            stroke = (
                (apexes * apex - chambers.top_dead_centre(bore)) // chambers.stroke(bore) % strokes
            )
            if stroke == working_stroke:
                wall = pose.centre + flank * cis(apex)
                wall[[0, -1]] = bore.point([apex, apex + math.tau / apexes])
                acting.append(pressed(wall, load))
        if not acting:
            continue
        # The seals touch the bore at an angle, so the gas force misses the rotor's centre a little.
        # The timing gear takes that moment.
        turning = sum(moment(at - pose.centre, vector) for at, vector in acting)
        to_pitch_point = -apexes * pose.centre
        tooth_force = -1j * turning / to_pitch_point.conjugate()
        suffix = f"_{k + 1}" if layout.rotors > 1 else ""
        yield from (Force(f"rotor{suffix}", at, vector) for at, vector in acting)
        yield Force(f"rotor_gear{suffix}", pose.centre + to_pitch_point, tooth_force)
        yield Force(
            f"rotor{suffix}", pose.centre, -tooth_force - sum(vector for _, vector in acting)
        )
