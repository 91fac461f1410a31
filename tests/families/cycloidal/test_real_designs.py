"""Drives that people published and built, and the mistakes that builders report of generators."""

import cmath
import math

import cadquery as cq
import numpy as np
import pytest
from manifold3d import Manifold

import cadgears as cg
from cadgears.design.derived import mechanism_of
from tests.bodies import blocked, bodies, collide, collisions
from tests.families.cycloidal.drives import bottom, drive, flank, holes, path_distance
from tests.support import codes, read_report, read_step, read_stl


def output(count, diameter=None, circle=None):
    keys = {"output_pins": count, "output_pin_diameter": diameter, "output_circle_diameter": circle}
    return {key: value for key, value in keys.items() if value}


FDM, NEMA = {"process": "fdm"}, {"process": "fdm", "motor": "nema17"}
PUBLISHED = {
    "JelmerV": ((14, 68, 7, 1.5, 6), FDM | output(6, 6.5)),
    "arthurgritzky": ((12, 90, 10, 3, 6), FDM | output(6, 10, 48) | {"discs": 1}),
    "geez0x1": ((12, 83, 9, 2.025, 4), FDM | output(6, 9.01, 52.1)),
    "GenericSweetener": (
        (31, 56, 2.7, 0.8, 6),
        NEMA | output(4, 7) | {"discs": 1, "pin_style": "integral"},
    ),
    "HowToMechatronics": ((16, 90, 13, 1.5, 8), NEMA | output(6) | {"pin_style": "roller"}),
    "varrun1": ((30, 80, 5, 1, 8), FDM),
    "hben09": ((21, 108, 4, 1.5, 10), NEMA | output(4, 4, 60) | {"duty": {"material": "petg"}}),
    "SwannSchilling": (
        (40, 51, 2.003, 0.5007, 5),
        FDM | output(8, 6.08) | {"pin_style": "integral", "output": "ring"},
    ),
    "lihongliang0203": ((31, 85, 5, 1, 8), {"process": "cnc"}),
    "XW3": ((44, 144, 10, 1, 11), {"process": "cnc"} | output(None, 12, 90)),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_published_drive_builds_whole(name, tmp_path):
    numbers, keys = PUBLISHED[name]
    drive(*numbers, **keys).export(tmp_path, ["stl"])
    report = read_report(tmp_path)
    checks = {m["check"] for m in report["verification"]["measurements"]}
    assert checks >= {"overlap", "backlash", "assembly", "tool", "end float", "thread"}
    assert abs(report["ratio"]) in (numbers[0] - 1, numbers[0])


@pytest.mark.parametrize("name", PUBLISHED)
@pytest.mark.parametrize("process", ["exact", "fdm", "cnc"])
def test_a_published_drive_needs_only_its_five_numbers(name, process):
    numbers, keys = PUBLISHED[name]
    assert not codes(drive(*numbers, process=process).check())
    assert not codes(drive(*numbers, **keys | {"process": process}).check())


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exact")
    drive().export(folder)
    return folder


@pytest.mark.parametrize(
    ("keys", "scale", "gap"),
    [
        ({"clearance": 0.1}, 1, 0.1),
        ({"clearance": 0.1}, 2, 0.1),
        ({"clearance": "0.004 in"}, 1, 0.1016),
        ({"process": "fdm"}, 1, 0.1),
    ],
)
def test_clearance_moves_the_whole_flank_by_just_that_much(keys, scale, gap):
    points = flank(drive(12, 90 * scale, 10 * scale, 3 * scale, 8, **keys).part("disc_1"))
    apart = path_distance(points, 12, 45 * scale, 3 * scale)
    assert np.abs(apart - 5 * scale - gap).max() < 2e-4
    radii = np.abs(points).min(), np.abs(points).max()
    assert radii == pytest.approx((37 * scale - gap, 43 * scale - gap), abs=1e-6)


@pytest.mark.parametrize(("discs", "offset"), [(2, 16.364), (3, 10.909)])
def test_every_disc_meets_an_odd_number_of_output_pins(discs, offset):
    design = drive(discs=discs, **output(5, 10, 54 if discs > 2 else 48))
    own = [holes(design.part(f"disc_{j + 1}")) for j in range(discs)]
    assert [diameter for disc in own for _, diameter in disc] == pytest.approx([16] * 5 * discs)
    turn = math.degrees(cmath.phase((own[1][0][0] / own[0][0][0]) ** 5)) / 5
    assert turn == pytest.approx(offset, abs=1e-3)
    for angle in (0, 37, 1000):
        places = {child.name: child.loc for child in design.assembly(angle).children}

        def placed(name, at=0j, places=places):
            return complex(*(places[name] * cq.Location(at.real, at.imag, 0)).toTuple()[0][:2])

        pins = [placed(f"output_pin_{k + 1}") for k in range(5)]
        for j, disc in enumerate(own, 1):
            nearest = [min(abs(placed(f"disc_{j}", at) - pin) for pin in pins) for at, _ in disc]
            assert nearest == pytest.approx([3] * 5)


@pytest.mark.parametrize(
    ("key", "value", "code", "limit"),
    [
        ("eccentricity", 4, "PROFILE_LOOPS", 3.75),
        ("eccentricity", 3.75, "PROFILE_LOOPS", 3.75),
        ("pin_diameter", 24, "PINS_OVERLAP", 23.294),
        ("pin_diameter", 21, "UNDERCUT", 19.854),
    ],
)
def test_bad_input_names_its_field_and_writes_nothing(key, value, code, limit, tmp_path):
    with pytest.raises(cg.DesignError) as caught:
        drive(**{key: value}).export(tmp_path / "out")
    (finding,) = caught.value.findings
    assert (finding.code, finding.field, finding.value) == (code, key, value)
    assert finding.limit == pytest.approx(limit, abs=1e-3)
    assert not codes(drive(**{key: value} | finding.changes).check())
    assert not list(tmp_path.iterdir())


def test_the_step_file_is_one_solid_whose_volume_anyone_can_read(exported):
    solid = read_step(exported / "disc_1.step")
    assert len(cq.importers.importStep(str(exported / "disc_1.step")).shells().vals()) == 1
    openings = sum(math.pi * w.Edges()[0].radius() ** 2 for w in bottom(solid).innerWires())
    assert solid.Volume() == pytest.approx(8 * (5128.61 - openings), rel=5e-5)
    assert sum(face.geomType() == "EXTRUSION" for face in solid.Faces()) == 2 * 11
    assert np.abs(path_distance(flank(solid)) - 5).max() < 2e-4


def test_the_stl_is_manifold_and_within_ten_microns(exported):
    mesh = read_stl(exported / "disc_1.stl")
    assert mesh.euler_number == 2 - 2 * 7
    assert mesh.area_faces.min() > 0
    middles = mesh.vertices[mesh.edges_unique].mean(axis=1)
    points = (middles[:, 0] + 1j * middles[:, 1])[np.isclose(middles[:, 2], 4)]
    assert 0.001 < np.abs(path_distance(points[np.abs(points) > 36.5]) - 5).max() < 0.01


def test_each_step_of_the_report_sweeps_no_placed_part(exported):
    steps, mechanism = read_report(exported)["assembly_steps"], mechanism_of(drive())
    assert blocked(mechanism, steps) == set()
    assert {*steps[-1]["leaves"], *steps[-1]["onto"]} == {leaf.name for leaf in mechanism.leaves}
    trapped = next(step for step in steps if step["leaves"] == ["disc_bearing_1"])
    past_the_cams = trapped | {"onto": ["eccentric_shaft"], "direction": [0, 0, -1]}
    assert blocked(mechanism, [past_the_cams]) == {"disc_bearing_1"}


@pytest.mark.parametrize("angle", [0, 37, 180])
def test_the_whole_drive_is_there_and_nothing_overlaps(angle):
    mechanism = mechanism_of(drive())
    counts = {part.name: mechanism.quantity(part) for part in mechanism.parts}
    assert counts.items() >= {"disc_2": 1, "ring_pin": 12, "eccentric_shaft": 1}.items()
    assert counts.items() >= {"main_bearing": 2, "input_bearing": 2, "output_carrier": 1}.items()
    assert collisions(mechanism, angle) == []
    moved_in = bodies(mechanism, angle + 5)["ring_pin_1"].translate((-0.3, 0, 0))
    assert collide(bodies(mechanism, angle)["disc_1"], moved_in)


@pytest.mark.parametrize("angle", [0, 100])
def test_a_through_bore_is_clear(angle):
    placed = bodies(mechanism_of(drive(21, 108, 4, 1.5, 10, through_bore=15)), angle, 0.01).values()
    cable, thick = (Manifold.cylinder(400, r, r, 96, center=True) for r in (7.5, 7.7))
    assert sum((body ^ cable).volume() for body in placed) < 1e-9
    assert any(collide(body, thick) for body in placed)


@pytest.mark.parametrize(
    ("keys", "ratio", "ring", "carrier"),
    [
        ({}, -11, 0, -32.727),
        ({"output": "ring"}, 12, 30, 0),
        ({"profile": "hypo"}, -12, 0, -30),
        ({"profile": "hypo", "output": "ring"}, 13, 360 / 13, 0),
        ({"tooth_difference": 2}, -5, 0, -72),
        ({"tooth_difference": 2, "output": "ring"}, 6, 60, 0),
    ],
)
def test_the_output_turns_by_the_ratio_and_the_other_member_stands(keys, ratio, ring, carrier):
    design = drive(**keys)
    mechanism = mechanism_of(design)
    poses = zip(mechanism.leaves, mechanism.poses(math.tau), strict=True)
    angles = {leaf.name: math.degrees(pose.angle) for leaf, pose in poses}
    assert design.ratio == ratio
    assert angles["ring" if design.profile == "hypo" else "pin_wheel"] == pytest.approx(ring)
    assert angles["output_carrier"] == pytest.approx(carrier, abs=1e-3)
