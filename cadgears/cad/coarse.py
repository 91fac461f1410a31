"""The rough size of parts, and the coarse meshes that give both their mass and their pictures."""

import numpy as np

from cadgears.cad.meshes import mesh
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.geometry.numeric import plane
from cadgears.geometry.shapes import Edited, Prism, Sculpted, Shape, Sphere

EDITED_TOLERANCE = 0.02
"""mm; the tolerance of the mesh from which an edited part's size and sections are read."""
FINENESS = 1.2e-3
"""A coarse mesh's tolerance over the mechanism's breadth: about a pixel of a report's picture."""
_SHARE_OF_PART = 1 / 60
"""The largest mesh tolerance as a share of the part's radius; a small pin keeps about 18 sides."""
_COARSEST = 0.2
"""mm; the largest tolerance for which every part can be meshed."""


def reach(shape: Shape) -> float:
    """Return about how far a shape extends from its own axis, in mm."""
    if isinstance(shape, Sphere):
        return shape.diameter / 2
    if isinstance(shape, Edited):
        corners = np.array(mesh(shape, EDITED_TOLERANCE).to_mesh64().vert_properties)
        return float(np.abs(plane(corners)).max())
    return max(
        max(abs(segment.start) for segment in item.region.outer.segments)
        if isinstance(item, Prism)
        else abs(item.centre) + item.outer_radius
        for item in (shape.blank if isinstance(shape, Sculpted) else shape).add
    )


def breadth(mechanism: Mechanism) -> float:
    """Return about how large a mechanism is across its axis, in mm."""
    return _breadth(mechanism, {part: reach(part.shape) for part in mechanism.parts})


def _breadth(mechanism: Mechanism, reaches: dict[Part, float]) -> float:
    placed = zip(mechanism.leaves, mechanism.poses(0.0), strict=True)
    return 2 * max((abs(pose.centre) + reaches[leaf.part] for leaf, pose in placed), default=0.0)


def coarse_tolerances(mechanism: Mechanism, fineness: float = FINENESS) -> dict[Part, float]:
    """Return the tolerance in mm of each part's mesh: `fineness` of the mechanism's breadth.

    Edits do not count, so that editing one part leaves the mass of the others as it was.
    """
    reaches = {
        part: reach(part.shape.plain if isinstance(part.shape, Edited) else part.shape)
        for part in mechanism.parts
    }
    common = min(_COARSEST, fineness * _breadth(mechanism, reaches))
    return {part: min(common, _SHARE_OF_PART * radius) for part, radius in reaches.items()}
