"""The quick ways in which the proofs look at a part give the answers of the slow ones."""

import math
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
import shapely

import cadgears as cg
from cadgears.design.derived import mechanism_of
from cadgears.geometry.nearest import distance_to_curve
from cadgears.geometry.numeric import cis, columns
from cadgears.geometry.outline import Arc, Loop, circle, polygon
from cadgears.geometry.shapes import Prism, Stack, prism, tube
from cadgears.verify.free_turn import free_turn
from cadgears.verify.overlap import never_meet, overlap
from cadgears.verify.scene import Scene, alike, leaf_slabs
from cadgears.verify.sections import slabs
from cadgears.verify.slab import CHORD, TOUCH, Circle, Slab, moved


def ring(random):
    outer = random.uniform(0.5, 10)
    centre = shapely.Point(random.uniform(-3, 3, 2) * random.integers(2))
    bore = centre.buffer(outer * random.random())
    return Slab.of_area(0, 1, centre.buffer(outer).difference(bore))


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
    square = shapely.box(0, 0, 4, 4)
    plate = Slab(0, 1, Slab.of_area(0, 1, square).outline, (Circle(2 + 2j, 1),))
    outside, deep = 1 - 1j, 0.5 + 0.5j
    skin = [1 + 0.5j * TOUCH, 2 + (1 - 0.5 * TOUCH) * 1j]
    shallow = [1 + 2j * TOUCH, 2 + (1 - 2 * TOUCH) * 1j]
    rows = np.array([[outside, p] for p in (outside, 2 + 2j, *skin, *shallow, deep)])
    expected = [False] * 4 + [True] * 3
    assert plate.in_core(rows).tolist() == expected
    assert [plate.in_core(row[None])[0] for row in rows] == expected
    assert plate.in_core(np.array([[deep, skin[0], skin[0], skin[0]]]))[0]


