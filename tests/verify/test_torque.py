"""A build follows the torque from input to output, and objects wherever that path is broken."""

import math
from dataclasses import replace

import pytest

import cadgears as cg
from benchmarks.mutants import reshaped, walls
from benchmarks.mutation import objection
from cadgears.core.claims import Drivetrain, Joint
from cadgears.core.intent import Member
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import INPUT_COLOUR, Leaf, Part, Pose
from cadgears.design.derived import mechanism_of
from cadgears.families import FAMILIES
from cadgears.geometry.outline import Region, circle, pattern, polygon
from cadgears.geometry.shapes import CrossCut, Stack, prism, tube
from cadgears.verify.motion import measure_motion
from tests.bodies import failures
from tests.support import example

MESH = {"pins": 8, "pin_circle_diameter": 70, "pin_diameter": 6, "eccentricity": 2, "thickness": 6}
DRIVE = cg.CycloidalDrive(**MESH, process="fdm", output_pins=4)
PUMP = example(cg.Gerotor)
ENGINE = cg.WankelEngine(generating_radius=42, eccentricity=6, width=20, process="fdm")


def measured(design, check):
    found = measure_motion(mechanism_of(design))
    assert all(each.passed for each in found)
    return next(each for each in found if each.check == check and each.subject == "output")


def rounded(mechanism, name):
    """Take the flat, key or lug off the one wall of a part that has one."""
    (shape,) = (part.shape for part in mechanism.parts if part.name == name)
    keyed = (wall for wall in walls(shape) if 1 < len(wall.loop.segments) < 9)
    return reshaped(mechanism, name, next(keyed).edit("drop", 0))


def test_cams_with_round_bores_drive_nothing():
    found = failures(rounded(rounded(mechanism_of(DRIVE), "cam_1"), "cam_2"))
    assert "No unbroken path" in found["drive"]
    assert "Nothing makes cam_" in found["ties"]


def test_one_idle_cam_is_found_though_the_other_drives():
    found = failures(rounded(mechanism_of(DRIVE), "cam_2"))
    assert "Nothing makes cam_2 turn as one with eccentric_shaft" in found["ties"]
    assert "drive" not in found


@pytest.mark.parametrize(
    ("design", "part"), [(PUMP, "inner_rotor"), (ENGINE, "rotor_gear"), (ENGINE, "fixed_gear")]
)
def test_a_rotor_or_gear_without_its_key_breaks_the_path(design, part):
    assert set(failures(rounded(mechanism_of(design), part))) == {"ties", "drive"}


@pytest.mark.parametrize("factor", [0.9, 1.6, 100])
def test_a_stated_backlash_is_bounded_from_both_sides(factor):
    sound = mechanism_of(PUMP)
    drivetrain = replace(sound.drivetrain, backlash=factor * sound.drivetrain.backlash)
    assert list(failures(replace(sound, drivetrain=drivetrain))) == ["backlash"]


@pytest.mark.parametrize("factor", [-1, 1.001])
def test_a_false_ratio_is_found(factor):
    assert list(failures(replace(mechanism_of(PUMP), ratio=factor * PUMP.ratio))) == ["ratio"]


@pytest.mark.parametrize(
    ("design", "ratio"),
    [
        (DRIVE.replace(output="ring"), 8),
        (DRIVE.replace(profile="hypo", pin_style="integral", discs=1), -8),
        (
            cg.CycloidalGears(kind="rack", module=2, pinion_teeth=12, wheel_teeth=9, thickness=5),
            0.75,
        ),
    ],
)
def test_the_ratio_is_measured(design, ratio):
    assert 1 / measured(design, "ratio").value == pytest.approx(ratio)


def flat_turn(diameter, flat, gap):
    """A corner of a D shaft swings until it meets the bore's flat, and as far the other way."""
    return 2 * (math.acos(2 * flat / diameter) - math.acos(2 * (flat + gap) / diameter))


def test_the_backlash_counts_the_cams_on_their_flat_and_the_motor_in_its_bore():
    loose = DRIVE.replace(input_bearing="6801")
    tight = loose.replace(seat_allowance=0)
    cams = math.degrees(flat_turn(12 - 0.075, 11.925 / 2 - 1.2, 0.075)) / 7
    motor = math.degrees(flat_turn(5, 2, 0.075)) / 7
    designs = tight, loose, loose.replace(motor="nema17")
    stated = [design.figures()["backlash"] for design in designs]
    found = [measured(design, "backlash").value for design in designs]
    for each in (stated, found):
        assert [each[1] - each[0], each[2] - each[1]] == pytest.approx([cams, motor], rel=0.03)


def test_the_backlash_counts_the_play_of_loose_rollers():
    rollers = DRIVE.replace(pin_style="roller", pin_diameter=8)
    # A roller that gives way by 0.15 mm is like a fixed pin that is that much further off.
    fixed = rollers.replace(pin_style="dowel", clearance=0.1 + 0.15)
    for figure in (lambda d: d.figures()["backlash"], lambda d: measured(d, "backlash").value):
        assert figure(rollers) == pytest.approx(figure(fixed), rel=0.03)


