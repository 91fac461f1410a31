"""The proof that no part can drift or fall out, and that each screw engages enough thread."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from cadgears.core.claims import Joint, Retention
from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import Floats
from cadgears.geometry.shapes import Sphere, has_loose_blank
from cadgears.verify import balls
from cadgears.verify.gauges import ALL_ROUND
from cadgears.verify.result import UNBOUNDED, Measurement, tally
from cadgears.verify.scene import FLUSH, Pairing, Scene, alike, leaf_slabs
from cadgears.verify.sections import slabs

TIP_ROOM = 0.25
"""mm; the least free depth beyond a screw's tip."""
_THREAD_GAP = 0.02
"""mm; a hole this close round a screw is its thread."""
_FEW = 4
"""More copies of a part than this are pins or screws, which seldom hold a piece all round."""


def measure_retention(scene: Scene, retention: Retention) -> list[Measurement]:
    """Measure the largest end float, and that no piece can fall out sideways."""
    leaves = scene.mechanism.leaves
    drift = _end_float(scene, retention)
    worst = leaves[int(drift.argmax())].name
    if math.isinf(drift.max()):
        message = f"Nothing holds {worst} along the axis."
    else:
        message = f"No piece has more end float than {worst}, with {drift.max():.3f} mm."
    passed = bool(drift.max() <= retention.axial + FLUSH)
    value = float(min(drift.max(), UNBOUNDED))
    return [
        Measurement("end float", worst, value, retention.axial, "mm", passed, message),
        *tally(
            "sideways",
            [(name, f"{name} can fall out sideways.") for name in _loose(scene, retention)],
            f"No piece moves {retention.radial:.2f} mm across the axis without meeting another.",
        ),
    ]


def measure_screws(scene: Scene) -> list[Measurement]:
    """Return the shortest engagement of each kind of screw, and whether any bottoms."""
    joints = {joint.first: joint for joint in scene.mechanism.joints if joint.kind == "thread"}
    results, bottoming = [], []
    for name in dict.fromkeys(screw.part.name for screw in joints):
        same = [joint for screw, joint in joints.items() if screw.part.name == name]
        length, need = min(
            ((_engagement(scene, joint), joint.engagement) for joint in same),
            key=lambda pair: pair[0] - pair[1],
        )
        message = f"{name} engages {length:.2f} mm of thread and needs {need:.2f} mm."
        passed = length >= need - FLUSH
        results.append(Measurement("thread", name, length, need, "mm", passed, message))
    for screws in alike(joints):
        name, tip = screws[0].part.name, slabs(screws[0].part.shape)[0]
        ends = (tip.bottom - TIP_ROOM, tip.bottom)
        if screws[0].place.flipped:
            ends = (-ends[1], -ends[0])
        room = tip.between(*ends)
        for others in alike(scene.mechanism.leaves):
            near = scene.near(screws, others, TIP_ROOM) and scene.in_line(screws, others)
            if near and scene.pairing(screws, others).clashes([room]).any():
                bottoming.append((name, f"{name} bottoms on {others[0].part.name}."))
    return results + tally("screw tips", bottoming, "No screw bottoms.") if joints else []


def _end_float(scene: Scene, retention: Retention) -> Floats:
    """Return each leaf's travel from stop to stop, at the worst angle.

    A leaf moves until it meets another and then pushes that one along, so its travel is the
    shortest path through the gaps to the ground.
    """
    count = len(scene.index)
    free = np.full((len(scene.angles), count, count), math.inf)
    for pairing in scene.pairings(2 * retention.axial):
        up, down = axial_gaps(pairing, 2 * retention.axial)
        a = np.array([scene.index[leaf] for leaf in pairing.firsts])[:, None]
        b = np.array([scene.index[leaf] for leaf in pairing.seconds])[None, :]
        free[:, a, b] = np.minimum(free[:, a, b], up)
        free[:, b, a] = np.minimum(free[:, b, a], down)
    for joint in scene.mechanism.joints:
        if joint.holds:
            ends = [scene.index[joint.first], scene.index[joint.second]]
            free[:, ends, ends[::-1]] = 0
    ground = scene.index[retention.ground]
    # A ball that is pushed may roll aside, so no path leads through one.
    is_ball = np.array([[isinstance(leaf.part.shape, Sphere)] for leaf in scene.index])
    travels = [
        sum(
            dijkstra(csgraph_from_dense(np.where(is_ball, math.inf, way), math.inf), indices=ground)
            for way in (gaps, gaps.T)
        )
        for gaps in np.maximum(free, 0)
    ]
    return np.asarray(np.max(travels, axis=0))


