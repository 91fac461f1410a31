"""Heat, drag, back-driving, inertia and the motor, against values worked out in other ways."""

import math
from dataclasses import replace
from typing import get_args

import numpy as np
import pytest

import cadgears as cg
from cadgears.cad.meshes import mesh
from cadgears.catalog.bearings import bearing_named
from cadgears.catalog.materials import MaterialName, material
from cadgears.catalog.thermal import thermal
from cadgears.cli import main
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Part, Pose
from cadgears.core.results import Capacity, Margin
from cadgears.design.derived import mechanism_of, verdict_of
from cadgears.export.verdict import gearbox_verdict
from cadgears.families.common.gearbox import actuator_of
from cadgears.geometry.shapes import Stack, tube
from cadgears.mechanics.cooling import CooledHousing
from cadgears.mechanics.drag import grease_viscosity, lip_drag
from cadgears.rating.inertia import input_inertia
from cadgears.rating.mass import part_mass
from cadgears.rating.running import BearingSet, last_where
from tests.support import ROOT, codes

SIZES = {"pins": 20, "pin_circle_diameter": 56, "pin_diameter": 4, "eccentricity": 0.9}
PRINTED = cg.CycloidalDrive(**SIZES, thickness=6, process="fdm", enclosure="flat")
STEEL = PRINTED.replace(process="cnc")
BALL = cg.load(ROOT / "assemblies" / "ball_5_to_1.toml")
COMPOUND = cg.load(ROOT / "assemblies" / "compound_225.toml").replace(motor=None)


def finding(design, code):
    return next((found for found in design.check() if found.code == code), None)


def test_every_material_has_its_figures():
    for name in get_args(MaterialName):
        assert math.isinf(thermal(name).softens) == material(name).metal
        assert 10e-6 < thermal(name).expansion < 130e-6


@pytest.mark.parametrize(("metal", "rise"), [(True, 51), (False, 35)])
def test_a_housing_sheds_what_was_worked_out_by_hand(metal, rise):
    """15.3 W from 0.0375 m2, bare and with the emissivity of paint."""
    shell = CooledHousing(113, 77.4, 9, metal)
    assert shell.area == pytest.approx(0.0375, rel=0.01)
    surface = last_where(lambda at: shell.shed(at, 20) < 15.3, 20, 200)
    assert surface - 20 == pytest.approx(rise, abs=0.7)
    through_wall = 0 if metal else 15.3 * 0.009 / (0.2 * 0.0375)
    assert shell.inside(surface, 20) - surface == pytest.approx(through_wall, rel=0.01)


def test_drag_by_hand():
    assert [grease_viscosity(at) for at in (40, 100)] == pytest.approx([100, 11])
    assert 320 < grease_viscosity(20) < 380  # the chart of ISO VG 100
    # 1e-7 x 1.1 x (100 x 1000)^(2/3) x 26^3, and at rest 160e-7 x 1.1 x 26^3.
    one = BearingSet(bearing_named("6804"), 1, 1)
    assert (one.drag(1000, 100), one.drag(0, 100)) == pytest.approx((4.165, 0.309), rel=0.01)
    # 0.0015 x 2 x 150 N x 10 mm, of which a tenth reaches the input.
    slow = replace(one, turns=0.1)
    assert replace(slow, preload=150).drag(0, 100) - slow.drag(0, 100) == pytest.approx(0.45)
    # 7.69e-6 x 50^2 x 1000 rpm is 19.2 W.
    assert lip_drag(50) / 1000 * 1000 * math.pi / 30 == pytest.approx(19.225)


@pytest.mark.parametrize("drive", [PRINTED, BALL, COMPOUND], ids=lambda drive: drive.family)
def test_all_lost_power_leaves_as_heat(drive):
    drive = drive.replace(duty={"torque": 0.5, "speed": 400, "duty_cycle": 0.5})
    found, shell = drive.analyse(), actuator_of(drive).machine.shell
    taken = found["motor_torque"] * 400 * math.pi / 30
    assert found["heat"] == pytest.approx(taken - found["output_power"])
    assert found["overall_efficiency"] == pytest.approx(found["output_power"] / taken)
    assert found["overall_efficiency"] < found["efficiency"]
    assert shell.shed(found["housing_temperature"], 20) == pytest.approx(found["heat"] / 2, 1e-3)
    assert (found["backdrive_torque"] is None) == (drive.family == "compound")


