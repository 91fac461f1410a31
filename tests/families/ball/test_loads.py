import cmath
import math

import numpy as np
import pytest

from cadgears.export.plots import picture
from cadgears.families.ball.design import loads_of
from tests.families.ball.drives import PAPER, PRINTED, finding
from tests.support import codes

GROUPS = [(4, 1, "opposite"), (3, 5, "opposite"), (6, 1, "same"), (2, 7, "same")]


def efficiency(drive, friction):
    return drive.replace(duty={"friction": friction}).figures()["sliding_efficiency"]


def test_reference_efficiency():
    assert efficiency(PAPER, 0.05) == pytest.approx(0.761, abs=5e-4)


@pytest.mark.parametrize("friction", [0, 0.03, 0.1])
@pytest.mark.parametrize(("periods", "inner", "group"), GROUPS)
def test_efficiency_matches_a_balance_of_forces_on_the_ball(periods, inner, group, friction):
    drive = PAPER.replace(periods=periods, inner_periods=inner, group=group, amplitude=5)
    ratio = drive.ratio
    rising = np.array([1, 5 * periods / 20]) / ratio  # the ball's velocity; the input's is (1, 0)

    def push(velocity, normal_toward):
        along = velocity / np.linalg.norm(velocity)
        normal = np.array([-along[1], along[0]])
        return math.copysign(1, normal @ normal_toward) * normal - friction * along

    from_inner = push(rising - (1, 0), (1, 0))
    from_outer = push(rising, (0, -from_inner[1]))
    from_slot = push(rising * (0, 1), (-ratio, 0))
    outer, slot = np.linalg.solve(np.c_[from_outer, from_slot], -from_inner)
    assert min(outer, slot) > 0
    assert efficiency(drive, friction) == pytest.approx(slot / abs(ratio) / from_inner[0])


def test_ball_forces_follow_from_the_axial_force():
    drive = PAPER.replace(duty={"torque": 4})
    for row in drive.analyse()["ball_loads"]:
        steep = abs(math.cos(math.radians(row["phase"])))
        assert row["outer_cam_force"] == pytest.approx(
            row["axial_force"] * math.hypot(1, 2 * steep), abs=5e-3
        )
        # The grooves lean by 65 and 72 degrees, which adds to these.
        for name, square in (("inner_cam", math.hypot(1, 0.5 * steep)), ("slot", 2.5 * steep)):
            square *= row["axial_force"]
            assert (
                square - 5e-3
                <= row[f"{name}_force"]
                <= square + 0.6 * row["axial_force"] * 2.5 ** (name == "slot")
            )


@pytest.mark.parametrize("layout", ["face", "caged"])
@pytest.mark.parametrize(("periods", "inner", "group"), GROUPS)
def test_forces_balance_the_torques_on_output_and_input(periods, inner, group, layout):
    drive = PAPER.replace(
        periods=periods,
        inner_periods=inner,
        group=group,
        amplitude=4,
        ball_diameter=5,
        layout=layout,
        process="cnc",
        duty={"torque": 2},
    )
    for angle in (0.1, 1.0, 4.0):
        forces = [force for force in drive._forces(angle) if force.on == "slotted_shaft"]
        moment = sum((force.at.conjugate() * force.vector).imag for force in forces)
        assert moment == pytest.approx(math.copysign(2000, drive.ratio))
        balls = [
            pose.centre for pose in loads_of(drive).layout.sleeves.crossings.poses(angle).values()
        ]
        assert all(any(cmath.isclose(force.at, ball) for ball in balls) for force in forces)
    balls = loads_of(drive).cycle
    axial = balls.shared(2000)[0] * balls.lift
    assert (20 * axial * balls.inner_slope).sum(axis=1) == pytest.approx(2000 / abs(drive.ratio))
    assert (axial.min() < 0) == (layout == "caged")


def test_a_lone_ball_gives_the_thrust_and_the_stress_of_a_hand_calculation():
    """With this much play and so little load, the steepest ball carries it all."""
    drive = PAPER.replace(surface="developed", clearance=0.2, duty={"torque": 0.01})
    found = drive.analyse()
    row = next(row for row in found["ball_loads"] if row["axial_force"] and row["phase"] % 180 == 0)
    assert row["axial_force"] == pytest.approx(10 / 20 / 2.5)
    assert 0.2 < found["thrust"] < 0.2 / math.cos(math.radians(50))
    force, modulus = 0.2 * math.sqrt(5), 210000 / (2 * 0.91)  # a ball on a plane
    pressure = (6 * force * modulus**2 / (math.pi**3 * 4**2)) ** (1 / 3)
    assert row["outer_cam_stress"] == pytest.approx(pressure, rel=1e-3)


def test_efficiency_is_whole_without_friction_and_near_one_balls_with_it():
    def found(friction):
        return PAPER.replace(duty={"torque": 3, "friction": friction}).analyse()

    assert found(0)["mesh_efficiency"] == pytest.approx(1)
    assert 0.97 < found(0)["efficiency"] < 1
    assert found(0.05)["mesh_efficiency"] == pytest.approx(0.761, abs=0.02)


@pytest.mark.parametrize("drive", [PAPER, PRINTED], ids=["face", "caged"])
def test_the_rated_torque_is_where_overload_starts_and_the_fix_works(drive):
    found = drive.replace(duty=None).analyse()
    assert {"efficiency", "bearing_life", "mass", "thrust"} < found["models"].keys()
    assert not finding(drive.replace(duty={"torque": found["rated_torque"]}), "OVERLOAD")
    just = finding(drive.replace(duty={"torque": 1.02 * found["rated_torque"]}), "OVERLOAD")
    assert found["limiting_part"] in just.message
    assert found["limiting_part"] in drive.part_names()
    heavy = drive.replace(duty={"torque": 5 * found["rated_torque"]})
    changes = finding(heavy, "OVERLOAD").changes
    assert "ball_diameter" in changes
    assert not codes(heavy.replace(**changes).check(), "warning")


def test_a_weak_bearing_is_named_and_replaced():
    drive = PAPER.replace(input_bearing="MR128", duty={"torque": 3, "speed": 9000})
    found = finding(drive, "SHORT_LIFE")
    assert "input_bearing" in found.message
    assert drive.replace(**found.changes).analyse()["bearing_life"] > 500


def test_the_profile_plot_shows_the_loop_only_if_one_was_cut():
    def labels(drive):
        plot = next(plot for plot in drive._plots() if plot.name == "profile")
        return {series.label for series in plot.panels[0].series}, plot

    ridged, plot = labels(PAPER)
    assert ridged - labels(PAPER.replace(ball_diameter=4))[0] == {"loop, cut off", "last touch"}
    assert b"loop, cut off" in picture(plot)