def axial_gaps(pairing: Pairing, most: float) -> tuple[Floats, Floats]:
    """Return how far the firsts can move up, and down, before they meet the seconds.

    A gap of more than `most` mm may be given as infinite.
    """
    if balls.involved(pairing):
        return balls.travel(pairing, 1), balls.travel(pairing, -1)
    up, down = np.full((2, *pairing.rise.shape), math.inf)
    if _only_blanks(pairing):
        return up, down
    rises = set(pairing.rise.ravel().tolist())
    for first in leaf_slabs(pairing.firsts[0]):
        for second in leaf_slabs(pairing.seconds[0]):
            for least, apart, sense in (
                (up, second.bottom - first.top, -1),
                (down, first.bottom - second.top, 1),
            ):
                if not any(-FLUSH < apart + sense * rise < most for rise in rises):
                    continue
                if not pairing.may_meet(first, second):
                    continue
                gap = apart + sense * pairing.rise
                near = (gap > -FLUSH) & (gap < np.minimum(least, most))
                if near.any():
                    facing = pairing.depths(first, second, near, measure_depth=False) > 0
                    np.copyto(least, gap, where=facing)
    return up, down


def _only_blanks(pairing: Pairing) -> bool:
    """Whether both parts of a pairing are represented only by their blanks.

    Two blanks can meet where their sculpted parts do not, so neither counts as a stop.
    """
    return all(has_loose_blank(at[0].part.shape) for at in (pairing.firsts, pairing.seconds))


def _loose(scene: Scene, retention: Retention) -> Iterator[str]:
    """Yield the leaves that meet nothing when pushed aside in one of their own eight directions."""
    fastened = {leaf for j in scene.mechanism.joints if j.holds for leaf in (j.first, j.screw)}
    pushes = retention.radial * ALL_ROUND
    groups = sorted(alike(scene.mechanism.leaves), key=_cost_of_testing)
    for leaves in alike(leaf for leaf in scene.index if leaf not in {*fastened, retention.ground}):
        shape = (len(pushes), len(scene.angles), len(leaves))
        stopped = np.zeros(shape, dtype=bool)
        for others in groups:
            if stopped.all():
                break
            if not (
                scene.near(leaves, others, 0.0) and scene.in_line(leaves, others, retention.radial)
            ):
                continue
            pairing = scene.pairing(leaves, others)
            if _only_blanks(pairing):
                continue
            rows = len(pairing.shift)
            waiting = ~stopped if rows > 1 else (~stopped).any(axis=1, keepdims=True)
            untested = pairing.distinct & waiting.reshape(-1, len(leaves), 1)
            pushed = replace(pairing.pushed(pushes), distinct=untested)
            met = (
                balls.overlaps(pushed)
                if balls.involved(pushed)
                else pushed.clashes(measure_depth=False)
            )
            stopped |= met.any(axis=2).reshape(len(pushes), rows, len(leaves))
        yield from (leaves[k].name for k in np.flatnonzero(~stopped.all(axis=(0, 1))))


def _cost_of_testing(leaves: Sequence[Leaf]) -> tuple[bool, bool, int]:
    """Order groups of alike leaves so that few and round ones come first: they answer soonest."""
    polygons = any(slab.outline for slab in leaf_slabs(leaves[0]))
    return len(leaves) > _FEW, polygons, len(leaves)


def _engagement(scene: Scene, joint: Joint) -> float:
    """Return the length in mm over which a screw engages its thread."""
    pairing = scene.pairing([joint.first], [joint.second])
    axis, rise = pairing.shift[0, 0], float(pairing.rise[0, 0, 0])
    length = 0.0
    for shank in leaf_slabs(joint.first):
        for mate in leaf_slabs(joint.second):
            shared = min(shank.top + rise, mate.top) - max(shank.bottom + rise, mate.bottom)
            if shared > 0 and 0 < mate.nearest(axis)[0][0] <= shank.annulus.outer + _THREAD_GAP:
                length += shared
    return length
