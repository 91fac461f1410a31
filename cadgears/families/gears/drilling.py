"""Drills a round hole at right angles to a part's axis."""

import cmath
import math
from typing import Any

from cadgears.geometry.outline import circle_sides
from cadgears.geometry.shapes import Sculpted, Stack

_SIMPLIFY_SHARE = 1 / 50
"""The share of the mesh's tolerance that may go on merging the slivers that the cut leaves."""


def drilled(stack: Stack, diameter: float, start: complex, end: complex, z: float) -> Sculpted:
    """Return the stack with a horizontal hole drilled from `start` to `end` at height `z`."""
    along = end - start

    def solid() -> Any:
        import cadquery as cq

        from cadgears.cad import solids

        ends = cq.Vector(start.real, start.imag, z), cq.Vector(along.real, along.imag, 0)
        return solids.less(
            solids.solid(stack), cq.Solid.makeCylinder(diameter / 2, abs(along), *ends)
        )

    def mesh(tolerance: float) -> Any:
        from manifold3d import Manifold

        from cadgears.cad import meshes

        sides = circle_sides(diameter / 2, meshes.CHORD_SHARE * tolerance)
        drill = Manifold.cylinder(abs(along), diameter / 2, diameter / 2, sides).rotate((0, 90, 0))
        drill = drill.rotate((0, 0, math.degrees(cmath.phase(along))))
        body = meshes.mesh(stack, tolerance) - drill.translate((start.real, start.imag, z))
        return body.as_original().simplify(_SIMPLIFY_SHARE * tolerance)

    return Sculpted(stack, solid, mesh)
