"""The pictures' data, against the mechanism that they come from."""

import base64
import cmath
import math
import re
import zlib
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
import trimesh

import cadgears as cg
from cadgears.cad.meshes import mesh
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Pose
from cadgears.core.results import Panel, PlanePath, Plot, Series
from cadgears.design.derived import mechanism_of
from cadgears.export.pages.bodies import bodies
from cadgears.export.pages.charts import chart
from cadgears.export.pages.cuts import Cuts
from cadgears.export.pages.motion import Tabulated, motion_of
from cadgears.export.pages.plan import plan
from cadgears.export.pages.slices import heights, sliced
from cadgears.export.pages.words import figure_rows, number
from cadgears.families import FAMILIES
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Stack
from tests.support import ROOT, example

WORKED = sorted(ROOT.glob("assemblies/*.toml"))


def points_of(path_data):
    return np.array(re.findall(r"-?[\d.]+(?:e-?\d+)?", path_data), float).reshape(-1, 2)


def worst_error(mechanism, motion):
    angles = np.random.default_rng(1).uniform(0, mechanism.cycle, 40)
    errors = [0.0]
    for member in motion.members:
        poses = [mechanism.motion(angle)[member] for angle in angles]
        centre, angle, z = motion.at(member, angles)
        errors += list(np.abs(centre - [pose.centre for pose in poses]))
        errors += list(np.abs(np.exp(1j * angle) - [cmath.rect(1, pose.angle) for pose in poses]))
        errors += list(np.abs(z - [pose.z for pose in poses]))
    return max(errors)


@pytest.mark.parametrize("path", WORKED, ids=lambda path: path.stem)
def test_the_motion_holds_through_the_cycle(path):
    design = cg.load(path)
    mechanism = mechanism_of(design)
    assert worst_error(mechanism, motion_of(mechanism)) < 0.01


def test_a_motion_that_is_no_sum_of_waves_is_tabulated(turntable):
    def shuttle(angle):
        return {"fixed": Pose(), "input": Pose(10 * abs(angle - math.pi))}

    turning = mechanism_of(turntable)
    shuttling = replace(turning, motion=shuttle)
    motion = motion_of(shuttling)
    assert isinstance(motion.members["input"][0], Tabulated)
    assert worst_error(shuttling, motion) < 1e-9
    assert worst_error(shuttling, motion_of(turning)) > 1


def test_slices_match_the_meshes():
    mechanism = mechanism_of(example(cg.CycloidalDrive))
    for part in mechanism.parts:
        assert isinstance(part.shape, Stack)
        leaf = next(leaf for leaf in mechanism.leaves if leaf.part is part)
        body, (bottom, top) = mesh(part.shape, 0.02), heights(leaf, Pose())
        assert (bottom, top) == pytest.approx(body.bounding_box()[2::3], abs=1e-3)
        for z in bottom + (top - bottom) * np.array([0.013, 0.47, 0.93]):
            rings = [shapely.LinearRing(np.c_[p.real, p.imag]) for p in sliced(part.shape, z, 0.02)]
            area = sum(shapely.Polygon(ring).area * (1 if ring.is_ccw else -1) for ring in rings)
            slack = 0.02 * sum(ring.length for ring in rings)
            assert area == pytest.approx(body.slice(z).area(), abs=slack), part.name


def test_a_pen_draws_its_path_with_no_parts():
    def motion(angle):
        return {"planet": Pose(cmath.rect(20, angle), -angle)}

    ellipse = Mechanism((), motion, math.tau, (), traced_points=(("planet", 10 + 0j),))
    x, y = points_of(re.search(r'class="trace.* d="(.*)"', plan(ellipse).svg)[1]).T
    assert np.hypot(x / 30, y / 10) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(("above", "ghost"), [(0.1, True), (-0.1, False)])
def test_a_crank_shows_as_a_ghost_where_a_cut_meets_only_its_knob(above, ghost):
    mechanism = mechanism_of(
        cg.PlanetMechanism(application="wankel_grinding", model=True, process="sls")
    )
    (crank,) = (leaf for leaf in mechanism.leaves if leaf.part.knob_from is not None)
    z = crank.part.knob_from + above
    assert (len(sliced(crank.part.shape, z, 0.05)) == 1) is ghost
    level = Cuts(mechanism, motion_of(mechanism), 0.05).level("cut", z)
    assert (crank.member in [member["name"] for member in level["ghosts"]]) is ghost


