"""Each kind of pair, read back from its STEP files and turned by the textbook poses."""

import math

import numpy as np
import pytest
import shapely

import cadgears as cg
from cadgears.design.derived import mechanism_of
from cadgears.geometry.numeric import cis, columns
from cadgears.verify.motion import measure_motion
from tests.support import example, read_report, read_step, read_stl

PAIR = {"module": 2, "pinion_teeth": 12, "wheel_teeth": 30, "thickness": 6}
LANTERN = {"kind": "lantern", "pinion_teeth": 8}
ARCS = {"kind": "full_arc", "module": 10, "pinion_teeth": 4, "wheel_teeth": 5}
ROOTS = {"kind": "full_arc", "module": 20, "pinion_teeth": 2, "wheel_teeth": 2, "thickness": 25}


def gears(**changes):
    return cg.CycloidalGears(**PAIR | changes)


def section(path, z=0):
    """Return what a STEP file holds at a height, as a shapely area; at 0, its lowest face."""
    import cadquery as cq

    def ring(wire):
        from OCP.BRepTools import BRepTools_WireExplorer

        walker, points = BRepTools_WireExplorer(wire.wrapped), []
        while walker.More():
            edge, start = cq.Edge(walker.Current()), cq.Vertex(walker.CurrentVertex()).Center()
            run = edge.positions(np.linspace(*edge.bounds(), 60), "parameter")
            run = run if (run[0] - start).Length < 1e-4 else run[::-1]
            points += [(p.x, p.y) for p in run[:-1]]
            walker.Next()
        return points

    body = cq.Workplane().add(read_step(path))
    faces = (body.section(z).faces() if z else body.faces("<Z")).vals()
    return shapely.union_all(
        [shapely.Polygon(ring(f.outerWire()), list(map(ring, f.innerWires()))) for f in faces]
    )


def placed(area, angle, centre=0):
    return shapely.transform(area, lambda xy: columns((xy @ [1, 1j]) * cis(angle) + centre))


def enclosed(path):
    import cadquery as cq

    return cq.Face.makeFromWires(read_step(path).faces("<Z").outerWire()).Area()


@pytest.mark.parametrize(
    ("changes", "areas"),
    [
        ({}, (433.13, 2761.05)),
        (ARCS | {"wheel_teeth": 4, "pinion_arches": "epi"}, (2356.19, 471.24)),
        (ARCS | {"outer_rolling_diameter": 6}, (1489.11,)),
    ],
)
def test_reference_areas_in_the_files(changes, areas, tmp_path):
    names = ["pinion", "wheel"][: len(areas)]
    gears(**changes).export(tmp_path, ["step"], names)
    found = [enclosed(tmp_path / f"{name}.step") for name in names]
    assert found == pytest.approx(areas, rel=5e-5)


@pytest.mark.parametrize(
    ("changes", "ratio", "contact"),
    [
        ({}, -2.5, 1.6021),
        ({"outer_rolling_diameter": 12}, -2.5, 1.4187),
        ({"kind": "internal", "wheel_teeth": 40}, 10 / 3, 1.5409),
        ({"kind": "rack"}, 2.5, 1.4798),
        (LANTERN | {"addendum": 2.5}, -3.75, 0.9511),
    ],
)
def test_reference_contact_ratios(changes, ratio, contact):
    pair = gears(**changes)
    assert pair.ratio == pytest.approx(ratio)
    assert pair.figures()["contact_ratio"] == pytest.approx(contact, abs=1e-4)


def test_a_lanterns_flank_runs_between_the_reference_rolls():
    flank = gears(**LANTERN, addendum=2.5)._layout().pair.wheel.upper
    assert (flank.turning, flank.roll(2.5)) == pytest.approx((0.11355, 0.86053), abs=1e-5)
    assert gears(**LANTERN).figures()["contact_ratio"] > 1


def outside(q):
    return math.pi + math.pi / 30 - q * 12 / 30, 42


@pytest.mark.parametrize(
    ("changes", "pose"),
    [
        ({}, outside),
        ({"kind": "internal"}, lambda q: (q * 12 / 30, -18)),
        ({"kind": "rack", "wheel_teeth": 8}, lambda q: (math.pi, 12 + 12j * q)),
        (LANTERN, lambda q: (math.pi - q * 8 / 30, 38)),
        (ARCS, lambda q: (q * 4 / 5, -5)),
        (ARCS | {"pinion_arches": "epi"}, lambda q: (q * 4 / 5, -5)),
        (ARCS | {"pinion_arches": "hypo"}, lambda q: (q * 4 / 5, -5)),
    ],
)
def test_the_files_turn_freely_within_the_backlash_and_no_further(changes, pose, tmp_path):
    pair = gears(**changes, process="fdm")
    pair.export(tmp_path, ["step"])
    assert read_report(tmp_path)["verification"]["passed"]
    pinion = section(tmp_path / "pinion.step", 3 if pair.kind == "lantern" else 0)
    wheel = section(tmp_path / "wheel.step")
    half = math.radians(pair.figures()["pinion_backlash"]) / 2
    for q in np.linspace(0, math.tau / pair.pinion_teeth, 7, endpoint=False):
        mate = placed(wheel, *pose(q))
        assert placed(pinion, q).distance(mate) == pytest.approx(0.1, abs=0.01)
        for side in (1, -1):
            assert not placed(pinion, q + side * 0.75 * half).intersects(mate)
            assert placed(pinion, q + side * 1.25 * half).intersects(mate)


