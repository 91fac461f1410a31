"""The mechanism's meshes, places and assembly steps as compact data: see bodies.js."""

import base64
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from cadgears.cad.coarse import breadth, coarse_tolerances
from cadgears.cad.meshes import mesh
from cadgears.cad.triangles import Triangles, on_bed
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf
from cadgears.core.poses import out_of_frame
from cadgears.export.instructions import instructions
from cadgears.export.pages.cuts import place_data
from cadgears.export.pages.markup import hex_colour
from cadgears.export.pages.motion import motion_of
from cadgears.export.pages.slices import heights
from cadgears.geometry.numeric import Floats, plane

_EXPLODED_GAP = 1 / 14
"""The gap between parts in the exploded view, over the mechanism's size. Chosen by eye."""


def bodies(mechanism: Mechanism, fineness: float, grid: float) -> dict[str, Any]:
    """Return the data from which a page draws the parts and their assembly.

    The meshes are within `fineness` of the parts and rounded to `grid`, both as shares of the
    mechanism's size.
    """
    size = breadth(mechanism)
    parts, points = [], {}
    for part, tolerance in coarse_tolerances(mechanism, fineness).items():
        triangles = on_bed(mesh(part.shape, tolerance), part.print_flipped)
        points[part] = triangles.own_frame(triangles.vertices)
        parts.append(
            {
                "name": part.name,
                "source": part.source,
                "colour": hex_colour(part.colour),
                "points": _packed(np.round(points[part] / (size * grid))),
                "faces": _packed(triangles.faces),
                "bed": _bed(triangles),
            }
        )
    part_number = {part: k for k, part in enumerate(mechanism.parts)}
    number = {leaf: k for k, leaf in enumerate(mechanism.leaves)}
    apart = _exploded(
        mechanism, [points[leaf.part] for leaf in mechanism.leaves], _EXPLODED_GAP * size
    )
    return {
        "size": size,
        "grid": size * grid,
        "motion": motion_of(mechanism).data(),
        "parts": parts,
        "leaves": [
            {
                "name": leaf.name,
                "part": part_number[leaf.part],
                "member": leaf.member,
                "place": place_data(leaf.place),
                "apart": round(float(shift), 3),
            }
            for leaf, shift in zip(mechanism.leaves, apart, strict=True)
        ],
        "steps": [
            {
                "leaves": [number[leaf] for leaf in told.step.leaves],
                "onto": [number[leaf] for leaf in told.step.onto],
                "direction": told.step.direction,
                "text": " ".join([told.step.text, *told.presses]),
                "parts": [vars(item) for item in told.parts],
            }
            for told in instructions(mechanism)
        ],
    }


def _bed(triangles: Triangles) -> dict[str, Any]:
    """Return the printer's X, Y and Z in the part's own frame, and the height of the print."""
    origin, *ends = triangles.own_frame(np.vstack([np.zeros(3), np.eye(3)]))
    axes = np.round(np.array(ends) - origin, 6) + 0.0
    return {"axes": axes.tolist(), "height": round(float(triangles.vertices[:, 2].max()), 2)}


def _packed(rows: Any) -> str:
    """Return rows of three whole numbers as compact text.

    Each column becomes the differences between its rows, with the sign in the lowest bit. The
    bytes are grouped by their place in a number, deflated, and written in base 64.
    """
    steps: Any = np.diff(np.asarray(rows, dtype=np.int64), axis=0, prepend=0).T.ravel()
    folded = ((steps << 1) ^ (steps >> 63)).astype("<u4")
    planes = folded.view(np.uint8).reshape(-1, 4).T
    return base64.b64encode(zlib.compress(planes.tobytes())).decode()


def _exploded(mechanism: Mechanism, points: Sequence[Floats], gap: float) -> Floats:
    """Return how far each leaf moves along Z: back along its steps, until it stands clear."""
    leaves, poses = mechanism.leaves, mechanism.poses(0.0)
    spans = np.array([heights(leaf, pose) for leaf, pose in zip(leaves, poses, strict=True)])
    rings = np.zeros_like(spans)
    for k, pose in enumerate(poses):
        flat = plane(points[k])
        radii = np.abs(out_of_frame(pose, flat))
        rings[k] = radii.min(), radii.max()
    # A mesh has no points in the middle of a face, so the innermost leaves count as solid.
    rings[:, 0] = np.where(rings[:, 0] < rings[:, 1].min(), 0, rings[:, 0] - gap / 2)

    number = {leaf: k for k, leaf in enumerate(leaves)}
    # Undo each step: move its leaves back until they clear those that share their radii.
    shifts = np.zeros(len(leaves))
    for moving, onto, direction in _moves(mechanism, spans):
        moved, still = (np.array([number[x] for x in group]) for group in (moving, onto))
        meet = (rings[moved, None, 0] < rings[still, 1]) & (rings[still, 0] < rings[moved, None, 1])
        now = spans + shifts[:, None]
        need = (
            now[still, 1] - now[moved, None, 0]
            if direction < 0
            else now[moved, None, 1] - now[still, 0]
        )
        shifts[moved] -= direction * max(0.0, need[meet].max(initial=-gap) + gap)
    return shifts


def _moves(mechanism: Mechanism, spans: Floats) -> list[tuple[Sequence[Leaf], Sequence[Leaf], int]]:
    """Return the assembly steps. If there are none, lay each part on those that lie lower."""
    if mechanism.steps:
        return [(step.leaves, step.onto, step.direction) for step in mechanism.steps]
    copies: dict[object, list[Leaf]] = {}
    for k in np.argsort(spans.mean(axis=1), kind="stable"):
        copies.setdefault(mechanism.leaves[k].part, []).append(mechanism.leaves[k])
    groups = list(copies.values())
    return [(groups[k], [x for g in groups[:k] for x in g], -1) for k in range(1, len(groups))]
