"""Builds a mechanism's parts and takes every measurement that they must pass.

A part's mesh is measured without the CAD kernel. Only `measure_solid` loads it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from cadgears.cad.kernel import load_kernel
from cadgears.cad.meshes import mesh
from cadgears.cad.triangles import Triangles, on_bed
from cadgears.core.findings import DesignError, Finding, refusal
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part
from cadgears.geometry.shapes import Edited, Sculpted
from cadgears.verify.deviation import mesh_deviation
from cadgears.verify.result import Measurement
from cadgears.verify.soundness import MeshVolume, same_volume, watertight
from cadgears.verify.volume import section_volume

if TYPE_CHECKING:
    import cadquery as cq

_OUR_FAULT = (
    "Nothing was written. `check` passed this design, so the fault is in cadgears:"
    " please report it with the design file."
)
_FINE_SPLITS = 8
"""Each layer is cut into this many for a second try, if a volume from sections disagrees."""


class Built:
    """A part's mesh and its solid, each made when it is first asked for."""

    def __init__(self, part: Part, tolerance: float) -> None:
        self.part, self.tolerance = part, tolerance

    @cached_property
    def mesh(self) -> Triangles:
        with _building(self.part):
            return on_bed(mesh(self.part.shape, self.tolerance), self.part.print_flipped)

    @cached_property
    def solid(self) -> cq.Solid:
        load_kernel()
        from cadgears.cad.solids import solid

        with _building(self.part):
            return solid(self.part.shape)


@contextmanager
def _building(part: Part) -> Iterator[None]:
    """Turn any error in building the part into a `DesignError`, or a `MemoryError`."""
    try:
        yield
    except DesignError:
        raise
    except Exception as error:  # the kernel's exceptions share no other base
        if isinstance(error, MemoryError) or type(error).__name__ == "Standard_OutOfMemory":
            raise MemoryError(f"building {part.name}") from error
        message = f"{part.name} could not be built: {str(error) or type(error).__name__}."
        raise refusal("BUILD_FAILED", "", part.name, message, _OUR_FAULT) from error


@lru_cache(maxsize=16)
def faults_of_edits(mechanism: Mechanism, tolerance: float) -> tuple[Finding, ...]:
    """Return findings for the proofs that the user's edits fail: on the parts, else in motion."""
    from cadgears.verify.edits import edited_parts, fault_in_motion, fault_of_part

    faults = []
    for part, shape in edited_parts(mechanism).items():
        taken = measure_part(build_part(part, tolerance), tolerance)
        if failed := next((each for each in taken if not each.passed), None):
            faults.append(fault_of_part(part, shape, failed))
    return tuple(faults or filter(None, [fault_in_motion(mechanism)]))


def build_part(part: Part, tolerance: float) -> Built:
    """Build a part's solid and its mesh now, or raise `DesignError`."""
    built = Built(part, tolerance)
    _ = built.solid, built.mesh
    return built


def measure_part(built: Built, tolerance: float) -> Iterator[Measurement]:
    """Measure a part's solid and its mesh."""
    yield from measure_solid(built, MeshVolume.of(built.mesh, tolerance))
    yield from measure_mesh(built, tolerance)


def measure_mesh(built: Built, tolerance: float) -> Iterator[Measurement]:
    """Measure that a part's triangle mesh is watertight, and true to its working surfaces."""
    yield watertight(built.part.name, built.mesh)
    yield from mesh_deviation(built.part, built.mesh, tolerance)


def measure_solid(built: Built, meshed: MeshVolume) -> Iterator[Measurement]:
    """Measure a part's solid, and compare its volume with that of the part's mesh."""
    part, solid = built.part, built.solid
    from cadgears.verify.blanks import solid_in_blank, stands_in_blank
    from cadgears.verify.solids import corners_of, solid_deviation, valid_solid, volume_of

    if isinstance(part.shape, Edited):
        from cadgears.verify.edits import surfaces_untouched

        yield from surfaces_untouched(part, part.shape)
    with _building(part):
        volume = volume_of(solid, meshed, patched=isinstance(part.shape, Sculpted))
    yield valid_solid(part.name, solid, volume)
    yield same_volume(part.name, volume, meshed, source=f"The solid of {part.name} holds")
    if stands_in_blank(part.shape):
        yield from solid_in_blank(part, corners_of(solid))
    yield from solid_deviation(part, solid)


def measure_sections(built: Built, meshed: MeshVolume) -> Measurement:
    """Compare the mesh's volume with that of the part's sections, where no solid is made."""
    shape = built.part.shape
    assert not isinstance(shape, Sculpted), "only its solid says what it holds"
    volume = section_volume(shape, built.tolerance)
    if not meshed.agrees(volume):
        volume = section_volume(shape, built.tolerance, _FINE_SPLITS)
    name = built.part.name
    return same_volume(name, volume, meshed, source=f"The sections of {name} hold")


def require(measurements: Iterable[Measurement]) -> None:
    """Raise `DesignError` with each measurement that failed, if any did."""
    failures = [
        Finding(
            code=f"FAILED_{failed.check.upper()}",
            severity="error",
            field="",
            value=failed.value,
            limit=failed.limit,
            message=failed.message,
            fix=_OUR_FAULT,
        )
        for failed in measurements
        if not failed.passed
    ]
    if failures:
        raise DesignError(failures)
