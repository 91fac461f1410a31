"""The proof that the holes promised to the user are there: ports, bores, threads and bolt holes."""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from manifold3d import Manifold

from cadgears.cad.meshes import mesh
from cadgears.catalog.fasteners import ScrewSize, screw_sizes
from cadgears.core.claims import Frame, Opening
from cadgears.core.intent import Bolts
from cadgears.core.parts import Leaf
from cadgears.core.poses import out_of_frame
from cadgears.geometry.numeric import Floats, Mask, Points, columns
from cadgears.geometry.shapes import Sculpted, Sphere, Turned
from cadgears.verify.blanks import area_of, as_made
from cadgears.verify.gauges import ALL_ROUND, GAUGE_STEP, MESH_TOLERANCE, frame_pose
from cadgears.verify.result import Measurement, tally
from cadgears.verify.scene import FLUSH, Scene, leaf_slabs
from cadgears.verify.slab import CHORD, Slab

_WALLED = 0.95
"""The share of the no-go gauge's outline that must lie in material."""
_SHORTEST_THREAD = 0.75
"""In diameters; the thread of the thinnest nut."""
_HEAD_SUPPORT = 0.5
"""More than this share of a ring under a bolt's head must lie on material."""
_WINDOW = 1.0
"""mm; the margin round a gauge within which material is examined."""


def measure_openings(start: Scene) -> list[Measurement]:
    """Measure that the promised holes are there. `start` is the scene at angle 0."""
    openings = start.mechanism.openings
    results = []
    if openings:
        problems = [
            (opening.leaf.name, f"The {opening.name} of {opening.leaf.name} {fault}.")
            for opening in openings
            for fault in _opening_faults(start, opening)
        ]
        names = ", ".join(dict.fromkeys(opening.name for opening in openings))
        results += tally("openings", problems, f"Each is open, at its size and place: {names}.")
    faces = (*start.mechanism.frames, *start.mechanism.spare_faces)
    if frames := [(frame, frame.bolts) for frame in faces if frame.bolts]:
        problems = [
            (frame.name, f"A hole for {bolts.screw} in the {frame.name} face {fault}.")
            for frame, bolts in frames
            for fault in dict.fromkeys(_bolt_faults(start, frame, bolts))
        ]
        names = ", ".join(dict.fromkeys(frame.name for frame, _ in frames))
        results += tally("bolts", problems, f"Each bolt has its hole or thread: {names}.")
    return results


def _opening_faults(start: Scene, opening: Opening) -> Iterator[str]:
    """Yield what is wrong with an opening: it must pass a smaller gauge and stop a larger one."""
    section = shapely.Polygon(columns(opening.section.points(CHORD)))
    small, large = section.buffer(-GAUGE_STEP), section.buffer(GAUGE_STEP).exterior
    upright = opening.start[0] == opening.end[0]
    seen = (_seen_along_z if upright else _seen_across)(opening, large)
    if seen.intersects(small):
        yield "is missing, too small or out of place"
    elif seen.intersection(large).length < _WALLED * large.length:
        yield "is too large"
    elif upright and opening.thread and not _tapped(opening.leaf, opening.start[0], opening.thread):
        yield f"is not marked to be tapped {opening.thread}"
    elif upright and (other := _in_the_way(start, opening, small)):
        yield f"is blocked by {other.name}"


def _own_slabs(opening: Opening) -> Iterator[Slab]:
    """Yield the leaf's slabs along an upright opening, as the leaf lies."""
    side = -1 if opening.leaf.place.flipped else 1
    low, high = sorted(side * z for _, z in (opening.start, opening.end))
    for slab in leaf_slabs(opening.leaf):
        if slab.bottom < high - FLUSH and slab.top > low + FLUSH:
            yield as_made(opening.leaf, slab)


def _seen_along_z(opening: Opening, gauge: Any) -> Any:
    """Return the material near the gauge, seen along the opening, in the frame of its section."""
    side = (1, -1 if opening.leaf.place.flipped else 1)
    at = columns(np.array(opening.start[0]))
    window = gauge.envelope.buffer(_WINDOW, join_style="mitre")
    areas = [
        shapely.transform(slab.area, lambda xy: xy * side - at) for slab in _own_slabs(opening)
    ]
    return shapely.union_all(shapely.intersection(areas, window))


def _seen_across(opening: Opening, gauge: Any) -> Any:
    """Return the material near the gauge, seen along an opening that runs across the axis."""
    first, z = opening.start
    way = opening.end[0] - first
    body = mesh(opening.leaf.part.shape, MESH_TOLERANCE).translate((-first.real, -first.imag, -z))
    body = body.rotate((0, 0, -90 - math.degrees(cmath.phase(way)))).rotate((-90, 0, 0))
    left, bottom, right, top = np.add(gauge.bounds, np.array([-1, -1, 1, 1]) * _WINDOW)
    window = Manifold.cube((right - left, top - bottom, abs(way)))
    return area_of((body ^ window.translate((left, bottom, 0))).project())


