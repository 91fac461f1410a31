import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest

import cadgears as cg
from cadgears.design.derived import mechanism_of
from cadgears.mechanics.elastic import RootStiffness
from cadgears.stages.pin.motion import wheel_member
from tests.loads.brute import Wheel, cross, join, local, solve
from tests.loads.cases import case, loading, loads

STEEL, PLA = 0.91 / 210000, (1 - 0.36**2) / 3500
BASE = {"pins": 14, "pin_circle_diameter": 110, "pin_diameter": 8, "eccentricity": 2.5}
BASE |= {"thickness": 10, "duty": {"torque": 200, "speed": 1000, "friction": 0.05}}
OPTIONS = [
    {"discs": 3},
    {"profile": "hypo"},
    {"profile": "hypo", "discs": 3, "output": "ring", "clearance": 0.02},
    {"output": "ring", "discs": 1, "clearance": 0.02, "clearance_kind": "shift"},
    {"tooth_difference": 2, "eccentricity": 4.5},
    {"tooth_difference": 2, "eccentricity": 4.5, "profile": "hypo", "pins": 13, "output": "ring"},
    {"profile": "hypo", "pins": 13, "active_steps": 3},
    {"pin_style": "roller", "pin_diameter": 10},
    {"pin_style": "dowel", "process": "fdm", "duty": {"torque": 8, "speed": 1000}},
]


def drive_with(options):
    return cg.CycloidalDrive(**BASE | {"pin_style": "integral"} | options)


def brute_force(drive, instants=100, friction=0.0):
    """Return the peak force and stress, the mean of force times slip, and the least turn."""
    motion, gear = drive._layout().stage.motion, drive._layout().stage.gear
    wheel, members = Wheel(gear), [wheel_member(j) for j in range(drive.discs)]
    compliances = (PLA if drive.process == "fdm" else STEEL, STEEL)
    # The push on the lobes is on the output if they turn with it, and else it is the reaction.
    sign = gear.side * (-1 if drive.output == "ring" else 1) * np.sign(drive.ratio)
    period = math.tau / gear.pins * (1.0 if (gear.side > 0) == (drive.output == "carrier") else 0)
    period = period or math.tau / gear.lobes
    rows = []
    for angle in (np.arange(instants) + 0.5) * period / instants:
        pairs = [(member, "housing")[:: gear.side] for member in members]
        touches = [wheel.touch(motion, *pair, angle) for pair in pairs]
        centres = [0 if drive.output == "ring" else motion(angle)[m].centre for m in members]
        arms = np.concatenate([t.point - c for t, c in zip(touches, centres, strict=True)])
        touch = join(touches)
        levers = sign * cross(arms, touch.normal)
        moments = levers - sign * friction * cross(arms, touch.slip / np.abs(touch.slip))
        torque = 1000 * drive.duty.torque
        forces, stresses, _ = solve(
            gear, touch, levers, moments, torque, drive.thickness, compliances
        )
        rows.append((forces.max(), stresses.max(), forces @ np.abs(touch.slip)))
    force, stress, work = np.transpose(rows)
    return force.max(), stress.max(), work.mean() * drive.duty.speed * math.pi / 30_000


def rigid_behind_the_contacts(drive):
    """Brute force knows only the contacts; test_plane_model.py checks what gives behind them."""
    found = loading(drive)
    mesh = found.meshes[0]
    bare = replace(mesh.mesh, backing=None).loaded(mesh.load, mesh.pitch_speed)
    assert (bare.forces == mesh.forces).all() == (drive.process != "fdm")
    return replace(found, meshes=[bare])


@pytest.mark.parametrize("options", OPTIONS, ids=lambda o: "-".join(map(str, list(o.values())[:2])))
def test_every_option(options):
    drive = drive_with(options | {"duty": {"friction": 0.05} | options.get("duty", BASE["duty"])})
    force, stress, work = brute_force(drive)
    found = rigid_behind_the_contacts(drive)
    axle = 0.6 if drive.pin_style == "roller" else 1
    assert (found.peak_force, found.peak_stress) == pytest.approx((force, stress), rel=0.025)
    assert found.friction_power == pytest.approx(0.05 * axle * work, rel=0.015)


def test_brute_force_tells_the_options_apart():
    epi, hypo = (drive_with({"profile": profile}) for profile in ("epi", "hypo"))
    assert loading(hypo).peak_stress != pytest.approx(brute_force(epi, 12)[1], rel=0.1)


@pytest.mark.parametrize(("name", "efficiency"), [("A", 0.9262), ("B", 0.9224)])
def test_friction_in_the_equilibrium_changes_little(name, efficiency):
    drive = case(name, 0.05)
    found = loading(drive)
    lost = 0.05 * brute_force(drive, 16, friction=0.05)[2]
    assert found.power / (found.power + lost) == pytest.approx(efficiency, abs=5e-4)
    assert found.mesh_efficiency == pytest.approx(efficiency, abs=2e-3)


def compound(output_pins, **changes):
    keys = BASE | {"pin_style": "integral", "eccentricity": 2.4, "output_pins": output_pins}
    return cg.CompoundDrive(**keys | changes)


