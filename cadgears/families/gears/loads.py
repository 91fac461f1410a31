"""The forces and stresses in a pair while the pinion drives anticlockwise."""

import math
from collections.abc import Iterator

from cadgears.catalog.materials import Material, material
from cadgears.core.parts import Pose
from cadgears.core.results import Force
from cadgears.families.gears.hubs import Hub
from cadgears.families.gears.layout import Layout
from cadgears.geometry.lobes import Lobes
from cadgears.rating.demand import Demand, bending_demand
from cadgears.stages.teeth.loads import tooth_forces
from cadgears.stages.teeth.pair import Pair
from cadgears.stages.teeth.strength import tooth_demand


def tangential_force(layout: Layout, torque: float) -> float:
    """Return the force along the pitch line, in N.

    `torque` is the wheel's, in N m. A rack has no shaft, so it is then the pinion's.
    """
    pair = layout.driving
    return 1000 * torque / (pair.pinion if pair.wheel.straight else pair.wheel).pitch_radius


def _driving(layout: Layout) -> tuple[Pair, float, str]:
    """Return the pair that transmits the torque, its face width, and its part names' suffix."""
    if layout.timing:
        return layout.timing, layout.timing_thickness, "_timing_gear"
    return layout.pair, layout.thickness, ""


def forces(layout: Layout, body: Material, torque: float, angle: float) -> Iterator[Force]:
    """Yield the forces on the wheel: from the pinion's teeth, and from its shaft if it has one."""
    pair, width, suffix = _driving(layout)
    on_pinion = tangential_force(layout, torque) * pair.pinion.pitch_radius
    poses = Pose(angle=angle), pair.wheel_pose(angle)
    points, vectors = tooth_forces(pair, body, width, poses, on_pinion)
    for at, vector in zip(points.tolist(), vectors.tolist(), strict=True):
        yield Force(f"wheel{suffix}", at, vector)
    if not layout.rim:
        yield Force(f"wheel{suffix}", pair.centre + 0j, -complex(vectors.sum()))


def demands(layout: Layout, body: Material, torque: float | None) -> list[Demand]:
    """Return the bending stresses of pinion and wheel. Whole arches in a ring are not rated."""
    pair, width, suffix = _driving(layout)
    if not (torque and pair.has_teeth):
        return []
    force = tangential_force(layout, torque)

    def bending(name: str, teeth: Lobes, hub: Hub) -> Demand:
        if layout.rim and teeth is pair.wheel:
            rim = layout.rim.width
        else:
            rim = teeth.radii[0] - hub.reach if hub.shaft else math.inf
        return tooth_demand(f"{name}{suffix}", teeth, force / width, body, rim)

    if isinstance(pair.pinion, Lobes):
        pinion = bending("pinion", pair.pinion, layout.pinion_hub)
    else:
        dowel = layout.shrouds.dowel if layout.shrouds else None
        part, rod = ("pinion_pin", material(dowel.material)) if dowel else ("pinion", body)
        # A beam that is held at both ends and loaded midway bends under force times span over 8.
        moment = force * (width + 2 * layout.process.gap) / 8
        pinion = bending_demand(part, moment, 2 * pair.pinion.radius, rod)
    return [pinion, bending("wheel", pair.wheel, layout.wheel_hub)]
