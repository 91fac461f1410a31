"""The proof that each mounting face has the pilot and the dowel holes that it promises."""

from collections.abc import Iterator

import numpy as np

from cadgears.core.claims import Frame
from cadgears.core.intent import DowelHoles, Pilot
from cadgears.core.poses import out_of_frame
from cadgears.geometry.numeric import Mask, Points
from cadgears.verify.gauges import ALL_ROUND, GAUGE_STEP, frame_pose
from cadgears.verify.result import Measurement, tally
from cadgears.verify.scene import Scene, leaf_slabs

_LEVELS = (0.3, 0.6, 0.9)
"""The shares of a hole's depth at which it is gauged; nearer its mouth there may be a chamfer."""


def measure_pilots(start: Scene) -> list[Measurement]:
    """Measure the pilots that the faces promise. `start` is the scene at angle 0."""
    faces = (*start.mechanism.frames, *start.mechanism.spare_faces)
    frames = [frame for frame in faces if frame.pilot or frame.dowels]
    problems = [(str(frame.name), text) for frame in frames for text in _faults(start, frame)]
    names = ", ".join(dict.fromkeys(frame.name for frame in frames))
    text = f"Each pilot and dowel hole is free, at its size and place: {names}."
    return tally("pilots", problems, text) if frames else []


def _faults(start: Scene, frame: Frame) -> Iterator[str]:
    if frame.pilot and not _pilot_holds(start, frame, frame.pilot):
        yield f"On the {frame.name} face, {frame.pilot.note} is missing, blocked or off size."
    if frame.dowels and not _dowels_hold(start, frame, frame.dowels):
        yield f"A dowel hole in the {frame.name} face is missing, blocked or off size."


def _pilot_holds(start: Scene, frame: Frame, pilot: Pilot) -> bool:
    """Whether a pilot has material just on one side of its diameter, and none on the other."""
    boss = pilot.height > 0
    ring = ALL_ROUND.ravel()
    inner, outer = (ring * (pilot.diameter / 2 + side * GAUGE_STEP) for side in (-1, 1))
    wall, empty = (inner, outer) if boss else (outer, inner)
    heights = [pilot.height * (1 - share if boss else share) for share in _LEVELS]
    return all(_gauged(start, frame, wall, empty, z) for z in heights)


def _dowels_hold(start: Scene, frame: Frame, dowels: DowelHoles) -> bool:
    """Whether each dowel hole is empty, and has a wall all round at its diameter."""
    centres = np.array(dowels.holes)[:, None]
    ring = ALL_ROUND.ravel()
    radius = dowels.diameter / 2
    wall, empty = (centres + ring * (radius + side * GAUGE_STEP) for side in (1, -1))
    empty = np.column_stack([empty, centres])
    return all(_gauged(start, frame, wall, empty, -share * dowels.depth) for share in _LEVELS)


def _gauged(start: Scene, frame: Frame, wall: Points, empty: Points, z: float) -> bool:
    """Whether the face's member fills all the `wall` points, and the `empty` points are free."""
    held = _filled(start, frame, wall, z, frame.member).all()
    return bool(held and not _filled(start, frame, empty, z, None).any())


def _filled(start: Scene, frame: Frame, points: Points, z: float, member: str | None) -> Mask:
    """Whether there is material, of any member or of one, at points that are given in `frame`."""
    pose = frame_pose(start.mechanism, frame)
    spots = out_of_frame(pose, points)
    height = pose.z + (-z if pose.flipped else z)
    found = np.zeros(points.shape, dtype=bool)
    for leaf, k in start.index.items():
        own = (spots - start.centre[0, k]) / start.turn[0, k]
        for slab in leaf_slabs(leaf) if member in (None, leaf.member) else ():
            if slab.bottom <= height - start.z[0, k] < slab.top:
                found |= slab.contains(own)
    return found