def test_the_drag_counts_the_bearings_that_are_built():
    for drive in (PRINTED, STEEL.replace(enclosure="cantilever"), BALL, COMPOUND):
        joints = mechanism_of(drive).joints
        built = {j.first for j in joints if j.fit and j.fit.purpose == "bearing seat"}
        assert sum(each.count for each in drive._machine().bearings) == len(built)


def test_seals_add_their_drag():
    sealed = STEEL.replace(seals=True)
    lips = sealed._machine().seals
    bare = replace(sealed._machine(), seals=())
    assert len(lips) == len(sealed._layout().lip_seals) > 0
    watts = sum(7.69e-6 * lip.shaft**2 * 1000 * abs(lip.turns) for lip in lips)
    added = sealed._machine().drag(1000, 40) - bare.drag(1000, 40)
    assert added * 1000 * math.pi / 30 == pytest.approx(watts)


def test_a_drive_that_is_turned_back_balances_its_power():
    actuator = actuator_of(PRINTED)
    torque, speed = actuator.backdrive_torque, 5 * 19
    lost = actuator.machine.loss(actuator.model(torque, speed), 20)
    assert torque * 5 * math.pi / 30 == pytest.approx(lost, rel=0.01)


@pytest.mark.parametrize(
    ("drive", "duty", "changed"),
    [
        (PRINTED, {"torque": 0.1, "speed": 3500}, "duty.material"),
        (PRINTED, {"ambient_temperature": 50}, "duty.material"),
        (STEEL, {"torque": 10, "speed": 3000}, "duty.duty_cycle"),
        (STEEL, {"torque": 10, "speed": 500, "ambient_temperature": 90}, "duty.duty_cycle"),
    ],
)
def test_too_much_heat_is_found_and_mended(drive, duty, changed):
    hot = drive.replace(duty=duty)
    found = finding(hot, "TOO_HOT")
    assert changed in found.changes
    assert verdict_of(hot).tone == "error"
    assert not finding(hot.replace(**found.changes), "TOO_HOT")


def test_a_plastic_disc_outgrows_a_metal_ring():
    keys = {"materials": {"discs": "pom"}, "clearance": 0.03}
    warm = STEEL.replace(**keys, duty={"ambient_temperature": 60})
    found = finding(warm, "MESH_BINDS")
    assert found.limit == pytest.approx((120e-6 - 12e-6) * 40 * 28, rel=0.02)
    assert not finding(warm.replace(**found.changes), "MESH_BINDS")
    assert not finding(STEEL.replace(**keys, duty={"ambient_temperature": -20}), "MESH_BINDS")


def test_a_plastic_ring_shrinks_onto_a_metal_disc():
    cold = PRINTED.replace(materials={"discs": "al7075"}, duty={"ambient_temperature": -40})
    assert finding(cold, "MESH_BINDS").limit == pytest.approx(77e-6 * 60 * 28, rel=0.02)


def test_a_stall_is_found_and_mended():
    strong = PRINTED.replace(motor={"name": "nema17", "peak_torque": 5})
    actuator, found = actuator_of(strong), finding(strong, "STALL")
    assert 0.6 * 5 * 19 < actuator.stall.torque < 0.85 * 5 * 19
    assert "a stall of its motor would break it" in str(verdict_of(strong))
    limited = strong.replace(**found.changes)
    assert not finding(limited, "STALL")
    assert 0.95 < actuator_of(limited).stall.torque / actuator.capacity.momentary <= 1


def test_a_weak_motor_is_found_and_mended():
    weak = STEEL.replace(motor={"name": "nema17", "peak_torque": 0.1}, duty={"torque": 2})
    found = finding(weak, "WEAK_MOTOR")
    assert found.limit > 2 / 19
    assert "WEAK_MOTOR" not in codes(weak.replace(**found.changes).check(), "warning")