@pytest.mark.parametrize("family", FAMILIES.values())
def test_each_family_claims_the_backlash_that_it_states(family):
    design = example(family)
    mechanism = mechanism_of(design)
    if "backlash" in design.figures():
        stated = design.figures()["backlash"]
        assert math.degrees(mechanism.drivetrain.backlash) == pytest.approx(stated)
    (driven,) = (member.name for member in mechanism.members if member.role == "input")
    has_input = any(leaf.member == driven for leaf in mechanism.leaves)
    assert mechanism.drivetrain or len(mechanism.leaves) < 2 or not has_input


def leaf(name, *add, cut=(), across=(), place=Pose(), source="make"):  # noqa: B008
    return Leaf(name, Part(name, Stack(add, cut, across), "", INPUT_COLOUR, source), "in", place)


def coupling(shaft, hub, *others, joints=()):
    """Return the free turn of a hub on its shaft in degrees, or the first objection."""
    mechanism = Mechanism(
        (shaft, hub, *others),
        lambda angle: {"still": Pose(), "in": Pose(angle=angle)},
        math.tau,
        (),
        Drivetrain(shaft, hub, None, None),
        joints,
        members=(Member("still", "ground"), Member("in", "input", "still")),
        loosest_fit=0.2,
    )
    if failed := objection(mechanism):
        return failed.message
    return next(found.value for found in measure_motion(mechanism) if found.check == "backlash")


def test_a_hexagon_has_the_play_of_its_corners():
    def hexagon(across_flats):
        return polygon(pattern(6, across_flats / math.cos(math.pi / 6)))

    def turn(bore):
        hub = leaf("hub", prism(circle(20), 0, 5, [hexagon(bore)]))
        return coupling(leaf("bar", prism(hexagon(5), 0, 9)), hub)

    exact = 2 * (30 - math.degrees(math.acos(5.1 / 5 * math.cos(math.pi / 6))))
    assert 0.97 * exact < turn(5.1) <= exact
    assert "Nothing makes hub turn" in turn(5.5)


ROD = leaf("rod", tube(6, 0, 20))


def test_a_round_press_fit_passes_no_torque_and_a_bond_does():
    hub, wide = (leaf("hub", tube(20, 0, 8, bore)) for bore in (6, 7))
    assert "Nothing makes" in coupling(ROD, hub, joints=(Joint("press", ROD, hub),))
    assert coupling(ROD, hub, joints=(Joint("bond", ROD, hub),)) == 0
    assert "too far from" in coupling(ROD, wide, joints=(Joint("bond", ROD, wide),))


@pytest.mark.parametrize(
    ("tip", "hole", "words"), [(3, 3, None), (3.3, 3, "does not reach"), (3, 4, "has no hold")]
)
def test_a_set_screw_must_bear_on_the_shaft_and_stand_in_the_hub(tip, hole, words):
    way = CrossCut(Region(polygon([2.5j - 1.5, 2.5j + 1.5, 5.5j + 1.5, 5.5j - 1.5])), 0, 11)
    if hole > 3:
        way = CrossCut(Region(circle(1.5 * hole, 4j)), 0, 11)
    hub = leaf("hub", tube(20, 0, 8, 6.1), across=(way,))
    bar = polygon([tip - 1.49j, 9 - 1.49j, 9 + 1.49j, tip + 1.49j])
    screw = leaf("screw", prism(bar, 2.51, 5.49), source="buy")
    found = coupling(ROD, hub, screw, joints=(Joint("set screw", ROD, hub, screw=screw),))
    assert words in found if words else found == 0


@pytest.mark.parametrize(("hole", "tied"), [(3.1, True), (3.6, False)])
def test_dowels_tie_two_halves_only_in_holes_that_fit(hole, tied):
    spots = pattern(2, 12)
    lower = leaf("lower", prism(circle(20), 0, 5, [circle(3, at) for at in spots]))
    upper = leaf("upper", prism(circle(20), 5, 10, [circle(hole, at) for at in spots]))
    dowel = leaf("dowel", tube(3, 0, 10))
    pins = [replace(dowel, name=f"dowel_{k}", place=Pose(at)) for k, at in enumerate(spots)]
    assert (coupling(lower, upper, *pins) == 0) is tied


@pytest.mark.parametrize(("output", "gain"), [("carrier", 1), ("ring", 7 / 8)])
def test_the_backlash_counts_the_play_of_posts_in_a_carrier_without_screws(output, gain):
    loose = cg.CycloidalDrive(
        **MESH | {"pin_circle_diameter": 40, "pin_diameter": 4, "eccentricity": 1},
        process="sls",
        enclosure="flat",
        output=output,
        discs=1,
        pin_style="integral",
        output_pin_style="integral",
        output_pins=12,
        output_pin_diameter=2,
        output_circle_diameter=26,
        seat_allowance=0.12,
    )
    assert not any("carrier_screw" in part.name for part in mechanism_of(loose).parts)
    plate = next(part for part in mechanism_of(loose).parts if part.name == "output_carrier")
    assert "no screws fit" in plate.full_description
    designs = loose.replace(seat_allowance=0, press_allowance=0), loose
    in_sockets = gain * math.degrees(0.12 / 13)
    for figure in (lambda d: d.figures()["backlash"], lambda d: measured(d, "backlash").value):
        assert figure(designs[1]) - figure(designs[0]) == pytest.approx(in_sockets, rel=0.05)
