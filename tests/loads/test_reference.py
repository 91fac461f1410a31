import json
import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from cadgears.cli import main
from cadgears.geometry.pingear import PinGear
from cadgears.mechanics.coupling import Coupling
from cadgears.mechanics.hertz import MaterialPair
from cadgears.mechanics.pinmesh import FlankContacts, orbiting_radius
from cadgears.mechanics.sharing import free_travel
from cadgears.rating import shafts as crank_loads
from tests.loads.cases import CASES, case, loading, loads
from tests.support import codes

ARCMIN = 60 * 180 / math.pi

# Case, steps, extra angle, tip radius, peak force and stress; then friction power and efficiency
# for fixed pins at 0.05, fixed pins by Drozdov's formula, and rotating pins.
TABLE = [
    ("A", None, 0, 48.000, 2451, 1210, (252.9, 0.9249), (169.5, 0.9496), (217.6, 0.9354)),
    ("A", 3, 0, 47.650, 2451, 1210, (242.6, 0.9279), (163.8, 0.9514), (207.4, 0.9384)),
    ("A", 2, 0, 45.287, 2697, 1265, (177.1, 0.9474), (126.9, 0.9623), (153.7, 0.9543)),
    ("A", 1, 0, 42.534, 8564, 1592, (87.9, 0.9739), (69.6, 0.9793), (80.6, 0.9761)),
    ("A", 1, 3, 42.669, 6494, 1592, (93.6, 0.9722), (74.1, 0.9780), (85.9, 0.9745)),
    ("B", None, 0, 57.500, 654, 1050, (170.8, 0.9212), (150.5, 0.9306), (196.7, 0.9092)),
    ("B", 7, 0, 56.774, 925, 1247, (107.8, 0.9503), (100.9, 0.9534), (123.2, 0.9431)),
    ("B", 4, 0, 56.383, 1895, 1268, (72.0, 0.9668), (66.7, 0.9692), (79.0, 0.9635)),
    ("C", 1, 0, 42.702, 3406, 1094, (66.2, 0.9775), (54.1, 0.9816), (64.1, 0.9782)),
]
PINS = [["--pin-style=integral", "--friction=0.05"], ["--pin-style=integral"], []]


def assert_row(found, row, column):
    assert found["tip_radius"] == pytest.approx(row[3], abs=1e-3)
    assert found["peak_pin_force"] == pytest.approx(row[4], rel=2e-3)
    assert found["peak_contact_stress"] == pytest.approx(row[5], rel=2e-3)
    assert found["mesh_friction_power"] == pytest.approx(row[6 + column][0], rel=2e-3)
    assert found["mesh_efficiency"] == pytest.approx(row[6 + column][1], abs=2e-4)
    assert 0.7 < found["efficiency"] < found["mesh_efficiency"]


@pytest.mark.parametrize("column", range(3))
@pytest.mark.parametrize("row", TABLE, ids=lambda row: "-".join(map(str, row[:3])))
def test_the_table_from_the_command_line(row, column, capsys):
    keys, torque = CASES[row[0]]
    keys = keys | ({"active_steps": row[1], "extra_angle": row[2]} if row[1] else {})
    flags = [f"--{key}={value}" for key, value in keys.items()] + PINS[column]
    assert (
        main(["analyse", "cycloidal", "--json", f"--torque={torque}", "--speed=1500", *flags]) == 0
    )
    assert_row(json.loads(capsys.readouterr().out)["analysis"], row, column)


@pytest.mark.parametrize("name", "AB")
def test_the_trade_off_table_holds_the_same_rows(name):
    zones = {zone["active_steps"]: zone for zone in case(name, 0.05).analyse()["tip_removal"]}
    for row in TABLE:
        if row[0] == name and not row[2]:
            assert_row(zones[row[1]], row, 0)


def test_one_contact():
    mesh = loads(case("A")).mesh
    flank = FlankContacts.at(mesh.gear, np.radians([60.0]))
    lobe, pin = flank.speeds(50 * math.pi * 40 / 1000)
    assert flank.reach + 7 == pytest.approx(45.826, abs=1e-3)
    assert 35 * flank.normal.imag == pytest.approx(33.072, abs=1e-3)
    assert flank.point - 5 == pytest.approx(22.291 + 36.687j, abs=1e-3)
    assert (flank.depth + 7, flank.radius) == (
        pytest.approx(15.275, abs=1e-3),
        pytest.approx(3.792, abs=1e-3),
    )
    assert np.concatenate([lobe, pin, lobe - pin]) == pytest.approx(
        [4.913, 4.042, 0.8712], rel=2e-4
    )


def test_the_root_slides_and_the_tip_is_convex():
    ends = FlankContacts.at(PinGear(8, 50, 7, 5), np.array([0, math.pi]))
    assert np.subtract(*ends.speeds(40.0))[0] == pytest.approx((50 - 40 - 7) / 7)
    assert ends.depth[1] + 7 == pytest.approx(21.9, abs=0.05)


def test_the_price_of_the_shortest_zones():
    assert loading(case("B", active_steps=1)).peak_force == pytest.approx(159e3, rel=0.01)
    assert loading(case("C", active_steps=1, discs=1)).peak_force == pytest.approx(9828, rel=0.01)
    full, cut = (loading(case("A", active_steps=steps)) for steps in (None, 1))
    assert cut.life / full.life == pytest.approx(1 / 3, abs=0.05)
    # Two discs mesh in the same phase if the pins are even, and each takes half.
    assert loading(case("A", active_steps=1, discs=2)).peak_force == pytest.approx(
        8564 / 2, rel=0.01
    )
    assert codes(case("A", active_steps=0, extra_angle=45).check()) == {"ZONE_TOO_SHORT"}


