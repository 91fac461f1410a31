import math
from dataclasses import replace

import numpy as np
import pytest

import cadgears as cg
from benchmarks.designs import mended, random_design
from cadgears.design.derived import mechanism_of, part_of
from cadgears.export.bom import part_rows
from cadgears.verify.retention import measure_retention
from cadgears.verify.scene import Scene
from tests.bodies import failures
from tests.families.cycloidal.drives import bottom, drive, edge_points, flank, path_distance
from tests.support import codes, read_report

MESH = (14, 100, 8, 2.2, 8)


@pytest.mark.parametrize(
    "keys",
    [
        {"profile": "hypo", "process": "fdm", "discs": 3, "motor": "nema11"},
        {
            "profile": "hypo",
            "process": "cnc",
            "pin_style": "integral",
            "output": "ring",
            "discs": 1,
        },
        {"profile": "hypo", "tooth_difference": 2, "clearance_kind": "shift", "process": "sla"},
        {"tooth_difference": 2, "pin_style": "roller", "process": "edm", "motor": "nema23"},
        {"output": "ring", "motor": "nema14", "process": "sls", "fastening": "nut"},
        {"motor": "nema34", "process": "cnc", "clearance_kind": "both", "active_steps": 3},
        {"through_bore": 12, "discs": 3, "pin_style": "integral", "active_steps": 2},
    ],
    ids=str,
)
def test_options_in_combination_pass_every_proof(keys, tmp_path):
    design = drive(*MESH, **keys)
    design.export(tmp_path, ["stl"])
    assert read_report(tmp_path)["verification"]["passed"]


def test_a_hypo_ring_keeps_its_clearance_from_the_pins():
    wires = bottom(drive(12, 80, 8, 2, 8, profile="hypo", clearance=0.1).part("ring")).innerWires()
    points = edge_points(max(wires, key=lambda wire: wire.Length()), 9)
    assert np.abs(path_distance(points, -12, 40, 2) - 4.1).max() < 2e-4
    assert np.abs(points - 46.1).min() < 1e-6


def test_a_shift_gives_the_same_radial_gap_and_less_backlash():
    kinds = [drive(clearance=0.1, clearance_kind=k) for k in ("equidistant", "both", "shift")]
    backlash = [design.figures()["backlash"] for design in kinds]
    assert backlash == sorted(backlash, reverse=True)
    gaps = path_distance(flank(kinds[2].part("disc_1"))) - 5
    assert (gaps.min(), gaps.max()) == pytest.approx((0.1 * math.sqrt(1 - 0.8**2), 0.1), abs=3e-3)


@pytest.mark.parametrize(("profile", "pins"), [("epi", 12), ("hypo", 10)])
def test_the_module_form(profile, pins):
    form = {"module": 4, "lobes": 11, "correction": 0.3, "pin_coefficient": 1}
    design = cg.CycloidalDrive(**form, thickness=5, profile=profile)
    assert design == drive(pins, 4 * pins, 8, 1.4, 5, profile=profile)
    with pytest.raises(cg.DesignError, match="given twice"):
        cg.CycloidalDrive(**form, thickness=5, pins=12)


@pytest.mark.parametrize(
    ("lobes", "holes", "discs", "same"),
    [
        *[(*numbers, True) for numbers in ((11, 6, 2), (10, 4, 2), (11, 6, 3), (12, 9, 3))],
        *[(*numbers, False) for numbers in ((11, 5, 2), (10, 6, 2), (10, 5, 2), (12, 6, 3))],
    ],
)
def test_the_list_says_whether_the_discs_are_one_part(lobes, holes, discs, same):
    design = drive(lobes + 1, 120, 8, 2, 8, output_pins=holes, discs=discs)
    assert ("the same as" in part_of(design, "disc_2").full_description) is same