def test_paths_stand_still_where_nothing_moves():
    ring = PlanePath("ring", "A ring", circle(8, 30).segments)
    drawn = plan(Mechanism((), lambda _: {}, math.tau, ()), [ring])
    x, y = points_of(re.search(r'class="trace.* d="(.*)"', drawn.svg)[1]).T
    assert np.hypot(x - 30, y) == pytest.approx(4, abs=1e-2)
    assert drawn.data["motion"] is None


def unpacked(text):
    planes = np.frombuffer(zlib.decompress(base64.b64decode(text)), np.uint8).reshape(4, -1)
    folded = (planes.astype(np.int64) << 8 * np.arange(4)[:, None]).sum(axis=0)
    return np.where(folded % 2, -(folded + 1) // 2, folded // 2).reshape(3, -1).cumsum(axis=1).T


def test_packed_meshes_are_the_parts_and_explode_clear_of_each_other(turntable):
    data = bodies(mechanism_of(turntable), 3e-4, 1e-6)
    wheel = next(part for part in data["parts"] if part["name"] == "wheel")
    body = trimesh.Trimesh(unpacked(wheel["points"]) * data["grid"], unpacked(wheel["faces"]))
    assert body.is_volume
    assert body.bounds == pytest.approx(np.array([[-20, -20, 1], [20, 20, 6]]), abs=1e-3)
    apart = {leaf["name"]: leaf["apart"] for leaf in data["leaves"]}
    assert apart["peg_1"] - 4 > apart["base"] == 0


def test_a_chart_puts_values_at_their_ticks_and_keeps_text_as_text():
    x = np.array([0, 90, 180, 270, 360.0])
    series = Series("<b>", x, np.array([0, 10, np.nan, 20, 0]))
    panel = Panel("angle, deg", "N", [series], x_in_degrees=True)
    root = ElementTree.fromstring(chart(Plot("p", "a & b", [panel])))
    ticks = {(t.text, "dy" in t.attrib): t.attrib for t in root.iter("text")}
    line = next(p.get("d") for p in root.iter("path") if "series" in p.get("class"))
    assert line.count("M") == 2
    expected = [float(ticks["90", False]["x"]), float(ticks["10", True]["y"])]
    assert points_of(line)[1] == pytest.approx(expected, abs=0.11)
    assert root.find("figcaption").text == "a & b"
    assert "".join(root.find(".//li").itertext()) == "<b>"


def test_a_log_axis_names_the_values_and_spaces_their_powers_evenly():
    series = Series("", np.array([0.1, 10, 1000]), np.array([3, 1, 2]))
    root = ElementTree.fromstring(chart(Plot("p", "t", [Panel("h", "N", [series], log_x=True)])))
    ticks = {t.text: t.get("x") for t in root.iter("text") if "dy" not in t.attrib}
    places = [float(ticks[text]) for text in ("0.1", "1", "10", "100", "1000")]
    assert np.diff(places) == pytest.approx(places[1] - places[0], abs=0.11)
    line = next(p.get("d") for p in root.iter("path") if "series" in p.get("class"))
    assert [x for x, _ in points_of(line)] == pytest.approx(places[::2], abs=0.11)


@pytest.mark.parametrize("values", [[], [3.0], [np.nan, np.inf], [0.0, 0.0], [1e-30, 1e30]])
@pytest.mark.parametrize("style", ["line", "area", "dots"])
def test_odd_series_draw_no_nonsense(values, style):
    series = Series("", np.array(values), np.array(values), style)
    for drawing in (False, True):
        text = chart(Plot("p", "t", [Panel("x", "y", [series], drawing=drawing)]))
        assert not re.search(r"nan|inf", text)


def test_numbers_read_well():
    found = [number(value) for value in (-19.0, 0.642857, 1234567.8, -0.0, None, math.inf, "pin")]
    assert found == ["\u221219", "0.64286", "1\u202f234\u202f568", "0", "\u2013", "\u221e", "pin"]
    assert [number(2.999e10, 3), number(-4e-7)] == [
        "3\u00d710\u00b9\u2070",
        "\u22124\u00d710\u207b\u2077",
    ]


def test_a_figure_is_shown_with_the_unit_that_its_family_gives():
    pump = example(FAMILIES["gerotor"], duty={"speed": 1000})
    rows = figure_rows(pump.ratio, pump._figures())
    units = {row["key"]: row["unit"] for row in rows}
    wanted = {"ratio": "", "length": "mm", "backlash": "\u00b0", "flow": "L/min"}
    assert wanted.items() <= units.items()
