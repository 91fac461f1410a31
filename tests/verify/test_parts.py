"""Each measurement of a part passes a true one and rejects a false one."""

from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest

import cadgears as cg
from cadgears.cad.meshes import mesh
from cadgears.cad.solids import solid
from cadgears.cad.triangles import on_bed
from cadgears.core.parts import STEEL_COLOUR, Part, Surface
from cadgears.geometry.numeric import cis, plane
from cadgears.geometry.outline import Curve, Region, circle, polygon, repeated
from cadgears.geometry.shapes import (
    CrossCut,
    Sculpted,
    Sphere,
    Stack,
    countersink,
    hole,
    prism,
    tube,
)
from cadgears.verify.run import Built, build_part, measure_part, measure_sections
from cadgears.verify.solids import solid_deviation
from cadgears.verify.soundness import MeshVolume
from cadgears.verify.volume import section_volume
from tests.support import round_wall

ROD = Stack((tube(20, 2, 10),))
WALL = round_wall(10, 2.1, 9.9)


def part(shape=ROD, *surfaces, **more):
    return Part("rod", shape, "", STEEL_COLOUR, surfaces=surfaces, **more)


def failures(built):
    return {m.check for m in measure_part(built, 0.01) if not m.passed}


def mixed(for_solid, for_mesh):
    return Sculpted(ROD, lambda: solid(for_solid), lambda tolerance: mesh(for_mesh, tolerance))


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize(
    ("off", "failed"),
    [
        (0, set()),
        (0.0009, set()),
        (0.0011, {"solid_deviation"}),
        (0.011, {"solid_deviation", "mesh_deviation"}),
        (-0.011, {"solid_deviation", "mesh_deviation"}),
    ],
)
def test_a_wall_is_held_to_its_tolerances(off, failed, flipped):
    rod = part(Stack((tube(20 + 2 * off, 2, 10),)), WALL, print_flipped=flipped)
    assert failures(build_part(rod, 0.01)) == failed


def test_a_coarse_mesh_fails_though_its_vertices_are_exact():
    assert "mesh_deviation" in failures(build_part(part(ROD, WALL), 0.02))


def test_a_small_bump_on_a_spline_is_found():
    def trace(u):
        return (10 + 0.002 * np.exp(-(((u - 0.37) / 0.01) ** 2))) * cis(np.pi * u)

    bumped = Stack((prism(repeated([Curve(trace)], 2), 2, 10),))
    assert failures(build_part(part(bumped, WALL), 0.01)) == {"solid_deviation"}


@pytest.mark.parametrize(
    "surface",
    [round_wall(15, 2.1, 9.9), replace(WALL, error=lambda points: points[:, 0] * np.nan)],
    ids=["absent", "not a number"],
)
def test_a_surface_that_cannot_be_measured_fails(surface):
    assert failures(build_part(part(ROD, surface), 0.01)) == {"solid_deviation", "mesh_deviation"}


@pytest.mark.parametrize(("bore", "failed"), [(14, False), (6, True)])
def test_only_what_remains_of_a_trimmed_face_counts(bore, failed):
    """The planes of both ends run on through the zone, and only the narrow bore keeps them."""
    bore_wall = round_wall(7, 2.1, 9.9)
    surface = Surface(
        "bore", lambda p: bore_wall.covers(p) | (np.abs(plane(p)) < 6), bore_wall.error
    )
    ring = Stack((prism(circle(20), 2, 10, [circle(bore)]),))
    assert ("solid_deviation" in failures(build_part(part(ring, surface), 0.01))) is failed


def test_a_hole_that_only_one_form_has_is_found():
    drilled = Stack(ROD.add, (hole(1.5, 2, 10, 5),))
    assert failures(build_part(part(mixed(drilled, drilled)), 0.01)) == set()
    assert failures(build_part(part(mixed(ROD, drilled)), 0.01)) == {"volume"}
    assert failures(build_part(part(mixed(drilled, ROD)), 0.01)) == {"volume"}


WORKED = Stack(
    (tube(20, 2, 10, chamfer=1),),
    (hole(1.5, 2, 10, 5), countersink(4, 4, 10, -1, 8j)),
    (CrossCut(Region(circle(2, 5j)), 0, 11, 3.0),),
)
"""It has a chamfer, a cone that breaks through the rim, and a hole across the axis."""


@pytest.mark.parametrize("shape", [WORKED, Sphere(6)])
def test_sections_give_the_kernels_volume(shape):
    assert section_volume(shape, 0.001, 8) == pytest.approx(solid(shape).Volume(), rel=1e-4)


@pytest.mark.parametrize("tolerance", [0.001, 0.01])
@pytest.mark.parametrize("lost", [{}, {"cut": WORKED.cut[1:]}, {"across": ()}])
def test_sections_find_a_hole_that_the_mesh_has_lost(lost, tolerance):
    meshed = MeshVolume.of(on_bed(mesh(replace(WORKED, **lost), tolerance)), tolerance)
    assert measure_sections(Built(part(WORKED), tolerance), meshed).passed is not bool(lost)


def test_a_solid_that_crosses_itself_or_is_inside_out_fails():
    crossed = Stack((prism(polygon([0, 9, 1 + 5j, 3 + 5j]), 0, 2),))
    assert "valid_solid" in failures(build_part(part(crossed), 0.01))
    inverted = Sculpted(
        ROD, lambda: cq.Solid(solid(ROD).wrapped.Reversed()), lambda fine: mesh(ROD, fine)
    )
    assert "valid_solid" in failures(build_part(part(inverted), 0.01))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda f: f[1:],
        lambda f: f[:, ::-1],
        lambda f: np.r_[f, f[:1]],
        lambda f: np.r_[f[:1, ::-1], f[1:]],
    ],
    ids=["hole", "inside out", "doubled", "one turned"],
)
def test_a_spoilt_mesh_is_not_watertight(spoil):
    built = build_part(part(), 0.01)
    built.mesh = replace(built.mesh, faces=spoil(built.mesh.faces))
    assert "watertight" in failures(built)


def test_two_pieces_are_not_one_part():
    halves = Stack((tube(20, 0, 4), tube(20, 5, 9)))
    built = build_part(part(), 0.01)
    built.mesh = on_bed(mesh(halves, 0.01))
    assert failures(built) == {"watertight"}
    with pytest.raises(cg.DesignError, match="rod could not be built"):
        build_part(part(halves), 0.01)


@pytest.mark.parametrize(("radius", "passes"), [(10, True), (10.01, False)])
def test_a_narrow_working_surface_is_still_found_on_the_solid(radius, passes):
    strip = Surface(
        "strip",
        lambda at: (np.abs(np.angle(plane(at)) - 1.04) < 0.01) & WALL.covers(at),
        lambda at: np.abs(plane(at)) - radius,
    )
    (found,) = solid_deviation(part(ROD, strip), solid(ROD))
    assert found.passed is passes
    assert found.value == pytest.approx(radius - 10, abs=1e-9)