def test_named_bought_parts_are_the_ones_in_the_list():
    named = {"disc_bearing": "61804-2RS", "input_bearing": 688, "main_bearing": "6809"}
    design = drive(*MESH, **named, screw="M3", flange_screw="m4", output_pin_diameter=6)
    texts = {part.name: part.full_description for part in mechanism_of(design).parts}
    assert "6804-ZZ, 20 x 32 x 7" in texts["disc_bearing"]
    assert "688-ZZ, 8 x 16 x 5" in texts["input_bearing"]
    assert "6809-ZZ, 45 x 58 x 7" in texts["main_bearing"]
    assert "tap M3" in texts["pin_wheel"]
    assert "tap M4" in texts["output_carrier"]
    assert "ISO 8734 hardened, 6 x" in texts["output_pin"]
    assert failures(design) == {}


@pytest.mark.parametrize(
    ("keys", "code", "field"),
    [
        ({"output_circle_diameter": 66}, "HOLES_BREAK_OUT", "output_circle_diameter"),
        (
            {"output_circle_diameter": 26, "output_pin_diameter": 8, "output_pins": 3},
            "NO_BEARING_FITS",
            "output_circle_diameter",
        ),
        ({"output_pins": 20, "output_pin_diameter": 8}, "HOLES_OVERLAP", "output_pins"),
        ({"disc_bearing": "6820"}, "NO_BEARING_FITS", "disc_bearing"),
        ({"main_bearing": "HK2016"}, "NEEDLE_BEARING", "main_bearing"),
        ({"clearance": 3}, "LOBES_SLIP", "clearance"),
        ({"motor": "nema17", "through_bore": 5}, "BORE_BLOCKED", "motor"),
        ({"profile": "hypo", "pin_style": "roller"}, "NO_ROLLERS", "pin_style"),
        ({"process": "cnc", "fastening": "nut"}, "NUT_POCKETS", "fastening"),
        ({"active_steps": 0, "extra_angle": 30}, "ZONE_TOO_SHORT", "active_steps"),
    ],
    ids=str,
)
def test_what_cannot_work_says_which_key_and_its_fix_works(keys, code, field):
    design = drive(**keys)
    (finding,) = design.check()
    assert (finding.code, finding.field, finding.value) == (code, field, getattr(design, field))
    assert not codes(design.replace(**finding.changes).check())


def test_two_discs_share_a_short_zone_only_if_their_contacts_interleave():
    odd, even = (drive(pins, 100, 8, 2, 8, active_steps=0, extra_angle=25) for pins in (9, 10))
    assert failures(odd) == {}
    assert codes(even.check()) == {"ZONE_TOO_SHORT"}


def test_cut_tips_are_in_the_solid():
    points = flank(drive(8, 100, 14, 5, 15, discs=1, active_steps=2).part("disc_1"))
    assert np.abs(points).max() == pytest.approx(45.287, abs=1e-3)


def test_at_least_95_per_cent_of_usual_designs_need_no_fix():
    assert sum(not mended(random_design("usual", seed))[1] for seed in range(200)) >= 190


@pytest.mark.parametrize("kind", ["cycloidal", "compound"])
def test_every_fix_removes_its_finding(kind):
    met = set()
    for seed in range(80):
        design, errors = mended(random_design(kind, seed))
        met.update(errors)
        for finding in design.check():
            left = {(f.code, f.field) for f in design.replace(**finding.changes).check()}
            assert (finding.code, finding.field) not in left, (seed, finding)
    assert len(met) > 5


def test_a_shaft_thicker_than_the_motors_pilot_is_necked():
    design = drive(7, 320, 28, 21.7, 40, process="fdm", motor="nema11", output="ring")
    assert design.figures()["input_shaft_diameter"] > 22
    assert failures(design) == {}


def test_lobes_cut_down_to_nothing_are_refused():
    assert codes(drive(120, 60, 0.41, 0.03, 8, active_steps=2).check()) == {"ZONE_TOO_SHORT"}


def test_dowels_in_a_hypo_wheels_shallow_sockets_are_bonded():
    design = drive(18, 80, 5, 1.7, 8, profile="hypo", process="fdm")
    assert codes(design.check(), "info") == {"BONDED_PINS"}
    assert failures(design) == {}


