"""The forces on a pair while the pinion drives anticlockwise."""

import cmath
from collections.abc import Iterator

from cadgears.catalog.materials import Material
from cadgears.families.gears.layout import Layout
from cadgears.gearbox.tooth_loads import tooth_forces
from cadgears.mechanism import Pose
from cadgears.results import Force


def tangential_force(layout: Layout, torque: float) -> float:
    """`torque` is the wheel's, in N m. A rack has no shaft, so it is then the pinion's."""
    pair = layout.timing or layout.pair
    return 1000 * torque / (pair.pinion if pair.wheel.straight else pair.wheel).pitch_radius


def forces(layout: Layout, body: Material, torque: float, angle: float) -> Iterator[Force]:
    """Yield the push of the teeth on both gears, and of each shaft on its gear."""
    pair, suffix = (layout.timing, "_timing_gear") if layout.timing else (layout.pair, "")
    driving = tangential_force(layout, torque) * pair.pinion.pitch_radius
    width = layout.timing_thickness if layout.timing else layout.thickness
    poses = Pose(angle=angle), pair.wheel_pose(angle)
    points, vectors = tooth_forces(pair, body, width, poses, driving)
    pinion, wheel, total = f"pinion{suffix}", f"wheel{suffix}", complex(vectors.sum())
    dowels = layout.shrouds and layout.shrouds.dowel
    for at, vector in zip(points.tolist(), vectors.tolist(), strict=True):
        yield Force(wheel, at, vector)
        pin = round((cmath.phase(at) - angle) / pair.period) % pair.pinion.count + 1
        yield Force(f"pinion_pin_{pin}" if dowels else pinion, at, -vector)
    yield Force(pinion, 0j, total)
    if not layout.rim:
        yield Force(wheel, pair.centre + 0j, -total)
