"""The proof of assembly: each part slides into place, and a driver reaches each screw."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from cadgears.core.claims import Step
from cadgears.core.parts import Leaf
from cadgears.verify import balls
from cadgears.verify.result import Measurement, tally
from cadgears.verify.scene import FLUSH, Scene, alike, leaf_slabs
from cadgears.verify.slab import Slab, disc_slab

_FAR = 2000.0
"""mm; the distance from which a piece slides in sideways, chosen to be outside the mechanism."""


def measure_order(scene: Scene) -> list[Measurement]:
    """Measure that the steps of assembly can be done in order. `scene` is at angle 0."""
    steps = scene.mechanism.steps
    blocked = [problem for step in steps for problem in _blocked(scene, step)]
    screws = any(joint.tool > 0 for joint in scene.mechanism.joints)
    problems = [*_out_of_order(scene.mechanism.leaves, steps), *blocked]
    text = "Step by step, each piece slides into place and passes through no other."
    results = tally("assembly", problems, text)
    if screws:
        results += tally("tool", list(_unreachable(scene)), "A driver reaches every screw.")
    return results


def _out_of_order(leaves: Sequence[Leaf], steps: Sequence[Step]) -> Iterator[tuple[str, str]]:
    """Yield a (name, message) for each step that needs a subassembly which is not yet built."""
    group = {leaf: frozenset([leaf]) for leaf in leaves}
    for host in leaves:
        if included := [leaf for leaf in leaves if leaf.part.comes_with == host.part.name]:
            group.update(dict.fromkeys([host, *included], frozenset([host, *included])))
    for step in steps:
        moving, name = frozenset(step.leaves), step.leaves[0].name
        loose = len({leaf.part for leaf in moving}) == 1 and all(len(group[m]) == 1 for m in moving)
        if not loose and moving != group[step.leaves[0]]:
            yield name, f"{name} moves with pieces that no earlier step joined it to."
        if frozenset(step.onto) != group[step.onto[0]] or moving & set(step.onto):
            yield name, f"{name} goes onto pieces that are not one joined group."
        joined = moving.union(step.onto)
        group.update(dict.fromkeys(joined, joined))
    whole = max(group.values(), key=len)
    for leaf in leaves:
        if leaf not in whole:
            yield leaf.name, f"No step joins {leaf.name} to the rest."


def _in_the_way(
    scene: Scene,
    leaves: Sequence[Leaf],
    others: Iterable[Leaf],
    sweep: int,
    slabs: Sequence[Slab] | None = None,
) -> Iterator[tuple[str, str]]:
    """Yield the names of a leaf and of another that it meets as it is swept along the axis.

    `slabs`, if given, take the place of the leaves' own.
    """
    for group in alike(others):
        if slabs is None and not scene.in_line(leaves, group):
            continue
        pairing = scene.pairing(leaves, group)
        if slabs is None and balls.involved(pairing):
            depth = np.isfinite(balls.travel(pairing, sweep)).astype(float)
        else:
            depth = pairing.clashes(slabs, sweep)
        if depth.any():
            _, a, b = map(int, np.unravel_index(depth.argmax(), depth.shape))
            yield leaves[a].name, group[b].name


def _blocked(scene: Scene, step: Step) -> Iterator[tuple[str, str]]:
    """Yield a (name, message) for each piece that cannot slide into place in this step."""
    for leaves in alike(step.leaves):
        if step.across:
            swept = _swept(scene, leaves[0], step.across)
            found = _in_the_way(scene, leaves, step.onto, sweep=0, slabs=swept)
        else:
            found = _in_the_way(scene, leaves, step.onto, sweep=-step.direction)
        for name, other in found:
            yield name, f"{name} would have to pass through {other}."


def _swept(scene: Scene, leaf: Leaf, way: complex) -> list[Slab]:
    """Return the room that a leaf passes through, if it comes in from the side along `way`."""
    back = -_FAR * way / scene.turn[0, scene.index[leaf]]
    move = np.array([back.real, back.imag])
    swept = []
    for slab in leaf_slabs(leaf):
        rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(slab.area)))
        edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
        trails = shapely.convex_hull(
            shapely.multipoints(np.concatenate([edges, edges + move], axis=1))
        )
        area = shapely.union_all([slab.area, *trails[shapely.area(trails) > FLUSH * _FAR]])
        swept.append(Slab.of_area(slab.bottom, slab.top, area))
    return swept


def _unreachable(scene: Scene) -> Iterator[tuple[str, str]]:
    """Yield the screws that cannot be driven when their step comes.

    A screw is driven in the first step that moves it, and its thread must be there by then.
    """
    joints = {joint.first: joint for joint in scene.mechanism.joints if joint.tool > 0}
    for step in scene.mechanism.steps:
        for screws in alike(leaf for leaf in step.leaves if leaf in joints):
            driven = [joints.pop(screw) for screw in screws]
            for joint in driven:
                if joint.second not in step.onto:
                    yield (
                        joint.first.name,
                        f"{joint.first.name} goes in before its thread is there.",
                    )
            slabs = leaf_slabs(screws[0])
            side, head = (-1, slabs[0].bottom) if screws[0].place.flipped else (1, slabs[-1].top)
            driver = disc_slab(driven[0].tool, *sorted((head, head + side)))
            for name, other in _in_the_way(scene, screws, step.onto, sweep=side, slabs=[driver]):
                yield name, f"{other} keeps a driver from reaching {name}."
