"""Outlines as arcs: joined, cut and offset, against shapely on fine polygons."""

import math
import random
import re
from collections import Counter

import numpy as np
import pytest
import shapely
from manifold3d import CrossSection, Manifold

import cadgears as cg
from cadgears.cad.meshes import mesh
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import FIXED_COLOUR, Part, Pose, copies
from cadgears.design.derived import part_of
from cadgears.export.contours import contours
from cadgears.export.dxf import DxfContour, deviation, layers
from cadgears.export.edited_contours import silhouette
from cadgears.export.profiles import Profile
from cadgears.export.svg import svg
from cadgears.export.tooling import kerf_stock
from cadgears.export.toolpath import gouging, tool_path
from cadgears.geometry.arcs import area, as_circle, polyline
from cadgears.geometry.crossings import closed_chains
from cadgears.geometry.numeric import columns, plane
from cadgears.geometry.offset import offset
from cadgears.geometry.outline import Arc, Curve, Loop, circle, polygon
from cadgears.geometry.plan import Plan
from cadgears.geometry.polylines import apart
from cadgears.geometry.shapes import Sculpted, Stack, hole, prism, tube
from tests.support import codes


def box(low, high):
    return polygon([low, complex(high.real, low.imag), high, complex(low.real, high.imag)])


def filled(segments):
    return shapely.Polygon(columns(polyline(segments, 1e-4)[:-1]))


def part(add, cut=()):
    return Part("plate", Stack(tuple(add), tuple(cut)), "Plate", FIXED_COLOUR)


def any_loop(rng, grid):
    """On a grid, outlines touch, share sides and pass through each other's corners."""

    def size(low, high):
        return rng.randint(low, high) if grid else rng.uniform(low, high)

    at = complex(size(-4, 4), size(-4, 4))
    if rng.random() < 0.5:
        return circle(2 * size(1, 4), at)
    return box(at, at + complex(size(1, 6), size(1, 6)))


@pytest.mark.parametrize("grid", [False, True])
def test_a_silhouette_has_the_area_that_shapely_finds(grid):
    rng = random.Random(7)
    for _ in range(60):
        add, cut = ([any_loop(rng, grid) for _ in range(n)] for n in (3, 2))
        stack = Stack(*(tuple(prism(loop, 0, 1) for loop in loops) for loops in (add, cut)))
        body, holes = (shapely.union_all([filled(x.segments) for x in xs]) for xs in (add, cut))
        assert sum(map(area, Plan(stack).shadow())) == pytest.approx((body - holes).area, abs=0.01)


def test_an_offset_has_the_area_that_shapely_finds():
    rng = random.Random(3)
    for _ in range(60):
        stack = Stack(tuple(prism(any_loop(rng, False), 0, 1) for _ in range(4)))
        chain, distance = Plan(stack).shadow()[0], rng.uniform(0.05, 2)
        inward = tuple(piece.reflected() for piece in chain[::-1])
        grown = filled(chain).buffer(distance, quad_segs=200)
        assert sum(map(area, offset(chain, distance))) == pytest.approx(grown.area, abs=0.02)
        shrunk = filled(inward).buffer(-distance, quad_segs=200)
        paths = offset(Profile("", "", Loop(inward), True, 0, 1).chain, distance)
        assert -sum(map(area, paths)) == pytest.approx(shrunk.area, abs=0.02)


@pytest.mark.parametrize("kerf", [0.05, 0.1, 0.2, 0.3])
def test_kerf_follows_teeth_whose_curves_meet_at_a_cusp(kerf):
    """The fitted arcs meet there at a slight angle, and leave loops far under a micron long."""
    gears = cg.CycloidalGears(
        module=1.2, pinion_teeth=20, wheel_teeth=30, thickness=5, kind="internal", process="cnc"
    )
    drawn, measured = contours(part_of(gears, "wheel"), kerf)
    assert [contour.layer for contour in drawn].count("BORE") == 1
    assert all(measurement.passed for measurement in measured)