def random_feature(random, size):
    """A rod, a tube or a plate, with or without a hole. Sizes and places often repeat or touch."""
    centre = complex(*random.integers(-4, 5, 2)) * random.integers(2)
    width = int(random.integers(2, size + 1))
    bore = int(random.integers(width // 2 + 1)) * random.integers(2)

    def loop(across):
        if random.random() < 0.6:
            return circle(across, centre)
        return polygon((centre + across / 2 * cis(np.arange(5) * math.tau / 5)).tolist())

    if random.random() < 0.5:
        return tube(width, 0, 1, bore, centre)
    return prism(loop(width), 0, 1, [loop(bore)] if bore else [])


def by_booleans(stack):
    def area(feature):
        if isinstance(feature, Prism):
            loops = [feature.region.outer, *feature.region.holes]
        else:
            radii = sorted({radius for radius, _ in feature.corners} - {0}, reverse=True)
            loops = [circle(2 * radius, feature.centre) for radius in radii]
        outer, *holes = (columns(loop.points(CHORD)) for loop in loops)
        return shapely.Polygon(outer, holes)

    added, removed = (shapely.union_all([*map(area, each)]) for each in (stack.add, stack.cut))
    return added.difference(removed)


def random_slabs(seed, count):
    """Yield the slabs of random parts, each with its area as plain booleans of polygons give it."""
    random = np.random.default_rng(seed)
    for _ in range(count):
        add = [random_feature(random, 24) for _ in range(random.integers(1, 3))]
        cut = [random_feature(random, random.choice([3, 16])) for _ in range(random.integers(4))]
        stack = Stack(tuple(add), tuple(cut))
        if (expected := by_booleans(stack)).area > 0.1:
            (slab,) = slabs(stack)
            yield slab, expected


def test_a_slab_with_exact_circles_is_the_area_that_booleans_give():
    random, kinds = np.random.default_rng(1), set()
    for slab, expected in random_slabs(0, 150):
        kinds.add((bool(slab.outline), bool(slab.circles)))
        assert slab.area.is_valid
        assert slab.area.symmetric_difference(expected).area < CHORD * expected.length
        points = random.uniform(-14, 14, (60, 2)) @ [1, 1j]
        spots = shapely.points(columns(points))
        inside = shapely.contains(expected, spots)
        apart = np.where(inside, -1, 1) * shapely.distance(expected.boundary, spots)
        found, feet = slab.nearest(points)
        assert found == pytest.approx(apart, abs=TOUCH)
        assert np.abs(points - feet) == pytest.approx(np.abs(apart), abs=TOUCH)
        sure = np.abs(apart - 0.7) > TOUCH
        assert (slab.reaches(points, 0.7) == (apart <= 0.7))[sure].all()
        radii = np.abs(shapely.get_coordinates(expected) @ [1, 1j] - slab.annulus.centre)
        assert slab.annulus.inner - TOUCH <= radii.min()
        assert radii.max() == pytest.approx(slab.annulus.outer, abs=TOUCH)
    assert kinds == {(True, True), (True, False), (False, True)}


def square(width, centre):
    return polygon([centre + width / 2 * corner for corner in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j)])


def diamond(width, centre):
    return polygon([centre + width / 2 * corner for corner in (1, 1j, -1, -1j)])


def drilled(*loops):
    return Stack((tube(20, 0, 1),), tuple(prism(loop, 0, 1) for loop in loops))


def two_plates(first, second):
    return Stack((prism(circle(20), 0, 1, [first]), prism(circle(16), 0, 1, [second])))


TOUCHING = {
    "holes that touch at a corner": drilled(diamond(2, -1), diamond(2, 1), diamond(2, 1 + 2j)),
    "tangent holes": drilled(circle(2, -1), circle(2, 1), circle(4, 4)),
    "holes round an island": drilled(*(square(2, at) for at in (2, 2j, -2, -2j))),
    "holes of two plates side by side": two_plates(square(2, -1), square(2, 1)),
    "holes of two plates corner to corner": two_plates(diamond(2, -1), diamond(2, 1)),
    "a hole that touches the outside": Stack(
        (prism(square(10, 0), 0, 1),), (prism(diamond(2, 4), 0, 1), tube(2, 0, 1))
    ),
    "nearly concentric holes": drilled(circle(4), circle(4, 3e-4), circle(4.0005)),
}


@pytest.mark.parametrize("stack", TOUCHING.values(), ids=TOUCHING)
def test_walls_that_only_touch_give_the_area_that_booleans_give(stack):
    (slab,), expected = slabs(stack), by_booleans(stack)
    assert slab.area.is_valid
    assert slab.area.symmetric_difference(expected).area < 1e-6
    points = np.random.default_rng(6).uniform(-4, 4, (40, 2))
    apart = shapely.distance(expected.boundary, shapely.points(points))
    assert np.abs(slab.nearest(points @ [1, 1j])[0]) == pytest.approx(apart, abs=TOUCH)


def test_a_flipped_part_has_mirrored_slabs():
    stack = Stack(
        (tube(20, 0, 1), tube(4, 1, 3, centre=5j)), (prism(square(2, 3 + 3j), 0, 1), tube(2, 0, 1))
    )
    for upright, flipped in zip(slabs(stack), reversed(slabs(stack, True)), strict=True):
        assert (flipped.bottom, flipped.top) == (-upright.top, -upright.bottom)
        mirrored = shapely.transform(upright.area, lambda xy: xy * (1, -1))
        assert flipped.area.symmetric_difference(mirrored).area < 1e-6


def test_an_overlap_is_found_exactly_where_the_polygons_have_one():
    random, parts, answers = np.random.default_rng(2), list(random_slabs(3, 80)), []
    for (first, first_area), (second, second_area) in zip(parts[::2], parts[1::2], strict=False):
        turns = cis(random.uniform(0, 7, 12))
        shifts = random.uniform(0, 18, 12) * cis(random.uniform(0, 7, 12))
        placed = [moved(first_area, *place) for place in zip(turns, shifts, strict=True)]
        meets = shapely.intersects(second_area.buffer(-3 * TOUCH), placed)
        sure = meets | ~shapely.intersects(second_area, placed)
        found = overlap(first, second, shifts, turns, measure_depth=False) > 0
        assert (found == meets)[sure].all()
        answers += meets.tolist()
    assert 0.2 < np.mean(answers) < 0.8


@pytest.mark.parametrize(("push", "meets"), [(0.0, False), (0.5 * TOUCH, False), (3 * TOUCH, True)])
@pytest.mark.parametrize("measure_depth", [True, False])
def test_a_bearing_only_touches_its_seat_until_it_is_pushed(push, meets, measure_depth):
    (bearing,) = slabs(Stack((tube(10, 0, 1, 5, 20),)))
    (plate,) = slabs(Stack((tube(60, 0, 1),), (tube(10, 0, 1, centre=20),)))
    found = overlap(bearing, plate, np.array([push * 1j]), np.array([1 + 0j]), measure_depth)
    assert bool(found[0]) is meets


@pytest.mark.parametrize(("push", "meets"), [(0.4, False), (0.6, True), (3.9, True), (4.1, False)])
def test_a_ring_round_a_post_meets_it_only_with_its_wall(push, meets):
    (roller,) = slabs(Stack((tube(5, 0, 1, 4),)))
    (posts,) = slabs(Stack((tube(3, 0, 1), tube(3, 0, 1, centre=20))))
    found = overlap(roller, posts, np.array([push * 1j]), np.array([1 + 0j]), measure_depth=False)
    assert bool(found[0]) is meets


def test_the_least_free_turn_is_clear_where_the_wall_curves_round_the_pin():
    (disc,) = slabs(Stack((tube(80, 0, 1),), (tube(6, 0, 1, centre=30),)))
    pins = 30 + np.linspace(0, 0.0095, 20)[:, None] + 0j
    least = free_turn(disc, pins, 2.99)[0, 0]
    assert (least > 0).all()
    assert (np.abs(pins[:, 0] * cis(-least) - 30) < 0.01 - 0.9 * CHORD).all()


def test_the_free_turn_is_bracketed_among_pins_of_which_any_may_touch_first():
    random, count, radius = np.random.default_rng(4), 9, 2.0
    places = 30 * cis(np.arange(count) * math.tau / count)
    halves = [(Arc(at, at + 3, math.pi), Arc(at, at - 3, math.pi)) for at in places.tolist()]
    (disc,) = slabs(Stack((prism(circle(80), 0, 1, [Loop(half) for half in halves]),)))
    pins = places + random.uniform(0, 0.9, (20, count)) * cis(random.uniform(0, 7, (20, count)))
    least, most = free_turn(disc, pins, radius)
    turns = np.linspace(0, 0.07, 7001)
    for k, way in enumerate((1, -1)):
        off_centre = np.abs(pins[..., None] * cis(-way * turns) - places[:, None]).max(axis=1)
        true = turns[(off_centre > 3 - radius).argmax(axis=1)]
        assert (least[k] <= true).all()
        assert (true <= most[k] + turns[1]).all()
        assert (most[k] - least[k] < 4 * TOUCH / 30).all()


def test_a_round_disc_among_pins_is_never_stopped():
    (disc,) = slabs(Stack((tube(20, 0, 1),)))
    assert (free_turn(disc, 12.5 * cis([[0, 2, 4]]), 2) == math.pi).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("sunk", [0.0, 0.1, 2.0], ids=["touching", "overlapping", "centre on wall"])
def test_a_pin_that_starts_in_the_wall_promises_no_free_turn_that_way(sunk):
    (disc,) = slabs(Stack((tube(80, 0, 1),), (prism(square(6, 30), 0, 1),)))
    least, most = free_turn(disc, np.array([[30 - (1 + sunk) * 1j, 30 + 0.5j]]), 2)[:, :, 0]
    assert np.isfinite([least, most]).all()
    assert least[1] == pytest.approx(0.5 / 30, rel=0.02)
    if sunk < 2:
        assert least[0] == 0
        assert most[0] < 2 * TOUCH / 30


def rack():
    return cg.CycloidalGears(module=2, pinion_teeth=12, wheel_teeth=9, thickness=8, kind="rack")


def disc_drive():
    return cg.load(Path(__file__).parents[2] / "assemblies" / "printed_nema17.toml")


@pytest.mark.parametrize(("design", "expected"), [(disc_drive, {True, False}), (rack, {True})])
def test_pieces_that_are_out_of_line_are_as_far_apart_as_the_scene_says(design, expected):
    mechanism = mechanism_of(design())
    scene, answers = Scene(mechanism, mechanism.angles(2)), set()
    rough = 0.05

    @cache
    def shadow(leaves, row):
        outline = shapely.union_all([slab.area.simplify(rough) for slab in leaf_slabs(leaves[0])])
        places = [(row, scene.index[leaf]) for leaf in leaves]
        return shapely.union_all(
            [moved(outline, scene.turn[at], scene.centre[at]) for at in places]
        )

    for firsts, seconds in combinations(map(tuple, alike(mechanism.leaves)), 2):
        answers.add(in_line := scene.in_line(firsts, seconds))
        for row in () if in_line else range(len(scene.angles)):
            apart = shadow(firsts, row).distance(shadow(seconds, row))
            assert scene.in_line(firsts, seconds, reach=apart + 2 * rough)
    assert answers == expected


def test_the_distance_to_a_curve_is_exact_for_repeated_points_too():
    random = np.random.default_rng(5)
    points = np.tile(random.uniform(1, 9, 40) * cis(random.uniform(0.1, 2.9, 40)), 2)
    found = distance_to_curve(lambda t: 5 * cis(t), 0, 3, points)
    assert found == pytest.approx(np.abs(np.abs(points) - 5), abs=1e-8)
