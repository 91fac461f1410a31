"""What a mechanism weighs."""

from cadgears.catalog.weights import grams
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.geometry.shapes import Edited

_EDIT_TOLERANCE = 0.005
"""mm; the tolerance of the meshes whose difference is what an edit adds or removes."""


def part_mass(part: Part, tolerance: float) -> float:
    """Return the grams of one solid part, from a mesh within `tolerance` mm of it."""
    from cadgears.cad.meshes import mesh

    shape = part.shape
    if isinstance(shape, Edited):  # finer meshes give the change, so that a small one is not lost
        change = mesh(shape, _EDIT_TOLERANCE).volume() - mesh(shape.plain, _EDIT_TOLERANCE).volume()
        return grams(part, float(mesh(shape.plain, tolerance).volume() + change))
    return grams(part, float(mesh(shape, tolerance).volume()))


def mass(mechanism: Mechanism) -> float:
    """Return a mechanism's mass in grams.

    It leaves out the motor, an outrunner's hub and mount, and the stub of the input shaft. The
    meshes are coarse, and lose under 1 % of a gearbox's volume. No CAD kernel is loaded.
    """
    from cadgears.cad.coarse import coarse_tolerances

    tolerances = coarse_tolerances(mechanism)
    total = sum(
        mechanism.quantity(part) * part_mass(part, tolerances[part])
        for part in mechanism.parts
        if part.role not in ("motor", "motor mount")
    )
    return total - _stub_mass(mechanism, tolerances)


def _stub_mass(mechanism: Mechanism, tolerances: dict[Part, float]) -> float:
    """Return the grams of the input shaft that lie behind the input's face."""
    face = next((frame for frame in mechanism.frames if frame.name == "input"), None)
    if not (face and mechanism.drivetrain):
        return 0.0
    from cadgears.cad.meshes import mesh

    shaft = mechanism.drivetrain.input
    tolerance = tolerances[shaft.part]
    body = mesh(shaft.part.shape, tolerance).rotate((180 * shaft.place.flipped, 0, 0))
    stub = body.trim_by_plane((0, 0, -1), shaft.place.z - face.place.z)
    return float(part_mass(shaft.part, tolerance) * stub.volume() / body.volume())
