"""The proof that two gears stay in mesh, and overlap when one is nudged past their backlash."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from cadgears.core.claims import SLACK, GearContact
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import Floats, plane
from cadgears.verify.result import UNBOUNDED, Measurement
from cadgears.verify.scene import Scene, leaf_slabs
from cadgears.verify.slab import TOUCH, Slab, moved

_PHASES = 24
"""The positions within one tooth's pitch that are tested."""
_NUDGE = 0.05
"""mm at the rim of the turning gear; this far past its backlash it must overlap its mate."""
_WINDOW_OVER_RIM = 1.01
"""The mate is cut down to a window this much wider than the gear, as the window is a polygon."""
_SHARE_OF_NUDGE, _SHARE_OF_BACKLASH = 1 / 200, 1 / 2000
"""A free turn is found to the larger of these shares of the nudge and of the stated backlash."""
_ROUNDING = 1e-9
"""Degrees; the measured backlash may exceed the stated one by this rounding error."""


def measure_gears(
    mechanism: Mechanism, mesh: GearContact
) -> tuple[list[Measurement], Floats | None]:
    """Measure that a pair of gears stays in mesh.

    Also return the least and the most that the free turn can be, if the two drive each other.

    Each angle is another phase of a tooth, and they are spread over the teeth of the cycle.
    """
    teeth = max(1, round(mechanism.cycle / mesh.period))
    angles = [mesh.period * (k * teeth // _PHASES + k / _PHASES) for k in range(_PHASES)]
    scene = Scene(mechanism, angles)
    turning = _section(scene, mesh.turning, mesh.level)
    held = _section(scene, [mesh.held], mesh.level)
    if turning.area.is_empty or held.area.is_empty:
        message = f"{mesh.name}: the two do not face each other."
        return [Measurement("mesh", mesh.name, UNBOUNDED, mesh.gap, "mm", False, message)], None
    rim = float(np.abs(plane(shapely.get_coordinates(turning.area))).max())
    window = shapely.Point(0, 0).buffer(_WINDOW_OVER_RIM * rim + mesh.gap + _NUDGE)
    pairing = scene.pairing([mesh.held], mesh.turning[:1])
    places = zip(
        *(np.broadcast_to(a.ravel(), _PHASES) for a in (pairing.turn, pairing.shift)), strict=True
    )
    facing = [moved(held.area, turn, shift).intersection(window) for turn, shift in places]
    gaps = _gaps(mesh, angles, turning, facing)
    if mesh.backlash is None or not gaps.passed:
        return [gaps], None
    turn, play = _free_turn(mesh, mesh.backlash, turning, facing, _NUDGE / rim)
    return [gaps, turn], play


def _section(scene: Scene, leaves: Sequence[Leaf], level: float) -> Slab:
    """Return the leaves' joint section at a height, in the frame of the first."""
    pairing = scene.pairing(leaves, leaves[:1])
    areas = []
    for k, leaf in enumerate(leaves):
        own = level - scene.z[0, scene.index[leaf]]
        areas += [
            moved(slab.area, pairing.turn[0, k, 0], pairing.shift[0, k, 0])
            for slab in leaf_slabs(leaf)
            if slab.bottom <= own < slab.top
        ]
    return Slab.of_area(level, level, shapely.union_all(areas))


def _gaps(mesh: GearContact, angles: list[float], turning: Slab, facing: list[Any]) -> Measurement:
    """Measure the gap between a gear and its mate. `facing` is the mate's area at each angle."""
    # Unlike `distance`, this uses the rim's index.
    gaps = np.nan_to_num(shapely.length(shapely.shortest_line(turning.rim, facing)), nan=UNBOUNDED)
    overlaps = [turning.core.intersects(area) for area in facing]
    widest, tightest = float(gaps.max()), float(gaps.min())
    passed = False
    if any(overlaps):
        angle = math.degrees(angles[overlaps.index(True)])
        message = f"the profiles overlap with the input at {angle:.1f} degrees."
    elif widest > mesh.gap + TOUCH:
        angle = math.degrees(angles[int(gaps.argmax())])
        message = f"the gap opens past {mesh.gap:.4f} mm with the input at {angle:.1f} degrees."
    elif tightest < mesh.clearance - TOUCH:
        message = (
            f"the gap closes to {tightest:.4f} mm, under the clearance of {mesh.clearance:.4f} mm."
        )
    else:
        passed = True
        message = f"the gap is {tightest:.4f} to {widest:.4f} mm at {_PHASES} phases of a tooth."
    limit = mesh.gap + TOUCH
    return Measurement("mesh", mesh.name, widest, limit, "mm", passed, f"{mesh.name}: {message}")


def _free_turn(
    mesh: GearContact, backlash: float, turning: Slab, facing: list[Any], nudge: float
) -> tuple[Measurement, Floats]:
    """Measure how far one gear turns freely against the other.

    A turn ends within `TOUCH` of the other profile, so the polygons' error adds nothing.
    """
    skin = turning.area.buffer(TOUCH, quad_segs=2)
    shapely.prepare(skin)

    def until_touch(body: Any, area: Any, side: int) -> tuple[float, float]:
        """Return two close turns, between which `area` first touches `body`."""
        low, high = 0.0, 0.0 if body.intersects(area) else backlash + nudge
        while high - low > max(_SHARE_OF_NUDGE * nudge, _SHARE_OF_BACKLASH * backlash):
            middle = (low + high) / 2
            touches = body.intersects(moved(area, np.exp(1j * side * middle)))
            low, high = (low, middle) if touches else (middle, high)
        return low, high

    turns = np.array([[until_touch(skin, area, side)[0] for side in (1, -1)] for area in facing])
    loosest = facing[int(turns.sum(axis=1).argmax())]
    most = sum(until_touch(turning.core, loosest, side)[1] for side in (1, -1))
    # The gears must overlap each way: just past the touch, or at the latest just past what the
    # other direction leaves of the stated backlash.
    stopped = all(
        any(
            turning.core.intersects(moved(area, np.exp(1j * side * turn)))
            for turn in (own + nudge, backlash - other + nudge)
        )
        for area, pair in zip(facing, turns, strict=True)
        for side, (own, other) in ((1, pair), (-1, pair[::-1]))
    )
    found, stated = math.degrees(turns.sum(axis=1).max()), math.degrees(backlash)
    name = mesh.turning[0].name
    passed = stopped and found <= stated + _ROUNDING
    if passed and backlash > SLACK * most:
        passed = False
        message = f"{name} turns by only {found:.4f} degrees, of the {stated:.4f} stated."
    elif passed:
        message = (
            f"{name} turns freely by at most {found:.4f} degrees, of {stated:.4f} stated, "
            "and overlaps its mate when nudged further either way."
        )
    else:
        message = f"{name} turns past its stated backlash of {stated:.4f} degrees."
    message = f"{mesh.name}: {message}"
    result = Measurement("backlash", mesh.name, found, stated, "deg", passed, message)
    return result, np.array([math.radians(found), most])