def _in_the_way(start: Scene, opening: Opening, gauge: Any) -> Leaf | None:
    """Return another leaf that blocks the gauge in an upright opening, if any does."""
    host = opening.leaf
    side = -1 if host.place.flipped else 1
    at = columns(np.array(opening.start[0]))
    low, high = sorted(side * z for _, z in (opening.start, opening.end))
    rod = [Slab.of_area(low, high, shapely.transform(gauge, lambda xy: (xy + at) * (1, side)))]
    others = (leaf for leaf in start.mechanism.leaves if leaf is not host)
    return next(
        (o for o in others if start.pairing([host], [o]).clashes(rod, measure_depth=False).any()),
        None,
    )


def _tapped(leaf: Leaf, centre: complex, thread: str) -> bool:
    """Whether the part's drawing will ask for this thread at a place in its own frame."""
    shape = leaf.part.shape
    return not isinstance(shape, Sphere) and any(
        isinstance(cut, Turned) and cut.thread == thread and abs(cut.centre - centre) < GAUGE_STEP
        for cut in (shape.blank if isinstance(shape, Sculpted) else shape).cut
    )


class _Stretch(NamedTuple):
    """A slab along a bolt's axis, between two depths under the face.

    `axes` are the bolts' places in the leaf's frame, and `room` the radius that is free round each.
    """

    start: float
    end: float
    leaf: Leaf
    slab: Slab
    axes: Points
    room: Floats


def _bolt_faults(start: Scene, frame: Frame, bolts: Bolts) -> Iterator[str]:
    """Yield what is wrong with each threaded or clearance hole of a bolt pattern."""
    size = screw_sizes()[bolts.screw.lower()]
    stretches = sorted(
        _stretches(start, frame, bolts, size.head / 2), key=lambda stretch: stretch.start
    )
    for k in range(len(bolts.holes)):
        beside = [stretch for stretch in stretches if stretch.room[k] < size.head / 2]
        if bolts.threaded:
            needed = bolts.engagement or _SHORTEST_THREAD * size.diameter
            yield from _thread_faults(beside, k, size, needed)
        else:
            yield from _hole_faults(beside, k, size)


def _stretches(start: Scene, frame: Frame, bolts: Bolts, radius: float) -> Iterator[_Stretch]:
    """Yield the slabs within `radius` of any bolt's axis, leaving out the mechanism's screws."""
    mechanism = start.mechanism
    pose = frame_pose(mechanism, frame)
    spots = out_of_frame(pose, np.array(bolts.holes))
    screws = {joint.first for joint in mechanism.joints if joint.kind == "thread"}
    inward = 1 if pose.flipped else -1
    for leaf, k in start.index.items():
        if leaf in screws:
            continue
        axes = (spots - start.centre[0, k]) / start.turn[0, k]
        for slab in leaf_slabs(leaf):
            first, last = sorted(
                inward * (z + start.z[0, k] - pose.z) for z in (slab.bottom, slab.top)
            )
            if last > FLUSH and slab.annulus.comes_within(axes, radius).any():
                room, _ = slab.nearest(axes)
                yield _Stretch(
                    start=max(first, 0.0), end=last, leaf=leaf, slab=slab, axes=axes, room=room
                )


def _walled(stretch: _Stretch, k: int, radius: float) -> Mask:
    """Whether there is material at eight points on a circle round bolt `k`."""
    return stretch.slab.contains(stretch.axes[k] + radius * ALL_ROUND.ravel())


def _thread_faults(
    stretches: Sequence[_Stretch], k: int, size: ScrewSize, needed: float
) -> Iterator[str]:
    """Yield what is wrong with the thread of hole `k`.

    A thread is drawn at its tap drill's size, in the part itself or in a nut or insert.
    """
    core = size.tap_drill / 2
    length = 0.0
    for stretch in stretches:
        if stretch.room[k] < core - GAUGE_STEP:
            break
        if _walled(stretch, k, core + GAUGE_STEP).all():
            own = stretch.axes[k].conjugate() if stretch.leaf.place.flipped else stretch.axes[k]
            if stretch.leaf.part.source == "make" and not _tapped(stretch.leaf, own, size.name):
                yield f"is not marked to be tapped in {stretch.leaf.name}"
            length += stretch.end - stretch.start
    if length < needed - FLUSH:
        yield f"has {length:.2f} mm of thread and needs {needed:.2f} mm"


def _hole_faults(stretches: Sequence[_Stretch], k: int, size: ScrewSize) -> Iterator[str]:
    """Yield what is wrong with the clearance hole `k`.

    The bolt must pass through all the pieces that are stacked under the face, and one of them must
    have material round the hole for its head to bear on.
    """
    depth = stretches[0].start if stretches else 0.0
    under_head = (size.clearance_hole / 2 + size.head / 2) / 2
    held = False
    for stretch in stretches:
        if stretch.start > depth + GAUGE_STEP:
            break
        if stretch.room[k] < size.diameter / 2 - GAUGE_STEP:
            yield f"is missing from {stretch.leaf.name}, too small or out of place"
            return
        depth = max(depth, stretch.end)
        held |= bool(_walled(stretch, k, under_head).mean() > _HEAD_SUPPORT)
    if not held:
        yield "has nothing round it for a head to bear on"