def test_a_speck_of_an_arc_is_no_circle():
    assert closed_chains([(Arc(0j, 1 + 0j, 3e-5),)]) == []


def test_each_job_has_its_layer():
    tapped = tube(2.5, 0, 4, centre=12j)
    cuts = [
        hole(8, 0, 10, lead_in=(0.4, 0.4)),
        tube(3.4, 0, 10, centre=12),
        tube(6, 7, 10, centre=12),
        type(tapped)(tapped.corners, tapped.centre, "M3"),
    ]
    drawn, (measured,) = contours(part([tube(40, 0, 10, chamfer=0.5)], cuts), 0.0)
    sizes = [(contour.layer, 2 * as_circle(contour.chain).radius) for contour in drawn]
    assert [(layer, round(size, 6)) for layer, size in sizes] == [
        ("OUTLINE", 40),
        ("BORE", 8),
        ("HOLES", 3.4),
        ("TOP_DEPTH_3", 6),
        ("BOTTOM_DEPTH_4_TAP_M3", 2.5),
    ]
    assert measured.passed


def test_each_layer_has_a_colour_of_its_own_that_shows_on_paper():
    names = ["OUTLINE", "BORE", "HOLES", *(f"TOP_DEPTH_{k}" for k in range(20))]
    drawn = [DxfContour(name, circle(1).segments) for name in names]
    strokes = re.findall(r'stroke="#(\w+)"', svg("x", drawn).decode())
    assert len({*layers(drawn).values()}) == len({*strokes}) == len(names)
    assert max(np.dot([*bytes.fromhex(rgb)], (0.3, 0.59, 0.11)) for rgb in strokes) < 160


def test_kerf_moves_through_cuts_into_the_waste_by_half():
    plate = part([prism(box(-10 - 10j, 10 + 10j), 0, 3, [circle(6)])], [tube(2, 2, 3, centre=6)])
    (outline, bore, pocket), measured = contours(plate, 0.3)
    assert area(outline.chain) == pytest.approx(400 + 80 * 0.15 + math.pi * 0.15**2)
    assert [as_circle(c.chain).radius for c in (bore, pocket)] == pytest.approx([2.85, 1])
    assert [m.check for m in measured if m.passed] == ["dxf_deviation", "kerf_gouge"]


def test_a_kerf_that_fills_a_hole_is_refused_with_a_fix():
    plate = part([prism(circle(20), 0, 3, [circle(1, 5)])])
    alone = Mechanism(tuple(copies(plate, "fixed")), lambda q: {"fixed": Pose()}, math.tau, ())
    with pytest.raises(cg.DesignError, match="hole of plate") as caught:
        kerf_stock(alone, plate, 1.2)
    assert codes(caught.value.findings) == {"KERF_TOO_WIDE"}
    assert len(contours(plate, caught.value.findings[0].changes["kerf"])[0]) == 2


@pytest.mark.parametrize(
    ("drawn", "passes"), [([10, 4], True), ([10.003, 4], False), ([10], False), ([10, 4, 2], False)]
)
def test_the_measurement_finds_a_wrong_a_missing_and_a_spare_contour(drawn, passes):
    exact = [polyline(circle(size).segments, 1e-5) for size in (10, 4)]
    written = [DxfContour("HOLES", circle(size).segments) for size in drawn]
    assert deviation("x", written, exact).passed is passes


def oval(t):
    """Its least radius of curvature is 12 * 12 / 30 = 4.8."""
    return 30 * np.cos(math.tau * t) + 12j * np.sin(math.tau * t)


OVAL = Profile("ring", "bore", Loop((Curve(oval),)), True, 0, 5)


def test_a_tool_path_keeps_its_distance_and_climbs():
    path = tool_path(OVAL, None)
    wall = shapely.LinearRing(columns(oval(np.linspace(0, 1, 8000))))
    room = shapely.distance(wall, shapely.points(columns(polyline(path.chain, 0.01))))
    assert (path.diameter, area(path.chain) > 0) == (8, True)
    assert room == pytest.approx(4, abs=1e-3)
    assert path.measured("x").passed