@pytest.mark.parametrize(
    ("name", "clearance", "first", "forces", "free", "turn"),
    [
        ("A", 0.05, 22.5, [3037, 1533, 0, 0], 5.162, 5.745),
        ("B", 0.02, 6, [0, 0, 1255, 1253, 1220, 792, 211, *[0] * 8], 1.581, 1.862),
    ],
)
def test_clearance(name, clearance, first, forces, free, turn):
    drive = case(name, clearance=clearance)
    mesh, radius = loads(drive).mesh, drive.eccentricity * (drive.pins - 1)
    flank = FlankContacts.at(mesh.gear, np.radians(np.arange(first, 180, 360 / drive.pins)))
    load = 1000 * drive.duty.torque / drive.discs / radius
    found, travel = mesh.forces(flank, flank.normal.imag, load)
    assert found == pytest.approx(forces, rel=0.01)
    assert ARCMIN * travel / radius == pytest.approx(turn, abs=2e-3)
    assert ARCMIN * free_travel(flank.normal.imag, flank.gap) / radius == pytest.approx(
        free, abs=2e-3
    )


@pytest.fixture
def linear(monkeypatch):
    """Every contact is a spring: 4e5 N/mm on the lobes, 3e5 on an output pin, 5e5 a bearing."""

    def springs(drive):
        monkeypatch.setattr(MaterialPair, "line_compliance", lambda *_: drive.thickness / 4e5)
        monkeypatch.setattr(Coupling, "stiffness", lambda *_: 3e5)
        monkeypatch.setattr(Coupling, "sway_twist", lambda *_: 0.0)
        monkeypatch.setattr(crank_loads, "deflection", lambda load, *_: load / 5e5)
        return drive

    return springs


@pytest.mark.parametrize(
    ("name", "expected"), [("A", (2411, 1203, 264.2)), ("B", (614, 1057, 177.6))]
)
def test_linear_sharing(linear, name, expected):
    drive = linear(case(name, 0.05))
    found = loading(drive)
    assert (found.peak_force, found.peak_stress, found.friction_power) == pytest.approx(
        expected, rel=3e-3
    )
    reach = (drive.pin_circle_diameter - drive.pin_diameter) / 2
    closed = 4 * 0.05 * reach / (math.pi * orbiting_radius(found.meshes[0].mesh.gear))
    assert 1 - found.mesh_efficiency == pytest.approx(closed, rel=5e-3)


CLOSED_FORMS = {
    "A": SimpleNamespace(
        output_pins=6,
        output_radius=25,
        peak_pin_force=4000,
        radial_share=0.4024,
        bearing_load=7304,
        mean_force=4620,
        bearing_life=587,
        pin_power=342.9,
        bearing_power=29.5,
        efficiency=0.833,
        backlash=11.10,
        stiffness=31.2,
    ),
    "B": SimpleNamespace(
        output_pins=8,
        output_radius=38,
        peak_pin_force=2632,
        radial_share=0.3671,
        bearing_load=6803,
        mean_force=4898,
        bearing_life=823,
        pin_power=163.3,
        bearing_power=49.7,
        efficiency=0.839,
        backlash=7.95,
        stiffness=159.6,
    ),
}


@pytest.mark.parametrize(("name", "form"), CLOSED_FORMS.items(), ids=CLOSED_FORMS)
def test_the_whole_drive_against_closed_forms(linear, name, form):
    """The closed forms have one roller bearing of 30 mm and 25 kN, and no other bearings."""
    drive = case(
        name, 0.05, output_pins=form.output_pins, output_circle_diameter=2 * form.output_radius
    )
    elastic = loading(drive)
    assert elastic.efficiency == pytest.approx(form.efficiency, abs=0.003)
    linear(drive)
    stage = drive._layout().stage
    roller = replace(stage.crank.bearing, kind="cup", bore=30, dynamic_rating=25000)
    stage = replace(stage, crank=replace(stage.crank, bearing=roller, rows=1))
    found = replace(loads(drive), stage=stage)(drive.duty.torque, 1500)
    cam, rubbing = found.bearings[0], found.figures["output_pin_friction_power"]
    forces, weights = found.meshes[0].on_wheel
    mean = weights @ forces

    assert found.figures["peak_output_pin_force"] == pytest.approx(form.peak_pin_force, rel=1e-3)
    assert mean.real / -mean.imag == pytest.approx(form.radial_share, rel=0.02)
    assert (cam.load, abs(mean)) == pytest.approx((form.bearing_load, form.mean_force), rel=0.01)
    assert cam.life == pytest.approx(form.bearing_life, rel=0.02)
    assert (rubbing, cam.power) == pytest.approx((form.pin_power, form.bearing_power), rel=0.01)
    others = (rubbing + cam.power) / found.power
    assert elastic.mesh_efficiency / (1 + others) == pytest.approx(form.efficiency, abs=1e-3)
    assert drive.duty.torque / (ARCMIN * (found.twist + cam.twist)) == pytest.approx(
        form.stiffness, rel=0.01
    )

    # The closed form takes the best pin and hole to be always in place, so it is a little short.
    loose = drive.replace(clearance=0.02, hole_allowance=0.04)._layout().backlash
    assert 1 <= ARCMIN * (loose + cam.play) / form.backlash < 1.12
