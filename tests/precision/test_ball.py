"""The kinematic error of a ball drive's face cams."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import KDTree

import cadgears as cg
from cadgears.families.ball.design import sleeves_of
from cadgears.families.ball.kinematic_error import lag
from cadgears.families.ball.solids import working_band
from cadgears.geometry.numeric import bisect

PAPER = cg.BallDrive(ball_circle_diameter=40, ball_diameter=8, amplitude=10, periods=4)


def test_only_the_exact_cam_turns_evenly():
    found = PAPER.precision()["kinematic_error"]
    assert found["exact"] < 0.1 < 10 < found["developed"] < found["form_cut"] / 10


@pytest.mark.parametrize("surface", ["developed", "form_cut"])
def test_the_lag_is_where_a_ball_in_the_inner_groove_meets_the_built_face(surface):
    sleeves = sleeves_of(PAPER.replace(surface=surface))
    band = working_band(sleeves, sleeves.outer_race, sleeves.middle, sleeves.surface)
    radius, climb = np.meshgrid(np.linspace(*sleeves.middle, 5), np.linspace(0, np.pi / 4, 700))
    heights = band.height(radius, climb)
    heights = (
        np.minimum(heights, sleeves.development.ridge[1]) if surface == "form_cut" else heights
    )
    face = KDTree(
        np.c_[(radius * np.cos(climb)).ravel(), (radius * np.sin(climb)).ravel(), heights.ravel()]
    )
    inputs = np.linspace(0, np.pi / 2, 7)[:-1, None]
    balls = (np.pi * (2 * np.arange(5) + 1) + inputs) / 5

    def gap(turn):
        at = balls + turn[:, None]
        from_valley = np.abs((at - np.pi / 8) % (np.pi / 2) - np.pi / 4)
        centres = 20 * np.cos(from_valley), 20 * np.sin(from_valley), 10 * np.sin(at - inputs)
        return face.query(np.stack(centres, axis=-1))[0].min(axis=-1) - 4

    wanted = bisect(gap, np.zeros(len(inputs)), 0.03, steps=18)
    assert lag(sleeves, 4 * balls) == pytest.approx(wanted, abs=0.02 * np.ptp(wanted))
    exact = lag(replace(sleeves, surface="exact"), 4 * balls)
    assert exact != pytest.approx(wanted, abs=0.5 * np.ptp(wanted))


def test_what_is_not_worked_out_is_refused():
    with pytest.raises(cg.DesignError, match="no face cam"):
        PAPER.replace(layout="caged").precision()
    with pytest.raises(cg.DesignError, match="cycloidal and compound"):
        PAPER.precision({"stock": 0.01})