def test_thinning_is_backlash_that_is_the_same_at_every_angle():
    pair = gears(thinning=0.1)
    assert pair.figures()["backlash_length"] == pytest.approx(0.2)
    assert pair.figures()["backlash"] == pytest.approx(math.degrees(0.2 / 30))
    measured = measure_motion(mechanism_of(pair))
    (turn,) = (m for m in measured if (m.check, m.subject) == ("backlash", "teeth"))
    assert turn.passed
    assert turn.value == pytest.approx(math.degrees(0.2 / 12), rel=0.02)


@pytest.mark.parametrize("teeth", [8, 9])
def test_a_rack_moves_by_the_pitch_circle_and_never_leaves_the_mesh(teeth):
    pair = gears(kind="rack", wheel_teeth=teeth)
    motion = mechanism_of(pair).motion
    assert motion(0.2)["wheel"].centre - motion(0)["wheel"].centre == pytest.approx(2.4j)
    travel = [motion(q)["wheel"].centre.imag for q in np.linspace(-20, 20, 2001)]
    assert np.ptp(travel) == pytest.approx(pair.figures()["stroke"], abs=0.2)
    assert all(m.passed for m in measure_motion(mechanism_of(pair)))


def test_bores_hubs_and_set_screws(tmp_path):
    pair = gears(
        wheel_teeth=16,
        pinion_bore=5,
        pinion_bore_shape="flat",
        wheel_bore=10,
        wheel_bore_shape="keyway",
        wheel_hub_diameter=24,
        wheel_hub_length=9,
        set_screw="m3",
        seat_allowance=0.1,
    )
    pair.export(tmp_path)
    bores = [section(tmp_path / f"{name}.step").interiors[0] for name in ("pinion", "wheel")]
    assert bores[0].bounds[::2] == pytest.approx((-2.55, 2.05), abs=0.01)
    assert bores[1].bounds[::2] == pytest.approx((-6.45, 5.05), abs=0.01)
    hub, drilled = (section(tmp_path / "wheel.step", z) for z in (7, 10.5))
    assert hub.bounds[3] == pytest.approx(12, abs=0.02)
    assert hub.area - drilled.area == pytest.approx(2.5 * (12 - 5.05), rel=0.03)
    assert read_stl(tmp_path / "wheel.stl").bounds[1, 2] == 15
    assert "Set screw ISO 4029 M3" in (tmp_path / "bom.csv").read_text()


def test_a_lantern_with_dowels_builds(tmp_path):
    gears(**LANTERN, pin_style="dowel", process="cnc").export(tmp_path, ["step"])
    parts = {part["name"]: part for part in read_report(tmp_path)["parts"]}
    assert (parts["pinion_pin"]["quantity"], parts["pinion_pin"]["source"]) == (8, "buy")


def test_the_roots_blower_sweeps_its_displacement_and_its_rotors_never_touch(tmp_path):
    blower = gears(**ROOTS, process="fdm", duty={"speed": 1000})
    blower.export(tmp_path, ["step"])
    rotors = [section(tmp_path / f"{name}.step") for name in ("pinion", "wheel")]
    filled = sum(shapely.Polygon(rotor.exterior).area for rotor in rotors)
    swept = sum(math.pi * rotor.bounds[2] ** 2 for rotor in rotors) - filled
    figures = blower.figures()
    assert figures["displacement"] == pytest.approx(swept * 25 / 1000, rel=2e-3)
    assert blower.analyse()["flow"] == pytest.approx(figures["displacement"])
    play = math.radians(figures["pinion_backlash"]) / 2
    for q in np.linspace(0, math.pi, 13):
        mate = placed(rotors[1], 1.5 * math.pi - q, 40)
        assert min(placed(rotors[0], q + s * play).distance(mate) for s in (1, -1)) > 0.08
    assert len(section(tmp_path / "casing.step", 12.5).geoms) == 2  # the ports part the wall
    assert "casing" not in blower.replace(casing=False).part_names()


@pytest.mark.parametrize(
    "design",
    [
        example(cg.CycloidalGears),
        example(cg.CycloidalGears, kind="rack"),
        example(cg.CycloidalGears, kind="lantern"),
        example(cg.CycloidalGears, kind="full_arc", module=20, pinion_teeth=2, wheel_teeth=2),
        example(cg.PlanetMechanism),
    ],
    ids=["external", "rack", "lantern", "blower", "planet"],
)
def test_too_much_torque_warns_with_a_fix_that_works(design):
    def overload(changed):
        return [finding for finding in changed.check() if finding.code == "OVERLOAD"]

    heavy = design.replace(duty={"torque": 50})
    (finding,) = overload(heavy)
    assert "duty" not in finding.changes
    assert not overload(heavy.replace(**finding.changes))
    rated = design.replace(duty={"torque": finding.limit})
    assert not overload(rated)
    stresses = [value for key, value in rated.analyse().items() if key.endswith("bending_stress")]
    assert max(stresses) == pytest.approx(0.4 * 50, rel=0.02)  # of PLA
    assert overload(design.replace(duty={"torque": 1.02 * finding.limit}))


def test_loads():
    found = gears(kind="rack", duty={"torque": 1.2, "speed": 600}).analyse()
    assert found["tangential_force"] == pytest.approx(100)
    assert found["pitch_line_speed"] == pytest.approx(0.024 * math.pi * 10)
    # Radial flanks: the root is a chord of 15 degrees on a radius of 9.5, under a tip at 14.
    root, arm = 19 * math.sin(math.pi / 24), 14 - 9.5 * math.cos(math.pi / 24)
    assert found["pinion_bending_stress"] == pytest.approx(6 * 100 * arm / 6 / root**2, rel=0.01)
    assert found["wheel_bending_stress"] < found["pinion_bending_stress"]