def test_a_cutter_that_is_too_large_is_refused_at_the_least_radius():
    assert tool_path(OVAL, 9.55).measured("x").passed
    with pytest.raises(cg.DesignError, match="bore of ring") as caught:
        tool_path(OVAL, 12)
    (finding,) = caught.value.findings
    assert (finding.code, finding.changes) == ("CUTTER_GOUGES", {"cutter_diameter": 8})
    assert 9.6 <= finding.limit < 10


def test_a_cutter_leaves_sharp_corners_and_says_how_much():
    square = Profile("ring", "bore", box(-5 - 5j, 5 + 5j), True, 0, 5)
    measured = tool_path(square, 4).measured("x")
    assert measured.passed
    assert f"{2 * (math.sqrt(2) - 1):.3f} mm" in measured.message


@pytest.mark.parametrize(("size", "passes"), [(14, True), (13.996, False), (14.004, False)])
def test_the_gouging_check_rejects_a_path_too_near_or_too_far(size, passes):
    path, exact = DxfContour("PATH", circle(size).segments), polyline(circle(10).segments, 1e-5)
    assert gouging("toolpath", "x", [path], [exact], 4).passed is passes


def test_a_part_with_cross_holes_keeps_its_pockets_and_blind_holes():
    engine = cg.WankelEngine(generating_radius=102, eccentricity=15, width=80, process="cnc")
    drawn, _ = contours(part_of(engine, "housing"), 0.0)
    blind = Counter(
        (c.layer, round(2 * as_circle(c.chain).radius, 6)) for c in drawn if "DEPTH" in c.layer
    )
    assert blind[("TOP_DEPTH_20_TAP_M10", 8.5)] == 6
    assert blind[("TOP_DEPTH_15.1", 10)] == blind[("BOTTOM_DEPTH_15.1", 10.02)] == 2


def test_a_sculpted_part_has_only_the_floors_and_ends_that_it_keeps():
    blank = Stack((tube(40, 0, 3), tube(30, 3, 9), tube(20, 9, 20)), (tube(4, 0, 2),))
    kept = Stack((tube(40, 0, 3), tube(20, 3, 15)), blank.cut)
    shape = Sculpted(blank, tuple, lambda fine: mesh(kept, fine))
    drawn, _ = contours(Part("cam", shape, "Cam", FIXED_COLOUR), 0.0)
    assert [contour.layer for contour in drawn] == ["OUTLINE", "TOP_DEPTH_12", "BOTTOM_DEPTH_2"]


def barrel(bulge):
    """Return a drum of radius 10 that is wider by `bulge` half way up, in 40 rows of triangles."""
    half = Manifold.extrude(CrossSection.circle(10, 200), 10, 20, 0, (1 + bulge / 10,) * 2)
    return half + half.mirror((0, 0, 1)).translate((0, 0, 20))


@pytest.mark.parametrize(
    "body",
    [
        lambda: barrel(0.002),
        lambda: barrel(0.05),
        lambda: Manifold.sphere(5, 120),
        lambda: Manifold.cube((20, 20, 5), True) - Manifold.cylinder(3, 6, 6.002, 99),
        lambda: (
            Manifold.cube((20, 20, 5), True)
            - Manifold.cylinder(9, 6, 6, 99, True)
            + Manifold.cylinder(18, 1, 1, 80, True).rotate((90, 0, 0))
        ),
    ],
    ids=["all but upright", "drafted", "ball", "drafted pocket", "bar across a bore"],
)
def test_the_quick_silhouette_is_the_union_of_all_triangles(body):
    def closed(rings):
        return [np.r_[ring, ring[0]] for ring in rings]

    whole = [plane(np.asarray(ring)) for ring in body().project().to_polygons()]
    quick = silhouette(body())
    assert len(quick) == len(whole)
    assert apart(closed(quick), closed(whole)) < 0.003