@pytest.mark.parametrize("output_pins", [13, 10, 16])
def test_compound_with_friction_in_the_equilibrium(output_pins):
    drive = compound(output_pins)
    motion, found = drive._layout().motion, loading(drive)
    wheels = [Wheel(motion.first), Wheel(motion.second)]

    def stage(j, angle, centre, torque, friction):
        """`torque` is what the pins put on the disc, about `centre`."""
        touch = wheels[j].touch(motion, "discs", ("housing", "output")[j], angle)
        vectors = touch.normal - friction * touch.slip / np.abs(touch.slip)
        levers, moments = (
            np.sign(torque) * cross(touch.point - centre, v) for v in (touch.normal, vectors)
        )
        forces = solve(wheels[j].gear, touch, levers, moments, abs(torque), 10, (STEEL, STEEL))[0]
        on_disc = forces @ cross(touch.point - motion(angle)["discs"].centre, vectors)
        return forces.max(), friction * forces @ np.abs(touch.slip), on_disc

    def run(friction):
        for angle in np.arange(25) * 0.1873:
            second = stage(1, angle, 0, -math.copysign(200_000, drive.ratio), friction)
            first = stage(0, angle, motion(angle)["discs"].centre, -second[2], friction)
            yield max(first[0], second[0]), first[1] + second[1]

    assert found.peak_force == pytest.approx(max(force for force, _ in run(0.0)), rel=0.02)
    useful, lost = 200_000 / abs(drive.ratio), np.mean([loss for _, loss in run(0.05)])
    assert found.mesh_efficiency == pytest.approx(useful / (useful + lost), abs=0.001)


@pytest.mark.parametrize(
    "drive",
    [*map(drive_with, OPTIONS), compound(13), compound(16)],
    ids=range(len(OPTIONS) + 2),
)
def test_the_forces_hold_each_wheel_still_and_do_the_work(drive):
    mechanism, angle = mechanism_of(drive), 0.37
    leaves = {leaf.name: leaf for leaf in mechanism.leaves}
    acting = defaultdict(list)
    for force in drive._forces(angle):
        acting[force.on].append((force.at, force.vector))
    assert len(acting) == getattr(drive, "discs", 2)
    driving = 0.0
    for name, pairs in acting.items():
        at, vector = np.transpose(pairs)
        pose = mechanism.motion(angle)[leaves[name].member]
        assert vector.sum() == pytest.approx(0, abs=1e-6)
        assert cross(at, vector).sum() == pytest.approx(0, abs=1e-3)
        driving += cross(at, vector)[np.abs(local(pose, at)) < 1e-9].sum()
    assert driving == pytest.approx(1000 * drive.duty.torque / abs(drive.ratio))
    assert not list(drive.replace(duty=None)._forces(angle))


def test_the_bearing_load_is_that_of_the_forces():
    drive = drive_with({"profile": "hypo", "output": "ring", "output_pins": 7})
    motion, found = drive._layout().stage.motion, []
    for angle in np.arange(150) * 0.2371:
        centre = motion(angle)[wheel_member(0)].centre
        found += [abs(f.vector) for f in drive._forces(angle) if abs(f.at - centre) < 1e-9]
    assert loading(drive).bearings[0].load == pytest.approx(
        np.mean(np.power(found, 3)) ** (1 / 3), rel=0.01
    )


@pytest.mark.parametrize("discs", [1, 2, 3])
def test_pin_bending_against_a_frame_of_beam_elements(discs):
    """The pins stand in the output plate, and the far plate is free to turn."""
    coupling = replace(
        loads(drive_with({"discs": discs})).coupling, root=RootStiffness(math.inf, math.inf)
    )
    count, span, torque = coupling.count, coupling.span, 1e5
    nodes = np.array([0, *sorted(coupling.stations), span])
    beam = np.zeros((2 * len(nodes),) * 2)
    for k, size in enumerate(np.diff(nodes)):
        scale = np.array([1, size, 1, size])
        shape = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
        beam[2 * k : 2 * k + 4, 2 * k : 2 * k + 4] += np.outer(scale, scale) * shape / size**3
    worst = 0.0
    for first in np.linspace(0, math.tau / count, 13):
        spokes = np.exp(1j * (first + math.tau * np.arange(count) / count))
        pushes = np.zeros((len(beam), count), complex)
        for j in range(discs):
            throw = math.tau * j / discs
            pushes[2 + 2 * j] = coupling.forces(torque, np.array([first - throw]))[0][0]
            pushes[2 + 2 * j] *= np.exp(1j * throw)
        free = slice(2, -2)

        def ends(turn, pushes=pushes, spokes=spokes, free=free):
            moves = np.zeros_like(pushes)
            moves[-2] = 1j * turn * spokes
            moves[free] = np.linalg.solve(beam[free, free], (pushes - beam @ moves)[free])
            return beam @ moves

        still, turned = (cross(spokes, ends(turn)[-2]).sum() for turn in (0, 1))
        worst = max(worst, np.abs(ends(still / (still - turned))[[1, -1]]).max())
    moment = coupling.at_root(coupling.forces(torque)[0].max(), torque)[1]
    assert 1 - 1e-6 <= moment / worst < 1.1