def test_a_cut_that_bears_on_its_corners_is_neither_advised_nor_rated_higher():
    full = drive(30, 80, 5, 1, 8, process="fdm")
    cut = full.replace(active_steps=2)
    assert codes(cut.check(), "warning") == {"CORNER_CONTACT"}
    assert cut.analyse()["rated_torque"] <= full.analyse()["rated_torque"]
    assert full.analyse()["recommended_steps"] not in (1, 2, 3)
    assert not cut.replace(process="exact").check()


def test_output_pins_never_shrink_to_wire_in_silence():
    for bore in (15, 20, 25):
        design = drive(process="fdm", through_bore=bore)
        stout = design.figures().get("output_pin_diameter", 0) >= 4
        assert stout or {f.code for f in design.check()} & {"THIN_OUTPUT_PINS", "NO_BEARING_FITS"}


def test_a_bore_that_is_too_wide_is_narrowed_and_not_dropped():
    (finding,) = drive(40, 200, 8, 1.5, 12, process="cnc", through_bore=95).check()
    assert finding.changes["through_bore"] >= 50


def test_needles_need_a_hardened_cam():
    assert codes(drive(process="fdm", disc_bearing="HK2016").check()) == {"NEEDLE_BEARING"}


@pytest.mark.parametrize("keys", [{}, {"active_steps": 1}])
def test_an_overload_is_cured_by_several_changes_before_any_growth(keys):
    design = drive(30, 120, 8, 1.5, 12, duty={"torque": 200, "speed": 60}, **keys)
    (finding,) = design.check()
    assert finding.code == "OVERLOAD"
    assert "pin_circle_diameter" not in finding.changes
    assert len(finding.changes) > 1
    assert not design.replace(**finding.changes).check()


def test_only_working_parts_are_hardened():
    materials = {
        row["name"]: row["material"] for row in part_rows(mechanism_of(drive(process="cnc")))
    }
    assert materials["output_cover"] == materials["disc_spacer"] == "steel C45"
    assert materials["disc_1"].startswith("hardened")


def test_a_screw_hole_within_a_thick_integral_pin_is_no_fault_of_its_surface(tmp_path):
    design = drive(17, 86.3, 11.61, 1.264, 4.9, process="sla", pin_style="integral")
    assert design.export(tmp_path, ["stl"], ["pin_wheel"])


def test_cut_tips_must_still_catch_rollers_that_give_way_on_their_axles():
    keys = {"process": "cnc", "clearance_kind": "both", "active_steps": 2}
    on_dowels = drive(41, 143, 5.54, 0.718, 7.8, **keys)
    assert on_dowels.figures()["backlash"] < 1
    on_rollers = on_dowels.replace(pin_style="roller")
    fixed, met = mended(on_rollers)
    assert met == ["ZONE_TOO_SHORT"]
    assert fixed.figures()["backlash"] < 1


@pytest.mark.parametrize(("pin_diameter", "refused"), [(60.7, True), (60.3, False)])
def test_sockets_may_not_meet_behind_their_lips(pin_diameter, refused):
    design = drive(7, 140, pin_diameter, 1, 3, profile="hypo", process="sla", seat_allowance=0.1)
    assert (pin_diameter + 0.1 > 140 * math.sin(math.pi / 7)) is refused
    assert ("NO_SOCKETS" in codes(design.check())) is refused


def test_a_cage_guide_over_a_grinding_relief_counts_as_held_at_the_finest_clearance():
    keys = {"process": "edm", "clearance": 0.004, "through_bore": 15, "enclosure": "cantilever"}
    mechanism = mechanism_of(drive(80, 33.7, 0.47, 0.01, 3, discs=3, chamfer=0.6, **keys))
    assert any(part.reliefs for part in mechanism.parts)
    assert any(part.name == "cage_guide" for part in mechanism.parts)
    scene = Scene(mechanism, mechanism.angles(3))
    assert all(found.passed for found in measure_retention(scene, mechanism.retention))
    tighter = replace(mechanism.retention, radial=0.12)
    assert not all(found.passed for found in measure_retention(scene, tighter))