def test_the_inertia_of_a_ring_that_orbits_and_turns():
    ring = Part("ring", Stack((tube(60, 0, 10, 40),)), "", (0, 0, 0), material="steel")
    mass = 7.81e-3 * math.pi * (30**2 - 20**2) * 10

    def motion(angle):
        return {"ring": Pose(5 * np.exp(1j * angle), -angle / 4)}

    alone = Mechanism((Leaf("ring", ring, "ring", Pose()),), motion, 4 * math.tau, ())
    expected = mass * 5**2 + mass * (30**2 + 20**2) / 2 / 4**2
    assert input_inertia(alone) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("drive", [PRINTED, BALL], ids=lambda drive: drive.family)
def test_the_inertia_is_that_of_the_meshes_read_by_another_library(drive):
    import trimesh

    mechanism, step, total = replace(mechanism_of(drive), joints=()), 1e-3, 0.0
    bodies = {}
    for part in mechanism.parts:
        source = mesh(part.shape, 0.05).to_mesh()
        body = trimesh.Trimesh(source.vert_properties[:, :3], source.tri_verts, process=False)
        gyration = body.moment_inertia[2, 2] / body.volume
        bodies[part] = part_mass(part, 0.05), body.center_mass, gyration
    angles = np.linspace(0, mechanism.cycle, 13, endpoint=False)
    for angle in angles:
        moves = mechanism.poses(angle), mechanism.poses(angle + step)
        for leaf, *poses in zip(mechanism.leaves, *moves, strict=True):
            mass, (x, y, _), gyration = bodies[leaf.part]
            own = complex(x, -y if leaf.place.flipped else y)
            a, b = (pose.centre + own * np.exp(1j * pose.angle) for pose in poses)
            turn, lift = poses[1].angle - poses[0].angle, poses[1].z - poses[0].z
            total += mass * (abs(b - a) ** 2 + lift**2 + gyration * turn**2) / step**2
    assert input_inertia(mechanism) == pytest.approx(total / len(angles), rel=0.01)


def test_a_bearing_s_inner_ring_turns_with_its_journal():
    mechanism = mechanism_of(PRINTED)
    assert input_inertia(mechanism) != pytest.approx(input_inertia(replace(mechanism, joints=())))


@pytest.mark.parametrize(
    ("margins", "sentence"),
    [
        ([], "It can take 10 N.m at 600 rpm for 50 h, and 30 N.m for a moment: disc gives first."),
        (
            [Margin("torque", 4, 10, "disc"), Margin("peak", 24, 30, "pin")],
            "It holds 4 N.m at 600 rpm for 50 h and a peak of 24 N.m, with 25 % to spare: "
            "pin gives first, at a peak of 30 N.m.",
        ),
        (
            [Margin("torque", 4, 10, "disc"), Margin("outside", 900, 300, "main_bearing")],
            "It does not hold the outside loads: that is 3 times what it can take, and "
            "main_bearing gives first.",
        ),
        (
            [Margin("torque", 4, 10, "disc"), Margin("heat", 60, 45, "the PLA", 20)],
            "It does not hold up to the heat of this duty: it reaches 60 \u00b0C, and the PLA "
            "gives first, at 45 \u00b0C.",
        ),
    ],
)
def test_the_verdict_names_the_least_margin(margins, sentence):
    said = str(gearbox_verdict(Capacity(10, 30, "disc", 600, 50, margins), []))
    assert said.replace("\u00b7", ".") == sentence


def test_the_verdict_turns_where_the_ratings_are():
    capacity = actuator_of(STEEL).capacity
    limits = {"torque": capacity.rated, "peak_torque": capacity.momentary}
    for key, limit in (limits | {"tilting_moment": actuator_of(STEEL).study.tilting}).items():
        tones = [verdict_of(STEEL.replace(duty={key: k * limit})).tone for k in (0.98, 1.02)]
        assert tones == ["good", "error"]


def test_an_overload_is_not_blamed_on_its_heat_or_on_a_light_load_from_outside():
    heavy = actuator_of(PRINTED.replace(duty={"torque": 50, "speed": 500, "radial_load": 1}))
    assert heavy.warmth.inside > 200
    assert max(heavy.capacity.margins, key=lambda margin: margin.share).load == "torque"


@pytest.mark.parametrize("command", ["check", "analyse"])
def test_a_command_opens_with_the_verdict(command, capsys):
    assert main([command, str(ROOT / "assemblies" / "ball_5_to_1.toml"), "--torque=900"]) == 0
    out = capsys.readouterr().out
    assert out.isascii()
    assert out.startswith("It does not hold ")
