"""Cuts across the axis, in solids, meshes and sections alike."""

import math

import numpy as np
import pytest

from cadgears.cad.meshes import mesh
from cadgears.cad.solids import solid
from cadgears.geometry.shapes import Stack, prism
from cadgears.hardware.crosswise import cross_hole
from cadgears.hardware.outlines import rectangle
from cadgears.verify.sections import distance, slabs

BLOCK = prism(rectangle(-5 - 5j, 5 + 5j), 0, 10)
DRILLED = Stack((BLOCK,), across=(cross_hole(3, 0.0, 6.0, z=7, angle=math.pi / 2, aside=2),))
"""The hole runs from the middle out along +Y, at x = -2."""


def test_all_three_lose_the_hole_s_volume():
    hole = math.pi * 1.5**2 * 5
    assert solid(DRILLED).Volume() == pytest.approx(1000 - hole)
    assert 1000 - mesh(DRILLED, 0.002).volume() == pytest.approx(hole, rel=0.005)
    stepped = sum(slab.area.area * (slab.top - slab.bottom) for slab in slabs(DRILLED))
    assert 1000 - stepped == pytest.approx(hole, rel=0.06)


def test_all_three_have_it_in_the_same_place():
    shift = math.pi * 1.5**2 * 5 / (1000 - math.pi * 1.5**2 * 5)
    assert solid(DRILLED).Center().toTuple() == pytest.approx(
        (2 * shift, -2.5 * shift, 5 - 2 * shift)
    )
    corners = np.array(mesh(DRILLED, 0.01).to_mesh64().vert_properties)
    rim = corners[np.abs(corners[:, 0]) < 4.9]
    assert np.hypot(rim[:, 0] + 2, rim[:, 2] - 7) == pytest.approx(1.5, abs=0.011)
    assert rim[:, 1].min() == pytest.approx(0, abs=1e-4)
    inside, mirrored = distance(DRILLED, np.array([[-2, 3, 7.1], [2, 3, 7.1]]))
    assert inside > 0 > mirrored
