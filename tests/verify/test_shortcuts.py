"""The quick looks that spare the proofs a slow one give that slow one's answer."""

import numpy as np
import shapely

from cadgears.geometry.numeric import cis
from cadgears.verify.overlap import never_meet
from cadgears.verify.slab import TOUCH, Slab, moved


def ring(random):
    outer = random.uniform(0.5, 10)
    centre = shapely.Point(random.uniform(-3, 3, 2) * random.integers(2))
    return Slab(0, 1, centre.buffer(outer).difference(centre.buffer(outer * random.random())))


def test_slabs_that_never_meet_are_apart_at_every_turn():
    random, answers = np.random.default_rng(0), []
    for _ in range(300):
        first, second = ring(random), ring(random)
        least, most = np.sort(random.uniform(0, random.choice([1, 25]), 2))
        answers.append(never_meet(first, second, least, most))
        if answers[-1]:
            turns, ways = cis(random.uniform(0, 7, (2, 20)))
            for turn, shift in zip(turns, ways * np.linspace(least, most, 20), strict=True):
                assert not second.core.intersects(moved(first.area, turn, shift))
    assert 30 < sum(answers) < 270


def test_a_row_of_points_is_in_the_core_only_beyond_the_skin():
    notched = Slab(0, 1, shapely.Polygon([(0, 0), (4, 0), (4, 4), (2, 2), (0, 4)]))
    outside, skin, shallow, deep = 1 - 1j, 1 + 0.5j * TOUCH, 1 + 2j * TOUCH, 1 + 1j
    under_the_notch = 2 + (2 - 1.2 * TOUCH) * 1j  # in the skin, because its corner is mitred
    rows = np.array([[outside, p] for p in (outside, skin, under_the_notch, shallow, deep)])
    expected = [False, False, False, True, True]
    assert notched.in_core(rows).tolist() == expected
    assert [notched.in_core(row[None])[0] for row in rows] == expected
