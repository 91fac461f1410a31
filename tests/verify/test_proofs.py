"""Each proof of a build rejects a gearbox that has been spoilt in just that way."""

import math
from dataclasses import replace

import pytest

import cadgears as cg
from benchmarks import mutants
from cadgears.core.parts import Leaf, Part
from cadgears.core.swapping import with_leaves
from cadgears.design.derived import mechanism_of
from cadgears.geometry.shapes import Stack, tube
from cadgears.verify.run import build_part, measure_part, require
from tests.bodies import failures

DRIVE = cg.CycloidalDrive(
    pins=8,
    pin_circle_diameter=70,
    pin_diameter=6,
    eccentricity=2,
    thickness=6,
    process="cnc",
    output_pins=4,
)
SOUND = mechanism_of(DRIVE)
LEAVES = {leaf.name: leaf for leaf in SOUND.leaves}
SCREW = next(joint for joint in SOUND.joints if joint.kind == "thread")


def moved(name, **place):
    leaf = LEAVES[name]
    place = {key: getattr(leaf.place, key) + by for key, by in place.items()}
    return with_leaves(SOUND, {leaf: replace(leaf, place=replace(leaf.place, **place))})


def reshaped(name, shape):
    return mutants.reshaped(SOUND, LEAVES[name].part.name, shape)


def of_another(name, **changes):
    other = mechanism_of(DRIVE.replace(**changes))
    return reshaped(name, next(leaf for leaf in other.leaves if leaf.name == name).part.shape)


def with_cut(name, *cuts):
    shape = LEAVES[name].part.shape
    return reshaped(name, Stack(shape.add, (*shape.cut, *cuts)))


def test_the_sound_drive_passes():
    assert failures(SOUND) == {}


@pytest.mark.parametrize("turn", [0.004, -0.004])
def test_a_disc_out_of_phase_overlaps(turn):
    assert "disc_2" in failures(moved("disc_2", angle=turn))["overlap"]


def test_a_bought_part_in_the_wrong_place_overlaps():
    assert "main_bearing_1" in failures(moved("main_bearing_1", z=0.5))["overlap"]


def test_only_a_declared_press_fit_may_overlap():
    tight = mechanism_of(DRIVE.replace(press_allowance=-0.03))
    assert failures(tight) == {}
    undeclared = tuple(replace(joint, interference=0) for joint in tight.joints)
    assert "output_pin" in failures(replace(tight, joints=undeclared))["overlap"]


def test_a_small_disc_loses_contact():
    assert "contact is lost" in failures(of_another("disc_2", clearance=0.06))["contact"]


def test_a_disc_without_its_clearance_is_found():
    assert "under the clearance" in failures(of_another("disc_1", clearance=0))["contact"]


def test_a_disc_that_misses_its_output_pins_is_found():
    found = failures(of_another("disc_2", hole_allowance=0.2))
    assert "output pins in disc_2" in found["contact"]


def test_the_stated_backlash_is_met_and_is_no_more_than_needed():
    drivetrain = replace(SOUND.drivetrain, backlash=0.9 * SOUND.drivetrain.backlash)
    assert list(failures(replace(SOUND, drivetrain=drivetrain))) == ["backlash"]
    assert math.degrees(SOUND.drivetrain.backlash) == DRIVE.figures()["backlash"]


def test_a_bearing_cannot_pass_the_other_cam():
    steps = tuple(
        replace(step, direction=-step.direction) if "cam at the input end" in step.text else step
        for step in SOUND.steps
    )
    assert "would have to pass through" in failures(replace(SOUND, steps=steps))["assembly"]


def test_a_part_that_no_step_fits_is_found():
    assert "No step joins" in failures(replace(SOUND, steps=SOUND.steps[:-1]))["assembly"]


def test_a_screw_in_a_narrow_well_is_out_of_reach():
    joints = tuple(replace(joint, tool=1.5 * joint.tool) for joint in SOUND.joints)
    assert "keeps a driver from" in failures(replace(SOUND, joints=joints))["tool"]


def test_a_cover_without_its_shoulder_lets_the_carrier_out():
    outside = LEAVES["main_bearing_2"].part.shape.add[0].corners
    bore = tube(2 * max(radius for radius, _ in outside), -1, 50)
    assert "Nothing holds" in failures(with_cut("output_cover", bore))["end float"]


def test_a_thin_washer_lets_a_part_drift():
    shape = LEAVES["disc_spacer_1"].part.shape.add[0]
    thin = Stack((replace(shape, top=shape.top - 0.4),))
    assert "end float" in failures(reshaped("disc_spacer_1", thin))


def test_a_washer_that_nothing_centres_can_fall_out():
    height = LEAVES["disc_spacer_1"].part.shape.add[0].top
    ring = Stack((tube(60, 0, height, 58),))
    assert "disc_spacer" in failures(reshaped("disc_spacer_1", ring))["sideways"]


def test_a_screw_that_stands_proud_has_too_little_thread():
    assert "needs" in failures(moved(SCREW.first.name, z=-2.5))["thread"]


def test_a_screw_in_a_short_hole_bottoms():
    wheel, screw = LEAVES["pin_wheel"], SCREW.first
    tip = screw.place.z - min(z for _, z in screw.part.shape.add[0].corners) - wheel.place.z
    plug = Part("plug", Stack((tube(1, 0.1, 1),)), "", (0, 0, 0))
    floor = Leaf(
        "plug", plug, wheel.member, replace(screw.place, z=wheel.place.z + tip, flipped=False)
    )
    assert "bottoms" in failures(replace(SOUND, leaves=(*SOUND.leaves, floor)))["screw tips"]


def test_a_disc_of_another_profile_fails_its_measurement():
    wrong = of_another("disc_1", clearance=0.032)
    disc = next(part for part in wrong.parts if part.name == "disc_1")
    with pytest.raises(cg.DesignError, match=r"solid of disc_1 is up to 2\.\d+ um"):
        require(measure_part(build_part(disc, 0.01), 0.01))
