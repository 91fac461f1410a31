"""The proof that no two parts overlap, at any angle."""

import math

import numpy as np

from cadgears.geometry.numeric import Floats, Mask, plane
from cadgears.geometry.shapes import Sculpted, Shape, Sphere
from cadgears.verify import sections
from cadgears.verify.result import Measurement
from cadgears.verify.scene import Pairing, Scene
from cadgears.verify.slab import TOUCH


def distance_from(shape: Shape, points: Floats) -> tuple[Floats, float]:
    """Return the distance of (..., 3) points from a shape, negative inside, and its error."""
    flat = points.reshape(-1, 3)
    if isinstance(shape, Sphere):
        found, error = np.linalg.norm(flat, axis=1) - shape.diameter / 2, TOUCH
    elif isinstance(shape, Sculpted):
        from cadgears.verify import spatial

        found, error = spatial.signed_distance(shape, flat), spatial.TOLERANCE
    else:
        found, error = sections.distance(shape, flat), TOUCH
    return found.reshape(points.shape[:-1]), error


def measure_clashes(scene: Scene) -> list[Measurement]:
    """Return a failure for each two parts that overlap at any angle, or else one pass."""
    failures = []
    for pairing in scene.pairings():
        if isinstance(pairing.seconds[0].part.shape, Sphere):
            pairing = scene.pairing(pairing.seconds, pairing.firsts)
        depth = _depths(pairing)
        if depth.any():
            row, a, b = map(int, np.unravel_index(depth.argmax(), depth.shape))
            names = f"{pairing.firsts[a].name} and {pairing.seconds[b].name}"
            message = (
                f"{names} overlap by {depth.max():.4f} mm "
                f"with the input at {math.degrees(scene.angles[row]):.1f} degrees."
            )
            failures.append(
                Measurement("overlap", names, float(depth.max()), TOUCH, "mm", False, message)
            )
    message = (
        f"None of the {len(scene.mechanism.leaves)} pieces overlaps another "
        f"at {len(scene.angles)} angles through a full cycle."
    )
    return failures or [Measurement("overlap", "assembly", 0.0, TOUCH, "mm", True, message)]


def _depths(pairing: Pairing) -> Floats:
    """Return the depth of overlap in mm, for each angle and each pair of leaves.

    If the first part is a ball, it is measured as a true sphere, and not by its slabs.
    """
    first = pairing.firsts[0].part.shape
    if not isinstance(first, Sphere):
        return pairing.clashes()
    near = _near(pairing, first.diameter / 2)
    depth = np.zeros(near.shape)
    if near.any():
        found, error = distance_from(pairing.seconds[0].part.shape, pairing.centres()[near])
        depth[near] = np.where(found < first.diameter / 2 - error, first.diameter / 2 - found, 0)
    return depth


def _near(pairing: Pairing, radius: float) -> Mask:
    """Return where a ball may touch the other part: it reaches the annulus that bounds a slab."""
    reach = np.zeros(pairing.shift.shape, dtype=bool)
    centres = pairing.centres()
    for slab in sections.slabs(pairing.seconds[0].part.shape):
        level = (centres[..., 2] > slab.bottom - radius) & (centres[..., 2] < slab.top + radius)
        reach |= level & slab.annulus.comes_within(plane(centres), radius)
    return reach & pairing.distinct
