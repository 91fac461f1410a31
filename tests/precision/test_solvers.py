"""The quick solvers of many drives, against the plain sums that they stand for."""

from dataclasses import replace

import numpy as np
import pytest

from cadgears.families.common.precise import _rig
from cadgears.mechanics.sharing import free_travel, share
from cadgears.precision.contacts import mean_contacts, ring_meshes
from cadgears.precision.errors import drawn_errors
from cadgears.precision.nearest import away_from_flank
from cadgears.precision.play import LinearPlay, Play
from cadgears.precision.springs import Springs
from tests.precision.drives import PRINTED, STEEL


def made(design, drives):
    drive = design._as_made()
    (mesh,) = ring_meshes(drive)
    return mesh, mean_contacts(drive, mesh), drawn_errors(drive, drives, 3)


def test_the_linear_play_is_that_between_each_drives_own_gaps():
    _, contacts, errors = made(PRINTED, 520)  # more than are solved at a time
    play = LinearPlay(contacts)(errors, give=0.2)
    for angle in (0, 7, len(contacts.gap) - 1):
        gaps = contacts.gaps_at(np.full(520, angle), errors).T + 0.2
        levers = contacts.lever[[angle]]
        plain = Play.between(gaps.reshape(*levers.shape, -1), levers)
        assert play.low[angle] == pytest.approx(plain.low[0], rel=1e-4)
        assert play.high[angle] == pytest.approx(plain.high[0], rel=1e-4)


@pytest.mark.parametrize("guess", [None, 0.0, 1.0])
def test_the_wind_up_is_the_exact_one_from_any_guess(guess):
    mesh, contacts, errors = made(STEEL, 3)
    springs = Springs.of(_rig(STEEL).duty.meshes[0], mesh.ring.gear, mesh.phase)
    run, gaps = next(contacts.blocks(errors, give=0.02))
    levers = contacts.lever[run].reshape(len(gaps), -1)
    start = None if guess is None else np.full(3, guess, dtype=np.float32)
    turn, _ = springs.pressed(run, gaps, levers, start)
    own = gaps[..., 0].reshape(levers.shape).astype(float)
    exact = share(levers, own, springs.stiffness[run], springs.torque)[1] - free_travel(levers, own)
    assert turn[:, 0] == pytest.approx(exact, rel=2e-3)


@pytest.mark.parametrize("active", [np.pi, 1.5], ids=["whole", "trimmed"])
def test_the_distance_to_a_flank_is_that_to_its_nearest_point(active):
    gear = replace(STEEL._as_made().rings[0].gear, active=active)
    flank = gear.flank(np.linspace(0, gear.tip, 20_000))
    random = np.random.default_rng(0)
    outward = random.uniform(0.1, gear.pin_radius, 100)
    points = random.choice(flank, 100)
    points *= 1 + outward / np.abs(points)
    tip = flank[-1] * np.exp(1j * np.linspace(0, np.pi / gear.lobes - np.angle(flank[-1]), 5000))
    plain = np.abs(points[:, None] - np.concatenate([flank, tip])).min(axis=1)
    assert away_from_flank(gear, points)[0] == pytest.approx(plain, abs=1e-5)
