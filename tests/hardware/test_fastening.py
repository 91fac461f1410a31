"""What screws go into, in every family that has any."""

from pathlib import Path

import pytest

import cadgears as cg
from cadgears.design.derived import mechanism_of
from tests.bodies import failures
from tests.support import codes, example

CHOOSING = [cg.CycloidalDrive, cg.CompoundDrive, cg.BallDrive, cg.Gerotor, cg.WankelEngine]
BLOWER = cg.load(Path(__file__).parents[2] / "assemblies" / "roots_blower.toml")
UNMELTING = [
    {"process": "sla"},
    {"process": "cnc"},
    {"process": "sls", "duty": {"material": "al6061"}},
]


def steps(design):
    return " ".join(step.text for step in mechanism_of(design).steps)


@pytest.mark.parametrize("design", [*map(example, CHOOSING), BLOWER], ids=lambda d: d.family)
def test_only_thermoplastic_gets_inserts(design):
    assert "Melt the" in steps(design.replace(process="fdm"))
    for keys in UNMELTING:
        assert "insert" not in steps(design.replace(**keys)), keys


@pytest.mark.parametrize("family", CHOOSING)
def test_a_tapped_resin_drive_has_the_sizes_of_one_with_inserts(family):
    tapped = example(family, process="sla")
    assert tapped.figures() == tapped.replace(fastening="insert").figures()
    assert any("holes to tap" in part.full_description for part in mechanism_of(tapped).parts)


@pytest.mark.parametrize("family", CHOOSING)
def test_inserts_that_cannot_melt_earn_a_warning_and_are_bonded(family):
    design = example(family, process="sla", fastening="insert")
    (finding,) = (f for f in design.check() if f.code == "INSERTS_DO_NOT_MELT")
    assert "Melt" not in steps(design)
    assert "insert_adhesive" in [supply.name for supply in mechanism_of(design).supplies]
    for sound in (design.replace(**finding.changes), design.replace(process="fdm")):
        assert finding.code not in codes(sound.check(), "warning")


def test_a_motors_keyway_never_becomes_a_flat_silently():
    def shaft(design):
        (motor,) = (part for part in mechanism_of(design).parts if part.name == "motor")
        return motor.full_description, "MOTOR_SHAFT_GUESSED" in codes(design.check(), "warning")

    usual = cg.CycloidalDrive(
        pins=12,
        pin_circle_diameter=140,
        pin_diameter=10,
        eccentricity=3,
        thickness=10,
        process="cnc",
        motor="nema34",
    )
    inch = usual.replace(motor_shaft_diameter=12.7)
    for design, words, warned in (
        (usual, "a 5 mm key", False),
        (inch, "a flat (11.5", True),
        (inch.replace(motor_shaft_flat=11.5), "a flat (11.5", False),
        (inch.replace(motor_shaft_key="1/8 in"), "a 3.175 mm key", False),
    ):
        assert (words in shaft(design)[0], shaft(design)[1]) == (True, warned)
    assert failures(inch.replace(motor_shaft_key=3.175)) == {}
    for keys in ({"motor_shaft_key": 6}, {"motor_shaft_key": 3, "motor_shaft_flat": 11.5}):
        assert "MOTOR_SHAFT" in codes(inch.replace(**keys).check())


def test_a_ball_drive_says_that_it_has_no_use_for_press_allowance():
    (finding,) = (f for f in example(cg.BallDrive, press_allowance=0.2).check() if f.value == 0.2)
    assert (finding.code, finding.field) == ("UNUSED_KEY", "press_allowance")
